import json
import shlex
from datetime import date
from decimal import Decimal

import pytest
from click.testing import CliRunner

from portal.carbon.buildings.bill import Haul, System
from portal.cli import main
from portal.demo.buildings import complete_claim, new_building
from portal.errors import NotAllowed, Refused
from portal.models.projects import Part
from portal.registry import documents, projects
from portal.registry.buildings import claims, lines, tasks
from portal.registry.buildings.report import team_report
from portal.registry.transactions import fingerprint
from portal.registry.verification import findings, revisions
from tests.buildings.support import steel, timber
from tests.support.people import make_user

PROTOTYPES = """\
Building type,System,A1-A3 (kg CO2e/m2),Source
Small office,structure,300,A test
Warehouse,structure,100,A test
"""


def lacks(project):
    return " ".join(
        sentence for task in tasks.tasks_of(claims.current_claim(project)) for sentence in task.lacks
    )


def submit(owner, project, body):
    return tasks.submit(owner, project, body, fingerprint(claims.current_claim(project)))


def test_an_incomplete_claim_cannot_be_submitted(project, owner, body, open_page):
    assert "1 of 7 tasks is done" in open_page().text
    with pytest.raises(Refused, match="not complete"):
        submit(owner, project, body)


@pytest.mark.parametrize(
    ("path", "change", "lack"),
    [
        ("/baseline", {"equivalent": False}, "Confirm that it is equivalent"),
        ("/baseline", {"comparables-1-year": "2017"}, "completed in 2018 or later"),
        ("/scope", {"a4": ""}, "No line has A4"),
        ("/scope", {"same_systems": []}, "Neither building has envelope lines"),
        ("/site", {"completed_on": "1/1/2299"}, "must be complete"),
        ("/product?name=Glulam", {"mill": ""}, "supply chain of 1 product"),
    ],
)
def test_each_part_of_the_report_is_required(claimed, open_page, path, change, lack):
    assert lacks(claimed) == ""
    assert not open_page(path).submit("Save", change).errors
    assert lack in lacks(claimed)


@pytest.mark.parametrize(
    "path", ["/team", "/site", "/methods", "/baseline", "/scope", "/product?name=Glulam"]
)
def test_a_task_shows_what_was_saved(claimed, open_page, path):
    before = claims.current_claim(claimed)
    assert not open_page(path).submit("Save").errors
    assert claims.current_claim(claimed) == before


def test_an_epd_stands_in_for_the_supply_chain_while_it_is_attached(claimed, open_page):
    open_page("/product?name=Glulam").submit("Save", mill="", epd="EPD 42", file=("glulam.pdf", b"%PDF-1.7"))
    assert lacks(claimed) == ""
    open_page("/files").submit("Remove glulam.pdf")
    assert "1 product" in lacks(claimed)


def test_a_half_filled_use_is_an_error_and_uses_add_up(claimed, open_page):
    refused = open_page("/site").submit("Save", {"uses-1-use": "Warehouse"})
    assert refused.errors == ["Floor area: fill this in, or clear its row."]
    refused.submit("Save", {"uses-1-floor_area": "1,000.5"})
    assert claims.current_bill(claimed).terms.floor_area == Decimal("2500.5")


def test_a_building_completed_before_2019_is_refused(claimed, open_page):
    assert "cannot earn credits" in open_page("/site").submit("Save", completed_on="12/31/2018").errors[0]


def test_a_comparable_building_cannot_be_in_the_future(claimed, open_page):
    assert "in the future" in open_page("/baseline").submit("Save", {"comparables-0-year": 2299}).errors[0]


def test_a_waiver_holds_only_for_the_date_that_the_administrator_saw(admin, owner, login):
    early = new_building(admin, owner, completed_on=date(2020, 6, 1))
    complete_claim(owner, early)
    assert "waiver" in lacks(early)
    login(admin).get(f"/admin/projects/{early.id}").follow("Record a waiver").submit(
        "Record the waiver", reason="A pilot"
    )
    assert lacks(early) == ""
    login(owner).get(f"/buildings/{early.id}/site").submit("Save", completed_on="6/1/2019")
    assert "waiver" in lacks(early)


def test_only_the_owner_and_consultant_change_a_claim(claimed, admin, login):
    consultant, stranger = make_user("connie"), make_user("stan")
    projects.assign(admin, claimed, consultant, Part.CONSULTANT)
    lines.add_line(consultant, claimed, steel())
    for outsider in (admin, stranger):
        with pytest.raises(NotAllowed):
            lines.add_line(outsider, claimed, steel())
    assert login(stranger).get(f"/buildings/{claimed.id}/working").status == 404


def test_a_line_of_another_building_cannot_be_reached(claimed, admin, open_page):
    neighbor = make_user("nell")
    line_id = lines.add_line(neighbor, new_building(admin, neighbor, "Next door"), steel())
    assert open_page(f"/bill/{line_id}").status == 404


def test_submitting_freezes_all_but_the_certificate_of_occupancy(project, owner, body, open_page):
    complete_claim(owner, project, occupied=False)
    editor = open_page("/bill").follow("Glulam")
    open_page("/submit").submit("Submit for verification", body=body.id, attested=True)
    assert "cannot be changed" in editor.submit("Save line", quantity="99").errors[0]
    open_page("/files").submit("Attach", kind="occupancy", file=("co.pdf", b"%PDF-1.7"))
    assert claims.has_occupancy_certificate(project)
    assert claims.submitted_claim(revisions.latest(project)).assessment.issued == 18


def test_a_claim_that_changed_after_it_was_checked_is_not_submitted(claimed, owner, body, open_page):
    checked = open_page("/submit")
    lines.add_line(owner, claimed, steel())
    assert "changed after" in checked.submit("Submit for verification", body=body.id, attested=True).errors[0]
    assert revisions.latest(claimed) is None


