"""Forest projects some years into their lives, with every kind of event between them."""

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from functools import partial

from portal import clock
from portal.carbon.forests.classification import Classification
from portal.carbon.forests.deadlines import deadline
from portal.carbon.forests.inventory import Inventory
from portal.carbon.forests.revisions import Entry
from portal.carbon.forests.stands import Density, Genetics, Management, Origin, Region, Site, Species, Stand
from portal.carbon.forests.wood import Route, Stem, Wood
from portal.carbon.units import rounded
from portal.demo.common import Cast, forest_answers, pending_forest
from portal.demo.forests import register, sign
from portal.files.counties import inside_point
from portal.models.compliance import Outcome
from portal.models.forests.events import Cause, EventKind, Report
from portal.models.forests.years import ParcelRecord
from portal.models.projects import Kind, Part, Project, ProjectType
from portal.registry import compliance, enquiries, field_audits
from portal.registry.forests import (
    corrections,
    reports,
    signing,
    updates,
    years,
)
from portal.registry.parcels import Deed, Land, parcels_of

SLASH = Stand(Species.SLASH, Origin.OLD_FIELD, Site.MEDIUM, Density.LOW, Management.INTENSIVE, Genetics.FIRST)
LOBLOLLY = Stand(Species.LOBLOLLY, Origin.OLD_FIELD, Site.HIGH, Density.HIGH, region=Region.UPPER)
OAKS = Stand(Species.OAK_HICKORY)

Plot = tuple[Stand, int, dict[str, int]]
ReportOf = Callable[[ParcelRecord, int], Report]


def build(cast: Cast) -> None:
    last = clock.today().year - 1
    _thinned_burned_and_sold(cast, last)
    _measured(cast, last)
    _corrected(cast, last)

    # An update is due only from January to July. In the other months this one is a little late instead.
    due = _registered(
        cast,
        "Turnpike Creek Pines",
        last - 3,
        (SLASH, 9, {"Treutlen": 120}),
        (LOBLOLLY, 14, {"Treutlen": 85}),
        (OAKS, 40, {"Treutlen": 46}),
    )
    _unchanged(cast, due, range(last - 2, last))
    _registered(cast, "Gum Swamp Tract", last - 2, (LOBLOLLY, 11, {"Bleckley": 210}))
    with clock.moved_to(min(clock.today(), deadline(last))):
        compliance.send_reminders()

    visited, _ = field_audits.draw(cast.admin, Kind.FOREST, 2)
    found = "Walked the boundary and counted trees on six plots. Species, age and stocking match the record."
    field_audits.record_findings(cast.admin, visited, clock.today(), "Demo Auditor", Outcome.CONFORMS, found)


def _thinned_burned_and_sold(cast: Cast, last: int) -> None:
    plots: list[Plot] = [(SLASH, 12, {"Dodge": 140, "Telfair": 60}), (LOBLOLLY, 15, {"Dodge": 95})]
    project = _registered(cast, "Horse Creek Plantation", last - 6, *plots)
    slash, loblolly = years.records_of(project)
    _unchanged(cast, project, [last - 5])
    _changed(cast, project, last - 4, slash, reports.thinned)
    fire = partial(
        reports.disturbed,
        counties={"Dodge": Decimal(35)},
        cause=Cause.FIRE,
        details="A lightning fire in June killed the north end. Some of it was salvaged as pulpwood.",
        pulpwood=Decimal(180),
    )
    _changed(cast, project, last - 3, loblolly, fire)
    with clock.moved_to(_filing_day(last - 3)):
        burned = next(event for event in years.events_of(project) if event.kind is EventKind.DISTURBANCE)
        replanted = updates.register_again(cast.participant, project, burned)
        sign(cast.forester, replanted, Classification(LOBLOLLY, last - 2, 0))
    for slip in (
        partial(reports.sold, counties={"Dodge": Decimal(60)}),
        partial(reports.withdrawn, reason="The acres were in Telfair County."),
    ):
        _signed(cast, last - 2, slash, slip, finalize=False)
    _changed(cast, project, last - 2, slash, partial(reports.sold, counties={"Telfair": Decimal(60)}))
    easement = partial(reports.restricted, to=True, details="A permanent conservation easement was recorded.")
    _changed(cast, project, last - 1, slash, easement)
    _unchanged(cast, project, [last])
    enquiries.send(project, cast.buyer.name, cast.buyer.email, "Could we talk about this project's carbon?")


