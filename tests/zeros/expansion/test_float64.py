import csv
import math
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pint
import pytest

import jostle
from jostle.errors import InputError
from jostle.validation.expansion import validate_pole_expansion

TABLE = Path(__file__).parents[2] / "data" / "pole_expansion.csv"
PAPER = [(0, 4.0), (1, 9.0), (2, 19.5)]


def wells(depth, **changes):
    return {"depth": depth, "depth2": depth, "gap": 3.0, "coupling": 0.1} | changes


@pytest.mark.parametrize(("l", "depth"), PAPER)
def test_the_reference_table(l, depth):
    with TABLE.open() as file:
        rows = [row for row in csv.DictReader(file) if int(row["l"]) == l]
    expansion = jostle.pole_expansion(l, **wells(depth))
    expected = [complex(float(row["re"]), float(row["im"])) for row in rows]
    np.testing.assert_allclose([expansion.pole, *expansion.coefficients], expected, rtol=1e-15)


@pytest.mark.parametrize(
    ("l", "well", "count", "on_axis"),
    [
        (0, wells(1.0), 1, True),  # a virtual state, with q = 0
        (0, wells(-5.0), 2, False),
        (0, wells(2.4675), 1, True),
        (1, wells(10.0), 2, True),
        (1, wells(9.0, depth2=6.0), 2, False),  # equal inner wave numbers
        (2, wells(10.0, depth2=0.0), 1, True),  # the next zero is off the axis
        (3, wells(1e-8, gap=1e-3), 2, False),
        (10, wells(197.0), 2, True),
    ],
)
def test_each_factor_against_the_independent_solver(l, well, count, on_axis):
    expansion = jostle.pole_expansion(l, **well)
    assert (len(expansion.poles), expansion.pole.real == 0) == (count, on_axis)
    coefficients = expansion.coefficients
    assert validate_pole_expansion(l, expansion.poles, coefficients, **well, rtol=1e-14).passed


def test_a_narrow_resonance_has_the_right_width():
    l, well = 50, wells(3100.0)
    pole = jostle.pole_expansion(l, **well).pole
    assert 0 < -pole.imag < 1e-55
    # On the real axis, f = f'(p) (k - p): its imaginary part over its slope is the width.
    k, h = pole.real, 1e-7
    left, here, right = (
        complex(jostle.precise.jost(l, x, depth=3100, digits=17)) for x in (k - h, k, k + h)
    )
    assert pole.imag == pytest.approx(-here.imag * 2 * h / (right - left).real, rel=1e-6, abs=0)


@pytest.mark.parametrize(("l", "depth"), [*PAPER, (1, 10.0), (0, 30.0), (2, 60.0), (1, -4.0)])
def test_at_high_order_it_is_the_exact_result(l, depth):
    expansion = jostle.pole_expansion(l, **wells(depth), order=18)
    k = np.array([[0, 1e-6], [0.05, 0.25]])
    for approximate, exact in [
        (expansion.loss_rate(k), jostle.loss_rate_dwba(l, k, **wells(depth))),
        (expansion.phase_shift(k), jostle.phase_shift(l, k, depth=depth)),
        (expansion.cross_section(k), jostle.cross_section(l, k, depth=depth)),
    ]:
        np.testing.assert_allclose(approximate, exact, rtol=1e-9)


def test_first_order_is_the_papers():
    k = np.linspace(0.1, 1.7, 7)
    s_wave, p_wave = (jostle.pole_expansion(l, **wells(depth), order=1) for l, depth in PAPER[:2])
    binding, length = s_wave.pole.imag, jostle.scattering_length(0, depth=4)
    phase = np.pi + (1 - length * binding) * k / binding - np.arctan(k / binding)
    np.testing.assert_allclose(s_wave.phase_shift(k), phase, rtol=1e-13)
    rate = 2 * np.pi * abs(s_wave.coefficients[0]) ** 2 / (k**2 + binding**2)
    np.testing.assert_allclose(s_wave.loss_rate(k), rate, rtol=1e-13)
    p = p_wave.pole
    phase = 2 * k * p.imag / abs(p) ** 2 - np.arctan2(2 * k * p.imag, abs(p) ** 2 - k**2)
    np.testing.assert_allclose(p_wave.phase_shift(k), phase, rtol=1e-12)


def test_without_coupling_only_the_strength_vanishes():
    free, coupled = (jostle.pole_expansion(1, **wells(9, coupling=v)) for v in (0, 0.1))
    assert free.coefficients == (0, *coupled.coefficients[1:])
    assert free.loss_rate(0.5) == 0


def test_a_chosen_pole_is_polished():
    default = jostle.pole_expansion(1, **wells(9))
    assert jostle.pole_expansion(1, **wells(9), pole=-0.54 - 0.1j).poles == default.poles
    virtual = jostle.pole_expansion(2, **wells(19.5), pole=-1.4j)
    assert virtual.poles == pytest.approx([-1.43303546j])
    assert validate_pole_expansion(2, virtual.poles, virtual.coefficients, **wells(19.5)).passed
    pair = jostle.pole_expansion(1, **wells(10))
    assert jostle.pole_expansion(1, **wells(10), pole=0.22j).poles == pair.poles[::-1]


def test_it_can_be_pickled_and_passes_nan_through():
    expansion = pickle.loads(pickle.dumps(jostle.pole_expansion(2, **wells(19.5))))
    for method in (expansion.loss_rate, expansion.phase_shift, expansion.cross_section):
        assert isinstance(method(1e-5), float)
        assert np.isnan(method([0.1, math.nan])).tolist() == [False, True]
        with pytest.raises(InputError, match=f"{method.__name__} needs k >= 0"):
            method(-1.0)
        with pytest.raises(InputError, match="real k"):
            method(1j)
        with pytest.raises(InputError, match="has a unit"):
            method(pint.Quantity(0.1, "m/cm"))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"gap": 0}, "gap > 0"),
        ({"gap": -1}, "gap > 0"),
        ({"depth": 0}, "no pole"),
        ({"depth": 1e9}, "1e\\+08"),
        ({"depth2": 1j}, "real depth2"),
        ({"coupling": math.nan}, "coupling must be finite"),
        ({"depth": [1, 2]}, "depth must be a number"),
        ({"order": 33}, "order"),
        ({"pole": 2 - 1j}, "not within"),
        ({"pole": 0}, "not within"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        jostle.pole_expansion(0, **(wells(4) | changes))


def test_it_loads_no_heavy_library():
    program = (
        "import sys, jostle;"
        "jostle.pole_expansion(1, depth=9, depth2=9, gap=3, coupling=0.1).loss_rate(1);"
        "sys.exit(any(name in sys.modules for name in ('sympy', 'scipy', 'matplotlib')))"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


@pytest.mark.parametrize(("l", "depth"), [(2, 9), (2, 19.5), (4, 40), (30, 1190)])
def test_the_default_order_has_the_elastic_threshold_law(l, depth):
    expansion = jostle.pole_expansion(l, depth=depth, depth2=5, gap=3, coupling=0.3)
    exact = jostle.cross_section(l, 0.01, depth=depth)
    assert expansion.cross_section(0.01) == pytest.approx(exact, rel=1e-3, abs=0)
    assert len(expansion.coefficients) == 5


def test_a_high_wave_has_the_elastic_threshold_law():
    sigma = jostle.pole_expansion(16, **wells(9)).cross_section(0.1)
    assert sigma == pytest.approx(jostle.cross_section(16, 0.1, depth=9), rel=1e-10, abs=0)
    assert sigma == pytest.approx(1.7556e-138, rel=1e-4, abs=0)
