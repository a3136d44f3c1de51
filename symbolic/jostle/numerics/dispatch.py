"""Run a generated kernel on a user's arguments: at one point in Python, or block by block.

Each point takes the first of three arithmetics that keeps its digits: plain float64, the extended
numbers, or balls.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import nan
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import jostle_kernels
from jostle import arguments as checks
from jostle.errors import InputError, unknown_name
from jostle.numerics.blocks import Points
from jostle.numerics.blocks import as_array as as_array
from jostle.numerics.rescue import rescued
from jostle.numerics.scalars import are_scalars, at_one_point
from jostle.numerics.trust import plainly_trusted_values, trusted_arguments, trusted_value
from jostle_kernels import SIGNATURES, Signature

_BLOCK = 32768  # points at a time: few calls of NumPy, and temporaries that stay in the cache
_QUICKER_THAN_BALLS = 16  # points, for which one more pass of NumPy finds condition numbers
_AT_ONE_POINT: dict[str, dict[int, Callable[..., Any]]] = {name: {} for name in SIGNATURES}

Block = Sequence[Any]


@dataclass(frozen=True)
class Engine:
    """A way to compute blocks of points of one quantity: here, in NumPy."""

    name: str
    signature: Signature
    kernel: Callable[..., Any]
    block: int = _BLOCK

    def plain(self, l: int, block: Block, rows: NDArray[Any]) -> Any:
        """Fill ``rows``, and say for each whether it holds, or give True if all do."""
        trusted = self.trusted(l, block, self.signature.arguments)
        if trusted is False:
            return np.zeros(len(rows), bool)
        rows[...] = self.kernel(l, *block)
        if trusted is True and plainly_trusted_values(self.name, rows):
            return True
        return trusted_value(self.name, rows).reshape(len(rows), -1).all(axis=1) & trusted

    def trusted(self, l: int, block: Block, names: Collection[str]) -> Any:
        """For each point whether these arguments suit plain float64, or one bool for all."""
        columns = zip(self.signature.arguments, block, strict=True)
        # Python's own floats are many times as quick as NumPy's scalars.
        arguments = {a: x if x.ndim else x.item() for a, x in columns if a in names}
        complex_k, k = any(x.dtype == complex for x in block), arguments.get("k")
        if isinstance(k, np.ndarray) and not complex_k:
            # The positive k that are trusted form an interval, so its two ends may settle it.
            ends = ({**arguments, "k": float(end)} for end in (k.min(), k.max()))
            if all(end["k"] > 0 and trusted_arguments(l, end, False) is True for end in ends):
                return True
        found = trusted_arguments(l, arguments, complex_k)
        if isinstance(found, bool) or 0 < np.count_nonzero(found) < found.size:
            return found
        return bool(found[0])

    def extended(self, l: int, block: Block, rows: NDArray[Any]) -> None:
        """Fill ``rows``, with NaN where the digits are lost."""
        from jostle.numerics.extended.arrays import fill  # not at the top: it takes 25 ms to load

        fill(self.kernel, l, block, rows)

    def each(self, work: Callable[[int], bool], starts: range) -> Iterable[bool]:
        return map(work, starts)


def evaluate(
    name: str,
    l: int,
    arguments: Mapping[str, ArrayLike],
    *,
    kernels: ModuleType = jostle_kernels,
    rescue: bool = True,
) -> Any:
    """The kernel ``name`` at ``arguments``: a scalar for scalars, else an array.

    Without ``rescue``, a point that needs ball arithmetic is NaN.
    """
    if name not in kernels.SIGNATURES:
        raise unknown_name("quantity", name, kernels.SIGNATURES)
    signature, kernel = kernels.SIGNATURES[name], getattr(kernels, name)
    l = checks.partial_wave(l)
    checks.check_names(name, signature, arguments)
    if are_scalars(arguments.values()):
        point = at_one_point(kernel, signature, l, rescue)
        if kernels is jostle_kernels and rescue:
            _AT_ONE_POINT[name][l] = point
        if (value := point(**arguments)) is not None:
            return value
    return in_blocks(Engine(name, signature, kernel), l, arguments, rescue)


def call(name: str, l: Any, *values: Any) -> Any:
    """``evaluate`` with the arguments in order, and a short cut for a scalar call seen before."""
    if type(l) is int and (point := _AT_ONE_POINT[name].get(l)):
        value = point(*values)
        if value is not None:
            return value
    return evaluate(name, l, dict(zip(SIGNATURES[name].arguments, values, strict=True)))


def in_blocks(engine: Engine, l: int, arguments: Mapping[str, ArrayLike], rescue: bool) -> Any:
    """The array path of ``evaluate``, with the work done by ``engine``."""
    signature = engine.signature
    points = Points.of(engine.name, signature, arguments)
    if points.size > 1000:
        _keep_freed_memory()

    def compute(start: int, rows: NDArray[Any]) -> None:
        block = points.block(start, start + len(rows))
        with np.errstate(all="ignore"):
            if (holds := engine.plain(l, block, rows)) is not True:
                _mend(engine, l, block, rows, ~holds, rescue)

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


def _mend(
    engine: Engine, l: int, block: Block, rows: NDArray[Any], failed: NDArray[Any], rescue: bool
) -> None:
    """Compute the ``failed`` rows again."""
    if not failed.any():
        return
    for argument, column in zip(engine.signature.arguments, block, strict=True):
        if np.isfinite(column).all():
            continue
        unknown = np.isnan(column)
        if (infinite := np.isinf(column) & ~unknown).any():
            value = np.asarray(column)[infinite][0]
            raise InputError(f"{engine.name}: {argument} must be finite, not {value}")
        rows[failed & unknown] = nan if rows.dtype == float else complex(nan, nan)
        failed = failed & ~unknown
    places = np.flatnonzero(failed)
    if places.size:
        mended = np.empty((places.size, *rows.shape[1:]), rows.dtype)
        engine.extended(l, _taken(block, places), mended)
        rows[places], places = mended, places[_has_nan(mended)]
    if places.size >= _QUICKER_THAN_BALLS:
        from jostle.numerics.extended.arrays import estimates_of, excused

        values = excused(estimates_of(engine.kernel), l, _taken(block, places), places.size)
        rows[places], places = values.reshape(-1, *rows.shape[1:]), places[_has_nan(values)]
    for place in places if rescue else ():
        point = [x.item() for x in _taken(block, place)]
        value = rescued(engine.name, engine.signature, engine.kernel, l, point)
        rows[place] = value.real if rows.dtype == float else value


def _taken(block: Block, places: Any) -> Block:
    """A scalar becomes an array of one: it could turn into a Python complex, which raises."""
    return [column.take(places) if column.ndim else column.reshape(1) for column in block]


def _has_nan(rows: NDArray[Any]) -> Any:
    return np.isnan(rows).reshape(len(rows), -1).any(axis=1)
