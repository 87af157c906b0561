"""Form fields. Each is required unless `optional`, keeps what was typed, and is drawn by the `field` macro."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from pathlib import PureWindowsPath
from typing import Any

from werkzeug.datastructures import FileStorage
from wtforms import Field

from portal import formats, parsing
from portal.errors import InputError
from portal.files.counties import COUNTY_NAMES, county_named
from portal.registry.context import settings
from portal.registry.uploads import Upload

Options = Mapping[Any, str] | Iterable[Any]


class Input(Field):
    """`missing` replaces the message for an empty answer. `width` is "short", "medium" or ""."""

    control = "text"
    verb = "Enter"
    empty: Any = None
    width = ""
    attributes: Mapping[str, str] = {}

    def __init__(
        self,
        label: str,
        *,
        hint: str = "",
        optional: bool = False,
        missing: str = "",
        unit: str = "",
        width: str | None = None,
        autocomplete: str = "",
        **options: Any,
    ) -> None:
        super().__init__(label, **options)
        self.hint, self.optional, self.missing, self.unit = hint, optional, missing, unit
        self.width = self.width if width is None else width
        if autocomplete:
            self.attributes = {**self.attributes, "autocomplete": autocomplete}

    def parse(self, typed: str) -> Any:
        raise NotImplementedError

    def write(self, value: Any) -> str:
        """A value as it would be typed."""
        return str(value)

    def process_data(self, value: Any) -> None:
        self.data = self.empty if value is None else value

    def process_formdata(self, valuelist: list[Any]) -> None:
        self.data = self.empty
        typed = valuelist[0] if valuelist and isinstance(valuelist[0], str) else ""
        if parsing.tidy(typed):
            self.data = self.parse(typed)

    def validate(self, form: Any, extra_validators: Any = ()) -> bool:
        """A form's `validate_<name>` runs only on a value that is there and could be read."""
        self.errors = [self._named(message) for message in self.process_errors]
        if self.errors:
            return False
        if not self.is_empty:
            try:
                super().validate(form, extra_validators)
            except InputError as error:
                self.errors = [error.message]
        elif not self.optional:
            self.errors = [self.missing or self._ask()]
        return not self.errors

    @property
    def is_empty(self) -> bool:
        return self.data is None or self.data is False or self.data in ("", [])

    @property
    def question(self) -> str:
        return str(self.label.text)

    @property
    def typed(self) -> str:
        if self.raw_data is not None:
            return str(self.raw_data[0]) if self.raw_data else ""
        return "" if self.is_empty else self.write(self.data)

    @property
    def answer(self) -> str:
        """For a check-answers page."""
        return "" if self.is_empty else f"{self.write(self.data)} {self.unit}".strip()

    def _named(self, message: str) -> str:
        return f"{self.question.rstrip('?')}: {message}"

    def _ask(self) -> str:
        label = self.question
        if label.endswith("?"):
            return f"Answer “{label}”"
        keeps_capital = not label[1:2].islower()
        return f"{self.verb} the {label if keeps_capital else label[0].lower() + label[1:]}."


class Text(Input):
    empty = ""

    def __init__(self, label: str, *, longest: int = 200, **options: Any) -> None:
        super().__init__(label, **options)
        self.longest = longest

    def parse(self, typed: str) -> str:
        return self._within_length(parsing.tidy(typed))

    def _within_length(self, text: str) -> str:
        if len(text) > self.longest:
            raise InputError(f"use at most {self.longest:,} characters; this has {len(text):,}.")
        return text


class LongText(Text):
    control = "textarea"

    def __init__(self, label: str, *, longest: int = 5000, **options: Any) -> None:
        super().__init__(label, longest=longest, **options)

    def parse(self, typed: str) -> str:
        return self._within_length("\n".join(map(parsing.tidy, typed.splitlines())).strip())


class Hidden(Text):
    control = "hidden"

    def __init__(self, label: str = "Hidden value", **options: Any) -> None:
        super().__init__(label, **{"optional": True, "longest": 100_000, **options})


class Password(Input):
    control = "password"
    empty = ""
    width = "medium"

    def parse(self, typed: str) -> str:
        return typed


class Email(Text):
    control = "email"

    def parse(self, typed: str) -> str:
        return parsing.parse_email(typed)


class Phone(Text):
    control = "tel"
    width = "medium"

    def parse(self, typed: str) -> str:
        if not 7 <= len(re.findall(r"\d", typed)) <= 22:
            raise InputError("enter it with the area code, like 478 555 0100.")
        return super().parse(typed)


class Number(Input):
    """A Decimal from `least` to `most`. With `above_zero`, zero is refused."""

    width = "short"

    def __init__(
        self,
        label: str,
        *,
        places: int | None = 6,
        least: Decimal | int | None = 0,
        most: Decimal | int | None = None,
        above_zero: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(label, **options)
        self.places, self.least, self.most, self.above_zero = places, least, most, above_zero
        # A phone's number pad has no minus sign.
        if least is not None and least >= 0:
            self.attributes = {**self.attributes, "inputmode": "numeric" if places == 0 else "decimal"}

    def parse(self, typed: str) -> Any:
        typed = parsing.without_unit(typed, self.unit)
        value = parsing.parse_decimal(
            typed, negative=self.least is None or self.least < 0, places=self.places
        )
        if self.above_zero and value <= 0:
            raise InputError("enter more than zero.")
        if self.least is not None and value < self.least:
            raise InputError(f"enter {self.write(self.least)} or more.")
        if self.most is not None and value > self.most:
            raise InputError(f"enter {self.write(self.most)} or less.")
        return value

    def write(self, value: Any) -> str:
        return formats.exact(value)


class Whole(Number):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, places=0, **options)

    def parse(self, typed: str) -> int:
        return int(super().parse(typed))


