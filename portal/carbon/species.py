"""Tree species by name or code, from FIA's REF_SPECIES (September 2024) and the FVS species lists."""

import re
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from typing import Literal

from portal.carbon.shipped import shipped_rows

# Two-letter FVS codes differ by region: LP is loblolly pine in the South and lodgepole pine in the West.
Region = Literal["south", "west"]

# What cruisers write, for species that the table names otherwise.
_SHORT_NAMES = {
    "Juniperus virginiana": 68,
    "loblolly": 131,
    "slash": 111,
    "longleaf": 121,
    "shortleaf": 110,
    "tulip poplar": 621,
    "tuliptree": 621,
    "sycamore": 731,
    "beech": 531,
    "persimmon": 521,
    "dogwood": 491,
    "Quercus montana": 832,
    "other softwood": 299,
    "other hardwood": 998,
    "miscellaneous hardwood": 998,
    "misc hardwood": 998,
    "hardwood": 998,
    "red cedar": 68,
    "coast redwood": 211,
    "coast live oak": 801,
    "Notholithocarpus densiflorus": 631,
}
_INFRASPECIFIC = re.compile(r"\s+(var|ssp|subsp)\.?\s.*|\s+(L|Mill|Engelm|Michx|Marsh)\.$")


@dataclass(frozen=True)
class TreeSpecies:
    """`native_to_georgia` (yes, no or uncertain) and the two protocol groups are partly model-labelled."""

    common_name: str
    scientific_name: str
    fia_code: int | None
    softwood: bool
    jenkins_group: int
    specific_gravity: Decimal | None
    native_to_georgia: str
    georgia_group: str
    california_equation: str


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", re.sub(r"\s(sp|species)\b", " spp", name.casefold()))


@cache
def _index(region: Region) -> dict[str, TreeSpecies]:
    index: dict[str, TreeSpecies] = {}
    for row in shipped_rows("species.csv"):
        species = TreeSpecies(
            common_name=row["common_name"],
            scientific_name=row["scientific_name"],
            fia_code=int(row["fia_code"]) if row["fia_code"] else None,
            softwood=row["wood_type"] == "softwood",
            jenkins_group=int(row["jenkins_group"]),
            specific_gravity=Decimal(row["wood_specific_gravity"]) if row["wood_specific_gravity"] else None,
            native_to_georgia=row["native_to_georgia"],
            georgia_group=row["ga_table_4_1_group"],
            california_equation=row["ca_table_2_1_row"],
        )
        code = row["fvs_sn_code" if region == "south" else "fvs_west_code"]
        for name in (row["fia_code"], row["plants_symbol"], code, row["common_name"], row["scientific_name"]):
            if name:
                index.setdefault(_key(name), species)
    return index | {_key(name): index[str(code)] for name, code in _SHORT_NAMES.items()}


def find_species(name: str, region: Region = "south") -> TreeSpecies | None:
    """By common or scientific name, FIA code, PLANTS symbol or the region's FVS code."""
    name = name.strip()[:200]
    if code := re.fullmatch(r"0*(\d{1,4})(?:[.,]0*)?", name):
        name = code[1]
    index = _index(region)
    kind, _, qualifier = name.partition(",")
    forms = (name, f"{qualifier} {kind}", _INFRASPECIFIC.sub("", name), f"{name} spp.")
    return next((index[key] for key in map(_key, forms) if key in index), None)


def similar_species(name: str, region: Region = "south") -> list[TreeSpecies]:
    """Suggestions for a name that was not found. They are for a person to confirm."""
    index = _index(region)
    typed = _key(name[:60])
    natives = [each for each in index.values() if each.native_to_georgia == "yes" and region == "south"]
    holding = [each for each in natives if len(typed) > 2 and typed in _key(each.common_name)]
    close = get_close_matches(typed, [key for key in index if len(key) > 3], n=4, cutoff=0.75)
    return list(dict.fromkeys([*holding, *(index[key] for key in close)]))[:4]
