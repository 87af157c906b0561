import threading
from dataclasses import replace
from datetime import UTC, date, datetime
from decimal import Decimal as D
from itertools import pairwise
from random import Random

import pytest
from sqlalchemy import func, select

from portal import clock
from portal.carbon.forests.classification import Classification
from portal.carbon.forests.history import QUANTITIES, combined
from portal.carbon.forests.inventory import Inventory
from portal.carbon.forests.revisions import Entry
from portal.carbon.forests.tables import SHIPPED
from portal.carbon.forests.wood import Route, Stem, Wood
from portal.carbon.units import rounded, tco2e
from portal.demo.forest_years import LOBLOLLY, OAKS, SLASH
from portal.errors import InputError, NotAllowed, Refused, Stale
from portal.models.base import db
from portal.models.forests.events import Cause, EventKind
from portal.models.forests.years import ParcelRecord
from portal.models.log import LogEntry
from portal.models.projects import Method
from portal.models.users import User
from portal.registry.checks import forest_years
from portal.registry.forests import reports, signing, updates, years
from portal.registry.forests.activity import parcel_activity, project_activity
from tests.support.people import outbox
from tests.years.support import EXAMPLE_1, open_update


def cruise(year, pulpwood="7", sawtimber="0", error="8"):
    figures = D(450), D(65), D(90), D(error), Route.CARBON, Wood.SLASH, D(pulpwood), D(sawtimber)
    return Inventory(year, 10, year - 1997, *figures)


def state(forest):
    db.session.rollback()
    return project_activity(forest.project).years, db.session.scalar(select(func.count(LogEntry.number)))


def test_registration_records_the_complete_years_and_projects_the_rest(forest):
    activity = project_activity(forest.project)
    assert [year.year for year in activity.registered] == [2007]
    assert [year.year for year in activity.projected] == list(range(2008, 2019))
    assert rounded(forest.project.stock_tco2e, 2) == D("1618.47")
    assert forest.project.due_on == date(2009, 7, 31)


def test_a_standard_update_registers_the_projection_and_keeps_ten_years_ahead(forest):
    projected = forest.row(2008)
    forest.quiet_until(2009)
    activity = project_activity(forest.project)
    assert activity.latest.row == projected
    assert activity.latest.cumulative == projected.stock - D("486.5625")
    assert activity.years[-1].year == 2020


def test_a_projects_year_is_a_projection_until_every_parcel_has_filed(two_parcels):
    open_update(2008)
    two_parcels.standard(2008, 1)
    activity = project_activity(two_parcels.project)
    assert activity.latest.year == two_parcels.project.stock_year == 2007
    assert {year.row.acres for year in activity.years} == {85}
    two_parcels.standard(2008, 2)
    assert two_parcels.project.stock_year == 2008


def test_a_thinning_worked_step_by_step(forest):
    forest.quiet_until(2012)
    forest.change(reports.thinned, 2012, finalize=True)
    # The printed table has 10.43 tons of pulpwood at 14 and 11.74 at 15, and no sawtimber. Soil gains 0.14.
    left = SHIPPED.stem(SLASH.thinned(15), 15)
    assert left.sawtimber == 0 and 6 < left.pulpwood < 9
    removed = (D("11.74") - left.pulpwood) * 75
    stored = removed * D("0.553")
    soil_gain = forest.row(2012).soil - forest.row(2011).soil
    assert soil_gain == D("1.21") * 75 - D("1.07") * 75

    row = forest.row(2012)
    assert row.above_ground == left.pulpwood * 75
    assert row.products == stored
    assert row.reductions == (D("11.74") - D("10.43")) * 75 * D("1.25") + soil_gain
    assert row.emissions == removed - stored + removed * D("0.25")
    assert forest.row(2022).products == removed * D("0.277")


def test_a_disturbance_worked_step_by_step(forest):
    open_update(2008)
    forest.change(reports.disturbed, 2008, {"Coffee": D(20)}, Cause.FIRE, "Lightning.", D(100), finalize=True)
    # At 11 the table has 6.42 tons of stems an acre, and the soil table 0.64.
    stems = D("6.42") * 20
    row = forest.row(2008)
    assert row.products == D("55.3")
    assert row.emissions == stems + stems * D("0.25") - D("55.3") == D("105.2")
    assert row.transferred_out == D("0.64") * 20
    assert row.stock == (D("6.42") * D("1.25") + D("0.64")) * 55 + D("55.3")
    assert forest.project.acres == 55


