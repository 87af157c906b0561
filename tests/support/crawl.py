"""Walks the demo as each of its users, so that the sweeps meet every page without a list to keep."""

import html
import re
from collections import Counter, deque
from dataclasses import dataclass
from urllib.parse import parse_qs, urljoin, urlsplit

from werkzeug.exceptions import HTTPException

from portal.demo import LOGINS
from portal.models.base import db
from portal.models.projects import Project
from tests.support.client import Client

USERS = [None, *(username for username, *_ in LOGINS)]
VISITS_OF_A_KIND = 2


@dataclass(frozen=True)
class Visit:
    user: str | None
    url: str
    endpoint: str
    # Pages of one kind are drawn from like records.
    kind: tuple
    status: int
    html: str


def match(app, url, method="GET"):
    try:
        return app.url_map.bind("localhost").match(urlsplit(url).path, method)
    except HTTPException:
        return None, {}


def links_in(text, base, attribute="href"):
    found = (
        urljoin(base, html.unescape(link))
        for link in re.findall(rf'<\w+ [^>]*?\b{attribute}="([^"]*)"', text)
    )
    return [
        link.partition("#")[0] for link in found if link.startswith("/") and not link.startswith("/static/")
    ]


def crawl(app, user):
    """Every kind of page that links lead this user to. Files to download are listed with status 0, not fetched."""
    client = Client(app)
    if user:
        client.log_in(user)
    states = {
        project.id: (project.kind, project.status, project.method, project.is_late, project.flagged)
        for project in db.session.query(Project)
    }
    first = (
        ["/start", "/account"]
        if user
        else ["/", "/projects?flagged=yes&per_page=25", "/compare?ids=1,2,3,4,5"]
    )
    queue, seen, kinds, visits = deque(first), set(first), Counter(), []
    while queue:
        url = queue.popleft()
        endpoint, arguments = match(app, url)
        words = sorted(value for value in arguments.values() if isinstance(value, str) and value.isalpha())
        kind = (
            endpoint,
            states.get(arguments.get("project_id")),
            *words,
            *sorted(parse_qs(urlsplit(url).query)),
        )
        is_public = endpoint and app.view_functions[endpoint].audience == "public"
        kinds[kind] += 1
        if kinds[kind] > VISITS_OF_A_KIND or (user and is_public and "project_id" not in arguments):
            continue
        if re.search(r"\.\w{3,7}$", urlsplit(url).path) and endpoint:
            visits.append(Visit(user, url, endpoint, kind, 0, ""))
            continue
        page = client.get(url)
        text = page.response.text if page.response.mimetype == "text/html" else ""
        visits.append(Visit(user, url, endpoint, kind, page.status, text))
        for link in links_in(text, page.url):
            if link not in seen:
                seen.add(link)
                queue.append(link)
    return visits
