"""What counts as an error, and the condition number where it is hardest to get."""

import math
import warnings

import numpy as np
import pytest

from jostle.validation.deviations import Case, deviations
from jostle.validation.sampling import landmarks
from jostle.validation.solver import reference
from jostle.validation.standard import Standard


def at(name, l, **arguments):
    return Standard.compute(reference, name, l, arguments)


def test_only_results_below_1e_280_may_underflow():
    def error(k, result):
        return at("riccati_j", 0, k=k).error(0, result)

    assert (error(1e-281, 0), error(1e-279, 0), error(0, 1e-17)) == (0, 1, math.inf)
    assert error(1e-281, 1e-270) > 1


def test_only_results_above_1e300_may_overflow():
    def error(k, result):
        return at("riccati_n", 1, k=k).error(0, result)

    assert (error(1e-301, math.inf), error(1e-301, math.nan), error(1e-301, 2e300)) == (0, 0, 0)
    assert (error(1e-299, math.inf), error(1e-301, 1.0)) == (math.inf, 1)


def test_an_element_in_range_is_judged_beside_one_that_overflows():
    standard = at("coupled_s_matrix", 0, k=1.0, depth=5.0, depth2=3.0, gap=-1e6, coupling=1.0)
    assert standard.overflows and not standard.exempt
    assert [standard.error(element, math.nan) for element in (0, 3)] == [math.inf, 0]


def test_a_warning_is_a_miss_only_where_the_value_is_promised():
    def noisy(name, l, arguments):
        warnings.warn("too large", stacklevel=1)
        return 1 / arguments["k"]

    cases = [Case("", at("riccati_n", 1, k=k)) for k in (1e-299, 1e-301)]
    assert [found.missed for found in deviations(noisy, cases)] == [True, False]


def test_a_failing_point_does_not_hide_the_others_in_its_batch():
    def evaluate(name, l, arguments):
        return np.sin(arguments["k"]) * np.where(arguments["k"] == 2, 2, 1) + 0 / (
            arguments["k"] - 3
        )

    cases = [Case("", at("riccati_j", 0, k=k)) for k in (1.0, 2.0, 3.0)]
    assert [found.missed for found in deviations(evaluate, cases)] == [False, True, True]


def test_the_jump_of_the_phase_does_not_excuse_a_wrong_multiple_of_pi():
    for n in range(8):
        standard = at("phase_shift", 9, k=0.0, depth=landmarks.binding_depth(9, 15.0 + 3 * n))
        assert standard.condition() == 1


def test_a_jump_at_the_very_point_does_not_excuse_everything():
    assert at("mixing_angle", 0, depth=3.0, depth2=2.0, gap=1.0, coupling=0.0).condition() == 1
    assert at("mixing_angle", 0, depth=3.0, depth2=2.0, gap=1.0, coupling=1e-200).condition() > 1e20


def test_the_condition_number_beside_a_resonance_narrower_than_an_ulp():
    l, k = 6, 0.01
    depth = landmarks.resonant_depth(l, k, 8.0)
    # There S = 1 + iΓ/(depth − resonance) with a minute Γ, so the cross section has a double pole.
    here, above = (
        reference("jost", l, {"k": k, "depth": x}).real for x in (depth, math.nextafter(depth, 1e9))
    )
    distance = abs(here / (above - here)) * math.ulp(depth)
    condition = at("cross_section", l, k=k, depth=depth).condition()
    assert condition == pytest.approx(2 * depth / distance, rel=1e-4)
