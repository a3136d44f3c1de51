"""The extended kernels on NumPy arrays."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle.numerics.extended.kernels import TOLERANCE, estimated, reliable

_STEP = 2.0**-26
_LARGEST_ERROR = 1e-10  # so far below the step that a difference shows the slope


def _exponent_of(x: Any) -> Any:
    return (np.asarray(x, float).view(np.int64) >> 52) - 1023.0


def _two_to(n: Any) -> Any:
    return (np.maximum(n + 1023.0, 0.0).astype(np.int64) << 52).view(float)


OPERATIONS = {"exponent_of": _exponent_of, "two_to": _two_to}


@lru_cache(maxsize=256)
def estimates_of(kernel: Callable[..., Any]) -> Callable[..., Any]:
    return estimated(kernel, OPERATIONS)


def fill(kernel: Callable[..., Any], l: int, block: Sequence[Any], rows: NDArray[Any]) -> None:
    """Write the kernel's values into ``rows``, with NaN where the digits are lost."""
    elements = rows.reshape(len(rows), -1)
    for index, values in enumerate(reliable(estimates_of(kernel)(l, *block), np.where)):
        elements[:, index] = values


def excused(estimates: Callable[..., Any], l: int, block: Sequence[Any], size: int) -> NDArray[Any]:
    """The elements at ``size`` points, with NaN where the condition number excuses too little.

    Beside a zero, digits are lost only because the problem is ill-conditioned.
    The first argument alone gives a lower bound on that number. It is moved both ways, so that a
    narrow resonance on one side does not count.
    """
    first, *others = (np.broadcast_to(column, size) for column in block)
    moved = np.concatenate([first, first * (1 - _STEP), first * (1 + _STEP)])
    pairs = estimates(l, moved, *(np.tile(column, 3) for column in others))
    values, errors = (
        np.stack([np.broadcast_to(x, 3 * size) for x in part], axis=-1).reshape(3, size, -1)
        for part in zip(*pairs, strict=True)
    )
    change = abs(values[1:] / values[0] - 1).min(axis=0) - 2 * errors.max(axis=0)
    allowed = np.fmin(np.fmax(1, change / _STEP) * TOLERANCE, _LARGEST_ERROR)
    return np.where(errors[0] < allowed, values[0], np.nan)
