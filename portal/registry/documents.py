"""Certificates and reports: rendered and signed once, and afterwards served as stored bytes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from hashlib import sha256

from flask import g, render_template
from sqlalchemy import select

from portal import clock
from portal.carbon.documents import Figures, arithmetic_of
from portal.errors import Unavailable
from portal.files.pdf import render_pdf
from portal.files.proof.evidence import ATTACHMENT, Evidence, as_text, confirm_figures, recompute
from portal.files.proof.failures import WrongFigures
from portal.formats import day
from portal.models.base import db
from portal.models.documents import Document
from portal.models.projects import Project, Status
from portal.registry import log, signing
from portal.registry.context import is_demo, link, settings
from portal.registry.transactions import transaction
from portal.registry.typed_codes import new_code, tidy_code

CODE_LENGTH = 12


class State(StrEnum):
    VALID = "valid"
    TRANSFERRED = "transferred"
    RETIRED = "retired"
    CANCELLED = "cancelled"
    CORRECTED = "corrected"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True)
class Standing:
    """What has become of a document's subject. `detail` is a sentence or two for the public."""

    state: State
    detail: str = ""


@dataclass(frozen=True)
class Draft:
    """`results` are the figures on record, which the page prints. `facts` are names and dates, by label.

    All but `context`, which goes to the template, is embedded. Nothing in a document may be private.
    """

    inputs: object
    results: Figures
    facts: Mapping[str, str] = field(default_factory=dict)
    context: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class DocumentType:
    """`name` is that of its module in `portal.carbon.documents`."""

    name: str
    title: str
    template: str
    standing: Callable[[Document], Standing]

    def __post_init__(self) -> None:
        _TYPES[self.name] = self

    def stored(self, key: str | int) -> Document | None:
        return db.session.scalar(select(Document).where(Document.type == self.name, Document.key == str(key)))

    def obtain(self, key: str | int, project: Project, draft: Callable[[], Draft]) -> Document:
        """The document about `key`, made now if it is the first time. Of two made at once, the first stands."""
        if document := self.stored(key):
            return document
        if g.get("writing"):
            raise RuntimeError("Obtain a document after the operation, so that it holds up no other writer.")
        made = self._make(str(key), project, draft)
        with transaction():
            document = self.stored(key) or made
            db.session.add(document)
        return document

    def _make(self, key: str, project: Project, draft: Callable[[], Draft]) -> Document:
        signing.ensure_key()
        drafted = draft()
        evidence = self._evidence(project, drafted)
        try:
            confirm_figures(evidence, recompute(evidence))
        except WrongFigures as error:
            raise Unavailable(f"The registry will not sign this document. {error.message}") from error
        content = signing.signed(
            render_pdf(self._html(project, drafted, evidence), {ATTACHMENT: evidence.to_json()})
        )
        return Document(
            type=self.name,
            key=key,
            code=evidence.code,
            project_id=evidence.project_id,
            title=self.title,
            signed_at=evidence.signed_at,
            log_number=evidence.log_head.number,
            log_hash=evidence.log_head.hash,
            sha256=sha256(content).hexdigest(),
            content=content,
        )

    def _evidence(self, project: Project, draft: Draft) -> Evidence:
        arithmetic = arithmetic_of(self.name)
        if arithmetic is None:
            raise LookupError(f"There is no module portal.carbon.documents.{self.name}.")
        return Evidence(
            type=self.name,
            title=self.title,
            code=new_code(CODE_LENGTH),
            registry=settings().registry_name,
            demo=is_demo(),
            project_id=project.id,
            project_name=project.name,
            signed_at=clock.now(),
            log_head=log.head(),
            method=arithmetic.METHOD,
            facts=dict(draft.facts),
            results=as_text(draft.results),
            inputs=draft.inputs,
        )

    def _html(self, project: Project, draft: Draft, evidence: Evidence) -> str:
        import segno

        qr = segno.make_qr(link(f"/verify?code={evidence.code}"), error="m").svg_data_uri(border=0)
        proof = {"proof": evidence, "proof_qr": qr, "proof_address": link("/verify")}
        return render_template(
            self.template, **{"title": self.title, "project": project, **draft.context, **proof}
        )


_TYPES: dict[str, DocumentType] = {}


def with_code(typed: str) -> Document | None:
    return db.session.scalar(select(Document).where(Document.code == tidy_code(typed)))


def standing_of(document: Document) -> Standing:
    if document.project.status is Status.WITHDRAWN:
        return Standing(
            State.WITHDRAWN, f"The project was withdrawn on {day(document.project.withdrawn_at)}."
        )
    return _TYPES[document.type].standing(document)


def file_name(document: Document) -> str:
    return f"{document.project.reference}-{document.title.lower().replace(' ', '-')}-{document.code}.pdf"
