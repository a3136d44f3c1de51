"""A model's numbers, held against the reference table and the independent solver."""

import csv
from pathlib import Path

import mpmath
import numpy as np
import pytest

import jostle
from jostle.models import arrays, quantities
from jostle.validation.potentials import reference

with (Path(__file__).parents[1] / "data" / "potentials.csv").open() as file:
    ROWS = list(csv.DictReader(file))

CORED = r"\begin{cases} \infty & r < a \\ -V_0 - iW & a < r < R \\ 0 & r > R \end{cases}"
BARRIER = (
    r"\begin{cases} -V & r < 0.7 \\ U & 0.7 < r < 1.3 \\ 0 & r > 1.3 \end{cases} + g \delta(r - R)"
)
TWELVE = "+".join(rf"{(-1) ** j * (5 + j)} V \theta({(j + 1) / 8} - r)" for j in range(12))
WOODS_SAXON = r"-\frac{V}{1 + e^{(r - R)/a}} + \frac{U}{(1 + e^{(r - R)/a})^2}"
OWN = [
    (CORED, 3, {"a": 0.25, "V_0": 40, "W": 1.5, "R": 1.5}),
    (BARRIER, 0, {"V": 30, "U": 12, "g": -2, "R": 2}),
    (BARRIER, 12, {"V": 300, "U": 120, "g": 5, "R": 0.5}),
    (TWELVE, 2, {"V": 1.5}),
    (r"A e^{-2r/a} - (B + iW) e^{-r/a}", 0, {"A": 5, "B": 9, "W": 0.5, "a": 0.5}),
    (WOODS_SAXON, 0, {"V": 6, "U": 2, "R": 1.5, "a": 0.25}),
    (r"-\frac{g}{e^{2r} - c}", 0, {"g": 7, "c": 0.75}),
]
OWN_IDS = ["cored", "barrier", "shell inside", "twelve", "X", "X/(1 + X)", "b < 0"]


def close(value, expected, tolerance):
    with mpmath.workdps(60):
        return abs(mpmath.mpmathify(value) - expected) <= tolerance * abs(expected)


@pytest.mark.parametrize("name", sorted({row["potential"] for row in ROWS}))
def test_every_digit_of_the_reference_table(name):
    model = jostle.model(name)
    for row in (row for row in ROWS if row["potential"] == name):
        texts = dict(item.split("=") for item in row["parameters"].replace(";", " ").split())
        floats = {key: float(text) for key, text in texts.items()}
        for quantity in ("jost", "s_matrix"):
            value = getattr(model.precise, quantity)(int(row["l"]), row["k"], **texts, digits=40)
            with mpmath.workdps(60):
                for part, text in ((value.real, "re"), (value.imag, "im")):
                    assert close(part, mpmath.mpf(row[f"{text}_{quantity}"]), 5.1e-20), row
            column = getattr(model, quantity)(int(row["l"]), [float(row["k"])] * 16, **floats)
            assert close(column[0], value, 1e-12), row


@pytest.mark.parametrize(("potential", "l", "parameters"), OWN, ids=OWN_IDS)
def test_a_potential_of_our_own_against_the_solver(potential, l, parameters):
    model = jostle.model(potential)
    absorbs = "W" in parameters
    points = {name: {"k": 2.5} for name in ("jost", "s_matrix", "cross_section")}
    points["loss_rate" if absorbs else "phase_shift"] = {"k": 0.125}
    points["scattering_length" if l else "effective_range"] = {}
    for name, k in points.items():
        expected = reference(model.potential, name, l, parameters | k, 22)
        assert close(getattr(model.precise, name)(l, **k, **parameters, digits=25), expected, 1e-21)
        assert close(getattr(model, name)(l, **k, **parameters), expected, 1e-15)


@pytest.mark.parametrize(("potential", "l", "parameters"), OWN, ids=OWN_IDS)
def test_arrays_agree_with_single_points(potential, l, parameters):
    model, k = jostle.model(potential), np.geomspace(1e-3, 40, 24)
    cases = [
        (name, k) for name in ("jost", "s_matrix", "phase_shift", "cross_section", "loss_rate")
    ]
    for name, points in [*cases, ("jost", k * (0.8 + 0.6j)), ("jost", k - 1.3j)]:
        function = getattr(model, name)
        singly = [function(l, x, **parameters) for x in points]
        assert function(l, points, **parameters) == pytest.approx(singly, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("potential", "l", "parameters"),
    [
        *OWN[:2],
        *OWN[3:],
        ("hulthen", 0, {"g": 3}),
        ("exponential", 0, {"g": 3}),
        ("poeschl_teller", 0, {"g": 6}),
    ],
)
def test_ordinary_points_need_no_balls(potential, l, parameters, monkeypatch):
    singly = []
    monkeypatch.setattr(arrays, "in_float64", lambda *point: singly.append(point) or 0)
    jostle.model(potential).jost(l, np.linspace(0.1, 10, 1000), **parameters)
    assert len(singly) < 30


def test_broadcasting_and_nan():
    model = jostle.model("cored_well")
    k, depth = np.array([0.5, np.nan, 2, 3, 4]), np.array([[3.0], [-7.0]])
    values = model.phase_shift(1, k, depth=depth, core=0.25)
    assert (values.shape, values.dtype) == ((2, 5), float)
    assert np.isnan(values[:, 1]).all()
    assert values[1, 2] == pytest.approx(model.phase_shift(1, 2, depth=-7, core=0.25), rel=1e-13)


