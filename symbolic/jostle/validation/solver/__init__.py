"""A solver that shares no expression with the derivation.

It knows the radial equation and the definitions of the quantities. It sums series and integrates
numerically; only where that would take too long does it turn to mpmath's Bessel functions and
eigensolver. It imports neither ``jostle.theory`` nor the kernels nor SymPy nor the ball arithmetic,
and leaves ``mpmath.mp`` alone.
"""

import numbers
from collections.abc import Mapping
from fractions import Fraction

import mpmath

from jostle.errors import InputError, unknown_name
from jostle.validation.solver.exact import ExactComplex, exact
from jostle.validation.solver.precision import Arithmetic, Number, converge
from jostle.validation.solver.quantities import QUANTITIES

__all__ = ["MAX_DIGITS", "MAX_L", "NAMES", "SingularPointError", "reference"]

NAMES = frozenset(QUANTITIES)
MAX_L = 50
MAX_DIGITS = 1000


class SingularPointError(InputError):
    """The quantity has no finite value at this point."""


def reference(name: str, l: int, arguments: Mapping[str, object], digits: int = 20) -> Number:
    """The quantity ``name`` at one point, with a relative error below 10^(−digits).

    Floats count at their binary value; integers, fractions and decimal strings are exact. The
    result is an mpmath number, whose error is relative to its modulus, or a 2 × 2 mpmath matrix
    of such numbers.

    >>> print(mpmath.nstr(reference("jost", 0, {"k": 2j, "depth": 4}).real, 15))
    0.406005849709838
    """
    if name not in QUANTITIES:
        raise unknown_name("quantity", name, NAMES)
    quantity = QUANTITIES[name]
    l = whole_number("l", l, 0, MAX_L)
    digits = whole_number("digits", digits, 1, MAX_DIGITS)
    point = _exact_point(name, arguments)

    def compute(work: Arithmetic) -> list[Number]:
        result = quantity.compute(work, l, **point)
        return [*result[0], *result[1]] if quantity.matrix else [result]

    try:
        values = [public(value) for value in converge(compute, digits, f"{name} at l = {l}")]
    except ZeroDivisionError:
        place = ", ".join(f"{key} = {value}" for key, value in arguments.items())
        raise SingularPointError(f"{name} has no finite value at l = {l}, {place}") from None
    return mpmath.matrix([values[:2], values[2:]]) if quantity.matrix else values[0]


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """``value`` as an int, refused unless it is an integer from ``least`` to ``most``."""
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise InputError(f"{name} must be an integer from {least} to {most}, not {value!r}")
    return int(value)


def _exact_point(name: str, arguments: Mapping[str, object]) -> dict[str, Fraction | ExactComplex]:
    quantity = QUANTITIES[name]
    if set(arguments) != set(quantity.arguments):
        raise InputError(
            f"{name} takes {', '.join(quantity.arguments)}, "
            f"but was given {', '.join(arguments) or 'nothing'}"
        )
    point: dict[str, Fraction | ExactComplex] = {}
    for key, given in arguments.items():
        value = exact(key, given)
        if key == "k" and quantity.complex_k:
            point[key] = value
        elif value.im:
            raise InputError(f"{name} needs a real {key}, not {given}")
        elif key in ("k", "r") and value.re < 0:
            raise InputError(f"{name} needs {key} >= 0, not {given}")
        else:
            point[key] = value.re
    return point


def public(value: Number) -> Number:
    """The same bits as an ordinary mpmath number."""
    if hasattr(value, "_mpf_"):
        return mpmath.mp.make_mpf(value._mpf_)
    return mpmath.mp.make_mpc(value._mpc_)
