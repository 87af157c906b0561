from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from portal import clock
from portal.carbon.entities.inventory import Stratum
from portal.carbon.entities.products import Harvest, VolumeUnit
from portal.carbon.entities.report import Cause, Change, Report
from portal.carbon.entities.summary import OptionalPool, Ownership
from portal.carbon.units import rounded
from portal.errors import InputError, NotAllowed, Refused, Stale
from portal.formats import tons
from portal.registry.checks.entities import problems
from portal.registry.entities import deadlines, drafts, reports
from portal.registry.verification import revisions
from tests.entities import examples
from tests.entities.support import new_entity, send, verify
from tests.proof.support import portal, tamper


@pytest.fixture
def accept(admin, owner, verifier):
    return lambda entity, *given, **draft: reports.accept(
        admin, verify(verifier, send(owner, entity, *given, **draft))
    )


def test_an_entity_owns_at_least_100_acres(admin, owner):
    with pytest.raises(InputError, match="at least 100 acres"):
        new_entity(admin, owner, acres=D("99.99"))


def test_verification_ready_freezes_everything_until_it_is_returned(entity, owner, verifier):
    revision = send(owner, entity)
    with pytest.raises(Refused, match="frozen"):
        drafts.edit_inventory(owner, entity, lambda _: examples.inventory((7, 8)), "Changed.", None)
    revisions.send_back(verifier, revision, "Check plot 2.")
    drafts.edit_inventory(owner, entity, lambda _: examples.inventory((5, 7, 5, 6)), "Changed.", None)
    changed = [change.label for change in revisions.changes(revision, send(owner, entity))]
    assert changed == ["Stocks", "Plot 2 of North"]
    assert revision.read(Report).inputs.inventory == examples.inventory()


def test_only_the_entitys_people_edit_and_only_from_a_current_page(entity, admin, owner):
    with pytest.raises(NotAllowed):
        drafts.save_summary(admin, entity, entity.summary, str(entity.edition))
    with pytest.raises(Stale):
        drafts.save_summary(owner, entity, entity.summary, str(entity.edition - 1))


def test_a_year_cannot_be_sent_before_it_ends(entity, owner):
    with clock.moved_to(date(2020, 12, 31)), pytest.raises(Refused, match="January 1, 2021"):
        send(owner, entity)


def test_a_material_misstatement_blocks_a_positive_opinion_and_so_acceptance(entity, admin, owner, verifier):
    revision = send(owner, entity)
    with pytest.raises(Refused, match=r"by 25\.00%.*material misstatement"):
        verify(verifier, revision, revision.read(Report).results.tons_c * D("0.8"))
    with pytest.raises(Refused, match="no positive opinion"):
        reports.accept(admin, revision)


def test_years_one_and_six_are_verified_and_those_between_reviewed(entity, accept):
    depths = [accept(entity).revision.scope.title for _ in range(6)]
    assert depths == ["Verification", *["Review"] * 4, "Verification"]


def test_products_are_carried_forward_and_stay_out_of_the_stocks(admin, owner, verifier, accept):
    entity = new_entity(admin, owner, optional_pools=(OptionalPool.PRODUCTS,))
    hundred_tons = Harvest("Own wood", D(200), VolumeUnit.CUBIC_FEET, D("2204.62"))
    felled = (Change(Cause.HARVEST, date(2020, 6, 1), D(-150), "Selection."),)
    first = accept(entity, changes=felled, harvests=(hundred_tons,), end_use_percents={"B": D(100)}).results
    second = accept(entity).results
    assert [rounded(year.products.tons_c, 2) for year in (first, second)] == [D("59.58"), D("59.17")]
    assert (second.tons_c, second.emissions_tco2) == (first.worksheet.required.tons_c, 0)


@pytest.mark.parametrize(
    ("ownership", "hectares"), [(Ownership.EQUITY_SHARE, 40), (Ownership.MANAGEMENT_CONTROL, 100)]
)
def test_a_share_applies_under_equity_share_only(admin, owner, verifier, ownership, hectares):
    entity = new_entity(admin, owner, ownership=ownership)
    shared = (Stratum("North", D(100), D(40)),)
    drafts.edit_inventory(owner, entity, lambda known: replace(known, strata=shared), "Shared.", None)
    assert send(owner, entity).read(Report).results.worksheet.hectares == hectares


def test_the_first_year_is_fixed_once_a_report_is_accepted(entity, owner, accept):
    drafts.save_summary(owner, entity, replace(entity.summary, first_year=2021), str(entity.edition))
    assert accept(entity).year == 2021
    with pytest.raises(Refused, match="first year"):
        drafts.save_summary(owner, entity, replace(entity.summary, first_year=2020), str(entity.edition))


