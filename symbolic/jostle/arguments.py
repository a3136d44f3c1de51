"""Checks on the arguments that every way of evaluating a formula shares."""

import numbers
import operator
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from jostle.errors import InputError, unknown_name
from jostle_kernels import SIGNATURES, Signature

MAX_L = 50
NONNEGATIVE = ("k", "r")
"""These cannot be negative, but for the k of a function that is defined for complex k."""
_PLAIN = frozenset({int, float, complex, str, np.float64})
_MOST_NESTING = 64  # NumPy's limit on dimensions


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    """``value`` as an int. A float is accepted if it is whole."""
    number: Any = None
    if not isinstance(value, bool):
        try:
            number = operator.index(value)
        except TypeError:
            number = value if isinstance(value, numbers.Real) else None
    if number is None or not least <= number <= most or number != int(number):
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(number)


def partial_wave(l: Any, most: int = MAX_L) -> int:
    return whole_number("l", l, 0, most)


def signature_of(name: str) -> Signature:
    if name not in SIGNATURES:
        raise unknown_name("quantity", name, SIGNATURES)
    return SIGNATURES[name]


def check_names(name: str, signature: Signature, given: Collection[str]) -> None:
    """Refuse missing and surplus arguments."""
    if missing := [argument for argument in signature.arguments if argument not in given]:
        raise InputError(f"{name} needs {', '.join(missing)}")
    if surplus := [argument for argument in given if argument not in signature.arguments]:
        takes = ", ".join(signature.arguments)
        raise InputError(f"{name} does not depend on {', '.join(surplus)}; it takes {takes}")


def may_be_complex(signature: Signature, argument: str) -> bool:
    return signature.complex_k and argument == "k"


def not_real(name: str, argument: str, value: object) -> InputError:
    return InputError(f"{name} needs real {argument}, not {value}")


def negative(name: str, argument: str, value: object) -> InputError:
    return InputError(f"{name} needs {argument} >= 0, not {value}")


def not_broadcast(name: str, shapes: dict[str, tuple[int, ...]]) -> InputError:
    listed = ", ".join(f"{argument} {shape}" for argument, shape in shapes.items() if shape)
    return InputError(f"{name}: these shapes do not broadcast: {listed}")


def refuse_units(name: str, argument: str, value: Any) -> None:
    """NumPy would drop the unit of a quantity from pint, unyt or astropy without a word."""
    if any(map(_has_unit, _containers(value))):
        raise InputError(f"{name}: {argument} has a unit; give it in units of the well")


def has_masked(value: Any) -> bool:
    return any(np.any(mask_of(item)) for item in _containers(value))


def mask_of(value: Any) -> Any:
    """The mask of an array from NumPy or astropy, or False."""
    mask = getattr(value, "mask", False)
    return mask if isinstance(mask, np.ndarray | np.bool_) else False


def _has_unit(value: Any) -> bool:
    # A unit that is text is only a label, as in xarray's attributes.
    units = (getattr(value, attribute, None) for attribute in ("unit", "units"))
    return any(not isinstance(unit, str | numbers.Number | None) for unit in units)


def _containers(value: Any, depth: int = 0) -> Iterator[Any]:
    """``value`` and all that it holds, except for plain numbers."""
    if type(value) in _PLAIN or depth > _MOST_NESTING:
        return
    yield value
    items: Any
    if isinstance(value, np.ndarray):
        items = value.ravel() if type(value) is np.ndarray and value.dtype == object else ()
    elif isinstance(value, list | tuple):
        items = () if _PLAIN.issuperset(map(type, value)) else value
    else:  # xarray and pandas wrap an array, which may have a unit
        inner = getattr(value, "data", getattr(value, "dtype", None))
        items = () if inner is None else (inner,)
    for item in items:
        yield from _containers(item, depth + 1)
