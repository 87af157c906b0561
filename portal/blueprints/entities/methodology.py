"""The programme's methodology page, and the names that all of its templates share."""

from types import SimpleNamespace

from flask import Blueprint, Response, abort

from portal.blueprints.common.access import public
from portal.blueprints.common.responses import page
from portal.blueprints.entities.units import SYSTEMS
from portal.carbon.documents.entity_report import steps_of
from portal.carbon.entities import cycle, equations, inventory, products, readiness, report, summary
from portal.registry.context import settings
from portal.registry.entities import wording

blueprint = Blueprint("entity_methodology", __name__)

blueprint.add_app_template_global(
    SimpleNamespace(  # type: ignore[arg-type]
        pools=summary.POOL_NAMES,
        causes=report.CAUSE_NAMES,
        cycle=cycle,
        units=SYSTEMS,
        caution=readiness.caution,
        steps_of=steps_of,
        summary_rows=wording.summary_rows,
        answer_rows=wording.answer_rows,
    ),
    "entities",
)


@blueprint.get("/methodology/entities")
@public
def show() -> Response:
    if not settings().entities:
        abort(404)
    return page(
        "entities/methodology.html",
        equations=equations,
        products=products,
        statuses=inventory.STATUS_NAMES,
        method=report.METHOD_VERSION,
    )
