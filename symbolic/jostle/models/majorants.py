"""Ball arithmetic for bounding a Jost function throughout a wide disc.

The recurrences for u and w would blow a wide ball up, so bounds on their moduli replace them.
"""

from typing import Any

from flint import acb, arb

from jostle.balls import operations
from jostle.balls.arithmetic import Ball, Number
from jostle.balls.bessel import double_factorial, hankel_polynomials


class Majorants:
    def __getattr__(self, name: str) -> Any:
        return getattr(operations, name)

    def rough(self, x: Number) -> Ball:
        """A wider ball, so that a form that divides by powers of q is chosen only far from 0."""
        return acb(x).mid() + _disc(100 * acb(x).rad())

    def u_pair(self, l: int, z: Number) -> list[Ball]:
        """By Poisson's integral, and for large z by the two Hankel functions."""
        least, _, growth = _sizes(acb(z))
        found = []
        for n in (l - 1, l):
            bound = arb(1 / double_factorial(2 * n + 1))
            if n >= 0 and least > 1:
                bound = bound.min(_polynomial(n, least) / least ** (2 * n + 1))
            found.append(_disc(bound * growth))
        return found

    def w_pair(self, l: int, z: Number) -> list[Ball]:
        _, most, growth = _sizes(acb(z))
        return [_disc(_polynomial(max(n, 0), most) * growth) for n in (l - 1, l)]

    def hankel_polynomials(self, l: int, x: Number) -> list[Ball]:
        return [_disc(abs(y)) for y in hankel_polynomials(l, acb(0, acb(x).abs_upper()))]


def _sizes(z: Ball) -> tuple[Ball, Ball, Ball]:
    """Bounds on abs(x) from below and above, and one on exp(abs(Im x)), where z = x**2."""
    most = z.abs_upper().sqrt().upper()
    height = abs(z.sqrt().imag).upper().min(most) if z.real > 0 else most
    return z.abs_lower().sqrt().lower(), most, height.upper().exp()


def _polynomial(l: int, size: Ball) -> Ball:
    """P_l(i size), whose terms are those of P_l without their signs."""
    return abs(acb(hankel_polynomials(l, acb(0, size))[1]))


def _disc(radius: Ball) -> Ball:
    return acb(*[arb(0, arb(radius).upper())] * 2)
