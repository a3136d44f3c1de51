"""The rate at threshold and the shape resonances that follow from a fit of s and y."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq, minimize_scalar

from jostle.fitting.data import Series
from jostle.fitting.derived import ROUGHEST, THRESHOLD_NAMES, lowest_wave, without_threshold
from jostle.fitting.estimates import Estimate
from jostle.fitting.forms import Array
from jostle.fitting.model import weight
from jostle.fitting.van_der_waals.inference import AS_GOOD, Solution
from jostle.fitting.van_der_waals.loss import weights_of
from jostle.fitting.van_der_waals.problem import theta_of
from jostle.fitting.van_der_waals.sums import inner_of, sum_of
from jostle.models.van_der_waals.barrier import Barrier, barrier, top
from jostle.models.van_der_waals.scattering import Scattering, ShortRange

_COLD = 1e-9  # k beta6
_STANDS_OUT = 0.1  # the least share of a total that a resonance's wave has at its peak
_HOTTEST = 2  # in units of k_T: the collisions that a thermal average still sees


def derived_from(
    solution: Solution, series: Sequence[Series], statistics: str, thermal: bool, beta6: float
) -> dict[str, Estimate]:
    """In the model's units. ``series`` are those that were fitted, in units of beta6."""
    l, found = lowest_wave(statistics), {}
    if any(one.l in (l, None) for one in series):
        found[THRESHOLD_NAMES[l]] = _threshold(solution, l, statistics, beta6)
    if not (solution.is_open or solution.quality.poor):
        for one in series:
            found |= dict(_resonances(solution, one, statistics, thermal, beta6))
    return without_threshold(found) if solution.quality.misses_widely else found


def _estimate(solution: Solution, function: Callable[[float, float], float]) -> Estimate:
    best = solution.minima[0]
    value, steps = function(*best.variables), np.minimum(1e-2 * best.sigmas, 1e-5)
    slopes = np.array(
        [
            (value - function(*(best.variables - step * axis))) / step if step else 0
            for step, axis in zip(steps, np.eye(2), strict=True)
        ]
    )
    sigma = math.sqrt(max(slopes @ best.covariance @ slopes, 0))
    if not best.sigmas.any():
        return Estimate(value, 0.0, "fixed")
    return Estimate(value, sigma, "determined" if sigma < ROUGHEST * value else "undetermined")


def _threshold(solution: Solution, l: int, statistics: str, beta6: float) -> Estimate:
    """Cold data give this rate even where they leave s and y open."""
    rates = sum_of({l: 2 * weight(statistics, l)}, np.array([_COLD]), thermal=False)

    def at(theta: float, y: Array) -> Array:
        return rates(inner_of(theta, y[:, None]))[:, 0] * beta6 * (beta6 / _COLD) ** (2 * l)

    estimate = _estimate(solution, lambda theta, log_y: float(at(theta, np.exp([log_y]))[0]))
    if not solution.is_open:
        return estimate
    if not solution.band:
        return Estimate(estimate.value, math.nan, "undetermined")
    ends = np.array([at(theta_of(x.s), np.array([x.low, x.high])) for x in solution.band])
    value, sigma = (ends.max() + ends.min()) / 2, (ends.max() - ends.min()) / 2
    allowed = [
        at(theta, np.exp(solution.log_ys[row < AS_GOOD]))
        for theta, row in zip(solution.thetas, solution.chi_squared, strict=True)
        if (row < AS_GOOD).any()
    ]
    cell = np.ptp(solution.log_ys[:2]) * value
    is_known = sigma < ROUGHEST * value and all(
        abs(x - value).max() < 4 * sigma + cell for x in allowed
    )
    is_known &= solution.quality.chi_squared is not None or solution.quality.freedom > 0
    return Estimate(float(value), float(sigma), "determined" if is_known else "undetermined")


def _resonances(
    solution: Solution, series: Series, statistics: str, thermal: bool, beta6: float
) -> Iterator[tuple[str, Estimate]]:
    weights, best = weights_of(statistics, series.l), solution.minima[0].variables
    low, high = (0, _HOTTEST * series.k[-1]) if thermal else (series.k[0], series.k[-1])
    peaks = {l: _Peak(l) for l in weights if l and top(l) < 10 * high}
    places = {l: math.sqrt(peak.at(*best)[0]) for l, peak in peaks.items()}
    if not (places := {l: k for l, k in places.items() if low <= k <= high}):
        return
    inner = inner_of(best[0], math.exp(best[1]))
    totals = sum_of(weights, np.array(list(places.values())), thermal=False, rough=True)(inner)
    for (l, k), total in zip(places.items(), totals, strict=True):
        if sum_of({l: weights[l]}, np.array([k]), thermal=False)(inner)[0] > _STANDS_OUT * total:
            for n, name in enumerate(("energy", "width")):
                yield f"resonance_{name}_{l}", _estimate(solution, partial(peaks[l].part, n, beta6))


class _Peak:
    """The peak of one wave's loss probability behind its barrier."""

    def __init__(self, l: int) -> None:
        shares = np.r_[np.geomspace(1e-3, 0.09, 50), np.linspace(0.1, 2, 150 + 5 * l)]
        self._l, self._grid = l, np.log(top(l) * shares)
        outer = barrier(l, np.exp(self._grid))
        self._delay = np.unwrap(outer.delay)
        self._outer = make_interp_spline(
            self._grid, np.c_[outer.log_transmission, self._delay], k=5
        )

    def part(self, n: int, beta6: float, theta: float, log_y: float) -> float:
        return self.at(theta, log_y)[n] / beta6**2

    def at(self, theta: float, log_y: float) -> tuple[float, float]:
        """Its energy and its full width at half maximum, or NaN if there is no such peak."""
        inner = ShortRange(*(x[self._l] for x in inner_of(theta, math.exp(log_y))))

        def loss(log_k: Array | float) -> Any:
            log_transmission, delay = self._outer(log_k).T
            reflection = np.sqrt(-np.expm1(np.minimum(log_transmission, 0)))
            outer = Barrier(log_transmission, reflection, 0 * delay, delay, 0 * delay, 0 * delay)
            return np.exp(log_transmission) * Scattering(outer, inner).enhancement

        # A narrow peak lies where a round trip closes in phase, and the grid is made finer there.
        turns = np.floor((self._delay + inner.phase) / (2 * np.pi))
        if not len(crossings := np.flatnonzero(np.diff(turns))):
            return math.nan, math.nan
        n = crossings[0]
        closed = 2 * np.pi * turns[n : n + 2].max() - inner.phase
        low, high = self._grid[n : n + 2]
        centre = brentq(lambda x: self._outer(x)[1] - closed, low, high, xtol=1e-15)
        offsets = np.geomspace(1e-10, 3, 200)
        x = np.unique(np.clip(centre + np.r_[-offsets, offsets], *self._grid[[0, -1]]))
        values = loss(x)
        n = int(values.argmax())
        below = np.flatnonzero(values < values[n] / 2)
        if not (len(below) and below[0] < n < below[-1]):
            return math.nan, math.nan
        step = x[n + 1] - x[n - 1]
        found = minimize_scalar(
            lambda t: -loss(x[n - 1] + t * step), bounds=(0, 1), options={"xatol": 1e-9}
        )
        height, summit = max((-found.fun, x[n - 1] + found.x * step), (values[n], x[n]))
        first, last = (
            brentq(lambda at: loss(at) - height / 2, x[end], summit, xtol=1e-15)
            for end in (below[below < n][-1], below[below > n][0])
        )
        return math.exp(2 * summit), math.exp(2 * last) - math.exp(2 * first)
