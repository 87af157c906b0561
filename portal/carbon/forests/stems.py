"""Carbon in one tree's merchantable stem, by product (section 4.3 and Table 4.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import compress

from portal.carbon.forests.wood import CARBON_FRACTION, Route, Stem, Wood, carbon_tons
from portal.carbon.shipped import shipped_rows
from portal.carbon.species import TreeSpecies, find_species
from portal.carbon.units import CM_PER_INCH, KG_PER_POUND, POUNDS_PER_SHORT_TON, ZERO, rounded

MERCHANTABLE_DBH = Decimal(5)
# The ecological division that covers most of Georgia, and FIA's code for a tree of unknown species.
DIVISION = "230"
UNKNOWN_TREE = 999
# Only these have separate equations for plantations: slash and loblolly pine.
PLANTATION_SPECIES = (111, 131)

_WOODS = {wood.label.lower(): wood for wood in Wood}
_WOODLAND_GROUP, _PINE_GROUP, _MIXED_HARDWOOD_GROUP = 10, 4, 8


@dataclass(frozen=True)
class Sawlog:
    least_dbh: Decimal
    top_diameter: float
    degraded: Decimal


PINE_SAWLOG = Sawlog(Decimal("11.5"), 6.0, Decimal("0.15"))
HARDWOOD_SAWLOG = Sawlog(Decimal("13.6"), 8.0, Decimal("0.20"))


@dataclass(frozen=True, slots=True)
class Size:
    dbh: Decimal
    height: float
    broken_at: float | None = None


def wood_of(species: TreeSpecies) -> Wood | None:
    return _WOODS.get(species.georgia_group)


def specific_gravity(species: TreeSpecies) -> Decimal:
    """Table 4.1's; else the species' own; else FIA's for an unknown tree."""
    if wood := wood_of(species):
        return wood.specific_gravity
    return species.specific_gravity or specific_gravity(_unknown_tree())


def _unknown_tree() -> TreeSpecies:
    species = find_species(str(UNKNOWN_TREE))
    assert species
    return species


def has_volume_equation(species: TreeSpecies) -> bool:
    from nsvb.tables import REF_SPECIES

    usable = bool(species.specific_gravity) and species.jenkins_group != _WOODLAND_GROUP
    return usable and species.fia_code in REF_SPECIES


def _sawlog(species: TreeSpecies) -> Sawlog:
    return PINE_SAWLOG if species.softwood else HARDWOOD_SAWLOG


def volumes(species: TreeSpecies, sizes: Sequence[Size], planted: bool) -> list[tuple[Decimal, Decimal]]:
    """Cubic feet inside bark from a 1-foot stump: to a 4-inch top, and to the sawlog top (NSVB)."""
    import numpy as np
    from nsvb import estimators

    code = species.fia_code if has_volume_equation(species) else UNKNOWN_TREE
    height = np.array([size.height for size in sizes])
    trees = np.full(len(sizes), code), np.array([float(size.dbh) for size in sizes]), height, DIVISION
    standing = np.array([size.broken_at or size.height for size in sizes])
    origin = int(planted)
    whole = estimators.total_inside_bark_wood_volume(*trees, stdorgcd=origin)
    stump = estimators.stump_volume_ratio(*trees, stdorgcd=origin)

    def up_to(diameter: float, wanted: list[bool]) -> list[Decimal]:
        tops = np.ones(len(sizes))
        tops[wanted] = _top_heights(code, list(compress(sizes, wanted)), diameter, origin)
        # The ratio for a broken top is the share of the stem below any height.
        share = estimators.broken_top_volume_ratio(*trees, ah=np.minimum(tops, standing), stdorgcd=origin)
        return [max(rounded(float(volume), 6), ZERO) for volume in (share - stump) * whole]

    sawlog = _sawlog(species)
    merchantable = up_to(4.0, [True] * len(sizes))
    sawn = up_to(sawlog.top_diameter, [size.dbh >= sawlog.least_dbh for size in sizes])
    return list(zip(merchantable, sawn, strict=True))


def _top_heights(code: int | None, sizes: Sequence[Size], diameter: float, origin: int) -> list[float]:
    from nsvb.estimators import merchantable_height

    if not sizes:
        return []
    trees = [code] * len(sizes), [float(size.dbh) for size in sizes], [size.height for size in sizes]
    try:
        return list(merchantable_height(*trees, DIVISION, diameter, stdorgcd=origin))
    except ValueError:
        # The equations make some stem thinner than the top diameter even at its stump. It has no such log.
        if len(sizes) == 1:
            return [1.0]
        return [top for size in sizes for top in _top_heights(code, [size], diameter, origin)]


def stems_by_volume(species: TreeSpecies, sizes: Sequence[Size], planted: bool) -> list[Stem]:
    tons_a_cubic_foot = carbon_tons(Route.VOLUME, Decimal(1), specific_gravity(species))
    return [
        _by_product(species, merchantable * tons_a_cubic_foot, sawn * tons_a_cubic_foot)
        for merchantable, sawn in volumes(species, sizes, planted)
    ]


@cache
def _jenkins() -> dict[int, dict[str, str]]:
    return {int(row["jenkins_group"]): row for row in shipped_rows("jenkins_2003.csv")}


def stem_by_diameter(species: TreeSpecies, dbh: Decimal) -> Stem:
    """Jenkins and others (2003), for a tree with no height. The whole stem of a large tree is sawlog."""
    group = species.jenkins_group
    if group == _WOODLAND_GROUP:
        group = _PINE_GROUP if species.softwood else _MIXED_HARDWOOD_GROUP
    row, cm = _jenkins()[group], float(dbh * CM_PER_INCH)
    whole_kg = math.exp(float(row["total_b0"]) + float(row["total_b1"]) * math.log(cm))
    stem_kg = whole_kg * math.exp(float(row["stem_wood_b0"]) + float(row["stem_wood_b1"]) / cm)
    tons = rounded(stem_kg, 6) / KG_PER_POUND / POUNDS_PER_SHORT_TON * CARBON_FRACTION
    return _by_product(species, tons, tons if dbh >= _sawlog(species).least_dbh else ZERO)


def _by_product(species: TreeSpecies, merchantable: Decimal, sawn: Decimal) -> Stem:
    sawtimber = sawn * (1 - _sawlog(species).degraded)
    return Stem(merchantable - sawtimber, sawtimber)
