"""A generated kernel in extended arithmetic."""

import math
from collections.abc import Callable, Mapping
from functools import partial, reduce
from operator import and_
from typing import Any

from jostle.numerics.extended import bessel, elementary
from jostle.numerics.extended.base import Base, base_of
from jostle.numerics.extended.doubled import Doubled
from jostle.numerics.extended.elementary import Number, lifted
from jostle.numerics.extended.scaled import BEYOND_FLOAT64, Scaled
from jostle.numerics.translation import translated
from jostle.numerics.trust import within

TOLERANCE = 7e-13
"""The largest estimate of the relative error with which a value is given."""
_SMALLEST, _LARGEST = 1e-40, 1e40  # of arguments whose products a Doubled holds


def estimated(
    kernel: Any,
    operations: Mapping[str, Any],
    of_l: Callable[[Any], Any] = lambda function: function,
) -> Callable[..., list[tuple[Any, Any]]]:
    """``kernel`` for the kind of float64 that ``operations`` act on.

    It gives each of its elements with an estimate of the relative error. An infinite element is
    truly beyond float64.
    """
    base = base_of(operations, of_l)
    compute = translated(kernel, _operations(base), of_l)

    def in_float64(l: Any, *arguments: Any) -> list[tuple[Any, Any]]:
        value = compute(l, *(Doubled(base, x) for x in arguments))
        held = reduce(and_, (within(abs(x), _LARGEST, _SMALLEST) for x in arguments))
        return [_finished(x, held) for x in (value if isinstance(value, tuple) else [value])]

    return in_float64


def reliable(pairs: list[tuple[Any, Any]], where: Callable[..., Any]) -> tuple[Any, ...]:
    """The elements, with NaN for each whose digits may be lost."""
    return tuple(where(error < TOLERANCE, value, math.nan) for value, error in pairs)


def _finished(number: Number, held: Any) -> tuple[Any, Any]:
    b, x = number.base, Scaled.of(number).normalised()
    # Beyond float64 it rounds to 0 or infinity, which one right digit is enough to show.
    error = x.error * b.where(abs(x.exponent) > BEYOND_FLOAT64, 10 * TOLERANCE, 1.0)
    return x.value(), b.where(held & (abs(x.mantissa) < math.inf), error, math.inf)


def _operations(base: Base) -> dict[str, Any]:
    """The operations and routines that a kernel imports."""

    def or_constant(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        plain = getattr(base, name)
        return lambda x, *rest: (function if isinstance(x, Number) else plain)(x, *rest)

    def maximum(a: Any, b: Any) -> Any:
        return elementary.where(base, lifted(base, a) > b, a, b)

    def int_power(x: Number, n: Any) -> Any:
        return Scaled.of(x) ** n

    def unknown(x: Number) -> Any:
        """No kernel needs these yet. One that does is computed in balls."""
        return x * math.nan

    unary: dict[str, Callable[..., Any]] = {
        **dict.fromkeys(("sin", "cos", "tan", "sinh", "cosh", "tanh"), unknown),
        "arctan": lambda x: elementary.arctan2(base, x, 1),
        "exp": elementary.exp,
        "exp_i": elementary.exp_i,
        "int_power": int_power,
        "is_complex": lambda x: base.is_complex(x.head if isinstance(x, Doubled) else x.mantissa),
        "log": elementary.log,
        "rint": elementary.rint,
        "root": lambda x: elementary.root(x, base.root),
        "sqrt": lambda x: elementary.root(x, base.sqrt),
    }
    return {name: or_constant(name, function) for name, function in unary.items()} | {
        "abs2": lambda x: abs(Scaled.of(x)) ** 2,
        "arctan2": partial(elementary.arctan2, base),
        "joined": partial(elementary.joined, base),
        "matrix": lambda rows: tuple(element for row in rows for element in row),
        "maximum": maximum,
        "piecewise": partial(elementary.piecewise, base),
        "resolved": lambda square, noise: 1,  # the error estimate does that
        "where": partial(elementary.where, base),
        "differences": bessel.differences,
        "hankel_parts": bessel.hankel_parts,
        "hankel_polynomials": bessel.hankel_polynomials,
        "overlap_integral": bessel.overlap_integral,
        "u_pair": bessel.u_pair,
        "u_pair_at": lambda l, z, x, wave: bessel.u_pair(l, z),
        "w_pair": bessel.w_pair,
        "w_pair_at": lambda l, z, x, wave: bessel.w_pair(l, z),
    }
