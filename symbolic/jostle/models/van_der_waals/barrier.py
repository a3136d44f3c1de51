"""What the potential outside the short range does to one wave, in float64.

It is a barrier with a transmission and two phases, none of which depends on s and y. With them,

    S = exp(2i eta) (m - zeta exp(i psi)) / (1 - zeta m exp(i psi)),

where zeta = abs(z), and psi is ``delay`` plus the short range's own phase, 2 theta - l pi/2.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from flint import acb, arb, fmpq
from numpy.typing import NDArray
from scipy.special import gamma

from jostle.balls import operations
from jostle.balls.arithmetic import Ball, Number, precision
from jostle.balls.refinement import refined
from jostle.models.van_der_waals.amplitudes import amplitudes
from jostle.models.van_der_waals.series import Descent, Falling, Series
from jostle_kernels import van_der_waals as rules

Array = NDArray[np.float64]

MAX_K = 10_000
EPSILON = 2.0**-53
_TERMS = 20
_BLOCK = 2048
_MOST_IN_FLOATS = 1000  # k, beyond which the series cancels
_SMALL_SHIFT = 0.1


class Barrier(NamedTuple):
    log_transmission: Array
    """The logarithm of the universal loss, 1 - m**2."""
    reflection: Array
    """m = abs(B/A)."""
    eta: Array
    """The universal phase shift, modulo pi."""
    delay: Array
    """The phase of a round trip inside the barrier, less that at k = 0, modulo 2 pi."""
    error: Array
    """An estimate for ``delay``, and for m relative to itself."""
    eta_error: Array


def constant(function: Callable[..., Ball], *arguments: Number) -> float:
    """One of the generated functions that take the operations of ball arithmetic."""
    with precision():
        return float(acb(function(operations, *arguments)).real)


@cache
def top(l: int) -> float:
    """The wave number at the top of the barrier. The s-wave has none, and turns near 1."""
    return max(math.sqrt(constant(rules.barrier_top, l)), 1.0)


class _InFloats(Series):
    i, pi = 1j, math.pi

    def __init__(self, l: int, k: Array) -> None:
        super().__init__(l, k, (2 * l + 1) / 4, _TERMS, int(24 + l / 4 + 3 * (k.max() / 4) ** 0.8))

    def exp(self, x: Any) -> Any:
        return np.exp(x)

    def log(self, x: Any) -> Any:
        return np.log(x + 0j)

    def gamma(self, x: Any) -> Any:
        return gamma(x)


def barrier(l: int, k: Array, tolerance: float = math.inf) -> Barrier:
    """For a flat array of k > 0. Where the error may exceed ``tolerance``, balls are used."""
    columns = np.full((len(Barrier._fields), len(k)), np.nan)
    places = np.flatnonzero(k < _MOST_IN_FLOATS)
    for start in range(0, len(places), _BLOCK):
        block = places[start : start + _BLOCK]
        with np.errstate(all="ignore"):
            columns[:, block] = _from_series(l, k[block])
    found = Barrier(*columns)
    found.error[~np.isfinite(columns).all(axis=0)] = np.inf
    for n in np.flatnonzero(found.error > tolerance):
        columns[:, n] = _from_balls(l, fmpq(*k[n].as_integer_ratio()))
    return found


def _from_series(l: int, k: Array) -> Barrier:
    series = _InFloats(l, k)
    square = series.cosine_squared()
    offset = (-1) ** l * np.emath.arccos(np.sqrt(square)) / np.pi
    # The cosine leaves the sign of the offset open. Near the top of the barrier, the wrong one runs
    # the recurrence in its unstable direction, and makes the minor term of A the major one.
    offsets, is_high = np.array([offset, -offset]), k > top(l) / 2
    starts = series.start(series.whole + offsets)
    both = series.falling(offsets, starts, Descent(*(x[::-1] for x in starts)))
    is_mirrored = is_high & (abs(both.minor[1]) < abs(both.minor[0]))
    found = Falling(*(np.where(is_mirrored, second, first) for first, second in both))
    is_near = (
        (abs(series.whole + offset - series.order) < _SMALL_SHIFT) & (k < top(l)) & ~is_mirrored
    )

    reflection, eta = abs(found.quotient), np.angle(-found.quotient) / 2
    log_transmission = np.where(
        reflection < 0.5, np.log1p(-(reflection**2)), -np.log(k) - 2 * found.log_incoming.real
    )
    delay = _delay(l, eta, found.log_incoming.imag + series.quarter_turns * np.pi / 2)
    # The numbers are about twice the worst errors met in a comparison with balls. The last term is
    # for a critical energy, where the cosine is 1, and A and B are 0/0.
    roundings = 100 + np.where(is_high, 4 * l * l, 3 * l) + 20 * k + 2 * (k / 100) ** 6
    error = EPSILON * (roundings + 80 / abs(1 - square))
    small = _small_eta(l, found, offset)
    eta, eta_error = np.where(is_near, (small, 6 * error * abs(small)), (eta, error))
    return Barrier(log_transmission, reflection, eta, delay, error, eta_error)


def _small_eta(l: int, found: Falling, offset: Any) -> Any:
    """From (A + B)/A, in a form that does not cancel near threshold."""
    turn = 2j * np.pi * found.shift
    total = np.expm1(turn) * np.exp(-2j * np.pi * offset)
    total += found.minor * np.exp(2j * np.pi * offset) * (1 + np.exp(-turn))
    return np.angle(1 - (-1) ** l * 1j * total / (1 - found.minor)) / 2


def _delay(l: int, eta: Any, phase_of_a: Any) -> Any:
    return (np.pi * (1.75 + l % 4 / 2) - 2 * eta - 2 * phase_of_a) % (2 * np.pi) - np.pi


def of_balls(l: int, k: Number, a: Ball, b: Ball) -> Barrier:
    """For one k, from its amplitudes."""
    eta = float((-b / a).mid().arg()) / 2
    log_transmission = -(arb(k) * abs(a) ** 2).log()
    delay = _delay(l, eta, float(a.mid().arg()))
    values = (log_transmission, abs(b / a), eta, delay, 20 * EPSILON, 2 * EPSILON)
    return Barrier(*np.array([[float(x)] for x in values]))


def _from_balls(l: int, k: Number) -> Array:
    def attempt() -> Array | None:
        a, b = amplitudes(l, k)
        is_exact = min(a.rel_accuracy_bits(), b.rel_accuracy_bits()) > 60
        return np.ravel(of_balls(l, k, a, b)) if is_exact else None

    return refined(attempt, 128, "the amplitudes A and B")
