"""Each kind of change that an annual update can report: its rules, and what it would do. Nothing is saved."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from portal import clock
from portal.carbon.forests.basis import Basis, Change, WoodGroup, thinning
from portal.carbon.forests.deadlines import last_complete_year, opens
from portal.carbon.forests.history import history, horizon
from portal.carbon.forests.inventory import Inventory
from portal.carbon.forests.revisions import Entry, revision
from portal.carbon.forests.stands import THINNING_AGES
from portal.carbon.units import ZERO, tco2e
from portal.errors import InputError, Refused
from portal.formats import acres, day, exact, listed, tonnes
from portal.models.forests.events import Cause, EventKind, ForestEvent, Report, Update
from portal.models.forests.years import ParcelRecord
from portal.models.projects import Method, Status
from portal.registry.access import require_status
from portal.registry.context import settings
from portal.registry.forests import years

MUST_SWITCH = (
    "Another parcel has switched to forest inventory, so this one must too before its year is closed."
)


def require_open(record: ParcelRecord, year: int) -> None:
    project, label = record.parcel.project, record.parcel.label
    require_status(project, Status.REGISTERED)
    if year < record.start_year:
        raise Refused(f"{label} starts in {record.start_year}, so it has no update for {year}.")
    if year < record.next_year:
        raise Refused(f"{year} is already filed for {label}, and a filed year is closed.")
    if record.ended:
        raise Refused(f"{label} has no land or products left to report on.")
    if year > last_complete_year(clock.today()):
        raise Refused(f"{year} has not ended. Its update opens on {day(opens(year))}.")
    if year != years.report_year(project):
        raise Refused(f"File {years.report_year(project)} for every parcel before {year}.")


def must_switch(record: ParcelRecord, records: Sequence[ParcelRecord]) -> bool:
    """A project has one method, so once a parcel has switched to inventory the others must follow."""
    switched = any(other.method is Method.INVENTORY and other.acres for other in records)
    return switched and record.method is Method.TABLES and record.acres > 0


def obstacle(record: ParcelRecord, kind: EventKind, year: int) -> str:
    """Why this kind of change cannot be reported for the parcel, or "" if it can."""
    on_tables = record.method is Method.TABLES
    if kind is EventKind.WITHDRAWAL:
        return _obstacle_to_withdrawal(record, year)
    if not record.acres and kind not in (EventKind.FINAL, EventKind.RESTRICTION):
        return "This parcel has no acres left."
    if kind is EventKind.REVISION and on_tables:
        return (
            "This parcel uses the default tables. To enter measured figures, switch it to forest inventory."
        )
    if kind is EventKind.SWITCH and not on_tables:
        return "This parcel already uses a forest inventory."
    if kind is EventKind.SWITCH:
        for other in years.records_of(record.parcel.project):
            if other.method is Method.TABLES and other.acres and other.start_year <= year < other.next_year:
                return (
                    f"{other.parcel.label} closed {year} on the default tables, and all parcels must switch "
                    "in the same year. Switch with next year's update."
                )
    if kind is EventKind.FINAL and must_switch(record, years.records_of(record.parcel.project)):
        return MUST_SWITCH
    if kind is EventKind.THINNING:
        if not on_tables:
            return "An inventory parcel reports a thinning in its revised figures."
        if record.basis.wood == "hardwood":
            return (
                "The default tables cover thinning for pine stands only. Report a cut in hardwoods as a "
                "harvest, or switch to forest inventory."
            )
        if (age := record.basis.age_in(year)) not in THINNING_AGES:
            return (
                f"The default tables cover thinning at ages {THINNING_AGES[0]} to {THINNING_AGES[-1]}, and "
                f"this stand was {age}. To report one, switch to forest inventory."
            )
        if any(change.kind == "thinning" and change.year == year for change in record.basis.changes):
            return f"A thinning is already on record for {year}."
    return ""


def last_change(record: ParcelRecord, year: int) -> ForestEvent | None:
    signed = years.signed_changes(record, year, years.events_of(record.parcel.project))
    return signed[-1] if signed else None


def _obstacle_to_withdrawal(record: ParcelRecord, year: int) -> str:
    last = last_change(record, year)
    if last is None:
        return f"This parcel has no signed change for {year} to take back."
    if last.kind is EventKind.SWITCH:
        return "A switch to forest inventory cannot be taken back. If its figures are wrong, revise them."
    if last.new_parcel_id:
        return "The disturbed acres are now a parcel of their own, so the change cannot be taken back."
    return ""


def require_possible(record: ParcelRecord, kind: EventKind, year: int) -> None:
    require_open(record, year)
    if reason := obstacle(record, kind, year):
        raise Refused(reason)


def thinned(record: ParcelRecord, year: int) -> Report:
    require_possible(record, EventKind.THINNING, year)
    return Report(EventKind.THINNING, year, thinning(record.classification, year))


def sold(record: ParcelRecord, year: int, counties: Mapping[str, Decimal], details: str = "") -> Report:
    require_possible(record, EventKind.SALE, year)
    removed = _removed(record, counties)
    change = Change(year, "sale", acres=sum(counties.values(), ZERO))
    return Report(EventKind.SALE, year, change, removed, details=details)


def disturbed(
    record: ParcelRecord,
    year: int,
    counties: Mapping[str, Decimal],
    cause: Cause,
    details: str,
    pulpwood: Decimal = ZERO,
    sawtimber: Decimal = ZERO,
    wood: WoodGroup | None = None,
) -> Report:
    """`pulpwood` and `sawtimber` are the short tons of carbon that went to mills, in all."""
    require_possible(record, EventKind.DISTURBANCE, year)
    removed = _removed(record, counties)
    change = Change(year, "disturbance", (), sum(counties.values(), ZERO), pulpwood, sawtimber, wood)
    return Report(EventKind.DISTURBANCE, year, change, removed, cause, details)


def restricted(record: ParcelRecord, year: int, to: bool, details: str) -> Report:
    require_possible(record, EventKind.RESTRICTION, year)
    if record.parcel.project.restricted == to:
        raise Refused(f"The project is already {'restricted' if to else 'unrestricted'}.")
    return Report(EventKind.RESTRICTION, year, details=details, restricted=to)


def revised(record: ParcelRecord, year: int, entries: Sequence[Entry], comments: str) -> Report:
    require_possible(record, EventKind.REVISION, year)
    change = revision(record.classification, record.basis, year, entries)
    return Report(EventKind.REVISION, year, change, details=comments)


def switched(
    record: ParcelRecord, year: int, inventory: Inventory, entries: Sequence[Entry], comments: str
) -> Report:
    """The report year's stems are the inventory's."""
    require_possible(record, EventKind.SWITCH, year)
    if inventory.year != year:
        raise InputError(f"The inventory must have been taken in {year}.", field="inventory_year")
    inventory.check(opens(year), settings().inventory_error_percent)
    stem = inventory.stem
    entries = [
        replace(entries[0], pulpwood=stem.pulpwood, sawtimber=stem.sawtimber, measured=True),
        *entries[1:],
    ]
    change = revision(record.classification, record.basis, year, entries)
    return Report(EventKind.SWITCH, year, change, details=comments, inventory=inventory)


def withdrawn(record: ParcelRecord, year: int, reason: str) -> Report:
    """Only the last change, because each one's figures rest on those before it."""
    require_possible(record, EventKind.WITHDRAWAL, year)
    last = last_change(record, year)
    return Report(EventKind.WITHDRAWAL, year, details=reason, takes_back=last.summary if last else "")


