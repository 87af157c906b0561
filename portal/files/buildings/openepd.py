"""An environmental product declaration in openEPD JSON, as a material with factors."""

from codecs import BOM_UTF8
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

import msgspec

from portal.carbon.buildings.bill import Factors, Kind, kind_named
from portal.carbon.buildings.library import Material
from portal.carbon.buildings.units import Dimension, Unit, convert, parse_unit
from portal.carbon.units import ZERO
from portal.errors import InputError
from portal.files.buildings.factors import per_unit
from portal.parsing import LARGEST, parse_date, tidy

_PREFERRED_METHOD = "TRACI 2.1"
_KILOGRAMS_IN = {"kgco2e": 1, "kgco2eq": 1, "kgco2": 1, "tco2e": 1000}
_SMALLEST = Decimal("1e-20")

# Impact name → stage → {mean, unit}. An impact also holds scenarios and extensions, which are not read.
_Impacts = dict[str, Any]


@dataclass
class _Amount:
    qty: Decimal | None = None
    unit: str | None = None


@dataclass
class _Measurement:
    mean: Decimal
    unit: str | None = None


@dataclass
class _Document:
    doctype: str = ""
    product_name: str | None = None
    name: str | None = None
    declared_unit: _Amount | None = None
    kg_per_declared_unit: _Amount | None = None
    kg_C_biogenic_per_declared_unit: _Amount | None = None
    valid_until: str | None = None
    impacts: dict[str, _Impacts | None] | None = field(default_factory=dict)


def is_json(data: bytes) -> bool:
    return data.removeprefix(BOM_UTF8).lstrip().startswith(b"{")


def read_epd(data: bytes, *, excludes_biogenic: bool = False) -> Material:
    """`excludes_biogenic` is the user's word, needed where a product holds carbon and the file is silent."""
    try:
        return _material(msgspec.json.decode(data.removeprefix(BOM_UTF8), type=_Document), excludes_biogenic)
    except (msgspec.MsgspecError, UnicodeError, RecursionError) as error:
        raise InputError(f"The file is not valid openEPD JSON: {error}.") from None


def _material(document: _Document, excludes_biogenic: bool) -> Material:
    if document.doctype.lower() != "openepd":
        raise InputError("The file is JSON, but its “doctype” is not “openEPD”.")
    name = tidy(document.product_name or document.name or "")[:200] or "Unnamed product"
    declared = document.declared_unit
    if not declared or not declared.unit or _checked(declared.qty or ZERO) <= 0 or not declared.qty:
        raise InputError("The EPD has no “declared_unit”, so its figures cannot be used.")
    amount, per = declared.qty, parse_unit(declared.unit)
    method, impacts = _method(document)
    stored = _stored(document.kg_C_biogenic_per_declared_unit)
    kind = kind_named(name, stores_carbon=bool(stored))
    making = _without_biogenic(impacts, ["A1A2A3"])
    if making is None:
        making = _without_biogenic(impacts, ["A1", "A2", "A3"], all_needed=True)
    if making is None:
        raise InputError(f"The EPD has no global warming figure for A1–A3 under {method}.")
    if kind is not Kind.CONVENTIONAL:
        _check_biogenic(impacts, making, excludes_biogenic)

    def each(total: Decimal | None) -> Decimal | None:
        return None if total is None else per_unit(total, amount)

    weight = each(_kilograms(document.kg_per_declared_unit)) or None
    density = per_unit(weight, per.size) if weight else None
    factors = Factors(
        per=per,
        a1_a3=each(making),
        a4=each(_without_biogenic(impacts, ["A4"])),
        a5=each(_without_biogenic(impacts, ["A5"])),
        c1_c4=each(_without_biogenic(impacts, ["C1", "C2", "C3", "C4"])),
        stored=each(stored) or ZERO,
        kg_per_m3=density if per.dimension is Dimension.VOLUME else None,
        kg_per_m2=density if per.dimension is Dimension.AREA else None,
        source=f"EPD of {name} ({tidy(method)[:40]})",
        valid_until=_expiry(document.valid_until),
    )
    note = "The EPD states no biogenic carbon, so stored carbon is unknown and starts at 0." * (
        stored is None
    )
    return Material("", name, "EPD", kind, factors, note)


