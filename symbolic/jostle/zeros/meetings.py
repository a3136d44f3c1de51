"""The points of the k plane at which a zero crosses threshold or two zeros meet.

A double zero is a zero of the slope too. So it has k P_(l-1)(k) = 0 and then u_(l-1)(z) = 0, or
u_(l+1)(z) = 0 and then P_(l+1)(k) = 0. The zeros of u are real, which puts k on the imaginary axis,
where only a P of odd degree has a zero, and only one.
"""

from typing import NamedTuple

from flint import acb, arb

from jostle.balls.arithmetic import BITS, Ball, precision
from jostle.zeros.balls import axis_polynomial, hankel_roots


class Meeting(NamedTuple):
    """At the depths where u_order(k**2 + depth) = 0, ``k`` is a zero of this multiplicity."""

    k: Ball
    order: int
    multiplicity: int


def meetings(l: int, bits: int = BITS) -> list[Meeting]:
    threshold = Meeting(acb(0), l - 1, 2 if l else 1)
    odd = [n for n in (l - 1, l + 1) if n > 0 and n % 2]
    return [threshold, *(Meeting(_axis_root(n, bits), n, 2) for n in odd)]


def _axis_root(n: int, bits: int) -> Ball:
    y = min(hankel_roots(n), key=lambda root: abs(complex(root).real)).imag.mid()
    polynomial = axis_polynomial(n)
    with precision(bits + 4 * n):
        for _ in range((bits // 32).bit_length()):
            y = (y - arb(polynomial(y)) / polynomial.derivative()(y)).mid()
    return acb(0, y)
