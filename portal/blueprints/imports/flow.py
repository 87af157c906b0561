"""A view that takes a table authorises, then returns `ImportPage(...).respond()` for both GET and POST."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import msgspec
from flask import Response, flash, request

from portal.blueprints.common.access import limit, visitor
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.layout import url_with
from portal.blueprints.common.responses import download, go_to, page, wants_partial
from portal.blueprints.imports.forms import Choices, UploadForm
from portal.files.spreadsheets import MEDIA_TYPES, spreadsheet, template
from portal.files.tables import Column, Source
from portal.files.tables.preview import Preview
from portal.models.imports import PendingImport
from portal.registry import imports
from portal.registry.uploads import Upload

T = TypeVar("T")


@dataclass(frozen=True)
class Confirmed(Generic[T]):
    """What the user saw and accepted. `remarks` says what was assumed or left out; `form` is validated."""

    result: T
    upload: Upload
    remarks: tuple[str, ...]
    form: Any


@dataclass(frozen=True)
class ImportPage(Generic[T]):
    """`read` runs in another thread, with an application context but no request, and must hold no database rows.
    Its result is kept as JSON and comes back as `shape`. The `preview` partial gets it as `result`, along with
    `context` and the `form` that `form_for` makes, whose fields it draws. `confirm` saves and responds; it is
    offered only for a result that is `usable`.
    """

    title: str
    noun: str
    read: Callable[[Source], T]
    shape: Any
    preview: str
    columns: Sequence[Column]
    intro: str = ""
    confirm: Callable[[Confirmed[T]], Response] | None = None
    confirm_label: str = "Confirm and save"
    usable: Callable[[T], bool] = lambda _: True
    form_for: Callable[[T], Form] = lambda _: Form()
    caption: str = ""
    back: tuple[str, str] | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    context: Mapping[str, Any] = field(default_factory=dict)

    def respond(self) -> Response:
        if (extension := request.args.get("template")) in MEDIA_TYPES:
            name = f"{self.noun.replace(' ', '-')}-template.{extension}"
            return download(template(extension, self.columns), name, MEDIA_TYPES[extension].partition(";")[0])
        if "upload" not in request.args:
            return self._ask_for_file()
        pending = imports.find(visitor(), request.path, request.args["upload"])
        if pending is None:
            flash(
                "That upload was already used, or has expired. Send the file again if you need to.", "notice"
            )
            return go_to(url_with(upload=None, problems=None))
        if pending.preview is None:
            return self._show_progress(pending)
        preview = msgspec.json.decode(pending.preview, type=Preview)
        if "problems" in request.args:
            rows = ((each.row, each.column, each.message) for each in preview.problems)
            return download(spreadsheet("csv", ["Row", "Column", "Problem"], rows), "problems.csv")
        return go_to(url_with()) if wants_partial() else self._review(pending, preview)

    def _page(self, name: str, partial: str | None = None, **context: Any) -> Response:
        return page(f"imports/{name}.html", partial=partial, task=self, **self.context, **context)

    def _ask_for_file(self) -> Response:
        form = UploadForm()
        if not form.validate_on_submit():
            return self._page("upload", form=form)
        _limit_strangers()
        pending = imports.hold(visitor(), request.path, form.upload, dict(self.choices))
        address = url_with(upload=pending.token)
        imports.start_reading(pending, self.read, dict(self.choices))
        return go_to(address)

    def _show_progress(self, pending: PendingImport) -> Response:
        if imports.has_stalled(pending):
            return self._read_again(pending, pending.choices)
        return self._page("progress", "imports/_progress.html", pending=pending)

    def _read_again(self, pending: PendingImport, choices: dict[str, str]) -> Response:
        _limit_strangers()
        imports.start_reading(pending, self.read, choices)
        return go_to(url_with())

    def _review(self, pending: PendingImport, preview: Preview) -> Response:
        choices = Choices(preview, pending.choices)
        result = None if pending.result is None else msgspec.json.decode(pending.result, type=self.shape)
        form = Form() if result is None else self.form_for(result)
        if request.method == "POST" and (response := self._act(pending, preview, choices, result, form)):
            return response
        shown: dict[str, Any] = {"pending": pending, "preview": preview, "result": result, "choices": choices}
        return self._page("review", form=form, answers_form=choices.form, **shown)

    def _act(
        self, pending: PendingImport, preview: Preview, choices: Choices, result: T | None, form: Form
    ) -> Response | None:
        action = request.form.get("action")
        if request.form.get("reading") != str(pending.reading):
            flash(
                "The file was read again after that page was drawn, so nothing was saved. Check it below.",
                "notice",
            )
            return go_to(url_with())
        chosen = dict(self.choices) if action == "forget" else choices.changed(request.form)
        if action != "confirm" or result is None or not self.confirm:
            return self._read_again(pending, chosen)
        if chosen != {key: value for key, value in pending.choices.items() if value}:
            flash(
                "You changed an answer, so the file was read again. Check the result, then confirm.", "notice"
            )
            return self._read_again(pending, chosen)
        if form.validate():
            token, upload = pending.token, Upload(pending.name, pending.content)
            with errors_shown_on(form):
                response = self.confirm(Confirmed(result, upload, preview.remarks, form))
                imports.discard(token)
                return response
        return None


def _limit_strangers() -> None:
    if visitor() is None:
        limit("uploads")
