"""The figure of a fit."""

import re
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from jostle.fitting.data import Data, Series
from jostle.fitting.forms import Array
from jostle.fitting.model import LossModel, Shape, weight
from jostle.fitting.quality import Quality, rms_of
from jostle.plotting.style import COLOURS, MARKERS, new_figure, styled

# With a marker and a dash for each wave, nothing rests on colour alone. Black is for the total.
_DASHES = ("--", "-.", ":")
_CROWDED = 1000
_TOTALS = {
    "distinguishable": r"\frac{1}{2}\Sigma_l",
    "bosons": r"\Sigma_{l\ \mathrm{even}}",
    "fermions": r"\Sigma_{l\ \mathrm{odd}}",
}


@styled
def plot_fit(model: LossModel, data: Data, qualities: Sequence[Quality]) -> Figure:
    figure = new_figure(6.4, 5.8)
    top, bottom = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    draw_fit(top, bottom, model, data, qualities)
    return figure


def draw_fit(
    top: Axes, bottom: Axes, model: LossModel, data: Data, qualities: Sequence[Quality]
) -> None:
    symbol = r"\beta" if data.is_rate else r"\sigma"
    of_total = data.series[0].l is None
    k = _grid(model, data)
    x, total = data.x_of(k), np.zeros(len(k))
    styles = {}
    for shape, colour, marker, dash in zip(
        model.shapes, cycle(COLOURS[1:]), cycle(MARKERS), cycle(_DASHES), strict=False
    ):
        curve = data.y_of(k, _curve(shape, k, model.thermal))
        part = weight(model.statistics, shape.l)
        total += part * curve if part else 0
        name = f"{symbol}_{{{shape.l}}}"
        styles[shape.l] = {"color": colour, "marker": marker, "label": f"${name}$, data"}
        if not of_total:
            top.plot(x, curve, color=colour, lw=1.4, label=f"${name}$, fit", zorder=3)
        elif len(model.shapes) > 1:
            label = f"${_share(name, part * (1 + data.is_doubled))}$, fit"
            top.plot(x, part * curve, color=colour, ls=dash, lw=1.4, label=label)
    if of_total or len(model.shapes) > 1:
        whole = data.symbol if data.is_doubled else f"{_TOTALS[model.statistics]}\\,{symbol}_l"
        label = f"${whole}$, fit"
        top.plot(x, total, color="black", lw=1.4, label=label, zorder=3)
    for series, ratios in zip(data.series, ratios_of(data, qualities), strict=True):
        grey = {"color": "0.4", "marker": "o", "label": f"${data.symbol}$, data"}
        style = grey if series.l is None else styles[series.l]
        draw_points(top, bottom, data, series, ratios, style)
    below = 30 if of_total and len(model.shapes) > 1 else 1.5
    finish_axes(top, bottom, data, qualities, np.nanmax(total), below)


def ratios_of(data: Data, qualities: Sequence[Quality]) -> list[Array]:
    """For each series, the fit over the stand-in of each value. A quality may be of several."""
    ratios = np.concatenate([x.log_curve - x.observed.log_value for x in qualities])
    ends = np.cumsum([len(series.k) for series in data.series])
    return np.split(np.exp(np.clip(ratios, -100, 100)), ends[:-1])


def _share(name: str, factor: float) -> str:
    return {0.5: f"{name}/2", 1: name, 2: f"2{name}"}[factor]


def finish_axes(
    top: Axes,
    bottom: Axes,
    data: Data,
    qualities: Sequence[Quality],
    highest: float,
    below: float = 1.5,
) -> None:
    """There is room up to the ``highest`` curve, and for a factor ``below`` the data."""
    values = np.concatenate([data.y_of(x.k, x.observed.value) for x in data.series])
    shown = np.concatenate([data.y_of(x.k, np.exp(x.observed.log_value)) for x in data.series])
    highest, lowest = np.clip(highest, shown.max(), 100 * shown.max()), shown.min() / below
    of_total, thermal = data.series[0].l is None, data.abscissa == "temperature"
    top.set(xscale="log", yscale="log", ylim=(lowest, 1.5 * highest))
    if values.min() <= 0:  # linear near zero
        top.set_yscale("asinh", linear_width=2 * shown[values <= 0].min())
        top.set_ylim(2 * values.min() - shown[values <= 0].min(), 1.5 * highest)
    what = ("loss rate" if data.is_rate else "cross section") + f" ${data.symbol}$"
    top.set_ylabel(f"{'thermal ' * thermal}{what} ({unit_label(data.y.unit)})")
    top.set_title(_title(data, qualities), loc="left", fontsize="medium")
    top.legend(ncols=1 if of_total else 2, fontsize="small", frameon=False, loc="best")
    bottom.axhline(0, color="black", lw=0.8)
    bottom.set_ylabel("(data − fit) / error" if _has_errors(data) else "ln(data / fit) (%)")
    bottom.set_xlabel(f"{_abscissa(data)} ({unit_label(data.x.unit)})")


