"""The cruise calculator."""

from decimal import Decimal

from flask import Blueprint, Response
from markupsafe import Markup

from portal.blueprints.common.access import public
from portal.blueprints.imports.flow import ImportPage
from portal.carbon.forests.cruise import Cruise, Precision
from portal.drawing.charts import column_chart
from portal.files.forests import tree_lists
from portal.files.forests.cruises import read_cruise
from portal.files.tables import Source
from portal.registry.context import settings

blueprint = Blueprint("cruises", __name__)

FORMATS = "Send a tree list from prism or fixed plots, plot totals, an FVS tree list or FIA's TREE table."


@blueprint.app_template_global()
def diameter_chart(cruise: Cruise) -> Markup:
    """Seedlings would dwarf the timber, so the chart starts at the 2-inch class."""
    trees = dict(cruise.diameters)
    classes = range(max(min(trees), 2), max(trees) + 1, 2)
    columns = {str(inches): trees.get(inches, Decimal(0)) for inches in classes}
    return column_chart(
        "Live trees by diameter", columns, unit="Trees an acre", across="Diameter class, inches"
    )


def _read(source: Source) -> Cruise:
    return read_cruise(
        source, Precision(settings().inventory_confidence_percent, settings().inventory_error_percent)
    )


@blueprint.route("/cruise", methods=["GET", "POST"])
@public
def calculator() -> Response:
    return ImportPage(
        title="Work up a timber cruise",
        noun="cruise",
        read=_read,
        shape=Cruise,
        preview="cruises/_result.html",
        columns=tree_lists.TEMPLATE,
        intro=f"Get stocking, carbon and sampling error from your plot measurements. {FORMATS}",
    ).respond()