def test_a_sale_worked_step_by_step(two_parcels):
    open_update(2008)
    two_parcels.change(reports.sold, 2008, {"Bacon": D(25), "Coffee": D("0.5")}, finalize=True)
    an_acre = D("6.42") * D("1.25") + D("0.64")
    row = two_parcels.row(2008, 1)
    assert row.transferred_out == an_acre * D("25.5")
    assert row.emissions == 0
    assert row.reductions == an_acre * 75 - D("486.5625")
    assert row.stock == an_acre * D("49.5")
    assert two_parcels.project.counties == ("Coffee",)


def test_a_project_that_has_sold_everything_owes_no_more_updates(forest):
    open_update(2008)
    forest.change(reports.sold, 2008, {"Coffee": D(75)}, finalize=True)
    clock.move_to(date(2030, 1, 1))
    assert (forest.project.due_on, forest.project.stock_tco2e, forest.project.is_late) == (None, 0, False)


def test_a_parcel_that_was_sold_whole_does_not_hold_up_the_others(two_parcels):
    open_update(2008)
    two_parcels.change(reports.sold, 2008, {"Coffee": D(10)}, number=2, finalize=True)
    two_parcels.quiet_until(2011)
    assert two_parcels.project.stock_year == 2010


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda f: f.change(reports.sold, 2008, {"Bacon": D("25.1")}), "has 25.0 acres in Bacon County"),
        (lambda f: f.change(reports.sold, 2008, {"Ware": D(1)}), "has 0.0 acres in Ware County"),
        (lambda f: f.change(reports.sold, 2008, {}), "at least one county"),
        (lambda f: f.standard(2007, 1), "2007 is already filed"),
        (lambda f: f.standard(2009, 1), "2009 has not ended"),
        (lambda f: f.change(reports.thinned, 2009), "2009 has not ended"),
        (lambda f: f.change(reports.revised, 2008, [Entry()], ""), "uses the default tables"),
        (lambda f: f.change(reports.restricted, 2008, False, ""), "already unrestricted"),
        (lambda f: f.change(reports.switched, 2008, cruise(2007), [Entry()], ""), "taken in 2008"),
        (
            lambda f: f.change(reports.switched, 2008, cruise(2008, error="10.1"), [Entry()], ""),
            "sampling error",
        ),
        (lambda f: f.change(reports.switched, 2008, cruise(2008), [Entry(soil=D(1))], ""), "at most 0.64"),
    ],
)
def test_what_cannot_be_filed_gets_a_clear_answer_and_changes_nothing(two_parcels, attempt, message):
    open_update(2008)
    before = state(two_parcels)
    with pytest.raises((InputError, Refused), match=message):
        attempt(two_parcels)
    assert state(two_parcels) == before


def test_a_hardwood_stand_cannot_be_thinned(plant):
    oaks = plant((Classification(OAKS, 2007, 10), {"Terrell": 200}))
    open_update(2008)
    with pytest.raises(Refused, match="pine stands only"):
        oaks.change(reports.thinned, 2008)


def test_several_changes_fall_in_one_year_and_then_only_a_forester_can_close_it(forest):
    open_update(2008)
    forest.change(reports.sold, 2008, {"Coffee": D(70)})
    forest.change(reports.thinned, 2008)
    with pytest.raises(Refused, match="already on record"):
        forest.change(reports.thinned, 2008)
    with pytest.raises(InputError, match=r"has 5\.0 acres"):
        forest.change(reports.sold, 2008, {"Coffee": D(6)})
    with pytest.raises(Refused, match="forester must finalize"):
        forest.standard(2008)
    assert forest.project.stock_year == 2007
    forest.change(reports.finalized, 2008)
    with pytest.raises(Refused, match="closed"):
        forest.change(reports.sold, 2008, {"Coffee": D(1)})


