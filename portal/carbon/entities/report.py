"""The annual monitoring report (Annex C): a year's stocks, and the emissions that follow from a decline."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum

from portal.carbon.entities import cycle
from portal.carbon.entities.baseline import REVISION_PERCENT, Baseline
from portal.carbon.entities.inventory import Inventory
from portal.carbon.entities.products import Harvest, ProductsWorksheet, products_worksheet
from portal.carbon.entities.summary import OptionalPool, Scope, Summary
from portal.carbon.entities.worksheet import Worksheet, worksheet
from portal.carbon.units import ZERO, rounded

METHOD_VERSION = "california-forest-sector-2007/1"
CO2_PER_CARBON = Decimal("3.666")
SIGNIFICANT_LOSS_PERCENT = 20
RESAMPLE_WITHIN_YEARS = 3


class Cause(StrEnum):
    HARVEST = "harvest"
    FIRE = "fire"
    PESTS = "pests"
    WEATHER = "weather"
    OWNERSHIP = "ownership"
    SHIFT = "shift"
    MEASUREMENT = "measurement"
    GROWTH = "growth"
    MANAGEMENT = "management"


CAUSE_NAMES = {
    Cause.HARVEST: "Harvest or other tree removal",
    Cause.FIRE: "Fire",
    Cause.PESTS: "Insects or disease",
    Cause.WEATHER: "Storm, drought or another natural event",
    Cause.OWNERSHIP: "Merger, acquisition or divestiture",
    Cause.SHIFT: "A source moved into or out of California",
    Cause.MEASUREMENT: "A better way of measuring",
    Cause.GROWTH: "Growth unlike the model's",
    Cause.MANAGEMENT: "A change of management",
}
NATURAL_CAUSES = (Cause.FIRE, Cause.PESTS, Cause.WEATHER)
DISTURBANCES = (Cause.HARVEST, *NATURAL_CAUSES)


@dataclass(frozen=True)
class Change:
    """A disturbance, or another event that moved the stocks. A loss has negative `tons_c`."""

    cause: Cause
    day: date
    tons_c: Decimal
    description: str
    anticipated: bool = False

    @property
    def triggers_baseline(self) -> bool:
        """Part V.C lists every cause but harvest, and an unplanned harvest is a change of management."""
        return not self.anticipated


OTHER_GAS_SOURCES = {
    "fertilizer": "Fertilizer",
    "wetlands": "Wetland restoration",
    "nitrogen_fixers": "Nitrogen-fixing trees",
    "burning": "Prescribed burning",
}


@dataclass(frozen=True)
class OtherGas:
    """Methane or nitrous oxide from one activity, as the entity estimates it."""

    source: str
    tco2e: Decimal


@dataclass(frozen=True)
class Answers:
    """The questions of Annex C. An empty explanation means that there is nothing to explain."""

    completed_by: str
    officer: str
    modeled_tons_c: Decimal | None = None
    model: str = ""
    outside_tons_c: Decimal | None = None
    growth: str = ""
    outside_operations: str = ""
    outside_emissions: str = ""
    plan_deviation: str = ""
    projects: str = ""
    remarks: str = ""
    other_gases: tuple[OtherGas, ...] | None = None
    other_gases_method: str = ""


@dataclass(frozen=True)
class Draft:
    """What the entity enters for one year, beside its inventory."""

    answers: Answers | None = None
    changes: tuple[Change, ...] = ()
    harvests: tuple[Harvest, ...] = ()
    end_use_percents: dict[str, Decimal] = field(default_factory=dict)


@dataclass(frozen=True)
class Resampling:
    """Owed after a large loss, until the inventory has plots from a later year."""

    loss_year: int
    due: date


@dataclass(frozen=True)
class BroughtForward:
    """All that one year's report takes from the year before."""

    tons_c: Decimal
    products: dict[str, Decimal]
    trigger_percent: Decimal
    resampling: Resampling | None
    modeled: bool = False


@dataclass(frozen=True)
class ReportInputs:
    year: int
    summary: Summary
    inventory: Inventory
    draft: Draft
    baseline: Baseline | None = None
    previous: BroughtForward | None = None


