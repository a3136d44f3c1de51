import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Derivative, I, Piecewise, Rational, atan, cos, exp, factorial2, pi, sin, sqrt

from jostle.algebra.catalogue import Derivation
from jostle.algebra.proof import proves
from jostle.algebra.special_functions import AbsSquared, Nearest, hminus, hplus, jhat, nhat, u
from jostle.errors import VerificationError
from jostle.theory import ANY_L as l
from jostle.theory.symbols import depth, k, q, r

TRUE = [
    (sin(2 * k), 2 * sin(k) * cos(k)),
    (q**2, k**2 + depth),
    (jhat(1, k), sin(k) / k - cos(k)),
    (jhat(l - 1, k) + jhat(l + 1, k), (2 * l + 1) / k * jhat(l, k)),
    (hplus(l, -k), (-1) ** l * hminus(l, k)),
    (nhat(l, k) * Derivative(jhat(l, k), k) - jhat(l, k) * Derivative(nhat(l, k), k), 1),
    (factorial2(2 * l + 3), (2 * l + 3) * (2 * l + 1) * factorial2(2 * l - 1)),
    (AbsSquared(exp(I * k) * (k + I)), k**2 + 1),
    (Derivative(q, k), k / q),
]
FALSE = [
    (hplus(l, -k), (-1) ** (l + 1) * hminus(l, k)),
    (hplus(l, -k), hminus(l, k)),
    (sqrt(k**2), k),
    (sqrt(-k) * sqrt(-r), sqrt(k * r)),
    (sqrt(exp(2 * I * k)), exp(I * k)),
    (u(l, k), u(l, r)),
    (Derivative(q, k), 0),
    (Piecewise((k, r < 1), (-k, True)), k),
    (k / (q**2 - k**2 - depth), 0),
    ((sin(2 * k) - 2 * sin(k) * cos(k)) / (sin(k) ** 2 + cos(k) ** 2 - 1), 0),
    (atan(k) + pi, atan(k)),
]


@pytest.mark.parametrize(("lhs", "rhs"), TRUE)
def test_proves_what_is_true_and_not_a_tiny_departure(lhs, rhs):
    assert proves(lhs, rhs)
    assert not proves(lhs, rhs * (1 + Rational(1, 10**80)))


@pytest.mark.parametrize(("lhs", "rhs"), FALSE)
def test_does_not_prove_what_is_false(lhs, rhs):
    assert not proves(lhs, rhs)


@given(st.integers(0, 6), st.integers(-3, 3), st.integers(-3, 3))
def test_only_the_right_recurrence_is_proved(order, shift, weight):
    claim = (2 * order + 1 + shift) / k * nhat(order, k) + weight * nhat(order - 1, k)
    assert proves(nhat(order + 1, k), claim) == ((shift, weight) == (0, -1))


def test_modulo_pi_drops_whole_multiples_only():
    assert proves(atan(k) + pi * Nearest(r), atan(k), modulo_pi=True)
    assert proves(atan(k) + atan(1 / k), pi / 2, modulo_pi=True)
    assert not proves(atan(k) + pi * Nearest(r) / 2, atan(k), modulo_pi=True)
    assert not proves(atan(k) + pi / 2, atan(k), modulo_pi=True)
    assert not proves(-atan(k), atan(k), modulo_pi=True)


def test_a_false_step_cannot_be_recorded():
    d = Derivation("example")
    with pytest.raises(VerificationError, match=r"example.*wrong sign"):
        d.step("wrong sign", jhat(0, k), -sin(k))
    assert d.steps == []


def test_the_gamma_functions_recurrence_and_reflection():
    x, n, quarter = sympy.Symbol("x"), sympy.Symbol("n", integer=True), sympy.Rational(1, 4)
    gamma = sympy.gamma
    assert proves(gamma(x + 2), (x + 1) * x * gamma(x))
    assert proves(gamma(x) * gamma(-x), -sympy.pi / (x * sympy.sin(sympy.pi * x)))
    assert proves(gamma(quarter) * gamma(-quarter), -4 * sympy.sqrt(2) * sympy.pi)
    assert not proves(gamma(x + 2), (x + 2) * gamma(x + 1))
    assert not proves(gamma(x) * gamma(1 - x), -sympy.pi / sympy.sin(sympy.pi * x))
    # At even n the product is 0 times a pole.
    turned = sympy.sin(sympy.pi * n / 2) * gamma(1 - n / 2)
    assert not proves(turned * gamma(n / 2), sympy.pi)
