"""An entity's three uploads, each through the shared preview."""

from functools import partial

from flask import Blueprint, Response

from portal import clock
from portal.blueprints.common.access import logged_in, me, own_project
from portal.blueprints.common.responses import done
from portal.blueprints.entities.common import PREFIX, address
from portal.blueprints.entities.report_forms import BaselineForm
from portal.blueprints.imports.flow import Confirmed, ImportPage
from portal.carbon.entities import edits
from portal.carbon.entities.baseline import Baseline, BaselinePoint
from portal.carbon.entities.inventory import Inventory
from portal.carbon.entities.tally import Tally
from portal.carbon.entities.worksheet import Worksheet, worksheet
from portal.carbon.units import HECTARES_PER_ACRE, ZERO
from portal.files.entities import logs, projections, trees
from portal.formats import counted
from portal.models.entities import Entity
from portal.models.projects import Kind
from portal.registry.entities import drafts
from portal.registry.verification.bodies import TEAM

blueprint = Blueprint("entity_uploads", __name__, url_prefix=f"{PREFIX}/upload")

_TALLIES = {
    "trees": (
        edits.with_trees,
        trees.COLUMNS,
        "One row a tree, live or dead, or an FVS tree list. A plot that you already have is replaced.",
    ),
    "logs": (
        edits.with_logs,
        logs.COLUMNS,
        "One row a piece of lying dead wood, on plots that you already have. It replaces the logs on those plots.",
    ),
}


def _editable(project_id: int) -> Entity:
    entity = drafts.entity_of(own_project(project_id, *TEAM, kind=Kind.ENTITY))
    drafts.require_editable(me(), entity, None)
    return entity


@blueprint.route("/<any(trees, logs):noun>", methods=["GET", "POST"])
@logged_in
def tally(project_id: int, noun: str) -> Response:
    entity = _editable(project_id)
    merge, columns, intro = _TALLIES[noun]
    inventory, back = entity.inventory, address(entity, "entity_inventory.show")

    def save(confirmed: Confirmed[Tally]) -> Response:
        what = f"Imported the {noun} of {counted(len(confirmed.result.plots), 'plot')}."
        drafts.edit_inventory(
            me(), entity, lambda known: merge(known, confirmed.result), what, None, confirmed.upload
        )
        return done(what, back)

    read_trees = partial(trees.read_trees, latest_year=clock.today().year)
    return ImportPage(
        title=f"Upload {noun}",
        noun=noun,
        read=read_trees if noun == "trees" else partial(logs.read_logs, plots=inventory.plots),
        shape=Tally,
        preview="entities/_tally_preview.html",
        columns=columns,
        intro=intro,
        confirm=save,
        confirm_label="Add to the inventory",
        caption=entity.project.name,
        back=("Inventory", back),
        context={
            "noun": noun,
            "keys": {plot.key for plot in inventory.plots},
            "year": entity.year,
            "sheet_of": partial(_alone, entity.year),
        },
    ).respond()


def _alone(year: int, tally: Tally) -> Worksheet:
    return worksheet(edits.with_trees(Inventory(), tally), year, ())


@blueprint.route("/baseline", methods=["GET", "POST"])
@logged_in
def baseline(project_id: int) -> Response:
    entity = _editable(project_id)
    back, strata = address(entity, "entity_baseline.show"), drafts.inputs_of(entity).inventory.strata
    acres = sum((each.reported_hectares for each in strata), ZERO) / HECTARES_PER_ACRE or entity.summary.acres

    def save(confirmed: Confirmed[tuple[BaselinePoint, ...]]) -> Response:
        new = Baseline(**confirmed.form.data, points=confirmed.result, drawn_up_for=entity.year)
        drafts.save_baseline(me(), entity, new, None, confirmed.upload)
        return done("The baseline is saved.", back)

    return ImportPage(
        title="Upload the baseline projection",
        noun="baseline",
        read=partial(projections.read_baseline, year=entity.year, acres=acres),
        shape=tuple[BaselinePoint, ...],
        preview="entities/_baseline_preview.html",
        columns=projections.COLUMNS,
        intro="Your forest's projected carbon over 100 years: a table of years and totals, or an FVS_Carbon table.",
        confirm=save,
        confirm_label="Save the baseline",
        form_for=lambda _: BaselineForm(obj=entity.baseline),
        caption=entity.project.name,
        back=("Baseline", back),
    ).respond()
