from pathlib import Path

import click

from portal.cli._files import EXISTING_FILE
from portal.formats import counted, moment
from portal.settings import Settings


@click.command()
@click.argument("file", type=EXISTING_FILE)
def command(file: Path) -> None:
    """Restore a backup into a new data folder or empty database."""
    from portal.cli._stored import unmigrated_database
    from portal.registry.backups import restore
    from portal.registry.database import database_url

    settings = Settings.from_environment()
    settings.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not settings.database_url:
        # It will hold the signing key, and a folder that was there already may be open to everyone.
        Path(database_url(settings).database or "").touch(0o600)
    with unmigrated_database():
        manifest = restore(file)
    click.echo(f"Restored {counted(manifest.rows, 'row')}, as they stood on {moment(manifest.taken_at)}.")
    click.echo("Run `portal check` before you serve it.")
