"""From a cruise or projection file to a signed inventory."""

import pytest
from sqlalchemy import func, select

from portal import clock
from portal.carbon.forests.cruise import Precision
from portal.files.forests.cruises import read_cruise
from portal.files.tables import Source
from portal.models.base import db
from portal.models.imports import PendingImport
from portal.registry import projects, uploads
from portal.registry.forests import cruises, registration, years
from tests.cruises.parcels import CRUISE, THE_REST, inventory_project
from tests.support.people import make_user

WORKED_UP = read_cruise(Source("cruise", CRUISE.encode(), {"origin": "planted"}), Precision())


@pytest.fixture
def project(admin, owner, forester):
    return inventory_project(admin, owner, forester)


@pytest.fixture
def form(project, login, forester):
    return login(forester).get(f"/projects/{project.id}/parcels/1/classify")


def previewed(form, rows=CRUISE):
    upload = form.follow("cruise") if "/update/" in form.path else form.submit("Upload a cruise")
    page = upload.submit("Preview", file=("plots.csv", rows.encode()))
    return page.submit("Continue", {"read-origin": "planted"})


def signed(form, year, **changes):
    shown = form.submit(
        "Show the growth projections", inventory_year=year, start_year=year, **THE_REST, **changes
    )
    page = shown.submit("Sign the classification", confirm=True)
    assert page.errors == []
    return page


def record_of(project):
    (record,) = years.records_of(project)
    return record


def test_nothing_joins_the_record_until_it_is_confirmed_and_then_the_original_does(project, form):
    preview = previewed(form)
    assert uploads.files_of(project) == []
    preview.submit("Use this cruise")
    assert [(file.name, file.content) for file in uploads.files_of(project)] == [
        ("plots.csv", CRUISE.encode())
    ]
    assert db.session.scalar(select(func.count()).select_from(PendingImport)) == 0
    preview.submit("Use this cruise")
    assert len(uploads.files_of(project)) == 1


def test_the_cruises_figures_are_the_ones_signed_and_reported(project, form):
    signed(previewed(form).submit("Use this cruise"), clock.today().year)
    inventory = record_of(project).classification.inventory
    assert (inventory.stem, inventory.error_percent) == (WORKED_UP.stem, WORKED_UP.sample.error_percent)
    report = form.client.get(f"/projects/{project.id}/classification-report.pdf").text
    assert "12 plots" in report
    assert f"standard error of {WORKED_UP.sample.standard_error}" in report


def test_altered_figures_are_not_passed_off_as_the_cruises(project, form):
    signed(previewed(form).submit("Use this cruise"), clock.today().year, pulpwood="30")
    record = record_of(project)
    assert cruises.cruise_behind(record.parcel, record.classification.inventory) is None


def test_an_answer_changed_at_the_last_moment_is_shown_before_it_is_saved(project, form):
    page = previewed(form).submit("Use this cruise", {"read-origin": "natural"})
    assert "natural stands" in page.text
    assert uploads.files_of(project) == []


def test_a_stale_preview_saves_nothing(project, form):
    stale = previewed(form)
    stale.submit("Read the file again", {"read-origin": "natural"})
    assert "nothing was saved" in stale.submit("Use this cruise").text
    assert uploads.files_of(project) == []


def test_a_cruise_that_is_too_rough_says_how_many_plots_it_needs_and_cannot_be_used(project, form):
    page = previewed(form, CRUISE + "13,,,,\n")
    assert "more plots would meet it" in page.text
    assert "Use this cruise" not in page.text
    forced = form.client.post(
        page.url, {"action": "confirm", "reading": page.value("reading"), "read-origin": "planted"}
    )
    assert "precise enough" in forced.errors[0]
    assert uploads.files_of(project) == []


def test_a_stranger_cannot_upload(project, login):
    assert login(make_user("sam")).get(f"/projects/{project.id}/parcels/1/cruise").status == 404


