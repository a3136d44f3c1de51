"""From the blocks under one header to a table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from jostle.errors import InputError
from jostle.tables.blocks import Block
from jostle.tables.cells import decimal_marks, decimal_text, may_be_thousands
from jostle.tables.headers import split_header
from jostle.tables.lines import SPACES, Line, trimmed
from jostle.tables.selection import Selection
from jostle.tables.table import Column, Table
from jostle.tables.text import MAX_COLUMNS
from jostle.units import looks_like_unit

_WHOLE_OR_GROUPED = re.compile(r"\d{1,3}|[1-9]\d{0,2}\.\d{3}", re.ASCII)
_UNIT_IN_CELL = re.compile(r"[\d)] ?(%|(?<= )[^\W\d].{0,20}|(?![eEdDqQxij])[^\W\d]{1,6})$")


def table_from(
    blocks: Sequence[Block],
    labels: Sequence[str],
    selection: Selection,
    source: str,
    delimiter: str,
    has_cells: bool,
) -> Table:
    """``labels`` are the titles that become columns. ``has_cells`` if it was never text."""
    first, notes = blocks[0], []
    if first.width > MAX_COLUMNS:
        raise InputError(f"{source} has more than {MAX_COLUMNS:,} columns")
    headers = list(selection.columns or first.headers or [""] * first.width)
    rows = [row for block in blocks for row in block.rows]
    lines = [line for block in blocks for line in block.lines]
    if len(headers) == first.width - 1 and _counts([row[0] for row in rows]):
        headers = ["", *headers]
    cells, fault = _columns(rows, lines, len(headers), source, delimiter)
    if first.headers and not headers[0] and _counts(cells[0]):
        notes.append("The first column has no header and is taken for an index.")
    numbers = np.array([line.number for line in lines])
    doubtful = _doubtful_marks(cells, delimiter)
    columns = [
        _without_unit(Column(source, position, header, column, numbers, doubtful))
        for position, (header, column) in enumerate(zip(headers, cells, strict=True), 1)
        if header or not first.headers or (any(column) and not _counts(column))
    ]
    if not columns:
        raise InputError(f"{source} has no named column")
    for n, column in enumerate(columns):
        if not doubtful and _is_in_order_only_as_thousands(column.cells):
            columns[n] = replace(column, doubtful=".")
        elif doubtful in ([","] if has_cells else [",", "."]) and (
            grouped := _with_thousands(column)
        ):
            plain = [x.replace(doubtful, "") if may_be_thousands(x) else x for x in column.cells]
            columns[n] = replace(column, cells=plain)
            notes.append(
                f"In column {column.position}, {grouped!r} is read as "
                f"{grouped.replace(doubtful, '')}: the table has the other decimal mark."
            )
    names = {column.name.casefold() for column in columns}
    for position, label in enumerate(labels, len(headers) + 1):
        if split_header(label)[0].casefold() not in names:
            values = [block.labels[label] for block in blocks for _ in block.rows]
            columns.append(Column(source, position, label, values, numbers))
            notes.append(f"The titles of the blocks give column {position} ({label!r}).")
    return Table(source, tuple(columns), first.header_line, tuple(notes), fault)


def _counts(cells: Sequence[str]) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, start)) for start in (0, 1))


def _columns(
    rows: list[tuple[str, ...]], lines: Sequence[Line], width: int, source: str, delimiter: str
) -> tuple[list[Sequence[str]], str | None]:
    """Also what is wrong with the first row that has too few or too many cells."""
    fault = None
    for n, row in enumerate(rows):
        if len(row) != width:
            count, line = len(trimmed(row)), lines[n]
            if not fault and (count > width or (count < width and delimiter == SPACES)):
                hint = "; a decimal comma needs semicolons between the cells"
                is_split = count > width and delimiter == "," and all(map(decimal_text, row))
                fault = (
                    f"{source}, line {line.number}, column {min(count, width) + 1}: the row "
                    f"{line.excerpt} has {count} cells and the header has {width}"
                    f"{hint * is_split}; --lines can leave it out"
                )
            rows[n] = (row + ("",) * width)[:width]
    return [[row[n] for row in rows] for n in range(width)], fault


def _without_unit(column: Column) -> Column:
    """With a unit that each cell repeats, as a spreadsheet's % is, moved to the header."""
    match = _UNIT_IN_CELL.search(next(filter(None, column.cells), ""))
    unit = "%" if column.unit == "%" else match[1] if match else None
    if not unit or column.unit not in (None, unit) or not looks_like_unit(unit):
        return column
    if not (column.unit or all(cell.endswith(unit) for cell in column.cells if cell)):
        return column
    cells = [cell.removesuffix(unit).rstrip() for cell in column.cells]
    if any("±" in cell or "+" in cell[1:] or "(" in cell for cell in cells) and unit == "%":
        return column  # the percentage is the uncertainty
    return replace(column, cells=cells, unit_in_cells=unit)


def _doubtful_marks(columns: Sequence[Sequence[str]], delimiter: str) -> str:
    with_commas = [cell for column in columns for cell in column if "," in cell]
    if not any(decimal_text(re.split(r"[(±]", cell)[0]) for cell in with_commas):
        return ""
    with_points = (cell for column in columns for cell in column if "." in cell)
    certain = decimal_marks(re.split(r"[(±]", x)[0] for x in chain(with_commas, with_points))
    if not certain and delimiter == ";":
        return "."
    return "," if certain == {"."} else "." if certain == {","} else ",."


def _with_thousands(column: Column) -> str | None:
    """A cell such as 1.000, if the other cells of its column show that the mark groups digits."""
    marked = [x for x in column.cells if column.doubtful in x and may_be_thousands(x)]
    if not marked:
        return None
    has_others = any(column.doubtful not in cell and decimal_text(cell) for cell in column.cells)
    return marked[0] if has_others else None


def _is_in_order_only_as_thousands(cells: Sequence[str]) -> bool:
    """As 100, 300, 1.000, 3.000 are."""
    if not all(map(_WHOLE_OR_GROUPED.fullmatch, cells)) or len(set(map(str.isdigit, cells))) < 2:
        return False
    small, large = (np.diff([float(x.replace(".", mark)) for x in cells]) for mark in (".", ""))
    turns = [min(np.count_nonzero(x < 0), np.count_nonzero(x > 0)) for x in (large, small)]
    return bool(turns[0] < turns[1])