def test_acceptance_makes_the_totals_public_searchable_and_comparable(entity, admin, owner, client, accept):
    here = f"/projects/{entity.project_id}"
    assert client.get(here).status == 404
    assert "Fern Gulch" not in client.get("/projects?q=fern").text
    stock = tons(accept(entity).results.tons_c)
    assert "Fern Gulch" in client.get("/projects?q=fern").text
    other = accept(new_entity(admin, owner)).project_id
    for path in (here, f"{here}/reports/2020", f"/compare?ids={entity.project_id},{other}"):
        assert stock in client.get(path).text
    assert client.get("/api/v1/projects?q=fern").json["items"][0]["kind"] == "entity"


def test_later_drafts_are_not_public(entity, owner, client, accept):
    accept(entity)
    drafts.save_summary(owner, entity, replace(entity.summary, acres=D(999)), str(entity.edition))
    assert "999" not in client.get(f"/projects/{entity.project_id}").text
    assert client.get(f"/projects/{entity.project_id}/reports/2021").status == 404


def test_entities_earn_no_credits_and_stay_out_of_georgias_totals(entity, client, accept):
    def figures():
        return [
            each.text for path in ("/", "/statistics") for each in client.get(path).soup.select(".stats b")
        ]

    before = figures()
    accept(entity)
    assert figures() == before
    assert (entity.project.credits_issued, client.get("/api/v1/credits").json["total"]) == (None, 0)


def test_the_documents_of_a_declining_year_recompute_offline(entity, client, accept, tmp_path):
    accept(entity)
    accept(entity, 10_000, changes=(Change(Cause.FIRE, date(2021, 8, 2), D(-9000), "A fire."),))
    accept(entity, 8_000, changes=(Change(Cause.HARVEST, date(2022, 5, 1), D(-2000), "A harvest."),))
    (tmp_path / "key.pem").write_bytes(client.get("/registry-certificate.pem").data)
    for path in ("certificate.pdf", "reports/2022/report.pdf"):
        document = client.get(f"/projects/{entity.project_id}/{path}")
        assert "7,332.00" in document.text
        (tmp_path / "document.pdf").write_bytes(document.data)
        result = portal("verify", str(tmp_path / "document.pdf"), "--certificate", str(tmp_path / "key.pem"))
        assert result.exit_code == 0, result.output
        assert "(10,000.00 − 8,000.00) t C × 3.666 = 7,332.00" in result.output


def test_an_altered_report_fails_the_check(entity, accept):
    accept(entity)
    assert not list(problems())
    tamper("entity_reports", "UPDATE entity_reports SET summary = replace(summary, '247', '300')")
    assert list(problems()) == [
        f"The 2020 report of {entity.project.reference} differs from what was verified."
    ]


def test_switching_the_programme_off_hides_all_of_it(entity, owner, client, login, accept, configure):
    accept(entity)
    here = f"/projects/{entity.project_id}"
    configure(entities=False)
    for path in (
        here,
        f"{here}/reports/2020",
        f"{here}/certificate.pdf",
        "/methodology/entities",
    ):
        assert client.get(path).status == 404, path
    for path in (
        "/",
        "/apply",
        "/apply/entity",
        "/projects",
        "/methodology",
        "/api/v1/projects",
        f"/compare?ids={entity.project_id},{entity.project_id}",
    ):
        shown = client.get(path).response.text
        assert "Fern Gulch" not in shown and "California" not in shown, path
    assert "Fern Gulch" not in login(owner).get("/start").text
    with pytest.raises(Refused, match="no longer takes"):
        send(owner, entity)


def test_staff_see_an_overdue_report_and_then_an_overdue_verification(entity, owner, verifier, admin, login):
    def owed_on(*day):
        clock.move_to(date(*day))
        return [(each.owed, each.due) for each in deadlines.overdue()]

    assert owed_on(2021, 8, 31) == []
    assert owed_on(2021, 9, 1) == [("The report", date(2021, 8, 31))]
    assert "Fern Gulch GCR-00001 2020 The report" in login(admin).get("/admin/compliance").text
    revision = send(owner, entity)
    assert owed_on(2021, 12, 31) == []
    assert owed_on(2022, 1, 1) == [("A positive opinion", date(2021, 12, 31))]
    verify(verifier, revision)
    assert owed_on(2022, 1, 1) == []
