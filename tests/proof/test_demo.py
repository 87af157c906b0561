"""The demo's real documents and records, put to the same checks as a stranger would."""

import json
import os
import pkgutil
import re
from dataclasses import replace
from decimal import Decimal

import pytest
from sqlalchemy import select

from portal.carbon import documents as document_types
from portal.files.proof.evidence import confirm_figures, recompute
from portal.files.proof.failures import WrongFigures
from portal.files.proof.verification import prove
from portal.models.base import db
from portal.models.documents import Document
from portal.models.forests.years import ParcelYear
from portal.models.projects import Kind, Project, reference
from portal.models.users import User
from portal.registry.checks import forest_years
from portal.registry.transactions import transaction
from tests.proof.support import portal

LEADS_TO_A_DOCUMENT = re.compile(r"/(verification|credits/transactions)/\d+$|/projects/\d+/reports/\d+$")
UNSIGNED = re.compile(r"activity\.pdf|application\.pdf")


# The forests' documents are many and alike. SLOW_TESTS=1 checks them all, in about two minutes.
ONE_FOREST_IN = 1 if os.environ.get("SLOW_TESTS") else 12


def project_pages():
    every = db.session.scalars(select(Project).order_by(Project.id))
    chosen = (each for each in every if each.kind is not Kind.FOREST or (each.id - 1) % ONE_FOREST_IN == 0)
    return [f"/projects/{project.id}" for project in chosen]


def document_links(client, paths):
    waiting, seen = list(paths), set(paths)
    while waiting:
        for link in client.get(waiting.pop()).soup.select("main a[href]"):
            path = link["href"].partition("#")[0]
            if path not in seen:
                seen.add(path)
                if path.endswith(".pdf") and not UNSIGNED.search(path):
                    yield path
                elif LEADS_TO_A_DOCUMENT.search(path):
                    waiting.append(path)


def private_details():
    for user in db.session.scalars(select(User)):
        yield from filter(None, [user.email, user.contact.street, user.contact.phone, user.contact.fax])


def test_the_demos_documents_of_every_type_verify_and_hold_nothing_private(demo, client, login):
    private, certificates = set(private_details()), client.get("/registry-certificate.pem").data
    for visitor, paths in [
        (login("admin"), [*project_pages(), "/credits", "/credits/transactions"]),
        (login("buyer"), ["/holdings"]),
    ]:
        for path in document_links(visitor, paths):
            served = visitor.get(path)
            assert served.status == 200, path
            evidence = prove(served.data, certificates).document.evidence
            printed, embedded = served.text, evidence.to_json().decode()
            assert not [detail for detail in private if detail in printed + embedded], path
            assert evidence.code in printed and "fictional" in printed, path
            label, headline = next(iter(evidence.results.items()))
            assert headline in printed.replace(",", "") or headline in printed, (path, label, headline)
            assert client.get(f"/verify?code={evidence.code}").heading.startswith("Genuine"), path
            if re.fullmatch(r"-?[\d.]+", headline):
                inflated = replace(evidence, results=evidence.results | {label: str(Decimal(headline) + 1)})
                with pytest.raises(WrongFigures):
                    confirm_figures(inflated, recompute(inflated))
    every_type = {module.name for module in pkgutil.iter_modules(document_types.__path__)}
    assert set(db.session.scalars(select(Document.type))) == every_type
    result = portal("check")
    assert result.exit_code == 0, result.output


def test_the_demos_log_holds_nothing_private_and_every_kind_of_entry_has_a_page(demo, client):
    whole = client.get("/log.jsonl").data.decode()
    assert not [detail for detail in private_details() if detail in whole]
    examples = {
        entry["action"]: entry["number"]
        for entry in (json.loads(line)["entry"] for line in whole.splitlines())
    }
    assert {"project.registered", "parcel.signed", "project.updated", "opinion.signed"} < set(examples)
    assert {client.get(f"/log/{number}").status for number in examples.values()} == {200}


def test_an_edited_registered_year_is_found_and_named(demo):
    row = db.session.scalars(
        select(ParcelYear).where(ParcelYear.registered).order_by(*ParcelYear.__table__.primary_key)
    ).first()
    project, year = reference(row.project_id), row.year
    with transaction():
        row.above_ground += Decimal("0.000001")
    result = portal("check")
    named = [line for line in result.output.splitlines() if project in line and str(year) in line]
    assert result.exit_code == 1 and named, result.output


def test_a_forests_edited_acreage_is_found_and_named(demo):
    with transaction():
        db.session.get(Project, 1).acres = Decimal(150)
    assert list(forest_years.problems()) == ["GCR-00001: it shows 150.0 acres, but its parcels hold 75.0."]
