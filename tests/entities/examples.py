"""The protocol's worked examples, and small builders."""

from decimal import Decimal as D

from portal.carbon.entities.inventory import Inventory, Plot, Stratum, Tree
from portal.carbon.entities.report import Answers, Draft, ReportInputs
from portal.carbon.entities.summary import Description, Ownership, Scope, Summary
from portal.carbon.entities.tally import Design, Layout

EXAMPLE_G = [
    ("Coast redwood", 65),
    ("Douglas-fir", 65),
    ("Tanoak", 28),
    ("Coast redwood", 68),
    ("Coast redwood", 76),
    ("Douglas-fir", 65),
    ("Tanoak", 42),
    ("Tanoak", 46),
]
EXAMPLE_J = (
    "252 300 350 225 165 140 135 380 275 125 75 235 215 265 145 "
    "195 205 305 165 160 245 235 250 265 270 315 330 310 295 205"
)


def tree(species="Douglas-fir", dbh=65, **more):
    return Tree(species, species, D(dbh), Design(Layout.PRISM, D(30)).per_hectare(D(dbh)), **more)


def inventory(counts=(5, 6, 5, 6), year=2020, hectares=100):
    plots = tuple(Plot("North", str(n), year, (tree(),) * count) for n, count in enumerate(counts, 1))
    return Inventory((Stratum("North", D(hectares)),), plots, method="A grid of prism points.")


def summary(first_year=2020, pools=(), scope=Scope.CALIFORNIA):
    description = Description(*["Described."] * 8)
    return Summary(first_year, scope, Ownership.EQUITY_SHARE, pools, D(247), D(39), D(-123), description)


def inputs(year=2020, modeled=None, changes=(), **more):
    answers = Answers("Pat Example", "Lee Example", modeled and D(modeled), model="FVS")
    given = {"summary": summary(), "inventory": inventory(), "draft": Draft(answers, changes)}
    return ReportInputs(year, **(given | more))
