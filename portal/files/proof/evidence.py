"""The JSON that a document embeds, and recomputing its figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from io import BytesIO
from typing import Any

import msgspec

from portal.carbon.documents import Figures, Working, arithmetic_of
from portal.errors import PortalError
from portal.files.proof.chain import Head
from portal.files.proof.failures import NotRecomputable, WrongFigures

ATTACHMENT = "proof.json"
_MOST_DIFFERENCES_NAMED = 5


@dataclass(frozen=True)
class Evidence:
    type: str
    title: str
    code: str
    registry: str
    demo: bool
    project_id: int
    project_name: str
    signed_at: datetime
    log_head: Head
    method: str
    facts: dict[str, str]
    results: dict[str, str]
    inputs: Any

    def to_json(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode(self), indent=1)


def as_text(figures: Figures) -> dict[str, str]:
    """Figures are kept as text, so that no JSON reader turns them into floats."""
    return {
        label: f"{value:f}" if isinstance(value, Decimal) else str(value) for label, value in figures.items()
    }


def embedded_in(pdf: bytes) -> Evidence:
    """Only for a file whose signature has been checked."""
    from pypdf import PdfReader

    try:
        [content] = PdfReader(BytesIO(pdf)).attachments[ATTACHMENT]
        return msgspec.json.decode(content, type=Evidence)
    except (KeyError, ValueError, msgspec.DecodeError) as error:
        raise NotRecomputable(
            f"The signature is sound, but the PDF embeds no readable {ATTACHMENT}."
        ) from error


def recompute(evidence: Evidence) -> Working:
    arithmetic = arithmetic_of(evidence.type)
    if arithmetic is None or evidence.method != arithmetic.METHOD:
        raise NotRecomputable(
            f"The signature is sound, but this release does not have the method “{evidence.method}” "
            f"for a document of type “{evidence.type}”. Use the release that signed it."
        )
    try:
        inputs: Any = msgspec.json.decode(msgspec.json.encode(evidence.inputs), type=arithmetic.Inputs)
        return arithmetic.recompute(inputs)
    except (msgspec.DecodeError, PortalError, ArithmeticError, LookupError, ValueError) as error:
        raise WrongFigures(
            f"The figures do not follow from the inputs, which are unusable: {error}"
        ) from error


def confirm_figures(evidence: Evidence, working: Working) -> None:
    differences = list(_differences(evidence.results, as_text(working.results)))
    if differences:
        more = len(differences) - _MOST_DIFFERENCES_NAMED
        named = differences[:_MOST_DIFFERENCES_NAMED] + [f"{more:,} more differ."] * (more > 0)
        raise WrongFigures(" ".join(["The figures do not follow from the inputs.", *named]))


def _differences(stated: dict[str, str], recomputed: dict[str, str]) -> Iterator[str]:
    for label in stated | recomputed:
        ours, theirs = recomputed.get(label, "nothing"), stated.get(label, "nothing")
        if not _equal(ours, theirs):
            yield f"{label}: the document says {theirs}, but its inputs give {ours}."


def _equal(one: str, other: str) -> bool:
    try:
        return one == other or Decimal(one) == Decimal(other)
    except ArithmeticError:
        return False
