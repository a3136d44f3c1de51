"""An expression together with a record of how it was read, which SymPy has not rearranged."""

from collections.abc import Iterable
from dataclasses import dataclass

from sympy import Expr, Rational

from jostle.notation.tex.tokens import Unreadable

MAX_BITS = 200_000  # of an exact number
MAX_EXPONENT = 100_000

SUM, PRODUCT, POWER, ATOM = range(4)


@dataclass(frozen=True)
class Phrase:
    expr: Expr
    text: str
    rank: int = ATOM
    """How tightly the outermost operation in ``text`` binds."""
    formula: tuple[str, Expr] | None = None
    """The catalogue's name and the partial wave, if the phrase is one quantity and no more."""

    def within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"

    def __mul__(self, other: "Phrase") -> "Phrase":
        text = f"{self.within(PRODUCT)}*{other.within(POWER)}"
        return Phrase(self.expr * other.expr, text, PRODUCT)

    def __truediv__(self, other: "Phrase") -> "Phrase":
        text = f"{self.within(PRODUCT)}/{other.within(POWER)}"
        return Phrase(self.expr / other.expr, text, PRODUCT)

    def __pow__(self, other: "Phrase") -> "Phrase":
        text = f"{self.within(ATOM)}^{other.within(ATOM)}"
        if other.expr.is_Rational:
            bits = 0 if self.expr.is_Add else bits_of(self.expr) * abs(other.expr)
            if abs(other.expr) > MAX_EXPONENT or bits > MAX_BITS:
                raise too_large(text)
        return Phrase(self.expr**other.expr, text, POWER)


def called(name: str, expr: Expr, *arguments: Phrase) -> Phrase:
    return Phrase(expr, f"{name}({listed(arguments)})")


def listed(phrases: Iterable[Phrase]) -> str:
    return ", ".join(phrase.text for phrase in phrases)


def bits_of(expr: Expr) -> int:
    """The length of the longest exact number in ``expr``."""
    lengths = (int(max(abs(n.p), n.q)).bit_length() - 1 for n in expr.atoms(Rational))
    return max(lengths, default=0)


def too_large(text: str) -> Unreadable:
    return Unreadable(f"{text[:60]} is too large to work with")
