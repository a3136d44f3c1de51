"""Which of the lines above a row is its header, and what the others say of the rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import eq
from typing import TypeAlias

from jostle.tables.cells import decimal_text
from jostle.tables.headers import SCALE, split_header
from jostle.tables.lines import SPACES, Line, begins_with_number, split_names, trimmed
from jostle.tables.measurements import is_number
from jostle.units import looks_like_unit

Vocabulary: TypeAlias = Callable[[str], bool]
"""Whether a header names something that the command knows."""

_REACH = 20  # lines
_IN_A_ROW_OF_UNITS = ("", "-", "1", "b", "unit", "units")
_NUMBERED = re.compile(r"\s*col(?:umn)?\.? ?(\d+) ?[:=] ?(.+)", re.IGNORECASE)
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

    listed = {line: match for line in above[-_REACH:] if (match := _NUMBERED.match(line.text))}
    if [int(match[1]) for match in listed.values()] == list(range(1, len(cells) + 1)):
        names = [match[2].strip() for match in listed.values()]
        return Header(names, tuple(listed), len(names), is_exact=True)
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
        gap = names.index("", 1) if "" in names[1:] else len(names)
        if any(map(is_number, names[gap:])) and not any(map(is_number, names[:gap])):
            names = names[:gap] + [""] * (len(names) - gap)  # a note beside the table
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
    if unit.lower() in ("", "-", "unit", "units") or unit == split_header(name)[1]:
        return name
    return f"{name} {unit}" if SCALE.fullmatch(unit) else f"{name} ({unit})"


def _has_unit(name: str) -> bool:
    unit = split_header(name)[1]
    return bool(unit and name.endswith((")", "]")) and looks_like_unit(unit))


def _are_units(cells: Sequence[str], names: Sequence[str], knows: Vocabulary) -> bool:
    """The header "k S" could be two units as well."""
    units = [cell.strip("()[] ") for cell in cells]
    if len(units) != len(names) or (all(map(knows, cells)) and not any(map(knows, names))):
        return False
    return any(units) and all(
        x.lower() in _IN_A_ROW_OF_UNITS or looks_like_unit(x) or SCALE.fullmatch(x) for x in units
    )


def with_new_units(
    headers: Sequence[str], above: Sequence[Line], delimiter: str, knows: Vocabulary
) -> list[str]:
    """The headers, after a line between rows that only gives some of the columns a unit."""
    found, own = list(headers), [split_header(header)[0] for header in headers]
    for line in above[-_REACH:]:
        cells = split_names(line.text, delimiter, len(headers))
        is_header = all(map(knows, cells)) or any(map(eq, cells, own))  # as "k S" is
        if _are_units(cells, headers, knows) and not is_header:
            units = {n: cell.strip("()[] ") for n, cell in enumerate(cells)}
        else:
            parts = cells + re.split(r"[,;|\t]", line.text[:1000])
            named = (split_header(part) for part in parts if "=" not in part)
            units = {
                own.index(x): u for x, u in named if x and x in own and u and looks_like_unit(u)
            }
        for n, unit in units.items():
            if unit not in ("", "-", split_header(found[n])[1]):
                found[n] = _with_unit(found[n] if SCALE.fullmatch(unit) else own[n], unit)
    return found


def labels_in(lines: Sequence[Line]) -> dict[str, str]:
    """What titles such as "l = 1, E = 5 MeV" say, as a header and its value."""
    labels = {}
    for line in lines:
        text = line.text[:1000]
        if line.comment:  # as in "# isotope: 87Rb"
            text = re.sub(r"^\s*(\w+): *(\S+(?: \S+)?)\s*$", r"\1=\2", text)
        for match in _LABEL.finditer(text) if "=" in text else ():
            name, value, unit = match.group("name", "value", "unit")
            if not decimal_text(value) and (glued := re.fullmatch(r"([-+.\d]+)(\D+)", value)):
                value, unit = glued.groups() if _is_unit(glued[2]) else (value, None)
            has_unit = unit and decimal_text(value) and _is_unit(unit) and "(" not in name
            labels[f"{name} ({unit})" if has_unit else name] = value
    return labels


def _is_unit(text: str) -> bool:
    return text in ("G", "mG", "T", "mT") or looks_like_unit(text)
