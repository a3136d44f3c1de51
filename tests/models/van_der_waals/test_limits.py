"""The known limits, each held against the values at finite k."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import jostle
from jostle.models.van_der_waals import barrier
from jostle.validation.solver.van_der_waals import reference

MODEL = jostle.model("van_der_waals")
A_BAR = 0.47798879748612499536
POINTS = [(0.3, 0.2), (-4, 0.01), (2.5, 0), (7, 1)]


def loss(l, k, s, y):
    return MODEL.loss_rate(l, k, s=s, y=y) * k / (2 * np.pi * (2 * l + 1))


def length_at(l, k, s, y):
    return -np.tan(MODEL.phase_shift(l, k, s=s, y=y)) / k


@pytest.mark.parametrize(("s", "y"), POINTS)
def test_the_scattering_length_and_the_effective_range(s, y):
    a = A_BAR * (s + y * (1 + (1 - s) ** 2) / (1j + y * (1 - s)))
    r_eff = (
        math.gamma(0.25) ** 4 / (6 * np.pi**2) * A_BAR * (1 - 2 * A_BAR / a + 2 * (A_BAR / a) ** 2)
    )
    assert MODEL.scattering_length(0, s=s, y=y) == pytest.approx(a, rel=1e-14)
    assert MODEL.effective_range(0, s=s, y=y) == pytest.approx(r_eff, rel=1e-13, abs=1e-14)
    assert 2 * (1 / a - 1 / length_at(0, 1e-4, s, y)) / 1e-8 == pytest.approx(r_eff, abs=5e-3)


@pytest.mark.parametrize(
    ("name", "l"), [("scattering_length", 0), ("scattering_length", 1), ("effective_range", 0)]
)
def test_the_solver_confirms_the_closed_forms(name, l):
    true = complex(reference(name, l, {"s": 0.3, "y": 0.2}, 13))
    assert complex(getattr(MODEL.precise, name)(l, s=0.3, y=0.2)) == pytest.approx(true, rel=1e-13)


@pytest.mark.parametrize(("s", "y"), POINTS)
def test_the_scattering_volume_and_its_correction(s, y):
    volume = -2 * 1.0642817665539131 * A_BAR**3 * (y + 1j * (s - 1)) / (y * s + 1j * (s - 2))
    assert MODEL.scattering_length(1, s=s, y=y) == pytest.approx(volume, rel=1e-14)
    k = 1e-5
    assert (length_at(1, k, s, y) - volume * k**2) / k**3 == pytest.approx(np.pi / 35, rel=1e-3)


@pytest.mark.parametrize("l", [2, 3, 10, 50])
def test_the_phase_of_the_tail(l):
    expected = 3 * np.pi * 1e-24 / 32 / np.prod(l + np.arange(-1.5, 3))
    assert MODEL.phase_shift(l, 1e-6, s=0.3, y=0.2).real == pytest.approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize("l", [0, 1, 2, 3, 4, 9, 16])
@pytest.mark.parametrize(("s", "y"), [(0.3, 0.2), (-4, 0.01), (7, 1)])
def test_the_threshold_law(l, s, y):
    k, angle = 1e-6, math.atan2(1, s - 1) - l * np.pi / 4
    a_l = np.pi**2 / 2 ** (4 * l + 1) / (math.gamma(l / 2 + 0.25) * math.gamma(l + 1.5)) ** 2
    law = 4 * a_l * k ** (2 * l + 1) * y / (np.sin(angle) ** 2 + (y * np.cos(angle)) ** 2)
    assert loss(l, k, s, y) == pytest.approx(law, rel=1e-5, abs=0)


@pytest.mark.parametrize("l", range(8))
def test_each_wave_has_its_resonance_at_threshold(l):
    s = np.array([np.inf, 2, 1, 0])
    assert loss(l, 1e-3, s, 0.01).argmax() == l % 4
    assert loss(l, 1e-7, s[l % 4], 0.01) / loss(l, 1e-7, 0, 1) == pytest.approx(100, rel=1e-4)


def test_gribakin_and_flambaum():
    """A Lennard-Jones well gives the s of its phase, and then the same scattering at any k."""
    core = 0.045
    phase = quad(lambda r: math.sqrt(r**-6 - core**6 * r**-12), core, np.inf)[0]
    k = np.array([1e-4, 0.5])
    found = jostle.numerical_s_matrix(
        0,
        k**2,
        thresholds=[0],
        potential=lambda r: core**6 * r**-12 - r**-6,
        r_min=0.6 * core,
        r_max=np.inf,
    ).ravel()
    s = ((1 - found[0]) / (1j * k[0] * (1 + found[0]))).real / A_BAR
    off = math.atan(1 - s) - (phase - np.pi / 8)
    assert abs(math.remainder(off, np.pi)) < 1 / phase
    assert MODEL.s_matrix(0, k[1], s=s, y=0) == pytest.approx(found[1], abs=1e-4)


@pytest.mark.parametrize(
    ("l", "delta"),
    list(enumerate([0.09654417567, 0.1473791795, 0.4306920854, 1.580826172, 2.073295801])),
)
def test_the_critical_energies(l, delta):
    def excess(k):
        return barrier._InFloats(l, np.array([k])).cosine_squared()[0] - 1

    k = brentq(excess, 3.96 * delta**0.5, 4.04 * delta**0.5, xtol=1e-15)
    assert k**2 / 16 == pytest.approx(delta, rel=1e-9)
    below, on, above = MODEL.s_matrix(l, k + np.array([-1e-7, 0, 1e-7]), s=0.3, y=0.2)
    assert on == pytest.approx((below + above) / 2, abs=1e-11)


@pytest.mark.parametrize("l", [0, 1, 5, 20])
def test_far_above_the_barrier_each_visit_loses_the_same_share(l):
    assert loss(l, 300, 0, 0.01) == pytest.approx(0.04 / 1.01**2, rel=1e-10)


def test_the_barrier_passes_about_half_at_its_top():
    assert barrier.top(50) ** 2 == pytest.approx(2 * (50 * 51 / 3) ** 1.5)
    assert loss(50, barrier.top(50), 0, 1) == pytest.approx(0.5, abs=0.02)
