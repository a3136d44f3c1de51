"""The operations of ``jostle_kernels.enclosures`` on Taylor series in k, with balls for terms."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from flint import acb_series, ctx, fmpq

from jostle.balls import bessel
from jostle.balls.bessel import hankel_polynomials as hankel_polynomials
from jostle.balls.operations import i as i
from jostle.balls.refinement import Undecided
from jostle_kernels import rules

Series: TypeAlias = Any


@contextmanager
def variable(length: int) -> Iterator[Series]:
    """k, while series keep ``length`` terms. Use it within ``precision``, which holds the lock."""
    before, ctx.cap = ctx.cap, length
    try:
        yield acb_series([0, 1])
    finally:
        ctx.cap = before


def is_complex(k: Series) -> bool:
    """A formula for real k has the Taylor series of its analytic continuation."""
    return False


def power(x: Series, n: int) -> Series:
    if n < 2:
        return {0: acb_series(1), 1: x}[n]
    half = power(x, n // 2)  # FLINT's own power takes a logarithm, which k does not have
    return half * half * power(x, n % 2)


def divide(top: Series, bottom: Series) -> Series:
    return top * _not_zero(bottom).inv()


def exp(x: Series) -> Series:
    return x.exp()


def log(x: Series) -> Series:
    """log(x/x(0)), to which the branch cut does not matter."""
    return divide(x, acb_series(x[0])).log()


def sqrt(x: Series) -> Series:
    """The root of k itself has no series, and is left out: it counts as 1."""
    return acb_series(1) if x.coeffs() == [0, 1] else _not_zero(x).sqrt()


def u_pair(l: int, z: Series) -> tuple[Series, Series]:
    """u_(l-1)(z) and u_l(z). Each derivative is a multiple of the next order."""
    offset = acb_series([0, *z.coeffs()[1:]])
    count = (ctx.cap - 1) // max(offset.valuation(), 1) + 1
    orders = bessel.u_orders(l - 1, l + count - 1, z[0])
    below, here, weight = acb_series(0), acb_series(0), acb_series(1)
    for n in range(count):
        below, here = below + weight * orders[n], here + weight * orders[n + 1]
        # The number is divided first: python-flint 0.8 cannot divide a series that is 0.
        weight = weight * offset * rules.u_slope(fmpq(1, n + 1))
    return below, here


def overlap_integral(l: int, a: Series, b: Series, *u_at_a_and_b: Series) -> Series:
    """``bessel.overlap_integral`` for two series that differ only in their constant terms."""
    if (distance := a - b).length() > 1:
        raise ValueError("the two arguments of an overlap must differ by a constant")
    if not distance[0].contains(0):
        return rules.overlap(distance[0], *u_at_a_and_b)
    # A divided difference is a mean of the derivative between its two points.
    between = acb_series([a[0].union(b[0]), *a.coeffs()[1:]])
    below, here = u_at_a_and_b[:2]
    return rules.overlap_from_differences(below, here, *map(rules.u_slope, u_pair(l + 1, between)))


def _not_zero(x: Series) -> Series:
    if x[0].contains(0):
        raise Undecided
    return x
