"""A set of default tables as a spreadsheet, with one row for each stand and age."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

from portal.carbon.forests.comparison import is_shipped
from portal.carbon.forests.inventory import PLACES, check_plausible
from portal.carbon.forests.reconstruction import Rows, every_age, published_rows
from portal.carbon.forests.stands import PARAMETERS, Origin, Stand, stand_of
from portal.carbon.forests.tables import Source as Provenance
from portal.carbon.forests.tables import Table, TableSet
from portal.carbon.forests.wood import Stem
from portal.carbon.units import ZERO
from portal.errors import InputError
from portal.files.spreadsheets import Value
from portal.files.tables import Column, Row, Source, open_table
from portal.files.tables.columns import squash
from portal.formats import counted

OLDEST_AGE = 200
# Two products, each rounded to hundredths, can miss their rounded sum by this much.
_ROUNDING = Decimal("0.015")


def _carbon(key: str, label: str, spellings: tuple[str, ...], examples: tuple[str, ...]) -> Column:
    spellings += (f"{key} carbon", f"{key} tons c per acre")
    return Column(key, f"{label} tons C per acre", spellings, kind="number", examples=examples)


COLUMNS = (
    Column("species", "Species", ("timber type",), required=True, examples=("slash", "slash")),
    Column("origin", "Origin", ("stand origin",), examples=("planted-oldfield",) * 2),
    Column("site", "Site", ("site class", "site index", "site quality"), examples=("medium",) * 2),
    Column("density", "Density", ("initial density", "density class"), examples=("low",) * 2),
    Column("management", "Management", ("level of management",), examples=("intensive",) * 2),
    Column("genetics", "Genetics", ("genetic improvement",), examples=("first-generation",) * 2),
    Column("region", "Region", ("physiographic region",), examples=("all",) * 2),
    Column("thinned_at", "Thinned at age", ("thin age", "harvest type", "thinning"), examples=("", "")),
    Column("age", "Age", ("stand age",), kind="whole", required=True, examples=("5", "20")),
    _carbon("pulpwood", "Pulpwood", ("pwcarbon",), ("0", "17.68")),
    _carbon("sawtimber", "Sawtimber", ("stcarbon",), ("0", "0.14")),
    _carbon("stem", "Stem", (), ("0", "17.82")),
)
HEADINGS = (*(column.heading for column in COLUMNS), "Source")

# The codes of the protocol's section 4.5, and other usual spellings.
_SPELLINGS = {
    "other": "other-pine",
    "planted": "planted-cutover",
    "cutover": "planted-cutover",
    "oldfield": "planted-oldfield",
    "med": "medium",
    "ext": "extensive",
    "int": "intensive",
    "ui": "unimproved",
    "1g": "first-generation",
    "2g": "second-generation",
    "pid": "upper-coastal-plain",
    "piedmont": "upper-coastal-plain",
    "lcp": "lower-coastal-plain",
    "na": "",
} | {
    squash(words): choice.value
    for choices in PARAMETERS.values()
    for choice in choices
    for words in (choice.value, choice.label)
}


def table_rows(tables: TableSet) -> Iterator[list[Value]]:
    for stand, rows, provenance in tables.all_tables():
        header = [*(getattr(stand, name).value for name in PARAMETERS), stand.thinned_at]
        published = published_rows(stand) if provenance is Provenance.RECONSTRUCTED else {}
        for age, stem in rows.items():
            products = (stem.pulpwood, stem.sawtimber) if stand.species.is_pine else (None, None)
            source = Provenance.PUBLISHED if age in published else provenance
            yield [*header, age, *products, stem.total, source.value]


def read_tables(source: Source) -> tuple[Table, ...]:
    """The file's tables that differ from the shipped ones."""
    found: dict[Stand, Rows] = {}

    def add(row: Row) -> None:
        stand, age = _stand(*(row[name] for name in (*PARAMETERS, "thinned_at"))), row["age"]
        if age > OLDEST_AGE:
            raise InputError(f"A table ends by age {OLDEST_AGE}.", field="age")
        if age in found.setdefault(stand, {}):
            raise InputError(f"An earlier row already gives age {age} for this stand.", field="age")
        found[stand][age] = _stem(row, stand, source)

    open_table(source, COLUMNS).read(add)
    tables = [_table(stand, rows, source) for stand, rows in found.items()]
    different = tuple(table for table in tables if not is_shipped(table))
    if same := len(tables) - len(different):
        source.note(f"The file repeats {counted(same, 'table')} of the shipped set unchanged.")
    return different


@lru_cache(maxsize=64)
def _stand(*cells: str) -> Stand:
    *classes, thinning = cells
    answers = {
        name: _SPELLINGS.get(squash(cell), cell) for name, cell in zip(PARAMETERS, classes, strict=True)
    }
    stand = stand_of(answers, _thinning_age(thinning))
    # Dropping a distinction that the file makes would credit one class with another's figures.
    for name, answer in answers.items():
        if answer not in ("", "all", getattr(stand, name)):
            kept = Origin.NATURAL if name == "origin" else "all"
            raise InputError(
                f"The tables for {stand.kind} do not differ by {name}. Enter “{kept}”.", field=name
            )
    return stand


def _thinning_age(cell: str) -> int | None:
    if squash(cell) in ("", "0", "cc", "na", "none", "never", "neverthinned", "unthinned"):
        return None
    if age := re.fullmatch(r"[tT]? ?(\d{1,3})(\.0+)?", cell, re.ASCII):
        return int(age[1])
    raise InputError(
        f"“{cell[:40]}” is not an age. Enter it like 22 or T22, or leave it empty.", field="thinned_at"
    )


def _stem(row: Row, stand: Stand, source: Source) -> Stem:
    stem, total = Stem(row["pulpwood"] or ZERO, row["sawtimber"] or ZERO), row["stem"]
    if row["pulpwood"] is None and row["sawtimber"] is None:
        if total is None:
            raise InputError("Give the pulpwood and sawtimber carbon, or the stem carbon.", field="stem")
        stem = Stem(total)
        if stand.species.is_pine:
            source.note("Pine carbon that is not split by product is counted as pulpwood.")
    elif total is not None and abs(total - stem.total) > _ROUNDING:
        raise InputError(f"Pulpwood and sawtimber add up to {stem.total}, not {total}.", field="stem")
    check_plausible(stem, "stem" if row["pulpwood"] is None else "pulpwood")
    return stem if stand.species.is_pine else Stem(unsplit=stem.total)


def _table(stand: Stand, rows: Rows, source: Source) -> Table:
    filled = every_age(rows)
    if len(filled) > len(rows):
        source.note("Ages that the file skips are filled in along straight lines.")
    return Table(stand, min(filled), tuple(stem.rounded(PLACES) for stem in filled.values()))
