"""The base form, and how a refusal gets onto it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import flash, g
from flask_wtf import FlaskForm
from sqlalchemy.exc import StatementError
from wtforms import FieldList, FormField
from wtforms.form import BaseForm

from portal.blueprints.common.errors import explain, status_of
from portal.errors import FileProblems, InputError, PortalError, Refused, Stale, Unavailable


class Form(FlaskForm):
    form_errors: list[str]

    class Meta:
        # Checked for every POST, before any view runs.
        csrf = False

    def validate(self, extra_validators: Any = None) -> bool:
        self.form_errors = []
        if super().validate(extra_validators):
            with errors_shown_on(self):
                self.check()
        return not self.errors

    def check(self) -> None:
        """Rules across fields, run once each field is valid. Raise InputError(message, field=name)."""

    def add_error(self, error: PortalError) -> None:
        messages = list(map(str, error.problems)) if isinstance(error, FileProblems) else [error.message]
        at_fault = next(
            (field for field in inputs(self) if field.name == self._prefix + (error.field or "")), None
        )
        if at_fault is None:
            self.form_errors.extend(messages)
        else:
            at_fault.errors = [*at_fault.errors, *messages]

    def answer_rows(self) -> list[tuple[str, str]]:
        """Each question with its answer, for a check-answers page."""
        return [(field.label.text, field.answer) for field in inputs(self) if field.control != "hidden"]

    def problems(self) -> list[tuple[str | None, str]]:
        """Each error with the id of its field, for the summary."""
        of_fields = [(field.id, message) for field in inputs(self) for message in field.errors]
        return [*((None, message) for message in self.form_errors), *of_fields]

    @property
    def errors(self) -> dict[str | None, str]:
        return dict(self.problems())


def inputs(form: BaseForm | Any) -> Iterator[Any]:
    """Every field of a form, with those of its lists and sub-forms."""
    for field in form:
        if isinstance(field, FieldList | FormField):
            yield from inputs(field)
        else:
            yield field


@contextmanager
def errors_shown_on(form: Form) -> Iterator[None]:
    """Put an operation's refusal on the form, so that the view draws it again with all that was typed."""
    try:
        yield
    except (InputError, Refused, Unavailable, StatementError) as failure:
        error = failure if isinstance(failure, PortalError) else explain(failure)
        form.add_error(error)
        if isinstance(error, Stale) and "seen" in form and form.seen.object_data:
            # Once warned, the user can send what they typed against the record as it is now.
            form.seen.raw_data = [form.seen.object_data]
        # htmx swaps in a 422 and drops a 409.
        g.failure_status = 422 if status_of(error) == 409 else status_of(error)


@contextmanager
def errors_flashed() -> Iterator[None]:
    """For a lone button, with nothing typed: the refusal shows on the next page."""
    try:
        yield
    except (InputError, Refused) as error:
        flash(error.message, "error")
