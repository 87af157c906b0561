"""Tally's flat export: five rows to an item, one for each life-cycle stage, with totals and not factors."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal

from portal.carbon.buildings.bill import Factors, Line, Side, Stage, System, kind_named, names_other_than_wood
from portal.carbon.buildings.units import Unit
from portal.carbon.units import ZERO
from portal.errors import FileProblems, InputError, Problem
from portal.files.buildings.factors import per_unit
from portal.files.buildings.placing import BUILDING, SYSTEM, placer
from portal.files.tables import Column, LeftOut, Row, Source, open_table

_STAGE, _GWP = "Life Cycle Stage", "Global Warming Potential Total (kgCO2eq)"
_COLUMNS = (
    BUILDING,
    SYSTEM,
    Column("material", "Material Name", required=True, blanks=True),
    Column("stage", _STAGE, required=True),
    Column("gwp", _GWP, kind="quantity", required=True, negative=True),
    Column("mass", "Mass Total (kg)", kind="quantity", required=True, blanks=True),
)
_STAGES = {
    r"\ba1\b|^product": Stage.PRODUCT,
    r"\ba4\b|^transport": Stage.TRANSPORT,
    r"\ba5\b|^(on-site )?construction": Stage.CONSTRUCTION,
    r"\bc[1-4]\b|^end of life": Stage.END_OF_LIFE,
}
_NEVER_COUNTED = re.compile(r"\b(b[1-7]|d)\b|^maintenance|^operational")
# kg CO2 in a kg as delivered: the Carbon Leadership Forum's stored carbon database (CC BY 4.0).
STORED_PER_KG = {
    "CLT": Decimal("1.606"),
    "glulam": Decimal("1.577"),
    "LVL": Decimal("1.655"),
    "plywood": Decimal("1.681"),
    "OSB": Decimal("1.643"),
    "softwood": Decimal("1.638"),
    "cellulose insulation": Decimal("1.489"),
}
_LONG_NAMES = {
    "CLT": "cross.laminated",
    "glulam": "glued?.laminated",
    "LVL": "laminated veneer",
    "OSB": "oriented strand",
}
_STORED_SOURCE = "stored CO2 from the Carbon Leadership Forum’s stored carbon database"
_WITH_BIOGENIC = (
    "This Tally report includes biogenic carbon, so its wood would be credited twice: once in A1–A3 and again "
    "as stored carbon. The two cannot be separated in this file. In Tally, set the report to exclude biogenic "
    "carbon, save it again as an Excel report, and upload the sheet that has one row for each material and "
    "life-cycle stage. The registry then adds the stored carbon from each product’s mass."
)


@dataclass
class _Item:
    mass: Decimal = ZERO
    gwp: dict[Stage, Decimal] = field(default_factory=dict)


def is_tally(source: Source) -> bool:
    return source.mentions(_STAGE, _GWP) or source.mentions("Row Labels", f"Sum of {_GWP}")


def read_tally(source: Source) -> list[Line]:
    if not source.mentions(_STAGE, _GWP):
        raise InputError(
            "This is one of Tally’s summary sheets, which merge stages that the protocol never counts. "
            "Upload the sheet that has one row for each material and life-cycle stage."
        )
    table = open_table(source, _COLUMNS)
    _refuse_biogenic(table.read(lambda row: row), table.heading("gwp"))
    source.left_out.clear()
    place = placer(table)
    several_options = len(table.distinct("building")) > 1
    items: dict[tuple[Side, System, str], _Item] = defaultdict(_Item)

    def add(row: Row) -> Row:
        if (stage := _stage(row["stage"])) is None:
            raise LeftOut("modules B and D are never counted")
        if stage is not Stage.CONSTRUCTION and not row["material"]:
            raise InputError("A material is needed here.", field="material")
        # Tally's row for site work names no design option.
        if not row["building"] and several_options:
            raise LeftOut("it names no design option; add it by hand to the building that it belongs to")
        item = items[(*place(row), row["material"] or "Construction processes")]
        item.gwp[stage] = item.gwp.get(stage, ZERO) + row["gwp"]
        if stage is Stage.PRODUCT:
            item.mass += row["mass"] or ZERO
        return row

    table.read(add)
    source.note(
        "Read as a Tally export. Rows of one material and system were added up, by product-stage mass."
    )
    source.note("Tally reports C2–C4 and no C1 (demolition).")
    return [_line(source, *key, item) for key, item in items.items()]


def _stage(label: str) -> Stage | None:
    found = next((stage for words, stage in _STAGES.items() if re.search(words, label.lower())), None)
    if not found and not _NEVER_COUNTED.search(label.lower()):
        raise InputError(f"“{label}” is not a life-cycle stage.", field="stage")
    return found


def _refuse_biogenic(rows: list[Row], heading: str) -> None:
    """Concrete can hide it in a total, so each product-stage row is tested."""
    product = re.compile(next(iter(_STAGES)), re.IGNORECASE)
    negative = [
        Problem(f"A1–A3 of “{row['material']}” is negative: {row['gwp']:,.0f} kg CO2e.", row.line, heading)
        for row in rows
        if row["gwp"] < 0 and product.search(row["stage"])
    ]
    if negative:
        raise FileProblems([Problem(_WITH_BIOGENIC), *negative])


def _stored_in(material: str) -> Decimal:
    if names_other_than_wood(material):
        return ZERO
    for name, kilograms in STORED_PER_KG.items():
        if re.search(rf"\b({name}|{_LONG_NAMES.get(name, name)})", material, re.IGNORECASE):
            return kilograms
    return ZERO


def _line(source: Source, building: Side, system: System, name: str, item: _Item) -> Line:
    quantity, unit = (item.mass, Unit.KG) if item.mass else (Decimal(1), Unit.EACH)
    factors = {stage: per_unit(total, quantity) for stage, total in item.gwp.items()}
    stored = _stored_in(name) if item.mass else ZERO
    kind = kind_named(name, stores_carbon=stored > 0)
    if stored:
        source.note(
            f"Tally exports no stored carbon. “{name}” was given {stored} kg per kg, {_STORED_SOURCE}."
        )
    elif kind.is_wood:
        source.note(f"Tally exports no stored carbon. Enter that of “{name}” from its EPD.")
    unstated = None if item.mass else ZERO
    return Line(
        building=building,
        system=system,
        material=name,
        kind=kind,
        quantity=quantity,
        unit=unit,
        factors=Factors(
            per=unit,
            a1_a3=factors.get(Stage.PRODUCT, ZERO),
            a4=factors.get(Stage.TRANSPORT, unstated),
            a5=factors.get(Stage.CONSTRUCTION),
            c1_c4=factors.get(Stage.END_OF_LIFE, unstated),
            stored=stored,
            source=f"Tally export; {_STORED_SOURCE}" if stored else "Tally export",
        ),
    )
