"""The one reader of tables: declare the columns, `open_table`, then `Table.read` each row into a value."""

from portal.files.tables.columns import Column, Unit
from portal.files.tables.layout import open_table
from portal.files.tables.source import Question, Source, Unanswered
from portal.files.tables.table import LeftOut, Row, Table

__all__ = ["Column", "LeftOut", "Question", "Row", "Source", "Table", "Unanswered", "Unit", "open_table"]
