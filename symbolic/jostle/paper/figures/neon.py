"""Loss rates in laboratory units: the paper's Table III, and the fit to our synthetic data."""

from functools import cache

import numpy as np
from matplotlib.figure import Figure

from jostle.fitting import plot
from jostle.fitting.fit import fit
from jostle.fitting.result import Fit
from jostle.fitting.van_der_waals.loss import NAME
from jostle.fitting.van_der_waals.plot import draw_fit
from jostle.fitting.van_der_waals.result import VanDerWaalsFit
from jostle.paper import neon
from jostle.plotting import style


@style.styled
def table_iii() -> Figure:
    """The shape functions of Cop and Walser for 20Ne + 21Ne, with bohr as the unit of length."""
    model, energies = neon.table_iii(), np.geomspace(0.01, 10, 301)
    figure = style.new_figure(style.COLUMN, 3.0)
    axes = figure.subplots()
    total = model.rate(energies, "mK")
    axes.plot(energies, total, color=style.GREEN, linewidth=2, label=r"Total $\beta$")
    for index, shape in enumerate(model.shapes):
        half = model.rate(energies, "mK", l=shape.l) / 2
        look = style.wave_style(index, np.log(energies))
        axes.plot(energies, half, label=rf"$\beta_{shape.l}$/2", **look)
    axes.set(xscale="log", yscale="log", xlim=energies[[0, -1]])
    axes.minorticks_off()
    axes.set_ylim(total.min() / 300, 2 * total.max())
    axes.set(xlabel="Collision energy $E/k_B$ (mK)", ylabel="Loss rate (cm$^3$/s)")
    style.legend(figure, axes.get_lines(), columns=4)
    style.footnote(figure, ["Table III states no unit of length; bohr is assumed."])
    return figure


@style.styled
def neon_fit() -> Figure:
    """The paper's shape functions fitted to the synthetic loss rates that ship with jostle."""
    figure = synthetic_fit().plot()
    figure.axes[0].set_title(r"Synthetic data, masses of $^{20}$Ne and $^{21}$Ne", loc="right")
    return figure


@style.styled
def both_neon_fits() -> Figure:
    """The shape functions beside the van der Waals model, fitted to the same synthetic rates."""
    figure = style.new_figure(style.PAGE + 1.5, 5.0)
    tops, bottoms = figure.subplots(2, 2, sharex=True, sharey="row", height_ratios=(3, 1))
    shapes, physical = synthetic_fit(), van_der_waals_fit()
    plot.draw_fit(tops[0], bottoms[0], shapes.model, shapes._data, shapes._qualities)
    draw_fit(tops[1], bottoms[1], physical.model, physical._data, physical._qualities)
    for top, one, name in zip(tops, (shapes, physical), ("Shapes", "Van der Waals"), strict=True):
        rms = f"{100 * one.rms_log_residual:.2g} % rms"
        top.set_title(f"{name}: {len(one.parameters)} parameters, {rms}", loc="left")
    tops[1].set_ylabel("")
    bottoms[1].set_ylabel("")
    style.footnote(figure, ["The data are synthetic, with the masses of neon."])
    return figure


@cache
def van_der_waals_fit() -> VanDerWaalsFit:
    found = fit(neon.SYNTHETIC_RATES, masses=neon.MASSES, model=NAME, c6=neon.C6)
    assert isinstance(found, VanDerWaalsFit)
    return found


@cache
def synthetic_fit() -> Fit:
    return fit(neon.SYNTHETIC_RATES, masses=neon.MASSES)
