"""A report in words, for its pages and PDF and for the verifier's comparison of revisions."""

from collections.abc import Iterator
from dataclasses import asdict

from portal.carbon.entities.inventory import Inventory, plot_carbon
from portal.carbon.entities.products import END_USES
from portal.carbon.entities.report import CAUSE_NAMES, OTHER_GAS_SOURCES, Answers, Report
from portal.carbon.entities.summary import (
    DESCRIPTION_NAMES,
    OWNERSHIP_NAMES,
    POOL_NAMES,
    SCOPE_NAMES,
    Summary,
)
from portal.formats import acres, counted, day, exact, listed, number, tonnes, tons
from portal.models.verification import Item

Rows = list[tuple[str, str]]


def summary_rows(summary: Summary) -> Rows:
    pools = [POOL_NAMES[pool].lower() for pool in summary.optional_pools]
    return [
        ("First year reported", str(summary.first_year)),
        ("Geographic boundary", SCOPE_NAMES[summary.scope]),
        ("Shared ownership is reported by", OWNERSHIP_NAMES[summary.ownership]),
        ("Required pools", POOL_NAMES["required"]),
        ("Optional pools", listed(pools).capitalize() or "None"),
        ("Forest in California", f"{acres(summary.acres)} acres"),
        ("Latitude and longitude", f"{number(summary.latitude, 4)}, {number(summary.longitude, 4)}"),
        *((DESCRIPTION_NAMES[key], text) for key, text in asdict(summary.description).items()),
    ]


def answer_rows(answers: Answers) -> Rows:
    modeled = answers.modeled_tons_c is not None
    rows = [
        ("Stocks come from", f"A model: {answers.model}" if modeled else "The inventory"),
        ("Notable growth, restoration or planting", answers.growth or "None"),
        ("Operations changed outside the boundary", answers.outside_operations or "None"),
        ("Emissions expected to change outside the boundary", answers.outside_emissions or "None"),
        ("Departures from the management and monitoring plans", answers.plan_deviation or "None"),
        ("Forest projects reported or begun", answers.projects or "None"),
    ]
    if answers.other_gases is not None:
        gases = [f"{OTHER_GAS_SOURCES[gas.source]}: {tonnes(gas.tco2e)} tCO2e" for gas in answers.other_gases]
        stated = f"{'; '.join(gases)}. {answers.other_gases_method}" if gases else "No known source"
        rows.append(("Methane and nitrous oxide", stated))
    rows += [("Other remarks", answers.remarks)] * bool(answers.remarks)
    return [*rows, ("Completed by", answers.completed_by), ("Officer who reviewed it", answers.officer)]


def items_of(report: Report) -> Iterator[Item]:
    inputs, results = report.inputs, report.results
    draft, baseline = inputs.draft, inputs.baseline
    rows = [
        ("Stocks", f"{tons(results.tons_c)} t C"),
        ("Emissions", f"{tonnes(results.emissions_tco2)} t CO2"),
        *summary_rows(inputs.summary),
        *(answer_rows(draft.answers) if draft.answers else []),
        *_inventory_rows(inputs.inventory, inputs.year),
        *((POOL_NAMES[pool.name], f"{tons(pool.tons_c)} t C") for pool in results.worksheet.optional),
    ]
    for place, change in enumerate(draft.changes, 1):
        foreseen = "Foreseen" if change.anticipated else "Not foreseen"
        what = f"{CAUSE_NAMES[change.cause]}, {day(change.day)}, {tons(change.tons_c)} t C"
        rows.append((f"Change {place}", f"{what}. {foreseen}. {change.description}"))
    if results.outside_tons_c is not None:
        rows.append(("Stocks outside California", f"{tons(results.outside_tons_c)} t C"))
    if results.products:
        harvests = [f"{exact(each.volume)} {each.unit} of {each.species}" for each in draft.harvests]
        shares = draft.end_use_percents
        uses = [f"{use.name} {exact(shares[use.letter])}%" for use in END_USES if shares.get(use.letter)]
        rows.append(("Wood products", "; ".join([f"{tons(results.products.tons_c)} t C", *harvests, *uses])))
    if baseline:
        projection = "; ".join(f"{point.year}: {number(point.tons_c)}" for point in baseline.points)
        rows += [
            ("Baseline objectives", baseline.objectives),
            ("Baseline practices", baseline.practices),
            ("Baseline projection, t C", f"{baseline.model}. {projection}"),
        ]
    return (Item(label, label, text) for label, text in rows)


def _inventory_rows(inventory: Inventory, year: int) -> Iterator[tuple[str, str]]:
    yield "Sampling method", inventory.method
    for stratum in inventory.strata:
        yield (
            f"Stratum {stratum.name}",
            f"{number(stratum.hectares, 2)} ha, {exact(stratum.share_percent)}% share",
        )
    for density in inventory.densities:
        yield f"Density of {density.decay} {density.species}", f"{number(density.kg_per_m3, 1)} kg/m³"
    densities = inventory.density_table
    for plot in inventory.plots:
        if plot.counts_in(year):
            tallied = f"{counted(len(plot.trees), 'tree')}, {counted(len(plot.logs), 'log')}"
            carbon = number(plot_carbon(plot, densities).tons_c_per_ha, 3)
            yield f"Plot {plot.name} of {plot.stratum}", f"{plot.year}: {tallied}, {carbon} t C/ha"
