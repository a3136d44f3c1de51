"""Integrals that Arb cannot bound. Their error is estimated from two different rules.

They have an infinite end, or one at which the integrand is not analytic as written. Gauss's rule
comes first, as it takes a seventh of the points where the trouble is only a 0/0 or a modulus.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from flint import acb, arb, ctx

BITS = 200  # to which two rules must agree
_ORDERS = (32, 48, 96)
_LEVELS = 7

Integrand = Callable[[Any], Any]


def estimated(f: Integrand, a: Any, b: Any) -> Any:
    if a.is_finite() and b.is_finite():
        smooth = _settled(_gauss(f, a, b, order) for order in _ORDERS)
        if smooth.is_finite():
            return smooth
    return _settled(_double_exponential(f, a, b))


def _settled(estimates: Any) -> Any:
    previous = None
    for value, size in estimates:
        if not value.is_finite():
            break
        if previous is not None and (error := (value - previous).abs_upper()) <= size / 2**BITS:
            # The last term allows for a tail that was cut off.
            radius = arb(0, (16 * error + size / 2 ** (BITS + 40)).abs_upper())
            return value + acb(radius, 0 if value.imag.is_zero() else radius)
        previous = value
    return acb("nan")


@cache
def _nodes(order: int, precision: int) -> list[tuple[Any, Any]]:
    return [arb.legendre_p_root(order, n, weight=True) for n in range(order)]


def _gauss(f: Integrand, a: Any, b: Any, order: int) -> tuple[Any, Any]:
    half = (b - a) / 2
    terms = [f(acb(a + half * (1 + x))) * w * half for x, w in _nodes(order, ctx.prec)]
    return sum(terms, acb(0)), sum((term.abs_lower() for term in terms), arb(0))


def _double_exponential(f: Integrand, a: Any, b: Any) -> Any:
    """Estimates with ever smaller steps. It copes with a singular end, or an infinite one."""

    def term(t: Any) -> Any:
        x, slope = (arb.pi() / 2 * t.sinh()).exp(), arb.pi() / 2 * t.cosh()
        if not (a.is_finite() and b.is_finite()):
            return f(acb(a + x if a.is_finite() else b - x)) * x * slope
        near = (b - a) / (1 + x * x)
        place = b - near if t > 0 else a + near * x * x
        return f(acb(place)) * 2 * near * x * x / (1 + x * x) * slope

    def reach(sign: int) -> int | None:
        """How many quarter steps it takes until the terms are negligible."""
        sizes = [term(arb(sign * n) / 4).abs_upper() for n in range(5)]
        for n in range(5, 28):
            sizes.append(term(arb(sign * n) / 4).abs_upper())
            if sizes[-1] + sizes[-2] <= sum(sizes) / 2 ** (BITS + 50) and sum(sizes) > 0:
                return n
        return n if sum(sizes) == 0 else None

    below, above = reach(-1), reach(1)
    if below is None or above is None:
        return
    total, size = acb(0), arb(0)
    for level in range(_LEVELS):
        steps = 2**level
        for n in range(-below * steps, above * steps + 1):
            if n % 2 or not level:
                value = term(arb(n) / (4 * steps))
                total, size = total + value, size + value.abs_lower()
        yield total / (4 * steps), size / (4 * steps)
