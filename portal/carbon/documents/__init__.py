"""How the figures of each type of signed document follow from its inputs.

Each module here is one type, and documents carry its name for ever. It defines `METHOD` (the version of the
arithmetic), `Inputs` (a frozen dataclass) and `recompute(inputs) -> Working`. Arithmetic that gives other
results belongs in a new module, so that documents already signed can still be recomputed.
"""

import pkgutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from importlib import import_module
from typing import Any, Protocol, cast

Figures = Mapping[str, Decimal | int | str]


@dataclass(frozen=True)
class Working:
    """`steps` are lines for a person to follow. `results` are labeled with their units, and rounded as printed."""

    steps: Sequence[str]
    results: Figures


class Arithmetic(Protocol):
    METHOD: str
    Inputs: type

    def recompute(self, inputs: Any) -> Working: ...


def arithmetic_of(document_type: str) -> Arithmetic | None:
    known = {module.name for module in pkgutil.iter_modules(__path__)}
    return cast(Arithmetic, import_module(f"{__name__}.{document_type}")) if document_type in known else None
