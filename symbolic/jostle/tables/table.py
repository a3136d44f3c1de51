"""A table that has been read: columns of text that turn into numbers on demand."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError
from jostle.tables.cells import complex_parts, decimal_text, is_missing, may_be_thousands
from jostle.tables.headers import split_header
from jostle.tables.measurements import Measurement, measurement
from jostle.units import UnitError

_Reading = TypeVar("_Reading")
_MOST_NOTES = 8
_NOT_FINITE = "is not a finite number; --lines or --where can leave the row out"
_EXPONENT_IN_BRACKETS = re.compile(r"\d ?\([-+−]\d+\)$")
_UNUSUAL = re.compile(r"[^0-9eE.+\n-]|[eE][-+]?\d{4}")


class NotUnderstood(InputError):
    """The header of a table does not name what the command needs."""


@dataclass(frozen=True, eq=False)
class Column:
    """One column. Only those that are used have to hold numbers."""

    source: str
    position: int
    header: str
    cells: Sequence[str]
    lines: NDArray[np.int64]
    doubtful: str = ""
    """The marks that in this table may be a decimal mark or a separator of thousands."""
    row_word: str = "line"
    unit_in_cells: str | None = None
    flag: str = ""
    """Which of --x, --y and --where named it."""
    meaning: str = ""
    """The header that the user gave it there."""

    @cached_property
    def name(self) -> str:
        return split_header(self.meaning or self.header)[0]

    @cached_property
    def unit(self) -> str | None:
        return split_header(self.meaning or self.header)[1] or self.unit_in_cells

    @property
    def title(self) -> str:
        """For the start of a sentence."""
        return f"Column {self.position}" + f" ({self.header[:40]!r})" * bool(self.header)

    @property
    def label(self) -> str:
        return repr(self.header[:40]) if self.header else self.title

    def place(self, row: int | None = None) -> str:
        """Where the column, or one of its cells, is to be found."""
        line = "" if row is None else f", {self.row_word} {self.lines[row]}"
        header = self.header or self.meaning
        return f"{self.source}{line}, column {self.position} ({header[:60]!r})"

    def take(self, rows: NDArray[np.intp]) -> "Column":
        return replace(self, cells=[self.cells[row] for row in rows], lines=self.lines[rows])

    def without(self, sign: str) -> "Column":
        """With a sign taken off the start of each cell."""
        return replace(self, cells=[cell.removeprefix(sign).lstrip() for cell in self.cells])

    def texts(self) -> Sequence[str]:
        """Each cell as Python writes a real number, with all its digits."""
        if not self.doubtful and self._is_plain:
            return self.cells
        texts = [decimal_text(cell) or _real_part(cell) for cell in self.cells]
        self._refuse_unreadable(texts)
        return texts

    def complex_texts(self) -> tuple[Sequence[str], Sequence[str]]:
        """The real and the imaginary parts of a column of complex numbers."""
        parts = [complex_parts(cell) or ("", "") for cell in self.cells]
        real = [part[0] for part in parts]
        self._refuse_unreadable(real)
        return real, [part[1] for part in parts]

    def numbers(self) -> NDArray[np.float64]:
        """The cells, which must all be finite numbers."""
        values = np.array(self.texts(), dtype=float)
        self.require(np.isfinite(values), _NOT_FINITE)
        return values

    def measurements(self) -> Measurement:
        """The cells with the uncertainties and limits that they hold, each field as an array."""
        if not self.doubtful and self._is_plain:
            fields = np.broadcast_arrays(self.numbers(), *Measurement(0)[1:])
            return Measurement._make(fields)
        found = [measurement(cell) or _real_measurement(cell) for cell in self.cells]
        self._refuse_unreadable([repr(one.value) if one else "" for one in found])
        read = Measurement._make(map(np.array, zip(*filter(None, found), strict=True)))
        self.require(np.isfinite(read.value), _NOT_FINITE)
        if any(map(_EXPONENT_IN_BRACKETS.search, self.cells)):
            self.require(np.isnan(read.above), "may hold an uncertainty or a power of ten")
        return read

    def is_missing(self) -> NDArray[np.bool_]:
        """Where a cell is empty, or holds NaN, a dash or the like."""
        return np.array([not cell[:1].isdigit() and is_missing(cell) for cell in self.cells], bool)

    def require(self, holds: NDArray[np.bool_], otherwise: str) -> None:
        """Refuse the first cell for which ``holds`` is false."""
        if not holds.all():
            row, others = int(holds.argmin()), int((~holds).sum()) - 1
            more = f" (and {others:,} more in this column)" if others else ""
            raise InputError(f"{self.place(row)}: {self.cells[row][:40]!r}{more} {otherwise}")

    @cached_property
    def _is_plain(self) -> bool:
        if _UNUSUAL.search("\n".join(self.cells)) or max(map(len, self.cells), default=0) > 99:
            return False
        try:
            np.array(self.cells, dtype=float)
        except ValueError:
            return False
        return True

    def _refuse_unreadable(self, texts: Sequence[str]) -> None:
        for row, (cell, text) in enumerate(zip(self.cells, texts, strict=True)):
            if not text:
                fault = f"{cell[:40]!r} is not a number" if cell else "the cell is empty"
                hint = "; --lines or --where can leave the row out" * (self.row_word == "line")
                raise InputError(f"{self.place(row)}: {fault}{hint}")
            if any(mark in cell for mark in self.doubtful) and may_be_thousands(cell):
                small = cell.replace(",", ".")
                raise InputError(
                    f"{self.place(row)}: {cell!r} may mean {small} or {small.replace('.', '')}; "
                    "use one decimal mark throughout, and no separator of thousands"
                )


def _real_part(cell: str) -> str:
    """NumPy writes each column of a complex array as complex."""
    parts = complex_parts(cell)
    return parts[0] if parts and not float(parts[1]) else ""


def _real_measurement(cell: str) -> Measurement | None:
    return Measurement(float(text)) if (text := _real_part(cell)) else None


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length. ``fault`` says which row does not fit the header, if any."""

    source: str
    columns: tuple[Column, ...]
    header_line: int = 0
    notes: tuple[str, ...] = ()
    fault: str | None = None

    @property
    def lines(self) -> NDArray[np.int64]:
        return self.columns[0].lines

    @property
    def place(self) -> str:
        return self.source + f", line {self.header_line}" * bool(self.header_line)

    @property
    def headers(self) -> str:
        """The headers, for a message."""
        names = [repr(x.header[:40]) if x.header else str(x.position) for x in self.columns]
        return ", ".join(names[:20]) + ", ..." * (len(names) > 20)

    def take(self, rows: NDArray[np.intp]) -> "Table":
        return replace(self, columns=tuple(column.take(rows) for column in self.columns))

    def having(self, column: Column) -> "Table":
        """With ``column`` in place of the one at its position."""
        columns = (column if old.position == column.position else old for old in self.columns)
        return replace(self, columns=tuple(columns))


