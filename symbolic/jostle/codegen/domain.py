"""What is known of the arguments in one regime of a kernel: which values are real, which >= 0."""

from dataclasses import dataclass

from sympy import Abs, Basic, Expr, I, LessThan, Max, StrictLessThan, im, log

from jostle.algebra.catalogue import Quantity
from jostle.algebra.names import Named, without_names
from jostle.algebra.special_functions import AbsSquared, Im, Re, Special
from jostle.arguments import NONNEGATIVE


@dataclass(frozen=True)
class Domain:
    """Each question is answered with True only if that is certain."""

    complex_k: bool
    signed_k: bool
    excluded: tuple[Basic, ...]
    """The conditions of the earlier regimes, which are false here."""

    def real(self, expr: Basic) -> bool:
        if isinstance(expr, Named):
            return self.real(expr.definition)
        if expr.is_Symbol:
            return not (self.complex_k and expr.name == "k")
        if isinstance(expr, Abs | AbsSquared | Re | Im | im):
            return True
        if expr is I or isinstance(expr, Quantity):
            return False
        if isinstance(expr, Special) and not expr.real_on_axis:
            return False
        if isinstance(expr, log) or (expr.is_Pow and not expr.exp.is_integer):
            return self.nonnegative(expr.args[0])
        return all(map(self.real, expr.args))

    def nonnegative(self, expr: Expr) -> bool:
        if isinstance(expr, Named):
            return self.nonnegative(expr.definition)
        if expr.is_nonnegative or isinstance(expr, AbsSquared) or self._not_below_zero(expr):
            return True
        if expr.is_Symbol:
            return expr.name in NONNEGATIVE and not (self.signed_k and expr.name == "k")
        if expr.is_Pow:
            return self.real(expr.base) if expr.exp.is_even else self.nonnegative(expr.base)
        if isinstance(expr, Max):
            return any(map(self.nonnegative, expr.args))
        return bool(expr.is_Add or expr.is_Mul) and all(map(self.nonnegative, expr.args))

    def _not_below_zero(self, expr: Expr) -> bool:
        return any(
            without_names(condition.lhs - condition.rhs) == without_names(expr)
            for condition in self.excluded
            if isinstance(condition, LessThan | StrictLessThan)
        )
