"""From text to lines, and from a line to its cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from jostle.errors import InputError
from jostle.tables.measurements import is_number

SPACES = " "
MAX_LINE = 100_000
_DELIMITERS = ("\t", ";", ",", "|", "&", SPACES)
_SAMPLE = 100
_MAY_BE_ROW = re.compile(r'[\s|"$(]*[-+]?\.?\d')

# A spreadsheet's error values begin with # too, and their rows are not comments.
_COMMENT = re.compile(r'\s*"?(?:#(?!N/A|NV\b|NAME\?|[A-Z/0]+!|#+[,;\t])|[%!]|//)[#%!/]*')
_TRAILING_COMMENT = re.compile(r"(?<=\s)[#!](?:[\sa-z]|$)")
_RULE = re.compile(r"[\s,;|\"]*|[\s,;|:+]*[-=_]{3}[-=_\s,;|:+]*|```\w*\s*")
_LATEX = re.compile(r"\\\\(?:\[[^\]]*\])?\s*(?=\\|$)|\\(?:hline|(?:top|mid|bottom)rule)\b")
_LIST = re.compile(
    r"\s*(?:\(\*.*?\*\)\s*)*(?:\w+\s*=\s*)?[{\[\s]*[{\[]\s*(?:[-+.\d]|\"[^\"]*\"\s*,)"
)
_IN_LIST = re.compile(
    r'\(\*.*?\*\)|[{\[]((?:"[^"]*"|[^{}\[\]"])*)[}\]]|[^\s,;{}\[\]][^\n{}\[\]]*', re.S
)
_PAIR = re.compile(r"(?<![\w\"])\w{0,40}\(\s*[-+.\d][-+.\dEeDd]*\s*,\s*[-+.\d][-+.\dEeDd]*\s*\)")
_TOUCHING = re.compile(
    r"(?<=\d[EeDd][-+]\d\d)(?=[-+]?\d\.|-\.\d)(?![-+.\dEeDd]*[ijJI*])"
    r"|(?<=\d)(?=\*{3})|(?<=\*{3})(?=-?\d)"
    r"|(?<=\d)(?=-\d*\.\d)(?![-+.\dEeDd]*[ijJI*])"
)
_PLUS_MINUS = re.compile(r"(?<=[\d.)])\s*(?:±|\+/-|\+-)\s*(?=[\d.])")
_LOOSE = re.compile(
    r"(?<=[<>≤≥]) +(?=[\d.])|(?<=[\d)]) +(?=[x×·] ?10[⁻⁺¹²³⁴-⁹^])|(?<=[x×·]) (?=10)"
)
_STARTS_WITH_NUMBER = re.compile(r"\s*[-+]?[\d.]+(?:[eE][-+]?\d+)?[,;\t]")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"[^"]*$')
_WORD = re.compile(r'"([^"]*)"|(\([^()]*\)(?!\S)|\S+)')
_HEADER_WORD = re.compile(
    r'"([^"]*)"|((?:[^\s(\[]|\s*\((?:[^()]|\([^()]*\))*\)|\s*\[[^\]]*\]|\s/\s|\s±\s|\sin\s)+)'
)


class Line(NamedTuple):
    number: int
    text: str
    comment: bool

    @property
    def excerpt(self) -> str:
        """For a message."""
        text = " ".join(self.text[:1000].strip(" ,;").split())
        return repr(text if len(text) <= 60 else f"{text[:57]}...")


def lines_of(text: str, source: str) -> Iterator[Line]:
    """The lines that are neither empty nor a rule. A comment comes without its sign."""
    text = re.sub(r"Around\[([^\[\],{}]+), *([^\[\],{}]+)\]", r"\1±\2", text)
    text = re.sub(r"np\.(?:float|int|complex)\d+\(([^()]+)\)", r"\1", text)
    if _LIST.match(text[:2000]) and text.rstrip("; \n").endswith(("}", "]")) and "," in text:
        yield from _lists(text.replace("\\\n", ""))
        return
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
        if "\\" in line:
            line = _LATEX.sub("", line).replace("\\,", " ")
        if not _RULE.fullmatch(line):
            yield Line(first, line, False)


def _lists(text: str) -> Iterator[Line]:
    """Each innermost list of Mathematica or of Python, as a row with commas."""
    number, position = 1, 0
    for match in _IN_LIST.finditer(text):
        number += text.count("\n", position, match.start())
        position = match.start()
        row = " ".join((match[0] if match[1] is None else match[1])[:MAX_LINE].split())
        yield Line(number, row, row.startswith("(*"))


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
    if delimiter == "," and "(" in text and '"' not in text:  # Fortran's complex numbers
        text = _PAIR.sub(lambda pair: f'"{pair[0]}"', text)
    if '"' in text and len(text) <= MAX_LINE:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = text.split(delimiter)
    return [cell.strip() for cell in cells]


def splits(text: str, delimiter: str) -> list[list[str]]:
    """The ways to read a row, the likeliest first.

    Between spaces, Fortran's fields may touch, and ``2.0 ± 0.3`` may be one cell or two.
    """
    if delimiter != SPACES:
        return [split(text, delimiter)]
    mended = _LOOSE.sub("", _TOUCHING.sub(" ", text))
    texts = _PLUS_MINUS.sub("±", mended), _PLUS_MINUS.sub(" ", mended), text
    return [split(one, SPACES) for one in dict.fromkeys(texts)]


def placed(text: str, full: str) -> list[str] | None:
    """The cells of a row with blanks, if they stand right below those of a ``full`` one."""
    cells, places = (list(re.finditer(r"\S+", one.expandtabs())) for one in (text, full))
    if len(cells) >= len(places) or "  " not in full.expandtabs().strip():
        return None
    for edge in (re.Match.end, re.Match.start):
        below = {edge(cell): cell[0] for cell in cells}
        if below.keys() <= set(map(edge, places)):
            return [below.get(edge(place), "") for place in places]
    return None


def begins_with_number(text: str) -> bool:
    return bool(_MAY_BE_ROW.match(text))


@lru_cache(maxsize=256)
def split_names(text: str, delimiter: str, width: int) -> list[str]:
    """A header's cells. Between spaces ``E (mK)`` is one, and ``cross section`` may be."""
    text = re.sub(r"(?i)^\s*(?:columns?|fields|format|header)\s*:", "", text[:20_000])
    words = [(quoted or bare).strip() for quoted, bare in _HEADER_WORD.findall(text.strip())]
    if delimiter != SPACES and (delimiter in text or width == 1):
        return split(text, delimiter)
    # A header is often typed by hand, with another delimiter than the rows have.
    listed = (split(text, mark) for mark in ",;|" if mark in re.sub(r"\([^()]*\)", "", text))
    others = re.split(r"\s{2,}|\t", text.strip()), split(text, SPACES)
    return next((cells for cells in (*listed, words, *others) if len(cells) == width), words)


