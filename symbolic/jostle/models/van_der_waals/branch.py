"""The phase shift on the branch that is continuous in k, and 0 at threshold.

The barrier's two phases are smooth, and are followed along a grid. The short range then adds
angles that are known in closed form, however narrow its resonances are.
"""

import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from jostle.models.van_der_waals.barrier import MAX_K, Array, Barrier, barrier
from jostle.models.van_der_waals.scattering import Scattering

_USUAL_K = 900  # the grid goes further only if it must, since that takes balls
_ROUGH = 1e-3
_CLOSE = 0.5  # radians: more than the grid's error
_NOISE = 1e-12


class _Track(NamedTuple):
    places: Array
    """k**(2/3), in which the phases grow linearly far above the barrier."""
    eta: Array
    delay: Array
    log_odds: Array


def _log_odds(found: Barrier) -> Array:
    """ln((1 - m**2) / m**2), which rises with k."""
    return np.asarray(found.log_transmission - 2 * np.log(found.reflection))


@cache
def _track(l: int, most: float) -> _Track:
    places = [1e-3]
    while places[-1] < most ** (2 / 3):
        places.append(places[-1] + (0.2 if places[-1] < l + 5 else 0.04 * places[-1]))
    grid = np.array(places)
    found = barrier(l, grid**1.5, _ROUGH)
    eta, delay = _unwrapped(grid, found.eta, np.pi), _unwrapped(grid, found.delay, 2 * np.pi)
    return _Track(grid, eta, delay, _log_odds(found))


def _unwrapped(places: Array, angles: Array, period: float) -> Array:
    """Each is taken nearest to the line through the two before it."""
    result = angles.copy()
    for n in range(2, len(result)):
        slope = (result[n - 1] - result[n - 2]) / (places[n - 1] - places[n - 2])
        result[n] = _nearest(result[n], result[n - 1] + slope * (places[n] - places[n - 1]), period)
    return result


def _nearest(angle: Any, estimate: Any, period: float) -> Any:
    return angle + period * np.rint((estimate - angle) / period)


@lru_cache(maxsize=1024)
def _delay_where(l: int, most: float, log_odds: float) -> float:
    """The continuous delay at the k that has these odds, but for a rounding error."""
    from scipy.optimize import brentq

    def at(log_k: float) -> Barrier:
        return barrier(l, np.exp([log_k]), _NOISE)

    track = _track(l, most)
    above = min(int(np.searchsorted(track.log_odds, log_odds)) + 1, len(track.places) - 1)
    low = 1.5 * math.log(track.places[above - 3]) if above > 2 else -700
    if _log_odds(at(low))[0] >= log_odds:
        return 0.0
    high = 1.5 * math.log(track.places[above])
    delay = at(brentq(lambda x: _log_odds(at(x))[0] - log_odds, low, high, xtol=1e-14)).delay[0]
    delay = _nearest(delay, np.interp(log_odds, track.log_odds, track.delay), 2 * np.pi)
    return float(delay) if abs(delay) > _NOISE else 0.0


def real_phase(l: int, k: Array, wave: Scattering) -> Array:
    """The real part of the phase shift. All arrays have the length of ``k``."""
    most = _USUAL_K if k.max() <= _USUAL_K else MAX_K
    track, inner, places = _track(l, most), wave.inner, k ** (2 / 3)
    eta = _nearest(wave.outer.eta, np.interp(places, track.places, track.eta), np.pi)
    # While m > zeta, neither the numerator nor the denominator of S winds about 0.
    phase: Array = eta + np.angle(1 - wave.resonant) / 2
    is_large = abs(wave.resonant) > 0.5
    below = np.angle(wave.denominator)
    phase = np.where(is_large, eta + (np.angle(wave.numerator) - below) / 2, phase)
    if not (winds := (wave.excess < 0) | (inner.absorbed == 0)).any():
        return phase

    # Beyond that the numerator turns with the round trip, counted from where m = zeta.
    log_odds = np.log(inner.absorbed * (1 + inner.zeta)) - 2 * np.log(inner.zeta)
    start = inner.phase + np.interp(log_odds, track.log_odds, track.delay, left=0)
    is_close = winds & (inner.absorbed > 0) & (abs(_nearest(start, 0, 2 * np.pi)) < _CLOSE)
    for n in np.flatnonzero(is_close):
        start[n] = inner.phase[n] + _delay_where(l, most, float(log_odds[n]))
    delay = np.interp(places, track.places, track.delay)
    round_trip = _nearest(wave.round_trip, inner.phase + delay, 2 * np.pi)
    turned = round_trip - np.pi * (2 * np.floor(start / (2 * np.pi)) + 1)
    rest = np.angle(-wave.excess - wave.outer.reflection * wave.turn.conj())
    return np.where(winds, _nearest(phase, eta + (turned + rest - below) / 2, np.pi), phase)
