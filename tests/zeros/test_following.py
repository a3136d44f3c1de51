import math

import numpy as np
import pytest

import jostle
from jostle.errors import InputError


def history(l, k, depths):
    return [(pole.kind, pole.multiplicity) for pole in jostle.follow_pole(l, k, depths=depths)]


def test_an_s_wave_pair_becomes_two_virtual_states_and_one_binds():
    depths = [4, 21.19072855642663, 22, (1.5 * math.pi) ** 2, 25]
    start = [("resonance", 1), ("virtual", 2), ("virtual", 1)]
    assert history(0, 3.9 - 1.6j, depths) == [*start, ("threshold", 1), ("bound", 1)]
    assert history(0, -3.9 - 1.6j, depths) == [*start, ("virtual", 1), ("virtual", 1)]


@pytest.mark.parametrize(("l", "depth"), [(1, 9), (2, 19.5), (20, 600)])
def test_a_higher_pair_meets_at_threshold(l, depth):
    k = jostle.poles(l, depth=depth, re=(0, 12), im=(-1, 0))[0].k
    (critical,) = jostle.binding_depths(l, 1)
    depths, start = [depth, critical, critical + 0.3], [("resonance", 1), ("threshold", 2)]
    assert history(l, k, depths) == [*start, ("bound", 1)]
    assert history(l, -k.conjugate(), depths) == [*start, ("virtual", 1)]


@pytest.mark.parametrize(("l", "start", "end"), [(0, 1, 90), (2, 19.5, 70), (3, -40, -0.01)])
def test_no_zero_jumps_to_another_whatever_the_steps(l, start, end):
    first = [pole.k for pole in jostle.poles(l, depth=start, re=(-11, 11), im=(-6, 6))]
    paths = [jostle.follow_pole(l, k, depths=[start, end, start]) for k in first]
    assert [path[2].k for path in paths] == pytest.approx(first)
    assert len({path[1].k for path in paths}) == len(first) > 4
    slowly = jostle.follow_pole(l, first[-1], depths=np.linspace(start, end, 40))
    assert slowly[-1].k == pytest.approx(paths[-1][1].k)


def test_the_ground_state_stays_the_ground_state():
    deepest = jostle.poles(0, depth=2000, re=(0, 0), im=(0, 50))[-1]
    assert jostle.follow_pole(0, 0.64j, depths=[4, 2000])[1].k == pytest.approx(deepest.k)


@pytest.mark.parametrize(
    ("k", "depths", "message"),
    [
        (0.64j, [4, -1], "one sign"),
        (0.64j, [], "from 1"),
        (0.64j, 4, "sequence"),
        (2, [4, 5], "not within"),
    ],
)
def test_refusals(k, depths, message):
    with pytest.raises(InputError, match=message):
        jostle.follow_pole(0, k, depths=depths)
