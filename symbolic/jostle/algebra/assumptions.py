"""What a proof may take for granted about signs, and what follows from it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from sympy import Basic, Dummy, Expr, GreaterThan, LessThan, Poly, S, Symbol, factor
from sympy.core.relational import Relational

from jostle.algebra.names import without_names
from jostle.algebra.special_functions import AbsSquared, Im, Re


@dataclass(frozen=True)
class Assumption:
    """An inequality on which a step depends, and what it says in words."""

    words: str
    condition: Basic

    def __str__(self) -> str:
        return f"{self.words} ({self.condition})"


@dataclass(frozen=True)
class Facts:
    """The inequalities that hold. Every symbol is real, but for those that are ``complex``."""

    inequalities: tuple[Basic, ...] = ()
    complex: frozenset[Symbol] = frozenset()

    @classmethod
    def of(cls, conditions: Collection[Basic], complex: Collection[Symbol] = ()) -> "Facts":
        return cls(tuple(without_names(c) for c in conditions if _is_order(c)), frozenset(complex))

    def is_real(self, symbol: Symbol) -> bool:
        if symbol in self.complex:
            return False
        return bool(symbol.is_real or symbol.assumptions0 == {"commutative": True})

    def is_nonnegative(self, expr: Expr) -> bool:
        """False means not known."""
        return any(form.is_nonnegative for form in _signed_forms(expr, self))

    def is_positive(self, expr: Expr) -> bool:
        return any(form.is_positive for form in _signed_forms(expr, self))

    def rule_out(self, condition: Basic) -> bool:
        """Whether ``condition`` is known to be false."""
        if not _is_order(condition):
            return condition is S.false
        margin = condition.lts - condition.gts
        return self.is_nonnegative(margin) if _is_strict(condition) else self.is_positive(margin)


def _is_order(condition: Basic) -> bool:
    return isinstance(condition, Relational) and condition.rel_op not in ("==", "!=")


def _is_strict(inequality: Basic) -> bool:
    return not isinstance(inequality, GreaterThan | LessThan)


def _keeps_its_sign(polynomial: Expr, facts: Facts) -> bool:
    """Whether it is a rational polynomial in one real variable, without a real root."""
    variable, *others = polynomial.free_symbols
    if others or not facts.is_real(variable):
        return False
    poly = Poly(polynomial, variable)
    return bool((poly.domain.is_ZZ or poly.domain.is_QQ) and poly.count_roots() == 0)


def _signed_forms(expr: Expr, facts: Facts) -> Iterator[Expr]:
    """Forms of ``expr`` in symbols that carry the facts, so that SymPy can work out a sign."""
    expr = without_names(expr)
    signed = {s: Dummy(real=True) for s in expr.free_symbols if facts.is_real(s) and not s.is_real}
    signed |= {part: Dummy(real=True) for part in expr.atoms(Re, Im)}
    signed |= {part: Dummy(nonnegative=True) for part in expr.atoms(AbsSquared)}
    forms = [expr]
    for inequality in facts.inequalities:
        margin = inequality.gts - inequality.lts
        size = Dummy(positive=True) if _is_strict(inequality) else Dummy(nonnegative=True)
        signed |= {margin: size, -margin: -size}
        if margin.is_Add and expr.is_Add:
            forms.append(expr - margin + size)
    yield from (form.xreplace(signed) for form in forms)
    if expr.is_Add and expr.free_symbols and expr.is_polynomial():
        yield factor(expr).xreplace(signed)
        if _keeps_its_sign(expr, facts):
            yield expr.xreplace(dict.fromkeys(expr.free_symbols, S.Zero))
