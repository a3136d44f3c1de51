"""The numbers, their arithmetic, and powers.

A result whose estimate is too large is computed again in balls. So this arithmetic has to be quick
and honest at ordinary points, and may give up anywhere else.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from jostle_kernels import arrays


class Rounded:
    """Errors are relative to the modulus of ``value``, in units of 2**-53.

    They add in squares. The sum of the worst cases would double in every layer of a potential.
    """

    __slots__ = ("value", "variance")
    __array_ufunc__ = None  # so that NumPy's scalars leave the arithmetic to this class

    def __init__(self, value: Any, error: Any = 0.0, *, variance: Any = None) -> None:
        self.value, self.variance = value, error * error if variance is None else variance

    @property
    def error(self) -> Any:
        return self.variance**0.5

    @property
    def slack(self) -> Any:
        """The absolute error."""
        return 0.0 if is_constant(self.variance, 0) else abs(self.value) * self.error

    def __neg__(self) -> "Rounded":
        return Rounded(-self.value, variance=self.variance)

    def __add__(self, other: Any) -> "Rounded":
        if is_constant(other, 0):
            return self
        other = rounded(other)
        return _sum(self.value + other.value, self, other)

    def __sub__(self, other: Any) -> "Rounded":
        if is_constant(other, 0):
            return self
        other = rounded(other)
        return _sum(self.value - other.value, self, other)

    def __rsub__(self, other: Any) -> "Rounded":
        return -self if is_constant(other, 0) else rounded(other) - self

    def __mul__(self, other: Any) -> Any:
        if is_constant(other, 0) or is_constant(other, 1):
            return self if other else 0
        other = rounded(other)
        return _product(self.value * other.value, self, other)

    __radd__, __rmul__ = __add__, __mul__


def is_constant(x: Any, number: int) -> bool:
    """Whether ``x`` is that constant, with which there is nothing to compute."""
    return type(x) in (int, float) and x == number


def rounded(x: Any) -> Rounded:
    if isinstance(x, Rounded):
        return x
    return Rounded(
        np.complex128(x) if isinstance(x, complex) else np.float64(x), float(abs(x) > 2**53)
    )


def with_slack(value: Any, slack: Any) -> Rounded:
    return Rounded(value, 1.0 if is_constant(slack, 0) else slack / abs(value) + 1)


def _sum(value: Any, first: Rounded, second: Rounded) -> Rounded:
    size = abs(value)
    shares = [
        (abs(x.value) / size) ** 2 * x.variance
        for x in (first, second)
        if not is_constant(x.variance, 0)
    ]
    if len(shares) < 2:
        return Rounded(value, variance=sum(shares, 1.0))
    common = np.minimum(first.variance, second.variance)  # as in x + x, it does not average out
    return Rounded(value, variance=np.maximum(shares[0] + shares[1], common) + 1)


def _product(value: Any, first: Rounded, second: Rounded) -> Rounded:
    a, b = first.variance, second.variance
    return Rounded(value, variance=a + (b + 3) if np.ndim(a) else b + (a + 3))


def plain(x: Any) -> Any:
    return x.value if isinstance(x, Rounded) else x


def is_complex(x: Any) -> bool:
    return bool(np.iscomplexobj(plain(x)))


def divide(top: Any, bottom: Any) -> Any:
    if is_constant(bottom, 1):
        return top
    top, bottom = rounded(top), rounded(bottom)
    return _product(top.value / bottom.value, top, bottom)


def exp(x: Any) -> Rounded:
    x = rounded(x)
    is_phase = is_complex(x) and not x.value.real.any()
    return Rounded(arrays.exp_i(x.value.imag) if is_phase else np.exp(x.value), x.slack + 4)


def off_the_cut(x: Any) -> Rounded:
    """For a root or a logarithm. -0.0 becomes 0.0, and the side must be beyond doubt."""
    if not is_complex(x):
        return rounded(x)
    x = rounded(x)
    is_near = (x.value.real < 0) & (x.value.imag != 0) & (abs(x.value.imag) * 2.0**50 < x.slack)
    return Rounded(x.value + 0j, variance=np.where(is_near, np.inf, x.variance))


def log(x: Any) -> Rounded:
    x = off_the_cut(x)
    value = np.emath.log(x.value)
    return with_slack(value, x.error + 3 * abs(value))


def general_power(x: Any, exponent: Any) -> Rounded:
    return exp(exponent * log(x))


def either(
    condition: Any, then: Callable[..., Any], otherwise: Callable[..., Any], *arguments: Any
) -> Any:
    """Each of two equal forms at its own points. They give a number or a list of numbers."""
    if np.all(condition) or not np.any(condition):
        return (then if np.all(condition) else otherwise)(*arguments)
    shape = np.broadcast(condition, *map(plain, arguments)).shape
    chosen = np.broadcast_to(condition, shape)
    places = chosen.nonzero()[0], (~chosen).nonzero()[0]

    def taken(x: Any, place: Any) -> Any:
        if not isinstance(x, Rounded):
            return x
        value, variance = (y.take(place) if np.ndim(y) else y for y in (x.value, x.variance))
        return Rounded(value, variance=variance)

    def merged(first: Any, second: Any) -> Rounded:
        parts = rounded(first), rounded(second)
        value, variance = np.empty(shape, np.result_type(*map(plain, parts))), np.empty(shape)
        for part, place in zip(parts, places, strict=True):
            value[place], variance[place] = part.value, part.variance
        return Rounded(value, variance=variance)

    first, second = (
        form(*(taken(x, place) for x in arguments))
        for form, place in zip((then, otherwise), places, strict=True)
    )
    return list(map(merged, first, second)) if isinstance(first, list) else merged(first, second)
