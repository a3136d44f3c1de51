"""The solver for any potential against a reference table, the square well and closed forms."""

import csv
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
import sympy
from sympy import DiracDelta, Heaviside, I, Piecewise, exp, oo

from jostle import precise
from jostle.errors import InputError, VerificationError
from jostle.validation.potentials import NAMES, bound_state_count, is_absorbing, reference

mp = mpmath.MPContext()
mp.dps = 100

r, g, a, b, R, depth, absorption, core, minimum, beta = sympy.symbols(
    "r g a b R depth absorption core minimum beta"
)


def eckart(strength, x):
    return -strength * x / (1 + x) ** 2


NAMED = {
    "hard_sphere": Piecewise((oo, r < 1), (0, True)),
    "delta_shell": -g * DiracDelta(r - 1),
    "absorbing_well": (-depth - I * absorption) * Heaviside(1 - r),
    "cored_well": Piecewise((oo, r < core), (-depth, (core < r) & (r < 1)), (0, r > 1)),
    "exponential": -g * exp(-r),
    "hulthen": -g / (exp(r) - 1),
    "morse": depth * (exp(2 * (minimum - r)) - 2 * exp(minimum - r)),
    "poeschl_teller": -g * sympy.sech(r) ** 2,
    "eckart": eckart(g, beta * exp(-r)),
    "bargmann": eckart(8 * b**2, exp(-2 * b * r) * (b - a) / (b + a)),
}
WELL = Piecewise((-depth, r < 1), (0, True))

with (Path(__file__).parents[1] / "data" / "potentials.csv").open() as file:
    ROWS = list(csv.DictReader(file))


def at(potential, name, l=0, digits=20, **arguments):
    return mp.convert(reference(NAMED.get(potential, potential), name, l, arguments, digits))


def close(value, expected, rtol=1e-20):
    return abs(value - expected) <= rtol * abs(mp.convert(expected))


def hulthen_jost(k, strength):
    root = mp.sqrt(strength - k * k)
    return mp.gammaprod([1 - 2j * k], [1 - 1j * k + root, 1 - 1j * k - root])


def exponential_jost(k, strength):
    return mp.hyp0f1(1 - 2j * k, -strength)


@pytest.mark.parametrize(
    "rows",
    [ROWS[:30:4] + ROWS[30::16], pytest.param(ROWS, marks=pytest.mark.external)],
    ids=["sample", "all"],
)
def test_reference_table_to_its_last_digit(rows):
    for row in rows:
        arguments = dict(pair.split("=") for pair in row["parameters"].split())
        for name in ("jost", "s_matrix"):
            value = at(row["potential"], name, int(row["l"]), 28, k=row["k"], **arguments)
            for part, text in (value.real, row[f"re_{name}"]), (value.imag, row[f"im_{name}"]):
                assert mp.nstr(part, 20) == mp.nstr(mp.mpf(text), 20), row


@pytest.mark.parametrize("l", [0, 1, 12])
@pytest.mark.parametrize("value", [-300, 1e-30, 25, 2000])
def test_square_well(l, value):
    for k in (0, 1e-4, 3, 14, 70):
        for name in ("jost", "s_matrix", "phase_shift", "cross_section"):
            expected = getattr(precise, name)(l, k, depth=value, digits=25)
            assert close(at(WELL, name, l, k=k, depth=value), expected), (name, k)
    expected = precise.scattering_length(l, depth=value, digits=25)
    assert close(at(WELL, "scattering_length", l, depth=value), expected)
    threshold = precise.phase_shift(l, 0, depth=value)
    assert bound_state_count(WELL, l, {"depth": value}) == mp.nint(threshold / mp.pi)


@pytest.mark.parametrize(
    ("name", "l", "k", "value"),
    [
        pytest.param("phase_shift", 3, 1, -1e8, marks=pytest.mark.external),
        ("phase_shift", 12, 1000, 1e5),
        ("jost", 0, 2j, 4),
        ("jost", 0, 800j, 4),
        ("s_matrix", 2, -3 - 40j, 9),
    ],
)
def test_square_well_far_out(name, l, k, value):
    expected = getattr(precise, name)(l, k, depth=value, digits=25)
    assert close(at(WELL, name, l, k=k, depth=value), expected)


def test_a_well_in_twelve_pieces_of_another_radius():
    pieces = sum(Heaviside(r - n * a) * Heaviside((n + 1) * a - r) for n in range(12))
    value = at(-depth * pieces, "phase_shift", 4, k="0.002", depth="1e-4", a=Fraction(250, 3))
    assert close(value, precise.phase_shift(4, 2, depth=100, digits=25))


def test_hard_core():
    sphere = oo * Heaviside(R - r)
    assert close(at(sphere, "phase_shift", k=50, R=2), -100)
    assert close(at(sphere, "effective_range", R=3), 2)
    assert close(at(sphere, "jost", 1, k=0, R=4), 0.25)
    assert close(at(sphere, "scattering_length", 1, R=3), 9)


