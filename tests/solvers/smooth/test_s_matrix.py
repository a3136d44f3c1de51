import math

import mpmath
import numpy as np
import pytest

import jostle
from jostle import InputError, VerificationError, numerical_s_matrix
from jostle.precise import layered_s_matrix
from jostle.validation.solver import reference


def stepped(thresholds, shells):
    return lambda r: next((v for radius, v in shells if r < radius), np.diag(thresholds))


def one_channel(l, k, potential, r_min=0, r_max=math.inf):
    s = numerical_s_matrix(l, k * k, thresholds=[0], potential=potential, r_min=r_min, r_max=r_max)
    return s.item()


def relative_error(l, energy, thresholds, shells, r_max):
    potential = stepped(thresholds, shells)
    s = numerical_s_matrix(
        l, energy, thresholds=thresholds, potential=potential, r_min=0, r_max=r_max
    )
    exact = layered_s_matrix(l, energy, thresholds=thresholds, shells=shells, digits=17)
    exact = np.array(exact.tolist(), complex)
    assert s.shape == exact.shape
    return (abs(s - exact) / (abs(exact) + 1e-300)).max()


WELLS = {
    "d-wave resonance": (2, 0.395, 19.5, 19.5, 3, 0.1),
    "far below the centrifugal barrier": (10, 1e-6, 100, 50, 3, 0.1),
    "highest wave": (50, 100, 4000, 30, 3, 3),
    "feeble coupling at threshold": (1, 1e-16, 9, 9, 3, 1e-12),
    "no coupling": (0, 1, 4, 4, 3, 0),
    "deep": (3, 1, 1e6, 1e4, 3, 50),
    "barriers": (0, 1, -1e4, -1e14, 3, 10),
    "strongly closed": (0, 1, 4, 4, -1e10, 1e3),
    "closed outside only": (1, 1, 4, 1e6 + 30, -1e6, 3),
    "at the second threshold": (0, 1, 4, 4, -1, 1),
}


@pytest.mark.parametrize("r_max", [1, 2.3, math.inf])
@pytest.mark.parametrize("name", WELLS)
def test_every_element_of_a_square_well(name, r_max):
    l, energy, depth, depth2, gap, coupling = WELLS[name]
    shells = [(1, [[-depth, coupling], [coupling, -gap - depth2]])]
    assert relative_error(l, energy, [0, -gap], shells, r_max) < 1e-9


@pytest.mark.parametrize("l", range(3))
def test_against_the_independent_solver(l):
    potential = stepped([0, -3], [(1, [[-9, 2], [2, -8]])])
    s = numerical_s_matrix(l, 0.25, thresholds=[0, -3], potential=potential, r_min=0, r_max=1.7)
    exact = reference("s12_exact", l, {"k": 0.5, "depth": 9, "depth2": 5, "gap": 3, "coupling": 2})
    assert s[0, 1] == pytest.approx(complex(exact), rel=1e-9)


def worst_of_random_shells(count):
    random, errors = np.random.default_rng(0), []
    for _ in range(count):
        n = random.integers(1, 5)
        thresholds = [0, *(random.choice([-1, 1], n - 1) * 10 ** random.uniform(-2, 3, n - 1))]
        shells = []
        for radius in np.cumsum(random.uniform(0.1, 1, random.integers(1, 4))):
            v = random.normal(size=(n, n)) * 10 ** random.uniform(-6, 3, (n, n))
            shells.append((radius, v + v.T + np.diag(thresholds)))
        l, energy = random.integers(11), 10 ** random.uniform(-10, 3)
        r_max = shells[-1][0] * random.choice([1, 1.7])
        errors.append(relative_error(l, energy, thresholds, shells, r_max))
    return max(errors)


@pytest.mark.parametrize("count", [10, pytest.param(150, marks=pytest.mark.external)])
def test_random_shells(count):
    worst = worst_of_random_shells(count)
    print(f"worst relative error {worst:.1e}")  # noqa: T201 - the manual quotes it
    assert worst < 1e-9


def test_tunnelling_between_the_channels():
    shells = [(1, [[-4, 1], [1, -3]]), (2, [[1e3, 0], [0, 1e3]])]  # S12 is 3e-30
    assert relative_error(0, 1, [0, -1], shells, 3) < 1e-9


