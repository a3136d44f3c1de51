"""The way into and out of python-flint, whose balls enclose every rounding error."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TypeAlias

import flint
import mpmath

from jostle.exact import Exact

Ball: TypeAlias = Any
"""An ``arb`` or ``acb``. A comparison of balls is true only if it holds for all their points."""
Number: TypeAlias = Any
"""A ball, or an exact ``int`` or ``fmpq``."""

BITS = 96
_lock = threading.RLock()  # flint has one precision for all threads


@contextmanager
def precision(bits: int = BITS) -> Iterator[None]:
    with _lock:
        before, flint.ctx.prec = flint.ctx.prec, bits
        try:
            yield
        finally:
            flint.ctx.prec = before


def rational(x: Fraction) -> Number:
    return flint.fmpq(x.numerator, x.denominator)


def real_ball(x: Fraction) -> Ball:
    return flint.arb(rational(x))


def complex_ball(x: Exact) -> Ball:
    return flint.acb(real_ball(x.real), real_ball(x.imag))


def as_number(x: Exact) -> Number:
    """A real number stays exact."""
    return complex_ball(x) if x.imag else rational(x.real)


def as_ball(x: Number) -> Ball:
    return x if isinstance(x, flint.arb | flint.acb) else flint.arb(x)


def mirror_image(k: Ball) -> Ball:
    """-k*, without rounding. (``neg(exact=True)`` does not negate in python-flint 0.8 or 0.9.)"""
    with precision(max(k.real.bits(), BITS)):
        return flint.acb(-k.real, k.imag)


def to_fraction(x: Ball) -> Fraction:
    """The midpoint of a real ball, exactly."""
    mantissa, exponent = map(int, x.mid().man_exp())
    return mantissa * Fraction(2) ** exponent


def short(x: Ball, bits: int = 12) -> Number:
    """An exact number of so many bits, next to the midpoint of a real ball."""
    mantissa, exponent = map(int, x.mid().man_exp())
    dropped = max(mantissa.bit_length() - bits, 0)
    return (mantissa >> dropped) * flint.fmpq(2) ** (exponent + dropped)


def to_exact(x: Ball) -> Exact:
    return Exact(to_fraction(x.real), to_fraction(x.imag))


def to_mpf(x: Ball) -> Any:
    """The midpoint of a real ball, exactly, whatever the precision of ``mpmath.mp``."""
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(*map(int, x.mid().man_exp())))


def to_mpc(x: Ball) -> Any:
    return mpmath.mp.make_mpc((to_mpf(x.real)._mpf_, to_mpf(x.imag)._mpf_))
