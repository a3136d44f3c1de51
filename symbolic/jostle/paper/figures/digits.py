"""How many digits are right: our kernels, and the printed formulas evaluated as they stand."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from jostle.numerics.dispatch import evaluate
from jostle.paper.figures.wells import ONE_CHANNEL, TWO_CHANNELS, Wells, checked_wells
from jostle.plotting import style
from jostle.plotting.curves import Real
from jostle.validation.solver import reference

_QUANTITIES = {
    "cross_section": ("Elastic cross section", ONE_CHANNEL),
    "loss_rate_dwba": ("Loss rate in the DWBA", TWO_CHANNELS),
}
_K = np.geomspace(1e-8, 1e2, 31)
_ALL_DIGITS = 16
_UNDERFLOW = 1e-280


@style.styled
def right_digits(wells: Wells | None = None) -> Figure:
    """Right digits in float64 against k, as judged by the independent solver.

    The kernels stand beside ``jostle.formula(...).expr`` passed through SymPy's ``lambdify``.
    """
    from jostle.notation.options import MAX_DERIVED_L  # SymPy takes a second to load

    wells = checked_wells(wells, TWO_CHANNELS)
    figure = style.new_figure(style.PAGE, 2.8)
    panels, gaps = figure.subplots(1, 2, sharey=True), False
    for axes, (name, (title, parameters)) in zip(panels, _QUANTITIES.items(), strict=True):
        for index, (l, whole) in enumerate(wells.items()):
            well = {parameter: whole[parameter] for parameter in parameters}
            true = [reference(name, l, {"k": k, **well}, digits=18) for k in _K.tolist()]
            ours = _digits(evaluate(name, l, {"k": _K, **well}), true)
            axes.plot(_K, ours, **style.wave_style(index, np.log(_K)))
            gaps |= bool(np.isnan(ours).any())
            if l <= MAX_DERIVED_L:
                plain = _digits(_lambdified(name, l, well), true)
                axes.plot(_K, plain, "--", color=style.COLOURS[index])
        axes.set(xscale="log", xlim=_K[[0, -1]], xlabel=style.K_LABEL, title=title)
        axes.set_xticks(_K[::6])
        axes.minorticks_off()
    panels[0].set(ylim=(-0.6, 16.8), yticks=range(0, 17, 4), ylabel="Right digits")
    keys = [style.key("Kernel"), style.key("Printed formula", linestyle="--")]
    style.legend(figure, style.wave_keys(wells) + keys, columns=len(wells) + 2)
    notes = ["Nothing is drawn where the true value is zero or below 1e-280."] if gaps else []
    if beyond := [l for l in wells if l > MAX_DERIVED_L]:
        notes.append(f"There is no printed formula for {style.waves_text(beyond)}.")
    style.footnote(figure, notes)
    return figure


def _lambdified(name: str, l: int, well: Mapping[str, float]) -> Any:
    from sympy import lambdify

    from jostle.formulas import formula

    printed = formula(name, l)
    function = lambdify(printed.arguments, printed.expr, "numpy", docstring_limit=0)
    # Complex, so that the root of a negative number under a barrier is not held against it.
    barrier = min(well["depth"], well.get("depth2", 0)) < 0
    values = {"k": _K} | {
        key: np.array(value, complex if barrier and key.startswith("depth") else float)
        for key, value in well.items()
    }
    with np.errstate(all="ignore"):
        return function(*(values[symbol.name] for symbol in printed.arguments))


def _digits(values: Any, true: list[Any]) -> Real:
    errors = np.full(len(true), np.nan)
    for index, (value, exact) in enumerate(zip(values, true, strict=True)):
        if abs(exact) > _UNDERFLOW:
            errors[index] = (
                min(abs(complex(value) - exact) / abs(exact), 1) if np.isfinite(value) else 1
            )
    return np.asarray(-np.log10(errors.clip(10.0**-_ALL_DIGITS)))
