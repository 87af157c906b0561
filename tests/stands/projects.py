"""Forest projects at each stage, made through the operations."""

from decimal import Decimal as D

from portal import clock
from portal.carbon.forests.classification import Classification
from portal.models.projects import Kind, Method, Part, ProjectType
from portal.registry import projects
from portal.registry.forests import registration, signing
from portal.registry.forests.classification import classify, statement_for
from portal.registry.parcels import Deed, Land, add_parcel, parcels_of
from portal.registry.transactions import transaction
from tests.stands.examples import SLASH

EXAMPLE = Classification(SLASH, 2007, 10, soil=True)


def pending(
    owner, forester, acres=(75,), method=Method.TABLES, type=ProjectType.AFFORESTATION, name="John's Pines"
):
    with transaction():
        project = projects.new_project(Kind.FOREST, type, name, owner.name, owner.name)
        project.method, project.restricted, project.acres, project.fee_due = (
            method,
            False,
            D(sum(acres)),
            D(100),
        )
        for page, area in enumerate(acres):
            add_parcel(
                project, Land(D("31.55"), D("-82.85"), [Deed("Coffee", D(area), str(project.id), str(page))])
            )
        for user, part in ((owner, Part.PARTICIPANT), (owner, Part.LANDOWNER), (forester, Part.FORESTER)):
            projects.join(project, user, part)
    return project


def sign(forester, parcel, classification=EXAMPLE):
    seen = signing.seal(parcel, statement_for(parcel, classification))
    classify(forester, forester, parcel, classification, seen)


def registered(admin, owner, forester, classification=EXAMPLE, **details):
    project = pending(owner, forester, **details)
    for parcel in parcels_of(project):
        sign(forester, parcel, classification)
    projects.record_fee(admin, project, D(100), clock.today())
    projects.record_maps(admin, project)
    registration.register(admin, project)
    return project
