"""The kernels at one point, in Python's own floats, which cost far less than arrays of one."""

import cmath
import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from jostle import arguments as checks
from jostle.numerics.vocabulary import translated
from jostle_kernels import Signature

AtOnePoint = Callable[[Any, Sequence[Any]], Any]

_WAVES = checks.MAX_L + 1
_REALS = frozenset({int, np.float64, np.float32, np.int64, np.int32})
_COMPLEXES = frozenset({complex, np.complex128})


def _piecewise(condition: bool, then: Any, otherwise: Any, *arguments: Any) -> Any:
    return then(*arguments) if condition else otherwise(*arguments)


def _polynomial(coefficients: Sequence[float], x: Any) -> Any:
    total = 0.0
    for coefficient in coefficients:
        total = total * x + coefficient
    return total


def _root(x: Any) -> Any:
    return cmath.sqrt(x) if type(x) is complex or x < 0 else math.sqrt(x)


def _either(name: str) -> Callable[[Any], Any]:
    for_real, for_complex = getattr(math, name), getattr(cmath, name)
    return lambda x: for_complex(x) if type(x) is complex else for_real(x)


_WORDS: dict[str, Any] = {
    **{name: _either(name) for name in ("exp", "log", "tan", "sinh", "cosh", "tanh", "sin", "cos")},
    "abs2": lambda x: x.real * x.real + x.imag * x.imag,
    "arctan": _either("atan"),
    "arctan2": math.atan2,
    "exp_i": lambda x: cmath.exp(1j * x),
    "int_power": pow,
    "is_complex": complex.__instancecheck__,
    "joined": complex,
    "matrix": np.array,
    "maximum": max,
    "piecewise": _piecewise,
    "polynomial": _polynomial,
    "rint": round,
    "root": _root,
    "sqrt": math.sqrt,
    "where": lambda condition, then, otherwise: then if condition else otherwise,
}


@lru_cache(maxsize=256)
def at_one_point(kernel: Any, signature: Signature) -> AtOnePoint:
    """``kernel`` as a function of l and a sequence of its other arguments.

    That gives None for all but plain, finite, valid scalars with a finite result. The array path
    then takes over, so that errors and special values are dealt with in one place.
    """
    compute = translated(kernel, _WORDS)
    finished = _finisher(signature)
    complex_at = signature.arguments.index("k") if signature.complex_k else None
    nonnegative = [
        index
        for index, argument in enumerate(signature.arguments)
        if argument in checks.NONNEGATIVE and index != complex_at
    ]

    def plain(values: Sequence[Any]) -> list[Any] | None:
        numbers = list(values)
        for index, value in enumerate(numbers):
            if type(value) in _REALS:
                numbers[index] = float(value)
            elif type(value) in _COMPLEXES and index == complex_at:
                numbers[index] = complex(value)
            elif type(value) is not float:
                return None
        return numbers

    def at(l: Any, values: Any) -> Any:
        if type(l) is not int or not 0 <= l < _WAVES:
            return None
        try:
            for value in values:
                if type(value) is not float:
                    if (values := plain(values)) is None:
                        return None
                    break
            for index in nonnegative:
                if values[index] < 0:
                    return None
            return finished(compute(l, *values))
        except (ArithmeticError, ValueError):  # where NumPy gives inf or NaN
            return None

    return at


def _finisher(signature: Signature) -> Callable[[Any], Any]:
    """From a kernel's value to NumPy's type for it, or to None if it is not finite."""
    isfinite, real_one, complex_one = cmath.isfinite, np.float64(1), np.complex128(1)

    def general(value: Any) -> Any:
        array = np.asarray(value, complex)
        if not np.isfinite(array).all():
            return None
        return (array if signature.returns == "complex" or array.imag.any() else array.real)[()]

    if signature.shape or signature.returns == "real or imaginary":
        return general
    one = real_one if signature.returns == "real" else complex_one
    return lambda value: one * value if isfinite(value) else None  # quicker than a constructor
