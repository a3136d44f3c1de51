"""Run a compiled kernel on a user's arrays, in threads."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from threading import Lock
from typing import Any

import numpy as np
from numba import config
from numpy.typing import ArrayLike, NDArray

from jostle import arguments as checks
from jostle.fast.compiling import over_arrays
from jostle.numerics import evaluate as float64

_BLOCK = 2**16  # enough work for a thread to be worth handing the interpreter's lock around
_MAX_THREADS = 32
_RESCUING = Lock()  # mpmath's caches are not made for threads


def evaluate(name: str, l: int, arguments: Mapping[str, ArrayLike], *, rescue: bool = True) -> Any:
    """As ``jostle.numerics.evaluate.evaluate``, to which ``rescue`` leaves non-finite points."""
    signature, l = checks.signature_of(name), checks.partial_wave(l)

    def fill(l: int, block: Sequence[Any], rows: NDArray[Any]) -> bool:
        columns = tuple(map(_plain, block))
        loop = over_arrays(name, any(column.dtype.kind == "c" for column in columns))
        if not loop(l, columns, rows.reshape(-1)) and rescue:
            failed = ~np.isfinite(rows).reshape(len(rows), -1).all(axis=1)
            points = (np.broadcast_to(column, len(rows))[failed] for column in columns)
            with _RESCUING:
                rows[failed] = float64.evaluate(
                    name, l, dict(zip(signature.arguments, points, strict=True))
                )
        return True

    engine = float64.Engine(fill, _BLOCK, _in_threads)
    return float64.in_blocks(name, signature, l, arguments, engine, rescue=False)


def _plain(column: Any) -> NDArray[Any]:
    array = np.ascontiguousarray(column)
    return array if array.flags.aligned else array.copy()


def _in_threads(work: Callable[[int], bool], starts: range) -> Iterable[bool]:
    """Python's threads, not Numba's: those cannot be both forked and entered twice."""
    threads = min(config.NUMBA_NUM_THREADS, len(starts) // 2, _MAX_THREADS)
    if threads < 2:
        return map(work, starts)
    remaining = iter(starts)

    def drain() -> bool:
        try:
            return all(map(work, remaining))
        finally:  # after an interrupt or a failure, the other threads stop too
            for _ in remaining:
                pass

    with ThreadPoolExecutor(threads - 1) as pool:
        others = [pool.submit(drain) for _ in range(threads - 1)]
        return [drain(), *(other.result() for other in others)]
