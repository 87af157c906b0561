from pathlib import Path

import click

from portal.cli._files import EXISTING_FILE


@click.command()
@click.argument("file", type=EXISTING_FILE)
@click.option(
    "--certificate",
    type=EXISTING_FILE,
    required=True,
    metavar="PEM",
    help="The registry's certificate, from its address /registry-certificate.pem.",
)
def command(file: Path, certificate: Path) -> None:
    """Check a signed PDF and recompute its figures, offline."""
    from portal.files.proof import verification
    from portal.files.proof.evidence import confirm_figures, recompute

    document = verification.authenticate(file.read_bytes(), certificate.read_bytes())
    click.echo(verification.describe_document(document), nl=False)
    working = recompute(document.evidence)
    click.echo(verification.describe_working(document.evidence, working), nl=False)
    confirm_figures(document.evidence, working)
    click.echo(verification.describe_results(document.evidence), nl=False)
    click.echo(
        "Verified. To learn whether it still stands today, enter its code on the registry's Verify page."
    )
