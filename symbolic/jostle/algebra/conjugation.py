"""Take complex conjugates.

Conjugation passes through sums, products and single-valued functions that are real on the real
axis. It does not pass through a logarithm or a root: on the negative axis the principal value has
the phase pi, whose conjugate is -pi. So

    conj(log b) = log(conj b) - 2 pi i OnCut(b),

where OnCut is 1 for b < 0 and 0 elsewhere, and powers follow from that. Only a known sign of b
removes OnCut. The conjugate of any other function stays an unknown of its own.
"""

from collections.abc import Callable
from functools import cache

from sympy import Abs, Basic, Expr, Function, I, Piecewise, S, atan, atan2, exp, log, pi

from jostle.algebra.assumptions import Facts
from jostle.algebra.names import Named
from jostle.algebra.special_functions import SINGLE_VALUED, Branch, Conj, Nearest, Reflection
from jostle.algebra.unfolding import unfold


class OnCut(Function):
    """1 where the argument is a negative number, and 0 elsewhere."""

    nargs = 1
    is_integer = True


class Conjugator:
    """For unfolded expressions. ``is_zero`` is the prover, which tells what is real."""

    def __init__(self, facts: Facts, is_zero: Callable[[Expr], bool]) -> None:
        self._facts, self._is_zero = facts, is_zero
        self.resolved = cache(self._resolved)
        self.conjugate = cache(self._conjugate)

    def _resolved(self, node: Basic) -> Expr:
        """``node`` with its conjugates, real and imaginary parts and moduli worked out."""
        if isinstance(node, Reflection):
            return node.of(self.resolved(node.args[0]), self.conjugate(node.args[0]))
        arguments = tuple(map(self.resolved, node.args))
        return node if arguments == node.args else node.func(*arguments)

    def _conjugate(self, node: Expr) -> Expr:
        if node is I:
            return -I
        if node.is_Rational or node.is_NumberSymbol:
            return node
        if isinstance(node, Named):
            return self._of_name(node)
        if node.is_Symbol:
            return node if self._facts.is_real(node) else Conj(node)
        if isinstance(node, Conj):
            return self.resolved(node.args[0])
        if isinstance(node, Reflection | Abs | Nearest | Branch):
            return self.resolved(node)
        is_whole_power = node.is_Pow and node.exp.is_integer
        if node.is_Add or node.is_Mul or is_whole_power or isinstance(node, SINGLE_VALUED):
            return node.func(*map(self.conjugate, node.args))
        if isinstance(node, Piecewise):
            return Piecewise(*((self.conjugate(x), condition) for x, condition in node.args))
        if node.is_Pow:
            return self.conjugate(node.base) ** self.conjugate(node.exp) * self._turn(node)
        if isinstance(node, log):
            return log(self.conjugate(node.args[0])) - 2 * pi * I * self._on_cut(node.args[0])
        if isinstance(node, atan | atan2) and all(map(self._is_real, node.args)):
            return self.resolved(node)
        return Conj(self.resolved(node))

    def _on_cut(self, base: Expr) -> Expr:
        if self._facts.is_nonnegative(base):
            return S.Zero
        if self._facts.is_positive(-base):
            return S.One
        plain = self.resolved(base)
        if plain.is_number and plain.is_real is False:
            return S.Zero
        return OnCut(plain.expand())

    def _turn(self, power: Expr) -> Expr:
        """The conjugate of a power, over the power of the conjugates."""
        return exp(-2 * pi * I * self.conjugate(power.exp) * self._on_cut(power.base))

    def _of_name(self, name: Named) -> Expr:
        """A name that is taken as given is still only as real as its definition."""
        value = unfold(name.definition)
        if value.is_Pow and not value.exp.is_integer and all(map(self._is_real, value.args)):
            return name * self._turn(value)
        return name if self._is_real(value) else Conj(name)

    def _is_real(self, value: Expr) -> bool:
        return self._is_zero(self.conjugate(value) - self.resolved(value))
