"""A user's arguments, checked and held exactly."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle import arguments as checks
from jostle.errors import InputError
from jostle.exact import Exact, NotANumber, exact

_NUMBERS = frozenset({int, float, complex, str, Fraction, Decimal, np.float64})


def is_one_number(value: Any) -> bool:
    return type(value) in _NUMBERS


def as_objects(name: str, argument: str, value: Any) -> NDArray[Any]:
    """An array of the numbers as they were given. Neither a unit nor a mask is dropped."""
    checks.refuse_units(name, argument, value)
    if checks.has_masked(value):
        raise InputError(f"{name}: {argument} has masked elements; leave them out, or give NaN")
    return np.asarray(value, dtype=object)


def exact_argument(name: str, argument: str, value: Any, may_be_complex: bool) -> Exact | None:
    """One number for the function ``name``, or None for NaN."""
    try:
        number = exact(argument, value)
    except NotANumber:
        return None
    if not may_be_complex:
        if number.imag:
            raise checks.not_real(name, argument, value)
        if argument in checks.NONNEGATIVE and number.real < 0:
            raise checks.negative(name, argument, value)
    return number
