"""Arb's bound holds only if the evaluator refuses all that is not analytic."""

import pytest
import sympy
from flint import acb
from sympy import Abs, I, Integral, Piecewise, Rational, S, asin, atan, exp, log, pi, sin, sqrt

from jostle.algebra.special_functions import AbsSquared, Im, Re
from jostle.balls.arithmetic import precision
from jostle.checking.judging import quadrature
from jostle.checking.judging.evaluator import Evaluator

x, y = sympy.symbols("x y")
NEAR = Rational(1, 50)


@pytest.fixture(autouse=True)
def without_estimates(monkeypatch):
    monkeypatch.setattr(quadrature, "estimated", lambda *_: acb("nan"))
    with precision(512):
        yield


@pytest.mark.parametrize(
    ("integrand", "start", "end", "exact"),
    [
        (sqrt(x), 1, 4, Rational(14, 3)),
        (log(x), NEAR, 1, NEAR - 1 - NEAR * log(NEAR)),
        (atan(x), 0, 9, 9 * atan(9) - log(82) / 2),
        (asin(x), 0, S.Half, pi / 12 + sqrt(3) / 2 - 1),
        (AbsSquared(1 + exp(I * x)), 0, 9, 18 + 2 * sin(9)),
        (1 / AbsSquared(x + I * NEAR), 0, 1, 50 * atan(50)),
        (Re(exp(I * x)) * Im(exp(I * x)), 0, 9, sin(9) ** 2 / 2),
        (sin(x) * sin(2 * x), 0, 2 * pi, S.Zero),
        (Piecewise((exp(x), x < 1), (x, True)), 0, 2, exp(1) + S.Half),
        (Integral(1 / (1 + x + y), (y, 0, 1)), 0, 1, 3 * log(3) - 4 * log(2)),
    ],
)
def test_an_analytic_integrand_is_enclosed(integrand, start, end, exact):
    gap = Evaluator({})(Integral(integrand, (x, start, end)) - exact)
    assert gap.contains(0)
    assert gap.rad() < 2.0**-190


@pytest.mark.parametrize(
    "integrand",
    [
        Abs(x - 1),
        sqrt(AbsSquared(x - 1)),
        sympy.sign(x - 1),
        log(-1 + I * (x - 1)),
        Piecewise((x, x**2 < 2), (0, True)),
    ],
)
def test_a_kink_or_a_jump_is_not_smoothed_over(integrand):
    assert not Evaluator({})(Integral(integrand, (x, 0, 3))).is_finite()
