from dataclasses import replace
from decimal import Decimal

import click

from portal import clock
from portal.carbon.buildings.assessment import assess
from portal.carbon.buildings.bill import FULL_LIFE, SYSTEMS_IN_SCOPE, Bill, Omission, Stage, System, Terms
from portal.carbon.buildings.notices import review
from portal.carbon.buildings.units import Unit
from portal.cli._output import json_option, print_json, print_table
from portal.cli._tables import table_argument
from portal.errors import InputError
from portal.files.buildings.bills import read_bill
from portal.files.tables import Source
from portal.formats import listed, number, tonnes
from portal.parsing import parse_decimal

_TOTALS = {
    "project_embedded": "A  Project, stored",
    "project_embodied": "B  Project, emitted",
    "baseline_embedded": "C  Baseline, stored",
    "baseline_embodied": "D  Baseline, emitted",
    "net": "Net, (A − B) − (C − D)",
}
_CREDITS = {"whole": "Whole credits", "buffer": "Buffer pool", "issued": "Credits to issue"}
_MOST_NAMED = 10


@click.command()
@table_argument
@click.option("--floor-area", type=parse_decimal, metavar="AREA", help="The project’s gross floor area.")
@click.option(
    "--baseline-floor-area", type=parse_decimal, metavar="AREA", help="The baseline’s, if it differs."
)
@click.option("--area-unit", type=click.Choice(["ft2", "m2"]), default="ft2", show_default=True)
@click.option(
    "--service-life", type=click.IntRange(1), default=FULL_LIFE, show_default=True, help="In years."
)
@click.option(
    "--leave-out", multiple=True, type=click.Choice(["a4", "a5", "c1_c4"]), help="A stage not to count."
)
@click.option(
    "--same",
    multiple=True,
    type=click.Choice([system.value for system in SYSTEMS_IN_SCOPE]),
    help="A system that is the same in both buildings.",
)
@json_option
def command(
    source: Source,
    floor_area: Decimal | None,
    baseline_floor_area: Decimal | None,
    area_unit: str,
    service_life: int,
    leave_out: tuple[str, ...],
    same: tuple[str, ...],
    as_json: bool,
) -> None:
    """Compute a building's credits from its bill of materials."""
    if 0 in (floor_area, baseline_floor_area) or (baseline_floor_area and not floor_area):
        raise InputError("To scale the baseline, give both floor areas, each more than 0.")
    terms = Terms(
        floor_area=floor_area,
        baseline_floor_area=baseline_floor_area,
        area_unit=Unit(area_unit),
        service_life=service_life,
        same_systems=tuple(map(System, same)),
        omissions=tuple(Omission(Stage(stage), "Left out on the command line") for stage in leave_out),
    )
    lines = (replace(line, id=position) for position, line in enumerate(read_bill(source)))
    bill = Bill(tuple(lines), terms)
    _require_factors(bill)
    result = assess(bill)
    warnings = [
        notice.message if notice.line_id is None else f"{bill.lines[notice.line_id].label}: {notice.message}"
        for notice in review(bill, result, clock.today())
    ]
    left_out = [f"{bill.lines[one.id].label}: {one.left_out}." for one in result.lines if one.left_out]
    stages = [stage.code for stage in result.stages]
    if as_json:
        figures = {name: getattr(result, name) for name in (*_TOTALS, *_CREDITS, "baseline_scale")}
        print_json(figures | {"stages": stages, "left_out": left_out, "warnings": warnings})
        return
    rows = [(label, tonnes(getattr(result, name))) for name, label in _TOTALS.items()]
    rows += [(label, number(getattr(result, name))) for name, label in _CREDITS.items()]
    print_table([f"Stages {listed(stages)}", "tCO2e"], rows)
    if result.baseline_scale != 1:
        click.echo(f"The baseline was scaled by {number(result.baseline_scale, 4)} for floor area.")
    for heading, sentences in (("Left out", left_out), ("Warning", warnings)):
        for sentence in sentences:
            click.echo(f"{heading}: {sentence}", err=True)


def _require_factors(bill: Bill) -> None:
    bare = (line for line in bill.lines if line.factors.a1_a3 is None and line.system in SYSTEMS_IN_SCOPE)
    if names := list(dict.fromkeys(line.material for line in bare)):
        named = "; ".join(names[:_MOST_NAMED]) + " and more" * (len(names) > _MOST_NAMED)
        raise InputError(
            f"No A1–A3 factor is given for: {named}. "
            "Fill in a column headed embodied_tco2e_per_unit, or upload the file to a claim and match the "
            "materials to the library there."
        )
