"""A holder's own credits: transferring, retiring and cancelling them."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, abort, request, url_for
from flask.typing import ResponseReturnValue

from portal import clock
from portal.blueprints.common.access import limit, load, logged_in, me, public
from portal.blueprints.common.forms import errors_shown_on
from portal.blueprints.common.paging import paged
from portal.blueprints.common.responses import done, page
from portal.blueprints.credits import forms, tasks
from portal.blueprints.proof.sending import send_document
from portal.blueprints.verification.forms import CodeForm
from portal.errors import InputError
from portal.formats import counted
from portal.models.credits import Action, Issuance, Movement
from portal.registry import codes
from portal.registry.credits import accounts, balances, certificates, ledger, records, retirements, transfers
from portal.registry.transactions import fingerprint
from portal.registry.users import Person

blueprint = Blueprint("holdings", __name__)

DECISIONS = {"accept": transfers.accept, "reject": transfers.reject, "withdraw": transfers.withdraw}


def _my_issuance(project_id: int) -> Issuance:
    issuance = load(Issuance, project_id)
    return issuance if balances.balance_of(me(), issuance).total else abort(403)


@blueprint.get("/holdings")
@logged_in
def account() -> ResponseReturnValue:
    holdings, past = balances.holdings_of(me()), paged(records.movements_of(me()))
    return page("credits/holdings.html", offers=tasks.offers(me()), holdings=holdings, past=past)


@blueprint.get("/holdings/<int:project_id>/certificate.pdf")
@logged_in
def certificate(project_id: int) -> ResponseReturnValue:
    return send_document(certificates.of_holding(me(), _my_issuance(project_id)))


@blueprint.route("/holdings/<int:project_id>/transfer", methods=["GET", "POST"])
@logged_in
def transfer(project_id: int) -> ResponseReturnValue:
    issuance, form = _my_issuance(project_id), forms.TransferForm(sold_on=clock.today())

    def preview() -> dict[str, Any]:
        buyer = accounts.find_account(form.recipient.data, field="recipient")
        if not (buyer or form.buyer_name.data):
            raise InputError("That address has no account yet. Enter the buyer’s name.", field="buyer_name")
        transfers.check(me(), issuance, buyer, form.sold_on.data)
        return {"buyer": buyer and ledger.account_name(buyer), "late": transfers.is_late(form.sold_on.data)}

    def act() -> Movement:
        credits, terms = (me(), issuance, form.quantity.data), (form.sold_on.data, form.seen.data)
        if buyer := accounts.find_account(form.recipient.data, field="recipient"):
            return transfers.propose(*credits, buyer, *terms)
        limit("applications")
        return transfers.propose_to_newcomer(
            *credits, Person(form.buyer_name.data, form.recipient.data), *terms
        )

    return _confirmed("transfer", issuance, form, act, preview)


@blueprint.route("/holdings/<int:project_id>/retire", methods=["GET", "POST"])
@logged_in
def retire(project_id: int) -> ResponseReturnValue:
    issuance, form = _my_issuance(project_id), forms.RetireForm(beneficiary=ledger.account_name(me()))
    details = (form.quantity.data, form.beneficiary.data, form.purpose.data, form.seen.data)

    def preview() -> dict[str, Any]:
        return {
            "unprintable": certificates.words_that_may_not_print(form.beneficiary.data, form.purpose.data)
        }

    return _confirmed("retire", issuance, form, lambda: retirements.retire(me(), issuance, *details), preview)


@blueprint.route("/holdings/<int:project_id>/cancel", methods=["GET", "POST"])
@logged_in
def cancel(project_id: int) -> ResponseReturnValue:
    issuance, form = _my_issuance(project_id), forms.CancelForm()
    details = (form.quantity.data, form.programme.data, form.seen.data)
    return _confirmed("cancel", issuance, form, lambda: retirements.cancel(me(), issuance, *details))


def _confirmed(
    verb: str,
    issuance: Issuance,
    form: forms.MoveForm,
    act: Callable[[], Movement],
    preview: Callable[[], dict[str, Any]] = dict,
) -> ResponseReturnValue:
    """Ask, show exactly which serials would move, and act only when those are confirmed."""
    step = request.form.get("step")
    context: dict[str, Any] = {"verb": verb, "issuance": issuance, "form": form}
    if step != "change" and form.validate_on_submit():
        with errors_shown_on(form):
            details = preview()
            runs = ledger.runs_of(ledger.draw(me(), issuance, form.quantity.data))
            if step == "confirm":
                with errors_shown_on(form):
                    codes.confirm(me(), form.code.data)
                    return _finished(act())
            details |= {"runs": runs, "seen": fingerprint(runs), "needs_code": codes.enabled(me())}
            return page("credits/confirm.html", **context, **details)
    return page("credits/move.html", **context, balance=balances.balance_of(me(), issuance))


def _finished(movement: Movement) -> ResponseReturnValue:
    credits = counted(movement.quantity, "credit")
    news = {
        Action.PROPOSAL: f"You offered {credits} to {movement.recipient_name}, who must now accept.",
        Action.TRANSFER: f"You received {credits}.",
        Action.REJECTION: f"You rejected the transfer of {credits}.",
        Action.WITHDRAWAL: f"You withdrew the transfer of {credits}.",
        Action.RETIREMENT: f"You retired {credits}.",
        Action.CANCELLATION: f"You cancelled {credits}.",
    }
    is_final = movement.action in (Action.RETIREMENT, Action.CANCELLATION)
    return done(news[movement.action], ledger.path_of(movement) if is_final else url_for(".account"))


@blueprint.route("/holdings/transfers/<int:movement_id>", methods=["GET", "POST"])
@logged_in
def decide(movement_id: int) -> ResponseReturnValue:
    proposal, form = load(Movement, movement_id), CodeForm()
    if proposal.action is not Action.PROPOSAL or me().id not in (proposal.holder_id, proposal.recipient_id):
        abort(404)
    if form.validate_on_submit():
        decision = DECISIONS.get(request.form.get("decision", "")) or abort(400)
        with errors_shown_on(form):
            codes.confirm(me(), form.code.data)
            return _finished(decision(me(), proposal))
    return page(
        "credits/decide.html",
        form=form,
        proposal=proposal,
        issuance=proposal.issuance,
        settlement=transfers.settlement_of(proposal),
        needs_code=codes.enabled(me()),
    )


@blueprint.route("/credits/account", methods=["GET", "POST"])
@public
def open_account() -> ResponseReturnValue:
    form = forms.AccountForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            limit("applications")
            accounts.ask_for_account(Person(form.name.data, form.email.data, form.organization.data))
            return done(f"We have emailed {form.email.data} with the next step.", url_for("credits.overview"))
    return page("credits/open_account.html", form=form)
