"""The model's quantities on float64 arrays: in NumPy where that holds, and else in balls."""

import math
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from jostle.models.quantities import rounded_enclosure
from jostle.models.van_der_waals.barrier import EPSILON, Array, Barrier, barrier, constant
from jostle.models.van_der_waals.branch import real_phase
from jostle.models.van_der_waals.enclosures import AT_THRESHOLD, Point
from jostle.models.van_der_waals.scattering import Scattering, quotient_of, short_range_of

_ALLOWED = 5e-12  # for the estimate of the relative error: half of what is promised
_BITS = 128


def values(name: str, l: int, k: Array, s: Array, y: Array) -> NDArray[np.complex128]:
    """For checked flat arrays of one length. A quantity of the threshold takes k = 0."""
    result, error = np.full(len(k), complex(math.nan, math.nan)), np.full(len(k), np.inf)
    p, q = quotient_of(s)
    is_number = ~np.isnan(k + p + y)
    with np.errstate(all="ignore"):
        if (name, l) in AT_THRESHOLD:
            scale, parts = AT_THRESHOLD[name, l]
            result = constant(scale) * np.divide(*parts(p, q, y, 1j))
            error[:] = 0
        elif (rows := is_number & (k > 0)).any():
            result[rows], error[rows] = _estimated(name, l, k[rows], s[rows], y[rows])
    for n in np.flatnonzero(is_number & ~((error <= _ALLOWED) & np.isfinite(result))):
        result[n] = _from_balls(name, l, k[n], p[n], q[n], y[n])
    return result


def _from_balls(name: str, l: int, *numbers: float) -> complex:
    k, *others = (fmpq(*x.as_integer_ratio()) for x in numbers)
    point = Point(l, *others)
    return rounded_enclosure(lambda: point.enclosure(name, k), _BITS, name, l, numbers[0])


def _estimated(name: str, l: int, k: Array, s: Array, y: Array) -> tuple[Any, Array]:
    """The values, and their errors relative to their moduli."""
    distinct, places = np.unique(k, return_inverse=True)
    outer = Barrier(*(column[places] for column in barrier(l, distinct)))
    wave = Scattering(outer, short_range_of(l, s, y))
    zeta, m = wave.inner.zeta, outer.reflection
    of_transmission = outer.error + 4 * EPSILON * abs(outer.log_transmission)
    of_denominator = outer.error * zeta * m / abs(wave.denominator)
    # Where the denominator is lost in rounding, so are the estimates that divide by it.
    of_denominator[(of_denominator > 0.1) | (k < 1e-290)] = np.inf
    of_loss = of_transmission + 2 * of_denominator
    if name == "loss_rate":
        per_k = np.exp(outer.log_transmission - np.log(k))
        # Without loss the rate is 0, however narrow a resonance is.
        rate = 2 * np.pi * (2 * l + 1) * per_k * wave.enhancement
        return np.where(y == 0, 0, rate), np.where(y == 0, 0, of_loss)

    # Absolute errors, of 1 - S and then of S.
    off = abs(wave.resonant) * (of_transmission + of_denominator) + 2 * outer.eta_error
    off += outer.error * zeta * wave.passed / abs(wave.denominator)
    if name == "cross_section":
        scattered = abs(wave.scattered)
        return np.pi * (2 * l + 1) * (scattered / k) ** 2, 2 * off / scattered
    of_s = np.fmin(off, outer.error * (3 * abs(wave.s_matrix) + (m + zeta) / abs(wave.denominator)))
    of_s = np.where((m < 0.5) & np.isfinite(off), of_s, off) / abs(wave.s_matrix)
    if name == "s_matrix":
        return wave.s_matrix, of_s
    loss = wave.transmission * wave.enhancement
    damping = np.where(loss < 0.5, -np.log1p(-loss) / 4, -np.log(abs(wave.s_matrix)) / 2)
    phase = real_phase(l, k, wave) + 1j * np.where(y == 0, 0, damping)
    # The imaginary part keeps its own digits too, since it is a loss.
    error = np.fmax(of_s / abs(phase), np.where((y > 0) & (loss < 0.5), of_loss, 0))
    return phase, np.where(np.isfinite(of_s) & (of_s < 0.1), error, np.inf)
