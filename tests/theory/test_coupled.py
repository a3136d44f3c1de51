import cmath
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import jostle
from jostle.numerics.dispatch import evaluate

couplings = st.floats(1e-8, 10).flatmap(lambda v: st.sampled_from([v, -v]))
depths = st.floats(-100, 1e4)


@given(st.integers(0, 10), st.floats(1e-3, 100), depths, depths, st.floats(0, 1e3), couplings)
def test_the_s_matrix_is_unitary_and_holds_s12(l, k, depth, depth2, gap, coupling):
    wells = {"depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    s = jostle.coupled_s_matrix(l, k, **wells)
    assert s @ s.conj().T == pytest.approx(np.eye(2), abs=1e-9)
    assert s[0, 1] == s[1, 0] == pytest.approx(jostle.s12_exact(l, k, **wells), rel=1e-11)
    rate = 2 * math.pi * (2 * l + 1) / k * abs(s[0, 1]) ** 2
    assert jostle.loss_rate_exact(l, k, **wells) == pytest.approx(rate, rel=1e-11)
    assert jostle.inelastic_cross_section_exact(l, k, **wells) == pytest.approx(rate / (2 * k))
    assert cmath.exp(2j * jostle.inelastic_phase_exact(l, k, **wells)) == pytest.approx(s[0, 1])


@pytest.mark.parametrize("depth2", [1, 6, 20])  # negative, zero and positive inner spacing
def test_weak_coupling_gives_the_dwba(depth2):
    wells = {"depth": 9, "depth2": depth2, "gap": 3, "coupling": 1e-8}
    dwba = jostle.s12_dwba(1, 0.7, **wells)
    assert jostle.s12_exact(1, 0.7, **wells) == pytest.approx(dwba, rel=1e-13, abs=0)


def test_no_coupling_and_no_spacing_give_two_single_wells():
    s = jostle.coupled_s_matrix(2, [1, 2], depth=5, depth2=5, gap=0, coupling=0)
    assert s.shape == (2, 2, 2)
    assert s[1] == pytest.approx(jostle.s_matrix(2, 2, depth=5) * np.eye(2), abs=1e-15)


def test_the_value_that_twochanradialwell_publishes():
    s = jostle.coupled_s_matrix(0, math.sqrt(2), depth=4, depth2=4, gap=4, coupling=-1)
    assert s[1, 1] == pytest.approx(0.17030364 + 0.94186257j, abs=1e-8)


def test_a_closed_channel_gives_a_feshbach_resonance_and_no_loss():
    wells = {"depth": 1, "depth2": 4, "gap": -1, "coupling": 0.1}
    k = np.linspace(0.7, 0.85, 3001)  # channel 2 has a level 0.407 below its threshold
    s11 = jostle.coupled_s_matrix(0, k, **wells)[:, 0, 0]
    phase = np.unwrap(np.angle(s11)) / 2
    assert abs(s11) == pytest.approx(1, abs=1e-12)
    assert phase[-1] - phase[0] == pytest.approx(math.pi, abs=0.1)
    assert k[np.diff(phase).argmax()] == pytest.approx(math.sqrt(1 - 0.407), abs=5e-3)
    assert not jostle.loss_rate_exact(0, k, **wells).any()


def test_removable_singularities_at_threshold():
    wells = {"depth": 9, "depth2": 2, "gap": 0, "coupling": 1}
    near = jostle.jost_matrix(1, 1e-9, **wells)
    assert jostle.jost_matrix(1, 0, **wells) == pytest.approx(near, rel=1e-8)
    limit = jostle.inelastic_cross_section_exact(0, [0, 1e-9], **wells)
    assert limit[0] == pytest.approx(limit[1], rel=1e-12)
    assert jostle.inelastic_cross_section_exact(1, 0, **wells | {"gap": 3}) == 0


def test_the_mixing_angle_passes_through_zero_spacing():
    wells = {"depth": 4, "depth2": [5, 4, 3], "gap": 0, "coupling": 0.5}
    assert evaluate("mixing_angle", 0, wells) == pytest.approx(np.pi / 8 * np.array([1, 2, 3]))
