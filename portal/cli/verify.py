from pathlib import Path

import click

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@click.argument("file", type=_FILE)
@click.option(
    "--certificate",
    type=_FILE,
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
