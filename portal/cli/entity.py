from dataclasses import replace
from decimal import Decimal
from typing import BinaryIO

import click

from portal import clock
from portal.carbon.entities.edits import with_logs, with_trees
from portal.carbon.entities.equations import CARBON_FRACTION
from portal.carbon.entities.inventory import Inventory, Stratum
from portal.carbon.entities.readiness import areas_agree
from portal.carbon.entities.summary import POOL_NAMES
from portal.carbon.entities.tally import Layout
from portal.carbon.entities.worksheet import (
    ERROR_LIMIT_PERCENT,
    SAMPLED_OPTIONAL_POOLS,
    Pool,
    Worksheet,
    worksheet,
)
from portal.carbon.units import ZERO, rounded
from portal.cli._output import json_option, print_json, print_table
from portal.cli._tables import table_argument
from portal.errors import InputError
from portal.files.entities.logs import read_logs
from portal.files.entities.trees import WHOLE_FOREST, read_trees
from portal.files.tables import Source, Unanswered
from portal.formats import counted, exact, number, percent, tons
from portal.parsing import parse_decimal


@click.command()
@table_argument
@click.option(
    "--hectares", metavar="X", help="The entity's area. Needed unless the file gives each stratum's."
)
@click.option("--baf", metavar="N", help="The prism's basal area factor, in square feet per acre.")
@click.option("--plot-hectares", metavar="X", help="The size of a fixed plot, such as 0.04 or 1/25.")
@click.option("--logs", type=click.File("rb"), help="A tally of lying dead wood on the same plots.")
@click.option("--year", type=int, help="The report year. By default, the year of the newest plot.")
@json_option
def command(
    source: Source,
    hectares: str | None,
    baf: str | None,
    plot_hectares: str | None,
    logs: BinaryIO | None,
    year: int | None,
    as_json: bool,
) -> None:
    """Carbon in a California forest entity, from its plots.

    FILE has the columns plot, species, dbh_cm (or dbh_in) and status, or is an FVS tree list.
    """
    fixed = {"layout": Layout.PLOT_HECTARES, "size": plot_hectares} if plot_hectares else {}
    design = {"layout": Layout.PRISM, "size": baf, "baf": baf} if baf else fixed
    if baf and plot_hectares and not logs:
        raise InputError("Give --baf or --plot-hectares, not both.")
    source.choices = {"year": str(year or clock.today().year), **design, **source.choices}
    try:
        inventory = with_trees(Inventory(), read_trees(source, latest_year=clock.today().year))
        if logs:
            log_source = Source(logs.name, logs.read(), fixed, source.limits)
            inventory = with_logs(inventory, read_logs(log_source, plots=inventory.plots))
            source.notes += log_source.remarks
    except Unanswered as error:
        if error.questions[0].key == "layout":
            raise InputError(
                "Give --baf for prism plots, or --plot-hectares for fixed plots and logs."
            ) from None
        raise
    inventory = _with_area(inventory, parse_decimal(hectares) if hectares else None, source)
    sampled = [p for p in SAMPLED_OPTIONAL_POOLS if any(getattr(plot, p) for plot in inventory.plots)]
    sheet = worksheet(inventory, year or max(plot.year for plot in inventory.plots), sampled)
    if sheet.required.gross_per_ha is None:
        advice = " Densities go in a wood_density column." * any("density" in gap for gap in sheet.gaps)
        raise InputError("\n".join(sheet.gaps) + advice)
    if sheet.plots_left_out:
        source.note(f"Left out {counted(sheet.plots_left_out, 'plot')} not measured in the twelve years.")
    if not sheet.required.counts and not sheet.gaps:
        source.note(
            f"The standard error is over {ERROR_LIMIT_PERCENT}% of the mean, so the total counts as zero."
        )
    source.notes += [*sheet.gaps, *sheet.flags]
    (_print_json if as_json else _print_table)(sheet)


def _with_area(inventory: Inventory, hectares: Decimal | None, source: Source) -> Inventory:
    areas = [stratum.hectares for stratum in inventory.strata if stratum.hectares]
    if hectares == 0:
        raise InputError("--hectares must be more than zero.")
    if len(areas) == len(inventory.strata):
        if hectares and not areas_agree(sum(areas, ZERO), hectares):
            raise InputError(f"The strata add up to {number(sum(areas), 1)} hectares, not {exact(hectares)}.")
        return inventory
    if areas:
        raise InputError("The file gives the area of some strata. Give it for all of them, or for none.")
    if not hectares:
        raise InputError("Give the entity's area with --hectares.")
    if len(inventory.strata) > 1:
        source.note("The strata have no areas, so their plots were taken as one simple sample.")
    name = inventory.strata[0].name if len(inventory.strata) == 1 else WHOLE_FOREST
    plots = tuple(replace(plot, stratum=name) for plot in inventory.plots)
    return replace(inventory, strata=(Stratum(name, hectares),), plots=plots)


def _print_json(sheet: Worksheet) -> None:
    biomass = {
        f"{part.name}_kg_per_ha": rounded((part.gross_per_ha or ZERO) * 1000 / CARBON_FRACTION, 2)
        for part in sheet.parts
    }
    required = sheet.required
    print_json(
        {
            "plots": sheet.plots,
            "hectares": sheet.hectares,
            **biomass,
            "tons_c_per_ha": required.gross_per_ha,
            "standard_error": required.standard_error,
            "error_percent": required.error_percent,
            "meets_standard": required.counts,
            "tons_c": required.tons_c,
            "optional_pools": sheet.optional,
            "strata": sheet.strata,
        }
    )


def _print_table(sheet: Worksheet) -> None:
    def row(pool: Pool, test: str = "") -> list[str]:
        figures = [tons(pool.gross_per_ha), percent(pool.error_percent), tons(pool.half_width)]
        return [POOL_NAMES[pool.name], *figures, test, tons(pool.tons_c)]

    click.echo(f"{counted(sheet.plots, 'plot')} on {number(sheet.hectares, 1)} hectares\n")
    tested = [row(pool, "yes" if pool.counts else "no") for pool in (sheet.required, *sheet.optional)]
    print_table(
        ["Pool", "t C/ha", "Standard error", "± at 90%", "Counts", "t C"], [*map(row, sheet.parts), *tested]
    )
