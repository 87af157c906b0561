"""Credits on the start page."""

from flask import url_for

from portal.blueprints.common.programme import Action
from portal.formats import counted, day
from portal.models import credits
from portal.models.base import db
from portal.models.users import Role, User
from portal.registry.credits import balances, issuance, records, transfers

RETIREMENTS_SHOWN = 5


def tasks(user: User) -> list[Action]:
    return [*offers(user), *_holdings(user), *(_staff_tasks() if user.is_administrator else [])]


def offers(user: User) -> list[Action]:
    found = []
    for proposal in transfers.open_proposals(user):
        amount, buying = counted(proposal.quantity, "credit"), proposal.recipient_id == user.id
        label = f"Accept or reject {amount} from {proposal.holder_name}"
        found.append(
            Action(
                label if buying else f"Your transfer of {amount} to {proposal.recipient_name}",
                url_for("holdings.decide", movement_id=proposal.id),
                f"{proposal.issuance.project.name}, sold {day(proposal.happened_on)}",
                due=buying,
            )
        )
    return found


def _holdings(user: User) -> list[Action]:
    holdings = balances.holdings_of(user)
    if not (holdings or Role.HOLDER in user.roles):
        return []
    held = counted(sum(holding.balance.held for holding in holdings), "credit")
    retirements = records.movements_of(user, credits.Action.RETIREMENT).limit(RETIREMENTS_SHOWN)
    return [
        Action(
            "Your credits",
            url_for("holdings.account"),
            f"{held} to transfer or retire, and every certificate",
        ),
        *(
            Action(
                "Certificate of holding (PDF)",
                url_for("holdings.certificate", project_id=one.issuance.project_id),
                f"{counted(one.balance.held, 'credit')} of {one.issuance.project.name}",
            )
            for one in holdings
            if one.balance.held
        ),
        *(
            Action(
                "Certificate of retirement (PDF)",
                url_for("credits.retirement_certificate", movement_id=one.id),
                f"{counted(one.quantity, 'credit')} for {one.beneficiary}, {day(one.day)}",
            )
            for one in db.session.scalars(retirements)
        ),
    ]


def _staff_tasks() -> list[Action]:
    found = [
        Action(
            f"Issue credits for {revision.project.name}",
            url_for("issuance.issue", revision_id=revision.id),
            f"Verified by {revision.body.name}",
            due=True,
        )
        for revision in issuance.waiting()
    ]
    if shortfall := balances.buffer_pool().shortfall:
        found.append(
            Action(f"The buffer pool is short by {counted(shortfall, 'credit')}", url_for("issuance.buffer"))
        )
    return found
