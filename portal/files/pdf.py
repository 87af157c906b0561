"""HTML to a tagged, archival PDF."""

import threading
from collections.abc import Mapping

from portal.errors import Unavailable

# Pango and Fontconfig are not safe to share between threads.
_rendering = threading.Lock()


def render_pdf(html: str, attachments: Mapping[str, bytes] | None = None) -> bytes:
    """`attachments` are embedded as data files, by name. The page can fetch nothing but data: URLs."""
    try:
        import weasyprint
    except (ImportError, OSError) as error:
        raise Unavailable(
            "PDFs cannot be made just now, because the server lacks the Pango and HarfBuzz libraries. "
            "Nothing is lost: the document can be downloaded once the operator has installed them."
        ) from error
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    embedded = [
        weasyprint.Attachment(string=content, name=name, relationship="Data")
        for name, content in (attachments or {}).items()
    ]
    with _rendering:
        page = weasyprint.HTML(string=html, url_fetcher=fetcher)
        return page.write_pdf(pdf_variant="pdf/a-3a", attachments=embedded)
