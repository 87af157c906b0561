"""A confirmed cruise or projection as answers to an inventory form, for the forester to check and sign."""

import re

from flask import request
from werkzeug.datastructures import MultiDict

from portal.carbon.forests.cruise import Cruise
from portal.carbon.forests.projection import Projection
from portal.carbon.forests.wood import WOOD_OF, Route
from portal.carbon.units import rounded
from portal.formats import counted
from portal.models.forests.cruises import ParcelImport
from portal.models.parcels import Parcel
from portal.registry.forests.cruises import imports_of

# The arguments by which a form's address names its uploads.
UPLOADS = ("cruise", "projection")

_CRUISE_NOTE, _PROJECTION_NOTE = "Cruise of ", "Later years are from a growth projection."
_GRID_CELL = re.compile(r"(pulpwood|sawtimber|measured)_\d{4}")
_PINES = {wood: species for species, wood in WOOD_OF.items()}


def with_imports(
    parcel: Parcel, answers: "MultiDict[str, str] | None", year: int | None = None
) -> "MultiDict[str, str] | None":
    """The answers, overlaid with the uploads that the address names. `year` is that of an update."""
    if request.method != "GET" or not set(UPLOADS) & set(request.args):
        return answers
    kept = {str(each.id): each for each in imports_of(parcel)}
    cruised, projected = (kept.get(request.args.get(name, "")) for name in UPLOADS)
    figures: dict[str, object] = {}
    filled, notes = MultiDict(answers or {}), "details" if year else "notes"
    lines = filled.get(notes, "").splitlines()
    if projected and projected.projection:
        # Years left over from an earlier projection would pass for this one's.
        figures |= dict.fromkeys(filter(_GRID_CELL.fullmatch, filled)) | _grid(projected.projection)
        lines = [line for line in lines if not line.startswith(_PROJECTION_NOTE)]
        lines.append(" ".join([_PROJECTION_NOTE, *projected.projection.method, _digest(projected)]))
    if cruised and (cruise := cruised.cruise):
        figures |= {name: hint for name, hint in _suggested(cruise).items() if not filled.get(name)}
        figures |= _measured(cruise)
        if year:
            figures |= {f"{name}_{year}": figures[name] for name in ("pulpwood", "sawtimber")} | {
                "measured": "yes"
            }
        lines = [line for line in lines if not line.startswith(_CRUISE_NOTE)]
        lines.insert(0, " ".join([_summary(cruise), cruise.method[0], _digest(cruised)]))
    for name, value in (figures | {notes: "\n".join(lines)}).items():
        filled[name] = "" if value is None else str(value)
    return filled


def _summary(cruise: Cruise) -> str:
    dated = f", dated {cruise.year}" if cruise.year else ""
    plots, error = counted(cruise.plots, "plot"), cruise.sample.error_percent
    return f"{_CRUISE_NOTE}{plots}{dated}, with a sampling error of {error}%."


def _digest(kept: ParcelImport) -> str:
    return f"The file's SHA-256 begins {kept.file.sha256[:16]}."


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
