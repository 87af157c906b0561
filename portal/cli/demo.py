import os
from dataclasses import replace

import click

from portal.cli._output import print_table
from portal.cli._registry import address_options, open_registry, serve, serving_at

PASSWORD = "longleaf-demo-pine"


@click.command()
@address_options
def command(host: str, port: int) -> None:
    """Create and serve a demo registry, with a login for each role."""
    from portal import demo
    from portal.registry import users

    settings = serving_at(host, port)
    # Its own folder, so that trying the demo never stands in the way of `portal init`.
    home = settings.home if os.environ.get("PORTAL_HOME") else "demo-data"
    with open_registry(replace(settings, home=home, smtp_host=""), create=True) as app:
        demo.claim_registry()
        if not users.find(demo.LOGINS[0][0]):
            click.echo(
                "Building the demo through the real operations. This takes a moment, the first time only."
            )
            demo.build_demo(PASSWORD)
    print_table(
        ["Username", "Password", "What they do"], [(name, PASSWORD, work) for name, *_, work in demo.LOGINS]
    )
    serve(app, host, port, "\n")