def test_the_phase_starts_from_zero_with_a_hard_core():
    well = {"depth": 400, "core": 0.5}
    assert bound_state_count(NAMED["cored_well"], 0, well) == 3
    assert at("cored_well", "phase_shift", k=0, **well) == 0
    length = at("cored_well", "scattering_length", **well)
    assert close(length, 1 - mp.tan(10) / 20)
    assert close(at("cored_well", "phase_shift", k="1e-30", **well), -length / 10**30)
    expected = -4 - 3 * mp.pi + precise.phase_shift(0, 4, depth=100, digits=25)
    assert close(at("cored_well", "phase_shift", k=8, **well), expected)


def test_a_shell_on_a_boundary():
    potential = Piecewise((-4, r < a + b), (0, r > a + b)) + g * r * DiracDelta(2 * (a + b - r))
    value = at(potential, "scattering_length", a="0.3", b="0.7", g=6)
    assert close(value, 1 - 1 / (2 * mp.cot(2) + 3))


def test_what_rounding_would_hide():
    thin = Piecewise((0, r < 1), (-g / a, r < 1 + a), (0, True))
    assert close(at(thin, "scattering_length", g=3, a="1e-70"), 1.5)
    assert close(at("delta_shell", "jost", k=0, g=1 + Fraction(1, 10**70)), -mp.mpf("1e-70"))
    assert close(at("exponential", "scattering_length", g="1e-40"), -mp.mpf("2e-40"))


@pytest.mark.parametrize("weak", ["3", "1e-20", "1e-60"])
def test_absorbing_well(weak):
    k, q = mp.mpf(2), mp.sqrt(9 + 1j * mp.mpf(weak))
    s = mp.exp(-2j * k) * (q * mp.cot(q) + 1j * k) / (q * mp.cot(q) - 1j * k)
    point = {"k": 2, "depth": 5, "absorption": weak}
    assert close(at("absorbing_well", "loss_rate", **point), 2 * mp.pi * (1 - abs(s) ** 2) / k)
    assert close(at("absorbing_well", "cross_section", **point), mp.pi * abs((1 - s) / k) ** 2)
    assert close(mp.exp(2j * at("absorbing_well", "phase_shift", **point)), s)


def test_loss_at_threshold_and_behind_a_barrier():
    well = {"depth": 5, "absorption": 3}
    length = at("absorbing_well", "scattering_length", 2, **well)
    loss = at("absorbing_well", "loss_rate", 2, k="1e-15", **well)
    assert close(loss, -40 * mp.pi * length.imag / 10**60)
    shielded = Piecewise((-I, r < 1), (10**6, r < 2), (0, True))
    assert -880 < mp.log10(at(shielded, "loss_rate", k=0)) < -870


@pytest.mark.parametrize("scale", [Fraction(1, 1024), 1024])
def test_hulthen_at_any_scale(scale):
    potential = -g * (sympy.coth(r / (2 * a)) - 1) / (2 * a**2)
    value = at(potential, "jost", k=2 / scale, g=30, a=scale)
    assert close(value, hulthen_jost(mp.mpf(2), 30))
    assert bound_state_count(potential, 0, {"g": 30, "a": scale}) == 5


@pytest.mark.parametrize("k", [1 + 3j, 1 - 0.125j])
def test_complex_k(k):
    assert close(at("exponential", "jost", k=k, g=3), exponential_jost(mp.mpc(k), 3))


def test_smooth_absorption():
    f, reflected = (exponential_jost(k, 3 + mp.mpf("1e-20") * 1j) for k in (1, -1))
    value = at(-(3 + I * g) * exp(-r), "loss_rate", k=1, g="1e-20")
    assert close(value, 2 * mp.pi * (1 - abs(reflected / f) ** 2))


def test_bargmann_has_its_effective_range_exactly():
    point = {"a": -0.25, "b": 1}  # f = (k + ia)/(k + ib)
    assert close(at("bargmann", "scattering_length", **point), 5)
    assert close(at("bargmann", "effective_range", **point), mp.mpf(8) / 5)
    assert close(at("bargmann", "phase_shift", k=3, **point), mp.acot(3) + mp.acot(12))


def test_smooth_phase_has_its_branch():
    # The phase is half that of the wave which passes the reflectionless well on the whole line.
    for k in (0.125, 5):
        expected = sum(mp.atan2(n, k) for n in range(1, 7))
        assert close(at("poeschl_teller", "phase_shift", k=k, g=42), expected)


def test_morse_wall():
    x, s, k = mp.exp(5), mp.sqrt(10), 1
    expected = mp.exp(-s * x) * mp.hyp1f1(0.5 - 1j * k - s, 1 - 2j * k, 2 * s * x)
    assert close(at("morse", "jost", k=k, depth=10, minimum=5), expected)


