"""The figure of a verdict: the right digits of each row."""

import math
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from jostle.plotting.style import COLOURS, GREY, MARKERS, new_figure, styled
from jostle.validation.table.claim import Claim
from jostle.validation.table.verdict import TableVerdict

_SYMBOLS = {"k": "wave number $k$", "energy": "energy $E$", "r": "distance $r$"}
_CROWDED, _MOST_NAMED = 1000, 12


@styled
def plot_verdict(verdict: TableVerdict) -> Figure:
    """Against k, or whatever else the rows run through. Rows that fail are filled."""
    abscissas = [_abscissa(result.claim) for result in verdict.results]
    labels = list(dict.fromkeys(label for label, _ in abscissas))[:4]
    figure = new_figure(6.0, 1.2 + 2.4 * len(labels))
    for axes, label in zip(figure.subplots(len(labels), squeeze=False)[:, 0], labels, strict=True):
        styles = zip(cycle(COLOURS[1:]), cycle(MARKERS))
        everything: list[np.ndarray] = []
        for result, (own, x) in zip(verdict.results, abscissas, strict=True):
            claim, digits, within = result.claim, result.digits(), result.comparison.within
            for l in np.unique(claim.l) if own == label else ():
                rows, (colour, marker) = claim.l == l, next(styles)
                is_crowded = len(x) > _CROWDED
                style = {"color": colour, "marker": marker, "ms": 1.5 if is_crowded else 4.5}
                style |= {"ls": "none", "mew": 0.8, "rasterized": is_crowded, "clip_on": False}
                name = claim.role.label + f", $l$ = {l}" * (
                    claim.role.waves is None and claim.role.l is None
                )
                name = name if len(everything) < _MOST_NAMED else ""
                axes.plot(x[rows & within], digits[rows & within], mfc="none", label=name, **style)
                axes.plot(x[rows & ~within], digits[rows & ~within], **style)
                everything.append(x[rows])
        axes.axhline(-math.log10(verdict.rtol), color=GREY, ls="--", lw=1, label="tolerance")
        shown = np.concatenate(everything)
        if shown.max() > 30 * shown.min() > 0:
            axes.set_xscale("log")
        axes.set(xlabel=label, ylabel="right digits")
        axes.set_ylim(0, 1 + max(axes.get_ylim()[1], 1))
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small")
    failed = sum(int((~result.comparison.within).sum()) for result in verdict.results)
    title = f"{failed:,} failed (filled)" if failed else "every row passed"
    if not all(result.comparison.solved.all() for result in verdict.results):
        title += "; a kernel vouches for at most 12 digits"
    figure.axes[0].set_title(title, loc="left", fontsize="medium")
    return figure


def _abscissa(claim: Claim) -> tuple[str, np.ndarray]:
    parameters = claim.parameters
    varying = [name for name, numbers in parameters.items() if np.ptp(numbers.floats) > 0]
    names = [name for name in _SYMBOLS if name in varying] or varying or list(parameters)
    if claim.result.is_energy or not names:
        return "line of the table", claim.lines
    numbers, name = parameters[names[0]], names[0]
    label = _SYMBOLS.get(name, name) + f" ({(numbers.unit or '').replace('$', '')})" * bool(
        numbers.unit
    )
    return label, np.broadcast_to(numbers.floats / numbers.size, len(claim.l))