def _method(document: _Document) -> tuple[str, _Impacts]:
    """One impact method is taken whole; figures of two are never mixed."""
    usable = {
        name: impacts
        for name, impacts in (document.impacts or {}).items()
        if impacts and (impacts.get("gwp") or impacts.get("gwp-fossil"))
    }
    if not usable:
        raise InputError("The EPD has no global warming figures: its “impacts” hold no “gwp”.")
    name = _PREFERRED_METHOD if _PREFERRED_METHOD in usable else next(iter(usable))
    return name, usable[name]


def _without_biogenic(
    impacts: _Impacts, stages: Iterable[str], *, all_needed: bool = False
) -> Decimal | None:
    def one(stage: str) -> Decimal | None:
        if (fossil := _figure(impacts, "gwp-fossil", stage)) is not None:
            return fossil + (_figure(impacts, "gwp-luluc", stage) or 0)
        total = _figure(impacts, "gwp", stage)
        return None if total is None else total - (_figure(impacts, "gwp-biogenic", stage) or 0)

    figures = [one(stage) for stage in stages]
    given = [figure for figure in figures if figure is not None]
    return None if not given or (all_needed and None in figures) else sum(given, ZERO)


def _figure(impacts: _Impacts, impact: str, stage: str) -> Decimal | None:
    stages = msgspec.convert(impacts.get(impact) or {}, dict[str, Any])
    if not (found := msgspec.convert(stages.get(stage), _Measurement | None)):
        return None
    factor = _KILOGRAMS_IN.get((found.unit or "kgCO2e").lower().replace(" ", ""))
    if factor is None:
        raise InputError(f"The EPD gives {impact} {stage} in “{found.unit}”, and not in kgCO2e.")
    return _checked(found.mean) * factor


def _check_biogenic(impacts: _Impacts, making: Decimal, excludes_biogenic: bool) -> None:
    if making < 0:
        raise InputError(
            "The EPD’s A1–A3 is negative: it nets out the carbon in the product, which would be credited twice. "
            "Ask the maker for a file with “gwp-fossil” and “gwp-luluc”, or type those figures from the PDF."
        )
    if not (impacts.get("gwp-fossil") or impacts.get("gwp-biogenic") or excludes_biogenic):
        raise InputError(
            "This product holds carbon, and the file does not say whether its figures leave biogenic carbon "
            "out. Check the EPD. If they do, say so here and choose the file again.",
            field="excludes_biogenic",
        )


def _stored(carbon: _Amount | None) -> Decimal | None:
    """The format has given this field both as carbon and as CO2e, so its unit decides."""
    if not carbon or carbon.qty is None:
        return None
    if factor := _KILOGRAMS_IN.get((carbon.unit or "").lower().replace(" ", "")):
        return abs(_checked(carbon.qty)) * factor
    return (_kilograms(_Amount(carbon.qty, (carbon.unit or "kg").removesuffix("C"))) or ZERO) * 44 / 12


def _kilograms(mass: _Amount | None) -> Decimal | None:
    if not mass or mass.qty is None:
        return None
    return convert(abs(_checked(mass.qty)), parse_unit(mass.unit or "kg"), Unit.KG)


def _checked(number: Decimal) -> Decimal:
    if not number.is_finite() or number.copy_abs() >= LARGEST:
        raise InputError(f"The EPD holds a figure that is out of range: {str(number)[:40]}.")
    return number if number.copy_abs() >= _SMALLEST else ZERO


def _expiry(text: str | None) -> date | None:
    return parse_date(text[:10]) if text else None
