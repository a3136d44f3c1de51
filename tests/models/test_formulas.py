"""What is derived, held against the square well's own catalogue and against textbook results."""

import pickle

import mpmath
import pytest
import sympy
from sympy import I, Rational, cosh, exp, symbols

import jostle
from jostle.algebra.proof import proves
from jostle.models.named import NAMED
from jostle.theory.symbols import k

r, g, a, b, R = symbols("r g a b R")


@pytest.mark.parametrize("l", [0, 1, 2])
@pytest.mark.parametrize(
    "name", ["jost", "s_matrix", "phase_shift", "cross_section", "scattering_length"]
)
def test_the_general_route_gives_the_formulas_of_the_square_well(name, l):
    general, tuned = jostle.model("square_well").formula(name, l), jostle.formula(name, l)
    same = dict(zip(general.arguments, tuned.arguments, strict=True))
    modulo_pi = name == "phase_shift"
    assert proves(general.expr.xreplace(same), tuned.expr, modulo_pi=modulo_pi)
    assert not proves(general.expr.xreplace(same), -tuned.expr, modulo_pi=modulo_pi)


@pytest.mark.parametrize(
    ("potential", "name", "l", "known"),
    [
        ("hard_sphere", "jost", 0, exp(I * k)),
        ("hard_sphere", "jost", 1, exp(I * k) * (1 - I * k)),
        ("hard_sphere", "effective_range", 0, Rational(2, 3)),
        ("hard_sphere", "scattering_length", 2, Rational(1, 45)),
        (r"-g \delta(r - R)", "scattering_length", 0, g * R**2 / (g * R - 1)),
        ("bargmann", "jost", 0, (k + I * a) / (k + I * b)),
        ("bargmann", "effective_range", 0, 2 / (b - a)),
        (r"-2 / \cosh^2 r", "jost", 0, k / (k + I)),
    ],
)
def test_a_known_formula(potential, name, l, known):
    assert proves(jostle.model(potential).formula(name, l).expr, known)


@pytest.mark.parametrize("name", NAMED)
def test_a_named_model_has_steps_and_latex(name):
    formula = jostle.model(name).formula("jost", 0)
    assert formula.steps
    assert "f_0(k)" in formula.latex()


@pytest.mark.parametrize(
    "spelling",
    [
        r"-\frac{2g}{1 + \cosh 2r}",
        r"g \tanh^2 r - g",
        r"-g \operatorname{sech}^2 r",
        r"-\frac{4g e^{2r}}{e^{4r} + 2e^{2r} + 1}",
        -g / cosh(r) ** 2,
        -4.0 * g / (exp(r) + exp(-r)) ** 2,
    ],
)
def test_a_family_is_recognised_however_it_is_written(spelling):
    expected = jostle.model("poeschl_teller").jost(0, 0.7, g=3.3)
    assert jostle.model(spelling).jost(0, 0.7, g=3.3) == pytest.approx(expected, rel=1e-15)


def test_a_formula_is_in_the_users_own_symbols_and_can_be_lambdified():
    depth, radius = symbols("D r", positive=True)
    model = jostle.model(-depth * exp(-radius))
    formula = model.formula("s_matrix", 0)
    assert formula.arguments[1:] == (depth,)
    assert model.potential == -depth * exp(-radius)
    value = sympy.lambdify(formula.arguments, formula.expr, "mpmath")(mpmath.mpf(2), 3)
    assert complex(value) == pytest.approx(model.s_matrix(0, 2, D=3), rel=1e-14)


def test_a_parameter_may_have_the_name_of_a_symbol_of_the_derivation():
    model = jostle.model(r"-x e^{-r/n} + \nu e^{-2r/n}")
    plain = jostle.model(r"-A e^{-r/a} + B e^{-2r/a}")
    assert model.jost(0, 1, x=3, n=0.5, nu=2) == plain.jost(0, 1, A=3, a=0.5, B=2)


def test_a_model_and_its_formulas_can_be_pickled():
    model = jostle.model("delta_shell")
    model.jost(0, 1, g=2)
    formula = model.formula("jost", 1)
    assert pickle.loads(pickle.dumps(model)).jost(0, 1, g=2) == model.jost(0, 1, g=2)
    assert pickle.loads(pickle.dumps(formula)).latex() == formula.latex()


@pytest.mark.parametrize("name", ["strength", "value", "slope", "outer", "inner", "q", "z", "X"])
def test_a_parameter_is_not_taken_for_a_symbol_of_a_lemma(name):
    def length(g):
        potential = -g * (sympy.DiracDelta(r - 1) + sympy.DiracDelta(r - 2))
        return jostle.model(potential).formula("scattering_length", 0).expr

    x = sympy.Symbol(name)
    assert proves(length(x), x * (2 * x - 5) / (x**2 - 3 * x + 1))


def test_a_parameter_does_not_look_like_the_wave_number_or_the_result():
    formula = jostle.model(-g * exp(-k * r)).formula("jost", 0)
    assert list(map(str, formula.arguments)) == ["k", "g", "k_"]
    assert r"\frac{2 i k}{\check{k}}" in formula.latex()
    length = jostle.model(r"\infty \theta(a_0 - r)").formula("scattering_length", 0)
    assert length.latex() == r"\tilde{a}_0 = a_{0}"


def test_decimal_constants_in_an_exponent():
    typed = jostle.model(r"-\frac{3}{\cosh^2((r - 1.23456789)/2)}").jost(0, 1)
    expected = jostle.model("eckart").jost(0, 1, g=12, beta=float(mpmath.exp(1.23456789)))
    assert typed == pytest.approx(expected, rel=1e-14)


def test_a_morse_potential_in_floats():
    x = exp(-(r - 1.3) / 0.7)
    typed = jostle.model(4 * (exp(-2 * (r - 1.3) / 0.7) - 2 * x)).jost(0, 1)
    expected = jostle.model("morse").jost(0, 0.7, depth=4 * 0.49, minimum=1.3 / 0.7)
    assert typed == pytest.approx(expected, rel=1e-13)
