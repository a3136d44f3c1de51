"""Pieces of mathematics that know roughly how wide TeX will set them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_SCRIPT = 0.78  # the width of a sub- or superscript relative to the line's own size


@dataclass(frozen=True)
class Box:
    tex: str
    width: float
    """In em, erring on the wide side."""
    tall: bool = False
    depth: int = 0
    """How deeply brackets nest in it, which picks the shape of the next pair."""

    def __add__(self, other: "Box") -> "Box":
        return Box(
            f"{self.tex}{'' if self == NEGATIVE else ' '}{other.tex}".strip(),
            self.width + other.width,
            self.tall or other.tall,
            max(self.depth, other.depth),
        )


EMPTY = Box("", 0)
PLUS, MINUS, TIMES = Box("+", 1.23), Box("-", 1.23), Box(r"\times", 1.23)
NEGATIVE = Box("-", 0.8)
THIN = Box(r"\,", 0.17)


def word(tex: str) -> Box:
    """A symbol or a number, with its own scripts."""
    plain = re.sub(r"\\(?:math[a-z]+|hat|operatorname|,)", "", tex)
    plain = re.sub(r"\\[a-zA-Z]+", "x", plain)
    base, *scripts = (re.sub(r"[{} ]", "", part) for part in re.split(r"[_^]", plain))
    return Box(tex, _letters(base) + _SCRIPT * max(map(_letters, scripts), default=0))


def _letters(text: str) -> float:
    return sum(0.85 if c.isupper() or c in "mw+-=" else 0.5 if c.isdigit() else 0.57 for c in text)


def row(boxes: Iterable[Box]) -> Box:
    return sum(boxes, EMPTY)


def separated(boxes: Iterable[Box], mark: str) -> Box:
    first, *rest = boxes
    for box in rest:
        first = Box(first.tex + mark, first.width + 0.45, first.tall, first.depth) + box
    return first


def bracketed(box: Box, pair: str | None = None) -> Box:
    left, right = list(pair or ("[]" if box.depth % 2 else "()"))
    depth = box.depth + (left != "|")
    if box.tall or left == "|":
        return Box(rf"\left{left} {box.tex} \right{right}", box.width + 1.9, box.tall, depth)
    return Box(f"{left}{box.tex}{right}", box.width + 0.8, False, depth)


def applied(name: Box, arguments: Box) -> Box:
    inside = bracketed(arguments, "()")
    return Box(name.tex + inside.tex, name.width + inside.width, inside.tall, arguments.depth)


def fraction(top: Box, bottom: Box) -> Box:
    return Box(rf"\frac{{{top.tex}}}{{{bottom.tex}}}", max(top.width, bottom.width) + 0.25, True)


def raised(base: Box, exponent: Box) -> Box:
    script = exponent.tex if len(exponent.tex) == 1 else f"{{{exponent.tex}}}"
    width = base.width + _SCRIPT * exponent.width
    return Box(f"{base.tex}^{script}", width, base.tall, base.depth)


def square_root(box: Box) -> Box:
    return Box(rf"\sqrt{{{box.tex}}}", box.width + 1, box.tall)
