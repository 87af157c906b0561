"""The log's hash chain is unbroken."""

from collections.abc import Iterator

from sqlalchemy import select

from portal.files.proof.chain import Head, Link, Walk, read_entry
from portal.models.base import db
from portal.models.documents import Document
from portal.registry import log


def problems() -> Iterator[str]:
    head, misfiled = log.head(), list[str]()
    carried = select(Document.log_number, Document.log_hash, Document.code).order_by(Document.id)
    witnesses = {Head(number, hash): f"document {code}" for number, hash, code in db.session.execute(carried)}
    walk = Walk({head: "the registry's note of its newest entry", **witnesses})
    yield from walk.problems(_links(misfiled))
    yield from misfiled
    if walk.head.number > head.number:
        yield f"The log goes on to entry {walk.head.number}, but the registry wrote none after {head.number}."


def _links(misfiled: list[str]) -> Iterator[Link]:
    """Pages and checks find entries by the columns beside the hashed text, so those must agree with it."""
    for number, action, project_id, body, hash in log.rows():
        entry = read_entry(body)
        if entry and (entry.number, entry.action, entry.project_id) != (number, action, project_id):
            misfiled.append(
                f"Log entry {entry.number} is filed under another number, action or project than its own."
            )
        yield Link(body, hash)
