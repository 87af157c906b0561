"""What every template can use."""

from collections.abc import MutableMapping
from typing import Any
from urllib.parse import urlencode

from flask import Flask, g, request
from flask.templating import Environment
from jinja2 import StrictUndefined

from portal import clock, formats
from portal.blueprints.common.access import visitor
from portal.blueprints.common.responses import wants_partial
from portal.models.projects import reference
from portal.models.users import Role, User
from portal.registry.access import sees_private
from portal.registry.context import is_demo, link, settings


class Templates(Environment):
    def __init__(self, app: Flask, **options: Any) -> None:
        ours = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined, "cache_size": -1}
        super().__init__(app, **options, **ours)

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A plain dict. Jinja's chain of dicts is walked at each macro import, which is a tenth of a page's time."""
        return {**self.globals, **(d or {})}


def url_with(**changes: Any) -> str:
    """This page's address with some query arguments changed. None removes one."""
    arguments = {**request.args.to_dict(flat=False), **changes}
    query = urlencode(
        {name: value for name, value in arguments.items() if value not in (None, [""])}, doseq=True
    )
    return f"{request.path}?{query}" if query else request.path


def frame_user() -> User | None:
    return None if g.get("plain_frame") else visitor()


def install(app: Flask) -> None:
    for shown in (*formats.FILTERS, reference):
        app.add_template_filter(shown)
    about_request = (visitor, frame_user, url_with, wants_partial)
    for helper in (*about_request, settings, is_demo, link, sees_private, clock.today):
        app.add_template_global(helper)
    app.jinja_env.globals.update(Role=Role, failed_form=None)
