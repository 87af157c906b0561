"""A form for each kind of change in an annual update."""

from decimal import Decimal
from typing import Any, ClassVar

from werkzeug.datastructures import MultiDict

from portal import clock
from portal.blueprints.common.fields import LongText, Number, Radios, Select, Tick
from portal.blueprints.common.forms import errors_shown_on
from portal.blueprints.common.live import LiveForm
from portal.blueprints.forests.inventory_fields import InventoryFields
from portal.blueprints.imports.prefill import with_imports
from portal.carbon.forests.history import horizon
from portal.carbon.forests.inventory import PLACES
from portal.carbon.forests.revisions import Entry
from portal.carbon.forests.wood import Stem
from portal.carbon.units import ZERO
from portal.formats import acres
from portal.models.forests.events import Cause, EventKind, Report, Update
from portal.models.forests.years import ParcelRecord
from portal.registry.forests import reports, years

PRIVATE = "Only staff and the project's people see this."
GRID_COLUMNS = {
    "pulpwood": "Standing pulpwood",
    "sawtimber": "Standing sawtimber",
    "soil": "Soil",
    "cut_pulpwood": "Pulpwood cut",
    "cut_sawtimber": "Sawtimber cut",
}


class ChangeForm(LiveForm):
    """`purpose` says when to use it, `effect` what it does to the figures, and `undoing` how final it is."""

    purpose: ClassVar[str]
    effect: ClassVar[str]
    undoing = "Until the year is closed, a forester can take this change back."

    finalize = Tick("This is the parcel's last change for the year: close the year with it.", optional=True)

    def __init__(self, record: ParcelRecord, year: int, answers: "MultiDict[str, str] | None") -> None:
        super().__init__(answers)
        self.record, self.year = record, year
        self.update: Update | None = None

    @classmethod
    def fields_for(cls, record: ParcelRecord, year: int) -> dict[str, Any]:
        """The fields that depend on the parcel."""
        return {}

    @property
    def questions(self) -> list[Any]:
        """In the order in which they are asked, apart from any grid."""
        return [field for field in self if field is not self.finalize]

    def report(self) -> Report:
        raise NotImplementedError

    def validate(self, extra_validators: Any = None) -> bool:
        """The figures do not depend on the words, so they are worked out while those are still missing."""
        valid = super().validate(extra_validators)
        if not valid and self.errors.keys() <= {"cause", "details"}:
            with errors_shown_on(self):
                self.check()
        return valid

    def check(self) -> None:
        self.update = reports.preview(self.record, self.report())


class ThinningForm(ChangeForm):
    purpose = "Some of the trees were cut across the whole parcel."
    effect = (
        "The parcel moves to the table for a stand thinned at this age. Part of what was cut stays stored in "
        "wood products; the rest, and the roots, are an emission."
    )

    def report(self) -> Report:
        return reports.thinned(self.record, self.year)


class AcresForm(ChangeForm):
    @classmethod
    def fields_for(cls, record: ParcelRecord, year: int) -> dict[str, Any]:
        left = years.acres_left(record.parcel, years.events_of(record.parcel.project))
        return {
            reports.acres_field(county): Number(
                f"Acres in {county} County", hint=f"Of {acres(area)}.", places=2, optional=len(left) > 1
            )
            for county, area in left.items()
            if area
        }

    @property
    def questions(self) -> list[Any]:
        return sorted(super().questions, key=lambda field: not field.name.startswith("acres_"))

    def counties(self) -> dict[str, Decimal]:
        names = {part.county: reports.acres_field(part.county) for part in self.record.parcel.counties}
        return {county: self[name].data or ZERO for county, name in names.items() if name in self}


class SaleForm(AcresForm):
    purpose = "Some or all of the land was sold or given away."
    effect = (
        "The carbon on those acres leaves as a transfer, not an emission. Wood products stay on your record."
    )

    details = LongText("Details", hint=PRIVATE, optional=True, longest=2000)

    def report(self) -> Report:
        return reports.sold(self.record, self.year, self.counties(), self.details.data)


