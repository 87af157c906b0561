"""Compares the time and memory of a 50,000-tree cruise with those of one a tenth the size.

Usage: python scripts/benchmark_cruise.py
"""

import os
import random
import tracemalloc
from decimal import Decimal
from statistics import median

from portal.carbon.forests.cruise import Precision
from portal.files.forests.cruises import read_cruise
from portal.files.spreadsheets import spreadsheet
from portal.files.tables import Source

SMALL, LARGE, BUDGET, ROUNDS = 5_000, 50_000, 12, 3


def cruise_file(trees: int, extension: str) -> bytes:
    """Ten trees a plot, of four species, a third of them with a height."""
    chance = random.Random(trees)
    rows = (
        (
            tree // 10 + 1,
            chance.choice(["LP", "SA", "SU", "WO"]),
            Decimal(chance.randint(45, 220)) / 10,
            None if tree % 3 else chance.randint(40, 100),
        )
        for tree in range(trees)
    )
    return b"".join(spreadsheet(extension, ["Plot", "Species", "DBH", "Height"], rows))


def seconds(data: bytes) -> float:
    """Processor time, with that of the process that unpacks a workbook."""
    started = sum(os.times()[:4])
    read_cruise(Source("cruise", data, {"baf": "10", "origin": "planted"}), Precision())
    return sum(os.times()[:4]) - started


def megabytes(data: bytes) -> float:
    """Python's own peak. A workbook is also unpacked by a second process, whose memory is capped."""
    tracemalloc.start()
    seconds(data)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    seconds(cruise_file(100, "xlsx"))
    for extension in ("csv", "xlsx"):
        files = cruise_file(SMALL, extension), cruise_file(LARGE, extension)
        rounds = [list(map(seconds, files)) for _ in range(ROUNDS)]
        figures = {"s": map(median, zip(*rounds, strict=True)), "MB": map(megabytes, files)}
        for unit, (small, large) in figures.items():
            print(
                f"{extension}: {small:.2f} {unit}, then {large:.2f} {unit}: {large / small:.1f} times (budget {BUDGET})"
            )


if __name__ == "__main__":
    main()
