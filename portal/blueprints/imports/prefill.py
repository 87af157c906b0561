"""A confirmed cruise or projection as answers to an inventory form, for the forester to check and sign."""

from flask import request
from werkzeug.datastructures import MultiDict

from portal.carbon.forests.cruise import Cruise
from portal.carbon.forests.projection import Projection
from portal.carbon.forests.wood import WOOD_OF, Route
from portal.carbon.units import rounded
from portal.formats import counted
from portal.models.parcels import Parcel
from portal.registry.forests.cruises import imports_of

_PINES = {wood: species for species, wood in WOOD_OF.items()}


def with_imports(parcel: Parcel, answers: "MultiDict[str, str]") -> "MultiDict[str, str]":
    """The answers, overlaid with the uploads that the address names."""
    named = {request.args.get(name, type=int) for name in ("cruise", "projection")} - {None}
    filled, notes = MultiDict(answers), []
    for kept in reversed(imports_of(parcel) if named else []):
        if kept.id not in named:
            continue
        figures: dict[str, object] = {}
        if cruise := kept.cruise:
            figures = _measured(cruise)
            for name, value in _suggested(cruise).items():
                filled.setdefault(name, str(value))
            notes += [f"Cruise of {counted(cruise.plots, 'plot')}.", cruise.method[0]]
        elif kept.projection:
            figures = _grid(kept.projection)
            notes += ["Later years are from a growth projection.", *kept.projection.method]
        notes.append(f"The file's SHA-256 begins {kept.file.sha256[:16]}.")
        for name, value in figures.items():
            filled[name] = "" if value is None else str(value)
    if notes:
        filled["notes"] = " ".join(notes)
    return filled


def _measured(cruise: Cruise) -> dict[str, object]:
    assert cruise.stem
    return {
        "route": Route.CARBON,
        "pulpwood": cruise.stem.pulpwood,
        "sawtimber": cruise.stem.sawtimber,
        "error_percent": cruise.sample.error_percent,
        "trees_per_acre": cruise.trees_per_acre and rounded(cruise.trees_per_acre, 1),
        "basal_area": cruise.basal_area and rounded(cruise.basal_area, 1),
    } | ({"inventory_year": cruise.year} if cruise.year else {})


def _suggested(cruise: Cruise) -> dict[str, object]:
    """What the cruise only hints at, and so never replaces an earlier answer."""
    hints = {
        "species": cruise.wood and _PINES.get(cruise.wood),
        "wood": cruise.wood,
        "origin": "natural" if cruise.planted is False else None,
    }
    return {name: value for name, value in hints.items() if value}


def _grid(projection: Projection) -> dict[str, object]:
    cells: dict[str, object] = {}
    for row in projection.years:
        cells |= {
            f"pulpwood_{row.year}": row.stem.pulpwood,
            f"sawtimber_{row.year}": row.stem.sawtimber,
            f"measured_{row.year}": None,
        }
    return cells
