"""Where a kernel keeps the promise in plain float64.

There nothing leaves the range of float64 unseen, and each rounding is like a small change of the
arguments. Elsewhere the same kernel runs in ``extended`` arithmetic. The tests here use only
arithmetic and comparisons, so they serve arrays, traced scalars and vector lanes alike.
"""

import cmath
import math
from collections.abc import Callable, Mapping
from functools import cache, reduce
from operator import and_
from typing import Any

from numpy.typing import NDArray

from jostle_kernels.arrays import double_factorial

_SMALLEST_ARGUMENT = 1e-30
_SMALLEST_VALUE = 1e-95  # the limits below keep an underflow from growing by more than 1e200
_LARGEST_OUTER = 400.0  # the rounding of q, beside exp(ik), costs a few times 1e-16 k
_DEEPEST_BARRIER = -2500.0
_FURTHEST_OFF_AXIS = 10.0
_LARGEST_OTHER = 1e3
_LOGARITHMS = ("inelastic_phase_dwba", "inelastic_phase_exact")

OfL = Callable[[Any], Any]


@cache
def _largest_inner(l: int) -> float:
    """The wave number at which f falls to 1e-40, or u**2 to 1e-200."""
    by_jost = math.pow(1e40 * double_factorial(2 * l - 1), 1 / max(l, 1))
    return min(by_jost, math.pow(1e100, 1 / (l + 1)), 1e6)


@cache
def _largest_outer(l: int) -> float:
    return min(_LARGEST_OUTER, _largest_inner(l))


def within(size: Any, largest: Any, smallest: float = _SMALLEST_ARGUMENT) -> Any:
    """Whether a modulus lies between the two, or is 0."""
    return (size < largest) & ((size > smallest) | (size == 0))


def trusted_arguments(
    l: Any, arguments: Mapping[str, Any], complex_k: bool, of_l: OfL = lambda function: function
) -> Any:
    """Whether ``arguments``, which may be all but k or k alone, are in that region."""
    inner, outer = of_l(_largest_inner)(l), of_l(_largest_outer)(l)
    largest = {"depth": inner * inner, "depth2": inner * inner, "gap": outer * outer}
    tests = []
    if arguments.keys() >= {"depth", "depth2", "gap", "coupling"}:
        # The two inner modes are rounded separately. That is like a change of the coupling, which
        # is a large one if they are nearly degenerate.
        depth, depth2 = arguments["depth"], arguments["depth2"]
        splitting = abs(depth2 + arguments["gap"] - depth) + abs(arguments["coupling"])
        tests.append(500 * splitting >= abs(depth) + abs(depth2))
    for name, x in arguments.items():
        if name in largest:
            tests += [within(abs(x), largest[name]), x > _DEEPEST_BARRIER]
        elif name != "k":
            tests.append(within(abs(x), _LARGEST_OTHER))
    if (k := arguments.get("k")) is not None:  # last, as it is mostly the only array
        if complex_k:
            height = abs(k.imag)
            tests.append(within(abs(k.real) + height, outer) & (height < _FURTHEST_OFF_AXIS))
        else:
            tests.append(within(abs(k), outer))
    unsettled = [test for test in tests if test is not True]  # True & array is slow in NumPy
    return reduce(and_, unsettled) if unsettled else True


def trusted_value(name: str, x: Any, modulus: Callable[[Any], Any] = abs) -> Any:
    """Whether one element of a result is finite, and too large to come from an underflow."""
    if name in _LOGARITHMS:  # of s12, which rounding must not have carried across the cut either
        return (abs(x.imag) < -math.log(_SMALLEST_VALUE) / 2) & (abs(x.real) < math.pi / 2 - 1e-4)
    size = modulus(x)
    return (size > _SMALLEST_VALUE) & (size < math.inf)


def plainly_trusted_values(name: str, values: NDArray[Any]) -> bool:
    """A test of a whole array that nearly always passes, in half the time of one for each value."""
    if name in _LOGARITHMS:
        return False
    return bool(abs(values.real).min() > _SMALLEST_VALUE) and cmath.isfinite(values.sum())
