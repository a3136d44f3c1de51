import cmath
import math
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import jostle
from jostle.numerics.dispatch import evaluate

WELLS = {"depth": 4, "depth2": 4, "gap": 3, "coupling": 0.1}


def test_the_reference_table(reference_rows):

    assert len(reference_rows) == 303
    for name, l, arguments, real, imag, condition in reference_rows:
        expected = complex(float(real), float(imag))
        error = abs(getattr(jostle, name)(l, **arguments) - expected)
        assert error <= 1e-12 * condition * abs(expected), (name, l, arguments)


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("riccati_j", {"k": -2}, -math.sin(2)),
        ("riccati_h_plus", {"k": 30j}, math.exp(-30)),
        ("jost", {"k": 2j, "depth": 4}, 0.406005849709838),
        ("jost", {"k": 800j, "depth": 4}, 0.997504677106880),
        ("jost", {"k": 0, "depth": math.pi**2}, -1),
        ("jost", {"k": 0, "depth": 0}, 1),
        ("cross_section", {"k": 0, "depth": 4}, 4 * math.pi * (1 - math.tan(2) / 2) ** 2),
        ("overlap", {"k": 0, "depth": 4, "depth2": 1, "gap": 3}, 1 / 2 - math.sin(4) / 8),
        ("overlap", {"k": 0, "depth": -1, "depth2": -1, "gap": 0}, 1 / 2 - math.sinh(2) / 4),
        ("s_matrix", {"k": 1, "depth": -1e30}, cmath.exp(-2j)),  # a hard sphere
    ],
)
def test_inputs_that_break_plain_formulas(name, arguments, expected):
    assert evaluate(name, 0, arguments) == pytest.approx(expected, rel=1e-14, abs=0)


def test_the_phase_that_siegert_jl_publishes():
    difference = jostle.phase_shift(0, 20, depth=225) + 10.6816396210
    assert abs(math.remainder(difference, math.pi)) < 1e-10


@pytest.mark.parametrize("gap", [-1.0, complex(-1, -0.0)])
def test_a_closed_channel_decays(gap):
    wells = WELLS | {"gap": gap}
    above_the_cut = evaluate("jost", 0, {"k": 1j * math.sqrt(0.75), "depth": 4})
    inner = math.sqrt(4.25 * 3.25)
    integral = jostle.overlap(0, 0.5, depth=4, depth2=4, gap=gap)
    expected = -0.2j * cmath.sqrt(0.5j * math.sqrt(0.75)) * integral / inner
    expected /= jostle.jost(0, 0.5, depth=4) * above_the_cut
    assert jostle.s12_dwba(0, 0.5, **wells) == pytest.approx(expected, rel=1e-13)
    assert jostle.loss_rate_dwba(0, 0.5, **wells) == 0


@pytest.mark.parametrize("l", [0, 1, 2, 7, 50])
@pytest.mark.parametrize("depth", [-100, 0.5, 60, 1e4])
def test_the_phase_is_continuous_and_ends_at_zero(l, depth):
    k = np.geomspace(60, 1e6 if l < 10 else 400, 3000)
    phase = jostle.phase_shift(l, k, depth=depth)
    assert abs(np.diff(phase)).max() < 1
    assert phase[-1] == pytest.approx(depth / (2 * k[-1]), rel=0.05)


def test_the_s_matrix_beside_a_narrow_resonance():
    arguments = {"k": 1e-3, "depth": 20.1907266}
    expected = complex(jostle.precise.s_matrix(2, **arguments))
    assert abs(jostle.s_matrix(2, **arguments) - expected) < 1e-13


@given(st.integers(0, 10), st.floats(1e-6, 50), st.floats(-100, 1e4))
def test_the_quantities_are_consistent(l, k, depth):
    s, phase = jostle.s_matrix(l, k, depth=depth), jostle.phase_shift(l, k, depth=depth)
    assert s == pytest.approx(cmath.exp(2j * phase), abs=1e-12)
    inside, outside = jostle.wave_function(l, k, [1, np.nextafter(1, 2)], depth=depth)
    assert inside == pytest.approx(outside, rel=1e-8)


def test_broadcasting_across_blocks_and_regimes():
    k, depth = np.geomspace(1e-4, 300, 5000)[:, None], np.array([-30, 1e-3, 500])
    table = jostle.cross_section(3, k, depth=depth)
    assert table.shape == (5000, 3)
    assert table.dtype == float
    for row in range(0, 5000, 333):
        alone = [jostle.cross_section(3, k[row, 0], depth=d) for d in depth]
        assert table[row] == pytest.approx(alone, rel=1e-12, abs=0)


def test_scalars_empty_arrays_and_constant_results():
    assert isinstance(jostle.jost(0, 1, depth=Fraction(1, 2)), complex)
    assert isinstance(jostle.overlap(0, 1, depth=1, depth2=2, gap=0), float)
    assert jostle.jost(0, [], depth=4).shape == (0,)
    closed = jostle.loss_rate_dwba(0, 1, **WELLS | {"gap": -9, "coupling": np.ones((2, 3))})
    assert closed.tolist() == [[0, 0, 0], [0, 0, 0]]
    single = jostle.jost(1, np.float32([0.5]), depth=np.int8(100))
    assert single == pytest.approx([jostle.jost(1, 0.5, depth=100)], rel=1e-14)


@pytest.mark.parametrize("argument", ["k", *WELLS])
@pytest.mark.parametrize("gap", [3, -9])
def test_nan_passes_through(argument, gap):
    arguments = {"k": 1, **WELLS, "gap": gap}
    arguments[argument] = [arguments[argument], math.nan]
    assert np.isnan(jostle.loss_rate_dwba(1, **arguments)).tolist() == [False, True]


@pytest.mark.parametrize(
    ("l", "k", "depth", "message"),
    [
        (-1, 1, 4, "l must be a whole number from 0 to 50, not -1"),
        (0.5, 1, 4, "l must be a whole number"),
        (51, 1, 4, "from 0 to 50"),
        ([0, 1], 1, 4, "l must be"),
        (True, 1, 4, "l must be"),
        (0, 1j, 4, "needs real k"),
        (0, 1, 4j, "needs real depth"),
        (0, [1, -2], 4, "needs k >= 0, not -2"),
        (0, [1, 2], [1, 2, 3], r"do not broadcast: k \(2,\), depth \(3,\)"),
        (0, "1", 4, "k must be a number"),
        (0, None, 4, "k must be a number"),
    ],
)
def test_bad_arguments_are_refused(l, k, depth, message):
    with pytest.raises(jostle.InputError, match=message):
        jostle.phase_shift(l, k, depth=depth)


def test_the_functions_can_be_pickled():
    for function in (jostle.jost, jostle.loss_rate_dwba, jostle.precise.jost):
        assert pickle.loads(pickle.dumps(function)) is function


def test_a_float64_call_loads_nothing_heavy():
    code = "import sys, jostle; jostle.jost(2, 1, depth=4); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"sympy", "scipy", "matplotlib", "mpmath"} & set(loaded)
