# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The entire functions of ``entire.py`` for an mpmath context ``mp``, at its precision."""

import math
from typing import Any

from . import rules

from .arrays import Pair, fold


def double_factorial(mp: Any, n: int) -> Any:
    """n!!, continued to negative odd n by n!! = (n + 2)!!/(n + 2)."""
    return mp.mpf(math.prod(range(n, 1, -2))) / math.prod(range(n + 2, 1, 2))


def ratio(mp: Any, top: Any, bottom: Any) -> Any:
    """top/bottom, and 0 if top is."""
    return top / bottom if top else mp.zero


def _bits_above(mp: Any, large: Any, small: Any) -> Any:
    return max(0, mp.mag(large) - mp.mag(small))


def u_pair(mp: Any, l: int, z: Any) -> Pair:
    """u_(l-1)(z) and u_l(z), with guard bits for what the recurrence cancels."""
    if not z:
        return 1 / double_factorial(mp, 2 * l - 1), 1 / double_factorial(mp, 2 * l + 1)
    with mp.extraprec(20 + l * (2 + _bits_above(mp, (2 * l + 1) ** 2, z))):
        if z.imag or z.real > 0:
            x = mp.sqrt(z)
            seeds = rules.u_seeds(x, mp.cos(x), mp.sin(x))
        else:
            x = mp.sqrt(-z.real)
            seeds = rules.u_seeds(x, mp.cosh(x), mp.sinh(x))
        return fold(rules.u_step, range(l), seeds, z)


def w_pair(mp: Any, l: int, z: Any) -> Pair:
    """w_(l-1)(z) and w_l(z)."""
    return fold(rules.w_step, range(l), rules.w_seeds(*u_pair(mp, 0, z)), z)


def hankel_polynomials(mp: Any, l: int, k: Any) -> Pair:
    """Q_l(k) = k**2 P_(l-1)(k) and P_l(k)."""
    return fold(rules.hankel_step, range(l), rules.hankel_seeds(k, mp.j), k * k)


def differences(mp: Any, l: int, a: Any, b: Any, *u: Any) -> Pair:
    """(u(a) - u(b))/(a - b) for the orders l - 1 and l, given u_pair at a and at b."""
    if a == b:
        here, above = u_pair(mp, l + 1, a)
        return rules.u_slope(here), rules.u_slope(above)
    lost = _bits_above(mp, abs(a) + 1, a - b)
    if lost < 16:
        return rules.differences(a - b, *u)
    with mp.extraprec(lost):
        return rules.differences(a - b, *u_pair(mp, l, a), *u_pair(mp, l, b))


def overlap_integral(mp: Any, l: int, a: Any, b: Any, *u: Any) -> Any:
    """The integral of r**(2l + 2) u_l(a r**2) u_l(b r**2) over 0 < r < 1, given the same."""
    if abs(a - b) > 1:
        return rules.overlap(a - b, *u)
    return rules.overlap_from_differences(u[0], u[1], *differences(mp, l, a, b, *u))
