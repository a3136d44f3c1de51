"""Wave numbers at which a curve shows every resonance, however narrow."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from jostle.errors import InputError
from jostle.numerics.dispatch import evaluate
from jostle.paper.figures.wells import Wells, nearest, threshold_wave_number
from jostle.plotting.arguments import number
from jostle.plotting.curves import Real, refined_at_bends
from jostle.zeros.box import poles

_MAX_K = 2000
_NEARBY = 30  # beyond this the curves oscillate too often to be read
_POINTS = 300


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
    return refined_at_bends(lambda k: evaluate(name, l, {"k": k, **well}), k)
