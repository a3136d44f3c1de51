"""A user's arrays: checked, broadcast, and cut into blocks without a copy of the whole."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jostle import arguments as checks
from jostle.errors import InputError
from jostle_kernels import Signature


@dataclass(frozen=True)
class Points:
    """The points at which a function is wanted, in C order."""

    shape: tuple[int, ...]
    columns: list[Any]
    """For each argument a scalar, a flat array, or an array of ``shape``."""

    @classmethod
    def of(cls, name: str, signature: Signature, arguments: Mapping[str, ArrayLike]) -> "Points":
        checks.check_names(name, signature, arguments)
        arrays = {a: _checked(name, signature, a, arguments[a]) for a in signature.arguments}
        shapes = {array.shape for array in arrays.values() if array.ndim}
        try:
            shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
        except ValueError:
            raise checks.not_broadcast(name, {a: x.shape for a, x in arrays.items()}) from None
        return cls(shape, [_column(array, shape) for array in arrays.values()])

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def block(self, start: int, stop: int) -> list[Any]:
        """The arguments at these points: scalars and flat arrays, float64 or complex128."""
        return [_as_float64(_slab(x, start, stop)) if x.ndim else x for x in self.columns]


def _column(array: NDArray[Any], shape: tuple[int, ...]) -> Any:
    if array.size == 1 and (not array.ndim or math.prod(shape) > 1):
        return _as_float64(array).reshape(())[()]
    if array.shape == shape and array.flags.c_contiguous:
        return array.reshape(-1)
    return np.broadcast_to(array, shape)


def _slab(array: NDArray[Any], start: int, stop: int) -> NDArray[Any]:
    """``array.flat[start:stop]``, at the speed of a plain copy."""
    if array.ndim == 1:
        return array[start:stop]
    row = array.size // len(array)
    first, last = start // row, (stop - 1) // row
    start, stop = start - first * row, stop - first * row
    if first == last:
        return _slab(array[first], start, stop)
    if row > stop - start:
        return np.concatenate([_slab(array[first], start, row), _slab(array[last], 0, stop - row)])
    return array[first : last + 1].reshape(-1)[start:stop]


def as_array(name: str, signature: Signature, argument: str, value: Any) -> NDArray[Any]:
    """One argument of the function ``name``, checked, as float64 or complex128."""
    return _as_float64(_checked(name, signature, argument, value))


def _as_float64(array: NDArray[Any]) -> NDArray[Any]:
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def _checked(name: str, signature: Signature, argument: str, value: Any) -> NDArray[Any]:
    checks.refuse_units(name, argument, value)
    try:
        array = np.asarray(_with_nan(value) if checks.has_masked(value) else value)
        if array.dtype == object:
            array = np.array([x + 0j for x in array.flat], complex).reshape(array.shape)
        if array.dtype.kind not in "iufc":
            raise TypeError
    except (TypeError, ValueError, OverflowError):
        message = f"{name}: {argument} must be a number or an array of numbers, not {value!r:.60}"
        raise InputError(message) from None
    if checks.may_be_complex(signature, argument):
        return array
    if array.dtype.kind == "c" and array.imag.any() and (off_axis := abs(array.imag) > 0).any():
        raise checks.not_real(name, argument, array[off_axis][0])
    array = array.real
    if argument in checks.NONNEGATIVE and np.fmin.reduce(array, axis=None, initial=0) < 0:
        raise checks.negative(name, argument, float(array[array < 0][0]))
    return array


def _with_nan(value: Any) -> Any:
    """NaN in place of each masked element."""
    if isinstance(value, list | tuple):
        return list(map(_with_nan, value))
    return np.where(checks.mask_of(value), np.nan, np.asarray(value))
