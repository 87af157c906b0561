import logging
from dataclasses import fields
from pathlib import Path

import pytest

from portal import create_app
from portal.errors import InputError
from portal.models.users import Role
from portal.settings import Settings
from tests.support.client import PASSWORD, Client
from tests.support.people import make_user
from tests.support.wizard import to_review


def test_settings_come_from_the_environment():
    chosen = Settings.from_environment(
        {"PORTAL_MAX_ROWS": "10", "PORTAL_ENTITIES": "Off", "DATABASE_URL": "x"}
    )
    assert (chosen.limits.rows, chosen.entities, chosen.database_url) == (10, False, "x")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PORTAL_MAX_ROWS", "many"),
        ("PORTAL_SMTP_SECURITY", "ssl3"),
        ("PORTAL_BASE_URL", "registry.example.org"),
        ("PORTAL_PROXIES", "-1"),
        ("PORTAL_LOG_LEVEL", "loud"),
        ("PORTAL_INVENTORY_CONFIDENCE_PERCENT", "100"),
    ],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(InputError, match=name):
        Settings.from_environment({name: value})


def test_every_setting_is_documented():
    manual = (Path(__file__).parents[2] / "docs/operation.md").read_text()
    assert [each.name for each in fields(Settings) if f"{each.name.upper()}`" not in manual] == []


def visitor_of(tmp_path, **chosen):
    app = create_app(Settings(home=str(tmp_path), **chosen))
    with app.app_context():
        make_user("staff", Role.ADMINISTRATOR)
    return Client(app)


def test_only_its_owner_can_read_a_new_database(tmp_path):
    visitor_of(tmp_path)
    assert {file.stat().st_mode & 0o777 for file in tmp_path.glob("registry.sqlite3*")} == {0o600}


def test_behind_an_https_proxy_cookies_are_secure_and_https_is_remembered(tmp_path):
    client = visitor_of(tmp_path, base_url="https://registry.example.org", proxies=1)
    assert (
        "max-age"
        in client.get("/", headers={"X-Forwarded-Proto": "https"}).headers["Strict-Transport-Security"]
    )
    cookies = client.log_in("staff", remember=True, follow=False).headers.getlist("Set-Cookie")
    kept = [cookie for cookie in cookies if cookie.startswith(("session", "remember"))]
    assert [all(flag in cookie for flag in ("Secure", "HttpOnly", "SameSite=Lax")) for cookie in kept] == [
        True,
        True,
    ]


@pytest.mark.parametrize(("proxies", "second_status"), [(0, 429), (1, 200)])
def test_a_forwarded_address_counts_only_when_a_proxy_is_declared(tmp_path, proxies, second_status):
    client = visitor_of(tmp_path, proxies=proxies, resets_per_hour=1)
    pages = [
        client.post("/password", {"who": "x"}, headers={"X-Forwarded-For": f"127.0.0.{n}"}) for n in (2, 3)
    ]
    assert [page.status for page in pages] == [200, second_status]


def test_every_page_has_a_strict_policy_and_a_fresh_mask_on_its_csrf_token(client):
    first, second = client.get("/login"), client.get("/login")
    assert first.headers["Content-Security-Policy"].startswith("default-src 'self'")
    assert "unsafe" not in first.headers["Content-Security-Policy"]
    assert first.value("csrf_token")[-40:] != second.value("csrf_token")[-40:]


def test_the_log_names_each_request_and_holds_no_password_or_private_link(client, owner, caplog):
    with caplog.at_level(logging.INFO, "portal"):
        token = to_review(client).path.split("/")[2]
        client.log_in("owen")
    assert "GET /apply/<token>/review 200" in caplog.text
    assert (token in caplog.text, PASSWORD in caplog.text) == (False, False)


def test_an_upload_over_the_limit_is_refused_by_name(app, client, configure):
    configure(max_upload_mb=1)
    app.config["MAX_CONTENT_LENGTH"] = 2_000_000
    upload = to_review(client).follow("Parcel 1").follow("boundary file")
    for size in (1_000_001, 2_000_001):
        assert "1 MB an upload" in upload.submit("Measure the boundary", file=("big.zip", b"x" * size)).text
