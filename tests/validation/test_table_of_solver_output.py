"""What solvers print, from SciPy's Bessel functions, its integrator and textbook formulas."""

import numpy as np
import pytest
from scipy import constants
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import spherical_jn, spherical_yn

import jostle
from jostle.validation.table import comparison

K = np.linspace(0.3, 3, 4)
WELL = ("-l", 0, "--depth", 30)


def tangent(l, k=K, depth=30):
    q = np.sqrt(k**2 + depth)
    slope = q * spherical_jn(l, q, True) / spherical_jn(l, q)
    above, below = (k * f(l, k, True) - slope * f(l, k) for f in (spherical_jn, spherical_yn))
    return above / below


def t_matrix(l, depth=30):
    return tangent(l, K, depth) / (1 - 1j * tangent(l, K, depth))


def summed(waves, depth=30):
    return sum(4 * np.pi * (2 * l + 1) * abs(t_matrix(l, depth) / K) ** 2 for l in waves)


FORMS = {
    "tan(delta_1)": tangent(1),
    "k cot(δ0)": K / tangent(0),
    "k^3*cot(delta_1)": K**3 / tangent(1),
    "a(k)": -tangent(0) / K,
    "K": tangent(0),
    "Re(T)": t_matrix(0).real,
    "Im(T)": t_matrix(0).imag,
    "sigma_tot": summed(range(3)),
}


@pytest.mark.parametrize("screened", [False, True])
def test_each_form_passes_and_a_wrong_row_fails(validate, monkeypatch, screened):
    for name in ("SOLVE_ALL_UP_TO", "_WORST", "_SPREAD") if screened else ():
        monkeypatch.setattr(comparison, name, 0)
    wrong = {name: values * [1, 1, 1 + 1e-5, 1] for name, values in FORMS.items()}
    found = validate({"k": K} | wrong, *WELL).record
    assert [result["worst_lines"] for result in found] == [[4]] * 7
    judges = {row["checked_by"] for result in found for row in result["rows"]}
    assert judges == {"kernel" if screened else "solver"}


def test_a_tiny_tangent_above_a_bound_state(validate):
    length = 1 - np.tan(30**0.5) / 30**0.5
    columns = {"k": [0, 1e-30], "tan delta": [0, -1e-30 * length], "a(k)": [length] * 2}
    assert validate(columns, *WELL, "--y", "a(k)").status == 0
    assert validate(columns, *WELL, "--lines", "3:3").status == 0


def test_k_and_t_are_matrices_only_beside_another_abscissa(validate):
    def quantities(columns):
        done = validate(columns, *WELL)
        assert done.status == 0
        return [result["quantity"] for result in done.record]

    assert quantities({"E": K**2, "K": tangent(0)}) == ["k_matrix"]
    assert quantities({"K": K, "TAN_DELTA": tangent(0)}) == ["tan_delta"]
    assert quantities({"E": K**2, "K": K, "T": 0 * K + 300, "tan_d": tangent(0)}) == ["tan_delta"]
    assert validate({"k": K, "T": -2j * t_matrix(0)}, *WELL).record[0]["conventions"] == ["t=1-s"]


def test_a_scattering_length_beside_k(validate):
    for values, name in ((-tangent(0) / K, "_at_k"), (0 * K - tangent(0, 1e-7) / 1e-7, "")):
        (result,) = validate({"k": K, "scattering_length": values}, *WELL).record
        assert (result["passed"], result["quantity"]) == (True, f"scattering_length{name}")


def test_sums(validate):
    for waves, words in ((range(20), "every l"), (range(2), "l = 0 to 1")):
        done = validate({"k": K, "sigma": summed(waves)}, "--depth", 30)
        assert (done.status, words in done.notes) == (0, True)
    assert validate({"k": K, "sigma": summed([0, 2, 3])}, "--depth", 30).status == 1
    even = validate({"k": K, "sigma": 2 * summed(range(0, 20, 2))}, "--depth", 30)
    assert (even.status, even.record[0]["conventions"]) == (1, ["bosons"])


def test_a_total_with_absorption_follows_the_optical_theorem(validate):
    total = sum(4 * np.pi * (2 * l + 1) * t_matrix(l, 30 + 3j).imag / K**2 for l in range(2))
    columns = {"k": K, "sigma_tot": total, "sigma_reaction": total - summed(range(2), 30 + 3j)}
    flags = "--model", "absorbing_well", "--depth", 30, "--set", "absorption=3", "--lines", "5:5"
    assert validate(columns, *flags).status == 0


def test_matrices_of_two_channels(validate):
    wells = {"depth": 9, "depth2": 4, "gap": 3, "coupling": 2}
    flags = ["-l", 1, *(f"--{name}={value}" for name, value in wells.items())]
    s = jostle.coupled_s_matrix(1, K, **wells)
    k = (1j * (np.eye(2) - s) @ np.linalg.inv(np.eye(2) + s)).real
    columns = {"k": K, "K11": k[:, 0, 0], "K_12": k[:, 0, 1], "T12": s[:, 0, 1] / 2j}
    assert validate(columns | {"S": s[:, 0, 0]}, *flags).status == 0
    assert validate({"k": K, "S": jostle.s_matrix(1, K, depth=9)}, *flags).status == 1
    assert validate({"k": K, "S13": K, "S23": K, "S33": K}, *flags).refused("--layers")
    assert validate({"k": K, "S13": 1 + 2j * t_matrix(13)}, "--depth", 30).status == 0


