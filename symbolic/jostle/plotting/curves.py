"""Points and scales for curves that span many decades."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from jostle.plotting.style import GREY, waves_text

Real = NDArray[np.float64]

_MOST_POINTS, _ROUNDS = 5000, 12
_BEND = 0.02  # in the logarithm, from one point to the next
_BELOW_PEAK = 1e-4  # how far down the weakest wave is shown
_NEGLIGIBLE = 1e-20  # of the strongest wave


def refined_at_bends(curve: Callable[[Real], Any], k: Real) -> tuple[Real, Real]:
    """``k`` with more points where the logarithm of ``curve`` bends, and its values there."""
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


def log_scale(axes: Axes, curves: Mapping[int, tuple[Real, Real]]) -> list[str]:
    """Scale to the exact curves: where an approximation fails, it may leave the frame."""
    high = max(values.max() for _, values in curves.values())
    floor = max(high * _NEGLIGIBLE, 1e-190)
    lows, unseen = [], []
    for l, (k, values) in curves.items():
        if values.max() > floor:
            even = np.interp(np.linspace(k[values > 0][0], k[-1], 101), k, values)
            typical = min(_BELOW_PEAK * values.max(), np.median(even) / 100)
            lows.append(max(values[values > 0].min() / 2, typical, floor / 10))
        else:
            unseen.append(l)
    if lows:
        axes.set_ylim(min(lows), high * max(2, (high / min(lows)) ** 0.04))
        axes.set_yscale("log")
        if high > 1e3 * min(lows):
            axes.minorticks_off()
    else:
        axes.set_ylim(-1, 1)
    note = f"For {waves_text(unseen)} the exact value is zero, or too small to show."
    return [note] if unseen else []


def ratio_scale(axes: Axes, ratios: Real) -> None:
    ratios = ratios[np.isfinite(ratios)]
    low, high = ratios.min(), min(ratios.max(), 2)
    margin = max(0.08 * (high - low), 1e-3)
    axes.set_ylim(low - margin, high + margin)
    axes.locator_params(axis="y", nbins=4, steps=[1, 2, 5, 10])
    axes.axhline(1, color=GREY, linewidth=0.4, zorder=1)
