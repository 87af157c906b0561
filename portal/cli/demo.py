import click

from portal import clock
from portal.cli._output import print_table
from portal.cli._registry import (
    DEMO_PASSWORD,
    address_options,
    demo_settings,
    open_registry,
    serve,
    serving_at,
)
from portal.parsing import parse_date


@click.command()
@address_options
@click.option("--today", help="Run the demo from this date. Forest updates are due from January to July.")
def command(host: str, port: int, today: str | None) -> None:
    """Create and serve a demo registry, with a login for each role."""
    from portal import demo
    from portal.registry import users
    from portal.registry.transactions import transaction

    if today:
        clock.move_to(parse_date(today))
    with open_registry(demo_settings(serving_at(host, port)), create=True) as app:
        demo.claim_registry()
        if not users.find(demo.LOGINS[0][0]):
            click.echo(
                "Building the demo through the real operations. This takes a moment, the first time only."
            )
            # All or nothing, so that an interrupted build is simply begun again.
            with transaction():
                demo.build_demo(DEMO_PASSWORD)
    print_table(
        ["Username", "Password", "What they do"],
        [(name, DEMO_PASSWORD, work) for name, *_, work in demo.LOGINS],
    )
    serve(
        app,
        host,
        port,
        f"\nFor other commands on this demo, set PORTAL_HOME={app.config['SETTINGS'].folder}\n",
    )
