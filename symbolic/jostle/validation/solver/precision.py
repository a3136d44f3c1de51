"""Working precision that rises until the digits asked for hold."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import mpmath
from mpmath.libmp import from_rational

from jostle.errors import VerificationError
from jostle.validation.solver.exact import ExactComplex

Number: TypeAlias = Any  # an mpf or an mpc; mpmath has no annotations

_STEP = 32  # precisions are multiples of this, so that related quantities share cached series
_MAX_BITS = 1 << 17


@lru_cache(maxsize=128)
def context(bits: int) -> Any:
    """A private mpmath context. It is shared, so its precision must stay as it is."""
    private = mpmath.MPContext()
    private.prec = bits
    return private


def rounded(mp: Any, value: Fraction | ExactComplex) -> Number:
    """An exact value at the precision of the context ``mp``."""
    if isinstance(value, Fraction):
        return mp.make_mpf(from_rational(value.numerator, value.denominator, mp.prec))
    if not value.im:
        return rounded(mp, value.re)
    return mp.mpc(rounded(mp, value.re), rounded(mp, value.im))


@dataclass(frozen=True)
class Solution:
    """A solution of the radial equation at one radius, and its derivative there."""

    value: Number
    slope: Number


class _CancellationError(ArithmeticError):
    def __init__(self, bits_needed: int) -> None:
        self.bits_needed = bits_needed


@dataclass(frozen=True)
class Arithmetic:
    """Arithmetic at ``bits`` bits, of which ``target`` have to survive."""

    bits: int
    target: int

    @property
    def mp(self) -> Any:
        return context(self.bits)

    def number(self, value: Fraction | ExactComplex) -> Number:
        """An exact value, rounded."""
        return rounded(self.mp, value)

    def difference(self, a: Number, b: Number) -> Number:
        """a − b, or a fresh start at a higher precision if too few bits are left.

        Comparing two precisions is not enough here: both may cancel to the same zero.
        """
        result = a - b
        if a and b:
            lost = self.mp.mag(a) - self.mp.mag(result) if result else self.bits
            if lost > self.bits - _STEP:
                raise _CancellationError(2 * self.bits)
            if lost > self.bits - self.target:
                raise _CancellationError(self.target + lost + _STEP // 2)
        return result


def converge(
    compute: Callable[[Arithmetic], list[Number]], digits: int, what: str, max_bits: int = _MAX_BITS
) -> list[Number]:
    """Values on which two working precisions agree to ``digits``, each relative to itself."""
    target = math.ceil(digits * math.log2(10)) + 4
    bits = target + _STEP // 2
    previous: list[Number] | None = None
    while (bits := -(-bits // _STEP) * _STEP) <= max_bits:
        work = Arithmetic(bits, target)
        try:
            values = [work.mp.convert(value) for value in compute(work)]
        except _CancellationError as cancellation:
            bits = max(cancellation.bits_needed, bits + _STEP)
            continue
        if previous is not None and all(
            abs(new - old) <= work.mp.ldexp(abs(new), -target)
            for new, old in zip(values, previous, strict=True)
        ):
            return values
        bits += _STEP if previous is None else bits // 2
        previous = values
    raise VerificationError(
        f"the independent solver could not confirm {digits} digits of {what} "
        f"within {max_bits} bits of working precision; it may be exactly zero or infinite there"
    )
