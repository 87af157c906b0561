"""A large synthetic registry, for benchmarks: twenty projects made by the real operations, and copies of them."""

from dataclasses import replace
from itertools import cycle
from random import Random

from sqlalchemy import select, text

from portal import clock
from portal.demo import buildings, claim_registry, credits, forests
from portal.demo.common import Cast, assemble_cast
from portal.demo.copies import Names, copy_projects
from portal.demo.forest_plans import PLANS
from portal.errors import Refused
from portal.models.base import db
from portal.models.projects import Part, Project
from portal.registry import signing
from portal.registry.credits import retirements, transfers
from portal.registry.transactions import mark_changed, transaction

ORIGINALS = 20
# With its issuance, the one building in twenty has 100 ledger entries: five for each project.
TRANSFERS, RETIREMENTS = 24, 50

# fmt: off
PLACES = [
    "Alapaha", "Altamaha", "Amicalola", "Apalachee", "Aucilla", "Canoochee", "Cartecay", "Chattahoochee",
    "Chattooga", "Chestatee", "Conasauga", "Coosawattee", "Ellijay", "Etowah", "Hiwassee", "Ichawaynochaway",
    "Kinchafoonee", "Muckalee", "Nottely", "Ochlockonee", "Ocmulgee", "Oconee", "Ogeechee", "Ohoopee",
    "Oostanaula", "Satilla", "Soque", "Suwannee", "Tallapoosa", "Tallulah", "Toccoa", "Towaliga", "Tugaloo",
    "Willacoochee", "Withlacoochee",
]
FEATURES = ["Bend", "Bluff", "Bottoms", "Branch", "Crossing", "Flats", "Grove", "Hill", "Landing", "Ridge", "Springs"]
TREES = ["Cypress", "Dogwood", "Hickory", "Laurel", "Magnolia", "Persimmon", "Sweetgum", "Sycamore", "Tupelo"]
OWNERS = ["Example Trust", "Example Farms", "Example Timber", "Example Holdings", "Example Partners"]
# fmt: on


def names_for(number: int) -> Names:
    """The same in every run. A place is in about one name in 35."""
    pick = Random(number).choice
    participant, landowner = (f"{pick(TREES)} {pick(OWNERS)}" for _ in range(2))
    return f"{pick(PLACES)} {pick(FEATURES)} {number}", participant, landowner


def seed(total: int, password: str) -> None:
    claim_registry()
    with transaction():
        if db.session.scalar(select(Project.id).limit(1)):
            raise Refused("This registry already has projects. Set PORTAL_HOME to an empty folder.")
        cast = assemble_cast(password)
        people = {
            Part.PARTICIPANT: cast.participant,
            Part.LANDOWNER: cast.landowner,
            Part.FORESTER: cast.forester,
        }
        plans = cycle(plan for plan in PLANS if plan.stage == "registered" and plan.years_ago)
        for number in range(1, min(total, ORIGINALS) + 1):
            name, owner, _ = names_for(number)
            if number == ORIGINALS // 2:
                _building(cast, name)
            else:
                forests.follow(cast.admin, replace(next(plans), name=name, owner=owner), number, people)
        db.session.flush()
        copy_projects(total, names_for)
        mark_changed()
        db.session.execute(text("ANALYZE"))
    signing.ensure_key()


def _building(cast: Cast, name: str) -> None:
    project = buildings.new_building(cast.admin, cast.builder, name)
    buildings.complete_design(cast.builder, project, "Medium office", 62_000)
    issued = credits.issue(cast, credits.submit(cast, project, credits.list_bodies(cast)))
    for _ in range(TRANSFERS):
        transfers.accept(cast.buyer, transfers.propose(cast.builder, issued, 10, cast.buyer, clock.today()))
    for _ in range(RETIREMENTS):
        retirements.retire(cast.builder, issued, 5, "Example Freight Lines", "Fleet emissions")
