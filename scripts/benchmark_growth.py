"""Compares the time and memory of a 50,000-tree cruise and a 5,000-line bill with files a tenth the size.

Usage: python scripts/benchmark_growth.py
"""

import os
import random
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial
from statistics import median

from portal.carbon.buildings.assessment import assess
from portal.carbon.buildings.bill import Bill, Terms
from portal.carbon.forests.cruise import Precision
from portal.files.buildings.bills import read_bill
from portal.files.forests.cruises import read_cruise
from portal.files.spreadsheets import spreadsheet
from portal.files.tables import Source

BUDGET, ROUNDS = 12, 3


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


def work_up_cruise(data: bytes) -> None:
    read_cruise(Source("cruise", data, {"baf": "10", "origin": "planted"}), Precision())


def bill_file(lines: int, extension: str) -> bytes:
    """Half the lines are the baseline's. Each has its own material and factors."""
    chance = random.Random(lines)
    headings = ["building", "system", "material", "quantity", "unit", "source"]
    rows = (
        (
            ("project", "baseline")[line % 2],
            chance.choice(["foundation", "structure", "envelope"]),
            f"Material {line}",
            Decimal(chance.randint(1, 9999)) / 10,
            "m3",
            "Made up for a benchmark",
            Decimal(chance.randint(1, 99)) / 100,
            Decimal(chance.randint(0, 80)) / 100,
        )
        for line in range(lines)
    )
    return b"".join(
        spreadsheet(extension, [*headings, "embodied_tco2e_per_unit", "embedded_tco2e_per_unit"], rows)
    )


def assess_bill(data: bytes) -> None:
    lines = (replace(line, id=place) for place, line in enumerate(read_bill(Source("bill", data))))
    assess(Bill(tuple(lines), Terms()))


def seconds(work: Callable[[], None]) -> float:
    """Processor time, with that of the process that unpacks a workbook."""
    started = sum(os.times()[:4])
    work()
    return sum(os.times()[:4]) - started


def megabytes(work: Callable[[], None]) -> float:
    """Python's own peak. A workbook is also unpacked by a second process, whose memory is capped."""
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def compare(name: str, make: Callable[[int, str], bytes], read: Callable[[bytes], None], rows: int) -> None:
    # The first reading loads the libraries.
    read(make(100, "xlsx"))
    for extension in ("csv", "xlsx"):
        works = [partial(read, make(size, extension)) for size in (rows // 10, rows)]
        rounds = [list(map(seconds, works)) for _ in range(ROUNDS)]
        figures = {"s": map(median, zip(*rounds, strict=True)), "MB": map(megabytes, works)}
        for unit, (small, large) in figures.items():
            growth = f"{large / small:.1f} times (budget {BUDGET})"
            print(f"{name}, {extension}: {small:.2f} {unit}, then {large:.2f} {unit}: {growth}")


if __name__ == "__main__":
    compare("cruise", cruise_file, work_up_cruise, 50_000)
    compare("bill", bill_file, assess_bill, 5_000)