def test_woods_saxon():
    x, k, p = 1 / (1 + mp.exp(-30)), 1, mp.sqrt(2) * 1j
    expected = (1 - x) ** (p - 1j * k) * mp.hyp2f1(p - 1j * k, p - 1j * k + 1, 1 - 2j * k, x)
    assert close(at(-4 / (1 + exp((r - R) / a)), "jost", k=2, R=15, a=0.5), expected)


@pytest.mark.external
@pytest.mark.parametrize("narrow", [exp(-(10**5) * r), exp(-((1000 * (r - 200)) ** 2))])
def test_a_narrow_feature_is_not_overlooked(narrow):
    plain = at(exp(-r), "jost", k=0)
    assert not close(at(exp(-r) + narrow, "jost", k=0), plain, 1e-12)


@pytest.mark.parametrize("potential", [WELL, depth * exp(-r), sympy.S.Zero])
def test_no_potential(potential):
    for name in NAMES - {"effective_range"}:
        assert at(potential, name, k=2, depth=0) == (name in ("jost", "s_matrix"))


def test_real_potentials_give_real_numbers():
    point = {"k": 1, "depth": 5, "absorption": 0}
    well = NAMED["absorbing_well"]
    for name in NAMES - {"jost", "s_matrix"}:
        assert isinstance(reference(well, name, 0, point), mpmath.mpf)
    assert reference(well, "loss_rate", 0, point) == 0
    assert not is_absorbing(well, point)
    assert is_absorbing(well, point | {"absorption": 1e-300})
    assert is_absorbing((1 + I * g) * exp(-r), {"g": 1e-300})


@pytest.mark.parametrize("name", ["jost", "s_matrix", "phase_shift", "scattering_length"])
@pytest.mark.parametrize(
    "potential", ["delta_shell", pytest.param("hulthen", marks=pytest.mark.external)]
)
def test_a_state_exactly_at_threshold_is_not_guessed(potential, name):
    with pytest.raises(VerificationError):
        at(potential, name, k=0, g=1)


def test_next_to_a_state_at_threshold():
    assert close(at("delta_shell", "s_matrix", k="1e-100", g=1), -1)
    assert close(at("delta_shell", "effective_range", g=1), mp.mpf(4) / 3)


@pytest.mark.parametrize(
    ("potential", "name", "l", "k", "words"),
    [
        (exp(-r), "phase", 0, 1, "did you mean"),
        (exp(-r), "jost", 1, 1, "only at l = 0"),
        (exp(-r), "jost", 0, -0.5j, "does not converge"),
        (exp(-r), "s_matrix", 0, 1j, "does not converge"),
        (exp(-r), "phase_shift", 0, -1, "real k"),
        (exp(-r), "jost", 0, 1e300, "too large"),
        (g * exp(-r), "jost", 0, 1, "value for g"),
        (exp(-r) / r**2, "jost", 0, 1, "singular"),
        (exp(-r) / (r - 1), "jost", 0, 1, "singular"),
        (exp(10**6 - r), "jost", 0, 1, "too large"),
        (exp(r), "jost", 0, 1, "decays"),
        (1 / (1 + r) ** 6, "jost", 0, 1, "decays"),
        (exp(-r) * sympy.gamma(r), "jost", 0, 1, "cannot evaluate"),
        (10**20 * Heaviside(1 - r), "jost", 0, 1, "too large"),
        (Heaviside(1 - r), "effective_range", 1, 0, "l = 0"),
        (Heaviside(r - 1), "jost", 0, 1, "must be 0"),
        (Heaviside(1 - r**2), "jost", 0, 1, "linear"),
        (r * Heaviside(1 - r), "jost", 0, 1, "constant"),
        (-oo * Heaviside(1 - r), "jost", 0, 1, "oo"),
        (Piecewise((1, r < 1), (0, r > 2)), "jost", 0, 1, "no case"),
        (DiracDelta(r - 1) * Heaviside(r - 1), "jost", 0, 1, "jumps"),
        (DiracDelta(r - 1) ** 2, "jost", 0, 1, "delta shell"),
        (DiracDelta(r - 1, 1), "jost", 0, 1, "delta shell"),
    ],
)
def test_refusals(potential, name, l, k, words):
    with pytest.raises(InputError, match=words):
        at(potential, name, l, k=k)


@pytest.mark.external
def test_smooth_potentials_far_out():
    assert close(at("hulthen", "jost", k=1000, g=30), hulthen_jost(mp.mpf(1000), 30))
    assert close(at("exponential", "jost", k=1, g=-(10**8)), exponential_jost(1, -(10**8)))
    assert close(at("hulthen", "jost", 0, 80, k=1, g=3), hulthen_jost(mp.one, 3), 1e-80)
    k = mp.mpc(1, -0.34)
    assert close(at("exponential", "jost", k=k, g=3), exponential_jost(k, 3))
