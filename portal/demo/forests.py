"""Forty fictional forest projects across Georgia, in every status."""

from collections.abc import Sequence
from decimal import Decimal

from portal import clock
from portal.carbon.forests.classification import Classification, reported_years
from portal.carbon.forests.inventory import GridYear, Inventory, carry_forward
from portal.carbon.forests.plantations import site_index_of
from portal.carbon.forests.stands import PARAMETERS, Origin, Stand, stand_of
from portal.carbon.forests.tables import SHIPPED
from portal.carbon.forests.wood import WOOD_OF, Route, Wood
from portal.demo.common import Cast, forest_answers, pending_forest
from portal.demo.forest_plans import PLANS, Plan, Tract
from portal.files.counties import inside_point
from portal.models.parcels import Parcel
from portal.models.projects import Method, Part, Project, ProjectType
from portal.models.users import Role, User
from portal.registry import projects, users
from portal.registry.forests import classification, registration, signing
from portal.registry.parcels import Deed, Land, parcels_of
from portal.registry.transactions import transaction

# About two miles, so that one project's parcels lie apart.
PARCEL_SPACING = Decimal("0.035")


def build(cast: Cast) -> None:
    others = [
        cast.extra("forester2", "Second Demo Forester", Role.FORESTER),
        cast.extra("forester3", "Third Demo Forester", Role.FORESTER),
    ]
    for number, forester in enumerate(others, 2):
        users.approve_forester(cast.admin, forester, f"DEMO-00{number}")
    manager = cast.extra("manager", "Demo Land Manager", Role.PARTICIPANT, Role.LANDOWNER)
    for place, plan in enumerate(PLANS):
        people = {
            Part.PARTICIPANT: cast.participant if plan.yours else manager,
            Part.LANDOWNER: cast.landowner if plan.yours else manager,
            Part.FORESTER: cast.forester if plan.yours else others[place % 2],
        }
        with transaction():
            cast.projects[plan.name] = follow(cast.admin, plan, place, people)


def sign(forester: User, parcel: Parcel, classified: Classification) -> None:
    seen = signing.seal(parcel, classification.statement_for(parcel, classified))
    classification.classify(forester, forester, parcel, classified, seen)


def register(admin: User, project: Project) -> None:
    projects.record_fee(admin, project, project.fee_due or Decimal(0), clock.today())
    projects.record_maps(admin, project)
    registration.register(admin, project)


def follow(admin: User, plan: Plan, place: int, people: dict[Part, User]) -> Project:
    answers = forest_answers(
        plan.name,
        _lands(plan.tracts, place),
        plan.owner,
        type=ProjectType.AFFORESTATION if plan.afforestation else ProjectType.FOREST_MANAGEMENT,
        method=Method.INVENTORY if plan.tracts[0].timber else Method.TABLES,
        restricted=place % 3 == 1,
        available=place % 4 != 3,
    )
    project = pending_forest(admin, answers, people)
    parcels = list(zip(parcels_of(project), plan.tracts, strict=True))
    if plan.stage in ("queued", "sent back"):
        _send(people, *parcels[-1], plan)
    if plan.stage in ("pending", "queued", "sent back"):
        parcels.pop()
    for parcel, tract in parcels:
        sign(people[Part.FORESTER], parcel, _classification(tract, plan))
    if plan.stage in ("registered", "flagged"):
        register(admin, project)
    if plan.stage == "flagged":
        projects.flag(admin, project, "The management plan has lapsed, and no new one has been supplied.")
    if plan.stage == "withdrawn":
        projects.withdraw(admin, project, "The landowner sold the tract before it was registered.")
    return project


def _lands(tracts: Sequence[Tract], place: int) -> list[Land]:
    lands = []
    for number, tract in enumerate(tracts):
        latitude, longitude = inside_point(next(iter(tract.counties)))
        book, page = str(200 + 7 * place), str(11 + 23 * number)
        deeds = [Deed(county, Decimal(str(acres)), book, page) for county, acres in tract.counties.items()]
        lands.append(Land(latitude + PARCEL_SPACING * number, longitude, deeds))
    return lands


def _stand(tract: Tract) -> Stand:
    return stand_of(dict(zip(PARAMETERS, tract.stand.split(), strict=False)), tract.thinned_at)


def _classification(tract: Tract, plan: Plan) -> Classification:
    stand, this_year = _stand(tract), clock.today().year
    start_year = plan.start_year or this_year - plan.years_ago
    soil = plan.afforestation and stand.origin is not Origin.CUTOVER
    if not tract.timber:
        return Classification(stand, start_year, tract.age, soil)
    route, pulpwood, sawtimber = tract.timber
    inventory = Inventory(
        year=start_year,
        month=2,
        age=tract.age,
        trees_per_acre=Decimal(420 - 4 * tract.age),
        site_index=Decimal(site_index_of(stand) if stand.species.is_pine else 75),
        basal_area=Decimal(95 + tract.age // 2),
        error_percent=Decimal("8.4"),
        route=route,
        wood=WOOD_OF.get(stand.species, Wood.HARD_HARDWOOD),
        pulpwood=Decimal(pulpwood),
        sawtimber=Decimal(sawtimber),
        moisture_percent=Decimal("53.5") if route is Route.GREEN_WOOD else None,
        notes="A fictional cruise of 30 prism plots, carried forward by the matching table.",
    )
    grid = tuple(
        GridYear(
            year,
            carry_forward(inventory.stem, SHIPPED, stand, tract.age, tract.age + later),
            measured=not later,
        )
        for later, year in enumerate(reported_years(start_year, this_year))
    )
    return Classification(stand, start_year, tract.age, soil, SHIPPED, inventory, grid)


def _send(people: dict[Part, User], parcel: Parcel, tract: Tract, plan: Plan) -> None:
    classified = _classification(tract, plan)
    answers = {
        **vars(classified.stand),
        "start_year": classified.start_year,
        "start_age": classified.start_age,
    }
    path = f"/projects/{parcel.project_id}/parcels/{parcel.number}/classify"
    typed = [(name, str(value)) for name, value in answers.items() if value is not None]
    signing.send_to_forester(people[Part.PARTICIPANT], parcel, classification.SUBJECT, path, typed)
    if plan.stage == "sent back":
        signing.send_back(people[Part.FORESTER], parcel, "The heights that I took put this on a medium site.")