def likely_delimiters(lines: Sequence[Line]) -> list[str]:
    """First the one that turns the largest share of the cells into numbers."""
    written = [line.text for line in lines if not line.comment]
    numeric = [text for text in written if begins_with_number(text)]
    sample = [text for some in (written, numeric) for text in some[:: len(some) // _SAMPLE + 1]]

    def share(text: str, delimiter: str) -> float:
        row = [*filter(None, splits(text[:5000], delimiter)[0])][:50]
        return sum(map(is_number, row)) / len(row) if len(row) > 1 else 0

    shares = np.array([[share(text, d) for d in _DELIMITERS] for text in sample] or [[0]])
    # The rows decide, however long the preamble is.
    scores = shares[shares.max(axis=1) >= 0.7 * np.sort(shares.max(axis=1))[-3:][0]].sum(axis=0)
    if not scores.any():
        return [","]
    # Spaces also split what tabs and "; " do, but lose the empty cells.
    delimiter = _DELIMITERS[int(np.argmax(scores >= 0.8 * scores.max()))]
    best = SPACES if delimiter == "\t" and _aligned_with_tabs(sample) else delimiter
    return [best, *(d for d, x in zip(_DELIMITERS, shares.T, strict=True) if x.any() and d != best)]


def trimmed(cells: Sequence[str]) -> Sequence[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _aligned_with_tabs(sample: Sequence[str]) -> bool:
    """Whether runs of tabs line the columns up, and do not stand for empty cells."""
    rows = [trimmed(split(text, "\t")) for text in sample if "\t" in text]
    filled = {sum(map(bool, row)) for row in rows}
    return len(filled) == 1 and len(set(map(len, rows))) > 1
