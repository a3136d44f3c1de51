# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""Divided differences of u_l, and the overlap integral that is made of them, in float64.

Each function is given u_pair at a and at b.
"""

from functools import cache

from .arrays import fold, maximum, piecewise
from .entire import needs_series, u_by_series

TERMS = 21  # of the Taylor series. It is slowest at high l, just beyond the turning point
FEWER_TERMS = 9  # where a and b are very close


def differences(l, a, b, *u_at_a_and_b):
    """(u(a) - u(b))/(a - b) for the orders l - 1 and l."""
    distance = a - b
    return piecewise(are_close(l, a, distance), _differences_close, _differences_far, l, a, distance, *u_at_a_and_b)


def overlap_integral(l, a, b, *u_at_a_and_b):
    """The integral of r**(2l + 2) u_l(a r**2) u_l(b r**2) over 0 < r < 1."""
    distance = a - b
    return piecewise(are_close(l, a, distance), _overlap_close, _overlap_far, l, a, distance, *u_at_a_and_b)


def are_close(l, a, distance):
    """Whether a difference quotient would lose digits, and the Taylor series converges fast."""
    size = abs(distance)
    return size * maximum(size * (1 / 2.25), 64) < abs(a) + (2 * l + 1) * (2 * l + 3)


def _differences_far(l, a, distance, a_below, a_here, b_below, b_here):
    return (a_below - b_below)/distance, (a_here - b_here)/distance


def _overlap_far(l, a, distance, a_below, a_here, b_below, b_here):
    return (a_here*b_below - a_below*b_here)/distance


def _overlap_close(l, a, distance, a_below, a_here, b_below, b_here):
    D_below, D = differences_by_series(l, a, distance, a_below, a_here)
    return D*a_below - D_below*a_here


def _differences_close(l, a, distance, a_below, a_here, b_below, b_here):
    return differences_by_series(l, a, distance, a_below, a_here)


def differences_by_series(l, z, distance, below, here):
    """The Taylor series about z. Each derivative of u is a higher order."""
    step = -(-1/2) * distance
    D_below, D = piecewise(needs_series(l, z), _taylor_downward, _taylor_upward, l, z, step, below, here)
    return D_below * (-1/2), D * (-1/2)


@cache
def _higher_orders(l, terms, direction):
    return tuple(map(float, range(l + 1, l + terms)))[::direction]


def _taylor_downward(l, z, step, below, here):
    """Horner's rule, from the highest order."""
    here, above = u_by_series(l, z, TERMS)
    return fold(_term_below, _higher_orders(l, TERMS, -1), (here, above, here, above), l, z, step)[2:]


def _term_below(n, here, above, D_below, D, l, z, step):
    here, above = (2*n + 1)*here - above*z, here
    weight = step * (1 / (n - l + 1))
    return here, above, here + weight * D_below, above + weight * D


def _taylor_upward(l, z, step, below, here):
    """The recurrence loses digits in the high orders, but their weights fall faster.

    Its error is a multiple of the irregular solution, whose series goes in powers of step/z.
    """
    very_close = abs(step) ** 2 / 0.015 < abs(z)
    return piecewise(very_close, _few_terms, _terms, l, z, step, below, here)


def _few_terms(l, z, step, below, here):
    return _terms(l, z, step, below, here, FEWER_TERMS)


def _terms(l, z, step, below, here, terms=TERMS):
    inverse, n = 1 / z, l
    below, here = here, inverse*((2*n + 1)*here - below)
    return fold(_term_above, _higher_orders(l, terms, 1), (below, here, 1.0, below, here), l, inverse, step)[3:]


def _term_above(n, below, here, weight, D_below, D, l, inverse, step):
    below, here = here, inverse*((2*n + 1)*here - below)
    weight = step * (1 / (n - l + 1)) * weight
    return below, here, weight, D_below + weight * below, D + weight * here
