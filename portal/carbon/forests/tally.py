"""What a cruise records: sample plots, and the trees or totals on them."""

from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.species import Region

BASAL_AREA_PER_SQUARE_INCH = Decimal("0.005454154")


@dataclass(frozen=True, slots=True)
class Plot:
    name: str
    stratum: str = ""


# Two trees of the same size are still two trees, so each equals only itself.
@dataclass(frozen=True, slots=True, eq=False)
class Tree:
    """Inches and feet. `species` is as the file has it; `per_acre` is what it stands for on its own plot."""

    plot: Plot
    species: str
    dbh: Decimal
    per_acre: Decimal
    height: Decimal | None = None
    broken_at: Decimal | None = None
    live: bool = True
    row: int = 0

    @property
    def basal_area(self) -> Decimal:
        """Square feet an acre."""
        return BASAL_AREA_PER_SQUARE_INCH * self.dbh**2 * self.per_acre


@dataclass(frozen=True)
class TreeList:
    """`plots` includes the empty ones. `areas` holds each stratum's, in any one unit."""

    trees: tuple[Tree, ...]
    plots: tuple[Plot, ...]
    areas: dict[str, Decimal]
    design: str = ""
    stand: str = ""
    year: int | None = None
    region: Region | None = None


def prism_trees_per_acre(basal_area_factor: Decimal, dbh: Decimal) -> Decimal:
    return basal_area_factor / (BASAL_AREA_PER_SQUARE_INCH * dbh**2)
