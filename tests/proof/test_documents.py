import json
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from io import BytesIO
from threading import Barrier

import pytest
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext
from pypdf import PdfReader
from sqlalchemy import func, select

from portal import clock
from portal.errors import Unavailable
from portal.files.pdf import render_pdf
from portal.files.proof import keys, signatures
from portal.files.proof.evidence import ATTACHMENT, embedded_in
from portal.files.proof.failures import NotProven
from portal.models.base import db
from portal.models.documents import Document
from portal.models.projects import Project
from portal.registry import log, projects, signing
from portal.registry.documents import State
from tests.proof.support import TALLY, portal, sound_tally, tally
from tests.support.client import pdf_text

PEM = serialization.Encoding.PEM


def unsigned_copy(document, **changes):
    evidence = replace(embedded_in(document.content), **changes)
    return render_pdf("<html lang=en><title>Copy</title><p>Copy", {ATTACHMENT: evidence.to_json()})


def with_one_byte_changed(content, place, mask=1):
    return content[:place] + bytes([content[place] ^ mask]) + content[place + 1 :]


BAD_FILES = {
    "changed after it was signed": lambda document: with_one_byte_changed(document.content, 2000),
    "but {size:,} were signed": lambda document: document.content + b"\n",
    "signed with another key": lambda document: signatures.sign(
        unsigned_copy(document), keys.generate("Georgia Carbon Registry", clock.now())
    ),
    "the document says 9999.00, but its inputs give 1359.00": lambda document: signing.signed(
        unsigned_copy(document, results={"Stock, tons": "9999.00"})
    ),
    "the document says nothing, but": lambda document: signing.signed(unsigned_copy(document, results={})),
    "inputs, which are unusable": lambda document: signing.signed(
        unsigned_copy(document, inputs={"acres": "x"})
    ),
    "does not have the method “tally-2”": lambda document: signing.signed(
        unsigned_copy(document, method="tally-2")
    ),
    "embeds no readable proof.json": lambda document: signing.signed(render_pdf("<p>Hello")),
    "carries no signature": unsigned_copy,
    "is not a PDF": lambda document: b"acres,tons\n",
}


def test_a_document_prints_its_code_and_log_head_and_embeds_its_inputs(document):
    reader = PdfReader(BytesIO(document.content))
    embedded = json.loads(reader.attachments[ATTACHMENT][0])
    assert embedded["inputs"] == {"acres": "75", "tons_per_acre": "18.12"}
    assert (embedded["results"], embedded["method"]) == ({"Stock, tons": "1359.00"}, "tally-1")
    assert embedded["log_head"] == {"number": 2, "hash": log.head().hash}
    assert document.code in pdf_text(document.content) and log.head().hash in pdf_text(document.content)
    assert reader.root_object["/MarkInfo"]["/Marked"] and reader.xmp_metadata.pdfaid_part == "3"


def test_a_standard_validator_accepts_the_signature_as_pades(document):
    [certificate] = keys.read_certificates(signing.published_certificates())
    context = ValidationContext(trust_roots=[asn1_x509.Certificate.load(keys.der(certificate))])
    [signature] = PdfFileReader(BytesIO(document.content)).embedded_signatures
    status = validate_pdf_signature(signature, context)
    assert status.bottom_line and status.coverage.name == "ENTIRE_FILE"
    assert signature.sig_object["/SubFilter"] == "/ETSI.CAdES.detached"


def test_a_document_is_made_once(document, project):
    assert TALLY.obtain("valid", project, lambda: pytest.fail("drafted again")).content == document.content


def test_two_servers_that_make_a_document_at_once_serve_the_same_one(app, project):
    both_drafting, project_id = Barrier(2), project.id

    def draft():
        both_drafting.wait(20)
        return sound_tally()

    def serve(_):
        with app.app_context():
            return TALLY.obtain("valid", db.session.get(Project, project_id), draft).content

    with ThreadPoolExecutor(2) as servers:
        assert len(set(servers.map(serve, range(2)))) == 1
    assert len(signing.all_keys()) == 1


def test_the_registry_will_not_sign_figures_that_do_not_follow(project):
    with pytest.raises(Unavailable, match=r"says 1359\.25, but its inputs give 1359\.00"):
        TALLY.obtain("valid", project, tally)
    assert db.session.scalar(select(func.count(Document.id))) == 0


def test_verify_prints_each_step_with_no_database(document, pem, saved, tmp_path):
    nowhere = tmp_path / "nowhere"
    result = portal(
        "verify", saved("a.pdf", document.content), "--certificate", pem, PORTAL_HOME=str(nowhere)
    )
    assert result.exit_code == 0 and not nowhere.exists()
    assert "75 acres × 18.12 = 1359.00 tons" in result.output and "Forester: Test Fern" in result.output


def test_each_kind_of_bad_file_fails_with_its_own_message(document, pem, saved, client):
    seen = set()
    for expected, make in BAD_FILES.items():
        expected, content = expected.format(size=len(document.content)), make(document)
        result = portal("verify", saved("bad.pdf", content), "--certificate", pem)
        assert result.exit_code == 1 and expected in result.stderr and "Verified" not in result.output
        shown = client.get("/verify").submit("Check the PDF", file=("bad.pdf", content))
        assert shown.status == 422 and expected in shown.text and "Genuine" not in shown.text
        seen.add(result.stderr)
    assert len(seen) == len(BAD_FILES)


