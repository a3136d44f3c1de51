"""Loss rates in laboratory units: the paper's Table III, and the fit to our synthetic data."""

from functools import cache

import numpy as np
from matplotlib.figure import Figure

from jostle.fitting.fit import fit
from jostle.fitting.result import Fit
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


@cache
def synthetic_fit() -> Fit:
    return fit(neon.SYNTHETIC_RATES, masses=neon.MASSES)
