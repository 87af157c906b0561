"""Rules that hold for every route and every page."""

import re
from pathlib import Path
from urllib.parse import urlsplit

import brotli
import pytest
from bs4 import BeautifulSoup

from portal.demo.common import CONTACT
from portal.models.users import Role
from tests.support.client import Client
from tests.support.crawl import links_in, match
from tests.support.people import make_user
from tests.support.servers import Remote, portal_serve

ROLES_BUT_STAFF = [role for role in Role if role is not Role.ADMINISTRATOR]


def audience(app, endpoint):
    return getattr(app.view_functions[endpoint], "audience", None)


def methods_of(rule):
    return sorted(rule.methods & {"GET", "POST"})


def made_up_url(rule):
    def value(found):
        choices = re.match(r"<any\(['\"]?([\w-]+)", found[0])
        return choices[1] if choices else "1"

    return re.sub(r"<[^>]+>", value, rule.rule)


@pytest.fixture
def guarded(demo, crawled):
    """Method, address and rule of every route that is not public: at real records wherever a page names one."""
    real = {}
    for visit in crawled:
        for url in [visit.url, *links_in(visit.html, visit.url, "(?:form)?action")]:
            for method in ("GET", "POST"):
                real.setdefault((match(demo, url, method)[0], method), {})[visit.kind[:2]] = urlsplit(
                    url
                ).path
    return [
        (method, url, rule)
        for rule in demo.url_map.iter_rules()
        if audience(demo, rule.endpoint) != "public"
        for method in methods_of(rule)
        for url in sorted({*list(real.get((rule.endpoint, method), {}).values())[:4], made_up_url(rule)})
    ]


def statuses(client, requests):
    token = {"csrf_token": client.get("/apply").value("csrf_token")}
    for method, url, _ in requests:
        page = client.request(method, url, follow=False, data=token if method == "POST" else None)
        yield method, url, page.status, page.headers.get("Location", "")


def test_every_route_says_who_it_is_for_and_all_of_admin_is_for_administrators(app):
    for rule in app.url_map.iter_rules():
        assert audience(app, rule.endpoint) is not None, rule
        assert rule.rule.startswith("/admin") is (audience(app, rule.endpoint) == (Role.ADMINISTRATOR,)), rule


def test_a_visitor_without_a_login_is_sent_to_log_in(guarded, client):
    assert len(guarded) > 150
    assert [answer for answer in statuses(client, guarded) if not answer[3].startswith("/login")] == []


@pytest.mark.parametrize("role", ROLES_BUT_STAFF)
def test_no_role_opens_staff_pages_or_a_record_that_it_is_a_stranger_to(guarded, login, role):
    closed = [request for request in guarded if request[2].arguments or request[1].startswith("/admin")]
    answers = statuses(login(make_user("stranger", role)), closed)
    assert [answer for answer in answers if answer[2] not in (403, 404)] == []


def test_staff_meet_no_fault_on_any_route_even_with_an_empty_form(guarded, login):
    assert [answer for answer in statuses(login("admin"), guarded) if answer[2] >= 500] == []


def test_the_public_pages_of_an_unregistered_project_do_not_exist_for_strangers(demo, crawled, client):
    hidden = {
        visit.url
        for visit in crawled
        if visit.kind[1] and visit.kind[1][1] != "registered" and audience(demo, visit.endpoint) == "public"
    }
    assert len(hidden) > 5
    assert [url for url in hidden if client.get(url).status not in (404, 410)] == []


def test_every_post_needs_its_csrf_token(app, admin, login):
    client = login(admin)
    posts = [made_up_url(rule) for rule in app.url_map.iter_rules() if "POST" in rule.methods]
    assert [
        url for url in posts if client.request("POST", url, data={"csrf_token": "AAAA"}).status != 400
    ] == []


def test_every_link_leads_to_a_page(crawled):
    assert len({visit.endpoint for visit in crawled}) > 100
    assert [(visit.user, visit.url, visit.status) for visit in crawled if visit.status not in (0, 200)] == []


def test_no_public_page_shows_a_persons_contact_details(crawled):
    private = re.compile(rf"{CONTACT.street}|{CONTACT.phone}|\w@example\.org")
    shown = [
        (visit.url, found[0]) for visit in crawled if not visit.user and (found := private.search(visit.html))
    ]
    assert shown == []
    assert any(private.search(visit.html) for visit in crawled if visit.user == "admin")


def test_every_page_has_one_heading_says_it_is_a_demo_and_asks_nothing_of_other_sites(crawled):
    for visit in {visit.kind: visit for visit in crawled if visit.html}.values():
        soup = BeautifulSoup(visit.html, "html.parser")
        assert len(soup.select("h1")) == 1, visit.url
        assert "fictional" in soup.select_one(".demo").text, visit.url
        assert (
            soup.select("[style], style, script:not([src^='/static/']), [src^=http], link[href^=http]") == []
        )
        assert all(form.select("[name=csrf_token]") for form in soup.select("form[method=post]")), visit.url
        ids = [element["id"] for element in soup.select("[id]")]
        assert len(ids) == len(set(ids)), visit.url


def test_every_page_is_within_14_kb_on_the_wire(crawled):
    sizes = {visit.url: len(brotli.compress(visit.html.encode(), quality=4, lgwin=16)) for visit in crawled}
    assert {url: size for url, size in sizes.items() if size > 14_000} == {}


@pytest.mark.parametrize("encoding", ["br", "gzip"])
def test_a_first_visit_to_any_public_page_is_within_35_kb_and_4_requests(demo, crawled, encoding):
    client, headers = Client(demo), {"Accept-Encoding": encoding}
    assets = re.findall(r'"(/static/[^"]+)"', crawled[0].html)
    shared = sum(len(client.get(url, headers=headers).data) for url in assets)
    public = {visit.kind: visit.url for visit in crawled if visit.html and not visit.user}
    sizes = {url: shared + len(client.get(url, headers=headers).data) for url in public.values()}
    assert len(assets) + 1 <= 4
    assert {url: size for url, size in sizes.items() if size > 35_000} == {}


def test_every_kind_of_page_and_download_comes_through_the_real_server_as_a_browser_asks(demo, crawled):
    kinds = {(visit.endpoint, Path(urlsplit(visit.url).path).suffix): visit for visit in crawled}
    with portal_serve() as server:
        visitors = {user: Remote(server) for user in {visit.user for visit in kinds.values()}}
        for user in filter(None, visitors):
            visitors[user].log_in(user)
        answers = {
            visit.url: visitors[visit.user].get(visit.url, headers={"Accept-Encoding": "gzip, br"}).status
            for visit in kinds.values()
        }
    assert {url: status for url, status in answers.items() if status != 200} == {}
