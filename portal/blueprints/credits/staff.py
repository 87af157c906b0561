"""Issuing credits and recording reversals."""

from flask import Blueprint, abort, url_for
from flask.typing import ResponseReturnValue

from portal.blueprints.common.access import load, me, staff_only
from portal.blueprints.common.forms import errors_shown_on
from portal.blueprints.common.paging import paged
from portal.blueprints.common.responses import done, page
from portal.blueprints.credits.forms import ReversalForm
from portal.blueprints.verification.forms import CodeForm
from portal.formats import counted, number
from portal.models.credits import Issuance
from portal.models.projects import Kind
from portal.models.verification import Revision
from portal.registry import codes
from portal.registry.buildings.claims import submitted_claim
from portal.registry.credits import balances, issuance, ledger, records

blueprint = Blueprint("issuance", __name__, url_prefix="/admin")


@blueprint.get("/issuance")
@staff_only
def queue() -> ResponseReturnValue:
    return page("credits/admin_queue.html", waiting=issuance.waiting())


@blueprint.get("/buffer")
@staff_only
def buffer() -> ResponseReturnValue:
    return page("credits/admin_buffer.html", pool=balances.buffer_pool(), deposits=paged(records.issuances()))


@blueprint.route("/issuance/<int:revision_id>", methods=["GET", "POST"])
@staff_only
def issue(revision_id: int) -> ResponseReturnValue:
    revision, form = load(Revision, revision_id), CodeForm()
    if revision.project.kind is not Kind.BUILDING:
        abort(404)
    if form.validate_on_submit():
        with errors_shown_on(form):
            codes.confirm(me(), form.code.data)
            if movement := issuance.approve(me(), revision):
                issued, buffer = counted(movement.issuance.issued, "credit"), number(movement.issuance.buffer)
                return done(
                    f"Issued {issued} to the owner and {buffer} to the buffer pool.", ledger.path_of(movement)
                )
            return done(
                "Your approval is recorded. A second administrator must now approve.", url_for(".queue")
            )
    return page(
        "credits/admin_issue.html",
        revision=revision,
        claim=submitted_claim(revision),
        issued=issuance.issuance_of(revision.project),
        conditions=issuance.conditions(revision),
        approval=issuance.first_approval(revision),
        form=form,
        needs_code=codes.enabled(me()),
    )


@blueprint.route("/reversals/<int:project_id>", methods=["GET", "POST"])
@staff_only
def reverse(project_id: int) -> ResponseReturnValue:
    issued, form = load(Issuance, project_id), ReversalForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            codes.confirm(me(), form.code.data)
            movement = issuance.record_reversal(
                me(), issued, form.quantity.data, form.lost_on.data, form.cause.data
            )
            return done("The reversal is recorded against the buffer pool.", ledger.path_of(movement))
    pool, needs_code = balances.buffer_pool(), codes.enabled(me())
    return page("credits/admin_reversal.html", form=form, issuance=issued, pool=pool, needs_code=needs_code)
