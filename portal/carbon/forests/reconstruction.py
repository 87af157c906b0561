"""The shipped default tables, rebuilt from published models because the registry's own were not found.

Signed records name this set, so its figures are frozen: a test holds the digest of every row.
"""

from collections import defaultdict
from decimal import Decimal
from functools import cache, lru_cache
from itertools import pairwise

from portal.carbon.forests.plantations import grow
from portal.carbon.forests.stands import Species, Stand, stand_of
from portal.carbon.forests.wood import Stem
from portal.carbon.shipped import shipped_rows
from portal.carbon.units import rounded

Rows = dict[int, Stem]

NAME = "Reconstruction 1"
NOTICE = "The default tables are a reconstruction from published growth models, not the originals."
PLACES = 2
NATURAL_LAST_AGE = 59
# The simulator grows pure, undisturbed stands. These factors bring it near the regional averages.
NATURAL_LOBLOLLY_FACTOR = Decimal("0.44")
NATURAL_PINE_FACTOR = Decimal("0.41")


def thinning_ages(stand: Stand) -> range:
    if not stand.species.is_pine:
        return range(0)
    return range(10, 31) if stand.is_planted_pine else range(15, 51, 5)


def every_age(rows: Rows) -> Rows:
    """Fill the ages between rows along straight lines."""
    filled = dict(rows)
    for (younger, low), (older, high) in pairwise(sorted(rows.items())):
        for age in range(younger + 1, older):
            pairs = zip(low.parts, high.parts, strict=True)
            filled[age] = Stem(*(a + (b - a) * (age - younger) / (older - younger) for a, b in pairs))
    return dict(sorted(filled.items()))


@cache
def printed() -> dict[Stand, Rows]:
    """The eighteen values that the protocol prints."""
    tables: dict[Stand, Rows] = defaultdict(dict)
    for row in shipped_rows("published_yields.csv"):
        thinned_at = int(row["thinned_at_age"]) if row["thinned_at_age"] else None
        stand = stand_of({name: value.replace("_", "-") for name, value in row.items()}, thinned_at)
        pulpwood, sawtimber = row["pulpwood_tons_c_per_acre"], row["sawtimber_tons_c_per_acre"]
        tables[stand][int(row["age"])] = (
            Stem(Decimal(pulpwood), Decimal(sawtimber))
            if pulpwood
            else Stem(unsplit=Decimal(row["stem_tons_c_per_acre"]))
        )
    return dict(tables)


def published_rows(stand: Stand) -> Rows:
    """The printed rows that are used as they stand. A lone value is not: it would make a false loss."""
    rows = printed().get(stand, {})
    return rows if len(rows) > 1 else {}


def modelled_rows(stand: Stand) -> Rows:
    """One table from the models alone. A thinned table starts in the year of its thinning."""
    if stand.is_planted_pine:
        return {
            year.age: Stem(rounded(year.pulpwood, PLACES), rounded(year.sawtimber, PLACES))
            for year in grow(stand)
            if year.age >= (stand.thinned_at or 0)
        }
    if not stand.species.is_pine:
        return {age: stem.rounded(PLACES) for age, stem in every_age(_hardwoods()[stand.species]).items()}
    rows = every_age(_natural_pine()[stand])
    return {age: stem.rounded(PLACES) for age, stem in rows.items() if age <= NATURAL_LAST_AGE}


@lru_cache(maxsize=512)
def shipped_table(stand: Stand) -> Rows:
    rows, published = modelled_rows(stand), published_rows(stand)
    if not published:
        return rows
    last = max(published)
    pulpwood = published[last].pulpwood - rows[last].pulpwood
    sawtimber = published[last].sawtimber - rows[last].sawtimber
    return {
        age: published.get(age, Stem(stem.pulpwood + pulpwood, stem.sawtimber + sawtimber)).rounded(PLACES)
        for age, stem in rows.items()
    }


@cache
def _hardwoods() -> dict[str, Rows]:
    tables: dict[str, Rows] = defaultdict(dict)
    for row in shipped_rows("hardwoods.csv"):
        tables[row["forest_type"]][int(row["age"])] = Stem(unsplit=Decimal(row["registry_basis_per_acre"]))
    return dict(tables)


@cache
def _natural_pine() -> dict[Stand, Rows]:
    tables: dict[Stand, Rows] = defaultdict(dict)
    for row in shipped_rows("natural_pine.csv"):
        species = Species.OTHER_PINE if row["species"] == "other" else row["species"]
        answers = {
            "species": species,
            "origin": "natural",
            "site": row["site_class"],
            "density": row["density_class"],
        }
        stand = stand_of(answers, int(row["thin_age"]) if row["thin_age"] else None)
        factor = NATURAL_LOBLOLLY_FACTOR if stand.species is Species.LOBLOLLY else NATURAL_PINE_FACTOR
        tables[stand][int(row["age"])] = Stem(
            Decimal(row["pw_tons_c"]) * factor, Decimal(row["st_tons_c"]) * factor
        )
    return dict(tables)
