"""1 − S is right relative to itself, however far out the potential makes it."""

import cmath
import csv
import math
from pathlib import Path

import mpmath
import numpy as np
import pint
import pytest
import xarray
from scipy.optimize import brentq

from jostle import InputError, numerical_s_matrix, precise

with (Path(__file__).parents[2] / "data" / "van_der_waals_elastic.csv").open() as file:
    VAN_DER_WAALS = [{key: float(x) for key, x in row.items()} for row in csv.DictReader(file)]


def t_matrix(l, k, potential, r_min, thresholds=(0,), r_max=math.inf):
    s = numerical_s_matrix(
        l, k * k, thresholds=thresholds, potential=potential, r_min=r_min, r_max=r_max
    )
    return (s - np.eye(len(s))) / 2j


def close(value, rel=1e-8):
    return pytest.approx(value, rel=rel, abs=0)


def born(l, power, k, k2=None):
    """T for V = −1/r^power between k and k2 >= k, by the Weber-Schafheitlin integral."""
    k2, n, order = k2 or k, power - 1, l + 0.5
    a, b = order + (1 - n) / 2, (1 - n) / 2
    series = mpmath.hyp2f1(a, b, order + 1, (k / k2) ** 2)
    scale = math.pi / 2 ** (n + 1) * (k / k2) ** order * k2 ** (n - 1)
    return float(scale * mpmath.gammaprod([a], [1 - b, order + 1]) * series)


@pytest.mark.parametrize(
    ("l", "power", "k", "strength"),
    [
        (4, 6, 0.02, 1),
        (10, 6, 1e-7, 1),
        (50, 6, 0.3, 1),
        (5, 4, 1e-5, 1),
        (50, 3, 1e-7, -1),
        (20, 3.5, 1, 1e-40),
        (12, 10, 0.1, 1),
    ],
)
def test_a_power_law_gives_its_born_term(l, power, k, strength):
    t = t_matrix(l, k, lambda r: -strength / r**power, 0.4)
    assert t.item() == close(strength * born(l, power, k))


@pytest.mark.parametrize("row", VAN_DER_WAALS, ids=lambda row: f"l={row['l']:g}, k={row['k']:g}")
def test_the_exact_van_der_waals_solution(row):
    """A hard core at a node of the short-range solution stands for its phase s."""
    l, k = int(row["l"]), row["k"]
    a, b, series = 1 / 4 - (2 * l + 1) ** 2 / 16, k * k / 8, [0, 1]
    for n in range(1, 30):
        series.append(((n * (n - 1) + a) * series[-1] + b * series[-2]) / (2j * n))
    phase = 3 * math.pi / 8 + math.atan2(1, row["s"] - 1)

    def wave(x):  # x = 1/(2r²)
        return (cmath.exp(1j * (x - phase)) * np.polyval(series[:0:-1], 1 / x)).real

    start = next(x for x in range(60, 70) if wave(x) * wave(x + 1) < 0)
    core = (2 * brentq(wave, start, start + 1, xtol=1e-14)) ** -0.5
    s = complex(row["re_s_matrix"], row["im_s_matrix"])
    assert t_matrix(l, k, lambda r: -(r**-6), core).item() == close((s - 1) / 2j, 1e-9)


@pytest.mark.parametrize(("l", "k"), [(0, 1), (8, 1e-3), (50, 0.05)])
def test_a_yukawa_tail_gives_its_born_term(l, k):
    exact = 1e-10 / (2 * k) * mpmath.legenq(l, 0, 1 + 1 / (2 * k * k), type=3).real
    assert t_matrix(l, k, lambda r: -1e-10 * math.exp(-r) / r, 0).item() == close(float(exact))


@pytest.mark.parametrize(
    "r_max", [1, *(pytest.param(r, marks=pytest.mark.external) for r in (40, math.inf))]
)
@pytest.mark.parametrize(("l", "k", "depth"), [(10, 1e-3, 100), (0, 2, 1e-25), (3, 1e-4, -1e4)])
def test_a_tiny_phase_of_a_square_well(l, k, depth, r_max):
    t = t_matrix(l, k, lambda r: -depth * (r < 1), 0, r_max=r_max)
    assert t.item() == close(complex((precise.s_matrix(l, k, depth=depth) - 1) / 2j))


@pytest.mark.external
def test_a_slow_channel_coupled_to_a_fast_one():
    l, k, k2, strengths = 2, 1e-3, 1, 1e-12 * np.array([[1, 2], [2, 0]])
    thresholds = [0, k * k - k2 * k2]
    t = t_matrix(l, k, lambda r: np.diag(thresholds) - strengths / r**3, 0, thresholds)
    assert t[0] == close([1e-12 * born(l, 3, k), 2e-12 * born(l, 3, k, k2)], 1e-7)


def test_the_tail_that_a_closed_channel_induces():
    gap, k = 1e4, 0.01  # A coupling c/r³ acts as −c²/(gap r⁶).
    t = t_matrix(4, k, lambda r: [[0, r**-3], [r**-3, gap]], 0.5, [0, gap])
    assert t.item() == close(born(4, 6, k) / gap, 1e-6)


@pytest.mark.parametrize("r_max", [2000, math.inf])
def test_a_tail_that_rounds_away_beside_its_threshold_is_not_passed_off(r_max):
    given = {"thresholds": [1], "potential": lambda r: 1 - r**-6, "r_min": 0.4}
    with pytest.warns(RuntimeWarning, match=r"element \[0, 0\] of 1 - S"):
        numerical_s_matrix(8, 1 + 0.01**2, **given, r_max=r_max)


def test_an_element_that_cancels_below_rounding_is_not_passed_off():
    def potential(r):  # S12 is of the order of exp(−90).
        return [[0, math.exp(-r * r)], [math.exp(-r * r), -400]]

    with pytest.warns(RuntimeWarning, match=r"element \[0, 1\] of 1 - S"):
        t_matrix(0, 1, potential, 0, [0, -400])


class Column(np.ndarray):
    """Like astropy's, which NumPy converts without a word."""

    unit = pint.Unit("K")


RATIO = pint.Quantity(2.0, "m/cm")


@pytest.mark.parametrize(
    "change",
    [
        {"l": np.array(1).view(Column)},
        {"energy": RATIO},
        {"thresholds": xarray.DataArray(RATIO * np.ones(2))},
        {"thresholds": [0, RATIO]},
        {"thresholds": np.zeros(2).view(Column)},
        {"thresholds": np.array([0, RATIO], dtype=object)},
        {"potential": lambda r: [[0, RATIO], [RATIO, 0]]},
        {"potential": lambda r: [np.zeros(2).view(Column)] * 2},
    ],
)
def test_units_are_refused(change):
    good = {"l": 0, "energy": 1, "thresholds": [0, -3], "r_min": 0, "r_max": 1}
    with pytest.raises(InputError, match="has a unit"):
        numerical_s_matrix(**good | {"potential": lambda r: np.eye(2)} | change)
