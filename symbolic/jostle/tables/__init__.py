"""The one reader of users' tables. It reads a file as it was meant, or says where it cannot."""

from jostle.tables.reader import read_tables, tables_of
from jostle.tables.selection import Selection
from jostle.tables.table import Column, NotUnderstood, Table, Tables
from jostle.tables.text import MAX_BYTES

__all__ = [
    "MAX_BYTES",
    "Column",
    "NotUnderstood",
    "Selection",
    "Table",
    "Tables",
    "read_tables",
    "tables_of",
]
