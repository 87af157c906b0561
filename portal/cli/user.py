from typing import Any

import click

from portal.cli._output import print_table
from portal.cli._registry import open_registry
from portal.errors import InputError
from portal.models.base import db
from portal.models.users import Role, User
from portal.registry import codes, passwords, users

ROLES = {role.replace(" ", "-"): role for role in Role}

username_argument = click.argument("username")
roles_option = click.option(
    "--role",
    "roles",
    type=click.Choice(list(ROLES), case_sensitive=False),
    multiple=True,
    required=True,
    help="Repeat it for several.",
)
password_option = click.option("--password", help="Left out, a random one is made and printed.")


def _named(username: str) -> User:
    if user := users.find(username):
        return user
    raise InputError(f"No account has the username “{username}”. `portal user list` shows them all.")


class InRegistry(click.Command):
    """Opens the registry only to run, so that --help needs none."""

    def invoke(self, ctx: click.Context) -> Any:
        with open_registry():
            return super().invoke(ctx)


@click.group()
def command() -> None:
    """Add, list and mend accounts."""


command.command_class = InRegistry


@command.command("list")
def list_users() -> None:
    """List every account."""
    rows = [
        (
            user.username,
            user.name,
            ", ".join(user.roles),
            "locked" if user.locked else "active" if user.active else "off",
        )
        for user in db.session.scalars(users.matching())
    ]
    print_table(["Username", "Name", "Roles", "State"], rows)


@command.command()
@username_argument
@roles_option
@click.option("--name", help="Left out, the username.")
@click.option("--email", default="")
@password_option
def add(username: str, roles: tuple[str, ...], name: str | None, email: str, password: str | None) -> None:
    """Add an account."""
    chosen, person = password or users.random_password(), users.Person(name or username, email)
    user = users.add_user(
        None, username, person, [ROLES[role] for role in roles], passwords.hash_password(chosen)
    )
    click.echo(f"Added {user.username}." + ("" if password else f" Password: {chosen}"))


@command.command()
@username_argument
@password_option
def password(username: str, password: str | None) -> None:
    """Set a new password, which ends the user's logins."""
    chosen = password or users.random_password()
    passwords.set_password(_named(username), passwords.hash_password(chosen))
    click.echo("The password is set." if password else f"New password: {chosen}")


@command.command()
@username_argument
@roles_option
def roles(username: str, roles: tuple[str, ...]) -> None:
    """Replace an account's roles."""
    users.set_roles(None, _named(username), [ROLES[role] for role in roles])
    click.echo(f"{username} is now: {', '.join(roles)}.")


@command.command()
@username_argument
@click.option("--number", required=True, help="Their Georgia registered forester number.")
def approve(username: str, number: str) -> None:
    """Put a forester on the approved list."""
    users.approve_forester(None, _named(username), number)
    click.echo(f"Approved {username}.")


@command.command()
@username_argument
def unlock(username: str) -> None:
    """Unlock an account after wrong passwords."""
    users.unlock(None, _named(username))
    click.echo(f"Unlocked {username}.")


@command.command()
@username_argument
def deactivate(username: str) -> None:
    """End an account's logins and refuse new ones."""
    users.set_active(None, _named(username), active=False)
    click.echo(f"Deactivated {username}.")


@command.command()
@username_argument
def activate(username: str) -> None:
    """Let a deactivated account log in again."""
    users.set_active(None, _named(username), active=True)
    click.echo(f"Activated {username}.")


@command.command("codes-off")
@username_argument
def codes_off(username: str) -> None:
    """Turn off one-time codes, for someone who lost their device and recovery codes."""
    codes.turn_off(None, _named(username))
    click.echo(f"One-time codes are off for {username}.")