def test_the_parameters_decide_where_a_shell_lies():
    model, radii = jostle.model(BARRIER), np.linspace(0.35, 2.1, 11)
    given = {"V": 30, "U": 12, "g": -2}
    expected = [
        complex(reference(model.potential, "jost", 1, given | {"R": x, "k": 1}, 14)) for x in radii
    ]
    assert model.jost(1, 1, **given, R=radii) == pytest.approx(expected, rel=1e-12)


def test_a_weak_loss_keeps_its_digits():
    model = jostle.model("absorbing_well")
    weak, weaker = (model.loss_rate(2, [1e-3] * 16, depth=9, absorption=x) for x in (1e-20, 1e-40))
    assert weak[0] > 0
    assert weaker == pytest.approx(weak * 1e-20, rel=1e-13, abs=0)


def test_a_layer_at_its_own_height_and_threshold_are_ordinary():
    model = jostle.model("cored_well")
    assert model.jost(0, 2, depth=-4, core=0.5) == pytest.approx(np.exp(2j) * (1 - 1j), rel=1e-15)
    length = model.scattering_length(0, depth=3, core=0.5)
    area = model.cross_section(0, 0, depth=3, core=0.5)
    assert area == pytest.approx(4 * np.pi * length**2, rel=1e-14)


@pytest.mark.parametrize(
    ("potential", "l", "parameters", "bound"),
    [
        ("hulthen", 0, {"g": 10}, 3),
        ("morse", 0, {"depth": 16, "minimum": 2}, 4),
        ("delta_shell", 2, {"g": 6}, 1),
        (r"-V \theta(1 - r)", 1, {"V": 100}, 3),
        ("absorbing_well", 1, {"depth": 100, "absorption": 1}, 3),
    ],
)
def test_levinsons_theorem(potential, l, parameters, bound):
    low, high = jostle.model(potential).phase_shift(l, [1e-6, 1e6], **parameters)
    assert low.real == pytest.approx(bound * np.pi, abs=1e-3)
    assert abs(high) < 1e-3


def test_with_a_hard_core_the_phase_starts_from_0():
    assert jostle.model("hard_sphere").phase_shift(0, 1000) == pytest.approx(-1000, rel=1e-15)
    assert abs(jostle.model("cored_well").phase_shift(0, 1e-6, depth=200, core=0.2)) < 1e-4


def test_the_tracked_branch_passes_a_narrow_resonance_as_the_counted_one_does():
    real = jostle.model(r"-V \theta(1 - r) + g \delta(r - 1)")
    absorbing = jostle.model(r"-(V + iW) \theta(1 - r) + g \delta(r - 1)")
    k = [0.1, 2, 4, 9]
    tracked = absorbing.phase_shift(0, k, V=2, W=1e-14, g=200)
    assert tracked.real == pytest.approx(real.phase_shift(0, k, V=2, g=200), rel=1e-10)


def test_an_exact_singularity_is_nan_with_a_warning_or_an_error():
    shell = jostle.model("delta_shell")
    with pytest.warns(RuntimeWarning, match="may be infinite"):
        assert np.isnan(shell.scattering_length(0, g=1))
    with pytest.raises(ValueError, match="infinite"):
        shell.precise.scattering_length(0, g=1)


def test_a_state_at_threshold_gives_the_limits():
    shell, hulthen = jostle.model("delta_shell"), jostle.model("hulthen")
    assert shell.s_matrix(0, 0, g=1) == -1
    assert shell.cross_section(0, 0, g=1) == np.inf
    assert shell.cross_section(1, 0, g=3) == pytest.approx(shell.cross_section(1, 1e-9, g=3))
    assert hulthen.phase_shift(0, 0, g=4) == pytest.approx(1.5 * np.pi, rel=1e-15)


def test_behind_a_high_wall_the_phase_is_followed_from_threshold(monkeypatch):
    model, given, k = jostle.model("morse"), {"depth": 16, "minimum": 3}, [0.01, 1, 30]
    upwards = model.phase_shift(0, k, **given)
    monkeypatch.setattr(quantities, "_STRONG", np.inf)
    quantities.point_at.cache_clear()
    assert list(model.phase_shift(0, k, **given)) == list(upwards)


def test_a_deformed_potential_reaches_hulthens():
    deformed = jostle.model(r"-\frac{g e^{-r}}{1 - q e^{-r}}").phase_shift(0, 1, g=5, q=1)
    assert deformed == pytest.approx(jostle.model("hulthen").phase_shift(0, 1, g=5), rel=1e-15)


@pytest.mark.parametrize(
    ("potential", "given", "depth"),
    [
        (r"-i \sqrt{c/(-1 + iw)} \theta(1 - r)", {"c": 4, "w": 0}, -2),
        (r"-g (355 - 113\pi) \theta(1 - r)", {"g": 1e5}, 3.0144353364053721),
        (r"-c^n \theta(1 - r)", {"c": -2, "n": 3}, -8),
    ],
)
def test_a_depth_that_is_delicate_in_float64(potential, given, depth):
    values = jostle.model(potential).jost(0, np.ones(20), **given)
    assert values == pytest.approx(jostle.jost(0, 1, depth=depth), rel=1e-13)
