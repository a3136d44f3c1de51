import mpmath
import pytest
import sympy
from sympy import I, cot, exp, sin, sqrt, symbols

import jostle
from jostle.algebra.proof import proves
from jostle.theory import ENTRIES
from jostle.validation import solver

k, depth = symbols("k depth")
q = sqrt(k**2 + depth)
POINT = {
    "k": "0.7", "r": "1.3", "depth": "9.5", "depth2": "-5", "gap": "3", "coupling": "0.4",
    "binding": "0.3", "binding2": "-0.5", "pole_re": "0.6", "pole_im": "-0.1",
    "amplitude": "0.2", "re_c": "0.3", "re_e": "-0.2",
}  # fmt: skip

# Cop and Walser's Jost functions, without the factor exp(ik) sin(q) / q**(2l + 1).
PRINTED = [
    q * cot(q) - I * k,
    k**2 * q * cot(q) + depth - I * k * q**2,
    (k**4 - 3 * depth + 3 * I * k * depth + k**2 * depth) * q * cot(q)
    - I * (k**5 + 3 * I * depth + 3 * k * depth + k**3 * depth),
]


@pytest.mark.parametrize("l", range(3))
def test_jost_functions_are_the_papers_and_as_short(l):
    printed = exp(I * k) * sin(q) / q ** (2 * l + 1) * PRINTED[l]
    derived = jostle.formula("jost", l).expr
    assert proves(derived, printed)
    assert sympy.count_ops(derived) <= 1.25 * sympy.count_ops(printed)


@pytest.mark.parametrize("l", [0, 2, 5])
@pytest.mark.parametrize("name", sorted(solver.NAMES & set(ENTRIES)))
def test_printed_forms_agree_with_the_independent_solver(name, l):
    formula = jostle.formula(name, l)
    arguments = {symbol.name: POINT[symbol.name] for symbol in formula.arguments}
    assert formula.expr.free_symbols <= set(formula.arguments)
    with mpmath.workdps(60):
        function = sympy.lambdify(formula.arguments, formula.expr, "mpmath", cse=True)
        value = function(*map(mpmath.mpf, arguments.values()))
        value = value if formula.expr.is_Matrix else mpmath.matrix([value])
        expected = solver.reference(name, l, arguments, 35)
        error = value - (mpmath.matrix(expected) if formula.expr.is_Matrix else expected)
        if ENTRIES[name].modulo_pi:
            error = error.apply(mpmath.sin)
        assert mpmath.norm(error) <= 1e-30 * mpmath.norm(value)


@pytest.mark.parametrize("l", range(13))
def test_the_provers_premises_hold_for_the_bessel_functions(l):
    for name in ("riccati_j", "riccati_n"):
        assert {"The definition.", "Its derivative."} <= {
            s.note for s in jostle.formula(name, l).steps
        }


@pytest.mark.external
@pytest.mark.parametrize("l", range(13))
def test_every_formula_is_derived_for_every_wave(l):
    for name, entry in ENTRIES.items():
        if "#" in entry.symbol:
            formula = jostle.formula(name, l)
            assert formula.expr.free_symbols <= set(formula.arguments), name
            assert not formula.expr.has(sympy.Float, sympy.nan, sympy.zoo), name
            assert formula.latex()


def test_the_highest_wave_is_derived():
    value = jostle.formula("jost", 12).expr.evalf(30, subs={k: 9, depth: 200})
    assert complex(value) == pytest.approx(jostle.jost(12, 9, depth=200), rel=1e-13)


def test_a_formula_shows_its_steps_and_itself():
    formula = jostle.formula("overlap", 1)
    assert "antiderivative" in formula.steps[0].note
    assert all(proves(step.lhs, step.rhs) for step in formula.steps)
    assert formula._repr_latex_() == f"$${formula.latex()}$$"
    assert repr(formula) == "formula('overlap', 1)"


@pytest.mark.parametrize("l", [1, 2, 3])
def test_the_linear_background_phase_is_the_same_for_all_higher_waves(l):
    linear = jostle.formula("background_phase", l, order=1).expr
    assert proves(linear, k * jostle.formula("background_slope").expr)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("jots", 0), {}, "did you mean 'jost'"),
        (("jost", -1), {}, "l must be a whole number from 0 to 12"),
        (("jost", 1.5), {}, "l must be a whole number"),
        (("jost", 13), {}, "from 0 to 12"),
        (("jost", 0), {"order": 2}, "no option order"),
        (("coefficient_c",), {}, "give l"),
        (("background_phase", 0), {"order": 10**6}, "order must be"),
        (("background_phase", 0), {"factor": "twopole"}, "did you mean 'two_pole'"),
    ],
)
def test_bad_requests_are_refused(arguments, options, message):
    with pytest.raises(jostle.InputError, match=message):
        jostle.formula(*arguments, **options)
