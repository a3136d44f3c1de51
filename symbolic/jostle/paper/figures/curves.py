"""Phase shifts, cross sections and loss rates against k, beside their pole approximations."""

import math
import warnings
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from jostle.arguments import whole_number
from jostle.errors import InputError
from jostle.numerics import square_wells
from jostle.numerics.dispatch import evaluate
from jostle.paper.figures.sampling import checked_k_max, sampled
from jostle.paper.figures.wells import (
    ONE_CHANNEL,
    TWO_CHANNELS,
    Wells,
    checked_wells,
    threshold_wave_number,
)
from jostle.plotting import style
from jostle.plotting.curves import Real, log_scale, ratio_scale
from jostle.zeros.expansion.enclosures import MAX_ORDER
from jostle.zeros.expansion.float64 import PoleExpansion, pole_expansion
from jostle.zeros.expansion.validity import ExpansionWarning

_DASHED: dict[str, Any] = {"linestyle": (0, (4, 2))}
_DOTTED: dict[str, Any] = {"linestyle": (0, (1, 1.3))}

_expansion = lru_cache(maxsize=16)(pole_expansion)


@style.styled
def phase_shifts(
    wells: Wells | None = None, *, k_max: float | None = None, order: int = 1
) -> Figure:
    """The exact phase shifts, and those of the pole expansion with a background of ``order``."""
    wells = checked_wells(wells, ONE_CHANNEL)
    k_max, (expansions, notes) = checked_k_max(k_max, wells), _expansions(wells, order)
    figure = style.new_figure(style.COLUMN, 3.0)
    axes, shown = figure.subplots(), []
    for index, (l, well) in enumerate(wells.items()):
        k, _ = sampled("cross_section", l, well, k_max)
        shown.append(square_wells.phase_shift(l, k, **well) / math.pi)
        axes.plot(k, shown[-1], **style.wave_style(index, k))
        if l in expansions:
            _plot(axes, k, _unwarned(expansions[l].phase_shift, k) / math.pi, index, _DASHED)
    low, high = min(map(np.min, shown)), max(map(np.max, shown))
    margin = 0.12 * (high - low) or 0.5
    axes.set(xlim=(0, k_max), ylim=(low - margin, high + margin), xlabel=style.K_LABEL)
    axes.set_ylabel(r"Phase shift $\eta_l$ ($\pi$ rad)")
    keys = [style.key("Exact"), *_pole_key("Poles", order, expansions)]
    style.legend(figure, style.wave_keys(wells), keys)
    style.footnote(figure, notes)
    return figure


@style.styled
def cross_sections(
    wells: Wells | None = None, *, k_max: float | None = None, order: int = 1
) -> Figure:
    """The elastic cross sections: exact, from the pole expansion, and by Breit and Wigner.

    The Breit-Wigner curve is drawn where the nearest pole is a resonance above threshold. A thin
    line marks the root of its energy.
    """
    wells = checked_wells(wells, ONE_CHANNEL)
    k_max, (expansions, notes) = checked_k_max(k_max, wells), _expansions(wells, order)
    resonances = {l: e.pole for l, e in expansions.items() if (e.pole**2).real > 0}
    figure = style.new_figure(style.COLUMN, 3.0)
    axes, shown = figure.subplots(), {}
    for index, (l, well) in enumerate(wells.items()):
        shown[l] = k, sigma = sampled("cross_section", l, well, k_max)
        _plot(axes, k, sigma, index, style.wave_style(index, k))
        if l in expansions:
            _plot(axes, k, _unwarned(expansions[l].cross_section, k), index, _DASHED)
        if pole := resonances.get(l):
            at: dict[str, Any] = {"k": k, "pole_re": pole.real, "pole_im": pole.imag}
            _plot(axes, k, evaluate("breit_wigner", l, at), index, _DOTTED)
            place = math.sqrt((pole**2).real)
            axes.axvline(place, color=style.COLOURS[index], linewidth=0.4, alpha=0.6, zorder=1)
    notes += log_scale(axes, shown)
    axes.set(xlim=(0, k_max), xlabel=style.K_LABEL, ylabel=r"Cross section $\sigma_l$ ($R^2$)")
    keys = [style.key("Exact"), *_pole_key("Poles", order, expansions)]
    keys += [style.key("Breit-Wigner", **_DOTTED)] if resonances else []
    style.legend(figure, style.wave_keys(wells), keys)
    style.footnote(figure, notes)
    return figure


