"""Three forest entities: one with years on the record, one with its verifier, and one awaiting staff."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from random import Random

import msgspec

from portal import clock
from portal.carbon.entities.baseline import Baseline, BaselinePoint
from portal.carbon.entities.inventory import Decay, Density, Inventory, Log, Plot, Status, Stratum
from portal.carbon.entities.products import Harvest, VolumeUnit
from portal.carbon.entities.report import Answers, Cause, Change, Draft, OtherGas, Report, compute_report
from portal.carbon.entities.summary import Description, OptionalPool, Ownership, Scope
from portal.carbon.entities.tally import Design, Layout, tallied_tree
from portal.carbon.units import HECTARES_PER_ACRE, rounded
from portal.demo.common import Cast, apply_and_accept, person_answers
from portal.models.entities import Entity
from portal.models.projects import Kind, Part
from portal.models.verification import Answer, Revision
from portal.registry.context import settings
from portal.registry.entities import drafts, reports
from portal.registry.transactions import transaction
from portal.registry.uploads import Upload
from portal.registry.verification import bodies, opinions

PRISM = Design(Layout.PRISM, Decimal(30))
SPECIES = ("redwood",) * 5 + ("Douglas-fir",) * 3 + ("tanoak",) * 2
NAMES = Answers("Demo Inventory Forester", "Demo Officer")
LAND = Description(
    boundaries="One fictional block, between a county road and the ridge above it.",
    land_cover="Forest throughout, managed for timber by selection harvest.",
    topography="Moderate to steep slopes, from 200 to 1,400 feet.",
    vegetation="Second-growth redwood and Douglas-fir, with tanoak beneath.",
    site_classes="II on the flats and III on the slopes.",
    habitat_classes="Redwood (RDW) and montane hardwood-conifer (MHC).",
    watercourses="Example Creek and its two forks.",
    pressures="Vineyards and rural homes to the east. Wet winters, and summer fog.",
)
MAP = Upload(
    "forest-map.geojson",
    b'{"type":"Polygon","coordinates":[[[-123.55,39.29],[-123.5,39.29],[-123.5,39.33],[-123.55,39.33],'
    b"[-123.55,39.29]]]}",
)


def build(cast: Cast) -> None:
    if not settings().entities:
        return
    last = clock.today().year - 1
    with transaction():
        _with_history(cast, last - 4)
        _with_answers(cast, _enter(cast, "Sample Creek Tree Farm", "Sample Creek Family Trust", 420, last))
        waiting = _enter(cast, "Placeholder Peak Forest", "Placeholder Land Conservancy", 1800, last)
        _verify(cast, _with_answers(cast, waiting))


def _with_history(cast: Cast, first: int) -> None:
    pools = (OptionalPool.SOIL, OptionalPool.PRODUCTS)
    entity = _enter(cast, "Example Ridge Redwoods", "Example Ridge Timber Company", 4800, first, pools)
    stock = rounded(compute_report(drafts.inputs_of(entity)).tons_c, 0)
    points = tuple(
        BaselinePoint(first + n, rounded(stock * (2 - Decimal("0.98") ** n), 0)) for n in range(0, 101, 10)
    )
    aims = "Larger trees, more widely spaced, and a steady yield of sawlogs."
    baseline = Baseline(
        aims, "Selection harvest of less than growth, every year.", "A fictional curve", points, first
    )
    drafts.save_baseline(cast.entity, entity, baseline, None)
    reports.accept(cast.admin, _verify(cast, _with_answers(cast, entity)))
    for share, burned in (("1.02", False), ("1.037", False), ("0.92", True)):
        changes = [
            Change(Cause.HARVEST, date(entity.year, 6, 20), Decimal(-1900), "Selection on 90 acres.", True)
        ]
        if burned:
            lost = rounded(-stock * Decimal("0.13"), 0)
            changes.append(
                Change(Cause.FIRE, date(entity.year, 9, 9), lost, "A wildfire on the upper slopes.")
            )
        answers = replace(
            NAMES, modeled_tons_c=rounded(stock * Decimal(share), 0), model="A fictional projection"
        )
        if burned:
            answers = replace(
                answers, other_gases=(OtherGas("burning", Decimal(14)),), other_gases_method="Fictional."
            )
        draft = Draft(answers, tuple(changes), *_harvest())
        reports.accept(cast.admin, _verify(cast, _send(cast, entity, draft)))
    drafts.save_draft(
        cast.entity, entity, Draft(None, (), *_harvest()), "Added a harvest.", str(entity.edition)
    )


def _harvest() -> tuple[tuple[Harvest, ...], dict[str, Decimal]]:
    logs = (Harvest("Redwood", Decimal(1400), VolumeUnit.THOUSAND_BOARD_FEET),)
    return logs, {"B": Decimal(55), "E": Decimal(35), "K": Decimal(10)}


def _enter(
    cast: Cast, name: str, owner: str, acres: int, first_year: int, pools: tuple[OptionalPool, ...] = ()
) -> Entity:
    place = {"latitude": Decimal("39.31"), "longitude": Decimal("-123.52")}
    answers = {
        "participant": person_answers(cast.entity.name),
        "project": {"name": name, "owner": owner, "acres": acres, "first_year": first_year, **place},
        "boundaries": {
            "scope": Scope.CALIFORNIA,
            "ownership": Ownership.EQUITY_SHARE,
            "optional_pools": pools,
        },
        "description": msgspec.to_builtins(LAND),
    }
    project = apply_and_accept(
        cast.admin, Kind.ENTITY, answers, {Part.PARTICIPANT: cast.entity}, drafts.create
    )
    cast.projects[name] = project
    entity = drafts.entity_of(project)
    inventory = _inventory(
        Random(acres), acres * HECTARES_PER_ACRE, first_year, soil=OptionalPool.SOIL in pools
    )
    drafts.add_map(cast.entity, entity, MAP)
    drafts.edit_inventory(cast.entity, entity, lambda _: inventory, "Entered the inventory.", None)
    return entity


def _inventory(random: Random, hectares: Decimal, year: int, *, soil: bool) -> Inventory:
    strata = (
        Stratum("Young growth", rounded(hectares * 3 / 4, 1)),
        Stratum("Older second growth", rounded(hectares / 4, 1)),
    )
    plots = [
        replace(
            _plot(random, stratum.name, n, year, size),
            soil=Decimal(random.randint(70, 110)) if soil else None,
        )
        for stratum, size in zip(strata, (48, 80), strict=True)
        for n in range(1, 5)
    ]
    densities = (Density("redwood", Decay.SOUND, Decimal(340)), Density("redwood", Decay.ROTTEN, Decimal(90)))
    method = "Fictional: 30-factor prism points on a grid, with logs on 1/25-hectare plots around them."
    return Inventory(strata, tuple(plots), densities, method)


def _plot(random: Random, stratum: str, number: int, year: int, usual_cm: int) -> Plot:
    trees = []
    for place in range(random.randint(5, 9)):
        species = random.choice(SPECIES)
        dbh = rounded(usual_cm * random.uniform(0.6, 1.4) * (0.55 if species == "tanoak" else 1), 1)
        trees.append(
            tallied_tree(species, dbh, PRISM.per_hectare(dbh), Status.TWIGS if place == 7 else Status.LIVE)
        )
    end, length = Decimal(random.randint(35, 90)), Decimal(random.randint(3, 8))
    log = Log("redwood", end, end - 8, length, Decay.SOUND if number % 2 else Decay.ROTTEN, Decimal(25))
    return Plot(stratum, str(number), year, tuple(trees), (log,))


def _with_answers(cast: Cast, entity: Entity) -> Revision:
    return _send(cast, entity, Draft(NAMES))


def _send(cast: Cast, entity: Entity, draft: Draft) -> Revision:
    drafts.save_draft(cast.entity, entity, draft, "Filled in the report.", str(entity.edition))
    return reports.freeze(cast.entity, entity, bodies.choices_for(entity.project)[0], str(entity.edition))


def _verify(cast: Cast, revision: Revision) -> Revision:
    reported = revision.read(Report).results.tons_c
    answers = [Answer(check.key, True) for check in revision.scope.checklist]
    estimate = rounded(reported * Decimal("0.96"), -2)
    opinions.save_checklist(cast.verifier, revision, answers, opinions.state_of(revision), estimate)
    opinions.sign(cast.verifier, revision, "", opinions.state_of(revision), positive=True)
    return revision
