from decimal import Decimal

from portal.demo.common import forest_answers, pending_forest
from portal.models.projects import Method, Part, ProjectType
from portal.registry.parcels import Deed, Land

# Twelve prism plots of ten to twelve loblolly pines.
CRUISE = "Plot,Species,DBH (in),Height (ft),BAF\n" + "".join(
    f"{plot},loblolly pine,{7 + tree * 0.6:.1f},{'' if tree % 3 else 52 + tree * 2},10\n"
    for plot in range(1, 13)
    for tree in range(10 + plot % 3)
)
THE_REST = {
    "inventory_month": 1,
    "age": 22,
    "origin": "planted-cutover",
    "site_index": 65,
    "management": "extensive",
    "genetics": "first-generation",
    "region": "upper-coastal-plain",
}


def inventory_project(admin, owner, forester):
    land = Land(Decimal("31.55"), Decimal("-82.85"), [Deed("Coffee", Decimal(80), "12", "34")])
    answers = forest_answers(
        "Cruised Pines", [land], "Owen", type=ProjectType.FOREST_MANAGEMENT, method=Method.INVENTORY
    )
    return pending_forest(
        admin, answers, {Part.PARTICIPANT: owner, Part.LANDOWNER: owner, Part.FORESTER: forester}
    )
