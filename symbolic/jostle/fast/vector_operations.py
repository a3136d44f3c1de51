"""The operations of ``jostle_kernels.arrays``, for lanes."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from jostle.fast.flow import fold, lane_by_lane, piecewise
from jostle.fast.vector_tracer import ByWave, Complex, Mask, Real

_ROUNDER = 1.5 * 2**52  # a sum with this is rounded to a whole number, which its low bits hold


def _in_two_parts(exact: Fraction) -> tuple[float, float]:
    """The first is so short that its multiples up to a million are exact."""
    head = round(exact * 2**30) / 2**30
    return head, float(exact - Fraction(head))


_QUARTER_TURN = _in_two_parts((Fraction(math.pi) + Fraction(math.sin(math.pi))) / 2)
_LOG_2 = _in_two_parts(sum((Fraction(1, n * 2**n) for n in range(1, 100)), Fraction(0)))

# Taylor series, highest term first, each long enough for the range to which it is reduced.
_COSINE = [(-1) ** n / math.factorial(2 * n) for n in range(8, -1, -1)]
_SINC = [(-1) ** n / math.factorial(2 * n + 1) for n in range(7, -1, -1)]
_EXPONENTIAL = [1 / math.factorial(n) for n in range(13, -1, -1)]
_ARCTANGENT = [(-1) ** n / (2 * n + 1) for n in range(19, -1, -1)]


def polynomial(coefficients: Any, x: Any) -> Any:
    first = coefficients[0]
    start = first.writer.number(first) if isinstance(first, ByWave) else first
    return fold(lambda c, total, x: (total * x + c,), coefficients[1:], (start,), x)[0]


def int_power(x: Any, n: Any) -> Any:
    if not isinstance(n, ByWave):
        return x**n
    if min(n.values) < 0:
        return int_power(x, n - min(n.values)) / x ** -min(n.values)
    return fold(lambda _, power, x: (power * x,), n.map(lambda count: (0,) * count), (1,), x)[0]


def _reduced(x: Real, period: tuple[float, float]) -> tuple[Real, Real]:
    """n + _ROUNDER and x - n period, for the whole number n that makes that smallest."""
    shifted = x * (1 / sum(period)) + _ROUNDER
    n = shifted - _ROUNDER
    return shifted, x - n * period[0] - n * period[1]


def _sign_is_set(x: Real) -> Mask:
    bits = x.bits
    return Mask(x.writer, x.writer.builder.icmp_signed("<", bits, bits.type(0)))


def exp_i(x: Any) -> Any:
    if isinstance(x, Complex):
        return exp(-x.imag) * exp_i(x.real)
    if not isinstance(x, Real):
        return complex(math.cos(x), math.sin(x))
    return piecewise(
        abs(x) < 1e6,
        _exp_i_by_series,
        lambda x: Complex(lane_by_lane("cos", x), lane_by_lane("sin", x)),
        x,
    )


def _exp_i_by_series(x: Real) -> Any:
    quarters, rest = _reduced(x, _QUARTER_TURN)
    cosine, sine = polynomial(_COSINE, rest * rest), rest * polynomial(_SINC, rest * rest)
    odd, opposite = (_sign_is_set(quarters.with_bits(("shl", shift))) for shift in (63, 62))
    wave = odd.select(Complex(-sine, cosine), Complex(cosine, sine))
    return opposite.select(-wave, wave)


def exp(x: Any) -> Any:
    if isinstance(x, Complex):
        return exp(x.real) * exp_i(x.imag)
    if not isinstance(x, Real):
        return math.exp(x)
    return piecewise(abs(x) < 700, _exp_by_series, partial(lane_by_lane, "exp"), x)


def _exp_by_series(x: Real) -> Any:
    doublings, rest = _reduced(x, _LOG_2)
    return polynomial(_EXPONENTIAL, rest) * doublings.with_bits(("add", 1023), ("shl", 52))


def two_to(n: Real) -> Any:
    return (maximum(n, -1023) + _ROUNDER).with_bits(("add", 1023), ("shl", 52))


def exponent_of(x: Real) -> Any:
    biased = x.with_bits(("lshr", 52), ("or_", 0x433 << 52))  # the bits of 2**52, plus the field
    return biased - (2.0**52 + 1023)


def log(x: Any) -> Any:
    if isinstance(x, Complex):
        return Complex(log(abs(x)), arctan2(x.imag, x.real))
    return lane_by_lane("log", x)


def arctan2(y: Real, x: Any) -> Any:
    w = y.writer
    x = Real(w, w.spread(x))
    steep = abs(y) > abs(x)
    top, bottom = steep.select(abs(x), abs(y)), steep.select(abs(y), abs(x))
    turned = top > math.tan(math.pi / 8) * bottom
    top, bottom = turned.select(top - bottom, top), turned.select(top + bottom, bottom)
    tangent = top / (bottom == 0).select(1, bottom)
    angle = tangent * polynomial(_ARCTANGENT, tangent * tangent) + turned.select(math.pi / 4, 0)
    angle = steep.select(math.pi / 2 - angle, angle)
    return w.intrinsic("copysign", _sign_is_set(x).select(math.pi - angle, angle), y)


def sqrt(x: Any) -> Any:
    return x.map(math.sqrt) if isinstance(x, ByWave) else x.writer.intrinsic("sqrt", x)


def maximum(a: Any, b: Any) -> Any:
    return (a > b).select(a, b)


def root(x: Any) -> Complex:
    """Always complex, since the type cannot depend on the value."""
    size = sqrt(0.5 * (abs(x) + abs(x.real)) if isinstance(x, Complex) else abs(x))
    if not isinstance(x, Complex):
        return Complex((x < 0).select(0, size), (x < 0).select(size, 0))
    other, left = 0.5 * abs(x.imag) / (size == 0).select(1, size), x.real < 0
    imag = size.writer.intrinsic("copysign", left.select(size, other), x.imag)
    return Complex(left.select(other, size), imag)


def of_l(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function of l, and of constants, as a function of all l at once."""

    def for_every_wave(l: Any, *constants: Any) -> Any:
        if isinstance(l, ByWave):
            return l.map(lambda value: function(value, *constants))
        return function(l, *constants)

    return for_every_wave


OPERATIONS: dict[str, Any] = {
    **{name: partial(lane_by_lane, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f.__name__: f for f in (arctan2, exp, exp_i, fold, int_power, log, maximum, piecewise)},
    **{f.__name__: f for f in (exponent_of, polynomial, root, sqrt, two_to)},
    "arctan": lambda x: arctan2(x, 1),
    "is_complex": lambda x: isinstance(x, Complex),
    "joined": Complex,
    "matrix": lambda rows: tuple(element for row in rows for element in row),
    "one_unless": lambda lost: lost.select(math.nan, 1),
    "rint": lambda x: x.writer.intrinsic("rint", x),
    "where": Mask.select,
}