@dataclass(frozen=True, eq=False)
class Tables:
    """A file's tables, one for each header, and ``notes`` on what else it held."""

    tables: tuple[Table, ...]
    notes: tuple[str, ...]
    refusal: str | None = None
    """What to say if none is understood, where the largest block of the file has no header."""

    def understood(self, read: Callable[[Table], _Reading]) -> tuple[list[_Reading], list[str]]:
        """What ``read`` makes of the tables whose headers it understands, and all the notes."""
        found, notes, refusals = [], list(self.notes), []
        for table in self.tables:
            try:
                with advice_on_units():
                    reading = read(table)
            except NotUnderstood as error:
                refusals.append((table, error))
                continue
            except InputError as error:  # a row that does not fit is the likelier cause
                raise InputError(table.fault or str(error)) from None
            if table.fault:
                raise InputError(table.fault)
            found.append(reading)
            notes += table.notes
        if not found:
            largest = max(refusals, key=lambda refusal: len(refusal[0].lines))
            raise InputError(self.refusal or str(largest[1]))
        notes += shortened(
            [
                f"Lines {table.header_line} to {table.lines[-1]} are skipped: their columns "
                f"{table.headers} are not what is needed."
                for table, _ in refusals
            ]
        )
        return found, notes


@contextmanager
def advice_on_units() -> Iterator[None]:
    """Add the flags that give a column another unit, to a refusal of its own."""
    try:
        yield
    except UnitError as error:
        column = re.search(r", column (\d+) \(", str(error))
        advice = f". --x or --y can give another, as in '{column[1]}=NAME (UNIT)'" if column else ""
        raise InputError(f"{error}{advice}") from None


def said_of(columns: Sequence[Column], what: str) -> list[str]:
    if len(columns) < 4:
        return [f"{column.title} is {what}." for column in columns]
    some = ", ".join(column.title.removeprefix("Column ") for column in columns[:12])
    more = f" and {len(columns) - 12:,} more" * (len(columns) > 12)
    return [f"Columns {some}{more} are {what}."]


def shortened(notes: Sequence[str]) -> list[str]:
    if len(notes) <= _MOST_NOTES:
        return list(notes)
    more = f"The same goes for {len(notes) - _MOST_NOTES + 1:,} more places."
    return [*notes[: _MOST_NOTES - 2], notes[-1], more]
