import re
from decimal import Decimal
from hashlib import sha256

from flask import Blueprint, Response, abort, make_response, request

from portal.blueprints.common.access import limit, public, visitor
from portal.blueprints.common.fields import File, Text
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import download, page
from portal.blueprints.common.submissions import repeatable
from portal.blueprints.proof.sending import send_document
from portal.errors import InputError
from portal.files.proof.failures import NotProven
from portal.formats import number
from portal.models.documents import Document
from portal.registry import access, documents, log, signing

blueprint = Blueprint("verify", __name__)


class CodeForm(Form):
    code = Text(
        "Document code",
        hint="Beside its QR code, like 7K3M-9QXD-2B4T.",
        width="medium",
        autocomplete="off",
    )


class UploadForm(Form):
    file = File("PDF", accept=[".pdf"], hint="The file as it was downloaded, not a scan. It is not kept.")


@blueprint.app_template_filter()
def stated(figure: str) -> str:
    """A decimal with its thousands marked. A whole number may be a year or a serial, and stays as it is."""
    decimal = re.fullmatch(r"-?\d+\.(\d+)", figure)
    return number(Decimal(figure), len(decimal[1])) if decimal else figure


@blueprint.route("/verify", methods=["GET", "POST"])
@public
@repeatable
def verify() -> Response:
    code_form, upload_form = CodeForm(request.args if "code" in request.args else None), UploadForm()
    if upload_form.validate_on_submit():
        with errors_shown_on(upload_form):
            limit("uploads")
            return _verdict(upload_form.file.data.content, uploaded=True)
    elif request.method != "POST" and "code" in request.args and code_form.validate():
        with errors_shown_on(code_form):
            return _verdict(_looked_up(code_form.code.data).content, uploaded=False)
    return page("proof/verify.html", code_form=code_form, upload_form=upload_form)


@blueprint.get("/verify/<code>.pdf")
@public
def original(code: str) -> Response:
    document = documents.with_code(code)
    return send_document(document) if document and access.sees(visitor(), document.project) else abort(404)


@blueprint.get("/verify/<code>.txt")
@public
def working(code: str) -> Response:
    from portal.files.proof.verification import describe, prove

    limit("checks")
    document = documents.with_code(code) or abort(404)
    steps = describe(prove(document.content, signing.published_certificates()))
    return download(steps.encode(), f"{document.code}.txt", "text/plain")


@blueprint.get("/registry-certificate.pem")
@public
def certificate() -> Response:
    return download(_certificates(), "registry-certificate.pem", "application/x-pem-file")


def _certificates() -> bytes:
    signing.ensure_key()
    return signing.published_certificates()


def _looked_up(code: str) -> Document:
    limit("checks")
    if document := documents.with_code(code):
        return document
    raise InputError(
        f"No document has that code. Check its {documents.CODE_LENGTH} letters and digits, or upload the PDF.",
        field="code",
    )


def _verdict(pdf: bytes, *, uploaded: bool) -> Response:
    from portal.files.proof.verification import prove

    try:
        proven = prove(pdf, _certificates())
    except NotProven as failure:
        return _failed(failure.heading, failure.message)
    document = documents.with_code(proven.document.evidence.code)
    if document is None or document.sha256 != sha256(pdf).hexdigest():
        return _failed(
            "The registry has no record of this document",
            "It was signed with one of the registry's keys, but it is not among the documents that the "
            "registry holds. Please tell the registry.",
        )
    return page(
        "proof/proven.html",
        proven=proven,
        uploaded=uploaded,
        standing=documents.standing_of(document),
        log_agrees=log.passes_through(proven.document.evidence.log_head),
        visible=access.sees(visitor(), document.project),
    )


def _failed(heading: str, reason: str) -> Response:
    return make_response(page("proof/failed.html", heading=heading, reason=reason), 422)
