from collections.abc import Iterable
from pathlib import Path

import click

from portal.cli._files import EXISTING_FILE
from portal.errors import InputError, PortalError
from portal.formats import counted


@click.command()
@click.option(
    "--log", "log_file", type=EXISTING_FILE, help="Check this downloaded log instead, with no database."
)
@click.option(
    "--document", "documents", type=EXISTING_FILE, multiple=True, help="A PDF that the log must agree with."
)
@click.option(
    "--certificate", type=EXISTING_FILE, metavar="PEM", help="The registry's certificate, for --document."
)
def command(log_file: Path | None, documents: tuple[Path, ...], certificate: Path | None) -> None:
    """Check the log, the ledger and the records against each other."""
    if documents and not (log_file and certificate):
        raise click.UsageError("--document needs --log and --certificate.")
    faults = _check_file(log_file, documents, certificate) if log_file else _check_registry()
    if faults:
        raise PortalError(f"Found {counted(faults, 'problem')}.")
    click.echo("No problems found.")


def _check_registry() -> int:
    from portal.cli._stored import existing_registry
    from portal.registry import log
    from portal.registry.checks import all_checks
    from portal.registry.transactions import one_view

    with existing_registry(), one_view():
        faults = sum(_report(subject, problems()) for subject, problems in all_checks().items())
        head = log.head()
        click.echo(f"The log ends at entry {head.number}, with the hash {head.hash}.")
    return faults


def _check_file(log_file: Path, documents: tuple[Path, ...], certificate: Path | None) -> int:
    from portal.files.proof.chain import Walk, read_lines
    from portal.files.proof.failures import NotProven
    from portal.files.proof.text import encoding_of
    from portal.files.proof.verification import authenticate

    trusted = certificate.read_bytes() if certificate else b""
    signed = []
    for path in documents:
        try:
            signed.append(authenticate(path.read_bytes(), trusted).evidence)
        except NotProven as failure:
            raise InputError(f"{path.name}: {failure.message}") from failure
    walk = Walk({evidence.log_head: f"document {evidence.code}" for evidence in signed})
    subject = "The log's hash chain is unbroken" + ", and agrees with each document" * bool(signed)
    with log_file.open("rb") as file:
        encoding = encoding_of(file.read(2))
    with log_file.open(encoding=encoding, errors="replace") as lines:
        faults = _report(subject, walk.problems(read_lines(lines)))
    if not walk.head.number:
        raise InputError("The log file has no entries.")
    click.echo(f"The log ends at entry {walk.head.number}, with the hash {walk.head.hash}.")
    for evidence in signed:
        older = evidence.log_head.number > walk.head.number
        advice = " If this copy of the log is older than the document, download it again." * older
        click.echo(f"Document {evidence.code} vouches for entries 1 to {evidence.log_head.number}.{advice}")
    return faults


def _report(subject: str, problems: Iterable[str]) -> int:
    count = 0
    for count, problem in enumerate(problems, 1):
        click.echo(f"FAILED  {subject}\n" * (count == 1) + f"        {problem}")
    if not count:
        click.echo(f"ok      {subject}")
    return count
