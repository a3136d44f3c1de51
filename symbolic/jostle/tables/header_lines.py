"""Which of the lines above a row is its header, and what the others say of the rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from jostle.tables.cells import decimal_text
from jostle.tables.headers import split_header
from jostle.tables.lines import SPACES, Line, begins_with_number, split_names, trimmed
from jostle.tables.measurements import is_number
from jostle.units import looks_like_unit

Vocabulary: TypeAlias = Callable[[str], bool]
"""Whether a header names something that the command knows."""

_REACH = 20  # lines
_SPACED_WORD = re.compile(r"\s*[a-z](?: [-a-z]){5,}\s*")  # a Fortran program's  t i t l e s
_LABEL = re.compile(
    r"(?<![\w.])(?P<name>[^\W\d]\w{0,30}(?: ?[(\[][^()\[\]=]{1,20}[)\]])?) *= *"
    r"(?P<value>[^\s,;=]{1,40})(?: +(?P<unit>[^\s,;=]{1,20})(?![^\s,;]| *=))?"
)


@dataclass(frozen=True)
class Header:
    names: list[str]
    lines: tuple[Line, ...]
    known: int
    """How many of the names the command knows, or have a unit."""
    is_exact: bool
    """Whether it has a name for each cell of the row."""


def header_above(
    above: Sequence[Line], cells: Sequence[str], delimiter: str, knows: Vocabulary
) -> Header | None:
    """The likeliest header of a row, if one of the lines has the right number of names."""

    def rank(header: Header) -> tuple[bool, bool, bool, int, int]:
        line = header.lines[0]
        return bool(header.known), not line.comment, header.is_exact, header.known, line.number

    found = list(_candidates(above[-_REACH:], cells, delimiter, knows))
    # Words that the command does not know are a header only right above the rows.
    written = max((line.number for line in above[-_REACH:] if not line.comment), default=0)
    near = [
        header
        for header in found
        if header.known
        or (header.lines[-1].number >= written and not any(map(begins_with_number, header.names)))
    ]
    return max(near, key=rank, default=None)


def _candidates(
    above: Sequence[Line], cells: Sequence[str], delimiter: str, knows: Vocabulary
) -> Iterator[Header]:
    width, rows = len(cells), [split_names(line.text, delimiter, len(cells)) for line in above]
    taken = -1
    for n, (line, names) in enumerate(zip(above, rows, strict=True)):
        has_index = len(names) == width - 1 and cells[0] in ("0", "1")
        is_padded = delimiter != SPACES and delimiter in line.text
        fits = len(names) == width or has_index or (is_padded and len(names) >= len(trimmed(cells)))
        if n == taken or not fits or not any(names) or any(map(is_number, names)):
            continue
        if _SPACED_WORD.fullmatch(line.text):
            continue
        lines: tuple[Line, ...] = (line,)
        if rows[n + 1 :] and _are_units(rows[n + 1], names, knows):
            units = (cell.strip("()[] ") for cell in rows[n + 1])
            names = [_with_unit(name, unit) for name, unit in zip(names, units, strict=True)]
            lines, taken = (line, above[n + 1]), n + 1
        known = sum(knows(name) or _has_unit(name) for name in names if name)
        is_divided = delimiter == SPACES or delimiter in line.text or line.comment
        if width == 1 or (sum(map(bool, names)) > 1 and (known or is_divided)):
            yield Header(names, lines, known, len(trimmed(names)) == len(trimmed(cells)))


def _with_unit(name: str, unit: str) -> str:
    return name if unit in ("", "-", split_header(name)[1]) else f"{name} ({unit})"


def _has_unit(name: str) -> bool:
    unit = split_header(name)[1]
    return bool(unit and name.endswith((")", "]")) and looks_like_unit(unit))


def _are_units(cells: Sequence[str], names: Sequence[str], knows: Vocabulary) -> bool:
    """The header "k S" could be two units as well."""
    units = [cell.strip("()[] ") for cell in cells]
    if len(units) != len(names) or (all(map(knows, cells)) and not any(map(knows, names))):
        return False
    return any(units) and all(x in ("", "-", "1", "b") or looks_like_unit(x) for x in units)


def labels_in(lines: Sequence[Line]) -> dict[str, str]:
    """What titles such as "l = 1, E = 5 MeV" say, as a header and its value."""
    labels = {}
    for line in lines:
        for match in _LABEL.finditer(line.text[:1000]) if "=" in line.text else ():
            name, value, unit = match.group("name", "value", "unit")
            has_unit = unit and decimal_text(value) and looks_like_unit(unit) and "(" not in name
            labels[f"{name} ({unit})" if has_unit else name] = value
    return labels