@pytest.mark.parametrize("k", [1e-3, 0.5, 30])
@pytest.mark.parametrize("depth", [3, 1e6, -1e6])
def test_exponential_well(k, depth):
    def jost(k):
        x = mpmath.sqrt(depth)
        return mpmath.gamma(1 - 2j * k) * x ** (2j * k) * mpmath.besselj(-2j * k, 2 * x)

    s = one_channel(0, k, lambda r: -depth * math.exp(-r))
    assert abs(s - jost(-k) / jost(k)) < 1e-11


@pytest.mark.parametrize("depth", [3, 10_007])
def test_hulthen_well_which_is_singular_at_the_origin(depth):
    def jost(k):
        root = mpmath.sqrt(depth - k * k)
        return mpmath.gammaprod([1 - 2j * k], [1 - 1j * k + root, 1 - 1j * k - root])

    s = one_channel(0, 0.5, lambda r: -depth / math.expm1(r))
    assert abs(s - jost(-0.5) / jost(0.5)) < 1e-11


@pytest.mark.parametrize("energy", [0.01, 2.9, 3.1, 40])
def test_cox_potential_which_couples_two_thresholds_smoothly(energy):
    """The supersymmetric partner of two free channels: V = Δ − 2U′ with U′ + U² = κ²."""
    thresholds, unit = np.array([0.0, 3.0]), np.eye(2)
    kappa, u0 = np.diag(np.sqrt(thresholds + 1)), np.array([[0.3, 0.8], [0.8, -1.0]])
    x0 = np.linalg.solve(kappa, (kappa - u0) @ np.linalg.solve(kappa + u0, kappa))

    def potential(r):
        decay = np.exp(-kappa.diagonal() * r)
        x = x0 * np.outer(decay, decay)
        u = kappa @ (unit - x) @ np.linalg.inv(unit + x)
        return np.diag(thresholds) - 2 * (kappa @ kappa - u @ u)

    k = np.diag(np.sqrt(energy - thresholds + 0j))
    out, back = ((kappa + i * k) @ np.linalg.solve(np.sqrt(k), k + i * u0) for i in (-1j, 1j))
    size = (energy > thresholds).sum()
    exact = -(out @ np.linalg.inv(back))[:size, :size]
    s = numerical_s_matrix(0, energy, thresholds=thresholds, potential=potential, r_min=0, r_max=20)
    assert abs(s - exact).max() < 1e-11


def test_long_tail_gives_the_scattering_length_of_the_inverse_fourth_power():
    k = 1e-6
    s = one_channel(0, k, lambda r: -(r**-4), r_min=0.5)
    length = 1 / math.tan(2)  # the solution at threshold is r sin(1/r − 2)
    exact = np.exp(-2j * k * (length - math.pi * k / 3))
    assert abs(s - exact) < 1e-9


def test_tail_of_a_dipole():
    k, strength = 1e-3, 1e-3  # the Born phase for l = 1 is strength × k / 4
    s = one_channel(1, k, lambda r: -strength / r**3, r_min=0.01)
    assert abs(s - np.exp(2j * strength * k / 4)) < 1e-9


def test_an_empty_stretch_does_not_end_the_tail():
    shells = [(50, [[0]]), (53, [[0.5]])]
    assert relative_error(0, 1, [0], shells, math.inf) < 1e-9


def test_a_tail_that_overflows_far_out():
    exact = (1 + 1j) * (1 + 2j) / ((1 - 1j) * (1 - 2j))
    for cosh in (math.cosh, np.cosh):
        assert abs(one_channel(0, 1, lambda r, cosh=cosh: -6 / cosh(r) ** 2) - exact) < 1e-11


def test_hard_cores():
    assert abs(one_channel(0, 1, lambda r: 0, r_min=0.4) - np.exp(-0.8j)) < 1e-12
    assert abs(one_channel(0, 1, lambda r: 1e30 * (r < 0.4)) - np.exp(-0.8j)) < 1e-9
    inside = [one_channel(2, 1, lambda r: 1e3 * (r**-12 - 2 * r**-6), r) for r in (0, 0.5)]
    assert abs(inside[0] - inside[1]) < 1e-9


def test_the_unit_of_length_does_not_matter():
    s = one_channel(1, 1, lambda r: -3 * math.exp(-r))
    assert abs(one_channel(1, 1e10, lambda r: -3e20 * math.exp(-r * 1e10)) - s) < 1e-11


def test_the_potential_gets_floats_inside_the_range_and_may_reuse_its_array():
    buffer = np.zeros((1, 1))

    def potential(r):
        assert type(r) is float
        assert 0 < r < 2
        buffer[0, 0] = -9 * (r < 1)
        return buffer

    assert abs(one_channel(1, 0.5, potential, r_max=2) - jostle.s_matrix(1, 0.5, depth=9)) < 1e-9