class DisturbanceForm(AcresForm):
    purpose = "Acres were clearcut, or lost to fire, storm or pests."
    effect = (
        "The acres leave the parcel. Their trees are an emission, less what stays in wood products. "
        "You can then register them again as a new parcel."
    )

    cause = Select("Type of disturbance", Cause)
    details = LongText("What happened?", hint=PRIVATE, longest=2000)
    pulpwood = Number(
        "Pulpwood sent to mills",
        unit="tons of carbon",
        places=PLACES,
        optional=True,
        hint="Short tons in all, not an acre. A green ton of pine holds about 0.2 to 0.25.",
    )
    sawtimber = Number("Sawtimber sent to mills", unit="tons of carbon", places=PLACES, optional=True)

    @classmethod
    def fields_for(cls, record: ParcelRecord, year: int) -> dict[str, Any]:
        fields = super().fields_for(record, year)
        if record.basis.wood == "hardwood":
            woods = {"hardwood": "Hardwood", "softwood": "Pine"}
            fields["wood"] = Radios(
                "Most of the logs were", woods, optional=True, hint="Hardwood, unless you say otherwise."
            )
        return fields

    def report(self) -> Report:
        logs = (
            self.pulpwood.data or ZERO,
            self.sawtimber.data or ZERO,
            self.wood.data if "wood" in self else None,
        )
        return reports.disturbed(
            self.record, self.year, self.counties(), self.cause.data, self.details.data, *logs
        )


class RestrictionForm(ChangeForm):
    purpose = "The whole project gained or lost a lasting duty to stay in forest, such as an easement."
    effect = "The change applies to every parcel of the project, and moves no carbon."
    undoing = "To undo this, you would report another change of restriction."

    restricted = Radios(
        "The project is now", {True: "Restricted", False: "Unrestricted"}, missing="Choose the new status."
    )
    details = LongText(
        "Grounds for the change", hint=f"The easement or transfer, say. {PRIVATE}", longest=2000
    )

    def report(self) -> Report:
        return reports.restricted(self.record, self.year, self.restricted.data, self.details.data)


class WithdrawalForm(ChangeForm):
    purpose = "It was signed by mistake, or with a wrong figure."
    effect = (
        "The parcel's figures go back to what they were before its last signed change. The public timeline "
        "says that it was taken back. If a figure was wrong, report the change again afterward."
    )
    undoing = ""

    details = LongText("What was wrong?", hint=PRIVATE, longest=2000, missing="Say what was wrong.")

    def report(self) -> Report:
        return reports.withdrawn(self.record, self.year, self.details.data)


class FinalForm(ChangeForm):
    purpose = "A forester confirms that every change is reported."
    effect = "The year's figures below become registered, and can never be changed by an update."
    undoing = ""

    def report(self) -> Report:
        return reports.finalized(self.record, self.year)


