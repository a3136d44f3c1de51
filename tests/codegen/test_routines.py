import mpmath
import numpy as np
import pytest

from jostle.codegen.routines import arrays, divided, entire, entire_mp
from jostle.numerics.dispatch import evaluate
from jostle.validation import solver

mp = mpmath.mp.clone()
mp.dps = 60


def test_both_parts_of_a_wave_are_accurate():
    sizes = np.geomspace(1e-12, 1e9, 400)
    x = np.concatenate([sizes, -sizes, [0]])
    wave = arrays.exp_i(x)
    assert abs(wave - [complex(mp.expj(value)) for value in x]).max() < 4e-16
    small = abs(x) < 1
    np.testing.assert_allclose(wave.imag[small], np.sin(x[small]), rtol=1e-15)


@pytest.mark.parametrize("l", [0, 2, 7, 10])
@pytest.mark.parametrize("direction", [1, -1, 1j, -1 + 0.1j])
def test_the_overlap_on_both_sides_of_every_switch(l, direction):
    a = np.geomspace(0.1, 3000, 60) * direction
    scale = abs(a) + (2 * l + 1) * (2 * l + 3)
    b = a + scale / 64 * np.resize([1.02, 0.98, -0.1, 1e-5, 0], 60)
    found = divided.overlap_integral(l, a, b, *entire.u_pair(l, a), *entire.u_pair(l, b))
    for value, x, y in zip(found, map(mp.mpmathify, a), map(mp.mpmathify, b), strict=True):
        pairs = (*entire_mp.u_pair(mp, l, x), *entire_mp.u_pair(mp, l, y))
        true = entire_mp.overlap_integral(mp, l, x, y, *pairs)
        assert abs(value / true - 1) < 5e-14 * (1 + abs(x) ** 0.5), (x, y)


def test_two_barriers_of_similar_height():
    """The upward recurrence lost two digits here, and the difference quotient two more."""
    wells = {"depth": -93.8977565665436, "depth2": -99.53637235403856, "gap": 1e-3, "coupling": 8}
    expected = float(solver.reference("wigner_coefficient", 7, wells, 20))
    assert evaluate("wigner_coefficient", 7, wells) == pytest.approx(expected, rel=5e-13, abs=0)
