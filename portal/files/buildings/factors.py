"""The carbon columns of a table, whose headings may state kilograms or tons, per unit or for the line."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Context, Decimal

from portal.carbon.buildings.units import Unit, parse_unit
from portal.errors import InputError
from portal.files.tables import Column, Question, Row, Table

_NAMES = {
    "a1_a3": (
        "A1–A3",
        "embodied",
        "embodied carbon",
        "embodied GWP",
        "unit embodied GWP",
        "GWP",
        "GWP A1-A3",
    ),
    "stored": ("Stored carbon", "stored", "embedded", "embedded carbon", "unit embedded GWP", "sequestered"),
    "a4": ("A4", "GWP A4"),
    "a5": ("A5", "GWP A5"),
    "c1_c4": ("C1–C4", "GWP C1-C4", "end of life"),
    "fossil": ("A1–A3 fossil", "GWP fossil"),
    "luluc": ("A1–A3 land use", "GWP luluc"),
}
_ENDINGS = [
    "",
    *(
        f" {mass}co2e{per}"
        for mass in ("kg", "t")
        for per in ("", *(f" per {one}" for one in ("unit", *Unit)))
    ),
]
CARBON_COLUMNS = tuple(
    Column(
        key,
        names[0],
        tuple(name + ending for name in names for ending in _ENDINGS),
        "quantity",
        negative=True,
    )
    for key, names in _NAMES.items()
)

_CARBON_UNIT = re.compile(
    r"(?:^|[\s(\[])(kg|t|tonnes?) ?co2 ?-?(?:eq?)?\.? ?(?:(?:/|per) ?([^)\]]+))?[)\]]?$"
)
_ANSWERS = {
    "kg-per-unit": "kg CO2e for one unit of the material",
    "t-per-unit": "Metric tons of CO2e for one unit of the material",
    "kg-per-line": "kg CO2e for the whole line",
    "t-per-line": "Metric tons of CO2e for the whole line",
}
# As many digits as a spreadsheet keeps, so that a downloaded bill reads back the same.
_SPREADSHEET = Context(prec=15)


@dataclass(frozen=True)
class Figures:
    """kg CO2e for one `per`, by column key."""

    per: Unit
    values: dict[str, Decimal]


def per_unit(total: Decimal, quantity: Decimal) -> Decimal:
    return Decimal(f"{_SPREADSHEET.divide(total, quantity):f}")


def read_figures(table: Table, row: Row, unit: Unit, factor_unit: Unit | None) -> Figures:
    values, pers = {}, {factor_unit} if factor_unit else set()
    for key in _NAMES:
        if row[key] is None:
            continue
        mass, per = _meaning(table, row, key)
        value = row[key] if mass == "kg" else Decimal(f"{row[key].scaleb(3):f}")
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
    return Figures(pers.pop() if pers else unit, values)


def _meaning(table: Table, row: Row, key: str) -> tuple[str, str]:
    written = row.unit(key) or table.heading(key)
    stated = _CARBON_UNIT.search(unicodedata.normalize("NFKC", written).lower().replace("_", " "))
    if stated and stated[2]:
        return stated[1], stated[2].strip()
    options = {answer: label for answer, label in _ANSWERS.items() if not stated or answer[0] == stated[1][0]}
    answer = table.source.ask(Question(f"meaning.{key}", f"What does “{table.heading(key)}” hold?", options))
    mass, _, per = answer.partition("-per-")
    return mass, per
