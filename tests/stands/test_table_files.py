from decimal import Decimal as D
from itertools import islice

import pytest

from portal.carbon.forests.tables import SHIPPED, TableSet
from portal.carbon.forests.wood import Stem
from portal.carbon.shipped import DATA
from portal.errors import FileProblems
from portal.files.forests.table_sets import COLUMNS, HEADINGS, read_tables, table_rows
from portal.files.spreadsheets import csv_chunks, template
from portal.files.tables import Source
from tests.stands.examples import OAK_HICKORY, SLASH, THINNED_LOBLOLLY

HEADER = "Species,Stand Origin,Site Index,Initial Density,Level of management,Genetic Improvement,Physiographic Region,"
HEADER += "Harvest type,Age,PWCarbon,STCarbon,StemCarbon\n"


def read(text):
    return read_tables(Source("tables.csv", (HEADER + text).encode()))


def test_the_download_reads_back_as_no_change():
    rows = list(table_rows(SHIPPED))
    sample = [row for row in rows if row[7] in (None, 15)]
    source = Source("tables.csv", b"".join(csv_chunks(HEADINGS, sample)))
    assert read_tables(source) == ()
    assert "repeats 675 tables" in " ".join(source.remarks)
    assert sum(row[-1] == "published" for row in rows) == 16


def test_an_imported_table_is_downloaded_in_place_of_the_shipped_one():
    tables = TableSet("Official", read("Loblolly,Planted,Low,Low,Ext,UI,PID,CC,5,1,0,\n"))
    first, second = islice(table_rows(tables), 2)
    assert first[7:] == [None, 5, 1, 0, 1, "imported"]
    assert (second[7], second[-1]) == (10, "reconstructed")


def test_the_protocols_own_codes_are_read_and_skipped_ages_filled():
    [table] = read(
        "Loblolly,Planted,Low,Low,Ext,UI,PID,T15,15,10,0,\nLoblolly,Planted,Low,Low,Ext,UI,PID,T15,20,15,1,\n"
    )
    assert (table.stand, table.rows[16]) == (THINNED_LOBLOLLY, Stem(D(11), D("0.2")))


def test_the_printed_values_import_as_three_tables():
    tables = TableSet("Printed", read_tables(Source("p.csv", (DATA / "published_yields.csv").read_bytes())))
    assert [table.stand for table in tables.imported] == [SLASH, OAK_HICKORY, THINNED_LOBLOLLY]
    assert tables.stem(THINNED_LOBLOLLY, 20).total == D("15.4")


def test_the_template_reads_back():
    [table] = read_tables(Source("template.xlsx", template("xlsx", COLUMNS)))
    assert (table.stand, table.rows[20].total) == (SLASH, D("17.82"))


def test_every_bad_row_is_named_at_once():
    rows = [
        "Oak-Hickory,Natural,ALL,ALL,Ext,UI,ALL,CC,50,,,38.8",
        "Oak-Hickory,Natural,ALL,ALL,Ext,UI,ALL,CC,50,,,39",
        "Oak-Hickory,Natural,High,ALL,Ext,UI,ALL,CC,55,,,39",
        "Longleaf,Planted,Low,Low,Ext,2G,ALL,CC,10,1,0,",
        "Slash,Planted,Low,Low,Ext,UI,ALL,CC,10,1,1,3",
        "Slash,Planted,Low,Low,Ext,UI,ALL,soon,11,1,1,",
        "Slash,Planted,Low,Low,Ext,UI,ALL,CC,12,,,",
    ]
    with pytest.raises(FileProblems) as found:
        read("\n".join(rows))
    assert [(problem.row, problem.column) for problem in found.value.problems] == [
        (3, "Age"),
        (4, "Site Index"),
        (5, "Genetic Improvement"),
        (6, "StemCarbon"),
        (7, "Harvest type"),
        (8, "StemCarbon"),
    ]
