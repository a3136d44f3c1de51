"""Powers and roots that keep a table's exact numbers rational."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from jostle.validation.solver.exact import ExactComplex, exact
from jostle.validation.solver.precision import context, rounded

_BITS = 512  # more than the solver's 100 digits


def arithmetic_for(digits: int) -> Any:
    """An mpmath context with room to spare, and one of few, since each is kept."""
    return context(32 * (digits // 8 + 3))


def power(base: Any, exponent: Fraction | int) -> Any:
    """Of a positive fraction or array."""
    if exponent.denominator == 1:
        return base ** int(exponent)
    if not isinstance(base, Fraction):
        return base ** float(exponent)
    mp = context(_BITS)
    return exact("a scale", rounded(mp, base) ** rounded(mp, Fraction(exponent))).re


def with_wave_number(arguments: Mapping[str, Fraction], digits: int) -> dict[str, Any]:
    """With one k in place of the energy, or of k and im_k."""
    point: dict[str, Any] = dict(arguments)
    if "energy" in point:
        point["k"] = _root(point.pop("energy"), digits + 20)
    if "im_k" in point:
        point["k"] = ExactComplex(point["k"], point.pop("im_k"))
    return point


def _root(square: Fraction, digits: int) -> Fraction:
    scale = 10**digits
    top, bottom = square.as_integer_ratio()
    return Fraction(math.isqrt(top * bottom * scale**2), bottom * scale)
