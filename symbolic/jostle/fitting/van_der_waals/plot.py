"""The figures of a prediction and of a fit."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from jostle.fitting.data import Data
from jostle.fitting.forms import Array
from jostle.fitting.latex import parameter_symbol
from jostle.fitting.plot import draw_points, energy_label, finish_axes, ratios_of, unit_label
from jostle.fitting.quality import Quality
from jostle.fitting.van_der_waals import sums
from jostle.fitting.van_der_waals.inference import Solution
from jostle.fitting.van_der_waals.limits import langevin_limit, threshold_limit
from jostle.fitting.van_der_waals.loss import VanDerWaalsLoss, weights_of
from jostle.plotting.style import BLUE, COLOURS, GREY, MARKERS, RED, new_figure, styled

_SHADES = ("#08306B", "#2171B5", "#5BA3D0", "#9ECAE1", "#C6DBEF", "#DEEBF7", "#F3F8FD")
_S_TICKS = (-5, -1, 0, 0.5, 1, 1.5, 2, 3, 7)
_MOST_MAPS = 4


@styled
def plot_prediction(model: VanDerWaalsLoss, x: Array, unit: str | None, thermal: bool) -> Figure:
    """K from threshold to the Langevin regime, with the values ``x`` marked."""
    scale, name = model.energy_scale(unit), "temperature" if thermal else "energy"
    asked = x[x > 0] / scale
    most = sums.MAX_TEMPERATURE if thermal else sums.MAX_TOTAL_K**2
    ends = max(asked.min(initial=0.1) / 10, 1e-30), min(asked.max(initial=100) * 10, most)
    energy = np.geomspace(*ends, 100 if thermal else 2000)
    rate, marked = (
        model.rate_coefficient(unit=unit, **{name: values * scale})
        for values in (energy, asked[:: len(asked) // 50 + 1])
    )
    figure = new_figure(4.6, 3.4)
    axes = figure.subplots()
    label = "Universal" if model.y == 1 else f"$s$ = {model.s:.4g}, $y$ = {model.y:.4g}"
    axes.plot(energy * scale, rate, color="black", lw=1.5, label="Fit" if model.own else label)
    axes.plot(asked[:: len(asked) // 50 + 1] * scale, marked, "o", color="black", mfc="white")
    langevin = "Langevin limit" + r" $\times\,4y/(1+y)^2$" * (model.y < 1)
    for limit, words, colour, dashes in (
        (threshold_limit, "Threshold law", BLUE, "--"),
        (langevin_limit, langevin, RED, "-."),
    ):
        axes.plot(
            energy * scale, limit(model, energy, thermal), color=colour, ls=dashes, label=words
        )
    axes.set(xscale="log", xlim=np.array(ends) * scale)
    if rate.min() > 0:
        axes.set(yscale="log", ylim=(rate.min() / 2, rate.max() * 2))
    abscissa = "temperature $T$" if thermal else energy_label(unit)
    axes.set_xlabel(f"{abscissa} ({unit_label(unit)})")
    axes.set_ylabel(f"loss rate coefficient $K$ ({unit_label('cm^3/s' if unit else None)})")
    is_identical = model.statistics != "distinguishable"
    equation = "$dn/dt = -K n^2$" if is_identical else "$dn_A/dt = -K n_A n_B$"
    axes.set_title(f"{'identical ' * is_identical}{model.statistics}: {equation}", loc="left")
    axes.legend()
    return figure


@styled
def plot_fit(model: VanDerWaalsLoss, data: Data, solutions: Sequence[Solution]) -> Figure:
    figure = new_figure(9.6, 5.2)
    left, right = figure.subfigures(1, 2, squeeze=False)[0]
    top, bottom = left.subplots(2, sharex=True, height_ratios=(3, 1))
    draw_fit(top, bottom, model, data, [one.quality for one in solutions])
    if any(one.is_open for one in solutions):
        top.set_title("one of many curves that fit", loc="left", fontsize="medium")
    shown = solutions[:_MOST_MAPS]
    maps = right.subplots(len(shown), sharex=True, squeeze=False)[:, 0]
    # One, two and three sigma, and then steps that show the rest of the map.
    steps = np.quantile(solutions[0].chi_squared, [0.02, 0.08, 0.25, 0.6])
    levels = [0.0, 1, 4, 9]
    for step in steps:
        levels.append(float(f"{max(step, 3 * levels[-1]):.1g}"))
    filled = [_draw_map(axes, solution, levels) for axes, solution in zip(maps, shown, strict=True)]
    right.colorbar(filled[0], ax=maps, label=r"$\Delta\chi^2$", aspect=35, format="%g")
    maps[0].legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    return figure


def draw_fit(
    top: Axes, bottom: Axes, model: VanDerWaalsLoss, data: Data, qualities: Sequence[Quality]
) -> None:
    thermal = data.abscissa == "temperature"
    low, high = min(one.k[0] for one in data.series), max(one.k[-1] for one in data.series)
    if high < 2 * low:
        most = (sums.MAX_TEMPERATURE**0.5 if thermal else sums.MAX_TOTAL_K) / model.beta6
        low, high = low / 1.5, max(high, min(high * 1.5, most))
    k = np.geomspace(low, high, 100 if thermal else 1500)
    styles = zip(
        data.series, ratios_of(data, qualities), cycle(COLOURS[1:]), cycle(MARKERS), strict=False
    )
    highest = 0.0
    for series, ratios, colour, marker in styles:
        rate = model._summed(weights_of(model.statistics, series.l), k * model.beta6, thermal)
        curve = data.y_of(k, rate * model.beta6)
        name = data.symbol if series.l is None else f"{data.symbol}_{{{series.l}}}"
        top.plot(data.x_of(k), curve, color=colour, lw=1.4, label=f"${name}$, fit", zorder=3)
        style = {"color": colour, "marker": marker, "label": f"${name}$, data"}
        draw_points(top, bottom, data, series, ratios, style)
        highest = max(highest, curve.max())
    finish_axes(top, bottom, data, qualities, highest)


def _draw_map(axes: Axes, solution: Solution, levels: Sequence[float]) -> Any:
    """Against pi - theta, which rises with s and has room for all of it."""
    thetas, log_ys, chi_squared = solution.thetas, solution.log_ys, solution.chi_squared
    if thetas[0] == 0 and len(thetas) > 24:  # the two ends are one s
        thetas, chi_squared = np.append(thetas, np.pi), np.vstack([chi_squared, chi_squared[0]])
    if len(thetas) == 1:  # a fixed parameter is drawn as a strip
        thetas, chi_squared = thetas + np.array([-0.02, 0.02]), chi_squared.repeat(2, axis=0)
    if len(log_ys) == 1:
        log_ys, chi_squared = log_ys + np.array([-0.05, 0.05]), chi_squared.repeat(2, axis=1)
    filled = axes.contourf(np.pi - thetas, np.exp(log_ys), chi_squared.T, levels, colors=_SHADES)
    places = np.array([(np.pi - x.variables[0], x.estimates[1].value) for x in solution.minima])
    if not solution.is_band:
        axes.plot(*places[0], "*", color=RED, ms=10, label="best fit", clip_on=False)
        if len(places) > 1:
            axes.plot(*places[1:].T, "x", color=GREY, ms=6, label="other minima", clip_on=False)
    else:
        axes.plot([], [], "s", color=_SHADES[0], ms=7, label=r"allowed at $1\sigma$")
    ticks = [0, *(np.pi - np.arctan2(1, np.array(_S_TICKS) - 1)), np.pi]
    axes.set_xticks(ticks, [r"$-\infty$", *(f"${s:g}$" for s in _S_TICKS), r"$\infty$"])
    s_name, y_name = map(parameter_symbol, solution.names)
    axes.set(yscale="log", xlim=(0, np.pi), xlabel=s_name, ylabel=y_name)
    return filled
