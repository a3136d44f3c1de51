from fractions import Fraction

import pytest

from jostle.validation import sampling
from jostle.validation.solver import reference

WAVES = range(11)
POINTS = sampling.real_points(180, 0, WAVES)


def in_regime(name):
    points = [point for point in POINTS if point.regime == name]
    assert points
    return points


def test_a_seed_fixes_the_points():
    assert sampling.real_points(8, 0, WAVES) == POINTS[:8] != sampling.real_points(8, 1, WAVES)


def test_points_fill_the_promised_domain():
    assert {point.l for point in POINTS} == set(WAVES)
    for name, low, high in [("k", 0, 1e3), ("depth", -100, 1e4), ("depth2", -100, 1e4)]:
        assert all(low <= point.values[name] <= high for point in POINTS)
    assert {0, 1e-8, 1e3} <= {point.values["k"] for point in POINTS}
    assert {-100, 1e4} <= {point.values["depth"] for point in POINTS}
    for point in sampling.complex_points(70, 0, WAVES):
        k = point.values["k"]
        assert abs(k.real) <= 50 and abs(k.imag) <= 10 and 1 <= point.values["depth"] <= 100


def test_equal_inner_wave_numbers_are_exactly_equal():
    for point in in_regime("equal inner wave numbers"):
        depth, depth2, gap = map(Fraction, point.arguments(["depth", "depth2", "gap"]).values())
        assert depth == depth2 + gap


@pytest.mark.parametrize("regime", ["threshold resonance", "shape resonance"])
def test_resonances_are_close_by(regime):
    for point in in_regime(regime):
        k = point.values["k"] if regime == "shape resonance" else 0
        below, above = (
            reference("jost", point.l, {"k": k, "depth": point.values["depth"] * factor}, 3).real
            for factor in (0.989, 1.011)
        )
        assert below * above < 0
