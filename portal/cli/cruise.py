"""portal cruise"""

import click

from portal import formats
from portal.carbon.forests.cruise import Cruise, Precision
from portal.cli._output import json_option, print_json, print_table
from portal.cli._tables import table_argument
from portal.files.forests.cruises import read_cruise
from portal.files.tables import Source
from portal.settings import Settings


@click.command()
@table_argument
@click.option("--baf", metavar="N", help="A prism's basal area factor, in square feet an acre.")
@click.option("--plot-acres", metavar="X", help="The size of fixed plots, such as 0.1 or 1/10.")
@click.option("--plots", metavar="N", help="Plots measured in all, if empty ones are not in the file.")
@click.option("--stand", metavar="ID", help="The stand to read, if the file holds several.")
@click.option("--species", metavar="NAME", help="The species of every tree, if the file names none.")
@click.option("--planted", is_flag=True, help="Use the plantation equations for loblolly and slash pine.")
@json_option
def command(source: Source, planted: bool, as_json: bool, **answers: str | None) -> None:
    """Work up a timber cruise: stocking, stem carbon and sampling error.

    FILE is a tree list or plot totals (CSV, TSV, XLSX, XLS), FVS_TreeInit (also SQLite) or FIA's TREE.
    """
    given = {key: value for key, value in answers.items() if value}
    source.choices = {"origin": "planted" if planted else "natural", **source.choices, **given}
    settings = Settings.from_environment()
    cruise = read_cruise(
        source, Precision(settings.inventory_confidence_percent, settings.inventory_error_percent)
    )
    if as_json:
        print_json(_summary(cruise) | {"notes": [*cruise.warnings, *source.remarks]})
    else:
        _print(cruise)


def _summary(cruise: Cruise) -> dict[str, object]:
    stem, sample = cruise.stem, cruise.sample
    return {
        "plots": cruise.plots,
        "trees_per_acre": cruise.trees_per_acre,
        "basal_area": cruise.basal_area,
        "basal_area_standard_error": cruise.basal_area_standard_error,
        "stem_tons_c_per_acre": stem and stem.total,
        "pulpwood_tons_c_per_acre": stem and stem.pulpwood,
        "sawtimber_tons_c_per_acre": stem and stem.sawtimber,
        "measure": sample.measure,
        "mean": sample.mean,
        "standard_error": sample.standard_error,
        "error_percent": sample.error_percent,
        "more_plots": sample.more_plots,
        "method": cruise.method,
    }


def _print(cruise: Cruise) -> None:
    stem, sample = cruise.stem, cruise.sample
    rows = [
        ("Plots", formats.number(cruise.plots)),
        ("Live trees an acre", formats.number(cruise.trees_per_acre, 1)),
        ("Basal area, ft² an acre", formats.number(cruise.basal_area, 2)),
        ("Pulpwood, tons C an acre", formats.tons(stem.pulpwood if stem else None)),
        ("Sawtimber, tons C an acre", formats.tons(stem.sawtimber if stem else None)),
        (f"Mean, {sample.measure}", formats.number(sample.mean, 2)),
        ("Standard error", formats.number(sample.standard_error, 2)),
        (
            f"Sampling error at {sample.required.confidence_percent}% confidence",
            formats.percent(sample.error_percent, 2),
        ),
        (f"More plots to reach {sample.required.error_percent}%", formats.number(sample.more_plots)),
    ]
    print_table(["Cruise", "Result"], rows)
    click.echo("\n" + "\n".join([*cruise.method, *cruise.warnings]))