@dataclass(frozen=True)
class ReportResults:
    """`tons_c` is the required pools in California: the one stock that is verified and compared."""

    worksheet: Worksheet
    modeled: bool
    tons_c: Decimal
    tco2: Decimal
    change_tons_c: Decimal | None
    emissions_tco2: Decimal
    products: ProductsWorksheet | None
    optional_tons_c: Decimal
    outside_tons_c: Decimal | None
    other_gases_tco2e: Decimal | None
    baseline_tons_c: Decimal | None
    trigger_percent: Decimal
    resampling: Resampling | None
    verification_year: bool

    @property
    def baseline_needs_revising(self) -> bool:
        return abs(self.trigger_percent) >= REVISION_PERCENT

    @property
    def carried_forward(self) -> BroughtForward:
        products = self.products.carried_forward if self.products else {}
        return BroughtForward(self.tons_c, products, self.trigger_percent, self.resampling, self.modeled)


@dataclass(frozen=True)
class Report:
    """A report as it is frozen for the verifier."""

    inputs: ReportInputs
    results: ReportResults
    method: str = METHOD_VERSION


def emissions_tco2(previous_tons_c: Decimal, tons_c: Decimal) -> Decimal:
    """A decline is an emission. An increase is reported, and earns nothing."""
    return max(previous_tons_c - tons_c, ZERO) * CO2_PER_CARBON


def compute_report(inputs: ReportInputs) -> ReportResults:
    summary, previous = inputs.summary, inputs.previous
    answers = inputs.draft.answers or Answers("", "")
    sheet = worksheet(inputs.inventory, inputs.year, summary.optional_pools)
    stock = sheet.required.tons_c if answers.modeled_tons_c is None else answers.modeled_tons_c
    projected = inputs.baseline.tons_c_in(inputs.year) if inputs.baseline else None
    gases = answers.other_gases
    return ReportResults(
        worksheet=sheet,
        modeled=answers.modeled_tons_c is not None,
        tons_c=stock,
        tco2=stock * CO2_PER_CARBON,
        change_tons_c=stock - previous.tons_c if previous else None,
        emissions_tco2=emissions_tco2(previous.tons_c, stock) if previous else ZERO,
        products=products_of(inputs.draft, previous)
        if OptionalPool.PRODUCTS in summary.optional_pools
        else None,
        optional_tons_c=sum((pool.tons_c for pool in sheet.optional), ZERO),
        outside_tons_c=answers.outside_tons_c if summary.scope is Scope.NATIONWIDE else None,
        other_gases_tco2e=None if gases is None else sum((gas.tco2e for gas in gases), ZERO),
        baseline_tons_c=None if projected is None else rounded(projected, 6),
        trigger_percent=_trigger_percent(inputs, stock),
        resampling=_resampling(inputs, stock),
        verification_year=cycle.is_verification_year(summary.first_year, inputs.year),
    )


def products_of(draft: Draft, previous: BroughtForward | None) -> ProductsWorksheet:
    harvested = sum((harvest.tons_c for harvest in draft.harvests), ZERO)
    return products_worksheet(harvested, draft.end_use_percents, previous.products if previous else {})


def _stock_before(inputs: ReportInputs, stock: Decimal) -> Decimal:
    """A first report has no year before it, so its changes are undone to find where it began."""
    if inputs.previous:
        return inputs.previous.tons_c
    return stock - sum((change.tons_c for change in inputs.draft.changes), ZERO)


def _trigger_percent(inputs: ReportInputs, stock: Decimal) -> Decimal:
    """The net effect of the triggers since the baseline was drawn up, each against the stock before it."""
    if not inputs.baseline or not inputs.previous or inputs.baseline.drawn_up_for >= inputs.year:
        return ZERO
    moved = sum((change.tons_c for change in inputs.draft.changes if change.triggers_baseline), ZERO)
    before = inputs.previous.tons_c or stock
    return inputs.previous.trigger_percent + (rounded(moved / before * 100, 6) if before else ZERO)


def _resampling(inputs: ReportInputs, stock: Decimal) -> Resampling | None:
    owed = inputs.previous.resampling if inputs.previous else None
    if owed and not any(plot.year > owed.loss_year for plot in inputs.inventory.plots):
        return owed
    before = _stock_before(inputs, stock)
    natural = [change for change in inputs.draft.changes if change.cause in NATURAL_CAUSES]
    loss = max(before - stock, -sum((change.tons_c for change in natural), ZERO))
    if loss <= 0 or loss * 100 < before * SIGNIFICANT_LOSS_PERCENT:
        return None
    if any(plot.year > inputs.year for plot in inputs.inventory.plots):
        return None
    largest = min(inputs.draft.changes, key=lambda change: change.tons_c, default=None)
    day = largest.day if largest else date(inputs.year, 12, 31)
    leap_day = (day.month, day.day) == (2, 29)
    return Resampling(inputs.year, date(day.year + RESAMPLE_WITHIN_YEARS, day.month, day.day - leap_day))
