"""A revision under verification: its figures, findings, checklist and opinion."""

from typing import Any

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from portal.blueprints.common.access import (
    load,
    logged_in,
    me,
    own_project,
    public,
    requires,
    visible_project,
    visitor,
)
from portal.blueprints.common.forms import errors_shown_on
from portal.blueprints.common.paging import Paging
from portal.blueprints.common.responses import done, page
from portal.blueprints.proof.sending import send_document
from portal.blueprints.verification import forms
from portal.blueprints.verification.differences import marked
from portal.models.projects import Project
from portal.models.users import Role
from portal.models.verification import Finding, FindingState, Revision, State
from portal.parsing import fold
from portal.registry import codes, passwords
from portal.registry.access import require_part, sees_private
from portal.registry.verification import bodies, findings, opinions, reports, revisions
from portal.registry.verification.programmes import rules_for
from portal.registry.verification.revisions import path_of

blueprint = Blueprint("verification", __name__, url_prefix="/verification")
blueprint.add_app_template_global(marked)


def _revision(revision_id: int) -> Revision:
    revision = load(Revision, revision_id)
    own_project(revision.project_id)
    return revision


def _under_my_review(revision_id: int) -> Revision:
    revision = _revision(revision_id)
    revisions.require_verifier(me(), revision)
    revisions.require_state(revision, State.IN_REVIEW)
    return revision


def _is_reviewing(revision: Revision) -> bool:
    return revision.state is State.IN_REVIEW and me() in bodies.working_verifiers(revision.body)


def _is_team(project: Project) -> bool:
    return bool(project.parts_of(me()) & set(bodies.TEAM))


@blueprint.app_template_global()
def findings_on(revision: Revision) -> list[Finding]:
    return revisions.findings_of(revision.project, revision.period)


@blueprint.get("")
@requires(Role.VERIFIER)
def queue() -> ResponseReturnValue:
    body = bodies.body_of(me())
    waiting = revisions.in_state(State.IN_REVIEW, body) if body else []
    return page("verification/queue.html", body=body, waiting=waiting)


@blueprint.get("/<int:revision_id>")
@logged_in
def show(revision_id: int) -> ResponseReturnValue:
    revision = _revision(revision_id)
    case = revisions.revisions_of(revision.project, revision.period)
    changes = revisions.changes(case[revision.number - 2], revision) if revision.number > 1 else []
    rules, reviewing = rules_for(revision), _is_reviewing(revision)
    figures: dict[str, Any] = {"project": revision.project, **rules.figures(revision)}
    return page(
        "verification/revision.html",
        **figures,
        revision=revision,
        rules=rules,
        case=case,
        changes=changes,
        paging=Paging.asked(len(changes)),
        reviewing=reviewing,
        on_team=_is_team(revision.project),
        objection=bodies.objection(revision.body, revision.project),
        obstacles=opinions.obstacles(revision) if reviewing else [],
    )


@blueprint.get("/<int:revision_id>/lines")
@logged_in
def lines(revision_id: int) -> ResponseReturnValue:
    revision, words = _revision(revision_id), fold(request.args.get("q", "")).split()
    items = revision.items
    for word in words:
        items = tuple(item for item in items if word in fold(f"{item.label} {item.text}"))
    paging, reviewing = Paging.asked(len(items), 50), _is_reviewing(revision)
    return page("verification/lines.html", revision=revision, items=items, paging=paging, reviewing=reviewing)


@blueprint.route("/<int:revision_id>/findings/new", methods=["GET", "POST"])
@logged_in
def raise_finding(revision_id: int) -> ResponseReturnValue:
    revision, key = _under_my_review(revision_id), request.args.get("on", "")
    item = next((item for item in revision.items if item.key == key), None)
    if key and item is None:
        abort(404)
    form = forms.FindingForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            raised = findings.raise_finding(me(), revision, key, form.text.data)
            return done(f"Finding {raised.number} was sent to the team.", path_of(revision))
    return page("verification/new_finding.html", revision=revision, item=item, form=form)


