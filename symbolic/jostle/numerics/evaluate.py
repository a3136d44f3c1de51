"""Run a generated kernel on a user's arguments: at one point in Python, or block by block."""

from cmath import isfinite
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import jostle_kernels
from jostle import arguments as checks
from jostle.errors import InputError, unknown_name
from jostle.numerics.blocks import Points
from jostle.numerics.blocks import as_array as as_array
from jostle.numerics.scalars import are_scalars, at_one_point
from jostle_kernels import SIGNATURES, Signature

_BLOCK = 16384  # points at a time: few calls of NumPy, and temporaries that stay in the cache
_AT_ONE_POINT: dict[str, dict[int, Callable[..., Any]]] = {name: {} for name in SIGNATURES}


@dataclass(frozen=True)
class Engine:
    """A way to compute blocks of points."""

    fill: Callable[[int, Sequence[Any], NDArray[Any]], bool]
    """``fill(l, block, rows)`` writes the values into ``rows``. False: not all may be finite."""
    block: int = _BLOCK
    each: Callable[[Callable[[int], bool], range], Iterable[bool]] = map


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
    if are_scalars(arguments.values()):
        point = at_one_point(kernel, signature, l)
        if kernels is jostle_kernels:
            _AT_ONE_POINT[name][l] = point
        if (value := point(**arguments)) is not None:
            return value

    def fill(l: int, block: Sequence[Any], rows: NDArray[Any]) -> bool:
        rows[...] = kernel(l, *block)
        return isfinite(rows.sum())

    with np.errstate(all="ignore"):
        return in_blocks(name, signature, l, arguments, Engine(fill), rescue)


def call(name: str, l: Any, *values: Any) -> Any:
    """``evaluate`` with the arguments in order, and a short cut for a scalar call seen before."""
    if type(l) is int and (point := _AT_ONE_POINT[name].get(l)):
        value = point(*values)
        if value is not None:
            return value
    return evaluate(name, l, dict(zip(SIGNATURES[name].arguments, values, strict=True)))


def in_blocks(
    name: str,
    signature: Signature,
    l: int,
    arguments: Mapping[str, ArrayLike],
    engine: Engine,
    rescue: bool,
) -> Any:
    """The array path of ``evaluate``, with the work done by ``engine``."""
    points = Points.of(name, signature, arguments)
    if points.size > 1000:
        _keep_freed_memory()

    def compute(start: int, rows: NDArray[Any]) -> None:
        block = points.block(start, start + len(rows))
        if not engine.fill(l, block, rows) and rescue:
            _rescue(name, l, dict(zip(signature.arguments, block, strict=True)), rows)

    def attempt(dtype: type, narrowed: bool = False) -> Any:
        result: NDArray[Any] = np.empty(points.shape + signature.shape, dtype)
        everything = result.reshape(-1, *signature.shape)

        def fits(start: int) -> bool:
            place = everything[start : start + engine.block]
            rows = np.empty(place.shape, complex) if narrowed else place
            compute(start, rows)
            if narrowed:
                place[...] = rows.real
            return not (narrowed and (abs(rows.imag) > 0).any())

        return result[()] if all(engine.each(fits, range(0, points.size, engine.block))) else None

    if signature.returns == "real or imaginary":
        # Starting again takes less memory than converting a complex result.
        real = attempt(float, narrowed=True)
        return attempt(complex) if real is None else real
    return attempt(float if signature.returns == "real" else complex)


@cache
def _keep_freed_memory() -> None:
    """Free one large block, which is never touched and so costs nothing.

    Until a program has done so, glibc returns each block's temporaries to the system and takes
    page faults to get them back, which is three quarters of the time. See mallopt(3).
    """
    np.empty(20 * 2**20, np.uint8)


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
