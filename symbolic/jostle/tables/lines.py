"""From text to lines, and from a line to its cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from jostle.errors import InputError
from jostle.tables.cells import is_number

SPACES = " "
MAX_LINE = 100_000

# A spreadsheet's error values begin with # too, and their rows are not comments.
_COMMENT = re.compile(r'\s*"?(?:#(?!N/A|NV\b|NAME\?|[A-Z/0]+!|#+[,;\t])|[%!]|//)[#%!/]*')
_TRAILING_COMMENT = re.compile(r"(?<=\s)[#!](?:[\sa-z]|$)")
_RULE = re.compile(r"[\s,;|\"]*|[\s,;|:+]*[-=_]{3}[-=_\s,;|:+]*|```\w*\s*")
_STARTS_WITH_NUMBER = re.compile(r"\s*[-+]?[\d.]+(?:[eE][-+]?\d+)?[,;\t]")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"[^"]*$')
_WORD = re.compile(r'"([^"]*)"|(\([^()]*\)(?!\S)|\S+)')
_HEADER_WORD = re.compile(
    r'"([^"]*)"|((?:[^\s(\[]|\s*\((?:[^()]|\([^()]*\))*\)|\s*\[[^\]]*\]|\s/\s|\sin\s)+)'
)


class Line(NamedTuple):
    number: int
    text: str
    comment: bool


def lines_of(text: str, source: str) -> Iterator[Line]:
    """The lines that are neither empty nor a rule. A comment comes without its sign."""
    lines = text.split("\n")
    number = 0
    while number < len(lines):
        line = lines[number]
        first = number = number + 1
        if not line:
            continue
        if len(line) > MAX_LINE:
            raise InputError(f"{source}, line {first}: longer than {MAX_LINE:,} characters")
        if sign := _COMMENT.match(line):
            yield Line(first, line[sign.end() :], True)
            continue
        if line.count('"') % 2 and _OPEN_QUOTE.search(line):
            rest = _rest_of_cell(lines[number : number + 20])
            line, number = " ".join([line, *rest]), number + len(rest)
        if "#" in line or "!" in line:
            remark = _TRAILING_COMMENT.search(line, line.rfind('"') + 1)
            line = line[: remark.start()] if remark else line
        if not _RULE.fullmatch(line):
            yield Line(first, line, False)


def _rest_of_cell(following: Sequence[str]) -> Sequence[str]:
    """The lines up to the closing quote, unless a stray quote would swallow rows that way."""
    for count, line in enumerate(following, start=1):
        if _STARTS_WITH_NUMBER.match(line):
            break
        if line.count('"') % 2:
            return following[:count]
    return ()


def split(text: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        if '"' in text or "(" in text:
            return [(quoted or bare).strip() for quoted, bare in _WORD.findall(text)]
        return text.split()
    if '"' in text and len(text) <= MAX_LINE:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = text.split(delimiter)
    return [cell.strip() for cell in cells]


def split_names(text: str, delimiter: str, width: int) -> list[str]:
    """A header's cells. Between spaces ``E (mK)`` is one, and ``cross section`` may be."""
    if delimiter != SPACES:
        return split(text, delimiter)
    words = [(quoted or bare).strip() for quoted, bare in _HEADER_WORD.findall(text[:5000].strip())]
    others = re.split(r"\s{2,}|\t", text.strip()), split(text, SPACES)
    return next((cells for cells in (words, *others) if len(cells) == width), words)


def find_delimiter(sample: Sequence[Line]) -> str:
    """The delimiter that turns the largest share of the cells into numbers."""

    def score(delimiter: str) -> float:
        rows = ([*filter(None, split(line.text, delimiter))][:50] for line in sample)
        return sum(sum(map(is_number, row)) / len(row) for row in rows if len(row) > 1)

    scores = {delimiter: score(delimiter) for delimiter in ("\t", ";", ",", "|", SPACES)}
    best = max(scores.values())
    # Spaces also split what tabs and "; " do, but lose the empty cells.
    return next(d for d, value in scores.items() if value >= 0.8 * best and (value or d == ","))
