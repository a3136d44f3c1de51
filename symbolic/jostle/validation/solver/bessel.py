"""Solutions of the radial equation from mpmath's functions, where a series would be too long."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from typing import Any

import mpmath

from jostle.validation.solver.exact import ExactComplex, ExactMatrix, exact
from jostle.validation.solver.precision import Arithmetic, Number, Solution, rounded

_GUARD = 32
_threads = threading.local()


@lru_cache(maxsize=8192)
def frobenius(work: Arithmetic, s: int, first: Fraction, z: ExactComplex, r: Fraction) -> Solution:
    """The solution that starts as ``first`` rˢ.

    That is √r times a Bessel function of order s − ½, here as ₀F₁, which has no branch cut.
    """
    x = z * ExactComplex(-(r**2) / 4)
    with _scratch(work.bits + _size(x.abs_squared()) // 2) as mp:
        order, argument, radius = mp.mpf(s) + 0.5, rounded(mp, x), rounded(mp, r)
        series = mp.hyp0f1(order, argument)
        moment = argument / order * mp.hyp0f1(order + 1, argument)
        if not x.im:  # the asymptotic form is a sum of two complex waves
            series, moment = series.real, moment.real
        scale = rounded(mp, first) * radius ** (s - 1)
        return _solution(work, scale * radius * series, scale * (s * series + 2 * moment))


@lru_cache(maxsize=2048)
def outgoing(
    work: Arithmetic, l: int, k_squared: ExactComplex, upper: bool, r: Fraction
) -> Solution:
    """kˡ ĥ⁺(kr), for the root k in the ``upper`` half-plane, where it decays, or in the lower."""
    with _scratch(work.bits + _size(k_squared.abs_squared() * r**4) // 2) as mp:
        decay = mp.sqrt(-rounded(mp, k_squared)) * (1 if upper else -1)  # −ik
        y = decay * rounded(mp, r)
        scale = decay**l * mp.sqrt(2 / mp.pi) * mp.sqrt(y)
        here, below = (scale * mp.besselk(l + side, y) for side in (0.5, -0.5))
        return _solution(work, here, -decay * (below + l * here / y))


def modes(work: Arithmetic, z: ExactMatrix) -> list[tuple[Fraction, list[Number]]]:
    """The eigenvalues of a symmetric matrix, each with its unit vector."""
    a, b, _, d = z
    if not b:
        return [(a, [work.mp.one, work.mp.zero]), (d, [work.mp.zero, work.mp.one])]
    # The eigensolver's errors are relative to the largest element, and it would drop a small one.
    size = abs(a) + abs(b) + abs(d)
    with _scratch(work.bits + _size(size) + 2 * _size(size / abs(b))) as mp:
        elements = [rounded(mp, element) for element in z]
        values, vectors = mp.eigsy(mp.matrix([elements[:2], elements[2:]]))
        return [
            (exact("z", values[n]).re, [+work.mp.convert(x) for x in vectors[:, n]]) for n in (0, 1)
        ]


@lru_cache(maxsize=2048)
def zeros_below(l: int, x: int) -> int:
    """The number of positive zeros of ĵₗ below x."""
    # The nth lies a little below (n + l/2) π, so this is a lower bound.
    found = max(0, math.floor(x / math.pi - l / 2) - 1)
    with _scratch(x.bit_length()) as mp:
        while mp.besseljzero(l + 0.5, found + 1) < x:
            found += 1
    return found


@contextmanager
def _scratch(bits: int) -> Iterator[Any]:
    """These functions change their context's precision as they go, so they get their own."""
    if not hasattr(_threads, "mp"):
        _threads.mp = mpmath.MPContext()
    with _threads.mp.workprec(bits + _GUARD):
        yield _threads.mp


def _size(x: Fraction) -> int:
    """The bits before the point, which an angle loses when it is reduced."""
    return max(0, x.numerator.bit_length() - x.denominator.bit_length())


def _solution(work: Arithmetic, value: Number, slope: Number) -> Solution:
    return Solution(+work.mp.convert(value), +work.mp.convert(slope))
