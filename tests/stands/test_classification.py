import contextvars
import gzip
from dataclasses import replace
from datetime import date
from urllib.parse import urlencode

import brotli
import pytest

from portal import clock
from portal.errors import Refused, Stale
from portal.models.projects import Method, ProjectType, Status
from portal.models.users import Role
from portal.registry import users
from portal.registry.forests import signing
from portal.registry.forests.classification import classify, signed_statements, statement_for
from portal.registry.parcels import parcels_of
from tests.stands.examples import EXAMPLE_1
from tests.stands.projects import EXAMPLE, pending, registered, sign
from tests.support.client import PASSWORD
from tests.support.people import make_user, outbox

ANSWERS = {**EXAMPLE_1, "start_year": 2007, "start_age": 10, "soil": True}
INVENTORY = {
    "inventory_month": 3,
    "inventory_year": 2024,
    "age": 12,
    "start_year": 2024,
    "species": "slash",
    "origin": "planted-oldfield",
    "management": "intensive",
    "genetics": "first-generation",
    "trees_per_acre": 450,
    "site_index": 62,
    "basal_area": 90,
    "error_percent": 8,
    "route": "green-with-bark",
    "pulpwood": 50,
    "sawtimber": 0,
}
SIGN = "Sign the classification"


@pytest.fixture(autouse=True)
def in_2026(app):
    clock.move_to(date(2026, 10, 1))


@pytest.fixture
def project(owner, forester):
    return pending(owner, forester)


def address(project, number=1):
    return f"/projects/{project.id}/parcels/{number}/classify"


def shown(client, project, **changed):
    return client.get(address(project)).submit("Show the figures", {**ANSWERS, **changed})


def projections(client, project, **changed):
    return client.get(address(project)).submit("Show the growth projections", {**INVENTORY, **changed})


def signed_inline(page, username="fern", password=PASSWORD, **changed):
    return page.submit(SIGN, confirm=True, username=username, password=password, **changed)


def test_the_last_signed_parcel_makes_the_project_classified_and_mails_staff(admin, owner, forester, login):
    project = pending(owner, forester, acres=(75, 20))
    page = shown(login(owner), project)
    assert "1,618.47" in page.text
    assert signed_inline(page).path.endswith("/parcels/1/map")
    assert project.status is Status.PENDING
    assert not [mail for mail in outbox(admin.email) if "classified" in mail.subject]
    sign(forester, parcels_of(project)[1])
    assert project.status is Status.CLASSIFIED
    assert [mail for mail in outbox(admin.email) if "classified" in mail.subject]


def test_classes_follow_from_site_index_trees_and_planting_year(project, owner, login):
    typed = {"site_index": "65", "trees_per_acre": "575", "planted_in": "1997", "genetics": "unknown"}
    page = shown(login(owner), project, site="", density="", start_age="", **typed)
    assert "medium site, low density, intensive, first generation" in page.text
    assert "1,618.47" in page.text
    assert "makes the site quality medium, not high" in page.submit("Show the figures", site="high").errors[0]


def test_only_combinations_that_have_a_table_are_offered(project, owner, login):
    client = login(owner)

    def offered(name, **answers):
        soup = client.get(f"{address(project)}?{urlencode(answers)}").soup
        return [option.get("value") for option in soup.select(f"[name={name}] option")][1:]

    assert offered("genetics", species="longleaf", origin="planted-cutover") == [
        "unimproved",
        "first-generation",
        "unknown",
    ]
    assert offered("region", species="loblolly", origin="planted-cutover")
    assert not offered("region", species="slash", origin="planted-cutover")
    assert not offered("management", species="slash", origin="natural")
    assert not offered("site", species="oak-hickory")


def test_a_signature_is_refused_if_the_figures_changed_after_they_were_shown(project, owner, login):
    page = signed_inline(shown(login(owner), project), start_age=11)
    assert "figures changed" in page.errors[0]
    assert not signed_statements(project)
    assert signed_inline(page).status == 200
    assert signed_statements(project)[0][1].classification.start_age == 11