class Year(Whole):
    def __init__(self, label: str, *, least: int = 1800, most: int = 2300, **options: Any) -> None:
        super().__init__(label, least=least, most=most, **options)

    def write(self, value: Any) -> str:
        return str(value)


class Date(Input):
    width = "medium"

    def __init__(
        self, label: str, *, hint: str = "Month, day and year, like 3/27/2024.", **options: Any
    ) -> None:
        super().__init__(label, hint=hint, **options)

    def parse(self, typed: str) -> date:
        return parsing.parse_date(typed)

    def write(self, value: date) -> str:
        return f"{value.month}/{value.day}/{value.year}"

    @property
    def answer(self) -> str:
        return formats.day(self.data) if self.data else ""


class Latitude(Input):
    width = "medium"

    def parse(self, typed: str) -> Decimal:
        return parsing.parse_latitude(typed)

    def write(self, value: Decimal) -> str:
        return formats.exact(value)


class Longitude(Latitude):
    def parse(self, typed: str) -> Decimal:
        return parsing.parse_longitude(typed)


class Select(Input):
    """`options` is {value: label}, or values (enum members with a `label`, say), or a function giving either.

    `data` is the value itself. Set `field.options` in a view to change them; `hints` explains some.
    """

    control = "select"
    verb = "Choose"

    def __init__(
        self,
        label: str,
        options: Options | Callable[[], Options] = (),
        *,
        hints: Mapping[Any, str] | None = None,
        blank: str | None = "Choose…",
        **others: Any,
    ) -> None:
        super().__init__(label, **others)
        self.options = options if isinstance(options, Iterable) else options()
        self.hints, self.blank = hints or {}, blank

    @property
    def labels(self) -> Mapping[Any, str]:
        if isinstance(self.options, Mapping):
            return self.options
        return {value: getattr(value, "label", str(value)) for value in self.options}

    def code(self, value: Any) -> str:
        return ("yes" if value else "no") if isinstance(value, bool) else str(value)

    def parse(self, typed: str) -> Any:
        wanted = parsing.tidy(typed).casefold()
        for value in self.labels:
            if self.code(value).casefold() == wanted:
                return value
        raise InputError("choose one of those offered.")

    def validate(self, form: Any, extra_validators: Any = ()) -> bool:
        # The options may have been set since the form was read.
        if self.raw_data:
            self.process_errors = []
            try:
                self.process_formdata(self.raw_data)
            except InputError as error:
                self.process_errors = [error.message]
        return super().validate(form, extra_validators)

    @property
    def is_empty(self) -> bool:
        return self.data is None or self.data == []

    def choices(self) -> list[tuple[str, str, bool, str]]:
        """Code, label, whether it is chosen, and hint."""
        values = self.data if isinstance(self.data, list) else [self.data]
        chosen = (self.raw_data or []) if self.is_empty else [self.code(value) for value in values]
        return [
            (self.code(value), label, self.code(value) in chosen, self.hints.get(value, ""))
            for value, label in self.labels.items()
        ]

    @property
    def answer(self) -> str:
        return ", ".join(label for _, label, chosen, _ in self.choices() if chosen)


class Radios(Select):
    control = "radio"


class YesNo(Radios):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, {True: "Yes", False: "No"}, **options)


class Checks(Select):
    control = "checkbox"

    def process_data(self, value: Any) -> None:
        self.data = list(value or ())

    def process_formdata(self, valuelist: list[Any]) -> None:
        self.data = []
        self.data = list(dict.fromkeys(self.parse(str(typed)) for typed in valuelist))


class County(Select):
    width = "medium"

    def __init__(self, label: str = "County", **options: Any) -> None:
        super().__init__(label, COUNTY_NAMES, **options)

    def parse(self, typed: str) -> str:
        return county_named(typed) or super().parse(typed)


class Tick(Input):
    """One checkbox. Unless it is optional, it is an attestation that must be ticked."""

    control = "tick"
    empty = False

    def parse(self, typed: str) -> bool:
        return typed.strip().lower() not in ("no", "false", "0", "off")

    @property
    def answer(self) -> str:
        return "Yes" if self.data else "No"

    def _ask(self) -> str:
        return f"Confirm: {self.question}"


class File(Input):
    """`data` is an Upload. `accept` lists the endings that the browser offers first."""

    control = "file"
    verb = "Choose"

    def __init__(self, label: str, *, accept: Iterable[str] = (), **options: Any) -> None:
        super().__init__(label, **options)
        self.accept = ",".join(accept)

    def process_formdata(self, valuelist: list[Any]) -> None:
        self.data = None
        if file := next(
            (each for each in valuelist if isinstance(each, FileStorage) and each.filename), None
        ):
            name = parsing.tidy(PureWindowsPath(file.filename or "").name)[-200:] or "upload"
            file.stream.seek(0)
            content = file.read()
            if len(content) > settings().max_upload_mb * 1_000_000:
                raise InputError(f"“{name}” is over the limit of {settings().max_upload_mb} MB an upload.")
            if not content:
                raise InputError(f"“{name}” is empty.")
            self.data = Upload(name, content)
