"""Cited starting values for common materials, and the match from a take-off's names to them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

from portal.carbon.buildings.bill import Factors, Kind, Line, kind_named
from portal.carbon.buildings.units import Dimension, Unit, convert
from portal.carbon.shipped import shipped_rows
from portal.carbon.units import rounded
from portal.errors import InputError

PROTOCOL = "Georgia building protocol (2024)"
PORTLAND_CEMENT_KG_PER_TONNE = Decimal(922)
# The compilers doubt this density, so the entry is offered by volume alone.
_DOUBTFUL_DENSITY = "concrete_lw_4000"
# Its published figure holds the end of life already.
_END_OF_LIFE_INCLUDED = "xps"
_PROTOCOL_PRODUCTS = {
    "softwood lumber, LVL, glulam, I-joists": ("protocol_softwood", "Softwood lumber", Unit.MBF, 1),
    "hardwood lumber": ("protocol_hardwood", "Hardwood lumber", Unit.MBF, 1),
    "softwood plywood": ("protocol_plywood", "Softwood plywood, 3/8 in", Unit.FT2, 1000),
    "oriented strandboard": ("protocol_osb", "Oriented strandboard, 3/8 in", Unit.FT2, 1000),
}


@dataclass(frozen=True)
class Material:
    key: str
    name: str
    category: str
    kind: Kind
    factors: Factors
    note: str = ""


@cache
def shipped_materials() -> tuple[Material, ...]:
    products = (row for row in shipped_rows("primary_products.csv") if row["product"] in _PROTOCOL_PRODUCTS)
    return (*map(_material, shipped_rows("materials.csv")), *map(_protocol_product, products))


def with_material(line: Line, material: Material) -> Line:
    """The line with a library entry's factors. Its own density and haul are kept."""
    own, offered = line.factors, material.factors
    factors = replace(
        offered,
        a4=None if line.haul else offered.a4,
        kg_per_m3=own.kg_per_m3 or offered.kg_per_m3,
        kg_per_m2=own.kg_per_m2 or offered.kg_per_m2,
    )
    weighed_wood = material.kind.is_wood and line.unit.dimension is Dimension.MASS
    if weighed_wood and offered.per is Unit.M3 and not factors.kg_per_m3:
        raise InputError(
            f"The library gives {material.name} by volume. Enter its density as delivered, in kg/m³: "
            "an oven-dry density would overstate the carbon stored.",
            field="kg_per_m3",
        )
    return replace(line, kind=material.kind, factors=factors)


def _material(row: dict[str, str]) -> Material:
    by_thickness = row["declared_unit"] == "m2@RSI-1"
    per = Unit.M3 if by_thickness else Unit(row["declared_unit"])
    declared = Decimal(row["thickness_m_at_rsi1" if by_thickness else "declared_qty"])
    density = Decimal(row["density"]) if row["density"] else None
    if density and row["density_unit"] == "lb/ft3":
        density = _tidy(density * Unit.LB.size / Unit.FT3.size)
    kg_per_m3, kg_per_m2 = (None, density) if per is Unit.M2 else (density, None)
    kilograms = convert(Decimal(1), per, Unit.KG, kg_per_m3, kg_per_m2)

    def by_mass(*columns: str) -> Decimal | None:
        given = [Decimal(row[column]) for column in columns if row[column]]
        return _tidy(sum(given) * kilograms) if given else None

    end_of_life = by_mass("c1_kgco2e_per_kg", "c3c4_kgco2e_per_kg") or by_mass("c2c4_tally_kgco2e_per_kg")
    by_volume_only = row["density_basis"] == "oven-dry" or row["id"] == _DOUBTFUL_DENSITY
    factors = Factors(
        per=per,
        a1_a3=_tidy(Decimal(row["gwp_a1a3_kgco2e"]) / declared),
        a4=by_mass("a4_kgco2e_per_kg"),
        c1_c4=Decimal(0) if row["id"] == _END_OF_LIFE_INCLUDED else end_of_life,
        stored=_tidy(Decimal(row["stored_co2_kg"]) / declared),
        kg_per_m3=None if by_volume_only else kg_per_m3,
        kg_per_m2=kg_per_m2,
        source=f"{row['original_source']}, through POD|LCA",
    )
    notes = [row["notes"], row["a4_c_source"]]
    if row["density_basis"] == "oven-dry":
        notes.append(f"A4 and C1–C4 are for the oven-dry mass, {density} kg/m³")
    if row["id"] == "cement_portland":
        factors = replace(factors, a1_a3=PORTLAND_CEMENT_KG_PER_TONNE, source=f"{PROTOCOL}, section 7.2")
        notes = [f"The {row['original_source']} gives {row['gwp_a1a3_kgco2e']}"]
    kind = kind_named(row["name"], stores_carbon=factors.stored > 0)
    note = " ".join(f"{words[0].upper()}{words[1:]}." for words in notes if words)
    return Material(row["id"], row["name"], row["category"], kind, factors, note)


