"""Tables of layered wells, from SciPy's integrator."""

from functools import cache

import numpy as np
import pytest
from scipy import constants
from scipy.integrate import solve_ivp

from jostle.precise import layered_s_matrix

WELLS = """version = 1
thresholds = [0, 5, -3]

[[shells]]
radius = 1
potential = [[-9, 1, 2], [1, -6, "1/3"], [2, "1/3", -20]]

[[shells]]
radius = 1.5
potential = [[3, 0, 0.1], [0, -1, 0], [0.1, 0, 4]]
"""
THRESHOLDS = np.array([0, 5, -3])
SHELLS = [
    (0, 1, [[-9, 1, 2], [1, -6, 1 / 3], [2, 1 / 3, -20]]),
    (1, 1.5, [[3, 0, 0.1], [0, -1, 0], [0.1, 0, 4]]),
]
ENERGIES = np.array([2.0, 7.0])


@cache
def s_wave(energy, length=1.0, scale=1.0):
    """S with a row for every channel. ``scale`` is 2 mu / hbar**2."""
    y = np.concatenate([np.zeros(9), np.eye(3).ravel()])
    for inner, outer, potential in SHELLS:
        matrix = scale * (np.array(potential) - energy * np.eye(3))

        def slopes(r, y, matrix=matrix):
            return np.concatenate([y[9:], (matrix @ y[:9].reshape(3, 3)).ravel()])

        ends, size = (inner * length, outer * length), np.repeat([length, 1], 9) * 1e-13
        y = solve_ivp(slopes, ends, y, "DOP853", rtol=1e-11, atol=size).y[:, -1]
    u, slope = y.reshape(2, 3, 3)
    k = np.sqrt(scale * (energy - THRESHOLDS) + 0j)[:, None]
    outgoing, incoming = (
        np.exp(-i * k * 1.5 * length) * (slope + i * k * u) / np.sqrt(k) for i in (1j, -1j)
    )
    return outgoing @ np.linalg.inv(incoming)


def element(i, j, energies=ENERGIES, **scales):
    return np.array([s_wave(energy, **scales)[i - 1, j - 1] for energy in energies])


@pytest.fixture
def layers(tmp_path):
    def flags(text=WELLS, encoding="utf-8"):
        (path := tmp_path / "wells.toml").write_text(text, encoding=encoding)
        return "-l", 0, "--layers", path

    return flags


def test_elements_and_cross_sections(validate, layers):
    columns = {
        "energy": ENERGIES,
        "re_s_13": element(1, 3).real,
        "im_S13": element(1, 3).imag,
        "s_matrix_3_3": element(3, 3),
        "sigma_31": np.pi * abs(element(3, 1)) ** 2 / (ENERGIES + 3),
        "cross_section_11": np.pi * abs(1 - element(1, 1)) ** 2 / ENERGIES,
        "cross_section_33": np.pi * abs(1 - element(3, 3)) ** 2 / (ENERGIES + 3),
    }
    assert validate(columns, *layers(encoding="utf-16")).status == 0
    assert validate(columns, *layers(WELLS.replace("1.5", "1.5001"))).status == 1
    done = validate({"E": ENERGIES, "S13": element(1, 3).conjugate()}, *layers())
    assert done.record[0]["conventions"] == ["conjugate"]


def test_k_counts_from_the_lowest_threshold(validate, layers):
    assert validate({"k": [1, 2], "S33": element(3, 3, [-2, 1])}, *layers()).status == 0
    assert validate({"E": [-2], "S33": element(3, 3, [-2])}, *layers()).status == 0


def test_a_closed_channel_is_reported(validate, layers):
    done = validate({"E": [2, 5, 7], "S12": [0, 0, s_wave(7)[0, 1]]}, *layers())
    rows = [(row["passed"], row["checked_by"]) for row in done.record[0]["rows"]]
    assert (done.status, rows) == (1, [(False, None), (False, None), (True, "solver")])
    assert "channel 2 is closed" in done.record[0]["explanation"][0]


def test_numbers_are_exact_and_channels_count_beyond_nine(validate, layers):
    matrix = [["-0.1" if abs(i - j) < 2 else 0 for j in range(11)] for i in range(11)]
    s = layered_s_matrix(0, 1, thresholds=[0] * 11, shells=[("0.7", matrix)], digits=35)[9, 10]
    written = str(matrix).replace("'", "")
    text = f"version = 1\nthresholds = {[0] * 11}\n[[shells]]\nradius = 0.7\npotential = {written}"
    columns = {"E": [1], "im_s_10_11": [s.context.nstr(s.imag, 33)]}
    done = validate(columns, *layers(text), "--rtol", 1e-30)
    assert (done.status, done.record[0]["quantity"]) == (0, "s_matrix_10_11")


def test_a_tiny_elastic_cross_section(validate, layers):
    text = "version = 1\nthresholds = [0]\n[[shells]]\nradius = 1\npotential = [[-4]]"
    columns = {"k": [1e-30], "sigma": [4 * np.pi * (1 - np.tan(2) / 2) ** 2]}
    assert validate(columns, *layers(text), "--rtol", 1e-13).status == 0


def test_own_and_laboratory_units(validate, layers):
    columns = {"E": ENERGIES, "S13": element(1, 3, length=0.5, scale=6)}
    assert validate(columns, *layers(), "--radius", 0.5, "--mass", 3).status == 0

    scale = 2 * 12 * constants.atomic_mass * 1e-3 * constants.k / constants.hbar**2
    sigma = np.pi * abs(element(1, 3, length=1e-9, scale=scale)) ** 2 / (scale * ENERGIES)
    columns = {"E (uK)": 1e3 * ENERGIES, "sigma_13 (cm^2)": 1e4 * sigma}
    text, masses = f'energy_unit = "mK"\nlength_unit =\xa0"10^1 Å"\n{WELLS}', ("--masses", 20, 30)
    assert validate(columns, *layers(text, "cp1252"), *masses).status == 0
    assert validate(columns, *layers(text)).refused("--masses")
    assert validate(columns, *layers(), *masses).refused("energy_unit")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("version = 1", "", ("version = 1",)),
        ("version = 1", "version = 2", ("upgrade",)),
        ("thresholds", "threshold", ("unknown key", "'thresholds'")),
        ("radius = 1.5", "radius = 1.5\ndepth = 2", ("shell 2", "unknown key")),
        ("radius = 1.5", "radius = 0.5", ("shell 2", "increase")),
        ("radius = 1.5", "radius = 1e999999999", ("shell 2", "radius")),
        ("radius = 1.5", "radius = nan", ("shell 2", "finite")),
        ("radius = 1.5", "radius = true", ("shell 2", "number")),
        ("radius = 1.5", "radius = 1,5", ("TOML", "line 9")),
        ("[3, 0, 0.1]", "[3, 0, 0.2]", ("shell 2", "symmetric", "row 1, column 3")),
        ("[3, 0, 0.1]", "[3, 0]", ("shell 2", "row 1", "3 entries")),
        ("[3, 0, 0.1]", '["3j", 0, 0.1]', ("shell 2", "real")),
    ],
)
def test_an_unusable_file(validate, layers, old, new, words):
    done = validate({"E": [2], "S11": [1]}, *layers(WELLS.replace(old, new)))
    assert done.refused("wells.toml", *words)


@pytest.mark.parametrize(
    ("header", "words"),
    [("S14", "1 to 3"), ("S01", "1 to 3"), ("s_111", "two channels"), ("sigma", "two channels")],
)
def test_an_unusable_column(validate, layers, header, words):
    assert validate({"E": [2], header: [1]}, *layers()).refused("column 2", words)
