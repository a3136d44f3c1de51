# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The operations in which the float64 kernels are written, for NumPy arrays.

Besides arithmetic the kernels use nothing else, so the same text runs on other kinds of number if
these names are given other meanings. A function under ``cache`` takes l first, and no arrays.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

Values: TypeAlias = Any
"""An array or a scalar, or another kind of number that has the same arithmetic."""
Pair: TypeAlias = tuple[Values, Values]
T = TypeVar("T")
State = TypeVar("State", bound=tuple[Values, ...])

arctan, arctan2, cos, cosh, exp, log = np.arctan, np.arctan2, np.cos, np.cosh, np.exp, np.log
maximum, rint, sin, sinh, sqrt, tan = np.maximum, np.rint, np.sin, np.sinh, np.sqrt, np.tan
tanh, where, is_complex, nan, pi = np.tanh, np.where, np.iscomplexobj, math.nan, math.pi


def piecewise(
    condition: Values,
    then: Callable[..., T],
    otherwise: Callable[..., T],
    l: int,
    *arguments: Values,
) -> T:
    """then(l, *arguments) where the condition holds, else the other. Each sees only its points."""
    count = np.count_nonzero(condition)
    if count == 0:
        return otherwise(l, *arguments)
    if count == np.size(condition):
        return then(l, *arguments)
    shape = np.broadcast(condition, *arguments).shape

    def flat(x: Values) -> Values:
        return (x if x.shape == shape else np.broadcast_to(x, shape)).ravel()

    condition = flat(condition)
    places = condition.nonzero()[0], (~condition).nonzero()[0]
    first, second = (
        function(l, *[flat(x).take(place) if getattr(x, "ndim", 0) else x for x in arguments])
        for function, place in zip((then, otherwise), places, strict=True)
    )

    def merged(a: Values, b: Values) -> Values:
        inner = np.shape(a)[1:]
        result = np.empty(condition.shape + inner, np.result_type(a, b))
        result[places[0]], result[places[1]] = a, b
        return result.reshape(shape + inner)

    if isinstance(first, tuple) and isinstance(second, tuple):
        return cast(T, tuple(map(merged, first, second)))
    return cast(T, merged(first, second))


def fold(
    step: Callable[..., State], numbers: Iterable[float], state: State, *constants: Values
) -> State:
    """A loop: for each of the numbers n, the state becomes step(n, *state, *constants)."""
    for n in numbers:
        state = step(n, *state, *constants)
    return state


def polynomial(coefficients: Sequence[float], x: Values) -> Values:
    """Horner's rule, for two or more coefficients with the highest first."""
    total = coefficients[0] * x
    total += coefficients[1]
    for coefficient in coefficients[2:]:
        total *= x
        total += coefficient
    return total


def int_power(x: Values, n: int) -> Values:
    """x**n by squaring, which is many times quicker than pow."""
    if n < 2:
        return x if n == 1 else x**0 if n == 0 else 1 / int_power(x, -n)
    half = int_power(x, n // 2)
    return half * half * x if n % 2 else half * half


def joined(real: Values, imag: Values) -> Values:
    """real + i imag."""
    result = np.empty(np.broadcast(real, imag).shape, complex)
    result.real, result.imag = real, imag
    return result


def root(x: Values) -> Values:
    """The square root, with +i times the root of -x for negative x."""
    if is_complex(x) or not np.count_nonzero(x < 0):
        return sqrt(x)
    return joined(sqrt(maximum(x, 0)), sqrt(maximum(-x, 0)))


def either_root(z: Values) -> Values:
    """One of the square roots of a complex z other than 0, sooner than the principal one."""
    larger = sqrt(0.5 * (abs(z) + abs(z.real)))
    smaller, right = 0.5 * z.imag / larger, z.real >= 0
    return joined(where(right, larger, smaller), where(right, smaller, larger))


def abs2(x: Values) -> Values:
    """The squared modulus."""
    return x.real**2 + x.imag**2 if is_complex(x) else x**2


def ratio(top: Values, bottom: Values) -> Values:
    """top/bottom, and 0 wherever top is."""
    return top / where(top == 0, 1, bottom)


def resolved(square: Values, noise: Values) -> Values:
    """1, or NaN where a squared modulus is within 2**22 roundings, each of the square ``noise``.

    Further out, the square of the relative rounding error is below 1e-12.
    """
    return one_unless(square < 2.0**-60 * noise)


def one_unless(lost: Values) -> Values:
    return where(lost, nan, 1.0) if np.count_nonzero(lost) else 1.0


@cache
def double_factorial(n: int) -> float:
    """n!!, continued to negative odd n by n!! = (n + 2)!!/(n + 2)."""
    return math.prod(range(n, 1, -2)) / math.prod(range(n + 2, 1, 2))


def matrix(rows: Sequence[Sequence[Values]]) -> Values:
    """An array whose last two axes are these rows and columns."""
    elements = np.broadcast_arrays(*(element for row in rows for element in row))
    return np.stack(elements, axis=-1).reshape(*elements[0].shape, len(rows), -1)


def exp_i(x: Values) -> Values:
    """exp(ix). It holds both the cosine and the sine, for less than NumPy takes for either."""
    if not getattr(x, "ndim", 0):
        return exp(1j * x)
    if is_complex(x):
        return exp(-x.imag) * exp_i(x.real)
    if x.size and x.min() > -1e6 and x.max() < 1e6:
        return _exp_i_by_table(0, x)
    return piecewise(abs(x) < 1e6, _exp_i_by_table, lambda l, x: exp(1j * x), 0, x)


def _circle(points: int) -> Values:
    """The roots of unity. They are made by symmetry, so that their small parts are accurate."""
    sines = sin(np.arange(points // 4 + 1) * (2 * pi / points))
    quadrant = joined(sines[:0:-1], sines[:-1])
    return np.concatenate([quadrant, 1j * quadrant, -quadrant, -1j * quadrant])


_POINTS = 1024
_CIRCLE = _circle(_POINTS)
# The angle between two of them in two parts. The first is so short that its multiples are exact.
_PI_HEAD = round(pi * 2**23) / 2**23
_ANGLE = _PI_HEAD * 2 / _POINTS, (pi - _PI_HEAD + math.sin(pi)) * 2 / _POINTS
_ROUNDER = 1.5 * 2**52  # a sum with this is rounded to a whole number, which its low bits hold


def _exp_i_by_table(l: int, x: Values) -> Values:
    """The nearest root of unity, turned by the short series of the angle that remains."""
    n = np.multiply(x, _POINTS / (2 * pi), dtype=float)
    n += _ROUNDER
    result = _CIRCLE.take(n.view(np.int64) & (_POINTS - 1))
    n -= _ROUNDER
    rest = x - n * _ANGLE[0]
    n *= _ANGLE[1]
    rest -= n
    square = rest * rest
    turn = np.empty_like(result)
    turn.real = polynomial((1 / 24, -1 / 2, 1.0), square)
    np.multiply(polynomial((1 / 120, -1 / 6, 1.0), square), rest, out=turn.imag)
    result *= turn
    return result
