"""Checks on the numbers that a figure is asked for."""

import numbers
from typing import Any

from jostle.errors import InputError

_LARGEST, _HIGHEST_BARRIER = 1e6, 1e5


def number(name: str, value: Any) -> float:
    is_real = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not is_real or not abs(value) <= _LARGEST:
        raise InputError(f"a figure needs {name} to be a number within ±1e6, not {value!r:.60}")
    if name.startswith("depth") and float(value) < -_HIGHEST_BARRIER:
        raise InputError(f"a figure needs {name} >= -1e5: under a higher barrier f overflows")
    return float(value)


def interval(name: str, value: Any) -> tuple[float, float]:
    try:
        first, last = value
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a pair (least, most), not {value!r:.60}") from None
    least, most = number(name, first), number(name, last)
    if most - least <= 1e-9 * max(abs(least), abs(most)):
        raise InputError(f"{name} must be in rising order, not {least:g}, {most:g}")
    return least, most
