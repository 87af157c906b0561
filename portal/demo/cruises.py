"""A project whose inventory came from a cruise file."""

import random
from decimal import Decimal

from portal import clock
from portal.carbon.forests.classification import Classification, reported_years
from portal.carbon.forests.inventory import GridYear, Inventory, carry_forward
from portal.carbon.forests.stands import stand_of
from portal.carbon.forests.tables import SHIPPED
from portal.carbon.forests.wood import Route, Wood
from portal.carbon.units import rounded
from portal.demo import forests
from portal.demo.common import Cast, forest_answers, pending_forest
from portal.files.counties import inside_point
from portal.files.forests.cruises import read_cruise
from portal.files.spreadsheets import spreadsheet
from portal.files.tables import Source
from portal.models.projects import Method, Part, ProjectType
from portal.registry.forests import cruises
from portal.registry.parcels import Deed, Land, parcels_of
from portal.registry.uploads import Upload

NAME, COUNTY, AGE = "Prism Point Pines", "Taliaferro", 35


def build(cast: Cast) -> None:
    land = Land(*inside_point(COUNTY), [Deed(COUNTY, Decimal(140), "88", "412")])
    answers = forest_answers(
        NAME, [land], "Example Timber Partners", type=ProjectType.FOREST_MANAGEMENT, method=Method.INVENTORY
    )
    people = {
        Part.PARTICIPANT: cast.participant,
        Part.LANDOWNER: cast.landowner,
        Part.FORESTER: cast.forester,
    }
    project = cast.projects[NAME] = pending_forest(cast.admin, answers, people)
    (parcel,) = parcels_of(project)
    upload = Upload("fictional-cruise.csv", _tree_list())
    cruise = read_cruise(
        Source(upload.name, upload.content, {"origin": "natural"}), cruises.required_precision()
    )
    cruises.keep(cast.forester, parcel, cruise, upload)
    assert cruise.stem and cruise.trees_per_acre and cruise.basal_area
    inventory = Inventory(
        year=clock.today().year - 1,
        month=2,
        age=AGE,
        trees_per_acre=rounded(cruise.trees_per_acre, 1),
        site_index=Decimal(80),
        basal_area=rounded(cruise.basal_area, 1),
        error_percent=cruise.sample.error_percent,
        route=Route.CARBON,
        wood=Wood.LOBLOLLY,
        pulpwood=cruise.stem.pulpwood,
        sawtimber=cruise.stem.sawtimber,
    )
    forests.sign(cast.forester, parcel, _carried_forward(inventory))
    forests.register(cast.admin, project)


def _tree_list() -> bytes:
    chance, rows = random.Random(1), []
    for plot in range(1, 25):
        for tree in range(chance.randint(9, 14)):
            dbh = rounded(chance.triangular(5, 19, 11), 1)
            height = None if tree % 4 else round(105 - 380 / float(dbh) + chance.uniform(-4, 4))
            species = chance.choices(["loblolly pine", "shortleaf pine", "sweetgum"], [8, 1, 1])[0]
            rows.append((plot, species, dbh, height, 10))
    return b"".join(spreadsheet("csv", ["Plot", "Species", "DBH (in)", "Height (ft)", "BAF"], rows))


def _carried_forward(inventory: Inventory) -> Classification:
    stand = stand_of({"species": "loblolly", "origin": "natural", "site": "medium", "density": "low"})
    grid = tuple(
        GridYear(year, carry_forward(inventory.stem, SHIPPED, stand, AGE, AGE + later), measured=not later)
        for later, year in enumerate(reported_years(inventory.year, clock.today().year))
    )
    return Classification(stand, inventory.year, AGE, inventory=inventory, grid=grid)
