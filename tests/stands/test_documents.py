from dataclasses import replace
from datetime import date
from decimal import Decimal as D
from io import BytesIO

import pytest
from pypdf import PdfReader

from portal import clock
from portal.carbon.documents import forest_certificate, forest_report
from portal.carbon.forests.basis import basis_of
from portal.carbon.forests.statement import statement_of
from portal.errors import InputError
from portal.files.proof.verification import prove
from portal.registry import signing
from portal.registry.checks import signatures
from portal.registry.documents import State, standing_of
from portal.registry.forests import documents
from portal.registry.parcels import parcels_of
from tests.proof.support import tamper
from tests.stands.projects import EXAMPLE, pending, registered, sign
from tests.support.client import pdf_text
from tests.support.people import CONTACT, make_user


@pytest.fixture(autouse=True)
def in_2026(app):
    clock.move_to(date(2026, 10, 1))


def pages(document):
    return len(PdfReader(BytesIO(document.content)).pages)


def test_the_certificate_shows_the_starting_and_the_latest_stock_and_is_made_once(admin, owner, forester):
    project = registered(admin, owner, forester)
    certificate = documents.certificate(project)
    text = pdf_text(certificate.content)
    latest = f"{EXAMPLE.per_acre(2025).tco2e(D(75)):,.2f} tCO2e"
    assert all(words in text for words in ("2007", "1,618.47 tCO2e", "2025", latest, "reconstruction"))
    assert CONTACT.street not in text
    assert prove(certificate.content, signing.published_certificates())
    assert (pages(certificate), documents.certificate(project).code) == (1, certificate.code)


def test_a_certificate_with_the_longest_names_and_no_complete_year_is_one_honest_page(admin, forester):
    owner = make_user("long", name="Wm Wood " * 25)
    project = registered(admin, owner, forester, replace(EXAMPLE, start_year=2026), name="Whippoorwill " * 9)
    certificate = documents.certificate(project)
    assert "Projected for the end of 2026" in pdf_text(certificate.content)
    assert pages(certificate) == 1


def test_the_report_is_private_until_registration_and_superseded_by_a_new_signature(
    owner, forester, client, login
):
    project = pending(owner, forester)
    url = f"/projects/{project.id}/classification-report.pdf"
    assert login(owner).get(url).status == 404
    sign(forester, parcels_of(project)[0])
    assert client.get(url).status == 404
    text = login(owner).get(url).text
    assert all(
        words in text for words in ("1,618.47", "first generation", "Test Fern", "RF0001", "reconstruction")
    )
    first = documents.report(project)
    sign(forester, parcels_of(project)[0], replace(EXAMPLE, soil=False))
    assert standing_of(first).state is State.CORRECTED


def test_a_large_projects_report_has_a_line_for_each_parcel(admin, owner, forester):
    thinned = replace(EXAMPLE, stand=EXAMPLE.stand.thinned(15))
    report = documents.report(registered(admin, owner, forester, thinned, acres=(75,) * 13))
    assert pdf_text(report.content).count("2007, age 10") == 13
    assert pages(report) <= 4


def test_table_rows_that_do_not_follow_from_the_stand_fail_recomputation():
    other = replace(EXAMPLE, start_age=11)
    statement = replace(statement_of(other, D(75), 2026), classification=EXAMPLE)
    with pytest.raises(InputError, match="do not follow"):
        forest_report.recompute(forest_report.Inputs((forest_report.SignedParcel(1, statement),)))
    parcel = forest_certificate.RegisteredParcel(1, EXAMPLE, basis_of(other, D(75)))
    with pytest.raises(InputError, match="do not follow"):
        forest_certificate.recompute(forest_certificate.Inputs((2007,), False, (parcel,)))


@pytest.mark.parametrize(
    ("table", "change", "words"),
    [
        ("signatures", "UPDATE signatures SET forester_name = 'Someone Else'", "not the one in the log"),
        (
            "signatures",
            "UPDATE signatures SET figures = replace(figures, '4.79', '9.79')",
            "not the one in the log",
        ),
        ("signatures", "DELETE FROM signatures", "the records lack"),
        (
            "signatures",
            "UPDATE parcel_records SET classification = replace(classification, 'medium', 'high')",
            "forester signed",
        ),
    ],
)
def test_the_check_names_an_altered_signature_or_classification(admin, owner, forester, table, change, words):
    project = registered(admin, owner, forester)
    assert list(signatures.problems()) == []
    tamper(table, change)
    assert any(words in problem and project.reference in problem for problem in signatures.problems())
