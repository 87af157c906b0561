import gzip
from decimal import Decimal

import pytest

from portal.carbon.buildings.bill import Kind
from portal.carbon.buildings.units import Unit
from portal.registry.buildings import claims, lines
from portal.registry.uploads import Upload
from tests.buildings.support import GLULAM_FRAME, epd, steel, timber

STEEL = {
    "building": "baseline",
    "system": "structure",
    "material": "Joists",
    "quantity": "2,000",
    "unit": "kg",
    "per": "t",
    "a1_a3": "1,500",
    "source": "EPD 7",
}
TAKE_OFF = "Material: Name;Material: Volume\nGlulam beams;7,5 m³\nGlulam beams;2,5 m³\nXY-12;1,0 m³\n"


def upload(open_page, text, **answers):
    preview = open_page("/bill/upload").submit("Preview", file=("bill.csv", text.encode()))
    if answers:
        preview = preview.submit("Continue", {f"read-{key}": value for key, value in answers.items()})
    return preview


def result_of(project):
    return claims.current_claim(project).assessment


def test_an_upload_is_previewed_and_saves_nothing_until_it_is_confirmed(open_page, project):
    preview = upload(open_page, GLULAM_FRAME)
    assert "Credits for the owner 18" in preview.text
    assert claims.lines_of(project) == []
    assert "A = 22.85" in preview.submit("Import these lines").text
    assert open_page("/files").follow("bill.csv").data == GLULAM_FRAME.encode()


def test_a_new_upload_keeps_line_ids_and_the_building_that_it_does_not_cover(claimed, open_page):
    before = {line.label: line.id for line in claims.lines_of(claimed)}
    changed = f"{GLULAM_FRAME.splitlines()[0]}\nproject,structure,Glulam,20,m3,EPD,0.7,0.77"
    upload(open_page, changed).submit("Import these lines")
    after = {line.label: line.id for line in claims.lines_of(claimed)}
    assert len(after) == 7
    assert after.items() <= before.items()
    upload(open_page, changed).submit("Import these lines", add="yes")
    assert len(claims.lines_of(claimed)) == 8


@pytest.mark.parametrize("link", ["CSV template", "Excel template"])
def test_the_template_reads_back(open_page, link):
    template = open_page("/bill/upload").follow(link).data
    assert (
        "Credits for the owner 14" in open_page("/bill/upload").submit("Preview", file=("t", template)).text
    )


def test_a_downloaded_bill_gives_the_same_credits_in_the_public_calculator(claimed, open_page, client):
    workbook = open_page("/bill").follow("XLSX").data
    assert (
        "Credits for the owner 18"
        in client.get("/what-if/file").submit("Preview", file=("b.xlsx", workbook)).text
    )


def test_a_claim_cannot_grow_past_the_limit_of_lines(claimed, open_page, configure):
    configure(max_material_lines=10)
    assert "at most 10 material lines" in open_page("/bill/add").submit("Save line", STEEL).errors[0]
    assert len(claims.lines_of(claimed)) == 10


def test_take_off_materials_get_factors_only_when_the_user_confirms_them(open_page, project):
    matching = upload(open_page, TAKE_OFF, building="project", system="structure").submit(
        "Import these lines"
    )
    assert (matching.value("rows-0-match"), matching.value("rows-1-match")) == ("glulam", "")
    assert result_of(project).project_embedded == 0
    refused = matching.submit("Confirm matches", {"rows-1-a1_a3": "50"})
    assert refused.errors == ["XY-12: say where your factors come from."]
    refused.submit("Confirm matches", {"rows-1-source": "EPD 9"})
    assert result_of(project).project_embedded == Decimal("8.716")
    assert [line.factors.a1_a3 for line in claims.lines_of(project)] == [137, 137, 50]


def test_matching_weighed_timber_asks_for_its_density(open_page, project):
    text = "building,system,material,quantity,unit\nproject,structure,Glulam,5000,kg"
    refused = upload(open_page, text).submit("Import these lines").submit("Confirm matches")
    assert "density as delivered" in refused.errors[0]
    refused.submit("Confirm matches", {"rows-0-kg_per_m3": "500"})
    assert result_of(project).project_embedded == Decimal("8.716")


def test_the_editor_recomputes_without_saving_with_and_without_htmx(claimed, open_page):
    live = open_page("/bill/add").submit("Save line", STEEL, htmx=True)
    assert "This line emits 3.00" in live.text
    assert "D 32.57" in live.text
    assert len(gzip.compress(live.data)) < 4000
    assert "D 32.57" in open_page("/bill/add").submit("Recalculate", STEEL).text
    assert result_of(claimed).baseline_embodied == Decimal("29.5714")


def test_a_recomputation_that_arrives_after_its_save_is_not_taken_for_a_second_save(project, open_page):
    form = open_page("/bill/add")
    form.submit("Save line", STEEL)
    assert "This line emits 3.00" in form.submit("Save line", STEEL, htmx=True).text
    assert not open_page("/bill").soup.select(".note.notice")
    assert len(claims.lines_of(project)) == 1


