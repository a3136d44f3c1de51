"""The public functions: for callers in Python, and for callers that Numba compiles."""

from collections.abc import Callable
from inspect import signature as parameters_of
from types import FunctionType
from typing import Any, cast

import numpy as np
from numba import njit, objmode, types
from numba.extending import overload

from jostle.fast.compiling import Function, at_a_point, named, result_type
from jostle.fast.threads import evaluate
from jostle.numerics import dispatch as float64
from jostle.numerics.scalars import are_scalars
from jostle_kernels import SIGNATURES

# Numba matches keywords to the parameters of a function, so each list of them needs its own.
_TAKING: dict[str, Callable[[Any], Any]] = {
    "depth": lambda f: lambda l, depth: f(l, (depth,)),
    "k depth": lambda f: lambda l, k, depth: f(l, (k, depth)),
    "k r depth": lambda f: lambda l, k, r, depth: f(l, (k, r, depth)),
    "k depth depth2 gap": lambda f: lambda l, k, depth, depth2, gap: f(l, (k, depth, depth2, gap)),
    "k depth depth2 gap coupling": lambda f: (
        lambda l, k, depth, depth2, gap, coupling: f(l, (k, depth, depth2, gap, coupling))
    ),
}


def compiled(function: Function) -> Function:
    """The twin of a float64 function, for export by ``jostle.fast``."""
    name = function.__name__
    twin = FunctionType(function.__code__, {"call": _call, "__name__": "jostle.fast"})
    twin.__annotations__ = function.__annotations__
    twin.__doc__ = f"{SIGNATURES[name].summary}\n\nAs ``jostle.{name}``, compiled."

    def for_types(*args: Any, **kwargs: Any) -> Any:
        l, *kinds = map(
            types.unliteral, parameters_of(twin).bind(*args, **kwargs).arguments.values()
        )
        taking = _TAKING[" ".join(SIGNATURES[name].arguments)]
        return named(taking(_inside_njit(name, l, kinds)), name)

    overload(twin, strict=False)(for_types)
    return cast(Function, twin)


def _call(name: str, l: Any, *values: Any) -> Any:
    if are_scalars(values):  # one point is quicker in Python than the way into Numba
        return float64.call(name, l, *values)
    return evaluate(name, l, dict(zip(SIGNATURES[name].arguments, values, strict=True)))


def _typed_call(name: str, l: Any, values: tuple[Any, ...]) -> Any:
    """With the type that was promised to Numba, which cannot depend on the values."""
    return np.asarray(_call(name, l, *values), str(result_type(name)))[()]


def _dimensions(kind: Any) -> int:
    if isinstance(kind, types.List | types.ListType | types.BaseTuple):
        inner = kind[0] if isinstance(kind, types.BaseTuple) and len(kind) else None
        return 1 + _dimensions(getattr(kind, "dtype", inner))
    return int(getattr(kind, "ndim", 0))


def _inside_njit(name: str, l: Any, kinds: list[Any]) -> Any:
    """``f(l, values)`` for arguments of these Numba types.

    Valid scalars stay in machine code. All else goes back through Python, which has the checks,
    their messages, the threads, the extended arithmetic and the balls.
    """
    signature, element = SIGNATURES[name], result_type(name)
    shape = signature.shape
    dimensions = max(map(_dimensions, kinds)) + len(shape)
    returned = types.Array(element, dimensions, "C") if dimensions else element

    def through_python(l: Any, values: Any) -> Any:
        with objmode(value=returned):
            value = _typed_call(name, l, values)
        return value  # noqa: RET504

    slow = njit(named(through_python, name))
    complex_k = signature.complex_k and isinstance(kinds[0], types.Complex)
    reals = kinds[complex_k:]
    if not isinstance(l, types.Integer) or not all(
        isinstance(kind, types.Integer | types.Float) for kind in reals
    ):
        return slow
    if not (point := at_a_point(name, complex_k)):
        return slow

    def number(l: Any, values: Any) -> Any:
        elements, usable = point(l, values)
        return elements[0] if usable else slow(l, values)

    def matrix(l: Any, values: Any) -> Any:
        elements, usable = point(l, values)
        return np.array(elements).reshape(shape) if usable else slow(l, values)

    return njit(named(matrix if shape else number, name))
