import click

from portal.cli._registry import open_registry
from portal.formats import counted
from portal.registry import compliance, imports, mail


@click.command()
def command() -> None:
    """Mail the reminders of annual updates that are owed. Run it daily: none is sent twice.

    It also deletes uploads that were never confirmed.
    """
    with open_registry():
        imports.discard_expired()
        reminded = compliance.send_reminders()
        mail.deliver_due()
        for project in reminded:
            click.echo(f"Reminded {project.reference} {project.name}")
        if failing := mail.failing():
            raise click.ClickException(
                f"{counted(failing, 'message')} could not be sent, and will be tried again."
            )
