import math

import mpmath
import pytest

import jostle
from jostle.errors import InputError


def test_the_s_wave_binds_at_odd_multiples_of_half_pi():
    expected = [((n + 0.5) * math.pi) ** 2 for n in range(200)]
    assert jostle.binding_depths(0, 200) == pytest.approx(expected, rel=1e-15)


@pytest.mark.parametrize("l", [1, 2, 11, 50])
def test_higher_waves_bind_at_zeros_of_a_bessel_function(l):
    depths = jostle.binding_depths(l, 3, digits=60)
    with mpmath.workdps(70):
        for n, depth in enumerate(depths, start=1):
            assert abs(mpmath.besseljzero(l - 0.5, n) ** 2 / depth - 1) < 1e-60


def test_refusals():
    with pytest.raises(InputError, match="count must be"):
        jostle.binding_depths(0, 10_001)
    with pytest.raises(InputError, match="count times digits"):
        jostle.binding_depths(0, 1000, digits=10_000)
