import mpmath
import numpy as np
import pytest
from scipy import constants

import jostle
from jostle.validation.table import comparison
from jostle.validation.table import wells as square_wells

K = np.linspace(0.3, 6, 8)
WELL = ("-l", 1, "--depth", 30)
SIGMA = jostle.cross_section(1, K, depth=30)
PHASE = jostle.phase_shift(1, K, depth=30)
S = jostle.s_matrix(1, K, depth=30)


def test_right_digits_by_row(validate):
    errors = np.array([0, 0, 3e-4, 0, 3e-9, 0, 0, 0])
    done = validate({"k": K, "Cross Section": SIGMA * (1 + errors), "S": S}, *WELL)
    sigma, s = done.record
    assert (done.status, s["passed"], sigma["worst_lines"]) == (1, True, [4])
    assert [row["digits"] for row in sigma["rows"] if row["digits"] < 12] == [3.5, 8.5]
    assert sigma["conventions"] == []
    assert validate({"k": K, "sigma": SIGMA * (1 + errors)}, *WELL, "--rtol", 1e-3).status == 0


@pytest.mark.parametrize(
    ("columns", "conventions"),
    [
        ({"phase_shift": PHASE % np.pi}, ["modulo-pi"]),
        ({"phase_shift": np.degrees(np.arctan(np.tan(PHASE)))}, ["modulo-pi", "degrees"]),
        ({"re_s_matrix": S.real, "im_s_matrix": -S.imag}, ["conjugate"]),
        ({"cross_section": 2 * SIGMA}, ["times-2"]),
        ({"cross_section": SIGMA / 3}, ["over-2l+1"]),
        ({"cross_section": jostle.cross_section(1, K, depth=60)}, ["hbar=mu=1"]),
        ({"cross_section": jostle.cross_section(1, K, depth=-30)}, ["depth-sign"]),
    ],
)
def test_a_convention_is_named_and_can_be_allowed(validate, columns, conventions):
    done = validate({"k": K} | columns, *WELL)
    assert (done.status, done.record[0]["conventions"]) == (1, conventions)
    assert validate({"k": K} | columns, *WELL, *(f"--allow={c}" for c in conventions)).status == 0


def test_a_crude_solver_has_a_convention_and_a_wrong_one_has_none(validate):
    crude = validate({"k": K, "sigma": 2 * SIGMA * (1 + 1e-4 * K)}, *WELL, as_json=False)
    assert "factor 2" in crude.out
    assert "0 of 8 rows pass" in crude.out
    wrong = validate({"k": K, "sigma": jostle.cross_section(1, K, depth=33)}, *WELL)
    assert wrong.record[0]["conventions"] == []


def test_a_tiny_phase_keeps_its_digits_modulo_pi(validate):
    phase = -jostle.scattering_length(2, depth=30) * 1e-35
    flags = "-l", 2, "--depth", 30, "--allow", "modulo-pi"
    assert validate({"k": [1e-7], "phase": [phase]}, *flags).status == 0
    assert validate({"k": [1e-7], "phase": [1.01 * phase]}, *flags).status == 1
    assert validate({"k": [1], "phase": [1e12]}, *flags).status == 1


def test_rounding_is_named(validate):
    for columns, name in (
        ({"k": K, "sigma": [f"{x:.4g}" for x in SIGMA]}, "cross_section"),
        ({"k": [f"{x:.4f}" for x in K], "sigma": SIGMA}, "k"),
    ):
        assert f"rounding of {name} " in validate(columns, *WELL, as_json=False).out


def test_own_radius_and_mass(validate):
    """The s-wave from its textbook formula, for hbar = 1, mu = 3 and a radius of 2."""
    k = np.sqrt(6 * K)
    q = np.sqrt(k**2 + 6 * 5)
    phase = np.arctan(k / q * np.tan(2 * q)) - 2 * k
    columns = {"E": K, "cross_section": 4 * np.pi * np.sin(phase) ** 2 / k**2}
    flags = "-l", 0, "--depth", 5, "--radius", 2, "--mass", 3, "--rtol", 1e-10
    assert validate(columns, *flags).status == 0


def test_laboratory_units(validate):
    mass, radius = 12 * constants.atomic_mass, 5e-9
    millikelvin = constants.hbar**2 / (2 * mass * radius**2) / constants.k * 1e3
    wells = {"depth": 30, "depth2": 4, "gap": 3, "coupling": 0.1}
    rate = jostle.loss_rate_dwba(1, K, **wells) * constants.hbar * radius / (2 * mass)
    columns = {
        "E (uK)": K**2 * millikelvin * 1e3,
        "sigma (cm^2)": SIGMA * (100 * radius) ** 2,
        "loss_rate_dwba (cm^3/s)": rate * 1e6,
        "phase (deg)": np.degrees(PHASE),
    }
    flags = ["-l", 1, *(f"--{name}={x * millikelvin} mK" for name, x in wells.items())]
    masses, size = ("--masses", 20, 30), ("--radius", "5 nm")
    assert validate(columns, *flags, *masses, *size).status == 0
    assert validate(columns, *flags, *size).refused("--masses")
    assert validate(columns, *flags, *masses, "--radius", 5).refused("--radius", "needs a unit")


