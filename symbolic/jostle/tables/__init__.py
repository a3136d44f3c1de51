"""The one reader of users' tables. It reads a file as it was meant, or says where it cannot."""

from jostle.tables.reader import MAX_BYTES, read_table, table_of
from jostle.tables.table import Column, Table

__all__ = ["MAX_BYTES", "Column", "Table", "read_table", "table_of"]
