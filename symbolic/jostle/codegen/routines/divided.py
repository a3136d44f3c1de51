"""Divided differences of u_l, and the overlap integral that is made of them, in float64.

Each function is given ``u``, the four values of u_pair at a and at b.
"""

from collections.abc import Callable
from functools import cache, partial

from jostle_kernels import float_rules as rules

from .arrays import Pair, T, Values, fold, maximum, piecewise
from .entire import needs_series, u_by_series

TERMS = 21  # of the Taylor series. It is slowest at high l, just beyond the turning point
FEWER_TERMS = 9  # where a and b are very close


def differences(l: int, a: Values, b: Values, *u: Values) -> Pair:
    """(u(a) - u(b))/(a - b) for the orders l - 1 and l."""
    return _close_or_far(differences_by_series, rules.differences, l, a, a - b, *u)


def overlap_integral(l: int, a: Values, b: Values, *u: Values) -> Values:
    """The integral of r**(2l + 2) u_l(a r**2) u_l(b r**2) over 0 < r < 1."""
    return _close_or_far(_overlap_close, rules.overlap, l, a, a - b, *u)


def _close_or_far(close: Callable[..., T], far: Callable[..., T], l: int, *rest: Values) -> T:
    """Both take the distance a - b and ``u``. Before those, ``close`` takes l and a."""
    return piecewise(are_close(l, *rest[:2]), close, lambda l, a, *rest: far(*rest), l, *rest)


def are_close(l: int, a: Values, distance: Values) -> Values:
    """Whether a difference quotient would lose digits, and the Taylor series converges fast."""
    size = abs(distance)
    return size * maximum(size * (1 / 2.25), 64) < abs(a) + (2 * l + 1) * (2 * l + 3)


def _overlap_close(l: int, a: Values, distance: Values, *u: Values) -> Values:
    return rules.overlap_from_differences(u[0], u[1], *differences_by_series(l, a, distance, *u))


def differences_by_series(l: int, z: Values, distance: Values, *u: Values) -> Pair:
    """The Taylor series about z, from u_pair there. Each derivative of u is a higher order."""
    slope = rules.u_slope(1)
    step = -slope * distance
    sums = piecewise(needs_series(l, z), _taylor_downward, _taylor_upward, l, z, step, u[0], u[1])
    return sums[0] * slope, sums[1] * slope


@cache
def _higher_orders(l: int, terms: int, direction: int) -> tuple[float, ...]:
    return tuple(map(float, range(l + 1, l + terms)))[::direction]


def _taylor_downward(l: int, z: Values, step: Values, below: Values, here: Values) -> Pair:
    """Horner's rule, from the highest order."""
    top = u_by_series(l, z, TERMS)
    return fold(_term_below, _higher_orders(l, TERMS, -1), (*top, *top), l, z, step)[2:]


def _term_below(n: float, *state: Values) -> tuple[Values, Values, Values, Values]:
    here, above, D_below, D, l, z, step = state
    here, above = rules.u_lowered(n, z, here, above), here
    weight = step * (1 / (n - l + 1))
    return here, above, here + weight * D_below, above + weight * D


def _taylor_upward(l: int, z: Values, step: Values, below: Values, here: Values) -> Pair:
    """The recurrence loses digits in the high orders, but their weights fall faster.

    Its error is a multiple of the irregular solution, whose series goes in powers of step/z.
    """
    very_close = abs(step) ** 2 / 0.015 < abs(z)
    few, many = partial(_terms, FEWER_TERMS), partial(_terms, TERMS)
    return piecewise(very_close, few, many, l, z, step, below, here)


def _terms(terms: int, l: int, z: Values, step: Values, below: Values, here: Values) -> Pair:
    inverse = 1 / z
    pair = rules.u_step_by_inverse(l, below, here, inverse)
    return fold(_term_above, _higher_orders(l, terms, 1), (*pair, 1.0, *pair), l, inverse, step)[3:]


def _term_above(n: float, *state: Values) -> tuple[Values, Values, Values, Values, Values]:
    below, here, weight, D_below, D, l, inverse, step = state
    below, here = rules.u_step_by_inverse(n, below, here, inverse)
    weight = step * (1 / (n - l + 1)) * weight
    return below, here, weight, D_below + weight * below, D + weight * here
