"""A table that has been read: columns of text that turn into numbers on demand."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError
from jostle.tables.cells import complex_parts, decimal_text, may_be_thousands
from jostle.tables.headers import split_header

_UNUSUAL = re.compile(r"[^0-9eE.+\n-]|[eE][-+]?\d{4}")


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

    @cached_property
    def name(self) -> str:
        return split_header(self.header)[0]

    @cached_property
    def unit(self) -> str | None:
        return split_header(self.header)[1]

    def place(self, row: int | None = None) -> str:
        """Where the column, or one of its cells, is to be found."""
        line = "" if row is None else f", {self.row_word} {self.lines[row]}"
        return f"{self.source}{line}, column {self.position} ({self.header[:60]!r})"

    def take(self, rows: NDArray[np.intp]) -> "Column":
        return replace(self, cells=[self.cells[row] for row in rows], lines=self.lines[rows])

    def texts(self) -> Sequence[str]:
        """Each cell as Python writes a real number, with all its digits."""
        if not self.doubtful and self._is_plain():
            return self.cells
        texts = [decimal_text(self._without_unit(cell)) or "" for cell in self.cells]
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
        self.require(np.isfinite(values), "is not a finite number")
        return values

    def require(self, holds: NDArray[np.bool_], otherwise: str) -> None:
        """Refuse the first cell for which ``holds`` is false."""
        if not holds.all():
            row, others = int(holds.argmin()), int((~holds).sum()) - 1
            more = f" (and {others:,} more in this column)" if others else ""
            raise InputError(f"{self.place(row)}: {self.cells[row][:40]!r}{more} {otherwise}")

    def _without_unit(self, cell: str) -> str:
        """A spreadsheet writes the sign of a percentage into each cell."""
        return cell.removesuffix("%").rstrip() if self.unit == "%" else cell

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
            if not cell:
                raise InputError(f"{self.place(row)}: the cell is empty")
            if not text:
                raise InputError(f"{self.place(row)}: {cell[:40]!r} is not a number")
            if any(mark in cell for mark in self.doubtful) and may_be_thousands(cell):
                raise InputError(
                    f"{self.place(row)}: {cell!r} may mean {text} or {text.replace('.', '')}; "
                    "use one decimal mark throughout, and no separator of thousands"
                )


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length, and ``notes`` on what else the file held."""

    source: str
    columns: tuple[Column, ...]
    notes: tuple[str, ...] = ()

    @property
    def lines(self) -> NDArray[np.int64]:
        return self.columns[0].lines

    @property
    def headers(self) -> str:
        """The headers, for a message."""
        return ", ".join(repr(column.header[:40]) for column in self.columns[:12])
