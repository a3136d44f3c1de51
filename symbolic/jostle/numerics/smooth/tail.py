"""How far out a potential of infinite range must be followed."""

import math

import numpy as np

from jostle.errors import InputError
from jostle.numerics.smooth.equation import EPSILON, Equation

_FARTHEST, _NEAREST = 1e9, 1e-20  # in units of the longest wavelength over 2π
_STEP = 2 ** (1 / 32)


def tail_radius(equation: Equation, tolerance: float) -> float:
    """The radius beyond which ∫ abs(V − thresholds) dr / k is below ``tolerance``.

    The search runs inwards, so that an empty stretch does not pass for the end of the potential.
    """
    k = abs(equation.wave_numbers)
    slowest = k[equation.is_open].min()
    k = np.where(equation.is_open, k, np.maximum(k, slowest))
    limit, flux = np.diag(equation.thresholds), np.sqrt(np.outer(k, k))
    noise = 8 * EPSILON * abs(limit)
    start = distance = float(_FARTHEST / slowest)
    phase = 0.0
    while distance > _NEAREST / slowest:
        r = equation.r_min + distance
        try:
            with np.errstate(all="ignore"):
                rest = np.maximum(0, abs(equation.raw_potential(r) - limit) - noise) / flux
        except OverflowError:  # as from 1/cosh(r), far beyond its range
            rest = np.zeros(1)
        if math.isfinite(largest := float(rest.max())):
            phase += 2 * largest * distance * math.log(_STEP)
        if phase > tolerance:
            if distance > start / 1000:
                raise InputError(
                    "with r_max=inf the potential must tend to diag(thresholds) as 1/r³ or "
                    f"faster, but at r = {r:.3g} it differs by {(rest * flux).max():.3g}"
                )
            return max(equation.r_min + distance * _STEP, 1.01 * equation.r_min)
        distance /= _STEP
    return 2 * equation.r_min + float(1 / slowest)