class RevisionForm(ChangeForm):
    purpose = "A new inventory, a thinning or a loss changed the figures an acre."
    effect = "The forester's figures replace those of the report year and the projections."

    details = LongText(
        "How were the figures made?", hint=f"The cruise and the growth model. {PRIVATE}", longest=2000
    )

    def __init__(self, record: ParcelRecord, year: int, answers: "MultiDict[str, str] | None") -> None:
        super().__init__(record, year, answers)
        self.grid_years = _grid_years(record, year)

    @classmethod
    def fields_for(cls, record: ParcelRecord, year: int) -> dict[str, Any]:
        columns = {
            name: label
            for name, label in GRID_COLUMNS.items()
            if name != "soil" or record.classification.soil
        }
        return {
            f"{name}_{each}": Number(f"{label} in {each}", places=PLACES, optional=True)
            for each in _grid_years(record, year)
            for name, label in columns.items()
        } | {"measured": Tick(f"The figures for {year} come from a new inventory", optional=True)}

    @property
    def columns(self) -> dict[str, str]:
        return {
            name: label for name, label in GRID_COLUMNS.items() if f"{name}_{self.grid_years[-1]}" in self
        }

    @property
    def questions(self) -> list[Any]:
        asked = [field for field in super().questions if not field.name[-4:].isdigit()]
        return sorted(asked, key=lambda field: field is self.details)

    def entries(self) -> list[Entry]:
        entries = []
        for year in self.grid_years:
            pulpwood, sawtimber, soil, *cut = (
                self[f"{name}_{year}"].data if f"{name}_{year}" in self else None for name in GRID_COLUMNS
            )
            measured = year == self.year and "measured" in self and self.measured.data
            entries.append(Entry(pulpwood, sawtimber, soil, Stem(*(tons or ZERO for tons in cut)), measured))
        return entries

    def report(self) -> Report:
        return reports.revised(self.record, self.year, self.entries(), self.details.data)


class SwitchForm(RevisionForm, InventoryFields):
    purpose = "A forester measured the parcel during the year."
    effect = (
        "Measured figures replace the default tables from this year on; earlier years stay as they are. "
        "Every parcel of the project must then switch, and none can switch back."
    )
    undoing = "A switch cannot be taken back, but its figures can be revised until the year is closed."

    def __init__(self, record: ParcelRecord, year: int, answers: "MultiDict[str, str] | None") -> None:
        super().__init__(record, year, answers)
        self.fit_to(record.classification.stand.species)
        # The comments on the figures take the place of the inventory's own notes.
        self.notes.data = ""
        self.inventory_month.hint = f"It must have been taken in {year}."

    @classmethod
    def fields_for(cls, record: ParcelRecord, year: int) -> dict[str, Any]:
        from_inventory = (f"pulpwood_{year}", f"sawtimber_{year}", "measured")
        return {
            name: field
            for name, field in super().fields_for(record, year).items()
            if name not in from_inventory
        }

    @property
    def questions(self) -> list[Any]:
        return [field for field in super().questions if field is not self.notes]

    def report(self) -> Report:
        signed = self.record.classification
        inventory = self.inventory(self.year, signed.age_in(self.year), signed.stand.species)
        return reports.switched(self.record, self.year, inventory, self.entries(), self.details.data)


FORMS: dict[EventKind, type[ChangeForm]] = {
    EventKind.THINNING: ThinningForm,
    EventKind.REVISION: RevisionForm,
    EventKind.DISTURBANCE: DisturbanceForm,
    EventKind.SALE: SaleForm,
    EventKind.RESTRICTION: RestrictionForm,
    EventKind.SWITCH: SwitchForm,
    EventKind.WITHDRAWAL: WithdrawalForm,
    EventKind.FINAL: FinalForm,
}


def form_for(
    kind: EventKind, record: ParcelRecord, year: int, answers: "MultiDict[str, str] | None"
) -> ChangeForm:
    general = FORMS[kind]
    if issubclass(general, RevisionForm):
        answers = with_imports(record.parcel, answers or _planned_cuts(record, year), year)
    return type(general.__name__, (general,), general.fields_for(record, year))(record, year, answers)


def _grid_years(record: ParcelRecord, year: int) -> range:
    return range(year, horizon(record.start_year, clock.today()) + 1)


def _planned_cuts(record: ParcelRecord, year: int) -> "MultiDict[str, str]":
    """Cuts already on record are shown typed in, so that emptying a cell cancels one."""
    cuts = {each: record.basis.figures_in(each).cut for each in _grid_years(record, year)}
    return MultiDict(
        (f"cut_{product}_{each}", str(tons))
        for each, cut in cuts.items()
        for product, tons in (("pulpwood", cut.pulpwood), ("sawtimber", cut.sawtimber))
        if tons
    )
