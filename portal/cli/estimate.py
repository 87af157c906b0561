"""`portal estimate`: a stand's carbon from the default tables, with no database."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import click

from portal import clock, formats
from portal.carbon.forests.classification import Classification, PerAcre
from portal.carbon.forests.reconstruction import NOTICE
from portal.carbon.forests.stands import PARAMETERS, stand_of
from portal.carbon.units import rounded
from portal.cli._output import json_option, print_json, print_table
from portal.errors import InputError
from portal.parsing import parse_decimal

_HELP = {
    "species": "The major species or timber type.",
    "origin": "How a pine stand was established.",
    "site": "Site quality. Pines only.",
    "density": "Trees an acre at the start. Pines only.",
    "management": "Intensive means herbicide, and fertilizer after thinning. Planted pines only.",
    "genetics": "The seedlings' improvement. Planted pines only.",
    "region": "Planted loblolly only. The upper coastal plain takes in the Piedmont.",
}


def _stand_options(function: Callable[..., None]) -> Callable[..., None]:
    for name, choices in reversed(PARAMETERS.items()):
        values = click.Choice([choice.value for choice in choices], case_sensitive=False)
        function = click.option(f"--{name}", type=values, required=name == "species", help=_HELP[name])(
            function
        )
    return function


@click.command()
@_stand_options
@click.option("--thinned-at", type=int, metavar="AGE", help="The stand's age at its latest thinning.")
@click.option("--acres", "typed_acres", required=True, metavar="NUMBER", help="The stand's area.")
@click.option("--start-year", type=int, required=True, help="The first year to report: 1990 or later.")
@click.option("--start-age", type=int, required=True, help="The stand's age in that year.")
@click.option(
    "--soil", is_flag=True, help="Count soil carbon: only for trees planted on land farmed ten years."
)
@json_option
def command(
    thinned_at: int | None,
    typed_acres: str,
    start_year: int,
    start_age: int,
    soil: bool,
    as_json: bool,
    **answers: Any,
) -> None:
    """Estimate a stand's carbon from the default tables, from its starting year to ten years ahead."""
    this_year = clock.today().year
    try:
        acres = _acres(typed_acres)
        classification = Classification(stand_of(answers, thinned_at), start_year, start_age, soil)
        classification.check(this_year)
    except InputError as error:
        raise click.BadParameter(error.message, param_hint=f"--{error.field}".replace("_", "-")) from None
    years = [_year(row, acres) for row in classification.years(this_year)]
    if as_json:
        stand = {"stand": classification.stand, "acres": acres}
        print_json({**stand, "table_set": classification.tables.name, "notice": NOTICE, "years": years})
        return
    click.echo(f"{classification.stand.description}; {formats.exact(acres)} acres\n")
    pools = "above_ground_tons_c", "below_ground_tons_c", "soil_tons_c"
    print_table(
        ["Year", "Age", "Above ground", "Roots", "Soil", "Total tCO2e"],
        (
            [
                year["year"],
                year["age"],
                *(formats.tons(year[pool]) for pool in pools),
                formats.tonnes(year["total_tco2e"]),
            ]
            for year in years
        ),
    )
    click.echo(f"\nPools are short tons of standing carbon; wood products are left out.\n{NOTICE}")


def _acres(typed: str) -> Decimal:
    try:
        acres = parse_decimal(typed)
    except InputError as error:
        raise InputError(error.message, field="acres") from None
    if not acres:
        raise InputError("The area must be more than zero.", field="acres")
    return acres


def _year(row: PerAcre, acres: Decimal) -> dict[str, Any]:
    return {
        "year": row.year,
        "age": row.age,
        "pulpwood_tons_c": row.stem.pulpwood * acres,
        "sawtimber_tons_c": row.stem.sawtimber * acres,
        "above_ground_tons_c": row.stem.total * acres,
        "below_ground_tons_c": row.roots * acres,
        "soil_tons_c": row.soil * acres,
        "total_tco2e": rounded(row.tco2e(acres), 6),
        "source": row.source,
    }
