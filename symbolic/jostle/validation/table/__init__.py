"""Judge a table from someone's own solver."""

from jostle.validation.table.verdict import TableVerdict, validate_table

__all__ = ["TableVerdict", "validate_table"]
