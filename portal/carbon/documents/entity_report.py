"""A forest entity's year, recomputed from every tree and log on its plots."""

from collections.abc import Iterator
from decimal import Decimal

from portal.carbon.documents import Figures, Working
from portal.carbon.entities.report import (
    CO2_PER_CARBON,
    METHOD_VERSION,
    ReportInputs,
    ReportResults,
    compute_report,
)
from portal.carbon.entities.summary import POOL_NAMES
from portal.carbon.entities.worksheet import ERROR_LIMIT_PERCENT
from portal.carbon.units import ZERO, rounded

METHOD = METHOD_VERSION
Inputs = ReportInputs


def recompute(inputs: ReportInputs) -> Working:
    results = compute_report(inputs)
    return Working(list(steps_of(inputs, results)), figures_of(results))


def figures_of(results: ReportResults) -> Figures:
    figures = {
        "Stocks, t C": results.tons_c,
        "Stocks, t CO2": results.tco2,
        "Change from the year before, t C": results.change_tons_c,
        "Emissions, t CO2": results.emissions_tco2,
        "Inventory mean, t C/ha": results.worksheet.required.gross_per_ha,
        "Standard error, t C/ha": results.worksheet.required.standard_error,
        **{f"{POOL_NAMES[pool.name]}, t C": pool.tons_c for pool in results.worksheet.optional},
        "Wood products, t C": results.products.tons_c if results.products else None,
        "Outside California, t C": results.outside_tons_c,
        "Methane and nitrous oxide, tCO2e": results.other_gases_tco2e,
        "Baseline, t C": results.baseline_tons_c,
    }
    return {label: rounded(value, 2) for label, value in figures.items() if value is not None}


def steps_of(inputs: ReportInputs, results: ReportResults) -> Iterator[str]:
    sheet, answers, stock = results.worksheet, inputs.draft.answers, _shown(results.tons_c)
    for line in sheet.strata:
        yield (
            f"Stratum {line.name}: {line.plots} plots average {_shown(line.required.gross_per_ha, 6)} t C/ha "
            f"on {_shown(line.hectares, 4)} ha."
        )
    measured = [plot.year for plot in inputs.inventory.plots if plot.counts_in(inputs.year)]
    if measured:
        first, last = min(measured), max(measured)
        yield f"The plots were measured {f'in {first}' if first == last else f'from {first} to {last}'}."
    yield (
        f"Weighted by area, the mean is {_shown(sheet.required.gross_per_ha, 6)} t C/ha. Its standard error is "
        f"{_shown(sheet.required.error_percent)}% of that, against a limit of {ERROR_LIMIT_PERCENT}%."
    )
    yield f"On {_shown(sheet.hectares, 4)} ha, the inventory holds {_shown(sheet.required.tons_c)} t C."
    if answers and answers.modeled_tons_c is not None:
        yield f"This year's stocks, {stock} t C, are stated from the entity's model and are not recomputed."
    yield f"{stock} t C × {CO2_PER_CARBON} = {_shown(results.tco2)} t CO2."
    if inputs.previous is None:
        yield "This is the first report, so there is no change and no emission."
    elif results.emissions_tco2:
        yield (
            f"Stocks fell: ({_shown(inputs.previous.tons_c)} − {stock}) t C × {CO2_PER_CARBON} = "
            f"{_shown(results.emissions_tco2)} t CO2 emitted."
        )
    else:
        yield f"Stocks did not fall below last year's {_shown(inputs.previous.tons_c)} t C, so none is emitted."
    if products := results.products:
        yield (
            f"Wood products: {_shown(products.harvested_tons_c)} t C harvested and "
            f"{_shown(products.milled_tons_c)} t C milled. With earlier years' and after decay, "
            f"{_shown(products.tons_c)} t C remain."
        )


def _shown(value: Decimal | None, places: int = 2) -> str:
    return f"{rounded(value or ZERO, places):,f}"
