from pathlib import Path

import click

from portal import formats
from portal.cli._output import json_option, print_json, print_table
from portal.settings import Settings


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@json_option
def command(file: Path, as_json: bool) -> None:
    """Measure the land in a zipped shapefile, KML, KMZ or GeoJSON file."""
    from portal.files.maps.reader import read_map

    limits = Settings.from_environment().limits
    with file.open("rb") as opened:
        found = read_map(opened.read(limits.upload_mb * 1_000_000 + 1), limits)
    land = found.land()
    if as_json:
        print_json(
            {
                "acres": land.acres,
                "counties": land.counties,
                "centroid": dict(zip(("latitude", "longitude"), land.centroid, strict=True)),
                "center": dict(zip(("latitude", "longitude"), land.center, strict=True)),
                "features": [{"name": feature.name, "acres": feature.acres} for feature in found.features],
                "notes": found.notes,
            }
        )
        return
    areas = [(feature.name, feature.acres) for feature in found.features]
    for heading, rows in (
        ("Area", [*areas, ("All together", land.acres)]),
        ("County", land.counties.items()),
    ):
        print_table([heading, "Acres"], [(name, formats.number(acres, 2)) for name, acres in rows])
        click.echo()
    click.echo("Centroid: {}, {}".format(*land.centroid))
    if land.center != land.centroid:
        click.echo("That is off the land. A point on it: {}, {}".format(*land.center))
    for note in found.notes:
        click.echo(note)
