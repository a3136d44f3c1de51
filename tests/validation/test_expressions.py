"""Every kernel against its SymPy expression, which shares none of its routines."""

import math

import pytest

import jostle_kernels
from jostle.numerics.dispatch import evaluate
from jostle.numerics.translation import translated
from jostle.precise import quantities as precise
from jostle.validation import expressions, solver
from jostle.validation.deviations import Case, deviations
from jostle.validation.kernels import EXPRESSION, compare, reference_values
from jostle.validation.standard import elements_of
from jostle_kernels import SIGNATURES

POLES = {
    "binding": 0.3, "binding2": -0.5, "pole_re": 0.6, "pole_im": -0.1,
    "amplitude": 0.2, "re_c": 0.3, "re_e": -0.02,
}  # fmt: skip
WELLS = [
    (0, {"k": 0.7, "r": 1.3, "depth": 9.5, "depth2": -5.0, "gap": 3.0, "coupling": 0.4}),
    (1, {"k": 1.1, "r": 0.4, "depth": -7.0, "depth2": 30.0, "gap": -4.0, "coupling": -2.0}),
    (13, {"k": 2.5, "r": 2.0, "depth": 700.0, "depth2": 60.0, "gap": 11.0, "coupling": 1.5}),
]


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_kernel_agrees_with_its_expression(name):
    points = WELLS + [(2, {"k": 1.5 - 3j, "depth": 20.0})] * SIGNATURES[name].complex_k
    for l, values in points:
        arguments = {a: (POLES | values).get(a, 0.9) for a in SIGNATURES[name].arguments}
        standard = expressions.standard(name, l, arguments)
        found = deviations(evaluate, [Case("", standard)])
        assert [deviation for deviation in found if deviation.missed] == []
        balls = elements_of(precise.evaluate(name, l, arguments, 30))
        assert max(standard.error(n, value) for n, value in enumerate(balls)) < 1e-28


def test_a_wrong_routine_is_caught_even_if_precise_shares_it(monkeypatch):
    def double_factorial(n):
        return float(math.prod(range(n, 3, -2)))

    wrong = translated(jostle_kernels.scattering_length, {"double_factorial": double_factorial})
    monkeypatch.setattr(solver, "NAMES", frozenset())
    options = {
        "points": 4,
        "waves": [2],
        "signatures": {"scattering_length": SIGNATURES["scattering_length"]},
    }
    right = compare(*reference_values(**options).values(), evaluate)
    monkeypatch.setattr(precise, "evaluate", lambda name, l, point, digits: wrong(l, **point))
    (cases,) = reference_values(**options).values()
    planted = compare(cases, lambda name, l, columns: wrong(l, **columns))
    assert (right.passed, planted.passed, planted.standard) == (True, False, EXPRESSION)


def test_a_point_at_which_the_expression_is_0_over_0_gives_no_standard():
    wells = {"k": 1.0, "depth": 5.0, "depth2": 3.0, "gap": 2.0}
    assert expressions.standard("overlap", 1, wells) is None
    assert expressions.standard("overlap", 1, wells | {"gap": 2.5}) is not None


def test_a_phase_is_compared_modulo_pi_and_no_less():
    standard = expressions.standard("phase_shift", 0, {"k": 1.0, "depth": 100.0})
    true = float(solver.reference("phase_shift", 0, standard.arguments))
    assert true > math.pi
    assert standard.error(0, true) < 1e-15 < 0.1 < standard.error(0, true + math.pi / 2)