@style.styled
def loss_rates(wells: Wells | None = None, *, k_max: float | None = None, order: int = 1) -> Figure:
    """The partial loss rates: exact, in the DWBA, and as shape functions of ``order``.

    The lower panel has the two approximations over the exact rate.
    """
    wells = checked_wells(wells, TWO_CHANNELS)
    k_max, (expansions, notes) = checked_k_max(k_max, wells), _expansions(wells, order)
    figure = style.new_figure(style.COLUMN, 3.8)
    axes, lower = figure.subplots(2, sharex=True, height_ratios=(5, 2))
    shown, ratios = {}, [np.ones(1)]
    for index, (l, well) in enumerate(wells.items()):
        shown[l] = k, rate = sampled("loss_rate_exact", l, well, k_max)
        if (opens := threshold_wave_number(well)) >= k_max:
            notes.append(f"For {style.waves_text([l])}, loss begins at $k$ = {opens:.3g}.")
        if not rate.any():
            continue
        _plot(axes, k, rate, index, style.wave_style(index, k))
        approximations = [(square_wells.loss_rate_dwba(l, k, **well), _DOTTED)]
        if l in expansions:
            approximations.append((_unwarned(expansions[l].loss_rate, k), _DASHED))
        for values, dashes in approximations:
            with np.errstate(all="ignore"):
                ratios.append(values / rate)
            _plot(axes, k, values, index, dashes)
            _plot(lower, k, ratios[-1], index, dashes)
    notes += log_scale(axes, shown)
    ratio_scale(lower, np.concatenate(ratios))
    axes.set(xlim=(0, k_max), ylabel=r"Loss rate $\beta_l$ ($\hbar R/2\mu$)")
    lower.set(xlabel=style.K_LABEL, ylabel="Ratio to exact")
    figure.align_ylabels()
    keys = [style.key("Exact"), style.key("DWBA", **_DOTTED)]
    style.legend(figure, style.wave_keys(wells), keys + _pole_key("Shape", order, expansions))
    style.footnote(figure, notes)
    return figure


def _expansions(wells: Wells, order: int) -> tuple[dict[int, PoleExpansion], list[str]]:
    """The pole expansions that exist, and why the others do not."""
    order = whole_number("order", order, 0, MAX_ORDER)
    found: dict[int, PoleExpansion] = {}
    missing: dict[str, list[int]] = {}
    for l, well in wells.items():
        # The elastic phase does not depend on channel 2, so without one any will do.
        full = {"depth2": well["depth"], "gap": 1.0, "coupling": 1.0, **well}
        try:
            found[l] = _expansion(l, order=order, pole=None, **full)
        except InputError as error:
            missing.setdefault(_reason(full, error), []).append(l)
    return found, [
        f"No pole expansion for {style.waves_text(ls)}: {why}." for why, ls in missing.items()
    ]


def _unwarned(method: Callable[[Real], Any], k: Real) -> Any:
    """Beside the exact curve, an expansion is drawn to show where it fails too."""
    with warnings.catch_warnings(action="ignore", category=ExpansionWarning):
        return method(k)


def _reason(well: Mapping[str, float], error: InputError) -> str:
    if not well["depth"]:
        return "without a well there is no pole"
    return "it needs gap > 0" if well["gap"] <= 0 else str(error)


def _pole_key(name: str, order: int, expansions: Mapping[int, PoleExpansion]) -> list[Any]:
    return [style.key(f"{name}, order {order}", **_DASHED)] if expansions else []


def _plot(axes: Axes, k: Real, values: Real, index: int, look: Mapping[str, Any]) -> None:
    # A shape function can run off by hundreds of decades, which would overflow the transforms.
    axes.plot(k, values.clip(-1e200, 1e200), **{"color": style.COLOURS[index], **look})
