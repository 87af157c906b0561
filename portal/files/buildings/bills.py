"""A bill of materials in our own columns, or any take-off through column mapping."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal

from portal.carbon.buildings.bill import FREIGHT, Factors, Haul, Kind, Line, Side, System, kind_named
from portal.carbon.buildings.notices import NETTED_STORAGE
from portal.carbon.buildings.units import Unit, parse_unit
from portal.carbon.units import KM_PER_MILE, ZERO
from portal.errors import FileProblems, InputError, Problem
from portal.files import tables
from portal.files.buildings.factors import carbon_columns, note_unread_carbon, read_figures
from portal.files.buildings.openepd import is_json, read_epd
from portal.files.buildings.placing import BUILDING, SYSTEM, Headings, placer
from portal.files.buildings.tally import is_tally, read_tally
from portal.files.spreadsheets import Value, spreadsheet
from portal.files.tables import Column, LeftOut, Question, Row, Source, Table, open_table
from portal.parsing import fold

LONGEST_NAME = 200

_AMOUNTS = (
    "quantity",
    "qty",
    "amount",
    "weight",
    "mass",
    "volume",
    "area",
    "Material: Volume",
    "Material: Area",
)
_DENSITIES = (
    tables.Unit("kg/m³", spellings=("kg per m3",)),
    tables.Unit("lb/ft³", Unit.LB.size, ("pcf",), Unit.FT3.size),
    tables.Unit("kN/m³", Decimal(1000), per=Decimal("9.80665")),
)
_WEIGHTS = (tables.Unit("kg/m²"), tables.Unit("lb/ft²", Unit.LB.size, ("psf",), Unit.FT2.size))
_DISTANCES = (tables.Unit("km", spellings=("kilometers",)), tables.Unit("miles", KM_PER_MILE, ("mi",)))
_FIRST_COLUMNS = (
    BUILDING,
    SYSTEM,
    Column(
        "material",
        "Material",
        ("material name", "building material", "building material name", "product", "name"),
        required=True,
        blanks=True,
    ),
    Column(
        "quantity",
        "Quantity",
        (*_AMOUNTS, *(f"{name} {unit}" for name in _AMOUNTS for unit in Unit)),
        "quantity",
        required=True,
        blanks=True,
    ),
    Column("unit", "Unit", ("units", "UOM", "unit of measure")),
    Column("source", "Source", ("EPD", "LCI/EPD source data", "reference")),
)
_LAST_COLUMNS = (
    Column("factor_unit", "Factor unit", ("declared unit",)),
    Column("kind", "Kind", hint=", ".join(Kind).capitalize()),
    Column("kg_per_m3", "Density", ("unit weight", "Material: Unit weight"), "number", units=_DENSITIES),
    Column("kg_per_m2", "Areal weight", kind="number", units=_WEIGHTS),
    Column("km", "Distance", ("transport distance", "A4 distance"), "number", units=_DISTANCES),
    Column("mode", "Transport mode", ("mode",)),
    Column(
        "life",
        "Service life",
        ("service life (years)",),
        "whole",
        units=(tables.Unit("years"),),
        default_unit="years",
    ),
    Column("life_source", "Service life source"),
    Column("valid_until", "EPD valid until", ("valid until", "EPD expiry", "expires"), "date"),
)
# The columns that we write: each heading, its hint, and its cells in the template.
TEMPLATE = tuple(
    Column(
        heading,
        heading,
        kind="number" if re.search("quantity|_per_", heading) else "text",
        required=heading in ("material", "quantity"),
        hint=hint,
        examples=examples,
    )
    for heading, hint, examples in (
        ("building", "project or baseline", ("project", "baseline")),
        ("system", "foundation, structure, envelope or other", ("structure", "structure")),
        ("material", "any name", ("Glulam", "Hot-rolled steel")),
        ("quantity", "", ("15.1", "3.7")),
        ("unit", ", ".join(Unit), ("m3", "t")),
        ("source", "where the factors come from", ("AWC/CWC 2020 glulam EPD", "AISC 2025 LCA report")),
        ("embodied_tco2e_per_unit", "A1–A3, without biogenic carbon", ("0.137", "1.08")),
        ("embedded_tco2e_per_unit", "stored carbon", ("0.8716", "0")),
        ("a4_tco2e_per_unit", "transport to the site", ()),
        ("a5_tco2e_per_unit", "construction", ()),
        ("c1_c4_tco2e_per_unit", "end of life", ()),
        ("factor_unit", "if the factors are for another unit than the quantity", ()),
        ("kind", ", ".join(Kind), ()),
        ("density_kg_per_m3", "to convert between weight and volume", ()),
        ("areal_weight_kg_per_m2", "to convert between weight and area", ()),
        ("distance_km", "to work out A4", ()),
        ("transport_mode", ", ".join(FREIGHT), ()),
        ("service_life_years", "if it stores carbon and is not mass timber", ()),
        ("service_life_source", "", ()),
        ("epd_valid_until", "", ()),
    )
)


def read_bill(source: Source) -> list[Line]:
    """A line whose file gives no factors comes back without any, to be matched to the library."""
    if is_json(source.data):
        epd = read_epd(source.data, excludes_biogenic=True)
        raise InputError(
            f"This is the EPD of “{epd.name}” (A1–A3: {epd.factors.a1_a3:,f} kg CO2e per {epd.factors.per.symbol}). "
            "It has no quantities, so it is not a bill. Attach it to the claim, then choose it for a line."
        )
    return read_tally(source) if is_tally(source) else _read_table(source)


def too_many_lines(limit: int) -> InputError:
    return InputError(
        f"A building may have at most {limit:,} material lines. Add up the lines of each material."
    )


def write_bill(extension: str, lines: Iterable[Line]) -> Iterator[bytes]:
    return spreadsheet(
        extension, [column.heading for column in TEMPLATE], map(_cells, lines), title="Bill of materials"
    )


def _read_table(source: Source) -> list[Line]:
    table = open_table(source, (*_FIRST_COLUMNS, *carbon_columns(source), *_LAST_COLUMNS))
    if not table.distinct("material"):
        raise InputError("The table has no materials to read.")
    note_unread_carbon(table)
    place, headings = placer(table), Headings(table)
    count = 0

    def make(row: Row) -> Line:
        nonlocal count
        headings.remember(row)
        if not row["material"]:
            if any(row[key] not in ("", None) for key in row.keys() - {"building", "system"}):
                raise InputError("A material is needed here.", field="material")
            raise LeftOut("a heading, with no material or quantity")
        headings.fill_in(row)
        building, system = place(row)
        count += 1
        if count > source.limits.material_lines:
            raise FileProblems([Problem(too_many_lines(source.limits.material_lines).message, row.line)])
        return _line(table, row, building, system)

    return table.read(make)


def _line(table: Table, row: Row, building: Side, system: System) -> Line:
    if row["quantity"] is None:
        if table.has("a1_a3"):
            raise InputError("A quantity is needed here.", field="quantity")
        raise LeftOut("no quantity")
    if len(row["material"]) > LONGEST_NAME:
        raise InputError(f"A name may have at most {LONGEST_NAME} characters.", field="material")
    unit = _quantity_unit(table, row)
    factor_unit = _unit(table, row["factor_unit"], "factor_unit") if row["factor_unit"] else None
    figures = read_figures(table, row, unit, factor_unit)
    stored = figures.values.get("stored", ZERO)
    line = Line(
        building=building,
        system=system,
        material=row["material"],
        kind=_kind(row["kind"]) or kind_named(row["material"], stores_carbon=stored > 0),
        quantity=row["quantity"],
        unit=unit,
        factors=Factors(
            per=figures.per,
            a1_a3=figures.values.get("a1_a3"),
            a4=figures.values.get("a4"),
            a5=figures.values.get("a5"),
            c1_c4=figures.values.get("c1_c4"),
            stored=stored,
            kg_per_m3=row["kg_per_m3"] or None,
            kg_per_m2=row["kg_per_m2"] or None,
            source=row["source"],
            valid_until=row["valid_until"],
        ),
        haul=_haul(row),
        service_life=row["life"],
        life_source=row["life_source"],
    )
    if line.nets_out_storage:
        raise InputError(NETTED_STORAGE, field="a1_a3")
    return line


def _quantity_unit(table: Table, row: Row) -> Unit:
    written = row.unit("quantity")
    if not written and (ending := re.search(rf"[ _]({'|'.join(Unit)})$", fold(table.heading("quantity")))):
        written = ending[1]
    units = {_unit(table, text, key) for key, text in (("quantity", written), ("unit", row["unit"])) if text}
    if len(units) > 1:
        raise InputError(f"The quantity is in “{written}” but the unit is “{row['unit']}”.", field="unit")
    if units:
        return units.pop()
    if table.has("unit"):
        raise InputError("A unit is needed here.", field="unit")
    options = {unit.value: unit.label.capitalize() for unit in Unit}
    return Unit(
        table.source.ask(Question("unit", f"What unit is “{table.heading('quantity')}” in?", options))
    )


def _unit(table: Table, text: str, key: str) -> Unit:
    if fold(text) in ("ton", "tons"):
        options = {"t": "Metric tons (1,000 kg)", "short ton": "Short tons (2,000 lb)"}
        text = table.source.ask(Question("ton", f"Is “{text}” metric or short?", options))
    try:
        return parse_unit(text)
    except InputError as error:
        raise InputError(error.message, field=key) from None


def _kind(text: str) -> Kind | None:
    if text and fold(text) not in list(Kind):
        raise InputError(f"“{text}” is not one of: {', '.join(Kind)}.", field="kind")
    return Kind(fold(text)) if text else None


def _haul(row: Row) -> Haul | None:
    if row["km"] is None:
        return None
    if fold(row["mode"]) not in FREIGHT:
        raise InputError(f"A distance needs one of these modes: {', '.join(FREIGHT)}.", field="mode")
    return Haul.by(fold(row["mode"]), row["km"])


def _cells(line: Line) -> list[Value]:
    factors, haul = line.factors, line.haul
    kilograms = (factors.a1_a3, factors.stored, factors.a4, factors.a5, factors.c1_c4)
    return [
        line.building.value,
        line.system.value,
        line.material,
        line.quantity,
        line.unit.value,
        factors.source,
        *(None if value is None else value.scaleb(-3).normalize() for value in kilograms),
        factors.per.value,
        line.kind.value,
        factors.kg_per_m3,
        factors.kg_per_m2,
        haul.km if haul else None,
        haul.mode if haul else None,
        line.service_life,
        line.life_source,
        factors.valid_until,
    ]
