"""The Riccati-Bessel functions of a channel without a potential."""

import numpy as np
from scipy.special import spherical_jn

from jostle.solvers.smooth.equation import Complex, Real


def regular(l: int, x: Real) -> Real:
    """ĵ."""
    return np.asarray(x * spherical_jn(l, x))


def regular_slope(l: int, x: Real) -> Real:
    return np.asarray((l + 1) * spherical_jn(l, x) - x * spherical_jn(l + 1, x))


def outgoing(l: int, x: Complex) -> tuple[Complex, Complex]:
    """x ĥ⁺′/ĥ⁺, and for real x also 1/ĥ⁺. Unlike ĥ⁺ they cannot overflow at small x."""
    lower = 1j * x  # x ĥ⁺ of the order below, over ĥ⁺
    inverse = np.exp(-1j * x.real)
    for order in range(l):
        step = 2 * order + 1 - lower
        lower, inverse = x * x / step, inverse * x / step
    return lower - l, inverse
