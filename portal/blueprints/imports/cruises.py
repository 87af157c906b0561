"""The cruise calculator, and the uploads that fill in a parcel's inventory."""

from dataclasses import replace
from decimal import Decimal
from typing import TypeVar
from urllib.parse import parse_qsl, urlencode

from flask import Blueprint, Response, request, url_for
from markupsafe import Markup

from portal.blueprints.common.access import logged_in, me, own_project, parcel_of, public
from portal.blueprints.common.fields import Number
from portal.blueprints.common.forms import Form
from portal.blueprints.common.responses import done, local_url
from portal.blueprints.imports.flow import Confirmed, ImportPage
from portal.carbon.forests.cruise import Cruise
from portal.carbon.forests.projection import Projection
from portal.carbon.units import rounded
from portal.drawing.charts import Line, column_chart, line_chart
from portal.files.forests import projections, tree_lists
from portal.files.forests.cruises import read_cruise
from portal.models.parcels import Parcel
from portal.models.projects import Kind
from portal.registry.forests import cruises, signing

T = TypeVar("T")

blueprint = Blueprint("cruises", __name__)
blueprint.add_app_template_global(cruises.cruise_behind)

PARCEL = "/projects/<int:project_id>/parcels/<int:number>"
CRUISE = ImportPage(
    title="Work up a timber cruise",
    noun="cruise",
    read=lambda source: read_cruise(source, cruises.required_precision()),
    shape=Cruise,
    preview="cruises/_result.html",
    columns=tree_lists.TEMPLATE,
    intro="Get stocking, carbon and sampling error from your plots. Send a tree list from prism or fixed plots, "
    "plot totals, an FVS tree list or database, or FIA's TREE table.",
)
PROJECTION = ImportPage(
    title="Upload a growth projection",
    noun="projection",
    read=projections.read_projection,
    shape=Projection,
    preview="cruises/_projection.html",
    columns=projections.TEMPLATE,
    intro="Fill in the later years from your growth model. Send a spreadsheet of years, or FVS's FVS_Carbon table.",
)


class ProductsForm(Form):
    sawtimber_percent = Number(
        "Share that is sawtimber",
        hint="The file does not separate products. This share applies to every year; the rest is pulpwood.",
        unit="%",
        most=100,
    )


@blueprint.app_template_global()
def diameter_chart(cruise: Cruise) -> Markup:
    """Seedlings would dwarf the timber, so trees under an inch are left to the table."""
    trees = dict(cruise.diameters)
    classes = range(min(filter(None, trees), default=2), max(trees) + 1, 2)
    columns = {str(inches): trees.get(inches, Decimal(0)) for inches in classes}
    return column_chart(
        "Live trees by diameter", columns, unit="Trees an acre", across="Diameter class, inches"
    )


@blueprint.app_template_global()
def projection_chart(projection: Projection) -> Markup:
    line = Line(
        "Stem carbon", {row.year: row.stem.total for row in projection.years}, projection.years[0].year
    )
    return line_chart("Projected stem carbon", [line], unit="Tons an acre")


@blueprint.route("/cruise", methods=["GET", "POST"])
@public
def calculator() -> Response:
    return CRUISE.respond()


@blueprint.route(f"{PARCEL}/cruise", methods=["GET", "POST"])
@logged_in
def upload(project_id: int, number: int) -> Response:
    parcel = parcel_of(own_project(project_id, *signing.PREPARERS, kind=Kind.FOREST), number)

    def keep(seen: Confirmed[Cruise]) -> Response:
        kept = cruises.keep(me(), parcel, seen.result, seen.upload, seen.remarks)
        return done(
            "The cruise is filled in below. Check it and add the rest.", _form_url(parcel, cruise=kept.id)
        )

    return replace(
        _for_parcel(CRUISE, parcel),
        title="Upload a cruise",
        confirm=keep,
        confirm_label="Use this cruise",
        usable=lambda cruise: cruise.qualifies,
    ).respond()


@blueprint.route(f"{PARCEL}/projection", methods=["GET", "POST"])
@logged_in
def projection(project_id: int, number: int) -> Response:
    parcel = parcel_of(own_project(project_id, *signing.PREPARERS, kind=Kind.FOREST), number)

    def form_for(result: Projection) -> Form:
        return (
            Form()
            if result.by_product
            else ProductsForm(sawtimber_percent=_cruised_sawtimber_percent(parcel))
        )

    def keep(seen: Confirmed[Projection]) -> Response:
        result = (
            seen.result if seen.result.by_product else seen.result.split(seen.form.sawtimber_percent.data)
        )
        kept = cruises.keep(me(), parcel, result, seen.upload, seen.remarks)
        return done(
            "The projection now fills the years after the inventory.", _form_url(parcel, projection=kept.id)
        )

    return replace(
        _for_parcel(PROJECTION, parcel), confirm=keep, confirm_label="Use this projection", form_for=form_for
    ).respond()


def _for_parcel(task: ImportPage[T], parcel: Parcel) -> ImportPage[T]:
    return replace(
        task, caption=f"{parcel.project.name}, {parcel.label}", back=("Inventory", _form_url(parcel))
    )


def _form_url(parcel: Parcel, **uploads: int) -> str:
    """The inventory form that the user came from."""
    classify = url_for("classify.parcel", project_id=parcel.project_id, number=parcel.number)
    path, _, query = local_url(request.args.get("next"), classify).partition("?")
    return f"{path}?{urlencode({**dict(parse_qsl(query)), **uploads})}".rstrip("?")


def _cruised_sawtimber_percent(parcel: Parcel) -> Decimal | None:
    stem = next((kept.cruise.stem for kept in cruises.imports_of(parcel) if kept.cruise), None)
    return rounded(100 * stem.sawtimber / stem.total, 1) if stem and stem.total else None
