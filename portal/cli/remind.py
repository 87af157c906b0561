import click

from portal import create_app
from portal.formats import counted
from portal.registry import compliance, mail


@click.command()
def command() -> None:
    """Mail the reminders of annual updates that are owed. Run it daily: none is sent twice."""
    with create_app().app_context():
        reminded = compliance.send_reminders()
        mail.deliver_due()
        for project in reminded:
            click.echo(f"Reminded {project.reference} {project.name}")
        if failing := mail.failing():
            raise click.ClickException(
                f"{counted(failing, 'message')} could not be sent, and will be tried again."
            )
