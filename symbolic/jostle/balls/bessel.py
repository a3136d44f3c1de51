"""The Riccati-Bessel functions on balls, as the entire functions u, w, P and Q.

The recurrences come from ``jostle_kernels.rules``. An argument may be an exact rational, so that
z = 0 and a = b are recognised however they came about. Real arguments give real balls.
"""

import math
from functools import cache

from flint import acb, arb, fmpq

from jostle.balls.arithmetic import Ball, Number, as_ball
from jostle_kernels import rules

Pair = tuple[Ball, Ball]

_I = acb(0, 1)
_AFFORDABLE_BITS = 24  # the recurrence is so much quicker than the series that it may lose these


@cache
def double_factorial(n: int) -> Number:
    """n!!, continued to negative odd n by n!! = (n + 2)!!/(n + 2)."""
    return fmpq(math.prod(range(n, 1, -2)), math.prod(range(n + 2, 1, 2)))


def rounded_double_factorial(n: int) -> Ball:
    """n!! by the gamma function, for an n that is too large to multiply out."""
    half = acb(n) / 2
    even = acb(2) ** half * (half + 1).gamma()
    return even * (2 / acb.pi()).sqrt() if n % 2 else even


@cache
def _series_radius(l: int) -> float:
    """Within it the upward recurrence loses about (2l + 1)!!**2 / abs(z)**l."""
    excess = 2 * math.log2(int(double_factorial(2 * l + 1))) - _AFFORDABLE_BITS
    return min(l * l + 1, math.pow(2, excess / max(l, 1)))


def u_pair(l: int, z: Number) -> Pair:
    """u_(l-1)(z) and u_l(z), for l >= 0."""
    z = as_ball(z)
    if not abs(z) > _series_radius(l):
        return _u_by_series(l - 1, z), _u_by_series(l, z)
    # Either root serves. The one with the positive real part stays away from the branch cut.
    if z.real > 0:
        x = z.sqrt()
        sine, cosine = x.sin_cos()
    else:
        x = (-z).sqrt()
        sine, cosine = x.sinh_cosh()
    below, here = rules.u_seeds(x, cosine, sine)
    for n in range(l):
        below, here = here, rules.u_raised(n, z, below, here)
    return below, here


def _u_by_series(l: int, z: Ball) -> Ball:
    return (-z / 4).hypgeom_0f1(l + 1.5) / double_factorial(2 * l + 1)


def u_orders(first: int, last: int, z: Number) -> list[Ball]:
    """u_first(z) to u_last(z), for -1 <= first < last."""
    falling = list(u_pair(last, z)[::-1])
    for n in range(last - 1, first, -1):
        falling.append(rules.u_lowered(n, z, falling[-1], falling[-2]))
    return falling[::-1]


def w_pair(l: int, z: Number) -> Pair:
    """w_(l-1)(z) and w_l(z), for l >= 0."""
    z = as_ball(z)
    below, here = rules.w_seeds(*u_pair(0, z))
    for n in range(l):
        below, here = here, rules.w_raised(n, z, below, here)
    return below, here


def u_of_any_order(l: Ball, z: Ball) -> Ball:
    """u_l(z) for a complex order. ``u_pair`` is quicker for a whole one."""
    return (-z / 4).hypgeom_0f1(l + 1.5, regularized=True) * acb.pi().sqrt() / 2 ** (l + 1)


def w_of_any_order(l: Ball, z: Ball) -> Ball:
    """w_l(z), continued from the whole orders as a multiple of (-1)**l J_(-l-1/2)."""
    return (-z / 4).hypgeom_0f1(0.5 - l, regularized=True) * acb.pi().sqrt() * acb(-2) ** l


def hankel_polynomials(l: int, k: Number) -> Pair:
    """Q_l(k) = k**2 P_(l-1)(k) and P_l(k), for l >= 0. ``k`` may be a polynomial or series."""
    k = acb(k) if isinstance(k, fmpq | arb) else k
    z, pair = k * k, rules.hankel_seeds(k, _I)
    for n in range(l):
        pair = rules.hankel_raised(n, z, *pair)
    return pair


def differences(l: int, a: Number, b: Number, *u_at_a_and_b: Ball) -> Pair:
    """(u(a) - u(b))/(a - b) for the orders l - 1 and l, given ``u_pair`` at a and at b."""
    distance = as_ball(a - b)
    if not distance.contains(0):
        return rules.differences(distance, *u_at_a_and_b)
    # A divided difference is a mean of the derivative between its two points.
    here, above = u_pair(l + 1, a if a == b else acb(a).union(acb(b)))
    if isinstance(distance, arb):
        here, above = here.real, above.real
    return rules.u_slope(here), rules.u_slope(above)


def overlap_integral(l: int, a: Number, b: Number, *u_at_a_and_b: Ball) -> Ball:
    """The integral of r**(2l + 2) u_l(a r**2) u_l(b r**2) over 0 < r < 1, given the same."""
    distance = as_ball(a - b)
    if not distance.contains(0):
        return rules.overlap(distance, *u_at_a_and_b)
    below, here = u_at_a_and_b[:2]
    return rules.overlap_from_differences(below, here, *differences(l, a, b, *u_at_a_and_b))