@pytest.mark.parametrize(
    ("k", "potential", "words"),
    [
        (1, lambda r: -(r**-2), "singular or noisy"),
        (1, lambda r: -(r**-4), "raise r_min"),
        (1, lambda r: 1e100, "hard core|singular"),
        (1e7, lambda r: 0, "nodes"),
        (1e-8, lambda r: -(math.pi**2) / 4, "narrow resonance"),
    ],
)
def test_no_convergence_is_said(k, potential, words):
    with pytest.raises(VerificationError, match=words):
        one_channel(0, k, potential, r_max=1)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"l": -1}, "l must be"),
        ({"energy": -5}, "no channel is open"),
        ({"energy": []}, "energy must be a real number"),
        ({"energy": [1, 2], "thresholds": [0, 1.5]}, "both sides of the threshold 1.5"),
        ({"energy": 1j}, "energy must be a real number"),
        ({"energy": math.nan}, "energy must lie"),
        ({"thresholds": "0"}, "thresholds must be"),
        ({"thresholds": []}, "from 1 to 30"),
        ({"thresholds": [0] * 31}, "from 1 to 30"),
        ({"r_min": -1}, "0 <= r_min < r_max"),
        ({"r_min": 1}, "0 <= r_min < r_max"),
        ({"potential": np.eye(2)}, "function of r"),
        ({"potential": lambda r: [1, 2]}, "2 × 2"),
        ({"potential": lambda r: None}, "2 × 2"),
        ({"potential": lambda r: [[0, 1j], [-1j, 0]]}, "is not symmetric"),
        ({"potential": lambda r: [[0, 1], [2, 0]]}, "not symmetric"),
        ({"potential": lambda r: np.full((2, 2), math.nan)}, "not finite"),
        ({"potential": lambda r: np.full((2, 2), 1e308)}, "above 1e250"),
        ({"r_max": math.inf}, "tend to diag"),
        ({"r_max": math.inf, "potential": lambda r: np.diag([1 / r, -3])}, "1/r³ or faster"),
    ],
)
def test_bad_input(change, words):
    good = {"l": 0, "energy": 1, "thresholds": [0, -3], "r_min": 0, "r_max": 1}
    with pytest.raises(InputError, match=words):
        numerical_s_matrix(**good | {"potential": lambda r: np.eye(2)} | change)


@pytest.mark.parametrize("r_max", [1, 2.3, math.inf])
@pytest.mark.parametrize(("l", "absorption"), [(0, 3), (2, 1e-6), (1, 1e4)])
def test_an_absorbing_well_at_an_array_of_energies(l, absorption, r_max):
    k = np.array([[0.01, 1], [3, 8]])
    found = numerical_s_matrix(
        l,
        k**2,
        thresholds=[0],
        potential=lambda r: (-9 - 1j * absorption) * (r < 1),
        r_min=0,
        r_max=r_max,
    )
    exact = jostle.model("absorbing_well").s_matrix(l, k, depth=9, absorption=absorption)
    assert found.shape == (2, 2, 1, 1)
    assert 1 - found[..., 0, 0] == pytest.approx(1 - exact, rel=1e-8, abs=1e-15)


def test_a_smooth_absorber_gives_the_universal_van_der_waals_loss():
    def potential(r):
        return -(r**-6) * (1 + 1j * math.exp(-((r / 0.06) ** 4)))

    k = np.array([0.1, 2])
    found = numerical_s_matrix(
        1, k**2, thresholds=[0], potential=potential, r_min=0.03, r_max=math.inf
    )
    assert found.ravel() == pytest.approx(
        jostle.model("van_der_waals").s_matrix(1, k, s=0, y=1), abs=1e-6
    )


def test_complex_couplings_and_tails():
    """A rotation of two channels with one threshold parts them."""
    turn = np.array([[0.6, 0.8], [-0.8, 0.6]])
    strengths = np.array([4 + 2j, 9 + 0.5j])
    found = numerical_s_matrix(
        0,
        0.49,
        thresholds=[0, 0],
        potential=lambda r: -turn * strengths * math.exp(-r) @ turn.T,
        r_min=0,
        r_max=math.inf,
    )
    apart = jostle.model(r"-(g + i w) e^{-r}").s_matrix(0, 0.7, g=strengths.real, w=strengths.imag)
    assert found == pytest.approx(turn * apart @ turn.T, abs=1e-10)
