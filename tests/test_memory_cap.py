"""Input past the limits is refused by a process that may not grow beyond 400 MB."""

import io
import os
import subprocess
import sys
import zipfile

import pytest

from tests.maps.shapes import geojson, kml, shapefile_parts, zipped
from tests.tables.test_reading import FORMS, GRID, database

CAPPED = (
    "import resource; resource.setrlimit(resource.RLIMIT_AS, (400_000_000,) * 2);"
    "from portal.cli import main; main()"
)


def workbook(pieces):
    """An ordinary workbook with its second sheet replaced."""
    file, sheet = io.BytesIO(), "xl/worksheets/sheet2.xml"
    with (
        zipfile.ZipFile(io.BytesIO(FORMS["xlsx"])) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in set(old.namelist()) - {sheet}:
            new.writestr(name, old.read(name))
        with new.open(sheet, "w") as member:
            member.writelines(pieces)
    return file.getvalue()


def many_rows():
    rows = b"".join(b'<row r="%d"><c r="A%d"><v>1</v></c></row>' % (n, n) for n in range(1, 250_000))
    return workbook([b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"])


TABLES = {
    "upload": (lambda: b"1,2\n" * 6_500_000, "limit of 25 MB"),
    "csv rows": (lambda: b"plot,dbh\n" + b"1,2\n" * 6_000_000, "limit of 200,000 rows"),
    "one endless line": (lambda: b"1," * 12_000_000, "not a table"),
    "unpacked": (lambda: workbook([b" " * 1_000_000] * 201), "limit of 200 MB"),
    "workbook rows": (many_rows, "limit of 200,000 rows"),
    "database rows": (
        lambda: database([["plot", "dbh", "baf"], *[[1, *GRID[1][1:]]] * 250_000]),
        "limit of 200,000 rows",
    ),
}


def swollen(start, filling, end):
    """Just inside the limit on unzipped size."""
    return start + filling * (198_000_000 // len(filling)) + end


POINTS = [(-83, 32)] * 500_001
VERTICES = "more than 500,000 vertices"
MAPS = {
    "upload": (lambda: b"{" + b" " * 25_000_000, "larger than 25 MB"),
    "unpacked": (lambda: zipped({"doc.kml": b" " * 201_000_000}), "more than 200 MB"),
    "geojson": (lambda: geojson([POINTS]), VERTICES),
    "kml": (lambda: kml(POINTS).encode(), VERTICES),
    "shapefile": (lambda: zipped(shapefile_parts([POINTS])), VERTICES),
    "swollen shapefile": (lambda: zipped({"big.shp": swollen(b"", b"\0", b"")}), VERTICES),
    "swollen kmz": (lambda: zipped({"doc.kml": swollen(b"<kml><coordinates>", b"-83,32,0 ", b"")}), VERTICES),
    "swollen geojson": (lambda: zipped({"a.geojson": swollen(b"[", b"[-83,32],", b"]")}), VERTICES),
}
FILES = {"cruise": TABLES, "boundary": MAPS}


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
@pytest.mark.parametrize(
    ("command", "kind"), [(command, kind) for command in FILES for kind in FILES[command]]
)
def test_input_past_a_limit_is_refused_under_a_memory_cap(command, kind, tmp_path):
    make, message = FILES[command][kind]
    file = tmp_path / "upload"
    file.write_bytes(make())
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, command, file],
        # NumPy reserves address space for a thread on each core, which would make the cap depend on the machine.
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        check=False,
    )
    assert done.returncode == 1
    assert message in done.stderr.decode()