def _protocol_product(row: dict[str, str]) -> Material:
    key, name, per, in_table_unit = _PROTOCOL_PRODUCTS[row["product"]]
    carbon = Decimal(row["metric_tons_c_per_unit"]) * 1000
    factors = Factors(
        per=per, stored=_tidy(carbon * 44 / 12 / in_table_unit), source=f"{PROTOCOL}, section 6.5"
    )
    note = f"{carbon:,.0f} kg of carbon per {row['unit']}, × 44/12. Take A1–A3 from the product’s EPD."
    return Material(key, f"{name} (protocol’s stored carbon)", "wood", Kind.WOOD, factors, note)


def _tidy(value: Decimal) -> Decimal:
    return Decimal(f"{rounded(value, 4).normalize():f}")


_SYNONYMS = {
    r"glu-?lam|glued?[ -]laminated( timber)?|\bglt\b": "glulam",
    r"cross[ -]laminated( timber)?": "clt",
    r"dowel[ -]laminated( timber)?": "dlt",
    r"reinforcing( rod| bar| steel)?|reinforcement|(welded )?wire mesh": "rebar",
    r"decking": "deck",
    r"light ?weight": "lw",
    r"hollow structural( steel| sections?)?": "hss",
    r"wide[ -]flange|w[ -]shapes?|hot[ -]rolled": "hotrolled",
    r"drywall|wall ?board|plasterboard": "gypsum",
    r"polyisocyanurate|\bpir\b": "polyiso",
    r"\bigu\b|\bglass\b": "glazing",
    r"(concrete )?masonry units?|concrete block": "cmu",
    r"(?<=\d),(?=000)": "",
}
_FILLER = {"and", "the", "of", "in", "usa", "us", "u", "s", "national", "fabricated", "type", "psi", "board"}


def _words(name: str) -> set[str]:
    name = name.lower()
    for pattern, word in _SYNONYMS.items():
        name = re.sub(pattern, word, name)
    return set(re.findall(r"[a-z]{2,}|\d{4}", name)) - _FILLER


class Matcher:
    """Suggests the entry that shares the most telling words with a name. A person always confirms it."""

    def __init__(self, materials: Iterable[Material]) -> None:
        usable = (material for material in materials if material.factors.a1_a3 is not None)
        self._entries = [(material, _words(material.name)) for material in usable]

    def suggest(self, name: str) -> Material | None:
        words = _words(name)
        rarity = {word: sum(word in known for _, known in self._entries) for word in words}

        def score(entry: tuple[Material, set[str]]) -> float:
            shared = words & entry[1]
            if all(word.isdigit() or word == "steel" for word in shared):
                return 0
            return sum((0.5 if word.isdigit() else 1) / rarity[word] for word in sorted(shared))

        best = max(self._entries, key=score)
        return best[0] if score(best) else None