def test_two_revisions_differ_only_by_the_line_that_changed(claimed, owner, body, open_page):
    first = submit(owner, claimed, body)
    revisions.recall(owner, first, "")
    open_page("/bill").follow("Glulam").submit("Save line", quantity="15.2")
    [change] = revisions.changes(first, submit(owner, claimed, body))
    assert (change.label, change.before[:7], change.after[:7]) == (
        "Glulam (project structure)",
        "15.1 m³",
        "15.2 m³",
    )


def test_the_teams_report_has_the_table_and_the_reasons_but_no_contact_details(
    claimed, owner, body, open_page
):
    lines.add_line(owner, claimed, steel(material="Handrails", system=System.OTHER))
    revision = submit(owner, claimed, body)
    text = open_page().follow("Project team report").text
    for words in (
        "B = 32.71",
        "A = 22.85",
        "D = 29.57",
        "19.71",
        "no figures for this stage",
        "Left out. Not part",
    ):
        assert words in text
    assert "example.org" not in text
    assert "555" not in text.partition("Attachments held")[0]
    revisions.recall(owner, revision, "")
    assert documents.standing_of(team_report(revision)).state is documents.State.WITHDRAWN


def test_the_working_of_a_line_shows_each_step(project, owner, open_page):
    haul = Haul.by("truck", Decimal(500))
    lines.add_line(owner, project, timber(5, "t", per="m3", kg_per_m3=500, haul=haul, service_life=60))
    text = open_page("/working").follow("Glulam").text
    for words in (
        "at 2 m³ to one t",
        "× 137 kg CO2e per m³ ÷ 1,000 1.370000",
        "500 km × 0.088",
        "× 0.6",
        "5.220000",
    ):
        assert words in text


def test_the_command_on_the_working_page_reproduces_its_figures(
    claimed, owner, open_page, tmp_path, monkeypatch
):
    open_page("/baseline").submit("Save", floor_area="1,000")
    open_page("/scope").submit("Save", service_life="80")
    for line in (timber(a4=50), steel(a4=50), steel(system=System.ENVELOPE)):
        lines.add_line(owner, claimed, line)
    working = open_page("/working")
    arguments = shlex.split(working.soup.pre.text)[1:]
    monkeypatch.chdir(tmp_path)
    (tmp_path / arguments[1]).write_bytes(working.follow("CSV").data)
    printed = json.loads(CliRunner().invoke(main, [*arguments, "--json"]).stdout)
    assert printed["baseline_scale"] == 1.5
    assert f"(C − D) {printed['net']} tCO2e" in working.text


def test_staff_extend_the_library_and_removing_an_entry_changes_no_line(
    admin, login, client, project, open_page
):
    entry = {"material": "Straw bale", "per": "kg", "a1_a3": "0.06", "stored": "1.3", "source": "A test"}
    staff = login(admin).get("/admin/materials").submit("Add to the library", entry)
    assert "Straw bale" in client.get("/materials").text
    assert "already has" in staff.submit("Add to the library", entry).errors[0]
    typed = {"start": "added-1", "building": "project", "system": "envelope", "quantity": "1000"}
    open_page("/bill/add").submit("Fill in", typed).submit("Save line")
    staff.submit("Remove Straw bale")
    assert "Straw bale" not in client.get("/materials").text
    assert claims.current_claim(project).assessment.project_embedded == Decimal("1.3")


def test_loaded_prototype_values_replace_the_baseline_by_floor_area(claimed, admin, login, open_page):
    assert "from_prototypes" not in open_page("/baseline").response.text
    login(admin).get("/admin/prototypes/upload").submit("Preview", rows=PROTOTYPES).submit(
        "Load these values"
    )
    assert (
        "no prototype values for Other commercial"
        in open_page("/baseline").submit("Save", from_prototypes=True).errors[0]
    )
    uses = {
        "uses-0-use": "Small office",
        "uses-0-floor_area": 100,
        "uses-1-use": "Warehouse",
        "uses-1-floor_area": 300,
    }
    open_page("/site").submit("Save", uses, area_unit="m2")
    open_page("/baseline").submit("Save", from_prototypes=True)
    assert "D = 60.00" in open_page("/bill").text
    assert "300 m² × 100 kg" in open_page("/working").follow("DOE prototype: Warehouse").text


def test_one_products_evidence_can_serve_its_other_names(claimed, owner, open_page):
    for name in ("Glulam 6x12", "Glulam 8x24"):
        lines.add_line(owner, claimed, timber(material=name))
    assert "2 products" in lacks(claimed)
    open_page("/product?name=Glulam").submit("Save", also_for=["Glulam 6x12", "Glulam 8x24"])
    assert lacks(claimed) == ""


def test_the_page_for_submitting_again_leads_to_the_findings_that_need_an_answer(
    claimed, body, verifier, open_page
):
    open_page("/submit").submit("Submit for verification", body=body.id, attested=True)
    revision = revisions.latest(claimed)
    findings.raise_finding(verifier, revision, "", "Name the edition.")
    revisions.send_back(verifier, revision, "")
    open_page("/submit").follow("Finding 1").submit("Send the answer", text="2020")
    assert "Submit for verification" in open_page("/submit").text


def test_one_building_named_twice_is_one_comparable(claimed, open_page):
    open_page("/baseline").submit("Save", {"comparables-1-building": "example building a"})
    assert "three different" in lacks(claimed)


def test_a_total_beyond_any_building_cannot_be_submitted(claimed, owner):
    lines.add_line(owner, claimed, timber(10**12))
    assert "No building reaches" in lacks(claimed)
