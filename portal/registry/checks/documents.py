"""Every signing key is in the log, and every stored document verifies."""

from collections.abc import Iterator
from hashlib import sha256

from sqlalchemy import select

from portal.files.proof import keys
from portal.files.proof.chain import Head
from portal.files.proof.failures import NotProven
from portal.files.proof.verification import prove
from portal.models.base import db
from portal.models.documents import Document
from portal.registry import log, signing


def problems() -> Iterator[str]:
    certificates = signing.published_certificates()
    published = set(map(keys.fingerprint, keys.read_certificates(certificates))) if certificates else set()
    logged = {entry.facts.get("certificate_sha256") for entry in log.entries(signing.KEY_ADDED)}
    yield from (f"The signing key {key} is not in the log." for key in sorted(published - logged))
    yield from (
        f"The signing key {key} is in the log, but is gone." for key in sorted(logged - published, key=str)
    )
    for document_id in (
        db.session.scalars(select(Document.id).order_by(Document.id)).all() if published else ()
    ):
        document = db.session.get_one(Document, document_id)
        if fault := _fault(document, certificates):
            yield f"Document {document.code} of {document.project.reference}: {fault}"


def _fault(document: Document, certificates: bytes) -> str | None:
    try:
        evidence = prove(document.content, certificates).document.evidence
    except NotProven as failure:
        return failure.message
    signed = (evidence.type, evidence.code, evidence.project_id, evidence.log_head)
    filed = (document.type, document.code, document.project_id, Head(document.log_number, document.log_hash))
    if signed != filed or sha256(document.content).hexdigest() != document.sha256:
        return "The stored file is not the one that its record describes."
    return None
