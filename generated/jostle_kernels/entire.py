# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The entire functions from which the kernels are built, in float64.

With z = x**2: u_l(z) = j_l(x)/x**(l + 1), w_l(z) = x**l n_l(x), P_l(x) = x**l exp(-ix) h+_l(x).
"""

from functools import cache

import numpy as np

from .arrays import double_factorial, piecewise

TAYLOR_TERMS = 15


def u_pair(l, z):
    """u_(l-1)(z) and u_l(z). NaN where a product of two would underflow."""
    below, here = _u(l, z)
    too_small = abs(z) > 10.0 ** (280 / (l + 1))
    return below, np.where(too_small, np.nan, here) if np.any(too_small) else here


def _u(l, z):
    return piecewise(abs(z) <= _series_radius(l), _u_by_series, _u_by_recurrence, l, z)


def _series_radius(l):
    """Inside it, the upward recurrence would cancel."""
    return 2 * l * l + 0.25


@cache
def _series_coefficients(l, radius):
    """Those of (2l + 1)!! u_l(z), highest first, as many as abs(z) <= radius needs."""
    coefficients = [1.0]
    while abs(coefficients[-1]) * radius ** (len(coefficients) - 1) > 2e-17:
        n = len(coefficients) - 1
        coefficients.append(coefficients[-1] * (-1/((2*n + 2)*(2*l + 2*n + 3))))
    return coefficients[::-1]


def _series(l, z, radius):
    first, *rest = _series_coefficients(l, radius)
    total = first
    for coefficient in rest:
        total = total * z + coefficient
    return total


def _u_by_series(l, z):
    """Sum the series at an order so high that its terms do not cancel, then step down."""
    top, radius = max(l, l * l // 2), _series_radius(l)
    here, above = _series(top, z, radius), _series(top + 1, z, radius)
    for n in range(top, l - 1, -1):
        here, above = -above*z/((2*n + 1)*(2*n + 3)) + here, here
    return here / double_factorial(2 * l - 1), above / double_factorial(2 * l + 1)


def _u_by_recurrence(l, z):
    if np.iscomplexobj(z):
        x = np.sqrt(z)
        x = np.where(_in_range(l, z, abs(x.imag)), x, np.nan)
        below, here = np.cos(x), np.sin(x)/x
    else:
        below, here = piecewise(z < 0, _seeds_under_barrier, _seeds_in_well, l, z)
    for n in range(l):
        below, here = here, (-below + here*(2*n + 1))/z
    return below, here


def _in_range(l, z, growth):
    """Whether u**4 cannot overflow, and the recurrence loses less than a factor exp(8)."""
    return (growth < 80) & (l * l * growth < 8 * abs(z))


def _seeds_in_well(l, z):
    x = np.sqrt(z)
    return np.cos(x), np.sin(x)/x


def _seeds_under_barrier(l, z):
    x = np.sqrt(-z)
    x = np.where(_in_range(l, z, x), x, np.nan)
    return np.cosh(x), np.sinh(x)/x


def w_pair(l, z):
    """w_(l-1)(z) and w_l(z). They grow with l, so the upward recurrence is stable."""
    cosine, sinc = _u(0, z)
    below, here = -sinc, cosine
    for n in range(l):
        below, here = here, -below*z + here*(2*n + 1)
    return below, here


def hankel_polynomials(l, k):
    """Q_l(k) = k**2 P_(l-1)(k) and P_l(k)."""
    z = k * k
    Q, P = 1j*k, 1
    for n in range(l):
        Q, P = P*z, P*(2*n + 1) - Q
    return Q, P


def _close(l, a, b):
    """Whether a difference quotient would lose digits, and the Taylor series converges fast."""
    distance, scale = abs(a - b), abs(a) + (2 * l + 1) * (2 * l + 3)
    return (64 * distance < scale) & (distance**2 < 2.25 * scale)


def differences(l, a, b, *u_at_a_and_b):
    """(u(a) - u(b))/(a - b) for the orders l - 1 and l, given u_pair at a and at b."""
    return piecewise(_close(l, a, b), _differences_close, _differences_far, l, a, b, *u_at_a_and_b)


def _differences_far(l, a, b, a_below, a_here, b_below, b_here):
    return (a_below - b_below)/(a - b), (a_here - b_here)/(a - b)


def _differences_close(l, z, b, *u_at_a_and_b):
    """The Taylor series about z, by Horner's rule. Each derivative of u is a higher order."""
    step = (b - z) * (-1/2)
    here, above = _u(l + TAYLOR_TERMS, z)
    D_below, D = here, above
    for n in range(l + TAYLOR_TERMS - 1, l, -1):
        here, above = -above*z + here*(2*n + 1), here
        weight = step / (n - l + 1)
        D_below, D = here + weight * D_below, above + weight * D
    return D_below * (-1/2), D * (-1/2)


def overlap_integral(l, a, b, *u_at_a_and_b):
    """The integral of r**(2l + 2) u_l(a r**2) u_l(b r**2) over 0 < r < 1, given u_pair at both."""
    return piecewise(_close(l, a, b), _overlap_close, _overlap_far, l, a, b, *u_at_a_and_b)


def _overlap_far(l, a, b, a_below, a_here, b_below, b_here):
    return (-a_below*b_here + a_here*b_below)/(a - b)


def _overlap_close(l, a, b, a_below, a_here, b_below, b_here):
    D_below, D = _differences_close(l, a, b)
    return D*a_below - D_below*a_here
