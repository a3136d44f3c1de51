"""``jostle.binding_depths``: the depths at which a zero crosses threshold."""

import math
from itertools import count as counting
from typing import Any

from flint import arb

from jostle import arguments as checks
from jostle.balls.arithmetic import BITS, Ball, precision, to_mpf
from jostle.balls.bessel import u_pair
from jostle.balls.digits import checked_digits
from jostle.balls.operations import sign
from jostle.balls.refinement import refined
from jostle.errors import InputError, VerificationError
from jostle.zeros.box import MAX_TOTAL_DIGITS, MAX_ZEROS


def binding_depths(l: int, count: int, *, digits: int | None = None) -> list[Any]:
    """The first ``count`` depths at which the well gains a bound state, as floats or to ``digits``.

    They are the zeros of f_l(0), which is a multiple of u_(l-1)(depth).

    >>> [round(depth, 6) for depth in binding_depths(1, 2)]  # pi**2 and (2 pi)**2
    [9.869604, 39.478418]
    """
    l, count = checks.partial_wave(l), checks.whole_number("count", count, 0, MAX_ZEROS)
    figures = 17 if digits is None else checked_digits(digits)
    if count * figures > MAX_TOTAL_DIGITS:
        raise InputError(f"count times digits may be at most {MAX_TOTAL_DIGITS:,}")
    bits = math.ceil(figures * math.log2(10)) + 10
    depths: list[Any] = []
    # In the root of the depth the zeros lie beyond l and at least pi apart, so none is missed.
    roots = counting(l + 1)
    while len(depths) < count:
        root = next(roots)
        if _sign(l, arb(root * root), BITS) == (1 if len(depths) % 2 else -1):
            depths.append(to_mpf(_polished(l, root - 1, root, bits)))
    return list(map(float, depths)) if digits is None else depths


def _sign(l: int, depth: Ball, bits: int) -> int:
    return refined(lambda: sign(u_pair(l, depth)[0]), bits + 4 * l, f"the sign of f(0) at l = {l}")


def _polished(l: int, least: int, most: int, bits: int) -> Ball:
    """The zero whose root lies between two integers, confirmed by a change of sign."""
    depth = arb((least + most) ** 2) / 4
    ladder = [bits >> n for n in range(bits.bit_length()) if bits >> n > 32]
    for accuracy in [32] * 6 + ladder[::-1]:
        with precision(accuracy + BITS + 4 * l):
            below, here = u_pair(l, depth)
            depth = (depth + 2 * below / here).mid()
    with precision(bits + BITS):
        ends = [(depth * (1 + arb((side, -bits)))).mid() for side in (-1, 1)]
    first, last = (_sign(l, end, bits + BITS) for end in ends)
    if first == last or not least**2 < depth < most**2:
        raise VerificationError(f"the binding depth near {most**2} at l = {l} was not confirmed")
    return depth