def test_bound_states(validate):
    def condition(q):
        return q / np.tan(q) + np.sqrt(100 - q * q)

    ends = [((n + 0.5) * np.pi, (n + 1) * np.pi - 1e-9) for n in range(3)]
    levels = np.array([brentq(condition, *x, xtol=1e-14) ** 2 - 100 for x in ends])
    flags = "-l", 0, "--depth", 100
    done = validate({"n": range(3), "E": levels}, *flags, "--rtol", 1e-12)
    assert (done.status, "number of bound states" in done.notes) == (0, False)
    done = validate({"n": range(2), "binding energy": -levels[:2] * [1, 1.01]}, *flags)
    assert done.record[0]["worst_lines"] == [3]
    assert "number of bound states is 3" in done.notes
    assert validate({"n": [0], "E_bound": [-0.5]}, "-l", 0, "--depth", 1).status == 1


def test_a_wave_function_up_to_a_factor(validate):
    r = np.linspace(0, 6, 7)
    u = solve_ivp(
        lambda r, y: [y[1], (-5 * np.exp(-r) - 1) * y[0]],
        *((0, 6), [0, 7], "DOP853", r),
        rtol=1e-11,
        atol=1e-13,
    ).y[0]
    flags = "-l", 0, "--model", "exponential", "--set", "g=5", "--k"
    assert "right up to a constant" in validate({"r": r, "u": u}, *flags, 1, as_json=False).out
    wrong = u * np.where(abs(u) == abs(u).max(), 1.01, 1)
    assert validate({"r": r, "u": wrong}, *flags, 1).record[0]["worst_lines"] == [
        2 + abs(u).argmax()
    ]


def test_the_wave_function_of_a_bound_state(validate):
    q = brentq(lambda q: q / np.tan(q) + np.sqrt(9 - q * q), 2, 3, xtol=1e-14)
    r, kappa = np.array([0.3, 0.9, 2, 12]), np.sqrt(9 - q * q)
    columns = {"r": r, "u(r)": np.where(r < 1, np.sin(q * r), np.sin(q) * np.exp(kappa * (1 - r)))}
    flags = "-l", 0, "--depth", 9, "--energy"
    assert validate(columns, *flags, f"{-(kappa**2):.4f}", "--rtol", 1e-12).status == 0
    assert validate(columns, *flags, -2).refused("needs a bound state")


def test_a_sum_that_each_row_ends(validate):
    last = np.arange(4)
    sigma = [summed(range(l + 1))[l] for l in last]
    assert validate({"k": K, "lmax": last, "SIGTOT": sigma}, "--depth", 30).status == 0
    assert validate({"k": K, "lmax": last + 1, "SIGTOT": sigma}, "--depth", 30).status == 1


def test_a_power_of_k_must_suit_the_wave(validate):
    assert validate({"k": K, "k^3 cot(delta)": K / tangent(0)}, *WELL).refused("only for l = 1")


def test_each_wave_function_has_its_own_factor_and_one_value_has_none(validate):
    r, k = np.tile([0.2, 0.5, 0.9], 2), np.repeat([1, 2], 3)
    columns = {"k": k, "r": r, "psi": k * np.sin(np.sqrt(30 + k * k) * r) / r}
    assert validate(columns, *WELL).record[0]["quantity"] == "radial_function"
    assert validate(columns, *WELL).status == 0
    assert validate(columns, *WELL, "--lines", "2:2").status == 1


def test_nuclear_units(validate):
    proton, neutron = (
        constants.value(f"{x} mass energy equivalent in MeV") for x in ("proton", "neutron")
    )
    mass, hbar_c = 1 / (1 / proton + 1 / neutron), 197.3269804593
    unit = hbar_c**2 / (2 * mass * 2**2)
    flags = "-l", 0, "--depth", f"{30 * unit} MeV", "--radius", "2 fm"
    results = {"sigma_mb": 40 * summed([0]), "k cot(delta) [fm^-1]": K / tangent(0) / 2}
    lab = {"E_lab (MeV)": K**2 * unit * neutron / mass}
    done = validate(lab | results, *flags, "--masses", "n", "p")
    assert (done.status, len(done.record), "(proton)" in done.notes) == (0, 2, True)
    momenta = {"p (MeV/c)": K / 2 * hbar_c}
    assert validate(momenta | results, *flags, "--mass", f"{mass} MeV/c^2").status == 0


def test_the_plot(validate, tmp_path):
    columns = {"k": K, "tan_delta": tangent(0) * [1, 1, 1.001, 1]}
    assert validate(columns, *WELL, "--plot", tmp_path / "digits.svg").status == 1
    assert "1 failed" in (tmp_path / "digits.svg").read_text()
    assert validate(columns, *WELL, "--plot", tmp_path / "digits.doc").refused(".png")


def test_a_column_that_may_be_the_radius(validate):
    assert "name it radius" in validate({"k": K, "R": 0 * K + 2, "K": K}, *WELL).notes
