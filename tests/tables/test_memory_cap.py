"""Input past the limits is refused by a process that may not grow beyond 400 MB."""

import io
import subprocess
import sys
import zipfile

import pytest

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


FILES = {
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


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
@pytest.mark.parametrize("kind", FILES)
def test_input_past_a_limit_is_refused_under_a_memory_cap(kind):
    make, message = FILES[kind]
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, "cruise", "-"], input=make(), capture_output=True, check=False
    )
    assert done.returncode == 1
    assert message in done.stderr.decode()
