"""Foresters' signatures agree with the log, and each parcel's classification is the one that was signed."""

from collections import Counter
from collections.abc import Iterator
from hashlib import sha256

import msgspec
from sqlalchemy import select

from portal.carbon.forests.statement import Statement
from portal.models.base import db
from portal.models.forests.signatures import Signature
from portal.models.forests.years import ParcelRecord
from portal.models.parcels import Parcel
from portal.models.projects import reference
from portal.registry import log
from portal.registry.forests.classification import SUBJECT
from portal.registry.forests.signing import SIGNED


def problems() -> Iterator[str]:
    yield from _against_the_log()
    yield from _against_the_records()


def _against_the_log() -> Iterator[str]:
    facts = ("parcel", "subject", "forester", "digest")
    unmatched = Counter((entry.project_id, *map(entry.facts.get, facts)) for entry in log.entries(SIGNED))
    columns = Parcel.project_id, Parcel.number, Signature.subject, Signature.forester_name
    rows = select(*columns, Signature.digest, Signature.figures).join(Signature.parcel).order_by(Signature.id)
    for project_id, number, subject, forester, digest, figures in db.session.execute(
        rows.execution_options(yield_per=200)
    ):
        key = project_id, number, subject, forester, digest
        unmatched[key] -= 1
        if unmatched[key] < 0 or sha256(figures.encode()).hexdigest() != digest:
            yield f"{reference(project_id)}, parcel {number}: the signed {subject} is not the one in the log."
    for owner, parcel, what, *_ in +unmatched:
        yield f"{reference(owner or 0)}, parcel {parcel}: the log has a signed {what} that the records lack."


def _against_the_records() -> Iterator[str]:
    latest = select(Signature.figures).where(Signature.parcel_id == Parcel.id, Signature.subject == SUBJECT)
    figures = latest.order_by(Signature.id.desc()).limit(1).scalar_subquery()
    rows = select(Parcel.project_id, Parcel.number, ParcelRecord.classification, figures).join(
        ParcelRecord.parcel
    )
    for project_id, number, recorded, signed in db.session.execute(
        rows.order_by(Parcel.id).execution_options(yield_per=200)
    ):
        if signed is None or msgspec.json.decode(signed, type=Statement).classification != recorded:
            yield f"{reference(project_id)}, parcel {number}: its classification is not one that a forester signed."
