from pathlib import Path

import click

from portal.cli._files import EXISTING_FILE
from portal.formats import day

_AFTERWARDS = "Earlier documents still verify. To check new ones, download /registry-certificate.pem again."


@click.group()
def command() -> None:
    """List or change the key that signs documents."""


@command.command("list")
def list_keys() -> None:
    """Print each key's certificate fingerprint, the one in use first."""
    from portal.cli._registry import open_registry
    from portal.registry import signing

    with open_registry():
        for place, key in enumerate(signing.all_keys()):
            click.echo(f"{key.fingerprint}  {'earlier' if place else 'in use '}  added {day(key.added_at)}")


@command.command()
def rotate() -> None:
    """Make a new key, and sign with it from now on."""
    from portal.cli._registry import open_registry
    from portal.registry import signing

    with open_registry():
        click.echo(f"Now signing with {signing.change_key().fingerprint}.\n{_AFTERWARDS}")


@command.command()
@click.argument("key", type=EXISTING_FILE)
@click.argument("certificate", type=EXISTING_FILE)
def use(key: Path, certificate: Path) -> None:
    """Sign with your own KEY from now on. CERTIFICATE may include its chain; both are PEM files."""
    from portal import clock
    from portal.cli._registry import open_registry
    from portal.files.proof import keys
    from portal.registry import signing

    key_file = key.read_bytes()
    passphrase = click.prompt("The key's passphrase", hide_input=True) if keys.is_locked(key_file) else ""
    pair = keys.read_pair(key_file, certificate.read_bytes(), passphrase, clock.now())
    with open_registry():
        click.echo(f"Now signing with {signing.change_key(pair).fingerprint}.\n{_AFTERWARDS}")
