"""Filing a forest project's annual updates."""

from collections.abc import Sequence

from portal import clock
from portal.carbon.forests.deadlines import last_complete_year
from portal.carbon.units import tco2e
from portal.errors import Refused, Stale
from portal.formats import day, tonnes
from portal.models.base import db
from portal.models.forests.events import EventKind, ForestEvent, Report, Update
from portal.models.forests.years import ParcelRecord
from portal.models.parcels import Parcel
from portal.models.projects import Method, Part, Project, Status
from portal.models.users import User
from portal.registry import audit, projects
from portal.registry.access import require_part, require_status
from portal.registry.forests import reports, signing, years
from portal.registry.parcels import Deed, Land, add_parcel
from portal.registry.transactions import operation


def subject(year: int) -> str:
    return f"{year} update"


def bar_to_standard(
    record: ParcelRecord, year: int, records: Sequence[ParcelRecord], events: Sequence[ForestEvent]
) -> str:
    """Why a standard update will not do for this parcel, or "" if it will."""
    if reports.must_switch(record, records):
        return reports.MUST_SWITCH
    if years.signed_changes(record, year, events):
        return f"It has signed changes for {year}, so a forester must finalize the year."
    if record.method is Method.INVENTORY and record.acres and record.basis.figures_in(year).cut.total:
        return f"A cut was planned for {year}, so a forester must confirm or revise the figures."
    return ""


@operation
def file_standard(actor: User, project: Project, year: int, parcel_ids: Sequence[int]) -> None:
    """The participant attests that nothing changed, and the projections become the registered figures."""
    require_part(actor, project, Part.PARTICIPANT)
    records, events = years.records_of(project, with_basis=True), years.events_of(project)
    chosen = [record for record in records if record.parcel_id in parcel_ids]
    if not chosen:
        raise Refused("Choose at least one parcel.")
    for record in chosen:
        reports.require_open(record, year)
        if reason := bar_to_standard(record, year, records, events):
            raise Refused(f"{record.parcel.label} cannot have a standard update. {reason}")
    for record in chosen:
        summary = "The participant attested that nothing changed."
        _record(
            actor, project, record.parcel, ForestEvent(year=year, kind=EventKind.STANDARD, summary=summary)
        )
        signing.withdraw_request(record.parcel)
        years.close_years(actor, record, year)
    _settle(actor, project, year)


@operation
def file_change(
    actor: User, forester: User, record: ParcelRecord, report: Report, seen: str, *, finalize: bool = False
) -> None:
    """Apply one signed change, and close the year if it is the last. `seen` seals the figures shown."""
    parcel, project, year = record.parcel, record.parcel.project, report.year
    reports.require_possible(record, report.kind, year)
    if report.restricted is not None and report.restricted == project.restricted:
        raise Stale("The project's restriction has already been changed.")
    update = reports.preview(record, report)
    signer = signing.sign(actor, forester, parcel, subject(year), update, seen).forester_name
    if report.kind is not EventKind.FINAL:
        _apply(actor, record, update, signer)
    if finalize or report.kind is EventKind.FINAL:
        reports.require_possible(record, EventKind.FINAL, year)
        summary = f"Closed at {tonnes(tco2e(update.after[0].stock))} tCO2e."
        _record(
            actor,
            project,
            parcel,
            ForestEvent(year=year, kind=EventKind.FINAL, summary=summary, signer_name=signer),
        )
        years.close_years(actor, record, year)
    else:
        years.reproject(record)
    _settle(actor, project, year)


def _apply(actor: User, record: ParcelRecord, update: Update, signer: str) -> None:
    report, project = update.report, record.parcel.project
    record.basis, record.acres = reports.basis_after(record, report), update.after[0].acres
    if report.kind is EventKind.WITHDRAWAL and (mistake := reports.last_change(record, report.year)):
        mistake.withdrawn = True
    if report.kind is EventKind.SWITCH:
        record.method = Method.INVENTORY
    if report.restricted is not None:
        project.restricted = report.restricted
    event = ForestEvent(
        year=report.year, kind=report.kind, summary=reports.describe(update), signer_name=signer
    )
    event.details, event.counties = report.details, report.counties
    _record(actor, project, None if report.kind is EventKind.RESTRICTION else record.parcel, event)


@operation
def set_availability(actor: User, project: Project, available: bool) -> None:
    """It moves no carbon, so it needs no forester and may change at any time of year."""
    require_part(actor, project, Part.PARTICIPANT)
    require_status(project, Status.REGISTERED)
    state = "available to buyers" if available else "not available to buyers"
    if project.available == available:
        raise Stale(f"The project is already {state}.")
    project.available = available
    event = ForestEvent(year=clock.today().year, kind=EventKind.AVAILABILITY, summary=f"Now {state}.")
    _record(actor, project, None, event)


@operation
def register_again(actor: User, project: Project, event: ForestEvent) -> Parcel:
    """Make a disturbance's acres a new parcel, with the old one's deeds. A forester then classifies it."""
    require_part(actor, project, Part.PARTICIPANT)
    require_status(project, Status.REGISTERED)
    if event.project_id != project.id or event.kind is not EventKind.DISTURBANCE or event.withdrawn:
        raise Refused("Only acres that were harvested or disturbed can be registered again.")
    if event.new_parcel_id:
        raise Stale("Those acres have already been made a new parcel.")
    old, removed = db.session.get_one(Parcel, event.parcel_id), dict(event.counties)
    deeds = [
        Deed(part.county, removed[part.county], part.deed_book, part.deed_page)
        for part in old.counties
        if part.county in removed
    ]
    name = f"Regrowth on parcel {old.number} after {event.year}"
    parcel = add_parcel(project, Land(old.latitude, old.longitude, deeds, name))
    event.new_parcel_id = parcel.id
    facts = {"parcel": parcel.number, "from_parcel": old.number, "acres": parcel.acres}
    audit.record(actor, project, "parcel.added", f"Added {parcel.label}.", public=facts)
    return parcel


def _record(actor: User, project: Project, parcel: Parcel | None, event: ForestEvent) -> None:
    event.project_id, event.parcel_id = project.id, parcel.id if parcel else None
    db.session.add(event)
    facts = {
        "parcel": parcel and parcel.number,
        "year": event.year,
        "kind": event.kind,
        "summary": event.summary,
    }
    place = f", {parcel.label}" if parcel else ""
    summary = f"{event.kind.label} for {event.year}{place}. {event.summary}"
    audit.record(actor, project, "project.updated", summary, public=facts)


def _settle(actor: User, project: Project, year: int) -> None:
    was_late = project.is_late
    years.settle(actor, project)
    following = years.report_year(project)
    if following == year:
        return
    lines = [
        f"The update for {year} is complete. The registered stock is {tonnes(project.stock_tco2e)} tCO2e."
    ]
    if was_late and not project.is_late:
        audit.record(actor, project, "project.restored", "Caught up on its updates.", public={})
        lines.append("The project has caught up, and is no longer marked as late.")
    if following and following <= last_complete_year(clock.today()):
        lines.append(f"You can now file {following}. Its deadline is {day(project.due_on)}.")
    elif following:
        lines.append(f"The next update is due by {day(project.due_on)}.")
    projects.tell_people(project, f"{year} is registered", "\n\n".join(lines))
