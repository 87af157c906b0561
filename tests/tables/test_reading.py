import io
import sqlite3
import zipfile
from contextlib import closing
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlwt

from portal.errors import FileProblems, InputError
from portal.files.tables import Column, LeftOut, Source, Unanswered, open_table
from portal.files.tables.units import INCHES
from portal.settings import Limits

COLUMNS = (
    Column("name", "Name", ("owner",), required=True),
    Column("dbh", "DBH", ("diameter",), kind="number", required=True, units=INCHES, default_unit="in"),
    Column("weight", "Weight", kind="number"),
)
GRID = [["Name", "DBH", "Weight"], ["Muñoz", 10.5, 1250.5], ["Oak, white", 8, None]]
CLEAN = 'Name,DBH,Weight\nMuñoz,10.5,1250.5\n"Oak, white",8,\n'
RIGHT = [
    {"name": "Muñoz", "dbh": Decimal("10.5"), "weight": Decimal("1250.5")},
    {"name": "Oak, white", "dbh": 8, "weight": None},
]


def source_of(data, choices=None, **limits):
    return Source("file", data.encode() if isinstance(data, str) else data, choices or {}, Limits(**limits))


def read(data, choices=None, columns=COLUMNS, **limits):
    return open_table(source_of(data, choices, **limits), columns).read(dict)


