"""A file's lines, divided into blocks of rows, each with the header that stands above it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from jostle.tables.cells import decimal_text, is_missing
from jostle.tables.header_lines import Header, Vocabulary, header_above, labels_in, with_new_units
from jostle.tables.lines import SPACES, Line, begins_with_number, placed, split, splits, trimmed
from jostle.tables.measurements import is_number

_MOST_LABELS = 50
_AHEAD = 100  # lines
_PLAIN_ROW = re.compile(r"[-+.,;\deEdD\s]*")
_WORD = re.compile(r"[^\W\d_]{2}")


@dataclass
class Block:
    """``rows`` may have too few or too many cells, which matters only if they are used."""

    headers: list[str] | None
    width: int
    header_line: int = 0
    labels: dict[str, str] = field(default_factory=dict)
    """What the titles above it say, such as l = 1."""
    numeric: set[int] = field(default_factory=set)
    """The places at which its first rows have numbers."""
    lines: list[Line] = field(default_factory=list)
    rows: list[tuple[str, ...]] = field(default_factory=list)
    full: str = ""
    """A row without blanks, if spaces line the cells up."""

    def add(self, line: Line, cells: Sequence[str]) -> None:
        if len(self.rows) < 3:
            self.numeric |= _numeric(cells[: self.width])
        self.lines.append(line)
        self.rows.append(tuple(cells))

    @property
    def span(self) -> str:
        """As --lines takes it."""
        return f"{self.lines[0].number}:{self.lines[-1].number}"


@dataclass
class Divider:
    """Takes the lines one by one. Each that is no comment ends in a block or in ``skipped``.

    ``width`` is that of the user's own headers, and ``chosen`` the lines that the user named.
    """

    delimiter: str
    knows: Vocabulary
    width: int | None = None
    chosen: range | None = None
    blocks: list[Block] = field(default_factory=list)
    skipped: list[Line] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)
    """Comments between rows that might have been meant as a header."""
    _above: list[Line] = field(default_factory=list)
    _labels: dict[str, str] = field(default_factory=dict)

    def divide(self, lines: Sequence[Line]) -> None:
        for n, line in enumerate(lines):
            if line.comment or not (
                self._is_next(line) or self._is_taken(line, lines[n + 1 : n + _AHEAD])
            ):
                self._above.append(line)
        self._close()
        self._pass_over()

    def _is_next(self, line: Line) -> bool:
        """The quick way, for a row of plain numbers right below another."""
        if self.blocks and not self._above and _PLAIN_ROW.fullmatch(line.text):
            cells = split(line.text, self.delimiter)
            if len(cells) == self.blocks[-1].width and any(map(str.isdigit, line.text)):
                self.blocks[-1].add(line, cells)
                return True
        return False

    def _is_taken(self, line: Line, ahead: Sequence[Line]) -> bool:
        block = self.blocks[-1] if self.blocks else None
        ways = splits(line.text, self.delimiter)
        cells = next((way for way in ways if block and len(way) == block.width), None)
        cells = cells or (placed(line.text, block.full) if block else None) or ways[0]
        numbers = _numeric(cells)
        belongs = block is not None and self._belongs(block, line, cells, numbers)
        if block and belongs and numbers and self._starts_again(block, cells):
            belongs = self._with_new_units() is not None
        if numbers and (self._above or not belongs) and self._begins(line, ways, ahead, belongs):
            return True
        if block and belongs:
            self._go_on(block, line, cells)
        return belongs

    def _begins(
        self, line: Line, ways: list[list[str]], ahead: Sequence[Line], belongs: bool
    ) -> bool:
        """Begin a block if this is its first row.

        Where the row ``belongs`` to the last block as well, that takes a header with a known name.
        """
        numbers, full = _numeric(ways[0]), self._fullest(line, ahead)
        if with_blanks := placed(line.text, full):
            ways, numbers = [with_blanks], _numeric(with_blanks)
        following = next((splits(x.text, self.delimiter)[0] for x in ahead if not x.comment), [])
        is_repeated = len(following) == len(ways[-1]) and _numeric(following) == numbers
        is_row = len(numbers) == sum(map(bool, ways[0])) or (is_repeated and len(numbers) > 1)
        if "=" in ways[0] and not (is_repeated and self.width):
            return False
        for way in ways if is_row or _may_be_row(ways[0], numbers) else ():
            header = header_above(self._above, way, self.delimiter, self.knows)
            if belongs and not (header and header.is_exact and header.known > 1):
                header = self._with_new_units() or header
            if header and (len(header.names) >= len(trimmed(way)) or _has_index(way, following)):
                is_remark = belongs and numbers == self.blocks[-1].numeric
                if header.known or (not is_remark and (is_row or 0 in numbers)):
                    self._begin(header, line, way, full)
                    return True
                self.remarks += header.lines if is_remark and header.lines[0].comment else ()
        cells = next((way for way in ways if len(way) == self.width), ways[0])
        is_mostly_numbers = 2 * len(numbers) > sum(map(bool, cells))
        is_named = len(cells) == self.width and len(numbers) > 1
        if not belongs and (is_named or ((is_row or with_blanks) and is_mostly_numbers)):
            self._begin(None, line, cells, full)
            return True
        return False

    def _with_new_units(self) -> Header | None:
        old = self.blocks[-1].headers or []
        new = with_new_units(old, self._above, self.delimiter, self.knows)
        return Header(new, (self._above[-1],), len(new), is_exact=True) if new != old else None

    def _fullest(self, line: Line, ahead: Sequence[Line]) -> str:
        """Of the rows right below, the one with the most cells, if this one lines up with it."""
        if self.delimiter != SPACES:
            return ""
        rows = takewhile(
            lambda x: x[1].number == x[0] and begins_with_number(x[1].text),
            enumerate(ahead, line.number + 1),
        )
        fuller = (row.text for _, row in rows if placed(line.text, row.text))
        return max(fuller, key=lambda text: len(text.split()), default=line.text)

    def _belongs(self, block: Block, line: Line, cells: Sequence[str], numbers: set[int]) -> bool:
        """Whether this is a row of the block, perhaps with a fault."""
        fits, found = self._fits(block, cells), numbers & block.numeric
        if not numbers:  # as in "***** *****", where Fortran had no room
            is_void = all(is_missing(x) or x[0] in "#*" for x in cells)
            return len(cells) == block.width and is_void
        if fits:
            return bool(found) and "=" not in cells
        is_like_row = {0, len(cells) - 1} <= numbers or _is_next_abscissa(block.rows[-1], cells)
        is_first = self.chosen is not None and line.number == self.chosen.start
        if is_like_row and cells[1:] and line.number == block.lines[-1].number + 1 and not is_first:
            return True  # as "1 mK 2e-11" and "1.8 no convergence" are
        # A row of another width is a fault, unless something sets it apart.
        last = block.lines[-1].number
        is_apart = any(not x.comment for x in self._above) or (
            self.chosen is not None and last < self.chosen.start <= line.number
        )
        is_numeric = found and found == {n for n in block.numeric if n < len(trimmed(cells))}
        return bool(is_numeric) and not is_apart

    def _fits(self, block: Block, cells: Sequence[str]) -> bool:
        if self.delimiter == SPACES:
            return len(cells) == block.width
        return len(trimmed(cells)) <= block.width

    def _starts_again(self, block: Block, cells: Sequence[str]) -> bool:
        """After a line of text, rows go on under their header only if their first column does."""
        is_chosen = self.chosen is not None and block.lines[-1].number in self.chosen
        is_interrupted = any(not line.comment for line in self._above)
        return is_interrupted and not (is_chosen or self._has_new_title() or _goes_on(block, cells))

    def _has_new_title(self) -> bool:
        return any(self._labels.get(name) != x for name, x in labels_in(self._above).items())

    def _go_on(self, block: Block, line: Line, cells: Sequence[str]) -> None:
        if self._has_new_title():
            self._close()
            new = Block(block.headers, block.width, block.header_line, full=block.full)
            self._open(new, line, cells)
        else:
            self._pass_over()
            block.add(line, cells)

    def _begin(self, header: Header | None, line: Line, cells: Sequence[str], full: str) -> None:
        self._close()
        if header is None:
            self._open(Block(None, len(cells), full=full), line, cells)
            return
        names = [*[""] * (len(header.names) < len(trimmed(cells))), *header.names]
        self._above = [x for x in self._above if x not in header.lines]
        block = Block(names, len(names), header.lines[0].number, full=full)
        block.numeric = _numeric(cells)
        last = self._above[-1] if self._above else None
        if last and not last.comment and block.header_line < last.number == line.number - 1:
            first = split(last.text, self.delimiter)
            if 0 in (numbers := _numeric(first)) and len(numbers) > 1:  # a first row with a fault
                block.add(self._above.pop(), first)
        self._open(block, line, cells)

    def _open(self, block: Block, line: Line, cells: Sequence[str]) -> None:
        self._pass_over()
        block.labels = self._labels
        block.add(line, cells)
        self.blocks.append(block)

    def _pass_over(self) -> None:
        if labels := labels_in(self._above):
            self._labels = dict([*(self._labels | labels).items()][-_MOST_LABELS:])
        self.skipped += [line for line in self._above if not line.comment]
        self._above = []

    def _close(self) -> None:
        """Take the footer off the last block: a sum, a timing, or odd numbers below a gap."""
        if not self.blocks:
            return
        block = self.blocks[-1]
        end = len(block.rows)
        while end > 1 and _is_footer(block, end - 1):
            end -= 1
        odd = end
        while odd > 1 and not self._fits(block, block.rows[odd - 1]):
            odd -= 1
        if odd < end and block.lines[odd].number > block.lines[odd - 1].number + 1:
            end = odd
        self.skipped += block.lines[end:]
        del block.lines[end:], block.rows[end:]


def _numeric(cells: Sequence[str]) -> set[int]:
    return {n for n, cell in enumerate(cells) if is_number(cell)}


def _may_be_row(cells: Sequence[str], numbers: set[int]) -> bool:
    """Whether this is a row rather than a title with a number in it."""
    return len(numbers) > 1 or (sum(map(bool, cells)) <= 2 and not cells[0].endswith((":", "=")))


def _has_index(cells: Sequence[str], following: Sequence[str]) -> bool:
    """Whether rows with a cell more than their header has are counted in the first."""
    return not following or (len(following) == len(cells) and following[0].isdecimal())


def _is_next_abscissa(row: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether the first cell is a larger number than that of ``row``, written in the same way."""
    old, new = decimal_text(row[0]), decimal_text(cells[0])
    return bool(old and new and float(old) < float(new) and "." in old and "." in new)


def _is_footer(block: Block, n: int) -> bool:
    """Whether a row has words in its first numeric place or in two, which is no slip of the pen."""
    cells = block.rows[n]
    places = [
        place
        for place, cell in enumerate(cells)
        if place in block.numeric and _WORD.search(cell) and cell[0] != "#"
        if not (is_number(cell) or begins_with_number(cell))
    ]
    has_words = len(places) > 1 or places == [min(block.numeric, default=0)]
    return has_words and not _is_next_abscissa(block.rows[n - 1], cells)


def _goes_on(block: Block, cells: Sequence[str]) -> bool:
    """Whether the first column keeps rising, or falling, as it did."""
    place = min(block.numeric, default=0)
    rows = block.rows[0], block.rows[-1], cells
    texts = [decimal_text(row[place]) if len(row) > place else None for row in rows]
    first, last, new = (float(text or "nan") for text in texts)
    return first <= last < new or first >= last > new
