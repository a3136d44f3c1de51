import csv
import math
import pickle
import random
from pathlib import Path

import mpmath
import numpy as np
import pytest
from flint import fmpq

import jostle
from jostle import InputError
from jostle.balls.arithmetic import precision
from jostle.models.van_der_waals import amplitudes, barrier, values
from jostle.validation.solver.van_der_waals import reference

MODEL = jostle.model("van_der_waals")
with (Path(__file__).parents[2] / "data" / "van_der_waals.csv").open() as file:
    ROWS = list(csv.DictReader(file))
AT_ANY_K = ("s_matrix", "phase_shift", "cross_section", "loss_rate")


def loss(l, k, **parameters):
    return MODEL.loss_rate(l, k, **parameters) * k / (2 * np.pi * (2 * l + 1))


@pytest.mark.parametrize("l", range(9))
def test_the_reference_table(l):
    rows = [row for row in ROWS if row["l"] == str(l)]
    k, s, y, re, im, expected = np.array([list(row.values())[1:] for row in rows], float).T
    assert abs(MODEL.s_matrix(l, k, s=s, y=y) - (re + 1j * im)).max() < 1e-12
    assert loss(l, k, s=s, y=y) == pytest.approx(expected, rel=1e-12, abs=0)
    with mpmath.workdps(40):
        for row in rows:
            point = {name: row[name] for name in "ksy"}
            value = MODEL.precise.s_matrix(l, **point, digits=30)
            rate = MODEL.precise.loss_rate(l, **point, digits=30)
            found = value.real, value.imag, rate * mpmath.mpf(row["k"]) / (4 * l + 2) / mpmath.pi
            for x, text in zip(found, list(row.values())[-3:], strict=True):
                assert mpmath.nstr(x, 25) == mpmath.nstr(mpmath.mpf(text), 25)


def test_the_solver_gives_the_reference_table():
    with mpmath.workdps(40):
        for row in ROWS[::8]:
            point = {"k": row["k"], "y": row["y"], "s": math.inf if row["s"] == "inf" else row["s"]}
            value = reference("s_matrix", int(row["l"]), point, 26)
            assert abs(value - mpmath.mpc(row["re_s_matrix"], row["im_s_matrix"])) < 1e-24
            assert abs(1 - abs(value) ** 2 - reference("loss", int(row["l"]), point, 26)) < 1e-24


@pytest.mark.parametrize("count", [12, pytest.param(400, marks=pytest.mark.external)])
def test_float64_and_balls_agree_with_the_solver(count):
    draw = random.Random(count)
    for _ in range(count):
        l = draw.choice([draw.randint(0, 4), draw.randint(5, 50)])
        k = barrier.top(l) * draw.choice([10 ** draw.uniform(-2, 0.6), draw.uniform(0.7, 1.1)])
        s = draw.choice([0, 1, 2, math.inf, *[1 + math.tan(draw.uniform(-1.57, 1.57))] * 4])
        point = {"k": k, "s": s, "y": draw.choice([1, 10 ** draw.uniform(-6, 0), draw.random()])}
        for name in AT_ANY_K:
            true = complex(reference(name, l, point, 17))
            proved = complex(getattr(MODEL.precise, name)(l, **point, digits=17))
            true += math.pi * round((proved - true).real / math.pi) * (name == "phase_shift")
            assert proved == pytest.approx(true, rel=1e-15, abs=1e-300)
            assert getattr(MODEL, name)(l, **point) == pytest.approx(true, rel=1e-11, abs=1e-300)


@pytest.mark.parametrize(
    ("l", "k"), [(0, 1.24286234582), (20, 51.455), (36, 120), (50, 170), (3, 2000)]
)
def test_where_the_series_as_printed_cancels(l, k):
    point = {"k": k, "s": 0.3, "y": 0.01}
    for name in ("s_matrix", "loss_rate"):
        true = complex(reference(name, l, point, 15))
        assert getattr(MODEL, name)(l, **point) == pytest.approx(true, rel=1e-11, abs=0)


def test_ordinary_points_need_no_balls(monkeypatch):
    monkeypatch.delattr(values, "_from_balls")
    for l, top in ((0, 1), (2, 2.2), (30, 75)):
        for name in AT_ANY_K:
            found = getattr(MODEL, name)(l, np.geomspace(1e-3, top, 30), s=0.3, y=0.2)
            assert np.isfinite(found).all()


def test_a_short_tail_widens_the_ball_and_does_not_move_it():
    """Two precisions can agree on a wrong start, so the bound itself is tried."""
    with precision(400):
        true = amplitudes._InBalls(3, fmpq(9)).start(amplitudes.arb(2.25)).value
        short = amplitudes._InBalls(3, fmpq(9))
        short.coefficients, short.margin = short.coefficients[:9], 15
        rough = short.start(amplitudes.arb(2.25)).value
    assert rough.contains(true)
    assert 1e-14 < abs(rough.mid() / true - 1) < rough.rad() / abs(true) < 1e-6


