"""PAdES signatures. A stranger's file is never parsed as a PDF: the signature is checked on its raw bytes."""

import re
from collections import deque
from collections.abc import Sequence
from hashlib import sha256
from io import BytesIO

from asn1crypto import cms
from cryptography import x509
from pyhanko.keys import load_certs_from_pemder_data, load_private_key_from_pemder_data
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import PdfSignatureMetadata, SimpleSigner, sign_pdf
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.validation.generic_cms import validate_sig_integrity
from pyhanko_certvalidator.registry import SimpleCertificateStore

from portal.files.proof.failures import Altered, OtherKey, Unsigned
from portal.files.proof.keys import KeyPair, der

DIGEST = "sha256"

_BYTE_RANGE = re.compile(rb"/ByteRange\s{0,9}\[\s{0,9}0 (\d{1,12}) (\d{1,12}) (\d{1,12})\s{0,99}\]")
_CHANGED = "The file was changed after it was signed"


def sign(pdf: bytes, pair: KeyPair) -> bytes:
    certificate, *chain = load_certs_from_pemder_data((pair.certificate + pair.chain).encode())
    key = load_private_key_from_pemder_data(pair.private_key.encode(), passphrase=None)
    signer = SimpleSigner(certificate, key, SimpleCertificateStore.from_certs(chain))
    details = PdfSignatureMetadata("Registry", md_algorithm=DIGEST, subfilter=SigSeedSubFilter.PADES)
    return sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), details, signer).getvalue()


def signer_of(pdf: bytes, trusted: Sequence[x509.Certificate]) -> x509.Certificate:
    """Which of the `trusted` certificates signed every byte of this file. Its expiry does not matter."""
    covered, envelope = _split(pdf)
    try:
        certificate = _intact_signer(covered, envelope)
    except Exception as error:  # A damaged envelope can fail anywhere in three libraries.
        raise Altered(f"{_CHANGED}: its signature is damaged.") from error
    if certificate is None:
        raise Altered(f"{_CHANGED}: its contents no longer match its signature.")
    for candidate in trusted:
        if der(candidate) == certificate:
            return candidate
    raise OtherKey(
        "The file was signed with another key, not one of the registry's. "
        f"That key's certificate has the SHA-256 fingerprint {sha256(certificate).hexdigest()}."
    )


def _split(pdf: bytes) -> tuple[bytes, bytes]:
    """The bytes that the last signature covers, and the signature, which sits in a gap between them."""
    last = deque(_BYTE_RANGE.finditer(pdf), maxlen=1)
    if not last:
        if b"%PDF-" not in pdf[:1024]:
            raise Unsigned("The file is not a PDF.")
        raise Unsigned(
            "The PDF carries no signature. Printing, scanning or saving a copy from an editor removes it."
        )
    gap_starts, gap_ends, rest = map(int, last[0].groups())
    if gap_ends + rest != len(pdf):
        raise Altered(f"{_CHANGED}: it has {len(pdf):,} bytes, but {gap_ends + rest:,} were signed.")
    return pdf[:gap_starts] + pdf[gap_ends:], pdf[gap_starts:gap_ends]


def _intact_signer(covered: bytes, envelope: bytes) -> bytes | None:
    """The signer's certificate, if the signature is sound."""
    content = cms.ContentInfo.load(bytes.fromhex(envelope[1:-1].decode()))
    signed = content["content"]
    written = (
        cms.ContentInfo({"content_type": "signed_data", "content": signed}).dump().hex().upper().encode()
    )
    [signer] = signed["signer_infos"]
    named = signer["sid"].chosen
    [certificate] = [
        choice.chosen
        for choice in signed["certificates"]
        if (choice.chosen.issuer.dump(), choice.chosen.serial_number)
        == (named["issuer"].dump(), named["serial_number"].native)
    ]
    intact, valid = validate_sig_integrity(signer, certificate, "data", sha256(covered).digest())
    # No signature can cover its own envelope, so hold that to the one form that `sign` writes.
    untouched = envelope == b"<%s>" % written.ljust(len(envelope) - 2, b"0") and _is_plain(signed)
    return certificate.dump() if intact and valid and untouched else None


def _is_plain(signed: cms.SignedData) -> bool:
    [signer] = signed["signer_infos"]
    digests = [*signed["digest_algorithms"], signer["digest_algorithm"]]
    return (
        signed["version"].native == signer["version"].native == "v1"
        and signed["encap_content_info"].native == {"content_type": "data", "content": None}
        and all(digest.native == {"algorithm": DIGEST, "parameters": None} for digest in digests)
        and signer["signature_algorithm"].hash_algo == DIGEST
    )
