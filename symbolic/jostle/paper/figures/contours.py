"""Where the real and the imaginary part of the Jost function vanish, in the plane of complex k."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from jostle.arguments import partial_wave
from jostle.errors import InputError
from jostle.numerics.dispatch import evaluate
from jostle.paper.figures.wells import nearest
from jostle.plotting import style
from jostle.plotting.arguments import interval, number
from jostle.zeros.box import poles

Interval = tuple[float, float]

_WIDEST = 100  # contours come about every π/2, and more than this cannot be told apart
_FARTHEST = 10  # a zero beyond this gets a window of its own, without the origin


@style.styled
def jost_contours(
    l: int,
    *,
    depth: float,
    depth2: float | None = None,
    gap: float | None = None,
    re: Interval | None = None,
    im: Interval | None = None,
) -> Figure:
    """The contours Re f = 0 and Im f = 0, which cross at the poles of the S-matrix.

    With ``depth2`` and ``gap``, those of channel 2 are added, against the same k. Its wave number
    is continued from k = 0, with cuts that run outwards from the two points where it vanishes.
    The window ``re`` by ``im`` holds by default the zero nearest to the origin.
    """
    l, depth = partial_wave(l), number("depth", depth)
    if (depth2 is None) != (gap is None):
        raise InputError("channel 2 needs both depth2 and gap")
    re, im = _window(l, depth, re, im)
    # An even count keeps the grid off the imaginary axis, where Im f is zero but for rounding.
    count = 2 * round(max(100, 4 * (re[1] - re[0]), 4 * (im[1] - im[0])))
    k = np.linspace(*re, count) + 1j * np.linspace(*im, count)[:, None]

    figure = style.new_figure(style.COLUMN, 3.6 if gap is None else 3.8)
    axes = figure.subplots()
    axes.set(xlim=re, ylim=im, xlabel="Re $k$ ($1/R$)", ylabel="Im $k$ ($1/R$)")
    notes = _draw_channel(axes, l, depth, k, k, style.BLACK, "channel 1")
    _mark(axes, [pole.k for pole in poles(l, depth=depth, re=re, im=im)], style.BLACK, "o")
    rows = [_keys("f" if gap is None else "f_1", style.BLACK, "o")]
    title = f"depth {style.signed(depth)}"
    if gap is not None:
        depth2, gap = number("depth2", depth2), number("gap", gap)
        k2 = np.ma.masked_where(_beside_cut(k, gap), _second_wave_number(k, gap))
        notes += _draw_channel(axes, l, depth2, k, k2, style.RED, "channel 2")
        _mark(axes, _second_zeros(l, depth2, gap, k), style.RED, "s")
        rows.append(_keys("f_2", style.RED, "s") + _draw_cuts(axes, gap, re, im))
        title = "depths {} and {}, gap {}".format(*map(style.signed, (depth, depth2, gap)))
    axes.set_title(f"$l$ = {l}, {title}")
    style.grid(axes)
    style.legend(figure, *rows, columns=len(rows[-1]))
    style.footnote(figure, notes)
    return figure


def _window(l: int, depth: float, re: Any, im: Any) -> tuple[Interval, Interval]:
    if re is None or im is None:
        (zero,) = nearest(l, depth) or (0j,)
        centre, half = (zero, 5.0) if abs(zero) > _FARTHEST else (0j, max(2.5, 1.4 * abs(zero)))
        re = (centre.real - half, centre.real + half) if re is None else re
        im = (centre.imag - half, centre.imag + half) if im is None else im
    re, im = interval("re", re), interval("im", im)
    if max(re[1] - re[0], im[1] - im[0]) > _WIDEST:
        raise InputError(f"re and im may each span at most {_WIDEST}")
    return re, im


def _draw_channel(
    axes: Axes, l: int, depth: float, k: Any, own_k: Any, colour: str, name: str
) -> list[str]:
    """Draw the contours of f(own_k) against k, and say what is missing."""
    if not depth:
        return [f"Without a well $f$ = 1, so {name} has no contour."]
    f = evaluate("jost", l, {"k": own_k, "depth": depth}, rescue=False)
    lost, notes = ~np.isfinite(f), [f"In this window {name} has no contour."]
    for part, dashes in ((f.real, "solid"), (f.imag, "dashed")):
        values = np.ma.masked_array(np.where(lost, 0, part), lost)
        if not lost.all() and values.min() < 0 < values.max():
            notes = []
            axes.contour(
                k.real, k.imag, values, [0], colors=colour, linestyles=dashes, linewidths=0.9
            )
    overflow = (lost & ~np.ma.getmaskarray(own_k)).any()
    return [f"In part of the window $f$ of {name} overflows."] if overflow else notes


def _second_wave_number(k: Any, gap: float) -> Any:
    if not gap:
        return k
    return np.sqrt(k * k + gap) if gap > 0 else 1j * np.sqrt(-gap - k * k)


def _beside_cut(k: NDArray[np.complex128], gap: float) -> Any:
    """The grid points next to a cut, across which a change of sign is not a zero."""
    step = k[1, 1] - k[0, 0]
    if gap > 0:
        return (abs(k.real) <= 0.6 * step.real) & (abs(k.imag) >= math.sqrt(gap) - step.imag)
    along = abs(k.real) >= math.sqrt(-gap) - step.real
    return (abs(k.imag) <= 0.6 * step.imag) & along & (gap < 0)


def _second_zeros(l: int, depth2: float, gap: float, k: Any) -> list[complex]:
    """The zeros of channel 2 on the sheet that is drawn, or on its cuts, as values of k."""
    k2 = _second_wave_number(k, gap)
    margin = 1 + math.sqrt(abs(k).max() * abs(k[1, 1] - k[0, 0]))
    re, im = ((part.min() - margin, part.max() + margin) for part in (k2.real, k2.imag))
    zeros = [pole.k for pole in poles(l, depth=depth2, re=re, im=im)]
    if not gap:
        return zeros
    on_sheet = [zero for zero in zeros if (zero.real if gap > 0 else zero.imag) >= 0]
    return [sign * (zero * zero - gap) ** 0.5 for zero in on_sheet for sign in (1, -1)]


def _draw_cuts(axes: Axes, gap: float, re: Interval, im: Interval) -> list[Any]:
    start, end = math.sqrt(abs(gap)), max(map(abs, im if gap > 0 else re))
    across = re if gap > 0 else im
    if not (0 < start < end and across[0] <= 0 <= across[1]):
        return []
    look: dict[str, Any] = {"color": style.RED, "alpha": 0.25, "linewidth": 4}
    cuts = np.array([-end, -start, np.nan, start, end]) * (1j if gap > 0 else 1 + 0j)
    axes.plot(cuts.real, cuts.imag, solid_capstyle="butt", zorder=1, **look)
    return [style.key("Cut", **look)]


def _mark(axes: Axes, zeros: list[complex], colour: str, marker: str) -> None:
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    k = np.array([z for z in zeros if left <= z.real <= right and bottom <= z.imag <= top], complex)
    look: dict[str, Any] = {"markersize": 5, "mec": "white", "mew": 0.5, "zorder": 3}
    axes.plot(k.real, k.imag, marker, color=colour, clip_on=False, in_layout=False, **look)


def _keys(f: str, colour: str, marker: str) -> list[Any]:
    return [
        style.key(rf"Re$\;{f}$ = 0", color=colour),
        style.key(rf"Im$\;{f}$ = 0", color=colour, linestyle="--"),
        style.key("Pole", color=colour, marker=marker, linestyle="none"),
    ]
