"""What must be put right before a year's report can be frozen for its verifier."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum

from portal.carbon.entities import cycle
from portal.carbon.entities.report import (
    DISTURBANCES,
    Cause,
    Draft,
    ReportInputs,
    ReportResults,
    compute_report,
    products_of,
)
from portal.carbon.entities.worksheet import ERROR_LIMIT_PERCENT
from portal.carbon.units import HECTARES_PER_ACRE, ZERO, rounded
from portal.errors import InputError

AREA_TOLERANCE_PERCENT = 1


class Part(StrEnum):
    MAP = "map"
    INVENTORY = "inventory"
    PRODUCTS = "products"
    CHANGES = "changes"
    ANSWERS = "answers"
    BASELINE = "baseline"
    CALENDAR = "calendar"


@dataclass(frozen=True)
class Obstacle:
    part: Part
    message: str


def obstacles(inputs: ReportInputs, results: ReportResults) -> list[Obstacle]:
    """`results` are those of `compute_so_far`."""
    found = []
    if results.products:
        try:
            products_of(inputs.draft, inputs.previous)
        except InputError as error:
            found.append(Obstacle(Part.PRODUCTS, error.message))
    found += [Obstacle(Part.INVENTORY, message) for message in _in_inventory(inputs, results)]
    found += [Obstacle(Part.ANSWERS, message) for message in _in_answers(inputs, results)]
    unexplained = not any(change.tons_c < 0 for change in inputs.draft.changes)
    if results.emissions_tco2 and unexplained and results.worksheet.required.counts:
        found.append(Obstacle(Part.CHANGES, "Stocks fell since last year. Record what caused the loss."))
    causes = {change.cause for change in inputs.draft.changes}
    if results.products and inputs.draft.harvests and Cause.HARVEST not in causes:
        advice = "Your wood products come from a harvest. Record it here too, as carbon that the forest lost."
        found.append(Obstacle(Part.CHANGES, advice))
    if any(change.day.year != inputs.year for change in inputs.draft.changes):
        found.append(Obstacle(Part.CHANGES, f"Remove the changes that did not happen in {inputs.year}."))
    if inputs.baseline and results.baseline_tons_c is None:
        found.append(Obstacle(Part.BASELINE, f"Upload a baseline projection that includes {inputs.year}."))
    return found


def compute_so_far(inputs: ReportInputs) -> ReportResults:
    """The results of a draft, leaving out a harvest whose end uses are not yet given."""
    try:
        return compute_report(inputs)
    except InputError:
        return compute_report(replace(inputs, draft=Draft(inputs.draft.answers, inputs.draft.changes)))


def areas_agree(of_strata: Decimal, of_entity: Decimal) -> bool:
    return abs(of_strata - of_entity) * 100 <= of_entity * AREA_TOLERANCE_PERCENT


def _in_inventory(inputs: ReportInputs, results: ReportResults) -> Iterator[str]:
    sheet, inventory = results.worksheet, inputs.inventory
    yield from sheet.gaps
    if not sheet.gaps and not sheet.required.counts:
        yield (
            f"The standard error of the required pools is {rounded(sheet.required.error_percent or ZERO, 1)}% "
            f"of their mean, and must be within {ERROR_LIMIT_PERCENT}%. Measure more plots."
        )
    acres = sum((stratum.hectares or ZERO for stratum in inventory.strata), ZERO) / HECTARES_PER_ACRE
    if not sheet.gaps and not areas_agree(acres, inputs.summary.acres):
        yield (
            f"The strata cover {rounded(acres, 1):,} acres, but the entity summary gives "
            f"{rounded(inputs.summary.acres, 1):,}. An entity reports all of its forest."
        )
    if not inventory.method:
        yield "Describe how the plots were laid out and measured."
    if results.resampling and results.resampling.due.year <= inputs.year:
        yield f"The loss of {results.resampling.loss_year} calls for new sampling. Add plots measured since."


def _in_answers(inputs: ReportInputs, results: ReportResults) -> Iterator[str]:
    answers = inputs.draft.answers
    if answers is None:
        yield "The monitoring questions have no answers yet."
        return
    if not results.modeled and _plots_are_overtaken(inputs):
        yield (
            f"Your plots were all measured before {inputs.year}, and the forest has changed since. "
            "Measure plots again, or give this year's stocks from a model."
        )
    if results.modeled and inputs.previous is None:
        yield "The first report's stocks must come from the inventory, not from a model."
    if answers.other_gases is None and cycle.asks_for_other_gases(inputs.summary.first_year, inputs.year):
        yield "From the fourth year, estimate methane and nitrous oxide, or state that there were none."


def _plots_are_overtaken(inputs: ReportInputs) -> bool:
    if inputs.previous is None or any(plot.year >= inputs.year for plot in inputs.inventory.plots):
        return False
    return _forest_has_changed(inputs)


def _forest_has_changed(inputs: ReportInputs) -> bool:
    """Old plots would hide this year's loss, or bring back carbon that last year's model had written off."""
    modeled = inputs.previous is not None and inputs.previous.modeled
    return modeled or any(change.cause in DISTURBANCES for change in inputs.draft.changes)


def caution(inputs: ReportInputs, results: ReportResults) -> str:
    """Whether the plots that were not measured again still hold is for the verifier to judge."""
    old = sum(plot.year < inputs.year for plot in inputs.inventory.plots if plot.counts_in(inputs.year))
    if results.modeled or not old or not _forest_has_changed(inputs):
        return ""
    return (
        f"{old:,} of the {results.worksheet.plots:,} plots {'was' if old == 1 else 'were'} measured before "
        f"{inputs.year}, and the forest has changed since. The stocks show no loss or growth there."
    )
