"""The depths at which something happens in a well: a state binds, resonates, or is invisible.

At each of them the inner wave meets another solution smoothly at the edge. A solution φ is given
by its ``ratio``, l + φ′/φ at r = 1, which for a free wave is x times order l − 1 over order l.
"""

import math
from itertools import count

from flint import arb
from scipy.optimize import brentq
from scipy.special import jv

from jostle.balls.arithmetic import precision

_BITS = 256


def binding_depth(l: int, above: float) -> float:
    """Where a state binds. Here and below, the first with an inner wave number ``above`` this."""
    return _matching_depth(l, 0.0, 0.0, above)


def resonant_depth(l: int, k: float, above: float) -> float:
    """Where Re f(k) = 0."""
    return _matching_depth(l, k * k, _raised(l, k * k, -k * math.tan(k)), above)


def bound_state_depth(l: int, binding: float, above: float) -> float:
    """Where f(i binding) = 0: a bound state, or for a negative ``binding`` a virtual one."""
    return _matching_depth(l, -(binding**2), _raised(l, -(binding**2), -binding), above)


def orthogonal_depth(l: int, energy: float, other: float, above: float) -> float:
    """Where the inner wave at ``energy`` has no overlap with that of the wave number ``other``."""
    return _matching_depth(l, energy, float(_regular_ratio(l, other)), above)


def _raised(l: int, energy: float, ratio: float) -> float:
    """The ratio of an irregular free wave, from that for l = 0."""
    for n in range(l):
        ratio = energy / (2 * n + 1 - ratio)
    return ratio


def _regular_ratio(l: int, q: float) -> arb:
    with precision(_BITS):
        return q * arb(q).bessel_j(l - 0.5) / arb(q).bessel_j(l + 0.5)


def _matching_depth(l: int, energy: float, ratio: float, above: float) -> float:
    def mismatch(q: float) -> float:
        return float(q * jv(l - 0.5, q) - ratio * jv(l + 0.5, q))

    positive = mismatch(above) > 0
    end = next(q for q in count(above + 1) if (mismatch(q) > 0) != positive)
    q = brentq(mismatch, end - 1, end, xtol=1e-15)
    # That root is several ulps off, and a resonance may be narrower than one. A step of Newton's
    # method gives the nearest float; the ratio falls with q² at the rate ∫ φ² dr / φ(1)².
    slope = ratio - l
    rate = (slope**2 - slope - l * (l + 1) + q * q) / (2 * q * q)
    with precision(_BITS):
        return float(arb(q) ** 2 + (_regular_ratio(l, q) - ratio) / rate - energy)
