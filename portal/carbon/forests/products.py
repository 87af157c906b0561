"""Carbon in wood products over 100 years, by the three approaches of the forest protocol's section 6.

The fractions are Tables 1 to 4 of its Appendix B, which come from Smith et al. (2006), GTR NE-343.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from portal.carbon.forests.basis import WoodGroup
from portal.carbon.forests.wood import Stem
from portal.carbon.shipped import shipped_rows
from portal.carbon.units import ZERO

LAST_YEAR = 100

# Table 1 lists eleven products and Tables 2 and 3 have seven schedules. The protocol does not pair them:
# this pairing by name is an assumption. Each entry is (label, Table 1's name, schedule).
_PRIMARY = {
    "softwood_lumber": (
        "Softwood lumber, LVL, glulam and I-joists",
        "softwood lumber, LVL, glulam, I-joists",
        "softwood_lumber",
    ),
    "hardwood_lumber": ("Hardwood lumber", "hardwood lumber", "hardwood_lumber"),
    "softwood_plywood": ("Softwood plywood", "softwood plywood", "softwood_plywood"),
    "strandboard": ("Oriented strandboard", "oriented strandboard", "oriented_strandboard"),
    "panels": ("Nonstructural panels", "nonstructural panels", "nonstructural_panels"),
    "veneer": ("Hardwood veneer and plywood", "hardwood veneer and plywood", "nonstructural_panels"),
    "particleboard": ("Particleboard and MDF", "particleboard and MDF", "nonstructural_panels"),
    "hardboard": ("Hardboard", "hardboard", "nonstructural_panels"),
    "insulation_board": ("Insulation board", "insulation board", "nonstructural_panels"),
    "other": ("Other industrial products", "other industrial products", "miscellaneous"),
    "paper": ("Paper", "paper", "paper"),
}


@dataclass(frozen=True)
class Fate:
    """Where the carbon is, so many years after harvest. `energy` is None where no table gives it."""

    years_after: int
    in_use: Decimal
    landfill: Decimal
    energy: Decimal | None
    emitted: Decimal

    @property
    def stored(self) -> Decimal:
        return self.in_use + self.landfill


@dataclass(frozen=True)
class Roundwood:
    """Short tons of carbon in logs sent to mills, without bark or fuelwood."""

    wood: WoodGroup
    pulpwood: Decimal
    sawtimber: Decimal

    @property
    def carbon(self) -> Decimal:
        return self.pulpwood + self.sawtimber

    def fate(self, years_after: int) -> Fate:
        """Each row of Table 4 is rounded, so the four parts may miss the whole by 0.1%."""
        pulp, saw = (_disposition(self.wood, roundwood, years_after) for roundwood in ("pulpwood", "sawlog"))
        return Fate(
            years_after, *[self.pulpwood * p + self.sawtimber * s for p, s in zip(pulp, saw, strict=True)]
        )

    def stored(self, years_after: int) -> Decimal:
        return self.fate(years_after).stored


@dataclass(frozen=True)
class PrimaryProduct:
    label: str
    unit: str
    tons_c_per_unit: Decimal
    schedule: str


def stored_fraction(wood: WoodGroup, roundwood: str, years_after: int) -> Decimal:
    """In use plus in landfills, for "pulpwood" or "sawlog"."""
    in_use, landfill, _, _ = _disposition(wood, roundwood, years_after)
    return in_use + landfill


def roundwood_fates(logs: Roundwood) -> tuple[Fate, ...]:
    """Section 6.3."""
    return tuple(map(logs.fate, range(LAST_YEAR + 1)))


def logs_of(stem: Stem, acres: Decimal, wood: WoodGroup) -> Roundwood:
    """The logs from so much stem carbon an acre. For a whole stand, this is section 6.4.

    Hardwood tables have no product classes, so their carbon is assumed to be pulpwood.
    """
    return Roundwood(wood, (stem.pulpwood + stem.unsplit) * acres, stem.sawtimber * acres)


@cache
def primary_products() -> dict[str, PrimaryProduct]:
    rows = {row["product"]: row for row in shipped_rows("primary_products.csv")}
    return {
        key: PrimaryProduct(label, rows[name]["unit"], Decimal(rows[name]["short_tons_c_per_unit"]), schedule)
        for key, (label, name, schedule) in _PRIMARY.items()
    }


def primary_fates(quantities: Mapping[str, Decimal]) -> tuple[Fate, ...]:
    """Section 6.2. What is neither in use nor in a landfill is emitted, with or without energy capture."""
    products = primary_products()
    carbon = [(products[key].schedule, products[key].tons_c_per_unit * n) for key, n in quantities.items()]
    whole = sum((tons for _, tons in carbon), ZERO)

    def total(table: str, year: int) -> Decimal:
        return sum((tons * _schedules(table)[year][schedule] for schedule, tons in carbon), ZERO)

    fates = []
    for year in range(LAST_YEAR + 1):
        in_use, landfill = total("products_in_use.csv", year), total("products_in_landfill.csv", year)
        fates.append(Fate(year, in_use, landfill, None, whole - in_use - landfill))
    return tuple(fates)


def _disposition(wood: WoodGroup, roundwood: str, years_after: int) -> tuple[Decimal, ...]:
    return _dispositions()[wood, roundwood, min(years_after, LAST_YEAR)]


@cache
def _dispositions() -> dict[tuple[str, str, int], tuple[Decimal, ...]]:
    return {
        (row["wood"], row["roundwood"], int(row["years_after"])): tuple(
            Decimal(row[column]) for column in ("in_use", "landfill", "energy", "emitted")
        )
        for row in shipped_rows("roundwood_disposition.csv")
    }


@cache
def _schedules(table: str) -> list[dict[str, Decimal]]:
    return [{column: Decimal(value) for column, value in row.items()} for row in shipped_rows(table)]
