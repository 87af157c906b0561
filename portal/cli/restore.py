from pathlib import Path

import click

from portal.cli._files import EXISTING_FILE
from portal.formats import counted, moment


@click.command()
@click.argument("file", type=EXISTING_FILE)
def command(file: Path) -> None:
    """Restore a backup into a new data folder or empty database."""
    from portal.cli._stored import unmigrated_database
    from portal.registry.backups import restore

    with unmigrated_database(create=True):
        manifest = restore(file)
    click.echo(f"Restored {counted(manifest.rows, 'row')}, as they stood on {moment(manifest.taken_at)}.")
    click.echo("Run `portal check` before you serve it.")
