"""The diagonal of T, right relative to itself.

Far out Ψ is nearly the free wave J = ĵ/√k, and a small T is lost in their difference. So T is taken
from Green's identity, which holds for any radius R:

    T = (J′Ψ − JΨ′)(R) − ∫ J UΨ dr   over r > R.

The first term suits a strong potential and the second a weak one. R is where they round least.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jostle.solvers.smooth.equation import EPSILON, NOISE, TINY, Complex, Equation, Real
from jostle.solvers.smooth.free_waves import regular, regular_slope
from jostle.solvers.smooth.sectors import MISFIT, QUADRATURE, Sectors, radii_in

_LEEWAY = 100  # more rounding than the least is accepted for a larger R, which keeps out of walls


class Elastic(NamedTuple):
    t: Complex  # (open channel)
    truncation: Real  # (sector, open channel), of the integral
    rounding: Real  # likewise
    exposure: Real  # (sector, channel, open channel): beyond R, a residual acts through Ψ − J only


def elastic(
    equation: Equation, sectors: Sectors, psi: Complex, slope: Complex, rounding: Real
) -> Elastic:
    """``psi`` and ``slope`` have the axes (sector, point, channel, open channel).

    ``rounding`` is what each sector adds to the error of T if it lies inside R.
    """
    own = np.flatnonzero(equation.is_open)
    incident = np.arange(len(own))
    k, half = equation.wave_numbers.real[own], np.diff(sectors.edges) / 2
    x = radii_in(sectors.edges)[..., None] * k
    free, wave = regular(equation.l, x) / np.sqrt(k), psi[..., own, incident]

    rows = sectors.interaction[:, :, own]
    integrand = free * np.einsum("spac,spca->spa", rows, psi)
    size = abs(free) * np.einsum("spac,spca->spa", abs(rows), abs(psi))
    blur = abs(free * wave) * equation.blur[own, own] * (rows[..., incident, own] != 0)
    parts, sizes, blurs = (half * (QUADRATURE @ f) for f in (integrand, size, blur))

    first = _at_edges(wave) * np.sqrt(k) * regular_slope(equation.l, _at_edges(x))
    second = _at_edges(free) * _at_edges(slope[..., own, incident])
    magnitude = abs(first) + abs(second) + _sums_beyond(sizes)
    within = np.pad(rounding.cumsum(axis=0), ((1, 0), (0, 0)))
    cost = within + EPSILON * magnitude + _sums_beyond(blurs)
    edge = len(half) - (cost <= _LEEWAY * cost.min(axis=0))[::-1].argmax(axis=0)
    outside = np.arange(len(half))[:, None] >= edge
    t = (first - second - _sums_beyond(parts))[edge, incident]

    jitter = EPSILON * (1 + equation.l + x[:, -1])  # of J, from the rounding of r
    noise = (NOISE + 20 * jitter) * size.max(axis=1) + 100 * blur.max(axis=1)
    misfit = abs(MISFIT @ integrand)
    misfit[sectors.edges == 0] = 0
    truncation = 2 * half * np.maximum(0, misfit.max(axis=1) - noise)

    # Rounding hides a very small Ψ − J. It is about T ĥ⁺/√k, and the Wronskian gives ĥ⁺ from J.
    reach = sectors.scales[:, 1, own] * abs(free).max(axis=1)
    with np.errstate(over="ignore"):
        estimate = 4 * magnitude[edge, incident] / (reach + TINY)
        scattered = np.minimum(abs(wave - free).max(axis=1), estimate)
        ratio = np.minimum(scattered / (abs(wave).max(axis=1) + TINY), 1 / EPSILON)
    exposure = np.ones(psi[:, 0].shape)
    exposure[:, own, incident] = np.where(outside, ratio, 1)
    return Elastic(t, outside * truncation, outside * (jitter * sizes + blurs), exposure)


def _at_edges(values: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate([values[:, 0], values[-1:, -1]])


def _sums_beyond(terms: NDArray[Any]) -> NDArray[Any]:
    """For each edge, the sum over the sectors beyond it."""
    return np.pad(terms[::-1].cumsum(axis=0)[::-1], ((0, 1), (0, 0)))
