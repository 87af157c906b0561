"""What `portal check` runs.

Each module here checks one subject, which its docstring's first line names. Its `problems()` yields a sentence
for each fault, naming the record.
"""

import pkgutil
from collections.abc import Callable, Iterator
from importlib import import_module


def all_checks() -> dict[str, Callable[[], Iterator[str]]]:
    modules = (import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__))
    return {
        (module.__doc__ or module.__name__).splitlines()[0].rstrip("."): module.problems for module in modules
    }