def test_an_fvs_projection_fills_the_later_years_beside_the_cruise(project, form):
    year = clock.today().year
    rows = (
        f"StandID,Year,Aboveground_Total_Live,Aboveground_Merch_Live\nA,{year},40,20\nA,{year + 10},70,40\n"
    )
    page = (
        previewed(form).submit("Use this cruise").submit("Upload a projection").submit("Preview", rows=rows)
    )
    page = page.submit("Continue", {"read-measure": "tons-c-acre"})
    assert float(page.value("sawtimber_percent")) == round(
        float(100 * WORKED_UP.stem.sawtimber / WORKED_UP.stem.total), 1
    )
    signed(page.submit("Use this projection", sawtimber_percent="25"), year)
    grid = record_of(project).classification.grid
    assert (grid[0].stem, grid[0].measured) == (WORKED_UP.stem, True)
    assert (grid[4].stem.pulpwood, grid[4].stem.sawtimber, grid[4].measured) == (21, 7, False)


def test_a_new_cruise_fills_an_update(project, form, admin):
    year = clock.today().year
    signed(previewed(form).submit("Use this cruise"), year - 2, pulpwood="9")
    projects.record_fee(admin, project, project.fee_due, clock.today())
    projects.record_maps(admin, project)
    registration.register(admin, project)
    clock.move_to(clock.now().replace(year=year + 1, month=3, day=1))
    page = previewed(form.client.get(f"/projects/{project.id}/parcels/1/update/{year}/revision"))
    assert page.submit("Use this cruise").submit("Sign the", confirm=True).errors == []
    assert record_of(project).basis.figures_in(year).stem == WORKED_UP.stem


@pytest.mark.parametrize(
    ("link", "rows", "shown"),
    [
        ("Upload a projection", "Year,Pulpwood (tons C/acre)\n2030,0", "2030 to 2030"),
        ("Upload a cruise", "plot,species,dbh,baf\n1,,,10\n2,,,10", "2 plots, 2 empty"),
        ("Upload a cruise", "plot,species,dbh,tpa\n1,oak,0.1,300\n2,oak,0.1,300", "Under 1 300.0"),
        ("Upload a cruise", "plot,carbon (tons C/acre)\n1,20\n2,20", "20.00 pulpwood"),
    ],
)
def test_the_barest_files_still_have_a_preview(form, link, rows, shown):
    assert shown in form.submit(link).submit("Preview", rows=rows).text


def with_projection(form, rows):
    page = form.submit("Upload a projection").submit(
        "Preview", rows=f"Year,Pulpwood (tons C/acre),Sawtimber (tons C/acre)\n{rows}"
    )
    return page.submit("Use this projection")


def test_what_was_typed_survives_both_uploads(form):
    typed = form.submit("Show the growth projections", age="22", notes="By Ida.")
    page = with_projection(previewed(typed).submit("Use this cruise"), "2030,20,5")
    assert (page.value("age"), page.value("pulpwood")) == ("22", str(WORKED_UP.stem.pulpwood))
    assert [line[:7] for line in page.value("notes").strip().splitlines()] == [
        "Cruise ",
        "By Ida.",
        "Later y",
    ]


def test_a_second_projection_leaves_nothing_of_the_first(form):
    page = with_projection(with_projection(form, "2030,20,5\n2032,22,9"), "2030,10,1")
    assert (float(page.value("pulpwood_2030")), page.value("pulpwood_2032")) == (10, None)
    assert page.value("notes").count("growth projection") == 1


def test_a_cruise_keeps_the_other_answers_that_were_signed(form):
    signed(previewed(form).submit("Use this cruise"), clock.today().year)
    upload = form.client.get(form.path.replace("classify", "cruise")).submit("Preview", rows=CRUISE)
    page = upload.submit("Continue", {"read-origin": "planted"}).submit("Use this cruise")
    assert (page.value("age"), page.value("origin")) == ("22", "planted-cutover")
