"""Reads the tables that ship inside the package."""

import csv
from pathlib import Path

DATA = Path(__file__).parent / "data"


def shipped_rows(name: str) -> list[dict[str, str]]:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
