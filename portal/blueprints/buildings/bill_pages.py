"""The bill of materials: its table, the line editor with its live totals, and matching a take-off."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from flask import Response, abort, render_template, request

from portal import clock
from portal.blueprints.buildings.line_forms import LineForm, MatchesForm, material_options
from portal.blueprints.buildings.shared import (
    LINES_A_PAGE,
    bill_entries,
    blueprint,
    editable_building,
    may_edit,
    own_building,
    path_to,
)
from portal.blueprints.common.access import logged_in, me
from portal.blueprints.common.forms import errors_flashed, errors_shown_on
from portal.blueprints.common.paging import Paging
from portal.blueprints.common.responses import done, go_to, page, wants_partial
from portal.carbon.buildings.assessment import assess
from portal.carbon.buildings.bill import Line, Side
from portal.carbon.buildings.library import Matcher
from portal.carbon.buildings.notices import review
from portal.formats import counted
from portal.models.projects import Project
from portal.registry.buildings import claims, lines
from portal.registry.buildings.attachments import materials_for
from portal.registry.transactions import fingerprint, refuse_if_changed
from portal.registry.verification import revisions

MATCHES_A_PAGE = 20
NEW_LINE = 0


@blueprint.get("/buildings/<int:project_id>/bill")
@logged_in
def bill(project_id: int) -> Response:
    project = own_building(project_id)
    claim = claims.claim_on_record(project, revisions.latest(project))
    notices = review(claim.bill, claim.assessment, clock.today())
    entries = bill_entries(claim.bill, claim.assessment, notices)
    flagged = [entry for entry in entries if entry.notices]
    shown = flagged if "flagged" in request.args else entries
    paging = Paging.asked(len(shown), LINES_A_PAGE)
    return page(
        "buildings/bill.html",
        project=project,
        claim=claim,
        notices=notices,
        entries=shown[paging.offset : paging.offset + paging.size],
        paging=paging,
        flagged=len(flagged),
        unmatched=len(_unmatched(project)),
        editable=may_edit(project),
    )


@blueprint.route("/buildings/<int:project_id>/bill/add", methods=["GET", "POST"])
@logged_in
def add_line(project_id: int) -> Response:
    project = editable_building(project_id)
    form = LineForm(building=next((side for side in Side if side == request.args.get("building")), None))
    if _wants_saving(form, project):
        with errors_shown_on(form):
            lines.add_line(me(), project, form.line(NEW_LINE))
            return done(f"Added {form.material.data}.", path_to("bill", project))
    return _editor(project, form, None)


@blueprint.route("/buildings/<int:project_id>/bill/<int:line_id>", methods=["GET", "POST"])
@logged_in
def edit_line(project_id: int, line_id: int) -> Response:
    project = editable_building(project_id)
    line = lines.find_line(project, line_id) or abort(404)
    form = LineForm(data=LineForm.values_of(line), seen=fingerprint(line))
    if _wants_saving(form, project):
        with errors_shown_on(form):
            lines.edit_line(me(), project, form.line(line.id), form.seen.data)
            return done(f"Saved {form.material.data}.", path_to("bill", project))
    return _editor(project, form, line)


@blueprint.post("/buildings/<int:project_id>/bill/<int:line_id>/remove")
@logged_in
def remove_line(project_id: int, line_id: int) -> Response:
    project = editable_building(project_id)
    with errors_flashed():
        lines.remove_line(me(), project, line_id, request.form.get("seen", ""))
        return done("The line was removed.", path_to("bill", project))
    return go_to(path_to("bill", project))


@blueprint.route("/buildings/<int:project_id>/bill/match", methods=["GET", "POST"])
@logged_in
def match(project_id: int) -> Response:
    project = editable_building(project_id)
    materials = [material for material in materials_for(project) if material.factors.a1_a3 is not None]
    unmatched, matcher = _unmatched(project), Matcher(materials)
    paging = Paging.asked(len(unmatched), MATCHES_A_PAGE)
    groups = unmatched[paging.offset : paging.offset + paging.size]
    suggested = [
        {"match": one and one.key} for one in (matcher.suggest(group[0].material) for group in groups)
    ]
    form = MatchesForm(rows=suggested, seen=lines.state_of_bill(project))
    for row in form.rows:
        row.match.options = material_options(materials)
    if form.validate_on_submit():
        with errors_shown_on(form):
            refuse_if_changed(form.seen.data, lines.state_of_bill(project))
            chosen = form.chosen(groups, materials)
            if not form.errors:
                lines.match_lines(me(), project, chosen, form.seen.data)
                return done(f"Gave factors to {counted(len(chosen), 'line')}.", path_to("bill", project))
    rows = list(zip(form.rows, groups, strict=False))
    return page("buildings/match.html", project=project, form=form, rows=rows, paging=paging)


def _unmatched(project: Project) -> list[list[Line]]:
    groups = defaultdict(list)
    for line in filter(lines.needs_factors, claims.lines_of(project)):
        groups[line.material, line.factors.per].append(line)
    return list(groups.values())


def _wants_saving(form: LineForm, project: Project) -> bool:
    """Filling in factors and recalculating save nothing."""
    materials = materials_for(project)
    form.start.options = material_options(materials)
    if _fills_in():
        if chosen := next((one for one in materials if one.key == request.form.get("start")), None):
            form.fill_from(chosen)
        return False
    return form.validate_on_submit() and not wants_partial() and request.form.get("do") != "recalculate"


def _fills_in() -> bool:
    """Whichever button was pressed, an entry that was chosen is shown before anything is saved."""
    return request.form.get("do") == "fill" or (bool(request.form.get("start")) and not wants_partial())


def _editor(project: Project, form: LineForm, saved: Line | None) -> Response:
    typed = request.method == "POST" and not _fills_in() and not form.errors
    live = _totals_with(project, form.line(saved.id if saved else NEW_LINE) if typed else saved)
    if wants_partial():
        # A half-typed line is no error yet.
        return Response(render_template("buildings/_live.html", form=form, unsaved=typed, **live))
    return page("buildings/line.html", project=project, form=form, saved=saved, unsaved=typed, **live)


def _totals_with(project: Project, line: Line | None) -> dict[str, Any]:
    bill = claims.current_bill(project)
    if line:
        bill = replace(bill, lines=(*(other for other in bill.lines if other.id != line.id), line))
    result = assess(bill)
    notices = [one for one in review(bill, result, clock.today()) if line and one.line_id == line.id]
    return {"result": result, "own": result.lines[-1] if line else None, "notices": notices}
