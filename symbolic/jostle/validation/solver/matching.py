"""Joining a solution inside the well to the free solutions outside it."""

from dataclasses import dataclass
from fractions import Fraction

from jostle.validation.solver.exact import ExactComplex
from jostle.validation.solver.precision import Arithmetic, Number
from jostle.validation.solver.series import Solution, irregular, regular, wronskian


@dataclass(frozen=True)
class OuterWave:
    """The free wave A J(r) − B N(r), where J = ĵ(kr)/k^(l+1) and N = kˡ n̂(kr).

    J and N depend on k² alone, stay finite at k = 0, and have the Wronskian N J′ − N′ J = 1.
    """

    work: Arithmetic
    l: int
    k_squared: ExactComplex
    a: Number
    b: Number

    def at(self, r: Fraction) -> Number:
        j = regular(self.work, self.l, self.k_squared, r)
        n = irregular(self.work, self.l, self.k_squared, r)
        return self.work.difference(self.a * j.value, self.b * n.value)

    def incoming(self, k: Number) -> Number:
        """The coefficient of (i/2) ĥ⁻(kr)/k^(l+1). At −k it is that of the outgoing wave."""
        return self.work.difference(self.a, -1j * k ** (2 * self.l + 1) * self.b)


def match(
    work: Arithmetic, l: int, k_squared: ExactComplex, inner: Solution, *, free: bool
) -> OuterWave:
    """The free wave with the value and slope of ``inner`` at r = 1.

    ``free`` says that no potential acts, so that B is zero, which no precision could establish.
    """
    a = wronskian(work, irregular(work, l, k_squared), inner)
    b = work.mp.zero if free else wronskian(work, regular(work, l, k_squared), inner)
    return OuterWave(work, l, k_squared, a, b)
