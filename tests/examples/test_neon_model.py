import runpy
from importlib.resources import files
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import constants
from scipy.integrate import solve_ivp
from scipy.special import spherical_jn, spherical_yn

SCRIPT = Path(__file__).parents[2] / "examples" / "neon_model.py"
LINES = (files("jostle") / "paper" / "neon_synthetic.csv").read_text(encoding="utf-8").splitlines()
ROWS = np.loadtxt([line for line in LINES if line[0].isdigit()], delimiter=",")


@pytest.fixture(scope="module")
def model():
    return SimpleNamespace(**runpy.run_path(str(SCRIPT)))


def test_the_table_says_what_it_is(model):
    assert LINES[0].startswith("# Synthetic")
    assert "E (mK),beta_0 (cm^3/s),beta_1 (cm^3/s),beta_2 (cm^3/s)" in LINES
    assert ROWS[:, 0].tolist() == model.ENERGIES


@pytest.mark.parametrize(("row", "l"), [(0, 0), (0, 2), (40, 1), (60, 0), (60, 2)])
def test_the_script_makes_the_table(model, row, l):
    assert model.loss_rate(l, ROWS[row, 0]) == pytest.approx(ROWS[row, l + 1], rel=2e-6, abs=0)


def test_a_runge_kutta_integration_in_si_units_agrees(model):
    l, (millikelvin, _, rate, _) = 1, ROWS[40]
    bohr = constants.value("Bohr radius")
    mu = 1 / sum(1 / mass for mass in model.MASSES) * constants.atomic_mass
    energy = 2 * mu * constants.k * millikelvin * 1e-3 * (bohr / constants.hbar) ** 2

    def slope(r, y):
        w = np.array(model.potential(r)) + (l * (l + 1) / r**2 - energy) * np.eye(2)
        return np.concatenate([y[4:], (w @ y[:4].reshape(2, 2)).ravel()])

    end, state = 1500, np.vstack([np.zeros((2, 2)), np.eye(2)])
    edges = [*np.linspace(6, 12, 31), end]  # short legs keep the columns apart under the wall
    for leg in pairwise(edges):
        y = solve_ivp(slope, leg, state.ravel(), method="DOP853", rtol=1e-9, atol=1e-11).y[:, -1]
        state = np.linalg.qr(y.reshape(4, 2)).Q

    k = np.sqrt(energy - np.diag(model.potential(1e9)))
    x = k * end
    h, dh = (1j * spherical_jn(l, x, d) - spherical_yn(l, x, d) for d in (False, True))
    value, derivative = x * h / np.sqrt(k), (h + x * dh) * np.sqrt(k)
    incoming = derivative[:, None] * state[:2] - value[:, None] * state[2:]
    s = incoming.conj() @ np.linalg.inv(incoming)
    beta = (2 * l + 1) * np.pi * constants.hbar * bohr / (mu * k[0]) * abs(s[0, 1]) ** 2
    assert beta * 1e6 == pytest.approx(rate, rel=1e-5, abs=0)
