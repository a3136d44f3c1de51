"""Maxwell-Boltzmann averages. A temperature is given by its wave number, k_T**2 = k_B T."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from jostle.fitting.forms import Array, exponent

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_SCAN = np.geomspace(1e-5, 1e5, 400)  # k / k_T
_NEGLIGIBLE = 60.0  # e-folds below the peak, with room for a narrow resonance to stand out
_DEEP_ENOUGH = 20.0
_BLOCK = 1_000_000  # weights held at once


def diverges(background: Sequence[float], thermal_k: float) -> bool:
    """Whether the background outgrows the Boltzmann factor at large k."""
    first, *higher = (*background, 0.0)
    highest = next((value for value in reversed(higher) if value), None)
    return bool(first * thermal_k**2 >= 1 if highest is None else highest > 0)


def reach(l: int, background: Sequence[float], thermal_k: float) -> float:
    """The k up to which the average has to be taken.

    If it diverges, this is where the integrand has died away before it grows again, and infinite
    if it never does.
    """
    k = thermal_k * _SCAN
    envelope = (2 * l + 3) * np.log(_SCAN) - _SCAN**2 + exponent(k, background)
    if diverges(background, thermal_k):
        fallen = np.maximum.accumulate(envelope) - envelope
        rises_again = np.flatnonzero((np.diff(fallen) < 0) | (fallen[:-1] > _NEGLIGIBLE))
        end = rises_again[0] if len(rises_again) else 0
        return float(k[end]) if fallen[end] > _DEEP_ENOUGH else math.inf
    matter = np.flatnonzero(envelope > np.nanmax(envelope) - _NEGLIGIBLE)
    return float(k[min(matter[-1] + 1, len(k) - 1)]) if len(matter) else float(k[0])


def quadrature(
    coldest: float, end: float, pole: complex, ratio: float, breaks: Sequence[float] = ()
) -> tuple[Array, Array]:
    """Gauss nodes and weights on (0, ``end``), in panels that shrink towards 0 and the pole."""
    start = max(min(coldest, abs(pole), end / 10) / 2, 1e-9 * min(coldest, end))
    count = math.ceil(math.log(end / start) / math.log(ratio)) + 1
    edges = [0.0, *np.geomspace(start, end, count), *breaks]
    centre = abs(pole.real)
    offset = max(abs(pole.imag), 1e-15 * centre) / 2
    while 0 < offset < centre / 2:
        edges += [centre - offset, centre + offset]
        offset *= ratio**2
    sorted_edges = np.unique(np.minimum(edges, end))
    half = np.diff(sorted_edges)[:, None] / 2
    return (sorted_edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def shares(
    k: Array, weights: Array, log_rate: Array, thermal_k: Array
) -> Iterator[tuple[Array, Array]]:
    """For each block of temperatures: the log of the average, and each node's share in it."""
    known = log_rate + np.log(4 / math.sqrt(math.pi) * weights * k**2)
    step = max(1, _BLOCK // len(k))
    for start, stop in pairwise(range(0, len(thermal_k) + step, step)):
        block = thermal_k[start:stop]
        terms = known - np.outer(block**-2.0, k**2)
        largest = terms.max(axis=1)
        # Clipped, because exp is many times slower where it underflows.
        terms = np.exp(np.maximum(terms - largest[:, None], -200))
        total = terms.sum(axis=1)
        yield largest + np.log(total / block**3), terms / total[:, None]


def share_below(k: float, thermal_k: float) -> float:
    """The share of the collisions whose wave number is below ``k``."""
    x = k / thermal_k
    return math.erf(x) - 2 / math.sqrt(math.pi) * x * math.exp(-x * x)