@blueprint.route("/findings/<int:finding_id>", methods=["GET", "POST"])
@logged_in
def finding(finding_id: int) -> ResponseReturnValue:
    found = load(Finding, finding_id)
    project, revision = own_project(found.revision.project_id), findings.current_revision(found)
    judging = me() in revision.body.verifiers
    form = forms.JudgementForm() if judging else forms.AnswerForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            if isinstance(form, forms.JudgementForm):
                findings.judge(me(), found, form.text.data, resolved=form.resolved.data)
            else:
                findings.answer(me(), found, form.text.data)
            return done(f"Finding {found.number} is {found.state}.", path_of(revision))
    may_reply = found.state is not FindingState.CLOSED and (_is_reviewing(revision) or _is_team(project))
    return page("verification/finding.html", finding=found, revision=revision, form=form, may_reply=may_reply)


@blueprint.route("/<int:revision_id>/checklist", methods=["GET", "POST"])
@logged_in
def checklist(revision_id: int) -> ResponseReturnValue:
    revision = _under_my_review(revision_id)
    form = forms.checklist_form(revision)
    if form.validate_on_submit():
        with errors_shown_on(form):
            estimate = form.data.get("estimate")
            opinions.save_checklist(me(), revision, form.answers(revision), form.seen.data, estimate)
            return done("The checklist is saved.", path_of(revision))
    return page("verification/checklist.html", revision=revision, form=form)


@blueprint.route("/<int:revision_id>/opinion", methods=["GET", "POST"])
@logged_in
def sign(revision_id: int) -> ResponseReturnValue:
    revision = _under_my_review(revision_id)
    form = forms.OpinionForm(seen=opinions.state_of(revision))
    form.verdict.hints = revision.scope.verdicts
    if form.validate_on_submit():
        with errors_shown_on(form):
            said = (me(), revision, form.statement.data, form.seen.data)
            positive = form.verdict.data == "positive"
            opinions.check_signable(*said, positive=positive)
            passwords.authenticate(me().username, form.password.data)
            codes.confirm(me(), form.code.data)
            opinions.sign(*said, positive=positive)
            return done(f"You signed a {revision.state}.", path_of(revision))
    # The page is drawn afresh, so what it shows is what the next try signs.
    form.seen.raw_data = [opinions.state_of(revision)]
    obstacles, needs_code = opinions.obstacles(revision), codes.enabled(me())
    return page(
        "verification/sign.html", revision=revision, form=form, obstacles=obstacles, needs_code=needs_code
    )


@blueprint.route("/<int:revision_id>/return", methods=["GET", "POST"])
@logged_in
def reopen(revision_id: int) -> ResponseReturnValue:
    revision = _revision(revision_id)
    reviewing = _is_reviewing(revision)
    if not (reviewing or me().is_administrator):
        require_part(me(), revision.project, *bodies.TEAM)
    revisions.require_state(revision, State.IN_REVIEW, State.POSITIVE)
    form = forms.RemarkForm()
    # A verifier's findings say why.
    form.remark.optional = reviewing and bool(
        revisions.unanswered_findings(revision.project, revision.period)
    )
    if form.validate_on_submit():
        with errors_shown_on(form):
            (revisions.send_back if reviewing else revisions.recall)(me(), revision, form.remark.data)
            return done("It is open for changes again.", path_of(revision))
    return page("verification/reopen.html", revision=revision, form=form, on_team=_is_team(revision.project))


@blueprint.get("/<int:revision_id>/report.pdf")
@public
def report(revision_id: int) -> ResponseReturnValue:
    revision = load(Revision, revision_id)
    project = visible_project(revision.project_id)
    if revision.opinion is None or not (revision.state is State.ACCEPTED or sees_private(visitor(), project)):
        abort(404)
    return send_document(reports.report_on(revision, revision.opinion))
