from datetime import timedelta

import pyotp
import pytest

from portal import clock, create_app
from portal.errors import InputError, NotAllowed, Refused
from portal.models.projects import Status
from portal.registry import codes, passwords
from portal.settings import Settings
from tests.stands.projects import pending
from tests.stands.test_classification import shown as shown_classification
from tests.stands.test_classification import signed_inline
from tests.support.client import PASSWORD, Client
from tests.support.people import outbox

# The key of RFC 6238's test vectors.
SECRET = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"


def next_code(secret=SECRET):
    clock.move_to(clock.now() + timedelta(seconds=codes.STEP_SECONDS))
    return pyotp.TOTP(secret).at(clock.now())


@pytest.fixture
def recovery(owner):
    return codes.turn_on(owner, SECRET, next_code())


def logged_in(client):
    return client.get("/account/codes").path == "/account/codes"


def test_the_standards_test_vector_is_accepted(owner):
    with clock.moved_to(clock.now().fromtimestamp(1234567890, clock.GEORGIA)):
        assert len(codes.turn_on(owner, SECRET, "005 924")) == 10


def test_setting_up_needs_the_password_and_a_code_and_ends_other_logins(owner, login):
    elsewhere, client = login(owner), login(owner)
    setup = client.get("/account/codes")
    secret = setup.soup.find(id="key").text.replace(" ", "")
    assert client.get("/account/codes").soup.find(id="key").text.replace(" ", "") == secret
    assert setup.submit("Turn on codes", code=next_code(secret), password="wrong").status == 422
    assert setup.submit("Turn on codes", code="12345", password=PASSWORD).errors == [codes.WRONG]
    shown = setup.submit("Turn on codes", code=next_code(secret), password=PASSWORD)
    assert len(shown.soup.find(id="recovery-codes").text.split()) == 10
    assert shown.headers["Cache-Control"] == "no-store" and "turned on" in outbox(owner.email)[-1].body
    assert logged_in(client) and not logged_in(elsewhere)


def test_a_password_alone_does_not_log_in(owner, recovery, client):
    asked = client.get("/account/codes").submit("Log in", username="owen", password=PASSWORD)
    assert asked.path == "/login/code" and not logged_in(client)
    assert asked.submit("Log in", code=next_code()).path == "/account/codes"


def test_a_code_alone_or_too_late_does_not_log_in(owner, recovery, client):
    assert client.post("/login/code", {"code": next_code()}).path == "/login"
    asked = client.log_in("owen")
    clock.move_to(clock.now() + timedelta(minutes=11))
    assert asked.submit("Log in", code=next_code()).path == "/login" and not logged_in(client)


def test_a_change_of_password_ends_a_half_finished_login(owner, recovery, client):
    asked = client.log_in("owen")
    passwords.change_password(owner, PASSWORD, "another long password")
    assert asked.submit("Log in", code=next_code()).path == "/login"


def test_a_code_works_once_and_only_near_its_time(owner, recovery):
    code = next_code()
    codes.confirm(owner, code)
    with pytest.raises(Refused, match="has been used"):
        codes.confirm(owner, code)
    stale = next_code()
    clock.move_to(clock.now() + timedelta(seconds=61))
    with pytest.raises(Refused, match="not right"):
        codes.confirm(owner, stale)
    with pytest.raises(InputError, match="Enter the one-time code"):
        codes.confirm(owner, " ")


def test_a_recovery_code_works_once_and_is_not_stored(owner, recovery):
    codes.confirm(owner, recovery[3].lower().replace("-", " "))
    with pytest.raises(Refused):
        codes.confirm(owner, recovery[3])
    kept = codes.authenticator_of(owner).recovery_hashes
    assert len(kept) == 9 and not set(kept) & set(recovery)


def test_four_wrong_codes_lock_even_with_right_passwords_between(app, owner, recovery):
    tries = [Client(app).log_in("owen").submit("Log in", code="é12345") for _ in range(4)]
    assert [shown.errors for shown in tries] == [[codes.WRONG]] * 3 + [[codes.LOCKED]]
    with pytest.raises(Refused, match="locked"):
        codes.confirm(owner, next_code())


def test_new_recovery_codes_replace_the_old_and_codes_can_be_turned_off(owner, recovery, client):
    client.log_in("owen").submit("Log in", code=recovery[0])
    client.get("/account/codes").submit("Make new recovery codes", password=PASSWORD, code=next_code())
    assert client.get("/account/codes").submit("Turn codes off", password=PASSWORD, code=recovery[1]).errors
    client.get("/account/codes").submit("Turn codes off", password=PASSWORD, code=next_code())
    assert not codes.enabled(owner) and logged_in(client)


def test_a_role_that_requires_codes_can_do_nothing_until_it_has_them(
    admin, owner, forester, login, configure
):
    configure(codes_required_for="Administrator, forester, credit-holder")
    client = login(admin)
    assert {client.get(path).path for path in ("/admin", "/log")} == {"/account/codes"}
    assert login(owner).get("/log").path == "/log"
    with pytest.raises(Refused, match="needs one-time codes"):
        codes.confirm(forester, "")
    codes.confirm(owner, "")
    setup = client.get("/account/codes")
    setup.submit(
        "Turn on codes", code=next_code(setup.soup.find(id="key").text.replace(" ", "")), password=PASSWORD
    )
    assert client.get("/log").path == "/log"


def test_a_misspelled_role_stops_the_server_from_starting(tmp_path):
    with pytest.raises(InputError, match="names “admin”"):
        create_app(Settings(home=str(tmp_path), codes_required_for="admin"))


def test_only_another_administrator_turns_codes_off_for_someone(admin, owner, forester, recovery, login):
    with pytest.raises(NotAllowed):
        codes.turn_off(forester, owner)
    login(admin).post(f"/admin/users/{owner.id}/codes/off")
    assert not codes.enabled(owner)
    codes.turn_on(admin, SECRET, next_code())
    with pytest.raises(Refused, match="your own codes"):
        codes.turn_off(admin, admin)


def test_a_forester_with_codes_needs_one_to_sign_in_a_participants_panel(owner, forester, login):
    project = pending(owner, forester)
    codes.turn_on(forester, SECRET, next_code())
    refused = signed_inline(shown_classification(login(owner), project))
    assert "Enter the one-time code" in refused.errors[0] and project.status is Status.PENDING
    assert signed_inline(refused, code="000000").errors == [codes.WRONG]
    signed_inline(refused, code=next_code())
    assert project.status is Status.CLASSIFIED


def test_only_wrong_passwords_and_codes_count_toward_an_addresss_limit(app, recovery, configure):
    configure(logins_per_hour=2)
    for _ in range(3):
        assert Client(app).log_in("owen").submit("Log in", code=next_code()).path == "/start"
    asked = Client(app).log_in("owen")
    assert [asked.submit("Log in", code="12345").status for _ in range(3)] == [422, 422, 429]


def test_the_login_form_takes_a_username_from_its_address(client):
    assert client.get("/login?username=owen").value("username") == "owen"


def test_reloading_the_recovery_codes_does_not_claim_that_nothing_was_saved(owner, login):
    setup = login(owner).get("/account/codes")
    code = next_code(setup.soup.find(id="key").text.replace(" ", ""))
    setup.submit("Turn on codes", code=code, password=PASSWORD)
    again = setup.submit("Turn on codes", code=code, password=PASSWORD)
    assert again.status == 200 and "already" in again.text and codes.enabled(owner)
