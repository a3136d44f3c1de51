"""The paths of the poles nearest to threshold as the well deepens."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from jostle.arguments import partial_wave
from jostle.errors import InputError
from jostle.paper.figures.wells import nearest
from jostle.plotting import style
from jostle.plotting.arguments import interval, number
from jostle.zeros.following import follow_pole

Path = list[tuple[float, complex]]

_COLOURS = (style.SKY, style.ORANGE, style.BLUE, style.BLACK)
_DOT: dict[str, Any] = {"markersize": 6, "mec": "black", "mew": 0.6, "zorder": 4}
_STEPS, _HALVINGS = 16, 10
_WIDEST = 50  # in the root of the depth; each π of it brings one more bound state


@style.styled
def pole_trajectories(
    l: int, *, depth: float, depth_range: tuple[float, float] | None = None
) -> Figure:
    """Follow two poles that lie near the origin at ``depth``, and their mirror images.

    One panel has their paths in the plane of complex k, the other Re k and Im k against the depth.
    ``depth_range`` holds ``depth`` and not 0. By default it spans about one more bound state.
    """
    l, depth = partial_wave(l), number("depth", depth)
    least, most = _depth_range(depth, depth_range)
    zeros = _chosen(l, depth)
    starts = np.array([*zeros, *(-zero.conjugate() for zero in zeros if zero.real)])
    shallower, deeper = (_paths(l, starts.tolist(), depth, end) for end in (least, most))
    paths = [back[::-1] + on[1:] for back, on in zip(shallower, deeper, strict=True)]

    figure = style.new_figure(style.PAGE, 3.1)
    plane, against = figure.subplots(1, 2)
    for index, (start, path) in enumerate(zip(starts, paths, strict=True)):
        depths, k = (np.array(column) for column in zip(*path, strict=True))
        # Each is thinner than the last, since they share the imaginary axis.
        look: dict[str, Any] = {"color": _COLOURS[index], "linewidth": 2.6 - 0.6 * index}
        plane.plot(k.real, k.imag, solid_capstyle="butt", **look)
        style.arrow(plane, k, _COLOURS[index])
        against.plot(depths, k.imag, **look)
        off_axis = np.convolve(k.real > 0, [1, 1, 1], "same") > 0  # with the points where it lands
        against.plot(depths, np.where(off_axis, k.real, np.nan), "--", color=_COLOURS[index])
        plane.plot(start.real, start.imag, "o", color=_COLOURS[index], **_DOT)
    plane.set(xlabel="Re $k$ ($1/R$)", ylabel="Im $k$ ($1/R$)")
    plane.margins(0.08)
    against.axvline(depth, color=style.GREY, linewidth=0.6, linestyle=":")
    against.set(xlim=(least, most), xlabel=f"Depth ({style.ENERGY_UNIT})")
    against.set_ylabel("Pole $k$ ($1/R$)")
    for axes in (plane, against):
        style.grid(axes)
    keys = [
        style.key(f"$l$ = {l}, depth {style.signed(depth)}", marker="o", linestyle="none", **_DOT),
        style.key("Towards greater depth", marker=">", linestyle="none", markersize=5),
        style.key("Im $k$"),
        style.key("Re $k$, where positive", linestyle="--"),
    ]
    style.legend(figure, keys, columns=len(keys))
    return figure


def _chosen(l: int, depth: float) -> tuple[complex, ...]:
    """The two nearest zeros, or if both are broad, the nearest and a bound or a narrow one.

    At high l the nearest belong to the centrifugal barrier, and hardly move.
    """
    first, second = nearest(l, depth, 2)
    if l < 3 or depth < 0 or any(map(_is_sharp, (first, second))):
        return first, second
    return first, next(filter(_is_sharp, nearest(l, depth, l // 2 + 3)), second)


def _is_sharp(zero: complex) -> bool:
    return zero.imag > -zero.real / 2


def _depth_range(depth: float, given: tuple[float, float] | None) -> tuple[float, float]:
    if not depth:
        raise InputError("pole_trajectories needs depth != 0: without a well there is no pole")
    root = math.sqrt(abs(depth))
    if given is None:
        ends = (max(root - math.pi / 2, root / 2) ** 2, (root + math.pi) ** 2)
        return ends if depth > 0 else (-ends[1], -ends[0])
    least, most = interval("depth_range", given)
    if not least <= depth <= most or least <= 0 <= most:
        raise InputError(f"depth_range must hold the depth {depth:g}, and must not hold 0")
    if abs(math.sqrt(abs(most)) - math.sqrt(abs(least))) > _WIDEST:
        raise InputError(f"the roots of the ends of depth_range may differ by at most {_WIDEST}")
    return least, most


def _paths(l: int, starts: list[complex], start: float, end: float) -> list[Path]:
    """A mirror image stays one unless the pair lands on the imaginary axis."""
    paths: dict[complex, Path] = {}
    for k in starts:
        partner = paths.get(-k.conjugate())
        if partner and all(point.real for _, point in partner):
            paths[k] = [(depth, -point.conjugate()) for depth, point in partner]
        else:
            paths[k] = _path(l, k, start, end)
    return [paths[k] for k in starts]


def _path(l: int, k: complex, start: float, end: float) -> Path:
    """Even steps in the root of the depth, halved where the pole is quick, as where two meet."""
    depths = np.sign(start) * np.linspace(abs(start) ** 0.5, abs(end) ** 0.5, _STEPS + 1) ** 2
    depths[[0, -1]] = start, end
    found = [pole.k for pole in follow_pole(l, k, depths=depths)]
    found[0] = k  # two zeros that all but meet come back as one, which could not be told apart
    longest = sum(abs(b - a) for a, b in pairwise(found)) / 12

    def filled(first: tuple[float, complex], last: tuple[float, complex], left: int) -> Path:
        (before, here), (after, there) = first, last
        corner = bool(here.real) != bool(there.real)
        if not left or not here or abs(there - here) <= (longest / 5 if corner else longest):
            return [last]
        depth = (before + after) / 2
        middle = depth, follow_pole(l, here, depths=[before, depth])[1].k
        return filled(first, middle, left - 1) + filled(middle, last, left - 1)

    coarse = list(zip(depths.tolist(), found, strict=True))
    return coarse[:1] + [point for a, b in pairwise(coarse) for point in filled(a, b, _HALVINGS)]
