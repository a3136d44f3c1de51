"""Tables of potentials, from SciPy's integrator and from textbook formulas."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import constants
from scipy.integrate import solve_ivp

import jostle
from jostle.cli import model_verdict
from jostle.validation.table import comparison
from jostle.validation.table.dimensions import readings
from jostle.validation.table.potential import Potential

K = np.array([0.4, 1.7])
BOHR, MILLIKELVIN = constants.value("Bohr radius"), 1e-3 * constants.k
MASS = 12 * constants.atomic_mass
KINETIC = constants.hbar**2 / (2 * MASS)
LAB = ("-l", 0, "--masses", 20, 30)
EXPONENTIAL = ("--model", "-g e^{-r/a}")


def s_wave(potential, k, end, start=0.0):
    """S for -u'' + V u = k**2 u, where V vanishes beyond ``end``."""

    def slopes(r, y):
        return [y[1], (potential(r) - k**2) * y[0]]

    size = np.array([end, 1]) * 1e-13
    solution = solve_ivp(slopes, (start, end), [0j, 1], "DOP853", rtol=1e-10, atol=size)
    u, slope = solution.y[:, -1]
    return np.exp(-2j * k * end) * (slope + 1j * k * u) / (slope - 1j * k * u)


def s_waves(potential, end, wave_numbers=K, **more):
    return np.array([s_wave(potential, k, end, **more) for k in wave_numbers])


def sets(**values):
    return [f"--set={name}={value}" for name, value in values.items()]


def passed(done):
    return [[row["passed"] for row in result["rows"]] for result in done.record]


def test_a_right_and_a_wrong_row(validate):
    s = s_waves(lambda r: -3 * np.exp(-r / 0.5), 15)
    sigma = np.pi * abs(1 - s) ** 2 / K**2
    columns = {"k": K, "S": s, "sigma": sigma * [1, 1.0001]}
    done = validate(columns, "-l", 0, *EXPONENTIAL, *sets(g=3, a=0.5))
    assert (done.status, passed(done)) == (1, [[True, True], [True, False]])


def test_absorption_and_its_branch(validate):
    flags = "-l", 0, "--model", "absorbing_well", "--depth", 30, *sets(absorption=2)
    s = s_waves(lambda r: -30 - 2j, 1)
    phase, q = np.log(s) / 2j, np.sqrt(30 + 2j)
    length = 1 - np.tan(q) / q
    columns = {
        "k": K,
        "loss_rate": 2 * np.pi * (1 - abs(s) ** 2) / K,
        "scattering_length": [length] * 2,
        "effective_range": [1 - 1 / (q**2 * length) - 1 / (3 * length**2)] * 2,
        "re_phase": phase.real + np.pi * np.array([2, 1]),  # two states are bound
        "im_phase": phase.imag,
    }
    assert validate(columns, *flags).status == 0
    done = validate({"k": K, "phase": phase.conjugate()}, *flags)
    assert (done.status, done.record[0]["conventions"]) == (1, ["conjugate", "modulo-pi"])


def test_a_parameter_takes_its_own_column(validate):
    s = s_waves(lambda r: -5, 2, start=0.5)
    latex = r"\begin{cases} \infty & r < s \\ -E \beta & s < r < \mathrm{radius} \\ 0 & r > \mathrm{radius} \end{cases}"  # noqa: E501
    columns = {"energy": K**2, "s": [0.5] * 2, "E": [1, 2], "β": [5, 2.5], "S": s}
    done = validate(columns, "-l", 0, "--model", latex, "--radius", 2)
    assert done.status == 0
    for words in ("not as s_matrix", "not as energy", "not as loss_rate", "--radius is read as"):
        assert words in done.notes


@pytest.mark.parametrize(
    ("model", "potential", "end"),
    [
        (("square_well", "--depth", 5), lambda r: -5, 2),
        ((r"-5 \theta(1 - r)",), lambda r: -5, 2),
        ((r"-g \theta(R - r)", *sets(g=5, R=1.5)), lambda r: -5, 1.5),
        ((r"-g^2 \theta(1 - r)", *sets(g=2)), lambda r: -4, 2),
        ((r"-\frac{3}{R^2} \theta(R - r)", *sets(R=1.5)), lambda r: -3 / 1.5**2, 1.5),
    ],
)
def test_own_radius_and_mass(validate, model, potential, end):
    columns = {"E": K**2 / 6, "S": s_waves(lambda r: 6 * potential(r), end)}
    assert validate(columns, "-l", 0, "--model", *model, "--radius", 2, "--mass", 3).status == 0


def test_a_shell_and_a_core_scale_with_the_radius(validate):
    strength = 2 * 3 * 0.7
    for model in (("delta_shell", *sets(g=0.7)), (r"-0.7 \delta(r - 1)",)):
        columns = {"scattering_length": [4 * strength / (2 * strength - 1)], "l": [0]}
        assert validate(columns, "--model", *model, "--radius", 2, "--mass", 3).status == 0
    columns = {"k": K, "jost": K * np.exp(2j * K) * (1 / (2 * K) - 1j)}
    assert validate(columns, "-l", 1, "--model", "hard_sphere", "--radius", 2).status == 0


def test_the_other_mass_is_recognised_without_a_parameter(validate):
    columns = {"k": K, "S": s_waves(lambda r: -10, 1)}
    done = validate(columns, "-l", 0, "--model", r"-5 \theta(1 - r)")
    assert done.record[0]["conventions"] == ["hbar=mu=1"]


def test_laboratory_units(validate):
    energies = np.array([0.5, 40])
    k = np.sqrt(energies * MILLIKELVIN / KINETIC)
    s = s_waves(lambda r: -90 * MILLIKELVIN / KINETIC * np.exp(-r / (10 * BOHR)), 300 * BOHR, k)
    columns = {"E (mK)": energies, "sigma (cm^2)": 1e4 * np.pi * abs(1 - s) ** 2 / k**2}
    assert validate(columns, *LAB, *EXPONENTIAL, *sets(g="90 mK", a="10 bohr")).status == 0
    assert validate(columns, *LAB, *EXPONENTIAL, *sets(g="90 mK", a="10.01 bohr")).status == 1
    named = *LAB, "--model", "exponential", *sets(g="90 mK")
    assert validate(columns, *named, "--radius", "10 bohr").status == 0
    assert validate(columns, *named).refused("--radius")


def test_a_rate_and_products_of_units(validate):
    k, radius = K / (20 * BOHR), 20 * BOHR
    s = s_waves(lambda r: -(90 + 30j) * MILLIKELVIN / KINETIC, radius, k)
    rate = np.pi * constants.hbar / (MASS * k) * (1 - abs(s) ** 2)
    columns = {"k (1/m)": k, "loss_rate (cm^3/s)": 1e6 * rate}
    wave_number = 30 * MILLIKELVIN / (100 * constants.h * constants.c)
    model = "--model", r"-(V_0 + i W h) \theta(R - r)"
    values = sets(V_0="90 mK", W=f"{wave_number / 2} cm^-1", h=2, R="20 bohr")
    done = validate(columns, *LAB, *model, *values)
    assert done.status == 0
    assert "W is energy, h is a pure number" in done.notes

    g = 500 * MILLIKELVIN * BOHR / KINETIC
    columns = {"scattering_length (m)": [g * radius**2 / (g * radius - 1)]}
    shell = "--model", r"-g \delta(r - R)", *sets(R="20 bohr")
    assert validate(columns, *LAB, *shell, *sets(g="500 mK bohr")).status == 0
    assert validate(columns, *LAB, *shell, *sets(g="500 mK")).refused("--set g", "energy * length")


def test_a_square_of_a_wave_number_is_an_energy(validate):
    flags = "-l", 0, "--model", r"-\frac{4}{R^2} \theta(R - r)", *sets(R="3 nm")
    done = validate({"scattering_length (nm)": [3 - 1.5 * np.tan(2)]}, *flags)
    assert (done.status, "hbar^2/(2 mu)" in done.notes) == (0, True)


@pytest.mark.parametrize(
    ("model", "powers", "has_bare_lengths"),
    [
        ("morse", {"depth": (1, 0), "minimum": (0, 1)}, True),
        ("eckart", {"g": (1, 0), "beta": (0, 0)}, True),
        ("bargmann", {"a": (0, -1), "b": (0, -1)}, False),
        ("cored_well", {"core": (0, 1), "depth": (1, 0)}, True),
        (r"-g \delta(r/a - 1)", {"g": (1, 0), "a": (0, 1)}, False),
        (r"-\frac{g}{a} e^{-2r/a}", {"g": (1, 1), "a": (0, 1)}, False),
        (r"-g e^{-(r - 1)/a}", {"g": (1, 0), "a": (0, 1)}, True),
        (r"-g \sin\alpha \, e^{-\mu r}", {"alpha": (0, 0), "mu": (0, -1)}, False),
    ],
)
def test_dimensions(model, powers, has_bare_lengths):
    reading = readings(jostle.model(model).potential)[0]
    assert {name: reading.powers(name) for name in powers} == powers
    assert reading.has_bare_lengths == has_bare_lengths


@pytest.mark.parametrize(
    ("model", "values", "words"),
    [
        ("-g e^{-r/a}", {"g": "3 bohr", "a": "1 nm"}, ("--set g", "not a unit of energy")),
        ("-g e^{-r/a}", {"g": "3 1/bohr", "a": "1 nm"}, ("--set g", "not a unit of energy")),
        ("-g e^{-r/a}", {"g": "3 mK", "a": "1 mK"}, ("--set a", "not a unit of length")),
        ("-g e^{-r/a}", {"g": "3 mK", "a": 1}, ("--set a", "needs a unit")),
        ("-g e^{-r/a}", {"g": "3 mK"}, ("--set a=",)),
        ("-g e^{-r/a}", {"g": "3 mK", "A": "1 nm"}, ("--set A", "g, a")),
        ("-g e^{-r/a}", {"g": "3 mK", "a": "-1 nm"}, ("line 2", "needs 0 < a")),
        ("-g e^{-r/a}", {"g": "x", "a": "1 nm"}, ("--set g", "not a number")),
        ("-g^{1/60} e^{-r/a}", {"g": "1 au", "a": "1 nm"}, ("--set g", "out of range")),
        ("-5 e^{-r/a}", {"a": "1 nm"}, ("energy", "parameter")),
        ("-g h e^{-r/a}", {"g": "3 mK", "h": "2 mK", "a": "1 nm"}, ("--set h", "no unit")),
        (
            "-g h b e^{-r/a}",
            {"g": "3 cm^-1", "h": "2 cm^-1", "b": "1 nm", "a": "1 nm"},
            ("may be",),
        ),
    ],
)
def test_unusable_parameters(validate, model, values, words):
    columns = {"E (mK)": K, "phase": K}
    assert validate(columns, *LAB, "--model", model, *sets(**values)).refused(*words)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--set", "g=1"), ("--set", "--model")),
        (("--model", "square_well", "--set", "depth"), ("NAME=VALUE",)),
        (("--model", "square_well", *sets(depth=1) * 2), ("twice",)),
        (("--model", "square_well", *sets(depth=1), "--depth", 1), ("--depth", "--set depth")),
        (("--model", "square_well", "--depth", 1, "--gap", 1), ("--gap", "no such")),
        (("--model", "-e^{-r/(1 + a)}", *sets(a=1), "--radius", 2), ("leaves open whether a",)),
        (("--model", "square_well", "--layers", "wells.toml"), ("--layers", "--model")),
    ],
)
def test_unusable_flags(validate, flags, words):
    assert validate({"k": K, "phase": K}, "-l", 0, *flags).refused(*words)


def test_a_row_that_breaks_a_condition_is_not_checked(validate):
    columns = {"core": [0.5, 1.5], "scattering_length": [1 - np.tan(1) / 2, 1.5]}
    done = validate(columns, "-l", 0, "--model", "cored_well", "--depth", 4)
    assert [row["checked_by"] for row in done.record[0]["rows"]] == ["solver", None]
    assert "core < 1" in done.record[0]["explanation"][0]


def test_a_long_table_is_screened(validate, monkeypatch):
    for name in ("SOLVE_ALL_UP_TO", "_WORST", "_SPREAD"):
        monkeypatch.setattr(comparison, name, 3)
    k = np.linspace(0.1, 2, 40)
    phase = -np.angle(1 - 3 / k * np.sin(2 * k) * np.exp(2j * k))
    sigma = 4 * np.pi * np.sin(phase) ** 2 / k**2 * (1 + 1e-5 * (k == k[7]))
    flags = "-l", 0, "--model", "delta_shell", *sets(g=1.5), "--radius", 2, "--mass", 1
    rows = validate({"k": k, "sigma": sigma}, *flags).record[0]["rows"]
    assert [row["line"] for row in rows if not row["passed"]] == [9]
    assert sum(row["checked_by"] == "kernel" for row in rows) > 30

    right = Potential.estimate
    monkeypatch.setattr(Potential, "estimate", lambda *arguments: 1.01 * right(*arguments))
    assert not any(passed(validate({"k": k, "sigma": 1.01 * sigma}, *flags))[0])


def test_a_model_without_a_file(cli, monkeypatch):
    calls = []
    monkeypatch.setattr(model_verdict, "validate_model", lambda *given: calls.append(given))
    cli("validate", "--model", "morse", "--depth", 4, *sets(minimum=2), "-l", 0, "--points", 5)
    assert calls == [("morse", {"minimum": "2", "depth": "4"}, 0, 5, 0, False)]
    assert cli("validate", "--model", "morse", "--k", 1).refused("--k", "FILE")


def test_the_wells_and_layers_need_no_sympy():
    modules = "jostle.cli.table_verdict, jostle.cli, jostle.validation.table.layers"
    code = f"import sys, {modules}; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
