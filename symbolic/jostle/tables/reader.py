"""Find the header and the rows, and account for every other line."""

import os
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np

from jostle.errors import InputError
from jostle.tables.cells import decimal_marks, is_number
from jostle.tables.decoding import read_text
from jostle.tables.lines import SPACES, Line, find_delimiter, lines_of, split, split_names
from jostle.tables.table import Column, Table
from jostle.units import looks_like_unit

MAX_BYTES = 50_000_000
MAX_COLUMNS = 1000
_SAMPLE = 200  # lines that are not comments, from which the layout is found


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    headers: list[str]
    first_row: int
    """The number of the line at which the rows begin."""
    above: list[Line]
    """The header and the titles, which may come again further down."""
    notes: list[str]


def read_table(path: str | os.PathLike[str], names: Sequence[str] | None = None) -> Table:
    """The table in a text file. ``names`` stand in for its header, or for the lack of one."""
    source = str(path)
    lines = lines_of(read_text(path, MAX_BYTES), source)
    start: list[Line] = []
    while sum(not line.comment for line in start[-_SAMPLE:]) < _SAMPLE / 2 and (
        more := list(islice(lines, _SAMPLE))
    ):
        start += more
    layout = _layout(start, names, source)
    rows = (line for line in chain(start, lines) if line.number >= layout.first_row)
    cells, numbers = _columns(rows, layout, source)
    doubtful = _doubtful_marks(cells, layout.delimiter)
    columns = [
        Column(source, position, header, column, np.asarray(numbers), doubtful)
        for position, (header, column) in enumerate(zip(layout.headers, cells, strict=True), 1)
        if header or (any(column) and not _counts(column))
    ]
    if not columns:
        raise InputError(f"{source} has no named column")
    return Table(source, tuple(columns), tuple(layout.notes))


def table_of(data: Mapping[str, Any], names: Sequence[str] | None = None) -> Table:
    """A table from headers and their arrays, as in a dictionary or a data frame."""
    items = list(data.items())
    headers = [str(header) for header, _ in items] if names is None else names
    if not items or len(headers) != len(items):
        raise InputError(f"the data have {len(items)} columns and {len(headers)} names")
    columns: list[Column] = []
    for position, (header, (_, values)) in enumerate(zip(headers, items, strict=True), 1):
        if hasattr(values, "units") or hasattr(values, "unit"):
            raise InputError(f"{header!r}: give plain numbers, and the unit in the header")
        entries: Any = np.ma.asarray(values, dtype=object)
        if entries.ndim != 1 or not entries.size:
            raise InputError(f"{header!r} must be a one-dimensional array that is not empty")
        if columns and len(entries) != len(columns[0].cells):
            raise InputError(f"{header!r} has {len(entries)} rows, not {len(columns[0].cells)}")
        cells = ["" if entry is None else str(entry).strip() for entry in entries.tolist()]
        rows = np.arange(len(cells))
        columns.append(Column("data", position, header, cells, rows, row_word="index"))
    return Table("data", tuple(columns))


