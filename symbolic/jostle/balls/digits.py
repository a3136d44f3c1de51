"""Enclosures as mpmath numbers whose digits are proved."""

import copyreg
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import mpmath
from flint import acb, ctx
from mpmath import libmp

from jostle.arguments import whole_number
from jostle.balls.arithmetic import Ball
from jostle.balls.refinement import MAX_BITS, refined
from jostle.exact import Exact

MAX_DIGITS = 10_000
_GUARD = 20  # bits that are proved beyond those asked for, so that the last digit rounds rightly
_MOST_DECAY = 100_000


def checked_digits(digits: Any) -> int:
    return whole_number("digits", digits, 1, MAX_DIGITS)


def proved(
    compute: Callable[[], Sequence[Ball]],
    digits: int,
    *,
    guard: int,
    smallness: Callable[[], int],
    what: str,
    most: int = MAX_BITS,
) -> list[Any]:
    """The balls ``compute()`` as mpmath numbers, each proved to ``digits`` of its modulus.

    The precision starts ``guard`` bits above those, and goes on rising until the real and the
    imaginary part each have their own digits. No precision shows that a part is exactly 0, so one
    that cannot be told from 0 with ``smallness()`` bits to spare is given as 0. The precision
    stops at ``most`` bits.
    """
    target = math.ceil(digits * math.log2(10)) + _GUARD

    def attempt() -> list[Any] | None:
        values = compute()
        if any(x.rel_accuracy_bits() < target for x in values):
            return None
        loose = [p for x in values for p in (x.real, x.imag) if p.rel_accuracy_bits() < target]
        if loose and not (
            all(part.contains(0) for part in loose)
            and ctx.prec >= min(2 * target + smallness(), MAX_BITS)
        ):
            return None
        return [_in_mpmath(x, target) for x in values]

    return refined(attempt, target + guard, what, most)


def smallness_of(inputs: Iterable[Exact], l: int) -> int:
    """A generous estimate of how many bits one part of a result can lie below the other.

    Parts are small by the threshold laws' powers, by the inputs' last digits, and by the decay of
    a wave, which a negative energy or a complex wave number brings.
    """
    inputs = list(inputs)
    powers = (4 * l + 8) * (sum(x.extent for x in inputs) + 16)
    decay = sum(math.isqrt(max(int(-x.real), 0)) + int(abs(x.imag)) for x in inputs)
    return 1000 + powers + 4 * sum(x.length for x in inputs) + min(6 * decay, _MOST_DECAY)


def _in_mpmath(x: Ball, bits: int) -> Any:
    """Whatever the precision of ``mpmath.mp``, which is neither used nor changed."""
    if isinstance(x, acb):
        return mpmath.mp.make_mpc((_rounded(x.real, bits), _rounded(x.imag, bits)))
    return mpmath.mp.make_mpf(_rounded(x, bits))


def _rounded(part: Ball, bits: int) -> Any:
    if part.contains(0):
        return libmp.fzero
    return libmp.from_man_exp(*map(int, part.mid().man_exp()), bits, "n")


def matrix(rows: Sequence[Sequence[Any]]) -> Any:
    return mpmath.matrix(rows)


# mpmath makes its matrix class at run time, so pickle cannot find it by name (mpmath issue 380).
copyreg.pickle(mpmath.matrix, lambda m: (matrix, (m.tolist(),)))
