"""The way in to each programme's methodology, and the forest protocol's own page."""

from flask import Blueprint, Response

from portal.blueprints.common.access import public
from portal.blueprints.common.responses import page
from portal.carbon.forests import plantations, reconstruction, stands
from portal.carbon.forests.classification import Classification
from portal.carbon.forests.comparison import gaps_from_printed, root_mean_square
from portal.carbon.forests.statement import METHOD
from portal.carbon.forests.wood import Wood
from portal.drawing.charts import Line, line_chart
from portal.registry.forests import table_sets

blueprint = Blueprint("methodology", __name__, url_prefix="/methodology")


@blueprint.get("")
@public
def index() -> Response:
    return page("forests/methodology_index.html")


@blueprint.get("/forests")
@public
def forests() -> Response:
    slash, oak, loblolly = gaps_from_printed().values()
    lines = [
        Line("Printed in the protocol", {gap.age: gap.reference for gap in slash}),
        Line("The model alone", {gap.age: gap.compared for gap in slash}),
    ]
    return page(
        "forests/methodology.html",
        method=METHOD,
        example=Classification(slash[0].stand, 2007, 10, soil=True).per_acre(2007),
        slash=slash,
        slash_error=root_mean_square(slash),
        others=[*oak, *loblolly],
        chart=line_chart("Slash pine stem carbon by age, printed and modeled", lines, unit="Tons C an acre"),
        sets=table_sets.imported_sets(),
        woods=Wood,
        stands=stands,
        plantations=plantations,
        reconstruction=reconstruction,
    )
