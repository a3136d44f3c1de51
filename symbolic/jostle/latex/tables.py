"""Computed tables as LaTeX."""

import re
from collections.abc import Sequence

from jostle.latex.text import escaped

_NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?([-+][\d.]+(e[-+]?\d+)?)?i?", re.ASCII)


def _cell(text: str) -> str:
    if not _NUMBER.fullmatch(text):
        return escaped(text)
    return "$" + re.sub(r"e([-+]?\d+)", lambda m: rf" \times 10^{{{int(m[1])}}}", text) + "$"


def tabular(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A ``tabular`` for the booktabs package. Numbers are set as mathematics, the rest as text."""
    head, *body = (" & ".join(map(_cell, row)) + r" \\" for row in (header, *rows))
    lines = [rf"\begin{{tabular}}{{{'r' * len(header)}}}", r"\toprule", head, r"\midrule", *body]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"]) + "\n"
