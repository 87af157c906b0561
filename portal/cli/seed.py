import time

import click

from portal.cli._registry import DEMO_PASSWORD, demo_settings, open_registry
from portal.formats import counted
from portal.settings import Settings


@click.command()
@click.option("--projects", type=click.IntRange(1, 1_000_000), required=True, help="How many to make.")
def command(projects: int) -> None:
    """Fill an empty demo registry with synthetic public projects, for benchmarks."""
    from portal.demo.seed import seed

    started, settings = time.perf_counter(), demo_settings(Settings.from_environment())
    with open_registry(settings, create=True):
        seed(projects, DEMO_PASSWORD)
    click.echo(
        f"Made {counted(projects, 'project')} in {time.perf_counter() - started:.0f} s. `portal demo` serves them."
    )