def _measured(cast: Cast, last: int) -> None:
    project = _registered(cast, "Brushy Creek Cruise Block", last - 4, (LOBLOLLY, 16, {"Wilcox": 310}))
    (record,) = years.records_of(project)
    _unchanged(cast, project, [last - 3])
    trees, site, basal_area, error, pulpwood, sawtimber = map(
        Decimal, ("430", "74", "152", "7.8", "104", "14")
    )
    cruise = Inventory(
        last - 2,
        10,
        18,
        trees,
        site,
        basal_area,
        error,
        Route.GREEN_WITH_BARK,
        Wood.LOBLOLLY,
        pulpwood,
        sawtimber,
    )
    switch = partial(reports.switched, inventory=cruise, entries=[Entry()], comments="Forty prism plots.")
    _changed(cast, project, last - 2, record, switch)
    cut = [Entry(cut=Stem(Decimal(8), Decimal("0.5")))]
    _changed(
        cast, project, last - 1, record, partial(reports.revised, entries=cut, comments="From mill tickets.")
    )
    _unchanged(cast, project, [last])


def _corrected(cast: Cast, last: int) -> None:
    project = _registered(cast, "Big House Hardwoods", last - 2, (OAKS, 48, {"Pulaski": 160}))
    _unchanged(cast, project, [last - 1, last])
    (record,) = years.records_of(project)
    stem, nothing = rounded(record.basis.figures_in(last).stem.total, 4), Decimal(0)
    smaller = corrections.restated(record.parcel, last, Decimal(152), stem, nothing, nothing)
    reason = "A new survey found that eight acres of the parcel are a pond."
    corrections.correct(cast.admin, record.parcel, smaller, reason, corrections.seal(record.parcel, smaller))
    updates.set_availability(cast.participant, project, False)


def _filing_day(year: int) -> date:
    return min(date(year + 1, 3, 12), clock.today())


def _registered(cast: Cast, name: str, start_year: int, *plots: Plot) -> Project:
    lands = []
    for place, (_, _, counties) in enumerate(plots):
        latitude, longitude = inside_point(next(iter(counties)))
        deeds = [
            Deed(county, Decimal(acres), str(start_year - 1300), str(40 + place))
            for county, acres in counties.items()
        ]
        lands.append(Land(latitude + Decimal("0.03") * place, longitude, deeds))
    answers = forest_answers(
        name, lands, cast.participant.name, cast.landowner.name, type=ProjectType.FOREST_MANAGEMENT
    )
    people = {
        Part.PARTICIPANT: cast.participant,
        Part.LANDOWNER: cast.landowner,
        Part.FORESTER: cast.forester,
    }
    with clock.moved_to(_filing_day(start_year)):
        project = cast.projects[name] = pending_forest(cast.admin, answers, people)
        for parcel, (stand, age, _) in zip(parcels_of(project), plots, strict=True):
            sign(cast.forester, parcel, Classification(stand, start_year, age))
        register(cast.admin, project)
    return project


def _unchanged(cast: Cast, project: Project, report_years: Iterable[int]) -> None:
    for year in report_years:
        with clock.moved_to(_filing_day(year)):
            if left := [record.parcel_id for record in years.records_of(project) if record.next_year == year]:
                updates.file_standard(cast.participant, project, year, left)


def _changed(cast: Cast, project: Project, year: int, record: ParcelRecord, report_of: ReportOf) -> None:
    """One parcel has a change, and the others a standard update."""
    _signed(cast, year, record, report_of, finalize=True)
    _unchanged(cast, project, [year])


def _signed(cast: Cast, year: int, record: ParcelRecord, report_of: ReportOf, *, finalize: bool) -> None:
    with clock.moved_to(_filing_day(year)):
        report = report_of(record, year)
        seen = signing.seal(record.parcel, reports.preview(record, report))
        updates.file_change(cast.participant, cast.forester, record, report, seen, finalize=finalize)
