"""What all figures share: Matplotlib's settings, and a figure that shows itself in a notebook."""

import io
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib
import matplotlib.figure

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


def styled(function: Callable[P, T]) -> Callable[P, T]:
    """Apply our settings for the length of the call."""

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        with matplotlib.rc_context(_SETTINGS):
            return function(*args, **kwargs)

    return wrapper


class Figure(matplotlib.figure.Figure):
    """IPython draws a plain ``Figure`` only after pyplot has set up its inline backend."""

    @styled
    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=_SCREEN_DPI)
        return buffer.getvalue()


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")