def _layout(start: Sequence[Line], names: Sequence[str] | None, source: str) -> _Layout:
    sample = [line for line in start if not line.comment][:_SAMPLE]
    delimiter = find_delimiter(sample)
    if delimiter == "\t" and _aligned_with_tabs(sample):
        delimiter = SPACES
    cells = [split(line.text, delimiter)[: MAX_COLUMNS + 1] for line in sample]
    counts = [sum(map(is_number, row)) for row in cells]
    if not any(counts):
        raise InputError(f"{source} has no rows of numbers")
    # A title may hold a number, but not as many as the rows do.
    usual = Counter(filter(None, reversed(counts))).most_common(1)[0][0]
    first = counts.index(usual)
    width = len(cells[first])
    if width > MAX_COLUMNS:
        raise InputError(f"{source} has more than {MAX_COLUMNS:,} columns")

    def is_header(line: Line) -> bool:
        found = split_names(line.text, delimiter, width)
        return any(found) and not any(map(is_number, found))

    while first and not is_header(sample[first - 1]):  # rows with a fault are still rows
        first -= 1
    first_row, above = sample[first].number, sample[:first]

    def fitting(lines: Iterable[Line]) -> list[tuple[Line, list[str]]]:
        found = ((line, split_names(line.text, delimiter, width)) for line in lines)
        return [
            (line, row)
            for line, row in found
            if is_header(line) and len(_trimmed(row)) <= width <= len(row) + 1 and len(row) > 1
        ]

    comments = [line for line in start if line.comment and line.number < first_row][-20:]
    candidates = fitting(above[-2:])
    if not candidates or candidates[-1][0] is not above[-1]:
        candidates = fitting(comments)
        candidates = [c for c in candidates if len(c[1]) == width] or candidates
        if not candidates and above:
            candidates = [(above[-1], split_names(above[-1].text, delimiter, width))]
    headers, used = _headers(candidates)
    if names is not None:
        headers = [name.strip() for name in names]
    elif not headers:
        raise InputError(
            f"{source}, line {first_row}: no header above the first row; "
            "add one, or name the columns with --columns"
        )
    rows = [row for row in cells[first:] if any(map(is_number, row))]
    notes = [
        f"Line {line.number} is taken for a title: {line.text.strip(' ,;')[:60]!r}."
        for line in above
        if line not in used
    ]
    if all(len(row) == len(headers) + 1 for row in rows) and _counts([row[0] for row in rows]):
        headers = ["", *headers]
        notes.append("The first column has no header and is taken for an index.")
    return _Layout(delimiter, headers, first_row, above, notes)


def _headers(candidates: Sequence[tuple[Line, list[str]]]) -> tuple[list[str], list[Line]]:
    """The last candidate, or the last two where a row of units stands below the names."""
    if not candidates:
        return [], []
    last_line, last = candidates[-1]
    if len(candidates) > 1:
        line, names = candidates[-2]
        units = [cell.strip("()[] ") for cell in last]
        if len(names) == len(units) and all(u in ("", "-") or looks_like_unit(u) for u in units):
            merged = [f"{n} ({u})" if u else n for n, u in zip(names, units, strict=True)]
            return merged, [line, last_line]
    return last, [last_line]


def _trimmed(cells: Sequence[str]) -> Sequence[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _aligned_with_tabs(sample: Sequence[Line]) -> bool:
    """Whether runs of tabs line the columns up, and do not stand for empty cells."""
    rows = [_trimmed(split(line.text, "\t")) for line in sample if "\t" in line.text]
    filled = {sum(map(bool, row)) for row in rows}
    return len(filled) == 1 and len(set(map(len, rows))) > 1


def _counts(cells: Sequence[str]) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, start)) for start in (0, 1))


def _columns(
    lines: Iterable[Line], layout: _Layout, source: str
) -> tuple[list[list[str]], "array[int]"]:
    def key(text: str) -> str:
        return "".join(text.split()).replace('"', "").strip(",;").casefold()

    width = len(layout.headers)
    repeated = {key(line.text) for line in layout.above} | {
        key(layout.delimiter.join(layout.headers))
    }
    columns: list[list[str]] = [[] for _ in range(width)]
    numbers = array("q")
    for number, text, comment in lines:
        if comment or key(text) in repeated:
            continue
        cells = split(text, layout.delimiter)
        if len(cells) != width:
            count = len(_trimmed(cells))
            if count > width or (count < width and layout.delimiter == SPACES):
                hint = "; a decimal comma needs semicolons between the cells"
                raise InputError(
                    f"{source}, line {number}, column {min(count, width) + 1}: the row has "
                    f"{count} cells and the header has {width}"
                    + hint
                    * (count > width and layout.delimiter == ",")
                )
            cells += [""] * (width - len(cells))
        numbers.append(number)
        for column, cell in zip(columns, cells, strict=False):
            column.append(cell)
    return columns, numbers


def _doubtful_marks(columns: Sequence[Sequence[str]], delimiter: str) -> str:
    with_commas = [cell for column in columns for cell in column if "," in cell]
    if not any(is_number(cell) and "(" not in cell for cell in with_commas):
        return ""
    with_points = (cell for column in columns for cell in column if "." in cell)
    certain = decimal_marks(chain(with_commas, with_points))
    if not certain and delimiter == ";":
        return "."
    return "," if certain == {"."} else "." if certain == {","} else ",."
