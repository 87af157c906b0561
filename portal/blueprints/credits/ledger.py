"""The public ledger."""

from flask import Blueprint, abort, request, url_for
from flask.typing import ResponseReturnValue

from portal.blueprints.common.access import load, public, visitor
from portal.blueprints.common.forms import errors_shown_on
from portal.blueprints.common.paging import Paging, paged
from portal.blueprints.common.responses import go_to, page
from portal.blueprints.credits.forms import FilterForm, SerialForm
from portal.blueprints.proof.sending import send_document
from portal.carbon.serials import Run
from portal.models.base import db
from portal.models.credits import Action, Issuance, Movement
from portal.models.projects import Project
from portal.registry.credits import balances, certificates, records, transfers
from portal.registry.credits.issuance import issuance_of

RECENT = 10

blueprint = Blueprint("credits", __name__, url_prefix="/credits")


def _chosen_issuance() -> Issuance | None:
    project_id = request.args.get("project", "")
    if not project_id:
        return None
    return load(Issuance, int(project_id)) if project_id.isdecimal() and len(project_id) < 10 else abort(404)


@blueprint.app_template_global()
def credits_of(project: Project) -> dict[str, object] | None:
    """What a building's page says of its credits."""
    if not (issuance := issuance_of(project)):
        return None
    lost = balances.reversed_credits(project.id)
    return {"issuance": issuance, "balance": balances.project_balance(project.id), "reversed": lost}


@blueprint.get("")
@public
def overview() -> ResponseReturnValue:
    form = SerialForm(request.args)
    if "serial" in request.args and form.validate():
        with errors_shown_on(form):
            issuance, serial = records.look_up(form.serial.data)
            return go_to(url_for(".credit", project_id=issuance.project_id, serial=serial))
    recent = db.session.scalars(records.movements().order_by(Movement.id.desc()).limit(RECENT)).all()
    balance, pool = balances.registry_balance(), balances.buffer_pool()
    return page("credits/overview.html", form=form, recent=recent, balance=balance, pool=pool)


@blueprint.get("/blocks")
@public
def blocks() -> ResponseReturnValue:
    form, issuance = FilterForm(request.args), _chosen_issuance()
    chosen = (issuance.project_id if issuance else None, form.status.data if form.validate() else None)
    found = paged(records.blocks(*chosen), total=records.count_blocks(*chosen))
    return page("credits/blocks.html", form=form, issuance=issuance, found=found)


@blueprint.get("/transactions")
@public
def transactions() -> ResponseReturnValue:
    form, issuance = FilterForm(request.args), _chosen_issuance()
    chosen = (issuance.project_id if issuance else None, form.action.data if form.validate() else None)
    found = paged(
        records.movements(*chosen).order_by(Movement.id.desc()), total=records.count_movements(*chosen)
    )
    return page("credits/transactions.html", form=form, issuance=issuance, found=found)


@blueprint.get("/<int:project_id>/<int(max=1000000000000000):serial>")
@public
def credit(project_id: int, serial: int) -> ResponseReturnValue:
    block = records.block_with(project_id, serial) or abort(404)
    history = records.history(block)
    paging = Paging.asked(len(history), 50)
    return page(
        "credits/credit.html", block=block, credit=Run(serial, serial), history=history, paging=paging
    )


@blueprint.get("/transactions/<int:movement_id>")
@public
def transaction(movement_id: int) -> ResponseReturnValue:
    movement, user = load(Movement, movement_id), visitor()
    return page(
        "credits/transaction.html",
        movement=movement,
        settlement=transfers.settlement_of(movement),
        pool=balances.buffer_pool() if movement.action is Action.REVERSAL else None,
        is_party=user is not None and user.id in (movement.holder_id, movement.recipient_id),
    )


@blueprint.get("/transactions/<int:movement_id>/certificate.pdf")
@public
def retirement_certificate(movement_id: int) -> ResponseReturnValue:
    movement = load(Movement, movement_id)
    if movement.action is not Action.RETIREMENT:
        abort(404)
    return send_document(certificates.of_retirement(movement))
