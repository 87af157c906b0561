"""The carbon columns of a table. A heading may state any mass, of CO2e or carbon, per unit or for the line."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Context, Decimal

from portal.carbon.buildings.units import Unit, parse_unit
from portal.carbon.units import KG_PER_POUND
from portal.errors import InputError
from portal.files.tables import Column, Question, Row, Source, Table
from portal.formats import listed

_ENDINGS = [
    "",
    *(
        f" {mass}co2e{per}"
        for mass in ("kg", "t")
        for per in ("", *(f" per {one}" for one in ("unit", *Unit)))
    ),
]


def _column(key: str, *names: str) -> Column:
    spellings = tuple(name + ending for name in names for ending in _ENDINGS)
    return Column(key, names[0], spellings, "quantity", negative=True)


_USUAL_COLUMNS = (
    _column(
        "a1_a3",
        "A1–A3",
        "embodied",
        "embodied carbon",
        "embodied GWP",
        "unit embodied GWP",
        "GWP",
        "GWP A1-A3",
    ),
    _column(
        "stored", "Stored carbon", "stored", "embedded", "embedded carbon", "unit embedded GWP", "sequestered"
    ),
    _column("a4", "A4", "GWP A4"),
    _column("a5", "A5", "GWP A5"),
    _column("c1_c4", "C1–C4", "GWP C1-C4", "end of life"),
    _column("fossil", "A1–A3 fossil", "GWP fossil"),
    _column("luluc", "A1–A3 land use", "GWP luluc"),
)
# EPDs and LCA tools often give a stage in parts. The narrowest sums come first.
_PARTS = {
    "c3_c4": ("c3", "c4"),
    "c2_c4": ("c2", "c3_c4"),
    "c1_c4": ("c1", "c2_c4"),
    "a1_a3": ("a1", "a2", "a3"),
}
_PART_COLUMNS = tuple(
    _column(key, key.upper().replace("_", "–"), f"GWP {key}") for parts in _PARTS.values() for key in parts
)

# How each is named, and its kilograms.
_MASSES = {
    "kg": ("kg", Decimal(1)),
    "t": ("Metric tons of", Decimal(1000)),
    "lb": ("Pounds of", KG_PER_POUND),
    "g": ("Grams of", Decimal("0.001")),
}
_CARBON_UNIT = re.compile(
    r"(?:^|[\s(\[])(?:(?P<mass>kg|lb|g)s?|m?t|(?:metric )?tonnes?|metric tons?) ?(?:of )?"
    r"(?:co2 ?-?(?:eq?)?|(?P<carbon>c|carbon))\.? ?(?:(?:/|per) ?(?P<per>[^)\]]+))?[)\]]?$"
)
_ABOUT_CARBON = re.compile(r"co2|gwp|carbon|biogenic", re.IGNORECASE)
# As many digits as a spreadsheet keeps, so that a downloaded bill reads back the same.
_SPREADSHEET = Context(prec=15)


@dataclass(frozen=True)
class Figures:
    """kg CO2e for one `per`, by column key."""

    per: Unit
    values: dict[str, Decimal]


def carbon_columns(source: Source) -> tuple[Column, ...]:
    """The parts of a stage are offered only to a file that has them."""
    return (*_USUAL_COLUMNS, *filter(source.has_column, _PART_COLUMNS))


def note_unread_carbon(table: Table) -> None:
    if names := [f"“{heading}”" for heading in table.layout.unused if _ABOUT_CARBON.search(_plain(heading))]:
        table.source.note(f"Not counted: {listed(names)}. If a column should count, choose what it holds.")


def per_unit(total: Decimal, quantity: Decimal) -> Decimal:
    return Decimal(f"{_SPREADSHEET.divide(total, quantity):f}")


def read_figures(table: Table, row: Row, unit: Unit, factor_unit: Unit | None) -> Figures:
    values, pers = {}, {factor_unit} if factor_unit else set()
    for key in (column.key for column in (*_USUAL_COLUMNS, *_PART_COLUMNS)):
        if row.get(key) is None:
            continue
        value, per = _kilograms(table, row, key)
        if per == "line":
            if value and not row["quantity"]:
                raise InputError("The line has carbon but no quantity.", field="quantity")
            value = per_unit(value, row["quantity"]) if value else value
        pers.add({"line": unit, "unit": factor_unit or unit}.get(per) or parse_unit(per))
        values[key] = value
    if len(pers) > 1:
        raise InputError("Its factors are given for different units. Give them all for one unit.")
    if "fossil" in values:
        values["a1_a3"] = values.pop("fossil") + values.get("luluc", 0)
        table.source.note("A1–A3 is the fossil and land-use columns added, which leaves out biogenic carbon.")
    _add_up_parts(table, values)
    return Figures(pers.pop() if pers else unit, values)


def _add_up_parts(table: Table, values: dict[str, Decimal]) -> None:
    for whole, parts in _PARTS.items():
        given = [values[part] for part in parts if part in values]
        if whole in values or not given:
            continue
        if whole == "a1_a3" and len(given) < len(parts):
            raise InputError("Give all of A1, A2 and A3, even if one is 0.")
        values[whole] = sum(given, Decimal(0))
        table.source.note("Where a life-cycle stage is given in parts, they were added up.")


def _kilograms(table: Table, row: Row, key: str) -> tuple[Decimal, str]:
    """A cell in kg CO2e, and what that is for: "line", "unit" or a unit's name."""
    stated = _CARBON_UNIT.search(_plain(row.unit(key) or table.heading(key)))
    masses = [stated["mass"] or "t"] if stated else ["kg", "t"]
    is_carbon = bool(stated and stated["carbon"])
    if stated and stated["per"]:
        mass, per = masses[0], stated["per"].strip()
    else:
        options = {
            f"{mass}-per-{per}": f"{_MASSES[mass][0]} {'carbon' if is_carbon else 'CO2e'} for {what}"
            for per, what in (("unit", "one unit of the material"), ("line", "the whole line"))
            for mass in masses
        }
        question = Question(f"meaning.{key}", f"What does “{table.heading(key)}” hold?", options)
        mass, _, per = table.source.ask(question).partition("-per-")
    kilograms = row[key] * _MASSES[mass][1]
    if is_carbon:
        table.source.note(f"“{table.heading(key)}” is carbon, so it was multiplied by 44/12 to give CO2.")
        return per_unit(kilograms * 44, Decimal(12)), per
    return Decimal(f"{kilograms.normalize():f}"), per


def _plain(heading: str) -> str:
    return unicodedata.normalize("NFKC", heading).lower().replace("_", " ")
