from flask import Response, request

from portal.blueprints.common.responses import download
from portal.models.documents import Document
from portal.registry.documents import file_name


def send_document(document: Document) -> Response:
    if document.sha256 in request.if_none_match:
        response = Response(status=304)
    else:
        response = download(document.content, file_name(document), "application/pdf")
    response.set_etag(document.sha256)
    response.headers["Cache-Control"] = "private, no-cache"
    return response
