from pathlib import Path

import click

from portal.formats import counted, file_size


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Save the whole registry to FILE, even while it runs."""
    from portal.cli._stored import existing_registry
    from portal.registry.backups import back_up

    with existing_registry(of_any_release=True):
        manifest = back_up(file)
    click.echo(f"Saved {counted(manifest.rows, 'row')} to {file} ({file_size(file.stat().st_size)}).")
    click.echo("It holds private details and the signing key, so keep it as safe as the server.")
