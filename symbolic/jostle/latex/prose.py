"""Typeset the catalogue's own sentences, whose mathematics is written as in Python."""

import re
from itertools import groupby

from jostle.latex.spelling import Spelling
from jostle.latex.text import escaped

_WORDS = {
    **{name: rf"\{name} " for name in ("pi", "eta", "sin", "cos", "tan", "exp", "log")},
    "sqrt": r"\operatorname{sqrt}",
    "abs": r"\operatorname{abs}",
    "Re": r"\operatorname{Re}",
    "Im": r"\operatorname{Im}",
    "s12": "s_{12}",
    "S11": "S_{11}",
    "ix": "ix",
}
_OPERATORS = {
    ">=": r"\ge ",
    "<=": r"\le ",
    "!=": r"\ne ",
    "<<": r"\ll ",
    ">>": r"\gg ",
    "...": r"\dots ",
    "*": "^*",
}
_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_ENGLISH = ("spacing", "coupling", "amplitude")  # names of symbols that sentences use as words


def typeset(sentence: str, spelling: Spelling) -> str:
    """``sentence`` as LaTeX, with each run of mathematical words in math mode."""
    names = {**spelling.symbols, **_WORDS}
    for depth, kappa in (("depth", "kappa"), ("depth2", "kappa2")):
        if kappa in names:
            names[depth] = f"{names[kappa]}^2"

    def is_mathematics(word: str) -> bool:
        found = re.findall(_NAME, word)
        known = all(len(name) == 1 or (name in names and name not in _ENGLISH) for name in found)
        return (
            known and word not in ("a", "A") and bool(re.fullmatch(r"[\w()+\-*/=<>!'.,;:]+", word))
        )

    parts = []
    for mathematical, group in groupby(sentence.split(), key=is_mathematics):
        text = " ".join(group)
        parts.append(_clauses(text, names) if mathematical else escaped(text))
    return " ".join(parts)


def _clauses(text: str, names: dict[str, str]) -> str:
    """Punctuation stays outside the dollars."""
    pieces = re.split(r"([,;:](?: |$)|(?<!\.)\.(?: |$))", text)
    return "".join(
        piece if n % 2 or not piece else f"${_mathematics(piece, names)}$"
        for n, piece in enumerate(pieces)
    )


def _mathematics(text: str, names: dict[str, str]) -> str:
    text = re.sub(r"abs\(([^()]*)\)", r"|\1|", text)
    text = re.sub(r"\*\*(?:\(([^()]*)\)|(\d+))", lambda m: f"^{{{m[1] or m[2]}}}", text)
    symbols = "|".join(map(re.escape, _OPERATORS))
    spelled = names | _OPERATORS
    return re.sub(f"{_NAME}|{symbols}", lambda m: spelled.get(m[0], m[0]), text).strip()
