"""Wave numbers at which a curve shows every resonance, however narrow."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError
from jostle.numerics.dispatch import evaluate
from jostle.paper.figures.wells import Wells, nearest, number, threshold_wave_number
from jostle.zeros.box import poles

Real = NDArray[np.float64]

_MAX_K = 2000
_NEARBY = 30  # beyond this the curves oscillate too often to be read
_POINTS, _MOST_POINTS, _ROUNDS = 300, 5000, 12
_BEND = 0.02  # in the logarithm, from one point to the next


def checked_k_max(k_max: float | None, wells: Wells) -> float:
    """By default half as far again as each well's nearest zero, and as a nearby threshold."""
    if k_max is None:
        features = [zero.real for l, well in wells.items() for zero in nearest(l, well["depth"])]
        features += [k for k in map(threshold_wave_number, wells.values()) if k <= _NEARBY]
        return 1.5 * max([1.0, *features])
    if not 1e-12 <= number("k_max", k_max) <= _MAX_K:
        raise InputError(f"k_max must lie between 1e-12 and {_MAX_K}, not {k_max}")
    return float(k_max)


def sampled(name: str, l: int, well: Mapping[str, float], k_max: float) -> tuple[Real, Real]:
    """k and the quantity ``name``: closer round the zeros near the real axis, and at each bend."""

    def curve(k: Real) -> Any:
        return evaluate(name, l, {"k": k, **well})

    step = k_max / _POINTS
    near = poles(l, depth=well["depth"], re=(0, k_max), im=(-min(3 * step, 1), min(3 * step, 1)))
    parts: list[Any] = [
        np.linspace(0, k_max, _POINTS + 1),
        [step / 10, threshold_wave_number(well)],
    ]
    for pole in near:
        width = max(abs(pole.k.imag), 1e-15 * k_max)
        offsets = np.geomspace(width / 8, 4 * step, 30)
        parts += [pole.k.real - offsets, [pole.k.real], pole.k.real + offsets]
    k = np.unique(np.concatenate(parts))
    k = k[(k >= step / 10) & (k <= k_max)]
    values = curve(k)
    for _ in range(_ROUNDS):
        with np.errstate(all="ignore"):
            y = np.log(values)
            chord = y[:-2] + (y[2:] - y[:-2]) * (k[1:-1] - k[:-2]) / (k[2:] - k[:-2])
            bent = np.flatnonzero((abs(y[1:-1] - chord) > _BEND) & np.isfinite(chord))
        left = np.union1d(bent, bent + 1)
        more = np.setdiff1d((k[left] + k[left + 1]) / 2, k)
        if not len(more) or len(k) + len(more) > _MOST_POINTS:
            break
        places = np.searchsorted(k, more)
        k, values = np.insert(k, places, more), np.insert(values, places, curve(more))
    return k, values
