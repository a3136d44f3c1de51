# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""Divided differences of u_l, and the overlap integral that is made of them, in float64.

Each function is given ``u``, the four values of u_pair at a and at b.
"""

from functools import cache

from . import float_rules as rules

from .arrays import Pair, Values, fold, maximum, piecewise
from .entire import needs_series, u_by_series

TERMS = 21  # of the Taylor series. It is slowest at high l, just beyond the turning point
FEWER_TERMS = 9  # where a and b are very close


def differences(l: int, a: Values, b: Values, *u: Values) -> Pair:
    """(u(a) - u(b))/(a - b) for the orders l - 1 and l."""
    distance = a - b
    close = are_close(l, a, distance)
    return piecewise(close, differences_by_series, _differences_far, l, a, distance, *u)


def overlap_integral(l: int, a: Values, b: Values, *u: Values) -> Values:
    """The integral of r**(2l + 2) u_l(a r**2) u_l(b r**2) over 0 < r < 1."""
    distance = a - b
    return piecewise(are_close(l, a, distance), _overlap_close, _overlap_far, l, a, distance, *u)


def are_close(l: int, a: Values, distance: Values) -> Values:
    """Whether a difference quotient would lose digits, and the Taylor series converges fast."""
    size = abs(distance)
    return size * maximum(size * (1 / 2.25), 64) < abs(a) + (2 * l + 1) * (2 * l + 3)


def _differences_far(l: int, a: Values, distance: Values, *u: Values) -> Pair:
    return rules.differences(distance, *u)


def _overlap_far(l: int, a: Values, distance: Values, *u: Values) -> Values:
    return rules.overlap(distance, *u)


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
    return piecewise(very_close, _few_terms, _terms, l, z, step, below, here)


def _few_terms(l: int, z: Values, step: Values, below: Values, here: Values) -> Pair:
    return _terms(l, z, step, below, here, FEWER_TERMS)


def _terms(
    l: int, z: Values, step: Values, below: Values, here: Values, terms: int = TERMS
) -> Pair:
    inverse = 1 / z
    pair = rules.u_step_by_inverse(l, below, here, inverse)
    return fold(_term_above, _higher_orders(l, terms, 1), (*pair, 1.0, *pair), l, inverse, step)[3:]


def _term_above(n: float, *state: Values) -> tuple[Values, Values, Values, Values, Values]:
    below, here, weight, D_below, D, l, inverse, step = state
    below, here = rules.u_step_by_inverse(n, below, here, inverse)
    weight = step * (1 / (n - l + 1)) * weight
    return below, here, weight, D_below + weight * below, D + weight * here
