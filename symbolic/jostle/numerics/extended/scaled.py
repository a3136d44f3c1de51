"""Numbers with an exponent of their own, and a running estimate of their error."""

import math
from dataclasses import dataclass
from typing import Any

from jostle.numerics.extended.base import Base, Extended
from jostle.numerics.extended.doubled import Doubled

ROUNDING = 2.0**-53
BEYOND_FLOAT64 = 1100.0  # an exponent of this size
LARGEST_EXPONENT = 1e10
_EXPONENT_OF_ZERO = -100 * LARGEST_EXPONENT  # so that in a sum it gives way to anything
TINY = 1e-300


def _split(constant: complex) -> tuple[complex, float]:
    exponent = math.frexp(abs(constant))[1]
    return constant * 2.0**-exponent, exponent if constant else _EXPONENT_OF_ZERO


@dataclass(frozen=True, eq=False)
class Scaled(Extended):
    """mantissa * 2**exponent, real or complex, with this relative ``error``.

    Mantissas start near 1. A kernel is too short for them to drift out of range.
    """

    base: Base
    mantissa: Any
    exponent: Any
    error: Any

    @classmethod
    def of(cls, x: "Doubled | Scaled") -> "Scaled":
        return x if isinstance(x, Scaled) else cls(x.base, x.head, 0, ROUNDING).normalised()

    @classmethod
    def within(cls, base: Base, mantissa: Any, exponent: Any, distance: Any) -> "Scaled":
        """With the error given as a ``distance`` from the mantissa.

        A 0 that is not exact becomes that distance, so that a relative error can tell of it.
        """
        mantissa = base.where(mantissa == 0, distance, mantissa)
        return cls(base, mantissa, exponent, distance / (abs(mantissa) + TINY) + ROUNDING)

    def normalised(self) -> "Scaled":
        b, size = self.base, abs(self.mantissa)
        shift = b.exponent_of(size)
        exponent = b.where(size == 0, _EXPONENT_OF_ZERO, self.exponent + shift)
        return Scaled(b, self.mantissa * b.two_to(-shift), exponent, self.error)

    @property
    def distance(self) -> Any:
        return abs(self.mantissa) * self.error

    def value(self) -> Any:
        """In float64, where it may overflow or underflow. The mantissa must be normalised."""
        b = self.base
        exponent = -b.maximum(-self.exponent, -BEYOND_FLOAT64)
        half = b.rint(0.5 * exponent)
        return self.mantissa * b.two_to(half) * b.two_to(exponent - half)

    def _with(self, mantissa: Any) -> "Scaled":
        return Scaled(self.base, mantissa, self.exponent, self.error)

    def _like(self, other: Any) -> "Scaled":
        if isinstance(other, Doubled | Scaled):
            return Scaled.of(other)
        parts = self.base.of_l(_split)(other)  # a constant, or one for each l
        return Scaled(self.base, parts[0], parts[1], 0)

    @property
    def real(self) -> "Scaled":
        return self._part(self.mantissa.real) if self.base.is_complex(self.mantissa) else self

    @property
    def imag(self) -> "Scaled":
        if self.base.is_complex(self.mantissa):
            return self._part(self.mantissa.imag)
        return Scaled(self.base, 0 * self.mantissa, _EXPONENT_OF_ZERO, 0)

    def _part(self, part: Any) -> "Scaled":
        return Scaled.within(self.base, part, self.exponent, self.distance)

    def conjugate(self) -> "Scaled":
        return self._with(self.mantissa.conjugate())

    def __neg__(self) -> "Scaled":
        return self._with(-self.mantissa)

    def __abs__(self) -> "Scaled":
        return self._with(abs(self.mantissa))

    def __add__(self, other: Any) -> "Scaled":
        b, other = self.base, self._like(other)
        x, y, exponent = self.mantissa, other.mantissa, self.exponent
        if exponent is not other.exponent:
            exponent = b.maximum(exponent, other.exponent)
            x, y = (z.mantissa * b.two_to(z.exponent - exponent) for z in (self, other))
        return Scaled.within(b, x + y, exponent, abs(x) * self.error + abs(y) * other.error)

    def __mul__(self, other: Any) -> "Scaled":
        if type(other) in (int, float, complex) and 0.01 < abs(other) < 1000:
            return self._with(self.mantissa * other)
        y = self._like(other)
        exponent, error = self.exponent + y.exponent, self.error + y.error
        return Scaled(self.base, self.mantissa * y.mantissa, exponent, error)

    def __truediv__(self, other: Any) -> "Scaled":
        y = self._like(other)
        exponent, error = self.exponent - y.exponent, self.error + y.error
        return Scaled(self.base, self.mantissa / y.mantissa, exponent, error)

    __radd__, __rmul__ = __add__, __mul__

    def __rtruediv__(self, other: Any) -> "Scaled":
        return self._like(other) / self

    def __pow__(self, n: Any) -> "Scaled":
        power = self.base.int_power(self.mantissa, n)
        return Scaled(self.base, power, self.exponent * n, self.error * abs(n))

    def _above(self, other: Any) -> Any:
        """A kernel compares a special function only where either branch is right at the border."""
        return (self if isinstance(other, int) and not other else self - other).mantissa
