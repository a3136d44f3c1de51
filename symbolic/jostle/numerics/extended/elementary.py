"""Branches and elementary functions of extended numbers."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from jostle.numerics.extended import doubled
from jostle.numerics.extended.base import Base
from jostle.numerics.extended.doubled import Doubled
from jostle.numerics.extended.scaled import LARGEST_EXPONENT, ROUNDING, TINY, Scaled

Number = Doubled | Scaled

_LOG_2 = math.log(2), 2.3190468138462996e-17  # and what float64 rounds away


def lifted(base: Base, x: Any) -> Number:
    """A constant of the kernel as an extended number."""
    return x if isinstance(x, Number) else Doubled(base, x)


def _fields(x: Number) -> tuple[Any, ...]:
    return (x.head, x.tail) if isinstance(x, Doubled) else (x.mantissa, x.exponent, x.error)


def _rebuilt(base: Base, patterns: Sequence[Number], fields: Iterator[Any]) -> list[Number]:
    return [type(x)(base, *islice(fields, len(_fields(x)))) for x in patterns]


def piecewise(base: Base, condition: Any, then: Any, otherwise: Any, l: Any, *given: Any) -> Any:
    """The base's own, which sees the numbers taken apart."""
    is_tuple = False

    def taken_apart(function: Callable[..., Any]) -> Callable[..., Any]:
        def side(l: Any, *fields: Any) -> tuple[Any, ...]:
            nonlocal is_tuple
            result = function(l, *_rebuilt(base, given, iter(fields)))
            is_tuple = isinstance(result, tuple)
            return tuple(
                f for x in (result if is_tuple else [result]) for f in _fields(Scaled.of(x))
            )

        return side

    fields = (field for x in given for field in _fields(x))
    merged = base.piecewise(condition, taken_apart(then), taken_apart(otherwise), l, *fields)
    values = tuple(Scaled(base, *merged[n : n + 3]) for n in range(0, len(merged), 3))
    return values if is_tuple else values[0]


def where(base: Base, condition: Any, then: Any, otherwise: Any) -> Number:
    x, y = lifted(base, then), lifted(base, otherwise)
    if isinstance(x, Scaled) or isinstance(y, Scaled):
        x, y = (_at_run_time(a, b) for a, b in ((x, y), (y, x)))
    return type(x)(base, *map(lambda a, b: base.where(condition, a, b), _fields(x), _fields(y)))


def _at_run_time(x: Number, beside: Number) -> Scaled:
    """``x`` may be a constant, which the base's operations do not take."""
    if isinstance(x, Scaled):
        return x
    assert isinstance(beside, Scaled)
    return Scaled.of(Doubled(x.base, x.head + 0 * abs(beside.mantissa)))


def joined(base: Base, real: Any, imag: Any) -> Any:
    return lifted(base, real) + 1j * lifted(base, imag)


def root(x: Number, first_guess: Callable[[Any], Any]) -> Number:
    if isinstance(x, Doubled):
        return x.root(first_guess)
    half = x.base.rint(0.5 * x.exponent)
    mantissa = first_guess(x.mantissa * x.base.two_to(x.exponent - 2 * half))
    return Scaled(x.base, mantissa, half, x.error)


def _as_exponent(x: Number) -> tuple[Doubled, Any]:
    """The argument of an exponential, and the relative error that it leaves in that."""
    if isinstance(x, Doubled):
        return x, doubled.ERROR * abs(x.head) + 2 * ROUNDING
    value = x.normalised().value()
    return Doubled(x.base, value), x.error * abs(value) + 2 * ROUNDING


def exp_i(x: Number) -> Scaled:
    b = x.base
    if b.is_complex(_fields(x)[0]):
        return exp(1j * x)
    angle, error = _as_exponent(x)
    return Scaled(b, b.exp_i(angle.head) * _turn(angle.tail), 0, error)


def _turn(small: Any) -> Any:
    return 1j * small + (1 - 0.5 * small * small)


def exp(x: Number) -> Scaled:
    b = x.base
    power, error = _as_exponent(x)
    real = power.real if b.is_complex(power.head) else power
    doublings = b.rint(real.head / _LOG_2[0])
    mantissa = b.exp((real - Doubled(b, *_LOG_2) * doublings).head)
    if real is not power:
        mantissa = mantissa * exp_i(power.imag).mantissa
    return Scaled(
        b, b.where(abs(doublings) < LARGEST_EXPONENT, mantissa, math.nan), doublings, error
    )


def rint(x: Number) -> Doubled:
    """NaN unless the error is far too small to change it, since a Doubled has none."""
    b, z = x.base, Scaled.of(x).normalised()
    value = z.value()
    return Doubled(b, b.where(z.error * abs(value) < 0.01, b.rint(value), math.nan))


def log(x: Number) -> Scaled:
    b, z = x.base, Scaled.of(x).normalised()
    value = b.log(z.mantissa) + z.exponent * _LOG_2[0]
    distance = z.error + 2 * ROUNDING * (1 + abs(value))
    if b.is_complex(value):
        on_cut = (z.mantissa.real < 0) & (abs(z.mantissa.imag) <= 2 * z.distance)
        distance = b.where(on_cut, math.tau, distance)
    return Scaled.within(b, value, 0, distance).normalised()


def arctan2(base: Base, top: Any, bottom: Any) -> Scaled:
    rise, run = lifted(base, top), lifted(base, bottom)
    rise = Scaled.of(rise).normalised()
    run = _at_run_time(run, rise).normalised()
    exponent = base.maximum(rise.exponent, run.exponent)
    y, x = (z.mantissa * base.two_to(z.exponent - exponent) for z in (rise, run))
    angle, error = base.arctan2(y, x), rise.error + run.error
    distance = error * abs(x * y) / (x * x + y * y + TINY) + 2 * ROUNDING * abs(angle)
    distance = base.where(error > 0.01, math.pi, distance)  # a sign may be wrong
    return Scaled.within(base, angle, 0, distance).normalised()
