"""The `portal` command. Each public module here is one command, imported only when it is run."""

import pkgutil
from importlib import import_module
from typing import Any

import click

from portal.errors import PortalError


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_")]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return import_module(f"{__name__}.{cmd_name}").command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except PortalError as error:
            raise click.ClickException(error.message) from error


@click.group(cls=Commands)
@click.version_option(package_name="carbon-registry-portal")
def main() -> None:
    """Run a carbon registry, or use its calculators without one."""