def test_no_byte_can_change_unnoticed_even_inside_the_signature(document):
    content, trusted = document.content, keys.read_certificates(signing.published_certificates())
    starts, ends = map(int, re.search(rb"/ByteRange \[0 (\d+) (\d+)", content).groups())
    unnoticed = []
    for place in [*range(0, len(content), 211), *range(starts - 20, ends + 60)]:
        try:
            signatures.signer_of(with_one_byte_changed(content, place), trusted)
            unnoticed.append(place - starts)
        except NotProven:
            pass
    assert unnoticed == []


def test_a_typed_code_is_forgiven_its_case_spaces_and_look_alikes(document, client):
    typed = f" {document.code.lower().replace('-', ' ').replace('0', 'O').replace('1', 'l')} "
    shown = client.get("/verify").submit("Check the code", code=typed)
    assert shown.heading == "Genuine, and valid today" and "1,359.00" in shown.text
    assert shown.follow("Download the signed PDF").data == document.content
    assert "75 acres × 18.12" in shown.follow("Download every step").text


@pytest.mark.parametrize("typed", ["", "AAAA-AAAA-AAAA", "\x00%'", "é" * 300])
def test_an_unknown_code_gets_an_error_on_its_field(client, typed):
    shown = client.get("/verify").submit("Check the code", code=typed)
    assert shown.status == 422 and shown.soup.select("#code[aria-invalid]")


def test_an_upload_shows_todays_status(project, client):
    for state in State:
        content = TALLY.obtain(state, project, sound_tally).content
        shown = client.get("/verify").submit("Check the PDF", file=("a.pdf", content))
        assert state in shown.heading and "So it is." in shown.text


def test_a_withdrawn_projects_document_says_so_and_is_no_longer_handed_out(document, project, admin, client):
    projects.withdraw(admin, project, "A private reason.")
    shown = client.get(f"/verify?code={document.code}")
    assert shown.heading == "Genuine, but withdrawn" and "private reason" not in shown.text
    assert client.get(f"/verify/{document.code}.pdf").status == 404


def test_a_soundly_signed_file_that_the_registry_never_stored_is_not_called_genuine(document, client):
    shown = client.get("/verify").submit(
        "Check the PDF", file=("a.pdf", signing.signed(unsigned_copy(document)))
    )
    assert shown.heading == "The registry has no record of this document"


def test_codes_and_uploads_are_rate_limited(client, configure):
    configure(checks_per_hour=1, uploads_per_hour=1)
    assert [client.get("/verify?code=A").status for _ in range(2)] == [422, 429]
    uploads = [client.get("/verify").submit("Check the PDF", file=("a.pdf", b"x")) for _ in range(2)]
    assert [upload.status for upload in uploads] == [422, 429]


def test_a_browser_that_has_the_document_is_not_sent_it_again(document, client):
    first = client.get(f"/verify/{document.code}.pdf")
    assert client.get(first.path, headers={"If-None-Match": first.headers["ETag"]}).status == 304


def test_old_documents_still_verify_after_a_change_of_key(document, project, pem, saved, client):
    assert portal("key", "rotate").exit_code == 0
    old, new = (
        saved("old.pdf", document.content),
        saved("new.pdf", TALLY.obtain("retired", project, sound_tally).content),
    )
    both = saved("both.pem", client.get("/registry-certificate.pem").data)
    assert [portal("verify", file, "--certificate", both).exit_code for file in (old, new)] == [0, 0]
    assert "another key" in portal("verify", new, "--certificate", pem).stderr
    assert [key.private_key is None for key in signing.all_keys()] == [False, True]
    assert b"PRIVATE" not in both.read_bytes() and portal("check").exit_code == 0
    assert [line.split()[1] for line in portal("key", "list").output.splitlines()] == ["in", "earlier"]


def own_certificate(key, days=30):
    name = x509.Name.from_rfc4514_string("CN=Our own")
    builder = x509.CertificateBuilder(
        name, name, key.public_key(), 1, clock.now() - timedelta(9), clock.now() + timedelta(days)
    )
    return builder.sign(
        key, None if isinstance(key, ed25519.Ed25519PrivateKey) else hashes.SHA256()
    ).public_bytes(PEM)


def key_file(key, passphrase=None):
    lock = serialization.BestAvailableEncryption(passphrase) if passphrase else serialization.NoEncryption()
    return key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, lock)


def test_an_operator_can_sign_with_their_own_key(project, saved):
    key, authority = rsa.generate_private_key(65537, 2048), keys.generate("An authority", clock.now())
    files = (
        saved("k", key_file(key, b"sesame")),
        saved("c", authority.certificate.encode() + own_certificate(key)),
    )
    assert "does not open the key" in portal("key", "use", *files, typed="wrong\n").stderr
    assert portal("key", "use", *files, typed="sesame\n").exit_code == 0
    assert "already has that certificate" in portal("key", "use", *files, typed="sesame\n").stderr
    pdf = saved("a.pdf", TALLY.obtain("valid", project, sound_tally).content)
    assert "Signed by CN=Our own" in portal("verify", pdf, "--certificate", files[1]).output


def test_an_unfit_key_is_refused_with_the_reason(app, saved):
    key, other = rsa.generate_private_key(65537, 2048), ed25519.Ed25519PrivateKey.generate()
    for private, certificate, reason in [
        (key_file(key), own_certificate(other), "does not belong to that key"),
        (key_file(key), own_certificate(key, days=-1), "valid only from"),
        (key_file(key), b"hello", "holds no certificate"),
        (own_certificate(key), own_certificate(key), "holds no private key"),
        (key_file(other), own_certificate(other), "RSA or elliptic-curve"),
        (key_file(rsa.generate_private_key(65537, 1024)), b"", "at least 2048 bits"),
    ]:
        assert reason in portal("key", "use", saved("k", private), saved("c", certificate)).stderr
    assert signing.all_keys() == []
