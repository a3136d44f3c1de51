"""How far from threshold the overlap of the two inner waves keeps clear of zero.

The overlap is L(E + a, E + b), an entire function of the energy. But for factors of u, it is a sum
of j**2/((E + a - j**2)(E + b - j**2)) over the zeros j**2 > 0 of u_l. While both arguments have
negative real parts, all terms lie in one half-plane, so there is no zero.
"""

import cmath
import math
from collections.abc import Callable

from flint import acb, arb

from jostle.balls.arithmetic import Ball, Number, precision
from jostle.balls.bessel import overlap_integral, u_pair
from jostle.balls.kernels import guard_bits
from jostle.balls.refinement import refined

_TOLERANCE = 1e-10
_FIRST_STEP, _LEAST_STEP = 1e-4, 1e-14  # of a contour's parameter, which runs from 0 to 2
_MOST_CHANGE = 0.5  # of the logarithm in one step


def nearest_overlap_zero(l: int, a: Number, b: Number, limit: float) -> float:
    """The least abs(E) at which the overlap vanishes, or ``limit`` if that is less.

    The argument principle finds it. That no turn is missed rests on step control, not on a proof.
    """

    def overlap(energy: complex) -> Ball:
        def attempt() -> Ball | None:
            z, z2 = acb(energy) + a, acb(energy) + b
            value = overlap_integral(l, z, z2, *u_pair(l, z), *u_pair(l, z2))
            return value if value.rel_accuracy_bits() > 20 else None

        return refined(attempt, 2 * guard_bits(l), "the overlap")

    with precision():
        edge = -float(arb(max(a, b)))
    clear, stride = max(edge, 0.0), 8.0
    while clear < limit:
        trial = min(clear + stride, limit)
        if _has_zero(overlap, trial, edge):
            return _bisected(lambda radius: _has_zero(overlap, radius, edge), clear, trial)
        clear, stride = trial, 2 * stride
    return limit


def _bisected(has_zero: Callable[[float], bool], clear: float, beyond: float) -> float:
    while beyond - clear > _TOLERANCE * beyond + math.ulp(0):
        middle = (clear + beyond) / 2
        clear, beyond = (clear, middle) if has_zero(middle) else (middle, beyond)
    return beyond


def _has_zero(function: Callable[[complex], Ball], radius: float, edge: float) -> bool:
    """Whether a function, real on the real axis, vanishes at abs(E) <= radius, Re E > edge."""
    left = max(edge, -radius)
    angle = math.acos(left / radius)

    def contour(t: float) -> complex:
        """The upper half: along the circle, and then down the edge."""
        if t < 1:
            return cmath.rect(radius, t * angle)
        return complex(left, (2 - t) * radius * math.sin(angle))

    t, step, turn, value = 0.0, _FIRST_STEP, 0.0, function(contour(0))
    while t < 2:
        if step < _LEAST_STEP:
            return True  # on the contour
        ahead = min(t + step, 2)
        next_value = function(contour(ahead))
        with precision():
            change = complex((next_value / value).mid().log())
        if abs(change) > _MOST_CHANGE:
            step /= 2
        else:
            t, turn, value = ahead, turn + change.imag, next_value
            step = min(step * (2 if abs(change) < _MOST_CHANGE / 2 else 1), 1 / 16)
    return turn > math.pi / 2
