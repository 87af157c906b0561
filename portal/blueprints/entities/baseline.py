from dataclasses import replace

from flask import Blueprint, Response

from portal.blueprints.common.access import logged_in, me
from portal.blueprints.common.forms import errors_flashed, errors_shown_on
from portal.blueprints.common.responses import done, go_to
from portal.blueprints.entities.charts import stocks_chart
from portal.blueprints.entities.common import PREFIX, address, seen, working_entity, working_page
from portal.blueprints.entities.report_forms import BaselineForm
from portal.carbon.entities.readiness import compute_so_far
from portal.registry.entities import drafts, reports

blueprint = Blueprint("entity_baseline", __name__, url_prefix=PREFIX)


@blueprint.route("/baseline", methods=["GET", "POST"])
@logged_in
def show(project_id: int) -> Response:
    entity = working_entity(project_id)
    baseline = entity.baseline
    form = BaselineForm(obj=baseline)
    if baseline and form.validate_on_submit():
        with errors_shown_on(form):
            drafts.save_baseline(me(), entity, replace(baseline, **form.data), seen())
            return done("The baseline is saved.", address(entity))
    return working_page(
        entity,
        "baseline.html",
        form=form,
        chart=stocks_chart(reports.accepted(entity.project), baseline, ahead=None) if baseline else "",
        results=compute_so_far(drafts.inputs_of(entity)),
    )


@blueprint.post("/baseline/remove")
@logged_in
def remove(project_id: int) -> Response:
    entity = working_entity(project_id)
    with errors_flashed():
        drafts.save_baseline(me(), entity, None, seen())
        return done("The baseline is removed.", address(entity))
    return go_to(address(entity, ".show"))
