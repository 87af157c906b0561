import click

from portal.cli._registry import address_options, open_registry, serve, serving_at


@click.command()
@address_options
def command(host: str, port: int) -> None:
    """Migrate the registry and serve it."""
    from portal.registry import mail

    with open_registry(serving_at(host, port), create=True) as app:
        advice = (
            "" if mail.administrators() else "This registry has no administrator yet: run `portal init`.\n"
        )
    serve(app, host, port, advice)