def test_a_signature_on_figures_that_have_since_changed_is_refused(forest):
    open_update(2008)
    record = forest.record()
    report = reports.sold(record, 2008, {"Coffee": D(10)})
    seen = signing.seal(record.parcel, reports.preview(record, report))
    forest.change(reports.thinned, 2008)
    with pytest.raises(Stale):
        updates.file_change(forest.owner, forest.forester, record, report, seen)


def test_only_the_participant_attests(forest, admin):
    open_update(2008)
    for other in (admin, forest.forester):
        with pytest.raises(NotAllowed):
            updates.file_standard(other, forest.project, 2008, [forest.record().parcel_id])


def test_of_two_people_finalizing_at_once_one_is_told_that_the_year_is_closed(app, forest):
    open_update(2008)
    parcel_id, forester_id = forest.record().parcel_id, forest.forester.id
    together, answers = threading.Barrier(2), []

    def finalize(actor_id):
        with app.app_context():
            record, actor = db.session.get(ParcelRecord, parcel_id), db.session.get(User, actor_id)
            report, signer = reports.finalized(record, 2008), db.session.get(User, forester_id)
            seen = signing.seal(record.parcel, reports.preview(record, report))
            together.wait(30)
            try:
                updates.file_change(actor, signer, record, report, seen)
                answers.append("filed")
            except Refused as refusal:
                answers.append(refusal.message)

    people = [threading.Thread(target=finalize, args=[each]) for each in (forest.owner.id, forester_id)]
    for person in people:
        person.start()
    for person in people:
        person.join()
    assert sorted(answers) == ["2008 is already filed for Parcel 1, and a filed year is closed.", "filed"]
    db.session.rollback()
    assert [event.kind for event in years.events_of(forest.project)] == [EventKind.FINAL]


def test_half_past_eleven_on_july_31_in_georgia_is_on_time(forest):
    clock.move_to(datetime(2009, 8, 1, 3, 30, tzinfo=UTC))
    assert not forest.project.is_late
    clock.move_to(datetime(2009, 8, 1, 4, 0, tzinfo=UTC))
    assert forest.project.is_late


def test_a_late_project_files_oldest_first_and_is_restored_when_it_has_caught_up(forest):
    clock.move_to(date(2010, 9, 1))
    with pytest.raises(Refused, match="File 2008"):
        forest.standard(2009, 1)
    forest.standard(2008)
    assert forest.project.is_late
    forest.standard(2009)
    assert not forest.project.is_late
    assert "has caught up" in outbox(forest.owner.email)[-1].body


def test_once_one_parcel_switches_to_inventory_the_year_waits_for_all(two_parcels):
    open_update(2008)
    two_parcels.change(reports.switched, 2008, cruise(2008), [Entry()], "Plots.", finalize=True)
    assert two_parcels.project.method is Method.TABLES
    with pytest.raises(Refused, match="must too"):
        two_parcels.standard(2008, 2)
    before = state(two_parcels)
    with pytest.raises(Refused, match="must too"):
        two_parcels.change(reports.thinned, 2008, number=2, finalize=True)
    assert state(two_parcels) == before
    two_parcels.change(reports.switched, 2008, cruise(2008), [Entry()], "Plots.", number=2, finalize=True)
    assert (two_parcels.project.method, two_parcels.project.stock_year) == (Method.INVENTORY, 2008)
    assert two_parcels.row(2009).above_ground == (7 + D("7.82") - D("6.42")) * 85


def test_no_parcel_switches_in_a_year_that_another_has_closed_on_the_tables(two_parcels):
    open_update(2008)
    two_parcels.standard(2008, 2)
    with pytest.raises(Refused, match="next year's update"):
        two_parcels.change(reports.switched, 2008, cruise(2008), [Entry()], "Plots.")


def test_a_planned_cut_is_registered_only_with_a_forester_and_can_be_canceled(forest):
    open_update(2008)
    plan = [Entry(), Entry(cut=Stem(D(3)))]
    forest.change(reports.switched, 2008, cruise(2008), plan, "Plots.", finalize=True)
    assert forest.row(2009).products == 3 * 75 * D("0.553")
    open_update(2009)
    with pytest.raises(Refused, match="cut was planned"):
        forest.standard(2009)
    forest.change(reports.revised, 2009, [Entry()], "Not cut after all.", finalize=True)
    assert (forest.row(2009).products, forest.row(2009).above_ground) == (0, D("8.4") * 75)


