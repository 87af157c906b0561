import click

from portal.cli._registry import open_registry
from portal.errors import Refused


@click.command()
@click.option("--username", default="admin", show_default=True)
@click.option("--name", default="Registry Administrator", show_default=True)
@click.option("--email", default="", help="Where the registry's notices go.")
@click.option(
    "--password", envvar="PORTAL_ADMIN_PASSWORD", help="Left out, a random one is made and printed."
)
def command(username: str, name: str, email: str, password: str | None) -> None:
    """Set up an empty registry, its signing key and its first administrator."""
    from portal.models.users import Role
    from portal.registry import mail, passwords, signing, users
    from portal.registry.context import settings

    with open_registry(create=True):
        if mail.administrators():
            raise Refused("This registry is already set up. Add people with `portal user add`.")
        chosen = password or users.random_password()
        person = users.Person(name, email)
        user = users.add_user(None, username, person, [Role.ADMINISTRATOR], passwords.hash_password(chosen))
        signing.ensure_key()
        click.echo(f"The registry is set up in {settings().folder}.\nUsername: {user.username}")
        if not password:
            click.echo(f"Password: {chosen}  (shown only now)")
        if not email:
            click.echo("Add your email address under Account once you have logged in.")
        click.echo("Start it with `portal serve`.")
