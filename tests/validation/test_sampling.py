import math
from collections import Counter
from fractions import Fraction

import pytest

import jostle
from jostle.validation import sampling
from jostle.validation.sampling import landmarks
from jostle.validation.solver import reference

WAVES = range(51)
POINTS = sampling.real_points(2100, 0, WAVES)


def in_regime(name):
    points = [point for point in POINTS if point.regime == name]
    assert points
    return points


def changes_sign(name, l, arguments, moved, margin):
    below, above = (
        reference(name, l, arguments | {moved: Fraction(arguments[moved]) + Fraction(step)}, 3)
        for step in (-margin, margin)
    )
    return above.real * below.real < 0


def test_a_seed_fixes_the_points():
    assert sampling.real_points(8, 0, WAVES) == POINTS[:8] != sampling.real_points(8, 1, WAVES)


def test_points_fill_the_promised_domain():
    assert {point.l for point in POINTS} == set(WAVES)
    for name in ("depth", "depth2", "gap"):
        values = [point.values[name] for point in POINTS]
        assert (min(values), max(values), 0 in values) == (-1e12, 1e12, True)
    ks = {point.values["k"] for point in POINTS}
    assert (min(ks), max(ks)) == (0, 1e6)
    assert 1e-8 in ks and min(ks - {0}) < 1e-100
    plane = [point.values["k"] for point in sampling.complex_points(600, 0, WAVES)]
    assert max(map(abs, plane)) <= 1e6
    assert min(k.imag for k in plane) < -1e5 and max(k.imag for k in plane) > 1e5


@pytest.mark.parametrize(("two_channels", "complex_k"), [(True, False), (False, True)])
def test_half_of_a_kernels_points_are_in_its_hard_regimes(two_channels, complex_k):
    points = sampling.half_hard_points(
        200, "", WAVES, two_channels=two_channels, complex_k=complex_k
    )
    regimes = Counter(point.regime for point in points)
    assert regimes[sampling.ANYWHERE] + regimes[sampling.COMPLEX_PLANE] == 100
    assert ("twin barriers" in regimes, "lower half plane" in regimes) == (two_channels, complex_k)


def test_few_points_get_few_waves_and_many_get_all():
    few = sampling.thinned(WAVES, 60, 0)
    assert (few[:2], len(few), few[-1]) == ([0, 1], 4, 50)
    assert sampling.thinned(WAVES, 2000, 0) == list(WAVES)
    assert sampling.thinned([30], 1, 0) == [30]


def test_equal_inner_wave_numbers_are_exactly_equal():
    for point in in_regime("equal inner wave numbers"):
        depth, depth2, gap = map(Fraction, point.arguments(["depth", "depth2", "gap"]).values())
        assert depth == depth2 + gap


@pytest.mark.parametrize("l", [0, 1, 9, 50])
def test_a_binding_depth_is_the_nearest_float(l):
    for depth in jostle.binding_depths(l, 4):
        assert landmarks.binding_depth(l, math.sqrt(depth) - 0.7) == depth


@pytest.mark.parametrize(
    ("regime", "at_threshold"),
    [("binding depth", True), ("resonance narrower than an ulp", False)],
)
def test_resonances_are_within_a_few_ulps(regime, at_threshold):
    for point in in_regime(regime)[:20]:
        arguments = point.arguments(["k", "depth"]) | ({"k": 0} if at_threshold else {})
        assert changes_sign("jost", point.l, arguments, "depth", 6 * math.ulp(arguments["depth"]))


@pytest.mark.parametrize(("l", "above"), [(0, 2.0), (7, 30.0), (50, 9e5)])
def test_bound_states_and_zeros_of_the_overlap_are_hit(l, above):
    for binding in (2.5, -2.5):
        depth = landmarks.bound_state_depth(l, binding, above)
        assert changes_sign("jost", l, {"k": 1j * binding, "depth": depth}, "depth", 1e-14 * depth)
    depth2 = landmarks.orthogonal_depth(l, 7.0, above, above + 1)
    wells = {"k": 2, "depth": above**2 - 4, "depth2": depth2, "gap": 3}
    assert changes_sign("overlap", l, wells, "depth2", 1e-14 * depth2)