def test_disturbed_acres_come_back_as_a_new_parcel_that_leaves_closed_years_alone(forest):
    open_update(2008)
    forest.change(reports.disturbed, 2008, {"Coffee": D(20)}, Cause.HARVEST, "Clearcut.", finalize=True)
    closed, disturbance = project_activity(forest.project).registered, years.events_of(forest.project)[0]
    parcel = updates.register_again(forest.owner, forest.project, disturbance)
    assert [(part.county, part.acres, part.deed_page) for part in parcel.counties] == [("Coffee", 20, "1")]
    with pytest.raises(Stale):
        updates.register_again(forest.owner, forest.project, disturbance)
    with pytest.raises(InputError, match="2009"):
        forest.classify(parcel, Classification(SLASH, 2008, 0))
    forest.classify(parcel, Classification(SLASH, 2009, 0))
    assert project_activity(forest.project).registered == closed
    forest.quiet_until(2010)
    assert forest.row(2009).acres == forest.project.acres == 75


def random_change(forest, number, year, chance):
    record = forest.record(number)
    left = years.acres_left(record.parcel, years.events_of(forest.project))
    taken = {
        county: rounded(acres * D(chance.choice(["0", "0.13", "0.5", "1"])), 2)
        for county, acres in left.items()
    }
    tons = D(chance.randrange(0, 150_000)) / 10_000
    choices = [
        (reports.thinned,),
        (reports.sold, taken),
        (reports.disturbed, taken, Cause.WEATHER, "Ice.", tons),
        (reports.revised, [Entry(tons, cut=Stem(tons / 2).rounded(4)), Entry(sawtimber=tons)], "Model."),
        (reports.withdrawn, "A slip."),
    ]
    make_report, *answers = chance.choice(choices)
    forest.change(make_report, year, *answers, number=number)


@pytest.mark.parametrize("seed", range(6))
def test_random_histories_balance_add_up_and_never_rewrite_a_registered_year(plant, seed):
    chance = Random(seed)
    forest = plant(
        (EXAMPLE_1, {"Coffee": "50.37", "Bacon": 25}),
        (Classification(LOBLOLLY.thinned(11), 2002, 9, soil=True), {"Ware": "311.11"}),
        (replace(EXAMPLE_1, stand=OAKS, start_year=2008), {"Coffee": 9}),
    )
    frozen, switch_in, filed = {}, chance.randrange(2010, 2018), 0
    for year in range(2008, 2015):
        open_update(year + chance.randrange(2))
        for number, record in enumerate(years.records_of(forest.project), 1):
            if record.ended:
                continue
            for _ in range(chance.randrange(3)):
                try:
                    random_change(forest, number, year, chance)
                    filed += 1
                except (InputError, Refused):
                    continue
            if year == switch_in and record.acres:
                forest.change(
                    reports.switched, year, cruise(year, "9.1234"), [Entry()], "Plots.", number=number
                )
            try:
                forest.standard(year, number)
            except Refused:
                forest.change(reports.finalized, year, number=number)

        parcels = [parcel_activity(record.parcel) for record in years.records_of(forest.project)]
        whole = project_activity(forest.project)
        assert tuple(each.row for each in whole.years) == combined(
            [each.row for each in p.years] for p in parcels
        )
        for key, activity in enumerate([whole, *parcels]):
            rows = [each.row for each in activity.years]
            assert all(getattr(row, name) >= 0 for row in rows for name in QUANTITIES)
            for last, row in pairwise(rows):
                added = row.added if activity is whole else 0
                assert row.stock - last.stock == added + row.reductions - row.emissions - row.transferred_out
            assert all(frozen.setdefault((key, each.year), each) == each for each in activity.registered)
            assert len(activity.projected) >= 10
        assert forest.project.stock_tco2e == rounded(tco2e(whole.latest.row.stock), 6)
    assert filed >= 3
    assert list(forest_years.problems()) == []