def xlsx(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def xls(rows):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Trees")
    for line, row in enumerate(rows):
        for position, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(line).set_cell_error(position, cell)
            else:
                sheet.write(line, position, cell)
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def database(rows):
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute(f"CREATE TABLE trees ({', '.join(rows[0])})")
        connection.executemany("INSERT INTO trees VALUES (?, ?, ?)", rows[1:])
        connection.execute("CREATE VIEW again AS SELECT * FROM trees")
        connection.commit()
        return connection.serialize()


FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "pasted": "Name\tDBH\tWeight\nMuñoz\t10.5\t1,250.5\nOak, white\t8",
    "semicolons": "Name;DBH;Weight\nMuñoz;10,5;1.250,5\nOak, white;8;\n",
    "declared separator": "sep=;\nName;DBH;Weight\nMuñoz;10,5;1 250,5\nOak, white;8;\n",
    "thousands": CLEAN.replace("1250.5", '"1,250.5"'),
    "exponent": CLEAN.replace("1250.5", "1.2505E+03"),
    "title": "Smith tract, 2024\nName: Jo Smith\n\n" + CLEAN,
    "blank and total rows": CLEAN.replace("\nM", "\n,,\n\nM") + "Total,18.5,1250.5\n",
    "subtotal": CLEAN + "Plot 1 total,,1250.5\n",
    "dividing line": CLEAN.replace("\nM", "\n----,--,-\nM"),
    "footnote": CLEAN + "\nExported on a Tuesday\n",
    "headings repeated": CLEAN.replace('"Oak', 'Name,DBH,Weight\n"Oak'),
    "other headings": ' WEIGHT ,notes,diameter,Owner\n1250.5,x,10.5, Muñoz \nN/A,,8,"Oak, white"\n',
    "unit in the heading": 'Name,dbh_cm,Weight\nMuñoz,26.67,1250.5\n"Oak, white",20.32,\n',
    "unit in brackets": CLEAN.replace("DBH", "DBH (in.)"),
    "unit in the cell": CLEAN.replace("10.5", "266.7 mm").replace(",8,", ',8",'),
    "units on their own row": 'Name,DBH,Weight\n,(cm),\nMuñoz,26.67,1250.5\n"Oak, white",20.32,\n',
    "xlsx": xlsx(Notes=[["Read me"]], Trees=[["Smith tract"], [], *GRID]),
    "xls": xls(GRID),
    "sqlite": database(GRID),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_usual_form_of_a_table_reads_the_same(form):
    assert read(FORMS[form]) == RIGHT


def test_every_problem_is_listed_at_once_with_its_row_and_column():
    with pytest.raises(FileProblems) as raised:
        read("Title\nName,DBH,Weight\na,ten,NaN\n,-1,1e400\nb,3 furlongs,\nc,1,250,5\n")
    assert [(problem.row, problem.column) for problem in raised.value.problems] == [
        (3, "DBH"),
        (3, "Weight"),
        (4, "Name"),
        (4, "DBH"),
        (4, "Weight"),
        (5, "DBH"),
        (6, None),
    ]


def test_no_row_is_dropped_in_silence():
    def keep(row):
        if row["name"] == "b":
            raise LeftOut("unwanted")
        return row["name"]

    source = source_of(
        "Name,DBH (in),Kind\na,1,x\nb,2,x\nc,3,y\nTotal wall,4,X\nTotal,6\n", {"only.kind": "x"}
    )
    assert open_table(source, COLUMNS).read(keep) == ["a", "Total wall"]
    assert source.left_out == {"unwanted": [3], "another “Kind” was chosen": [4], "a total": [6]}


@pytest.mark.parametrize(
    ("data", "asked", "choices", "dbh"),
    [
        ("Name,DBH,DBH\na,1,2", "Two columns are named “DBH” (B and C)", {"column.dbh": "C"}, 2),
        ("Name,Girth\na,3", "No column is headed “DBH”", {"column.dbh": "girth"}, 3),
        ("Name;DBH\na;1.250", "can be read in two ways", {"decimal": "comma"}, 1250),
        ("Name\tDBH\na\t1,250", "can be read in two ways", {"decimal": "comma"}, Decimal("1.25")),
        ("Name,DBH (hands)\na,254", "What unit is", {"unit.dbh": "cm"}, 100),
        ("Name,DBH,Weight (lb)\na,1,2", "may be in another unit", {"column.weight": "(none)"}, 1),
        ("a,7\nb,8", "No column is headed “Name”", {"column.name": "A", "column.dbh": "Column B"}, 7),
        (xlsx(One=GRID[:2], Two=GRID[::2]), "Which sheet", {"sheet": "two"}, 8),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_ambiguous_is_asked_and_the_answer_settles_it(data, asked, choices, dbh):
    with pytest.raises(Unanswered) as raised:
        read(data)
    assert asked in raised.value.message
    assert read(data, choices)[0]["dbh"] == dbh


def test_a_column_that_mixes_decimal_marks_is_a_problem():
    with pytest.raises(FileProblems, match=r"Row 4.*“1,5” does not match"):
        read("Name;DBH\na;1.5\nb;2.5\nc;1,5")


def test_a_quantity_keeps_the_unit_of_its_cell_or_heading():
    source = source_of("Volume (ft³);x\n7,61 m³;\n2;")
    table = open_table(source, [Column("volume", "Volume", kind="quantity")])
    assert table.read(lambda row: (row["volume"], row.unit("volume"))) == [
        (Decimal("7.61"), "m³"),
        (2, "ft³"),
    ]


def test_dates_and_codes_survive_a_workbook():
    columns = [Column("day", "Day", kind="date"), Column("code", "Code")]
    data = xlsx(Sheet=[["Day", "Code"], [date(2024, 3, 1), 601960719718], ["3/2/2024", "007"]])
    assert read(data, columns=columns) == [
        {"day": date(2024, 3, 1), "code": "601960719718"},
        {"day": date(2024, 3, 2), "code": "007"},
    ]


@pytest.mark.parametrize(("cell", "message"), [("=1+1", "no saved result"), ("#DIV/0!", "spreadsheet error")])
def test_a_broken_cell_is_not_taken_for_an_empty_one(cell, message):
    with pytest.raises(FileProblems, match=f"Row 2, column “Weight”.*{message}"):
        read(xlsx(Trees=[GRID[0], ["a", 1, cell]]))


def test_an_error_in_an_old_workbook_is_not_taken_for_an_empty_cell():
    with pytest.raises(FileProblems, match=r"Row 3, column “Weight”.*spreadsheet error"):
        read(xls([[], GRID[0], ["a", 1, "#DIV/0!"]]))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"Name,DBH\n", "no rows"),
        (b"%PDF-1.7", "not a table"),
        (b'Name,DBH\n"a,1\nb,2\n', "Row 2: A quotation mark"),
        (FORMS["xlsx"][:900], "cannot be read"),
        (FORMS["xls"][:900], "cannot be read"),
        (FORMS["sqlite"][:900], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_says_why(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@pytest.mark.parametrize(
    "write",
    [
        lambda rows: "\n".join(",".join(map(str, row)) for row in rows),
        lambda rows: xlsx(Trees=rows),
        xls,
        database,
    ],
)
def test_the_row_limit_is_exact_in_every_format(write):
    rows = [GRID[0], *[["a", 1, 2]] * 100]
    assert len(read(write(rows), rows=100)) == 100
    for limit in (99, 10):
        with pytest.raises(InputError, match=f"limit of {limit} rows"):
            read(write(rows), rows=limit)


def test_size_limits_are_named():
    with pytest.raises(InputError, match="limit of 1 MB"):
        read(b"a" * 1_000_001, upload_mb=1)
    with zipfile.ZipFile(file := io.BytesIO(FORMS["xlsx"]), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/filler.xml", b" " * 2_000_001)
    with pytest.raises(InputError, match=r"Unpacked.*limit of 2 MB"):
        read(file.getvalue(), unzipped_mb=2)


def test_a_stray_cell_far_from_the_table_cannot_exhaust_memory():
    workbook = openpyxl.Workbook()
    workbook.active["A1"], workbook.active["XFD150000"] = "Name", 1
    workbook.save(file := io.BytesIO())
    with pytest.raises(InputError, match="far outside"):
        read(file.getvalue())