def finalized(record: ParcelRecord, year: int) -> Report:
    require_possible(record, EventKind.FINAL, year)
    return Report(EventKind.FINAL, year)


def basis_after(record: ParcelRecord, report: Report) -> Basis:
    if report.kind is EventKind.WITHDRAWAL:
        return replace(record.basis, changes=record.basis.changes[:-1])
    return record.basis.changed(report.change) if report.change else record.basis


def preview(record: ParcelRecord, report: Report) -> Update:
    registered, through = years.registered_rows(record), horizon(record.start_year, clock.today())
    changed = basis_after(record, report)
    before, after = (
        history(basis, through, registered)[len(registered) :] for basis in (record.basis, changed)
    )
    return Update(report, before, after)


def describe(update: Update) -> str:
    """The event in one sentence, for the public timeline."""
    report, before, after = update.report, update.before[0], update.after[0]
    land = listed([f"{acres(area)} acres in {county} County" for county, area in report.counties])
    moved = {
        "emitted": after.emissions - before.emissions,
        "stored in products": after.products - before.products,
        "transferred out": after.transferred_out - before.transferred_out,
    }
    effects = listed([f"{tonnes(tco2e(tons))} tCO2e {word}" for word, tons in moved.items() if tons > 0])
    stocks = f"{tonnes(tco2e(after.stock))} tCO2e, against {tonnes(tco2e(before.stock))}"
    match report.kind:
        case EventKind.THINNING:
            opening = f"Thinned {acres(after.acres)} acres"
        case EventKind.SALE:
            opening = f"{land} changed owner"
        case EventKind.DISTURBANCE:
            opening = f"{(report.cause or Cause.OTHER).label} on {land}"
        case EventKind.RESTRICTION:
            return f"The project became {'restricted' if report.restricted else 'unrestricted'}."
        case EventKind.WITHDRAWAL:
            return f"This was signed by mistake, and no longer counts: “{report.takes_back}”"
        case EventKind.SWITCH:
            return f"The inventory gives {stocks} from the default tables."
        case _:
            opening = f"The stock is {stocks} projected"
    return f"{opening}: {effects}." if effects else f"{opening}."


def _removed(record: ParcelRecord, counties: Mapping[str, Decimal]) -> tuple[tuple[str, Decimal], ...]:
    left = years.acres_left(record.parcel, years.events_of(record.parcel.project))
    for county, area in counties.items():
        if not 0 <= area <= left.get(county, ZERO):
            raise InputError(
                f"The parcel has {acres(left.get(county, ZERO))} acres in {county} County, "
                f"so {exact(area)} cannot be removed.",
                field=acres_field(county),
            )
    if not any(counties.values()):
        first = next(county for county, area in left.items() if area)
        raise InputError("Enter the acres in at least one county.", field=acres_field(first))
    return tuple((county, area) for county, area in sorted(counties.items()) if area)


def acres_field(county: str) -> str:
    return f"acres_{county.lower().replace(' ', '_')}"
