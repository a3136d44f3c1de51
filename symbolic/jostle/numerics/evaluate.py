"""Run a generated kernel on a user's arguments: check them, broadcast, and work block by block."""

from collections.abc import Mapping
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import jostle_kernels
from jostle import arguments as checks
from jostle.errors import InputError, unknown_name
from jostle_kernels import Signature

_BLOCK = 8192  # points at a time, so that the temporaries stay in the cache


def evaluate(
    name: str,
    l: int,
    arguments: Mapping[str, ArrayLike],
    *,
    kernels: ModuleType = jostle_kernels,
    rescue: bool = True,
) -> Any:
    """The kernel ``name`` at ``arguments``: a scalar for scalars, else an array.

    Far outside the promised domain an intermediate value can leave the range of float64 although
    the result does not. With ``rescue``, such points are computed again in arbitrary precision.
    """
    if name not in kernels.SIGNATURES:
        raise unknown_name("quantity", name, kernels.SIGNATURES)
    signature, kernel = kernels.SIGNATURES[name], getattr(kernels, name)
    l = checks.partial_wave(l)
    checks.check_names(name, signature, arguments)
    arrays = {a: as_array(name, signature, a, arguments[a]) for a in signature.arguments}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        raise checks.not_broadcast(name, {a: x.shape for a, x in arrays.items()}) from None

    dtype = np.float64 if signature.returns == "real" else np.complex128
    result = np.empty(shape + signature.shape, dtype)
    rows = result.reshape(-1, *signature.shape)
    flat = [_flattened(array, shape) for array in arrays.values()]
    with np.errstate(all="ignore"):
        for start in range(0, len(rows), _BLOCK):
            place = slice(start, start + _BLOCK)
            block = [x if isinstance(x, np.generic) else x[place] for x in flat]
            rows[place] = kernel(l, *block)
            if rescue and not np.isfinite(rows[place]).all():
                _rescue(name, l, dict(zip(arrays, block, strict=True)), rows[place])
    if signature.returns == "real or imaginary" and not (abs(result.imag) > 0).any():
        result = result.real.copy()
    return result[()]


def as_array(name: str, signature: Signature, argument: str, value: Any) -> NDArray[Any]:
    """One argument of the function ``name``, checked."""
    try:
        if type(value).__module__.startswith(("pint", "astropy.units")):
            raise InputError(f"{name}: {argument} has a unit; give it in units of the well")
        array = np.asarray(np.ma.filled(value * 1.0, np.nan) if _is_masked(value) else value)
        if array.dtype == object:
            array = np.array([x + 0j for x in array.flat], complex).reshape(array.shape)
        if array.dtype.kind not in "iufc":
            raise TypeError
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        message = f"{name}: {argument} must be a number or an array of numbers, not {value!r:.60}"
        raise InputError(message) from None
    if checks.may_be_complex(signature, argument):
        return array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    if array.dtype.kind == "c" and (off_axis := abs(array.imag) > 0).any():
        raise checks.not_real(name, argument, array[off_axis][0])
    array = array.real.astype(float, copy=False)
    if argument in checks.NONNEGATIVE and np.fmin.reduce(array, axis=None, initial=0) < 0:
        raise checks.negative(name, argument, array[array < 0][0])
    return array


def _is_masked(value: Any) -> bool:
    return type(value).__module__.startswith("numpy.ma")


def _flattened(array: NDArray[Any], shape: tuple[int, ...]) -> Any:
    """A scalar, or something to slice blocks from that copies no more than the block."""
    if array.size == 1:
        return array.reshape(())[()]
    if array.shape == shape and array.flags.c_contiguous:
        return array.reshape(-1)
    return np.broadcast_to(array, shape).flat


def _rescue(name: str, l: int, block: Mapping[str, Any], rows: NDArray[Any]) -> None:
    columns = {argument: np.broadcast_to(x, len(rows)) for argument, x in block.items()}
    failed = ~np.isfinite(rows).reshape(len(rows), -1).all(axis=1)
    for column in columns.values():
        failed &= np.isfinite(column)
    for index in np.flatnonzero(failed):
        from jostle.precise.evaluate import evaluate as precisely

        try:
            value = precisely(name, l, {a: x[index] for a, x in columns.items()}, digits=17)
        except InputError:  # a true singularity
            continue
        rows[index] = np.array(value.tolist() if rows.ndim > 1 else value, dtype=rows.dtype)
