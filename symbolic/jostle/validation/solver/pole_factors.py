"""The pole factors and what is built on them, from their definitions in exact arithmetic."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from jostle.validation.solver.exact import ExactComplex
from jostle.validation.solver.precision import Arithmetic, Number

Factor: TypeAlias = Callable[[ExactComplex], ExactComplex]

_ZERO = ExactComplex(Fraction(0))
_I = ExactComplex(Fraction(0), Fraction(1))


def one_pole(binding: Fraction) -> Factor:
    p = _I * ExactComplex(binding)
    return lambda k: _I * (k - p)


def two_pole(pole_re: Fraction, pole_im: Fraction) -> Factor:
    p = ExactComplex(pole_re, pole_im)
    return lambda k: (p.conjugate() + k) * (p - k)


def axis_pair(binding: Fraction, binding2: Fraction) -> Factor:
    p, p2 = _I * ExactComplex(binding), _I * ExactComplex(binding2)
    return lambda k: -(k - p) * (k - p2)


def off_axis(pole_re: Fraction, pole_im: Fraction) -> Factor:
    zero = ExactComplex(-pole_re, pole_im)
    return lambda k: _I * (k - zero)


def value(work: Arithmetic, l: int, k: ExactComplex, factor: Factor) -> Number:
    return work.number(factor(k))


def phase(work: Arithmetic, l: int, k: Fraction, factor: Factor) -> Number:
    """−arg(factor(k)/factor(0)). Its imaginary part is linear in k, so it never crosses the cut."""
    ratio = factor(ExactComplex(k)) * factor(_ZERO).conjugate()
    if ratio == _ZERO:
        raise ZeroDivisionError
    return -work.mp.arg(work.number(ratio))


def background_slope(work: Arithmetic, l: int, pole_re: Fraction, pole_im: Fraction) -> Number:
    """The slope that cancels the resonant phase's at k = 0, as the whole phase has none."""
    factor, one = two_pole(pole_re, pole_im), ExactComplex(Fraction(1))
    change = (factor(one) - factor(-one)) * factor(_ZERO).conjugate()
    return work.number(change.im / 2 / factor(_ZERO).abs_squared())


def cross_section(work: Arithmetic, l: int, k: Fraction, factor: Factor) -> Number:
    """π (2l+1) |1 − S|²/k² for S = factor(−k)/factor(k)."""
    step = ExactComplex(k or Fraction(1))  # a quadratic's central difference is exact at any step
    odd_part = (factor(step) - factor(-step)).abs_squared() / step.abs_squared()
    return work.mp.pi * work.number((2 * l + 1) * odd_part / factor(ExactComplex(k)).abs_squared())


def loss_rate(
    work: Arithmetic,
    l: int,
    k: Fraction,
    factor: Factor,
    amplitude: Fraction,
    re_c: Fraction,
    re_e: Fraction,
) -> Number:
    """2π (2l+1) |s₁₂|²/k for s₁₂ = amplitude k^(l+½) exp((re_c k² + re_e k⁴)/2) ÷ factor."""
    rational = amplitude**2 * k ** (2 * l) / factor(ExactComplex(k)).abs_squared()
    background = work.mp.exp(work.number(re_c * k**2 + re_e * k**4))
    return 2 * work.mp.pi * (2 * l + 1) * work.number(rational) * background
