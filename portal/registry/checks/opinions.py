"""Verifiers' opinions agree with their revisions and with the log."""

from collections.abc import Iterator

import msgspec
from sqlalchemy import select
from sqlalchemy.orm import undefer

from portal.carbon.buildings.claim import Claim
from portal.models.base import db
from portal.models.credits import Issuance
from portal.models.projects import reference
from portal.models.verification import Revision
from portal.registry import log
from portal.registry.verification.opinions import public_facts
from portal.registry.verification.revisions import digest_of


def problems() -> Iterator[str]:
    logged = {
        (entry.project_id, entry.facts.get("report_year"), entry.facts.get("revision")): entry
        for entry in log.entries("opinion.signed")
    }
    stored = select(Revision).options(undefer(Revision.content)).order_by(Revision.id)
    for revision in db.session.scalars(stored.execution_options(yield_per=20)):
        place, opinion = f"{reference(revision.project_id)}, {revision.label}", revision.opinion
        if digest_of(revision.content) != (opinion.digest if opinion else revision.digest):
            yield f"{place}: its content changed after it was submitted."
        elif fault := _issuance_fault(revision):
            yield f"{place}: {fault}."
        if opinion:
            entry = logged.pop((revision.project_id, revision.period or None, revision.number), None)
            if entry is None or entry.facts != msgspec.to_builtins(public_facts(revision, opinion)):
                yield f"{place}: its opinion is not the one in the public log."
    for entry in logged.values():
        yield f"Log entry {entry.number} records an opinion that the registry does not have."


def _issuance_fault(revision: Revision) -> str:
    issuance = db.session.scalar(select(Issuance).where(Issuance.revision_id == revision.id))
    if issuance is None:
        return ""
    if not (revision.opinion and revision.opinion.positive):
        return "credits were issued on it without a positive opinion"
    verified = revision.read(Claim).assessment
    if (issuance.issued, issuance.buffer) != (verified.issued, verified.buffer):
        return f"{issuance.whole} credits were issued, but {verified.whole} were verified"
    return ""
