"""How the calculators print."""

import re
from collections.abc import Iterable, Sequence

import click
import msgspec

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a table.")

_encoder = msgspec.json.Encoder(decimal_format="number")


def print_json(result: object) -> None:
    click.echo(msgspec.json.format(_encoder.encode(result), indent=2))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns of figures are aligned right, and the others left."""
    lines = [list(headings), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    figures = [any(re.match(r"[-+]?\d", line[place]) for line in lines[1:]) for place in range(len(widths))]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        columns = zip(line, widths, [False, *figures[1:]], strict=True)
        click.echo(
            "  ".join(
                cell.rjust(width) if right else cell.ljust(width) for cell, width, right in columns
            ).rstrip()
        )
