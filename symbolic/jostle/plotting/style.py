"""The look that all figures share: one or two journal columns, and Okabe and Ito's colours."""

import io
import textwrap
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike, NDArray

COLUMN, PAGE = 3.4, 7.0  # inches
BLACK, BLUE, RED, GREY = "#000000", "#0072B2", "#D55E00", "#707070"
GREEN, PURPLE, ORANGE, SKY = "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
COLOURS = (BLACK, BLUE, RED, GREEN, PURPLE, ORANGE, SKY)
MARKERS = "Dso^vP"  # tell the waves apart without colour
_STAGGER = (0.12, 0.44, 0.76, 0.28, 0.6, 0.92)

P = ParamSpec("P")
T = TypeVar("T")

_SCREEN_DPI = 125
_SETTINGS: dict[Any, Any] = {
    "text.usetex": False,
    "font.family": "STIXGeneral",  # comes with Matplotlib, suits Times, and is quick to embed
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.labelsize": 9,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "legend.handlelength": 2.2,
    "legend.handletextpad": 0.5,
    "axes.linewidth": 0.6,
    "lines.linewidth": 1.1,
    "lines.markersize": 3.5,
    "pdf.fonttype": 42,  # publishers refuse Type 3
    "savefig.bbox": "standard",
}

K_LABEL = "Wave number $k$ ($1/R$)"
ENERGY_UNIT = r"$\hbar^2/2\mu R^2$"


def styled(function: Callable[P, T]) -> Callable[P, T]:
    """Apply our settings for the length of the call."""

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        with matplotlib.rc_context(_SETTINGS):
            return function(*args, **kwargs)

    return wrapper


class _NotebookFigure(Figure):
    """IPython draws a plain ``Figure`` only after pyplot has set up its inline backend."""

    @styled
    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=_SCREEN_DPI)
        return buffer.getvalue()


def new_figure(width: float, height: float) -> Figure:
    return _NotebookFigure(figsize=(width, height), layout="constrained")


def wave_style(index: int, x: ArrayLike = (0, 1)) -> dict[str, Any]:
    """The colour of the wave at ``index``, and four markers along ``x``, clear of the others'."""
    x = np.asarray(x)
    places = x[0] + (x[-1] - x[0]) * (np.arange(4) + _STAGGER[index]) / 4
    marked = np.searchsorted(x, places).tolist()
    markers = {"marker": MARKERS[index], "markevery": marked, "mfc": "white"}
    return {"color": COLOURS[index], "zorder": 2.2, **markers}


def key(label: str, **style: Any) -> Line2D:
    """An entry of a legend."""
    return Line2D([], [], label=label, **{"color": GREY, **style})


def wave_keys(waves: Iterable[int]) -> list[Line2D]:
    return [key(f"$l$ = {l}", **wave_style(i) | {"markevery": None}) for i, l in enumerate(waves)]


def legend(figure: Figure, *groups: Sequence[Artist], columns: int = 3) -> None:
    """Above the axes, where it covers no curve of any well. Each group starts a new row."""
    cells: list[Artist] = []
    for group in groups:
        cells += [*group, *[key(" ", linestyle="none")] * (-len(group) % columns)]
    by_column = [cell for column in range(columns) for cell in cells[column::columns]]
    figure.legend(handles=by_column, loc="outside upper center", ncols=columns)


def signed(number: float) -> str:
    return f"{number:g}".replace("-", "−")


def grid(axes: Axes) -> None:
    axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
    axes.grid(color="#E4E4E4", linewidth=0.4)
    axes.set_axisbelow(True)


def footnote(figure: Figure, notes: Iterable[str]) -> None:
    """Say under the axes why something that the reader expects is not drawn."""
    if text := " ".join(notes):
        lines = textwrap.fill(text, round(19 * figure.get_figwidth()))
        figure.supxlabel(lines, fontsize=7.5, color="#404040")


def waves_text(waves: Iterable[int]) -> str:
    return "$l$ = " + ", ".join(map(str, waves))


def arrow(axes: Axes, path: NDArray[np.complex128], colour: str) -> None:
    """A head at the end of a path in the complex plane."""
    tip, tail = path[-1], path[path != path[-1]][-1]
    head = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 12, "linewidth": 2}
    axes.annotate(
        "", (tip.real, tip.imag), (tail.real, tail.imag), arrowprops=head | {"color": colour}
    )