@styled
def save_plot(figure: Figure, folder: Path) -> None:
    figure.savefig(folder / "fit.png", dpi=150)
    figure.savefig(folder / "fit.pdf", dpi=300, metadata={"CreationDate": None})


def _title(data: Data, qualities: Sequence[Quality]) -> str:
    title = f"rms residual {100 * rms_of(qualities):.3g} %"
    pairs = zip(data.series, qualities, strict=True) if len(qualities) == len(data.series) else ()
    waves = [str(series.l) for series, quality in pairs if quality.poor and series.l is not None]
    if not any(quality.poor for quality in qualities):
        return title
    return f"{title}; the fit is poor" + f" for $l$ = {', '.join(waves)}" * bool(waves)


def _grid(model: LossModel, data: Data) -> Array:
    """Wave numbers over the data's range, dense where a resonance is narrow."""
    low = min(series.k[0] for series in data.series)
    high = max(series.k[-1] for series in data.series)
    if model.thermal:
        return np.geomspace(low, high, 100)
    offsets = np.sinh(np.linspace(-5, 5, 101))
    near = [abs(shape.pole.real) + shape.pole.imag * offsets for shape in model.shapes]
    return np.unique(np.clip(np.concatenate([np.geomspace(low, high, 400), *near]), low, high))


def _curve(shape: Shape, k: Array, thermal: bool) -> Array:
    if thermal:
        return np.array([shape._average(thermal_k, (0, np.inf))[0] for thermal_k in k])
    return np.asarray(shape.rate(k))


def _has_errors(data: Data) -> bool:
    return all(series.observed.has_errors for series in data.series)


def draw_points(
    top: Axes, bottom: Axes, data: Data, series: Series, ratios: Array, style: dict[str, Any]
) -> None:
    observed = series.observed
    log_curve = observed.log_value + np.log(ratios)
    observed = observed.anchored(log_curve)
    x, y = data.x_of(series.k), data.y_of(series.k, observed.value)
    crowded, measured = len(x) > _CROWDED, observed.limit == 0
    style = style | {"ls": "none", "ms": 1 if crowded else 3.5, "rasterized": crowded}
    style |= {"mfc": "none", "mew": 0.7, "elinewidth": 0.7, "alpha": 0.3 if crowded else 0.9}
    bars = None
    if observed.has_errors and not crowded:
        bars = np.array([data.y_of(series.k, bar)[measured] for bar in observed.bars()])
    top.errorbar(x[measured], y[measured], bars, **style)
    for sign, marker, label in ((1, 11, "upper limit"), (-1, 10, "lower limit")):  # arrowheads
        if (rows := observed.limit == sign).any():
            top.plot(x[rows], y[rows], ls="none", marker=marker, color=style["color"], label=label)
    if _has_errors(data):
        residuals = -observed.residuals(log_curve)[0]
    else:
        residuals = 100 * observed.log_ratios(log_curve)
    bottom.errorbar(x[measured], residuals[measured], **style)


def _abscissa(data: Data) -> str:
    if data.abscissa != "energy":
        return "wave number $k$" if data.abscissa == "k" else "temperature $T$"
    return energy_label(data.x.unit)


def energy_label(unit: str | None) -> str:
    unit = unit or ""
    over = "/k_B" if unit.endswith("K") else "/h" * unit.endswith("Hz") + "/hc" * ("^-1" in unit)
    return f"collision energy $E{over}$"


def unit_label(name: str | None) -> str:
    """Units are spelled by jostle.units, so they hold nothing that mathtext would trip on."""
    if name is None:
        return r"$\hbar = 2\mu = 1$"
    return re.sub(r"\^(-?\d+)", r"$^{\1}$", re.sub(r"\bu(?=\w)", "µ", name))
