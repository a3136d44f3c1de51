"""The comparison passes the kernels, and fails each kind of planted fault."""

import warnings
from types import SimpleNamespace

import numpy as np
import pytest

import jostle_kernels
from jostle.errors import InputError
from jostle.numerics import dispatch
from jostle.validation import kernels, solver
from jostle.validation.deviations import deviations
from jostle.validation.kernels import compare, point_by_point, reference_values, validate_kernels


def only(*names):
    return {name: jostle_kernels.SIGNATURES[name] for name in names}


@point_by_point
def from_the_solver(name, l, arguments):
    return float(solver.reference(name, l, arguments, 32))


@pytest.fixture(scope="module")
def everything():
    return reference_values(points=44, seed=1, waves=[0, 1, 20])


@pytest.fixture(scope="module")
def phases():
    return reference_values(points=44, signatures=only("phase_shift"))["phase_shift"]


@pytest.mark.parametrize("evaluate", [dispatch.evaluate, point_by_point(dispatch.evaluate)])
def test_every_kernel_keeps_the_promise(everything, evaluate):
    assert list(everything) == list(jostle_kernels.SIGNATURES)
    found = [one for cases in everything.values() for one in deviations(evaluate, cases)]
    assert [deviation for deviation in found if deviation.missed] == []


@pytest.mark.parametrize(
    "fault",
    [
        lambda value: -value,
        lambda value: value * (1 + 3e-12),
        lambda value: value % np.pi,
        lambda value: np.where(abs(value) < 1e-30, 0, value),
        lambda value: value[:-1],
    ],
)
def test_planted_faults_fail(phases, fault):
    assert compare(phases, from_the_solver).passed
    result = compare(phases, lambda n, l, a: fault(from_the_solver(n, l, a)))
    assert not result.passed


def test_an_exception_is_a_failure_at_its_point(phases):
    def broken(name, l, arguments):
        if (arguments["k"] == 0).any():
            raise TypeError("planted")
        return dispatch.evaluate(name, l, arguments)

    result = compare(phases, broken)
    assert (result.passed, result.arguments["k"], result.problem) == (
        False,
        0,
        "TypeError: planted",
    )


def test_nan_is_located(phases):
    result = compare(
        phases, lambda n, l, a: np.where(a["k"] == 0, np.nan, dispatch.evaluate(n, l, a))
    )
    assert (result.passed, result.arguments["k"]) == (False, 0)
    assert "NaN" in result.problem


def test_a_warning_is_located_though_the_values_are_right(phases):
    def noisy(name, l, arguments):
        np.log(arguments["k"])
        return dispatch.evaluate(name, l, arguments)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = compare(phases, noisy)
    assert (result.passed, result.arguments["k"]) == (False, 0)
    assert "divide by zero" in result.problem


def test_the_worst_point_is_the_one_that_an_exhaustive_search_finds(phases):
    result = compare(phases, point_by_point(dispatch.evaluate))
    standards = [case.standard for case in phases]
    values = [dispatch.evaluate(s.name, s.l, s.arguments) for s in standards]
    scaled = [
        s.error(0, complex(x)) / s.condition() for s, x in zip(standards, values, strict=True)
    ]
    assert result.scaled_error == max(scaled)
    assert result.arguments == standards[np.argmax(scaled)].arguments


def test_a_small_matrix_element_is_judged_relative_to_itself():
    def exact_but_for(factor):
        def evaluate(name, l, arguments):
            matrix = np.array(solver.reference(name, l, arguments).tolist(), dtype=complex)
            matrix[1, 0] *= factor if 1e-250 < abs(matrix[1, 0]) < 1e-20 else 1
            return matrix

        return point_by_point(evaluate)

    names = ("k", "depth", "depth2", "gap", "coupling")
    signatures = {"coupled_s_matrix": SimpleNamespace(arguments=names, complex_k=False)}
    (cases,) = reference_values(points=8, waves=[10], signatures=signatures).values()
    assert compare(cases, exact_but_for(1)).passed
    assert not compare(cases, exact_but_for(1 + 1e-9)).passed


def test_a_kernel_unknown_to_the_solver_is_not_called_independent(monkeypatch):
    monkeypatch.setattr(solver, "NAMES", solver.NAMES - {"jost"})
    unknown, known = validate_kernels(
        dispatch.evaluate, points=3, signatures=only("jost", "s_matrix")
    )
    assert (unknown.passed, unknown.independent, unknown.standard) == (
        True,
        False,
        kernels.EXPRESSION,
    )
    assert known.independent


def test_progress_rises_to_its_total():
    calls = []
    validate_kernels(
        dispatch.evaluate,
        points=4,
        signatures=only("jost"),
        progress=lambda *call: calls.append(call),
    )
    done = [call[0] for call in calls]
    assert done == sorted(done) and done[0] < done[-1] == calls[-1][1]


@pytest.mark.parametrize(
    "options", [{"points": 0}, {"points": 10**9}, {"seed": -1}, {"waves": []}, {"waves": [51]}]
)
def test_bad_input(options):
    with pytest.raises(InputError):
        reference_values(**options)
