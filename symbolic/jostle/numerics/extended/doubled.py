"""Numbers with a second float64 for what the first has rounded away."""

import math
from dataclasses import dataclass
from typing import Any

from jostle.numerics.extended.base import Base, Extended

ERROR = 2.0**-73
"""Of a few operations, relative to the modulus."""


@dataclass(frozen=True, eq=False)
class Doubled(Extended):
    """head + tail, real or complex. The range is that of float64."""

    base: Base
    head: Any
    tail: Any = 0.0

    def _like(self, other: Any) -> "Doubled":
        return other if isinstance(other, Doubled) else Doubled(self.base, other)

    def _each(self, function: Any) -> "Doubled":
        return Doubled(self.base, function(self.head), function(self.tail))

    def _joined(self, large: Any, small: Any) -> "Doubled":
        head = large + small
        return Doubled(self.base, head, small - (head - large))

    def _halves(self) -> tuple[Any, Any]:
        """The first has 24 bits on one grid for both parts, so products of such are exact."""
        large = abs(self.head) * (2.0**30 * (1 + 1j if self.base.is_complex(self.head) else 1))
        short = (self.head + large) - large
        return short, (self.head - short) + self.tail

    @property
    def real(self) -> "Doubled":
        return self._each(lambda x: x.real)

    @property
    def imag(self) -> "Doubled":
        return self._each(lambda x: x.imag)

    def conjugate(self) -> "Doubled":
        return self._each(lambda x: x.conjugate())

    def __neg__(self) -> "Doubled":
        return self._each(lambda x: -x)

    def __abs__(self) -> Any:
        return (self * self.conjugate()).real.root(self.base.sqrt)

    def __add__(self, other: Any) -> Any:
        if _outranks(other):
            return NotImplemented
        y = self._like(other)
        total = self.head + y.head  # Knuth's sum, which recovers its own rounding error
        taken = total - self.head
        rounding = (self.head - (total - taken)) + (y.head - taken)
        return self._joined(total, rounding + (self.tail + y.tail))

    def __mul__(self, other: Any) -> Any:
        if _outranks(other):
            return NotImplemented
        if _scales_exactly(other):
            return self._each(lambda x: x * other)
        y = self._like(other)
        a, a_rest = self._halves()
        b, b_rest = (a, a_rest) if y is self else y._halves()
        return self._joined(a * b, a * b_rest + a_rest * y.head)

    def __truediv__(self, other: Any) -> Any:
        if _outranks(other):
            return NotImplemented
        y = self._like(other)
        quotient = self.head / y.head
        return self._joined(quotient, (self - y * quotient).head / y.head)

    __radd__, __rmul__ = __add__, __mul__

    def __rtruediv__(self, other: Any) -> Any:
        return self._like(other) / self

    def __pow__(self, n: int) -> Any:
        return self if n == 1 else self * self ** (n - 1)

    def root(self, first_guess: Any) -> "Doubled":
        """The square root on the branch of ``first_guess``, by one step of Newton's method."""
        x = Doubled(self.base, first_guess(self.head))
        divisor = self.base.where(x.head == 0, 1.0, 2 * x.head)
        return self._joined(x.head, (self - x * x).head / divisor)

    def _above(self, other: Any) -> Any:
        y = self._like(other)
        return (self.head - y.head) + (self.tail - y.tail)


def _outranks(other: Any) -> bool:
    """Whether it is a ``Scaled`` number, which then does the operation."""
    return hasattr(other, "mantissa")


def _scales_exactly(factor: Any) -> bool:
    """Whether it is a constant that is 0, or a power of two on one of the axes."""
    if type(factor) not in (int, float, complex):
        return False
    return not (factor.real and factor.imag) and math.frexp(abs(factor))[0] in (0, 0.5)
