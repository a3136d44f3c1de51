"""The potential matrix of two coupled channels, smooth and square."""

import math
from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from jostle.paper.figures.wells import TWO_CHANNELS
from jostle.plotting import style
from jostle.plotting.arguments import number
from jostle.plotting.curves import Real
from jostle.zeros.box import poles

_STEEPNESS = 3.0  # of the Morse wells, whose minimum lies at r = R
_MOST_LEVELS = 12


@style.styled
def smooth_potentials(*, depth: float, depth2: float, gap: float, coupling: float) -> Figure:
    """Morse wells of these depths with their s-wave levels: what the square wells stand for."""
    r = np.linspace(0, 3, 601)
    decay = np.exp(-_STEEPNESS * (r - 1))

    def morse(depth: float) -> Real:
        return np.asarray(abs(depth) * decay**2 - (abs(depth) + depth) * decay)

    def levels(depth: float) -> Real:
        return -(np.arange(math.sqrt(depth) - _STEEPNESS / 2, 0, -_STEEPNESS) ** 2)

    return _drawn(r, morse, 1 / (1 + decay**-2), levels, (depth, depth2, gap, coupling))


@style.styled
def square_potentials(*, depth: float, depth2: float, gap: float, coupling: float) -> Figure:
    """The coupled square wells, with the s-wave levels that each has without the coupling."""
    r, inside = np.array([0.0, 1, 1, 2]), np.array([1.0, 1, 0, 0])

    def levels(depth: float) -> Real:
        found = poles(0, depth=depth, re=(0, 0), im=(0, math.sqrt(depth)))
        return np.array([pole.energy for pole in found if pole.kind == "bound"])

    return _drawn(r, lambda depth: -depth * inside, inside, levels, (depth, depth2, gap, coupling))


def _drawn(
    r: Real,
    shape: Callable[[float], Real],
    reach: Real,
    levels: Callable[[float], Real],
    well: tuple[float, ...],
) -> Figure:
    depth, depth2, gap, coupling = map(number, TWO_CHANNELS, well)
    figure = style.new_figure(style.COLUMN, 2.7)
    axes = figure.subplots()
    channels = (
        (0, depth, style.BLUE, "-", "$v_{11}$"),
        (-gap, depth2, style.RED, "--", "$v_{22}$"),
    )
    notes, bound = [], False
    for channel, (threshold, own_depth, colour, dashes, label) in enumerate(channels, 1):
        v = shape(own_depth)
        axes.plot(r, threshold + v, color=colour, linestyle=dashes, label=label)
        energies = np.sort(levels(own_depth)) if own_depth > 0 else np.empty(0)
        if len(energies) > _MOST_LEVELS:
            notes.append(f"Channel {channel} has {len(energies)} levels, too many to draw.")
            continue
        for energy in energies:
            allowed, bound = r[v <= energy], True
            axes.plot(allowed[[0, -1]], [threshold + energy] * 2, ":", color=colour, linewidth=0.9)
    axes.plot(r, coupling * reach, "-.", color=style.BLACK, linewidth=0.9, label="$v_{12}$")

    heights = (0, -depth, -gap, -gap - depth2, coupling)
    span = max(heights) - min(heights) or 1
    axes.set_xlim(r[0], r[-1])
    axes.set_ylim(min(heights) - 0.06 * span, max(heights) + 0.25 * span)
    axes.set(xlabel="Radius $r$ ($R$)", ylabel=f"Potential ({style.ENERGY_UNIT})")
    names = {0.0: r"$\Delta_{11}$", -gap: r"$\Delta_{22}$"}
    if abs(gap) < 0.08 * span:
        names = {0.0: r"$\Delta_{11}$, $\Delta_{22}$"}
    axes.secondary_yaxis("right").set_yticks(list(names), list(names.values()))
    level_key = [style.key("s-wave level", linestyle=":")] if bound else []
    keys = [*axes.get_legend_handles_labels()[0], *level_key]
    style.legend(figure, keys, columns=len(keys))
    style.footnote(figure, notes)
    return figure
