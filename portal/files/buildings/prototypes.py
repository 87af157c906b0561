"""The table of DOE prototype values that an administrator loads."""

from decimal import Decimal
from typing import Any

from portal.carbon.buildings.bill import SYSTEMS_IN_SCOPE, Factors, System
from portal.carbon.buildings.claim import PROTOTYPES
from portal.carbon.buildings.prototypes import PrototypeValue
from portal.carbon.buildings.units import Unit
from portal.errors import InputError
from portal.files import tables
from portal.files.buildings.placing import system_named
from portal.files.tables import Column, Row, Source, open_table
from portal.parsing import fold

_PER_M2 = (tables.Unit("kg CO2e/m²"), tables.Unit("kg CO2e/ft²", per=Unit.FT2.size))
_FIGURES = {"a1_a3": "A1–A3", "a4": "A4", "a5": "A5", "c1_c4": "C1–C4", "stored": "Stored carbon"}
# The template's rows are left for the administrator to fill in: no values are published.
COLUMNS = (
    Column(
        "use",
        "Building type",
        ("type", "prototype"),
        required=True,
        examples=tuple(use for use in PROTOTYPES for _ in SYSTEMS_IN_SCOPE),
    ),
    Column("system", "System", required=True, examples=tuple(map(str, SYSTEMS_IN_SCOPE)) * len(PROTOTYPES)),
    *(
        Column(key, label, kind="number", required=key == "a1_a3", blanks=True, units=_PER_M2)
        for key, label in _FIGURES.items()
    ),
    Column("source", "Source", required=True, blanks=True),
)


def read_prototypes(source: Source) -> list[PrototypeValue]:
    uses = {fold(use): use for use in PROTOTYPES}
    seen: set[tuple[str, System]] = set()

    def make(row: Row) -> PrototypeValue:
        if row["a1_a3"] is None:
            raise tables.LeftOut("no A1–A3 value")
        if not (use := uses.get(fold(row["use"]))):
            raise InputError(f"“{row['use']}” is not one of: {', '.join(PROTOTYPES)}.", field="use")
        system = system_named(row["system"])
        if system is None or system not in SYSTEMS_IN_SCOPE:
            raise InputError(f"“{row['system']}” is not foundation, structure or envelope.", field="system")
        if not row["source"]:
            raise InputError("Say where these values are published.", field="source")
        if (use, system) in seen:
            raise InputError(f"The {system} of “{use}” is given twice.", field="system")
        seen.add((use, system))
        figures: dict[str, Any] = {key: row[key] for key in _FIGURES} | {
            "stored": row["stored"] or Decimal(0)
        }
        return PrototypeValue(use, system, Factors(per=Unit.M2, source=row["source"], **figures))

    return open_table(source, COLUMNS).read(make)
