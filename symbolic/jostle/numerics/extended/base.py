"""What the extended numbers are built on: arrays, traced scalars or vector lanes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any

from jostle.numerics.translation import translated
from jostle_kernels import arrays, divided, entire

Base = SimpleNamespace
"""The operations of ``jostle_kernels.arrays``, and some routines, for one kind of float64.

``exponent_of(x)`` is floor(log2(x)) for a normal x > 0. ``two_to(n)`` is 2**n for a whole n up to
1023, and negligible from -1023 down. ``of_l(function)`` makes a function of l work on this l.
"""

_ROUTINES: tuple[Any, ...] = (
    divided.are_close,
    divided.differences_by_series,
    entire.needs_series,
    entire.u_by_series,
)


def base_of(operations: Mapping[str, Any], of_l: Callable[[Any], Any]) -> Base:
    routines = {routine.__name__: translated(routine, operations, of_l) for routine in _ROUTINES}
    return Base(**{**vars(arrays), **operations, **routines}, of_l=of_l)


class Extended(ABC):
    """What the two kinds of number share. A comparison gives the base's kind of truth value."""

    __array_ufunc__ = None

    @abstractmethod
    def __add__(self, other: Any) -> Any: ...

    @abstractmethod
    def __neg__(self) -> Any: ...

    @abstractmethod
    def _above(self, other: Any) -> Any:
        """A float64 with the sign of the difference."""

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __lt__(self, other: Any) -> Any:
        return self._above(other) < 0

    def __le__(self, other: Any) -> Any:
        return self._above(other) <= 0

    def __gt__(self, other: Any) -> Any:
        return self._above(other) > 0

    def __ge__(self, other: Any) -> Any:
        return self._above(other) >= 0

    def __eq__(self, other: Any) -> Any:
        return self._above(other) == 0
