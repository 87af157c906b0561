"""An inventory as sheets that the readers take back, with each piece's weight for checking by hand."""

from collections.abc import Iterator
from decimal import Decimal

from portal.carbon.entities.inventory import Densities, Inventory, Log, Tree, kilograms_if_known
from portal.carbon.units import rounded

Cells = list[str | int | Decimal | None]


def _tree_rows(inventory: Inventory) -> Iterator[Cells]:
    areas = {stratum.name: stratum.hectares for stratum in inventory.strata}
    densities = inventory.density_table
    for plot in inventory.plots:
        place: Cells = [
            plot.stratum,
            areas[plot.stratum],
            plot.name,
            plot.year,
            plot.shrubs,
            plot.litter,
            plot.soil,
        ]
        if not plot.trees:
            yield place
        for tree in plot.trees:
            measured: Cells = [tree.species, tree.dbh_cm, tree.status.value, tree.height_m, tree.top_cm]
            yield [*place, *measured, tree.equation if tree.surrogate else None, *_weighing(tree, densities)]


def _log_rows(inventory: Inventory) -> Iterator[Cells]:
    densities = inventory.density_table
    for plot in inventory.plots:
        for log in plot.logs:
            measured: Cells = [log.species, log.large_end_cm, log.small_end_cm, log.length_m]
            yield [plot.stratum, plot.name, *measured, *_weighing(log, densities)]


def _weighing(piece: Tree | Log, densities: Densities) -> Cells:
    kilograms = kilograms_if_known(piece, densities)
    density = densities.get((piece.species, piece.decay)) if piece.decay else None
    return [
        piece.decay and piece.decay.value,
        density,
        piece.per_hectare,
        kilograms and rounded(kilograms, 2),
    ]


_PLACE = (
    "Stratum",
    "Stratum area (ha)",
    "Plot",
    "Year",
    "Shrubs (t C/ha)",
    "Litter (t C/ha)",
    "Soil (t C/ha)",
)
_WEIGHING = ("Decay class", "Wood density (kg/m³)", "Per hectare", "Biomass (kg)")

SHEETS = {
    "Trees": (
        (
            *_PLACE,
            "Species",
            "DBH (cm)",
            "Status",
            "Height (m)",
            "Top diameter (cm)",
            "Surrogate",
            *_WEIGHING,
        ),
        _tree_rows,
    ),
    "Logs": (
        ("Stratum", "Plot", "Species", "Large end (cm)", "Small end (cm)", "Length (m)", *_WEIGHING),
        _log_rows,
    ),
}
