"""The part of a file that the user names: a sheet, some lines, some rows, some columns."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from jostle.errors import InputError
from jostle.tables.cells import decimal_text
from jostle.tables.headers import split_header
from jostle.tables.table import Column, Table
from jostle.units import looks_like_unit


@dataclass(frozen=True)
class Selection:
    """The flags of the same names. ``x`` and ``y`` are as in "E", "3" or "loss=K2 (cm^3/s)"."""

    columns: Sequence[str] | None = None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    x: str | None = None
    y: Sequence[str] = ()
    lines: range | None = None
    sheet: str | int | None = None

    @classmethod
    def of(cls, columns: Any, where: Any, x: Any, y: Any, lines: Any, sheet: Any) -> Self:
        """From what a user may pass, in Python or on the command line."""
        if not isinstance(where or {}, Mapping):
            raise InputError(f"--where takes values by their columns' names, not {where!r:.40}")
        return cls(
            None if columns is None else _headers(columns),
            {str(name): _texts(values) for name, values in (where or {}).items()},
            None if x is None else str(x),
            () if y is None else _texts(y),
            None if lines is None else _lines(lines),
            sheet,
        )

    def names(self, header: str) -> bool:
        """Whether --x, --y or --where asks for a column with this header."""
        asked = [*self.y, *self.where, *filter(None, [self.x])]
        return any(_likeness(header, name) for text in asked for name in (text, _parts(text)[0]))


def _texts(values: Any) -> list[str]:
    is_many = isinstance(values, Iterable) and not isinstance(values, str)
    return [str(value).strip() for value in (values if is_many else [values])]


def _headers(columns: Any) -> list[str]:
    return _texts(columns.split(",") if isinstance(columns, str) else columns)


def _lines(lines: Any) -> range:
    text = ":".join("" if end == "None" else end for end in _texts(lines))
    match = re.fullmatch(r"(\d{0,9}):(\d{0,9})", text.replace(" ", ""), re.ASCII)
    first, last = (int(match[1] or 1), int(match[2] or 10**9)) if match else (0, 0)
    if not 1 <= first <= last:
        raise InputError(f"--lines takes FIRST:LAST, counted from 1, as in 12:40, not {text!r:.40}")
    return range(first, last + 1)


def _parts(text: str) -> tuple[str, str]:
    name, equals, meaning = text.rpartition("=")
    return (name.strip(), meaning.strip()) if equals else (text, "")


def _likeness(header: str, name: str) -> int:
    """3 for the very header, 2 without its unit, 1 in another letter case, and else 0."""
    (ours, our_unit), (theirs, their_unit) = split_header(header), split_header(name)
    if header == name:
        return 3
    if not ours or their_unit not in (None, our_unit):
        return 0
    return (ours == theirs) + (ours.casefold() == theirs.casefold())


def _find(table: Table, name: str, flag: str) -> Column | None:
    """By its header, or else by its number."""
    best = max(_likeness(column.header, name) for column in table.columns)
    if not best:
        return next((column for column in table.columns if str(column.position) == name), None)
    found = [column for column in table.columns if _likeness(column.header, name) == best]
    if len(found) > 1:
        numbers = " or ".join(str(column.position) for column in found)
        raise InputError(f"{flag} {name!r:.40} may be column {numbers}; give its number")
    return found[0]


def selected(tables: Sequence[Table], selection: Selection) -> list[Table | None]:
    """What is left of each table. A name or a value that none of them has is refused."""
    left: list[Table | None] = list(tables)
    for name, values in selection.where.items():
        columns = [_find(table, name, "--where") if table else None for table in left]
        _require(columns, left, "--where", name)
        left = [
            _rows(t, c, values) if t and c else None for t, c in zip(left, columns, strict=True)
        ]
        if not any(left):
            listed = _listed(cell for column in columns if column for cell in column.cells)
            raise InputError(
                f"--where {name[:40]}={values[0][:40]} leaves no rows; it has {listed}"
            )
    for flag, texts in (("--x", [selection.x] if selection.x else []), ("--y", selection.y)):
        for text in texts:
            marked = [table and _marked(table, text, flag) for table in left]
            _require(marked, left, flag, _parts(text)[0])
            left = [new or old for new, old in zip(marked, left, strict=True)]
        if texts:
            left = [t if t and any(c.flag == flag for c in t.columns) else None for t in left]
    return left


def left_out(tables: Sequence[Table], kept: Sequence[Table]) -> str:
    """The words that --where passed over, so that a misspelt one shows."""
    chosen = [x for table in kept for x in table.columns if x.flag == "--where"]
    headers, cells = {x.header for x in chosen}, {cell for x in chosen for cell in x.cells}
    others = {
        cell: None
        for table in tables
        for x in table.columns
        if x.header in headers
        for cell in x.cells
    }
    listed = _listed(cell for cell in others if cell not in cells and not decimal_text(cell))
    return f" Those with {listed} are not." * bool(listed)


def _listed(cells: Iterable[str]) -> str:
    found = list(dict.fromkeys(cells))
    return ", ".join(repr(cell[:70]) for cell in found[:12]) + ", ..." * (len(found) > 12)


def _require(found: Sequence[object], tables: Sequence[Table | None], flag: str, name: str) -> None:
    if not any(found):
        table = max(filter(None, tables), key=lambda table: len(table.lines))
        raise InputError(
            f"{flag}: {table.place} has no column {name!r:.40}, but {table.headers}; a column may "
            "be given by its number too"
        )


def _marked(table: Table, text: str, flag: str) -> Table | None:
    """With the column marked, and under the header that says what it means if one is given."""
    name, meaning = _parts(text)
    if any(column.header == text for column in table.columns):
        name, meaning = text, ""
    if not (column := _find(table, name, flag)):
        return None
    if column.flag in ("--x", "--y"):
        raise InputError(f"{flag} {name!r:.40} names column {column.position} once more")
    # What follows a slash may be part of a formula.
    has_unit = column.unit and (
        column.header[-1:] in ")]" or looks_like_unit(column.unit) or "1e" in column.unit
    )
    if meaning and has_unit and not (split_header(meaning)[1] or meaning.endswith("(-)")):
        meaning += f" ({column.unit})"
    return table.having(replace(column, flag=flag, meaning=meaning))


def _rows(table: Table, column: Column, values: Sequence[str]) -> Table | None:
    wanted = [value.removesuffix(column.unit or "").strip() for value in values]
    numbers = [float(text) for value in wanted if (text := decimal_text(value))]
    has_exact = not set(values).isdisjoint(column.cells)

    def matches(cell: str) -> bool:
        if (text := decimal_text(cell)) and numbers:
            return any(math.isclose(float(text), number, rel_tol=1e-12) for number in numbers)
        return cell in values or (not has_exact and cell.casefold() in map(str.casefold, values))

    verdicts = {cell: matches(cell) for cell in set(column.cells)}
    rows = np.flatnonzero([verdicts[cell] for cell in column.cells])
    return table.having(replace(column, flag="--where")).take(rows) if len(rows) else None
