import re
from datetime import timedelta

import pytest

from portal import clock
from portal.registry import users
from tests.support.client import PASSWORD, Client
from tests.support.people import outbox

NEW = {"password": "another long password", "password_again": "another long password"}


def logged_in(client):
    return client.get("/start").path == "/start"


def reset_link(client, user):
    client.get("/password").submit("Send the link", who=user.email.upper())
    return re.search(r"/password/\S+", outbox(user.email)[-1].body)[0]


def test_a_username_is_read_in_any_case_and_with_stray_spaces(client, owner):
    assert client.log_in("  OWEN ").heading == "Your start page"


def test_a_wrong_password_and_an_unknown_name_get_the_same_answer(client, owner):
    assert client.log_in("owen", "wrong").errors == client.log_in("nobody", "wrong").errors != []


def test_four_failures_lock_an_account_until_staff_unlock_it(client, owner, admin, login):
    answers = [client.log_in("owen", "wrong").errors[0] for _ in range(4)]
    assert ["locked" in answer for answer in answers] == [False, False, False, True]
    assert "locked" in client.log_in("owen").errors[0]
    login(admin).get("/start").follow("Unlock 1 account").follow("Test Owen").submit("Unlock")
    assert client.log_in("owen").path == "/start"


def test_a_right_password_starts_the_count_again(app, owner):
    for _ in range(2):
        for _ in range(3):
            Client(app).log_in("owen", "wrong")
        assert Client(app).log_in("owen").path == "/start"


@pytest.mark.parametrize("remember", [True, False])
def test_remember_me_outlasts_the_browser_session(client, owner, remember):
    client.log_in("owen", remember=remember)
    client.http.delete_cookie("session")
    assert logged_in(client) is remember


def test_logging_out_forgets_a_remembered_login(client, owner):
    client.log_in("owen", remember=True).submit("Log out")
    assert not logged_in(client)


@pytest.mark.parametrize(
    "target", ["//example.org", "https://example.org", "/%5Cexample.org", "/%09/example.org"]
)
def test_login_never_redirects_off_the_site(client, owner, target):
    page = client.get(f"/login?next={target}").submit(
        "Log in", username="owen", password=PASSWORD, follow=False
    )
    assert page.headers["Location"] == "/start"


def test_login_returns_to_the_page_that_asked_for_it(client, owner):
    assert client.get("/account").submit("Log in", username="owen", password=PASSWORD).path == "/account"


def test_changing_a_password_ends_every_other_login(app, owner, login):
    here, elsewhere = login(owner), Client(app)
    elsewhere.log_in("owen", remember=True)
    page = here.get("/account/password")
    assert page.submit("Change the password", current="wrong", **NEW).errors == [
        "That is not your current password."
    ]
    assert (
        "at least 12"
        in page.submit("Change the password", current=PASSWORD, password="x", password_again="x").errors[0]
    )
    page.submit("Change the password", current=PASSWORD, **NEW)
    assert (logged_in(here), logged_in(elsewhere)) == (True, False)


def test_deactivation_ends_logins_for_good(client, owner, admin, login):
    before = login(owner)
    users.set_active(admin, owner, active=False)
    assert "deactivated" in client.log_in("owen").errors[0]
    users.set_active(admin, owner, active=True)
    assert not logged_in(before)


def test_a_reset_link_works_once(client, owner):
    link = reset_link(client, owner)
    client.get(link).submit("Set the password", **NEW)
    assert "expired or was already used" in client.get(link).errors[0]
    assert client.log_in("owen", NEW["password"]).path == "/start"


def test_a_reset_link_expires(client, owner):
    link = reset_link(client, owner)
    clock.move_to(clock.now() + timedelta(hours=2, minutes=1))
    assert client.get(link).path == "/password"


def test_links_in_mail_come_from_the_setting_and_not_the_request(client, owner, configure):
    configure(base_url="https://registry.example.org")
    reset_link(client, owner)
    assert "https://registry.example.org/password/" in outbox(owner.email)[-1].body


def test_logins_are_rate_limited_for_an_hour(client, owner, configure):
    configure(logins_per_hour=2)
    assert [client.log_in("nobody", "x").status for _ in range(3)] == [422, 422, 429]
    clock.move_to(clock.now() + timedelta(hours=1))
    assert client.log_in("owen").path == "/start"