def test_a_seal_is_good_for_one_parcel_and_one_signature(owner, forester):
    first, second = parcels_of(pending(owner, forester, acres=(75, 75)))
    seen = signing.seal(first, statement_for(first, EXAMPLE))
    classify(forester, forester, first, EXAMPLE, seen)
    for parcel in (first, second):
        with pytest.raises(Stale):
            classify(forester, forester, parcel, EXAMPLE, seen)


def test_wrong_passwords_lose_nothing_and_count_toward_the_lock_out(project, owner, forester, login):
    page = shown(login(owner), project)
    for _ in range(4):
        page = signed_inline(page, password="not the password")
        assert (page.status, page.value("start_age"), page.value("username")) == (422, "10", "fern")
        assert b"not the password" not in page.data
    assert forester.locked
    assert "locked" in signed_inline(page).errors[0]
    assert project.status is Status.PENDING


def test_staff_owners_and_unapproved_foresters_cannot_sign(project, admin, owner, forester, login):
    users.approve_forester(None, owner, "RF0002")
    users.end_approval(admin, forester)
    page = shown(login(owner), project)
    for username, words in [
        ("staff", "staff never sign"),
        ("owen", "participant or the landowner"),
        ("fern", "not an active"),
    ]:
        assert words in signed_inline(page, username).errors[0]
    assert not signed_statements(project)


def test_nothing_is_signed_without_the_foresters_confirmation(project, forester, login):
    assert "must confirm" in shown(login(forester), project).submit(SIGN).errors[0]


def test_strangers_and_staff_cannot_open_the_form(project, admin, login):
    assert login(make_user("other", Role.FORESTER)).get(address(project)).status == 404
    assert login(admin).get(address(project)).status == 403


def test_the_forester_signs_later_from_their_queue(project, owner, forester, login):
    page = shown(login(owner), project).submit(
        "Send to the forester", username="fern", password="typed by mistake"
    )
    assert "With the forester" in page.text
    assert "typed by mistake" not in str(signing.queue(forester)[0].answers)
    assert address(project) in outbox(forester.email)[-1].body
    page = login(forester).get("/sign-offs").follow("John's Pines")
    assert "1,618.47" in page.text
    page.submit(SIGN, confirm=True)
    assert (project.status, signing.queue(forester)) == (Status.CLASSIFIED, [])
    assert any("signed the classification" in mail.body for mail in outbox(owner.email))


def test_figures_sent_again_void_the_page_that_the_forester_has_open(project, owner, forester, login):
    shown(login(owner), project).submit("Send to the forester")
    opened = login(forester).get(address(project))
    shown(login(owner), project, start_age=9).submit("Send to the forester")
    assert "figures changed" in opened.submit(SIGN, confirm=True).errors[0]


def test_the_forester_can_send_it_back_with_a_reason(project, owner, forester, login):
    shown(login(owner), project).submit("Send to the forester")
    page = login(forester).get(address(project))
    assert page.submit("Send back unsigned").errors == ["Say what needs to change."]
    page.submit("Send back unsigned", objection="The site is low.")
    page = login(owner).get(address(project))
    assert "The site is low." in page.text
    assert (page.value("site"), signing.queue(forester)) == ("medium", [])


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"start_year": 1989}, "from 1990 to 2026"),
        ({"start_year": 2027}, "from 1990 to 2026"),
        ({"start_age": 18}, "date from 1989"),
        ({"origin": "planted-cutover"}, "never for cutover"),
        ({"thinned_at": 29}, "has not ended"),
        ({"species": "loblolly"}, "Choose the region"),
        ({"start_age": ""}, "or enter the planting year"),
    ],
)
def test_what_the_protocol_forbids_is_explained(project, owner, login, changed, words):
    page = shown(login(owner), project, **changed)
    assert page.status == 422
    assert words in page.errors[0]


def test_a_parcel_can_be_signed_again_until_it_is_registered(project, admin, owner, forester, login):
    sign(forester, parcels_of(project)[0])
    page = login(forester).get(address(project))
    assert "1,618.47" in page.text
    page.submit("Show the figures", soil=False).submit(SIGN, confirm=True)
    assert [statement.classification for _, statement in signed_statements(project)] == [
        replace(EXAMPLE, soil=False)
    ]
    with pytest.raises(Refused, match="already on the record"):
        sign(forester, parcels_of(registered(admin, owner, forester))[0])


