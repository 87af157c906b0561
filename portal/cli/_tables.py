"""The FILE argument of every command that reads a table, and the options that settle how it is read."""

import shlex
from collections.abc import Callable
from functools import wraps
from typing import Any, BinaryIO

import click

from portal.errors import InputError
from portal.files.tables import Question, Source, Unanswered
from portal.settings import Settings

_PREFIXES = {"column": "column.", "unit": "unit.", "only": "only.", "answer": ""}
_MOST_OPTIONS_SHOWN = 40
_PARAMETERS = (
    click.argument("file", type=click.File("rb")),
    click.option("--sheet", metavar="NAME", help="The sheet, or database table, to read."),
    click.option("--header-row", metavar="N", help="The row that holds the headings; 0 if there is none."),
    click.option("--column", multiple=True, metavar="NAME=HEADING", help="Which column holds what."),
    click.option("--unit", multiple=True, metavar="NAME=UNIT", help="The unit of a column."),
    click.option(
        "--only", multiple=True, metavar="HEADING=VALUE", help="Read only the rows with this value."
    ),
    click.option("--answer", multiple=True, metavar="NAME=VALUE", help="Answer a question about the file."),
)


def table_argument(command: Callable[..., None]) -> Callable[..., None]:
    """Gives the command a `source`, and prints what was assumed or left out to standard error."""

    @wraps(command)
    def run(file: BinaryIO, sheet: str | None, header_row: str | None, **others: Any) -> None:
        choices = {"sheet": sheet or "", "header": header_row or ""}
        for option, prefix in _PREFIXES.items():
            for pair in others.pop(option):
                name, equals, value = pair.partition("=")
                if not equals:
                    raise click.BadParameter(f"“{pair}” needs an equals sign.", param_hint=f"--{option}")
                key = prefix + name.strip()
                choices[key] = f"{choices[key]}\n{value}" if option == "only" and key in choices else value
        limits = Settings.from_environment().limits
        source = Source(
            getattr(file, "name", "-"), file.read(limits.upload_mb * 1_000_000 + 1), choices, limits
        )
        try:
            command(source=source, **others)
        except Unanswered as error:
            raise InputError("\n".join(map(_with_option, error.questions))) from error
        _check_names(source)
        if source.layout and source.layout.unused:
            source.note(f"Columns not used: {', '.join(source.layout.unused)}.")
        for remark in source.remarks:
            click.echo(f"Note: {remark}", err=True)

    for parameter in reversed(_PARAMETERS):
        run = parameter(run)
    return run


def _check_names(source: Source) -> None:
    known = source.layout.columns if source.layout else {}
    for key in source.choices:
        option, _, name = key.partition(".")
        if option in ("column", "unit") and name not in known:
            source.note(f"--{option} {name} was not used. The names are: {', '.join(known)}.")


def _with_option(question: Question) -> str:
    option, _, name = question.key.partition(".")
    if option not in ("column", "unit"):
        option, name = "answer", question.key
    own_option = "--" + question.key.replace("_", "-")
    has_own = any(own_option in parameter.opts for parameter in click.get_current_context().command.params)
    usage = f"{own_option} VALUE" if has_own else f"--{option} {shlex.quote(f'{name}=VALUE')}"
    values = list(question.options)
    shown = ", ".join(values[:_MOST_OPTIONS_SHOWN]) + ", …" * (len(values) > _MOST_OPTIONS_SHOWN)
    advice = f"Add {usage}, with one of: {shown}" if values else f"Add {usage}"
    return "\n  ".join(filter(None, [question.text, question.hint, advice]))
