"""The operations in which ``jostle_kernels.enclosures`` is written.

A number stays an exact rational for as long as it can. That is how a threshold, a vanishing wave
number and a true singularity are told from their neighbourhoods.
"""

from collections.abc import Callable, Sequence
from typing import Any

from flint import acb, arb, fmpq

from jostle.balls.arithmetic import Ball, Number, as_ball
from jostle.balls.bessel import differences as differences
from jostle.balls.bessel import double_factorial as double_factorial
from jostle.balls.bessel import hankel_polynomials as hankel_polynomials
from jostle.balls.bessel import overlap_integral as overlap_integral
from jostle.balls.bessel import u_pair as u_pair
from jostle.balls.bessel import w_pair as w_pair
from jostle.balls.hypergeometric import gamma as gamma
from jostle.balls.hypergeometric import hyp0f1 as hyp0f1
from jostle.balls.hypergeometric import hyp1f1 as hyp1f1
from jostle.balls.hypergeometric import hyp2f1 as hyp2f1
from jostle.balls.hypergeometric import reciprocal_gamma as reciprocal_gamma
from jostle.balls.refinement import Undecided

i = acb(0, 1)
pi = arb.pi


def is_complex(x: Number) -> bool:
    return isinstance(x, acb)


def divide(top: Number, bottom: Number) -> Number:
    if is_zero(bottom):
        raise ZeroDivisionError
    return top / (fmpq(bottom) if isinstance(bottom, int) else bottom)


def ratio(top: Number, bottom: Number) -> Number:
    """top/bottom, and 0 if top is."""
    return top if top == 0 else divide(top, bottom)


def power(x: Number, n: int) -> Number:
    if n < 0:
        return divide(1, power(x, -n))
    if isinstance(x, arb):  # whose own power is NaN if it holds 0
        return (acb(x) ** n).real
    return x**n


def general_power(x: Number, exponent: Number) -> Number:
    """The principal value."""
    if isinstance(exponent, fmpq) and exponent.q == 1 and abs(exponent) < 1000:
        return power(x, int(exponent.p))
    return exp(exponent * log(x))


def sqrt(x: Number) -> Number:
    """The principal root: +i times the root of -x for negative x."""
    if isinstance(x, int | fmpq):
        x = fmpq(x)
        if x.p.is_square() and x.q.is_square():
            return fmpq(x.p.isqrt(), x.q.isqrt())
    x = as_ball(x)
    return x.sqrt() if isinstance(x, acb) or x >= 0 else acb(x).sqrt()


def log(x: Number) -> Ball:
    if x == 0:
        raise ZeroDivisionError
    x = as_ball(x)
    return x.log() if isinstance(x, acb) or x > 0 else acb(x).log()


def _elementary(name: str) -> Callable[[Number], Ball]:
    return lambda x: getattr(as_ball(x), name)()


atan, cos, cosh, cot, exp, sin, sinh, tan, tanh = map(
    _elementary, ("atan", "cos", "cosh", "cot", "exp", "sin", "sinh", "tan", "tanh")
)


def atan2(y: Number, x: Number) -> Ball:
    return arb.atan2(_on_real_axis(y), _on_real_axis(x))


def maximum(a: Number, b: Number) -> Ball:
    return _on_real_axis(a).max(_on_real_axis(b))


def nearest(x: Number) -> Ball:
    """The nearest integer, or a ball that holds all candidates."""
    return (_on_real_axis(x) + 0.5).floor()


def real(x: Number) -> Number:
    return x.real if isinstance(x, acb) else x


def imag(x: Number) -> Number:
    return x.imag if isinstance(x, acb) else 0


def conjugate(x: Number) -> Number:
    return x.conjugate() if isinstance(x, acb) else x


def abs_squared(x: Number) -> Number:
    a, b = real(x), imag(x)
    return a * a + b * b


def midpoint(x: Number) -> Ball:
    return as_ball(x).mid()


def sign(x: Number) -> int:
    """The sign of a real number, if that is certain."""
    x = _on_real_axis(x)
    if not (x > 0 or x < 0 or x == 0):
        raise Undecided
    return int(x > 0) - int(x < 0)


def whole_part(x: Number) -> int:
    """The greatest integer that is not above a real number, if that is certain."""
    if (whole := _on_real_axis(x).floor().unique_fmpz()) is None:
        raise Undecided
    return int(whole)


def half_turns(phase: Number, estimate: Number) -> Ball:
    """The multiple of pi that takes ``phase`` nearest to the estimate."""
    return pi() * whole_part((estimate - real(phase)) / pi() + 0.5)


def is_zero(x: Number) -> bool:
    return bool(x == 0)  # of a ball, only if it is exactly 0


def is_negative(x: Number) -> bool:
    return sign(x) < 0


def root_or_zero(x: Number) -> Number:
    return sqrt(x) if sign(x) > 0 else 0


def angle(y: Number, x: Number) -> Ball:
    """That of the midpoints, which do not straddle the cut."""
    return atan2(midpoint(y), midpoint(x))


def plain(x: Number) -> Number:
    """The number for use in counting. A ball keeps its error."""
    return x


def rough(x: Number) -> Ball:
    """The number for use in ``either``."""
    return acb(x).mid()


def either(
    condition: bool, then: Callable[..., Any], otherwise: Callable[..., Any], *arguments: Number
) -> Any:
    """One of two forms that are equal."""
    return (then if condition else otherwise)(*arguments)


def matrix(rows: Sequence[Sequence[Number]]) -> list[Number]:
    """The elements, row by row."""
    return [element for row in rows for element in row]


def _on_real_axis(x: Number) -> Ball:
    """A number that the formula holds to be real, though it may have come by a complex route."""
    return as_ball(real(x))
