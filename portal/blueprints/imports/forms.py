from collections.abc import Mapping
from typing import Any

from werkzeug.datastructures import MultiDict

from portal.blueprints.common import fields
from portal.blueprints.common.forms import Form
from portal.errors import InputError
from portal.files.tables import Question
from portal.files.tables.preview import Preview
from portal.files.tables.source import NOT_IN_FILE
from portal.parsing import tidy
from portal.registry.uploads import Upload

PREFIX = "read-"
_MOST_RADIOS = 10
_LONGEST_ANSWER = 500
_OF_ONE_LAYOUT = ("column.", "unit.", "only.")


class PastedRows(fields.Input):
    """Kept exactly as sent, since tabs and line breaks are the table."""

    control = "textarea"
    empty = ""

    def process_formdata(self, valuelist: list[Any]) -> None:
        self.data = (
            valuelist[0] if valuelist and isinstance(valuelist[0], str) and valuelist[0].strip() else ""
        )


class UploadForm(Form):
    file = fields.File("File")
    rows = PastedRows("Rows", hint="Copy them from your spreadsheet, with their headings.")

    def validate(self, extra_validators: Any = None) -> bool:
        self.file.optional = self.rows.optional = True
        valid = super().validate(extra_validators)
        self.file.optional = self.rows.optional = False
        return valid

    def check(self) -> None:
        if bool(self.file.data) == bool(self.rows.data):
            raise InputError(
                f"Choose a file or paste rows{', not both' * bool(self.rows.data)}.", field="file"
            )

    @property
    def upload(self) -> Upload:
        return self.file.data or Upload("pasted rows.txt", self.rows.data.encode(errors="replace"))


class Choices:
    """The fields that settle how a file is read, showing what was understood. The reader judges the answers."""

    def __init__(self, preview: Preview, choices: Mapping[str, str]) -> None:
        self.choices = choices
        self.form = Form(formdata=None)
        self._shown: dict[str, str] = {}
        asked = [self._question(question) for question in preview.questions]
        filters = [
            self._add(f"only.{heading}", fields.Checks(f"Read only the rows where “{heading}” is", values))
            for heading, values in preview.filters.items()
        ]
        pressing = {PREFIX + key for key in (*preview.unanswered, *preview.faults)}
        self.open = [field for field in asked if field.name in pressing]
        self.others = [field for field in asked if field.name not in pressing] + filters
        self.layout = self._layout(preview) if preview.header_row is not None or "header" in choices else []
        for key, message in preview.faults.items():
            self.form[PREFIX + key].errors = [message]
        self.form.form_errors = []

    def _add(self, key: str, unbound: Any, understood: str = "") -> Any:
        shown = self._shown[key] = self.choices.get(key, understood)
        field = unbound.bind(self.form, PREFIX + key, id=f"{PREFIX}{len(self._shown)}")
        field.process(None, shown.split("\n") if isinstance(field, fields.Checks) else shown or None)
        self.form._fields[field.name] = field
        return field

    def _question(self, question: Question) -> Any:
        if not question.options:
            return self._add(question.key, fields.Text(question.text, hint=question.hint, width="medium"))
        kind = fields.Radios if len(question.options) <= _MOST_RADIOS else fields.Select
        return self._add(question.key, kind(question.text, question.options, hint=question.hint))

    def _layout(self, preview: Preview) -> list[Any]:
        controls: list[tuple[str, Any, str]] = []
        if len(preview.sheets) > 1:
            controls.append(("sheet", fields.Select("Sheet", preview.sheets, blank=None), preview.sheet))
        header = fields.Text("Row of the headings (0 for none)", width="short")
        controls.append(("header", header, str(preview.header_row or 0)))
        for column in preview.placings:
            where = fields.Select(column.label, [NOT_IN_FILE, *preview.headings], blank=None)
            controls.append((f"column.{column.key}", where, column.heading))
            if len(column.units) > 1 and column.heading != NOT_IN_FILE:
                controls.append(
                    (f"unit.{column.key}", fields.Select(f"{column.label}: unit", column.units), column.unit)
                )
        controls.append(
            ("filter", fields.Select("Filter the rows by", preview.headings, blank="No filter"), "")
        )
        return [self._add(*control) for control in controls if control[0] not in self._shown]

    def changed(self, sent: MultiDict[str, str]) -> dict[str, str]:
        """The choices after this form. Only what the user altered becomes one, so the rest is found afresh."""
        changes = {}
        for key, shown in self._shown.items():
            values = [value[:_LONGEST_ANSWER] for value in sent.getlist(PREFIX + key) if value]
            if set(map(tidy, values)) != set(map(tidy, shown.split("\n"))) - {""}:
                changes[key] = "\n".join(values)
        kept = dict(self.choices)
        if "sheet" in changes or "header" in changes:
            kept = {
                key: value for key, value in kept.items() if not key.startswith((*_OF_ONE_LAYOUT, "header"))
            }
        # A column that is moved may be in another unit.
        moved = {f"unit.{key.removeprefix('column.')}" for key in changes if key.startswith("column.")}
        kept = {key: value for key, value in kept.items() if key not in moved}
        heading = changes.pop("filter", "")
        result = {key: value for key, value in (kept | changes).items() if value}
        return {f"only.{heading}": ""} | result if heading else result
