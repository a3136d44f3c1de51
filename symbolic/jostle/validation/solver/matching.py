"""Joining a solution inside the well to the free solutions outside it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from jostle.validation.solver import bessel
from jostle.validation.solver.exact import ExactComplex
from jostle.validation.solver.precision import Arithmetic, Number, Solution
from jostle.validation.solver.series import irregular, regular, wronskian

MAX_GROWTH = 16  # of |Im k| r; in a wave that decays, J and N cancel by twice that many e-folds


@dataclass(frozen=True)
class OuterWave:
    """The free wave A J(r) − B N(r) with the value and slope of ``inner`` at r = 1.

    J = ĵ(kr)/k^(l+1) and N = kˡ n̂(kr) depend on k² alone, stay finite at k = 0, and have the
    Wronskian N J′ − N′ J = 1. ``free`` says that no potential acts, so that ``inner`` is J or 0,
    which no precision could establish.
    """

    work: Arithmetic
    l: int
    k_squared: ExactComplex
    inner: Solution
    free: bool

    @cached_property
    def a(self) -> Number:
        if self.free:
            return self.work.mp.one if self.inner.value else self.work.mp.zero
        return wronskian(self.work, irregular(self.work, self.l, self.k_squared), self.inner)

    @cached_property
    def b(self) -> Number:
        if self.free:
            return self.work.mp.zero
        return wronskian(self.work, regular(self.work, self.l, self.k_squared), self.inner)

    def at(self, r: Fraction) -> Number:
        """For a real k²."""
        work, l, square = self.work, self.l, self.k_squared
        j, k = regular(work, l, square, r).value, work.mp.sqrt(work.number(square))
        if _is_steep(k, r):
            return work.difference(self.incoming(k) * j, self.b * outgoing(work, l, square, k, r))
        return work.difference(self.a * j, self.b * irregular(work, l, square, r).value)

    def incoming(self, k: Number) -> Number:
        """The coefficient of (i/2) ĥ⁻(kr)/k^(l+1). At −k it is that of the outgoing wave."""
        edge = Fraction(1)
        if _is_steep(k, edge) and not self.free:
            wave = bessel.outgoing(self.work, self.l, self.k_squared, k.imag > 0, edge)
            return wronskian(self.work, wave, self.inner)
        return self.work.difference(self.a, -1j * k ** (2 * self.l + 1) * self.b)


def outgoing(work: Arithmetic, l: int, k_squared: ExactComplex, k: Number, r: Fraction) -> Number:
    """kˡ ĥ⁺(kr), which is N + i k^(2l+1) J."""
    if _is_steep(k, r):
        return bessel.outgoing(work, l, k_squared, k.imag > 0, r).value
    n, j = irregular(work, l, k_squared, r), regular(work, l, k_squared, r)
    return work.difference(n.value, -1j * k ** (2 * l + 1) * j.value)


def _is_steep(k: Number, r: Fraction) -> bool:
    return bool(abs(k.imag) * r.numerator > MAX_GROWTH * r.denominator)
