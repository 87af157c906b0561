from hashlib import sha256

import msgspec
import pytest
from jsonschema import Draft202012Validator
from openapi_spec_validator import validate

from portal.models.base import db
from portal.models.projects import Kind, Project, ProjectType, Status
from portal.registry import projects
from tests.open_data.support import add_projects, every_item, exact

ROOT = "/api/v1"


def closed(schema):
    """The same schema, but refusing any field that it does not describe."""
    if isinstance(schema, list):
        return [closed(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    extra = {"additionalProperties": False} if "required" in schema and "properties" in schema else {}
    return {key: closed(value) for key, value in schema.items()} | extra


def test_the_openapi_document_is_valid_and_describes_every_route(app, client):
    document = client.get(f"{ROOT}/openapi.json").json
    validate(document)
    rules = {rule.rule for rule in app.url_map.iter_rules() if rule.rule.startswith("/api/")}
    described = {ROOT + path.replace("{", "<int:").replace("}", ">") for path in document["paths"]}
    assert rules == described | {f"{ROOT}/openapi.json"}


def test_every_answer_in_the_demo_fits_the_openapi_document(demo, client):
    document = closed(client.get(f"{ROOT}/openapi.json").json)
    listed = every_item(client, f"{ROOT}/projects?flagged=yes")
    ids = [*{(item["kind"], item["method"], item["late"]): item["id"] for item in listed}.values(), 99999]
    for path, item in document["paths"].items():
        answered = False
        for address in {path.format(project_id=each, number=1) for each in ids}:
            answer = client.get(f"{ROOT}{address}?limit=500")
            response = item["get"]["responses"]["200" if answer.status == 200 else "default"]
            schema = response["content"]["application/json"]["schema"]
            Draft202012Validator({**schema, "components": document["components"]}).validate(answer.json)
            answered |= answer.status == 200 and answer.json.get("total") != 0
        assert answered, path


def test_a_parameter_that_resembles_none_of_ours_is_ignored(client):
    add_projects(2)
    assert client.get(f"{ROOT}/projects?_=1700000000&utm_source=mail&format=json").json["total"] == 2


def test_every_documented_choice_is_accepted_and_any_other_is_a_json_error(client):
    paths = client.get(f"{ROOT}/openapi.json").json["paths"]
    choices = [
        (f"{ROOT}{path}?{parameter['name']}=", parameter["schema"]["enum"])
        for path, item in paths.items()
        for parameter in item["get"]["parameters"]
        if "enum" in parameter["schema"]
    ]
    assert len(choices) == 8
    for address, words in choices:
        assert {client.get(address + word).status for word in words} == {200}
        assert words[0] in client.get(address + "other").json["error"]["message"]


def test_the_promised_names_are_there(demo, client):
    forest = exact(client.get(f"{ROOT}/projects?kind=forest"))["items"][0]
    year = exact(client.get(f"{ROOT}/projects/{forest['id']}/activity"))["years"][0]
    block = exact(client.get(f"{ROOT}/credits"))["items"][0]
    assert {"id", "name", "kind"} <= forest.keys()
    assert {"year", "status", "stock", "reductions", "emissions", "transferred_out"} <= year.keys()
    assert {"project_id", "first", "last", "quantity", "status"} <= block.keys()
    assert block["first"] == 1


@pytest.mark.parametrize("query", ["", "q=pine", "type=afforestation&availability=available", "flagged=yes"])
def test_the_api_and_the_search_page_find_the_same_projects(demo, client, query):
    found = sorted(
        (item["id"] for item in every_item(client, f"{ROOT}/projects?limit=7&{query}")), reverse=True
    )
    links = [
        link["href"].removeprefix("/projects/")
        for link in client.get(f"/projects?{query}").soup.select("main a")
    ]
    shown = list(dict.fromkeys(int(link) for link in links if link.isdigit()))
    assert shown
    assert shown == found[: len(shown)]


@pytest.mark.parametrize("path", ["credits", "transactions", "buildings"])
def test_small_pages_give_the_same_items_as_one_large_page(demo, client, path):
    assert (
        every_item(client, f"{ROOT}/{path}?limit=2") == every_item(client, f"{ROOT}/{path}?limit=500") != []
    )


def test_a_change_between_pages_neither_repeats_nor_skips_a_project(client, admin):
    last = add_projects(4)
    first_page = exact(client.get(f"{ROOT}/projects?limit=2"))
    projects.withdraw(admin, db.session.get(Project, last - 3), "Sold.")
    add_projects(1)
    assert [item["id"] for item in exact(client.get(first_page["next"]))["items"]] == [last - 1, last]


def test_an_unchanged_answer_is_a_304_and_a_changed_one_is_sent_again(client):
    add_projects(9)
    tag = client.get(f"{ROOT}/projects").headers["ETag"]
    again = client.get(f"{ROOT}/projects", headers={"If-None-Match": tag, "Accept-Encoding": "gzip"})
    assert (again.status, again.data) == (304, b"")
    add_projects(1)
    assert client.get(f"{ROOT}/projects", headers={"If-None-Match": tag}).json["total"] == 10


@pytest.mark.parametrize(
    ("method", "path", "status", "words"),
    [
        ("GET", "/projects/7", 404, "No registered project has the id 7"),
        ("GET", "/projects/99999999999999999999", 404, ""),
        ("GET", "/nothing", 404, ""),
        ("GET", "/projects?limit=0", 400, "limit must be a whole number from 1 to 500"),
        ("GET", "/projects?limit=²", 400, "limit must be"),
        ("GET", "/projects?county=Leon", 400, "not a county of Georgia"),
        ("GET", "/projects?conty=Coffee", 400, "no parameter “conty”. Did you mean county?"),
        ("GET", "/projects?Q=pines", 400, "Did you mean q?"),
        ("GET", "/credits?project=3", 400, "Did you mean project_id?"),
        ("GET", "/credits?after=3", 400, "after must be"),
        ("GET", "/credits?project_id=99999999999", 400, "project_id must be"),
        ("DELETE", "/projects", 405, ""),
    ],
)
def test_errors_are_json_and_name_their_cause(client, method, path, status, words):
    answer = client.request(method, ROOT + path)
    assert (answer.status, answer.json["error"]["status"]) == (status, status)
    assert words in answer.json["error"]["message"]


def test_a_project_that_is_not_public_is_missing_even_for_staff(admin, login, configure):
    hidden = [
        add_projects(1, status=status) for status in (Status.PENDING, Status.CLASSIFIED, Status.WITHDRAWN)
    ]
    hidden.append(add_projects(1, kind=Kind.ENTITY, type=ProjectType.ENTITY))
    configure(entities=False)
    staff = login(admin)
    assert staff.get(f"{ROOT}/projects?flagged=yes").json["total"] == 0
    for part in ("", "/activity", "/parcels"):
        assert {staff.get(f"{ROOT}/projects/{each}{part}").status for each in hidden} == {404}


def test_the_chain_can_be_checked_from_the_api_alone(demo, client):
    body = msgspec.json.decode(client.get(f"{ROOT}/log?limit=40").data, type=dict[str, msgspec.Raw])
    previous = "0" * 64
    for item in msgspec.json.decode(body["items"], type=list[dict[str, msgspec.Raw]]):
        assert msgspec.json.decode(item["entry"])["previous"] == previous
        previous = sha256(item["entry"]).hexdigest()
        assert msgspec.json.decode(item["hash"]) == previous
    assert previous != "0" * 64


@pytest.mark.parametrize("path", ["projects", "buildings", "credits", "transactions", "log"])
def test_a_long_page_asks_no_more_of_the_database_than_a_short_one(demo, client, statements, path):
    counts = []
    for limit in (1, 1, 50):
        with statements() as run:
            client.get(f"{ROOT}/{path}?limit={limit}")
        counts.append(len(run))
    assert counts[1] == counts[2]
