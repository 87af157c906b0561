"""A search's projects as a spreadsheet, and their boundaries as GeoJSON."""

from collections.abc import Iterator

from msgspec import Raw, structs
from sqlalchemy import ColumnElement, select

from portal.files.spreadsheets import Value, spreadsheet
from portal.files.streams import json_chunks
from portal.models.base import db
from portal.models.boundaries import Boundary
from portal.models.parcels import Parcel
from portal.models.projects import Project, reference
from portal.registry import search
from portal.registry.boundaries import SHOWN
from portal.registry.open_data import records, shapes

# A boundary can be thousands of times the size of a project's row.
PROJECTS_AT_ONCE, BOUNDARIES_AT_ONCE = 1000, 20


def project_table(extension: str, filters: search.Filters) -> Iterator[bytes]:
    """The API's fields, in the search page's order."""
    return spreadsheet(extension, shapes.Project.__struct_fields__, _rows(filters), title="Projects")


def geojson(*conditions: ColumnElement[bool]) -> Iterator[bytes]:
    """A feature for each boundary of the projects that meet the conditions."""
    return json_chunks(type="FeatureCollection", features=_features(conditions))


def _rows(filters: search.Filters) -> Iterator[list[Value]]:
    for project in db.session.scalars(search.matching(filters).execution_options(yield_per=PROJECTS_AT_ONCE)):
        yield [_cell(value) for value in structs.astuple(records.project(project))]


def _cell(value: Value | tuple[str, ...]) -> Value:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "; ".join(value) if isinstance(value, tuple) else value


def _features(conditions: tuple[ColumnElement[bool], ...]) -> Iterator[dict[str, object]]:
    rows = select(Project.id, Project.name, Parcel.number, Parcel.name, Boundary.acres, Boundary.geometry)
    rows = rows.select_from(Boundary).join(Parcel).join(Project).where(SHOWN, *conditions)
    found = db.session.execute(
        rows.order_by(Project.id, Parcel.number).execution_options(yield_per=BOUNDARIES_AT_ONCE)
    )
    for project_id, project, number, name, acres, geometry in found:
        owner = {"project_id": project_id, "reference": reference(project_id), "project": project}
        properties = {**owner, "parcel": number, "name": name, "mapped_acres": acres}
        yield {"type": "Feature", "properties": properties, "geometry": Raw(geometry.encode())}