def test_what_eval_prints_is_read_to_all_its_digits(cli, tmp_path):
    wells = "--depth 4,9 --depth2 4 --gap 3 --coupling 0.1"
    for command in ("jost --k 1-2j,0.3 --depth 4", f"coupled_s_matrix --k 0.1 {wells}"):
        printed = cli("eval", *command.split(), "-l", 2, "--digits", 40).out
        (path := tmp_path / "table.txt").write_text(printed)
        assert cli("validate", path, "-l", 2, "--rtol", 1e-38).status == 0
        assert cli("validate", path, "-l", 2, "--rtol", 1e-43).status == 1
    assert mpmath.mp.prec == 53


def test_nan_is_wrong_and_an_unsolved_row_is_not_passed(validate):
    done = validate({"k": [K[0], K[1], 1e9], "sigma": [SIGMA[0], "+NaN", ".0"]}, *WELL)
    rows = [(row["passed"], row["checked_by"]) for row in done.record[0]["rows"]]
    assert (done.status, rows) == (1, [(True, "solver"), (False, "solver"), (False, None)])


def test_a_long_table_is_screened_and_says_so(validate):
    k = np.linspace(0.01, 20, 3000)
    sigma = jostle.cross_section(1, k, depth=30)
    sigma[1234] *= 1 + 1e-5
    sigma[77] *= 1 + 0.999999e-6  # nearer to the tolerance than the kernel can tell
    (result,) = validate({"k": k, "sigma": sigma}, *WELL).record
    assert [row["line"] for row in result["rows"] if not row["passed"]] == [1236]
    assert {result["rows"][n]["checked_by"] for n in (77, 1234)} == {"solver"}
    screened = [row["digits"] for row in result["rows"] if row["checked_by"] == "kernel"]
    assert len(screened) > 2500
    assert max(screened) <= 12


def test_a_wrong_kernel_cannot_pass_a_wrong_table(validate, monkeypatch):
    right = square_wells.evaluate
    monkeypatch.setattr(square_wells, "evaluate", lambda *a, **k: 1.01 * right(*a, **k))
    for name in ("SOLVE_ALL_UP_TO", "_WORST", "_SPREAD"):
        monkeypatch.setattr(comparison, name, 2)
    (result,) = validate({"k": K, "sigma": 1.01 * SIGMA}, *WELL).record
    assert {(row["passed"], row["checked_by"]) for row in result["rows"]} == {(False, "solver")}


@pytest.mark.parametrize(
    ("columns", "flags", "words"),
    [
        ({"k": K, "sigma": SIGMA}, ("-l", 1), ("--depth",)),
        ({"k": K, "phase": PHASE}, ("--depth", 30), ("-l",)),
        ({"k": K, "y": SIGMA}, WELL, ("--columns",)),
        ({"k": -K, "sigma": SIGMA}, WELL, ("line 2, column 1", "negative")),
        ({"k": K, "sigma": SIGMA, "depth": K}, WELL, ("line 2, column 3", "contradicts")),
        ({"k": K, "sigma": SIGMA, "cross_section": SIGMA}, WELL, ("repeats",)),
        ({"k": K, "sigma": SIGMA, "l": K}, ("--depth", 30), ("line 2", "whole")),
        ({"k": K, "sigma": SIGMA}, (*WELL, "--rtol", "nan"), ("--rtol",)),
        ({"k": K, "sigma": SIGMA}, (*WELL, "--seed", 1), ("--seed",)),
    ],
)
def test_unusable_input(validate, columns, flags, words):
    assert validate(columns, *flags).refused(*words)


def test_a_parameter_without_a_file(cli):
    assert cli("validate", "--depth", 4).refused("--depth", "FILE")


def test_each_result_takes_the_allowed_conventions_that_it_has(validate):
    columns = {"k": K, "phase": np.degrees(PHASE % np.pi), "sigma": 2 * SIGMA, "S": S}
    advised = [f"--allow={c}" for r in validate(columns, *WELL).record for c in r["conventions"]]
    assert advised == ["--allow=modulo-pi", "--allow=degrees", "--allow=times-2"]
    done = validate(columns, *WELL, *advised, as_json=False)
    assert done.status == 0
    assert "phase_shift agrees better without times-2" in done.out
    half_doubled = columns | {"sigma": SIGMA * np.where(K > 3, 2, 1)}
    assert validate(half_doubled, *WELL, *advised).status == 1
    assert validate(columns, *WELL, *advised, "--allow=depth-sign").status == 1


@pytest.mark.parametrize("form", [".18e", ".40e", ".60f"])
def test_a_long_number_is_shown_at_its_own_size(validate, form):
    columns = {"k": [f"{k:{form}}" for k in (1e-30, 20)], "phase": [f"{-13.25:{form}}", "nan"]}
    first, second = (
        validate(columns, *WELL, as_json=False).out.split("verdict\n")[1].split("\n")[:2]
    )
    assert [float(cell) for cell in first.split()[2:4]] == [1e-30, -13.25]
    assert float(second.split()[2]) == 20
