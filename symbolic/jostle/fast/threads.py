"""Run a compiled kernel on a user's arrays, in threads."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numba import config
from numpy.typing import ArrayLike, NDArray

import jostle_kernels
from jostle import arguments as checks
from jostle.fast.compiling import over_arrays
from jostle.numerics.dispatch import Block, Engine, in_blocks

_BLOCK = 2**17  # enough work for a thread to be worth handing the interpreter's lock around
_MAX_THREADS = 32
_WORTH_COMPILING = 256  # points of a block in extended arithmetic; NumPy does fewer


def evaluate(name: str, l: int, arguments: Mapping[str, ArrayLike]) -> Any:
    """As ``jostle.numerics.dispatch.evaluate``."""
    signature, l = checks.signature_of(name), checks.partial_wave(l)
    engine = _Compiled(name, signature, getattr(jostle_kernels, name), _BLOCK)
    return in_blocks(engine, l, arguments, rescue=True)


class _Compiled(Engine):
    """NumPy's engine takes over if Numba fails."""

    def _loop(self, block: Block, extended: bool) -> Any:
        return over_arrays(self.name, any(x.dtype == complex for x in block), extended)

    def plain(self, l: int, block: Block, rows: NDArray[Any]) -> Any:
        if not (loop := self._loop(block, extended=False)):
            return super().plain(l, block, rows)
        trusted = self.trusted(l, block, {*self.signature.arguments} - {"k"})  # the loop tests k
        if trusted is False:
            return np.zeros(len(rows), bool)
        if loop(l, tuple(map(_contiguous, block)), rows.reshape(-1)) and trusted is True:
            return True
        return ~np.isnan(rows.real).reshape(len(rows), -1).any(axis=1) & trusted

    def extended(self, l: int, block: Block, rows: NDArray[Any]) -> None:
        if len(rows) >= _WORTH_COMPILING and (loop := self._loop(block, extended=True)):
            loop(l, tuple(map(_contiguous, block)), rows.reshape(-1))
        else:
            super().extended(l, block, rows)

    def each(self, work: Callable[[int], bool], starts: range) -> Iterable[bool]:
        """Python's threads, not Numba's: those cannot be both forked and entered twice."""
        threads = min(config.NUMBA_NUM_THREADS, starts.stop // 100_000, _MAX_THREADS)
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


def _contiguous(column: Any) -> NDArray[Any]:
    array = np.ascontiguousarray(column)
    return array if array.flags.aligned else array.copy()