def test_a_line_is_added_once_then_changed_and_removed(open_page, project):
    form = open_page("/bill/add")
    form.submit("Save line", STEEL)
    form.submit("Save line", STEEL)
    assert result_of(project).baseline_embodied == 3
    open_page("/bill").follow("Joists").submit("Save line", distance="100", miles="yes", mode="rail")
    assert result_of(project).baseline_embodied == 3 + Decimal("0.006051133")
    open_page("/bill").follow("Joists").submit("Remove this line")
    assert claims.lines_of(project) == []


def test_saving_a_line_untouched_changes_nothing(open_page, project, owner):
    lines.add_line(
        owner, project, timber(5, "t", per="m3", kg_per_m3="512.3456789012", a4="0.000012345678901234")
    )
    before = claims.lines_of(project)
    assert not open_page("/bill").follow("Glulam").submit("Save line").errors
    assert claims.lines_of(project) == before


def test_a_line_saved_from_a_stale_page_changes_nothing(claimed, open_page):
    first, second = open_page("/bill").follow("Glulam"), open_page("/bill").follow("Glulam")
    first.submit("Save line", quantity="16")
    refused = second.submit("Save line", quantity="99")
    assert "changed after you opened" in refused.errors[0]
    assert refused.value("quantity") == "99"
    assert claims.lines_of(claimed)[2].quantity == 16


def test_mass_against_a_volume_factor_is_an_error_on_the_density(open_page):
    refused = open_page("/bill/add").submit("Save line", STEEL | {"per": "m3"})
    assert refused.status == 422
    assert "needs the material’s density" in refused.soup.select_one("#kg_per_m3-error").text


def test_the_library_fills_in_factors_and_keeps_what_was_typed(open_page, project):
    typed = {"building": "project", "system": "structure", "quantity": "10", "start": "clt"}
    open_page("/bill/add").submit("Fill in", typed, start="rebar", unit="m3").submit("Fill in", typed).submit(
        "Save line"
    )
    [line] = claims.lines_of(project)
    assert (line.quantity, line.unit, line.kind, line.factors.a1_a3) == (10, Unit.M3, Kind.MASS_TIMBER, 134)
    assert line.factors.kg_per_m3 is None


def test_an_attached_open_epd_can_be_chosen_for_a_line_and_warns_once_expired(open_page):
    document = ("mix.json", epd(valid_until="2024-02-11T00:00:00Z"))
    assert "A1–A3 300" in open_page("/files").submit("Attach", kind="epd", file=document).text
    editor = open_page("/bill/add")
    key = editor.soup.find("option", string="Your EPD: Mix 40")["value"]
    saved = editor.submit(
        "Fill in", start=key, building="project", system="foundation", quantity="10"
    ).submit("Save line")
    assert "B = 3.00" in saved.text
    assert "expired on February 11, 2024" in saved.text


def test_a_wood_epd_that_is_silent_on_biogenic_carbon_is_attached_on_the_users_word(open_page, project):
    document = ("clt.json", epd(product_name="CLT panel"))
    asked = open_page("/files").submit("Attach", kind="epd", file=document)
    assert claims.attachments_of(project) == []
    assert "Read as CLT panel" in asked.submit("Attach", file=document, excludes_biogenic=True).text


def test_a_long_bill_costs_no_more_statements_and_stays_within_the_page_budget(
    open_page, project, owner, statements
):
    counts = []
    for size in (1, 500):
        many = [steel(number + 1, material=f"Beam {number}") for number in range(size)]
        lines.import_lines(owner, project, many, Upload("bill.csv", b"x"), add=False)
        with statements() as run:
            shown = open_page("/bill")
        counts.append(len(run))
    assert counts[0] == counts[1]
    assert len(gzip.compress(shown.data)) < 14_000
    assert "Beam 499" in shown.follow("Last").text


def test_the_what_if_calculator_needs_no_account(client):
    start = client.get("/what-if")
    assert "About 33 credits" in start.text
    changed = start.submit(
        "Calculate",
        {"project-2-material": "cement_portland", "project-2-quantity": "1", "project-2-unit": "t"},
        life="60",
    )
    assert "A 14.46" in changed.text
    assert "B 4.90" in changed.text
    assert changed.value("project-4-quantity") == ""


def test_the_what_if_calculator_guesses_no_density(client):
    refused = client.get("/what-if").submit("Calculate", {"project-0-unit": "kg"}, htmx=True)
    assert "by volume" in refused.errors[0]
    assert "credits" not in refused.text


def test_a_library_entry_is_shown_before_saving_and_keeps_the_typed_density_and_distance(open_page, project):
    typed = {"building": "project", "system": "structure", "quantity": "5", "unit": "t"}
    filled = open_page("/bill/add").submit(
        "Save line", typed, start="glulam", kg_per_m3="500", distance="210"
    )
    assert (filled.errors, claims.lines_of(project)) == ([], [])
    filled.submit("Save line")
    (saved,) = claims.lines_of(project)
    assert (saved.quantity_in(Unit.M3), saved.haul.miles) == (10, 210)
    again = open_page(f"/bill/{saved.id}")
    assert again.value("distance") == "210"
    assert "are filled in" in again.submit("Save line", start="clt").text
    again.submit("Save line")
    assert claims.lines_of(project) == [saved]
