import click

from portal.cli._output import print_table
from portal.cli._registry import (
    DEMO_PASSWORD,
    address_options,
    demo_settings,
    open_registry,
    serve,
    serving_at,
)


@click.command()
@address_options
def command(host: str, port: int) -> None:
    """Create and serve a demo registry, with a login for each role."""
    from portal import demo
    from portal.registry import users

    with open_registry(demo_settings(serving_at(host, port)), create=True) as app:
        demo.claim_registry()
        if not users.find(demo.LOGINS[0][0]):
            click.echo(
                "Building the demo through the real operations. This takes a moment, the first time only."
            )
            demo.build_demo(DEMO_PASSWORD)
    print_table(
        ["Username", "Password", "What they do"],
        [(name, DEMO_PASSWORD, work) for name, *_, work in demo.LOGINS],
    )
    serve(app, host, port, "\n")
