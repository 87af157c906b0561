"""The whole check of a document. `portal verify`, /verify and `portal check` all run this one."""

from dataclasses import dataclass
from textwrap import indent

from portal.carbon.documents import Working
from portal.files.proof import keys, signatures
from portal.files.proof.evidence import Evidence, confirm_figures, embedded_in, recompute
from portal.formats import counted, moment


@dataclass(frozen=True)
class Authentic:
    """A document whose signature is the registry's and covers every byte."""

    evidence: Evidence
    signer: str
    fingerprint: str


@dataclass(frozen=True)
class Proven:
    """An authentic document whose figures follow from its inputs."""

    document: Authentic
    working: Working


def authenticate(pdf: bytes, certificates: bytes) -> Authentic:
    certificate = signatures.signer_of(pdf, keys.read_certificates(certificates))
    return Authentic(embedded_in(pdf), certificate.subject.rfc4514_string(), keys.fingerprint(certificate))


def prove(pdf: bytes, certificates: bytes) -> Proven:
    document = authenticate(pdf, certificates)
    working = recompute(document.evidence)
    confirm_figures(document.evidence, working)
    return Proven(document, working)


def describe_document(document: Authentic) -> str:
    evidence = document.evidence
    facts = {
        "Registry": evidence.registry + " (a demonstration: all of it is fictional)" * evidence.demo,
        "Project": evidence.project_name,
        **evidence.facts,
        "Document code": evidence.code,
        "Digitally signed": moment(evidence.signed_at),
        "Public log then": f"entry {evidence.log_head.number}, hash {evidence.log_head.hash}",
    }
    signature = [f"Signed by {document.signer}", f"Certificate SHA-256 {document.fingerprint}"]
    return _section(evidence.title, _labeled(facts)) + _section(
        "1. The signature covers every byte", signature
    )


def describe_working(evidence: Evidence, working: Working) -> str:
    return _section(
        f"2. Recomputed from the embedded inputs, by method {evidence.method}", list(working.steps)
    )


def describe_results(evidence: Evidence) -> str:
    heading = f"3. Compared {counted(len(evidence.results), 'figure')}: the same as the document states"
    return _section(heading, _labeled(evidence.results))


def describe(proven: Proven) -> str:
    evidence = proven.document.evidence
    return (
        describe_document(proven.document)
        + describe_working(evidence, proven.working)
        + describe_results(evidence)
    )


def _labeled(values: dict[str, str]) -> list[str]:
    return [f"{label}: {value}" for label, value in values.items()]


def _section(heading: str, lines: list[str]) -> str:
    return "\n".join([heading, *(indent(line, "   ") for line in lines), "\n"])