def test_a_hundred_digits():
    point = {"k": "2.6250854017524", "s": "0.3", "y": "0.2"}
    with mpmath.workdps(110):
        proved = MODEL.precise.s_matrix(2, **point, digits=100)
        assert abs(proved - reference("s_matrix", 2, point, 100)) < 1e-99


@pytest.mark.parametrize(
    ("l", "s", "y"),
    [
        (0, 0.3, 1),
        (0, -4, 0.3),
        (1, 2, 0.05),
        (1, 2.2, 0),
        (2, 1.3, 0.01),
        (3, 0, 0.9),
        (7, 5, 0.2),
    ],
)
def test_the_phase_is_that_of_s_followed_from_threshold(l, s, y):
    k = np.geomspace(1e-4, 60, 2000)
    s_matrix, phase = MODEL.s_matrix(l, k, s=s, y=y), MODEL.phase_shift(l, k, s=s, y=y)
    followed = np.unwrap(np.angle(s_matrix))
    assert abs(np.diff(followed)).max() < 2
    assert phase.real == pytest.approx(followed / 2, abs=1e-10)
    assert np.exp(-2 * phase.imag) == pytest.approx(abs(s_matrix), rel=1e-10)
    assert MODEL.phase_shift(l, 60, s=s, y=y) == pytest.approx(phase[-1], rel=1e-11)
    assert complex(MODEL.precise.phase_shift(l, 60, s=s, y=y)) == pytest.approx(
        phase[-1], rel=1e-11
    )


def test_a_resonance_too_narrow_for_any_grid_adds_pi_unless_loss_damps_it():
    """The l = 5 level lies just above threshold for s = 2.001, and just below for s = 1.999."""
    for y, jump in ((0, math.pi), (1e-40, math.pi), (1e-6, 0)):
        above, below = MODEL.phase_shift(5, 2, s=[2.001, 1.999], y=y).real
        assert above - below == pytest.approx(jump, abs=1e-6)


@pytest.mark.parametrize(("l", "s"), [(1, 2), (2, 1), (3, 0), (4, math.inf)])
def test_the_phase_starts_from_0_beside_a_state_at_threshold(l, s):
    assert abs(MODEL.phase_shift(l, np.geomspace(1e-12, 1e-5, 8), s=s, y=0)).max() < 1e-4


def test_threshold():
    a = MODEL.scattering_length(0, s=0.3, y=0.2)
    found = [getattr(MODEL, name)(0, 0, s=0.3, y=0.2) for name in AT_ANY_K]
    assert found == pytest.approx([1, 0, 4 * np.pi * abs(a) ** 2, -8 * np.pi * a.imag], rel=1e-14)
    assert MODEL.cross_section(0, 5e-324, s=0.3, y=0.2) == pytest.approx(found[2])
    assert MODEL.loss_rate(0, 1e-250, s=0.3, y=0.2) == pytest.approx(found[3], rel=1e-11)
    assert [getattr(MODEL, name)(1, 0, s=0.3, y=0.2) for name in AT_ANY_K] == [1, 0, 0, 0]
    assert MODEL.s_matrix(0, [0, 1e-9], s=np.inf, y=0) == pytest.approx(-1)
    with pytest.warns(RuntimeWarning, match="infinite"):
        assert np.isnan(MODEL.scattering_length(1, s=2, y=0))


def test_arrays():
    found = MODEL.s_matrix(1, [[0.5], [np.nan]], s=[1, -np.inf, np.inf], y=0.5)
    assert found.shape == (2, 3)
    assert np.isnan(found[1]).all()
    assert found[0, 1] == found[0, 2] == pytest.approx(MODEL.s_matrix(1, 0.5, s=1e300, y=0.5))
    assert MODEL.loss_rate(3, 7, s=[-2, 0.4], y=1) == pytest.approx(MODEL.loss_rate(3, 7, s=9, y=1))
    assert MODEL.precise.loss_rate(0, [1, 2], s="inf", y=0).tolist() == [0, 0]
    assert pickle.loads(pickle.dumps(MODEL)) is MODEL is jostle.model("Van-der-Waals")
    assert isinstance(MODEL, jostle.Model)


@pytest.mark.parametrize("model", [MODEL, MODEL.precise], ids=["float64", "precise"])
@pytest.mark.parametrize(
    ("name", "arguments", "parameters", "words"),
    [
        ("s_matrix", (0, 1), {"y": 1.01}, "y must lie between 0"),
        ("loss_rate", (0, 1), {"y": [0.5, -0.1]}, "y must lie between 0"),
        ("s_matrix", (51, 1), {}, "from 0 to 50"),
        ("s_matrix", (0, -1), {}, "k >= 0"),
        ("s_matrix", (0, 1j), {}, "real k"),
        ("s_matrix", (0, 1e5), {}, "up to 10,000"),
        ("jost", (0, 1), {}, "no Jost function"),
        ("poles", (0,), {}, "no poles"),
        ("scattering_length", (2,), {}, "l <= 1"),
        ("effective_range", (1,), {}, "l <= 0"),
    ],
)
def test_refusals(model, name, arguments, parameters, words):
    with pytest.raises(InputError, match=words):
        getattr(model, name)(*arguments, **{"s": 1, "y": 0.5} | parameters)