def test_an_inventory_is_carried_forward_from_the_last_typed_year(owner, forester, login):
    project, client = (
        pending(owner, forester, method=Method.INVENTORY, type=ProjectType.FOREST_MANAGEMENT),
        login(forester),
    )
    page = projections(client, project)
    assert "12.15 tons of carbon an acre" in page.text
    page = page.submit("Update the totals", pulpwood_2026="20", sawtimber_2026="1", measured_2026=True)
    page.submit(SIGN, confirm=True)
    [(_, statement)] = signed_statements(project)
    # The printed table gains 1.30 from age 12 to 13, and 1.31 from 14 to 15.
    assert [(float(year.stem.total), year.source) for year in statement.per_acre[:4]] == [
        (12.15, "measured"),
        (13.45, "modelled"),
        (21, "measured"),
        (22.31, "modelled"),
    ]
    again = client.get(address(project))
    assert (again.value("pulpwood_2025"), float(again.value("pulpwood_2026"))) == ("", 20)
    again.submit(SIGN, confirm=True)
    assert signed_statements(project)[0][1] == statement


def test_a_bad_cell_leaves_the_grid_on_the_page(owner, forester, login):
    page = projections(login(owner), pending(owner, forester, method=Method.INVENTORY))
    for typed in ("1,5", "4000"):
        again = page.submit("Update the totals", pulpwood_2025=typed, pulpwood_2030="30")
        assert len(again.errors) == 1
        assert (again.value("pulpwood_2025"), again.value("pulpwood_2030"), again.value("seen")) == (
            typed,
            "30",
            None,
        )


def test_typed_years_survive_a_slip_in_another_field(owner, forester, login):
    page = projections(login(owner), pending(owner, forester, method=Method.INVENTORY))
    page = page.submit("Update the totals", pulpwood_2030="30", basal_area="ninety")
    assert page.submit("Show the growth projections", basal_area="90").value("pulpwood_2030") == "30"


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"error_percent": "10.5"}, "at most 10%"),
        ({"inventory_year": 2016}, "more than 10 years old"),
        ({"start_year": 2023}, "cannot be before the inventory"),
        ({"thinned_at": 13}, "later than the last harvest"),
        ({"route": "green-wood"}, "moisture"),
    ],
)
def test_an_inventory_that_does_not_qualify_is_explained(owner, forester, login, changed, words):
    project = pending(owner, forester, method=Method.INVENTORY)
    assert words in projections(login(owner), project, **changed).errors[0]


@pytest.mark.parametrize(("encoding", "unpack"), [("br", brotli.decompress), ("gzip", gzip.decompress)])
def test_partials_fit_their_budget_at_the_longest(owner, forester, login, encoding, unpack):
    client = login(owner)

    def size(project, answers):
        data = {**answers, "soil": "yes", "csrf_token": client.get(address(project)).value("csrf_token")}
        headers = {"HX-Request": "true", "Accept-Encoding": encoding}
        body = contextvars.Context().run(client.http.post, address(project), data=data, headers=headers).data
        assert b"Sign the classification" in unpack(body)
        return len(body)

    loblolly = {"species": "loblolly", "region": "lower-coastal-plain", "site": "high", "density": "high"}
    longest = {**ANSWERS, **loblolly, "genetics": "second-generation", "start_year": 1990, "start_age": 0}
    assert size(pending(owner, forester, acres=(98765,)), {**longest, "thinned_at": 15}) <= 4000
    oldest = {**INVENTORY, "inventory_year": 2016, "inventory_month": 12, "start_year": 2016}
    assert size(pending(owner, forester, method=Method.INVENTORY), oldest) <= 4000


def test_the_parcel_list_takes_as_many_queries_for_fifty_parcels_as_for_one(
    owner, forester, login, statements
):
    client, counts = login(owner), []
    for parcels in (1, 50):
        project = pending(owner, forester, acres=(10,) * parcels)
        for parcel in parcels_of(project)[:3]:
            sign(forester, parcel)
        url = f"/projects/{project.id}/classify"
        with statements() as run:
            assert client.get(url).status == 200
        counts.append(len(run))
    assert counts[0] == counts[1]
