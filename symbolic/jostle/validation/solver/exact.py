"""Inputs as exact rationals, so that q = 0 or k₂ = 0 is decided without rounding."""

import numbers
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from jostle.errors import InputError

# An exact rational grows with its exponent, so that "1e999999999" would exhaust the memory.
_MAX_EXPONENT = 1000

ExactMatrix: TypeAlias = tuple[Fraction, Fraction, Fraction, Fraction]  # row by row


@dataclass(frozen=True)
class ExactComplex:
    """A complex number with rational parts."""

    re: Fraction
    im: Fraction = Fraction(0)

    def __add__(self, other: "ExactComplex") -> "ExactComplex":
        return ExactComplex(self.re + other.re, self.im + other.im)

    def __neg__(self) -> "ExactComplex":
        return ExactComplex(-self.re, -self.im)

    def __sub__(self, other: "ExactComplex") -> "ExactComplex":
        return self + -other

    def __mul__(self, other: "ExactComplex") -> "ExactComplex":
        return ExactComplex(
            self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re
        )

    def conjugate(self) -> "ExactComplex":
        return ExactComplex(self.re, -self.im)

    def abs_squared(self) -> Fraction:
        return self.re**2 + self.im**2


def exact(name: str, value: object) -> ExactComplex:
    """The argument ``name``: floats at their binary value, decimal strings as written."""
    try:
        if isinstance(value, ExactComplex):
            return value
        if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
            return ExactComplex(_rational(value.real), _rational(value.imag))
        return ExactComplex(_rational(value))
    except (ArithmeticError, AttributeError, ValueError):
        raise InputError(
            f"{name} must be one finite number, zero or of a size between 1e-{_MAX_EXPONENT} "
            f"and 1e{_MAX_EXPONENT}, not {value!r:.60}"
        ) from None


def _rational(value: Any) -> Fraction:
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, length = value._mpf_
        if (exponent and not mantissa) or abs(exponent + length) > 10 * _MAX_EXPONENT // 3:
            raise OverflowError
        return (-1 if sign else 1) * int(mantissa) * Fraction(2) ** int(exponent)
    if isinstance(value, str):
        value = Decimal(value)
    if isinstance(value, Decimal) and abs(value.adjusted()) > _MAX_EXPONENT:
        raise OverflowError
    return Fraction(*value.as_integer_ratio())
