"""The solver against reference tables, published numbers and mpmath's own Bessel functions."""

import ast
import csv
import math
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest

from jostle.errors import InputError, VerificationError
from jostle.validation import solver
from jostle.validation.solver import SingularPointError, reference
from jostle.validation.standard import Standard

mp = mpmath.MPContext()
mp.dps = 120

with (Path(__file__).parents[1] / "data" / "values.csv").open() as file:
    ROWS = list(csv.DictReader(file))


def at(name, l, digits=30, **arguments):
    return mp.convert(reference(name, l, arguments, digits))


def close(value, expected, rtol=1e-29):
    return abs(value - expected) <= rtol * abs(expected)


def arguments_of(row):
    wells = {a: float(row[a]) for a in ("depth", "depth2", "gap", "coupling") if row[a]}
    return {"k": complex(float(row["re_k"]), float(row["im_k"])), **wells}


def bessel_j(l, z):
    return mp.sqrt(mp.pi / 2) * mp.sqrt(z) * mp.besselj(l + 0.5, z)


def bessel_n(l, z):
    return (-1) ** l * mp.sqrt(mp.pi / 2) * mp.sqrt(z) * mp.besselj(-l - 0.5, z)


@pytest.mark.parametrize("name", sorted({row["quantity"] for row in ROWS}))
def test_reference_table_to_30_digits(name):
    for row in (row for row in ROWS if row["quantity"] == name):
        value = at(name, int(row["l"]), **arguments_of(row))
        assert close(value, mp.mpc(row["re_value"], row["im_value"])), row


def test_condition_numbers_of_the_reference_table():
    for row in ROWS[::7]:
        standard = Standard.compute(reference, row["quantity"], int(row["l"]), arguments_of(row))
        assert standard.condition() == pytest.approx(float(row["condition"]), rel=0.01), row


@pytest.mark.parametrize("l", [0, 1, 7, 50])
@pytest.mark.parametrize("k", [1e-8, -2.0, 47.5, 1000.0, 3 - 10j, 30j, -6.5j])
def test_free_solutions(l, k):
    j, n = bessel_j(l, mp.convert(k)), bessel_n(l, mp.convert(k))
    assert close(at("riccati_j", l, k=k), j)
    assert close(at("riccati_n", l, k=k), n)
    assert close(at("riccati_h_plus", l, k=k), n + 1j * j)


@pytest.mark.parametrize(
    ("k", "depth", "expected"),
    [(2j, 4, 0.406005849709838), (800j, 4, 0.997504677106880), (0, math.pi**2, -1)],
)
def test_jost_function_at_hard_points(k, depth, expected):
    assert close(at("jost", 0, k=k, depth=depth), expected, 1e-14)


@pytest.mark.parametrize(
    ("depth", "zero", "tolerance"),
    [
        (3, mp.mpc("4.0147052008055289522", "-1.7759000232681018376"), 1e-18),  # reskit
        (5, mp.mpc(0, "0.96510420132629733721"), 1e-18),
        (10 * mp.pi**2, 9.5168432102645j, 1e-12),  # SiegPy
        (10 * mp.pi**2, -6.9733762140342j, 1e-12),
        (10 * mp.pi**2, 4.5833603694903 - 1.0661336423253j, 1e-12),
    ],
)
def test_published_zeros(depth, zero, tolerance):
    found = mp.findroot(
        lambda k: at("jost", 0, k=k, depth=depth), (zero, zero + 1e-6), tol=1e-30, verify=False
    )
    assert abs(found - zero) < tolerance


def test_published_phase():  # Siegert.jl
    assert abs(mp.sin(at("phase_shift", 0, k=20, depth=225) + mp.mpf("10.6816396210"))) < 1e-10


@pytest.mark.parametrize("l", [0, 1, 6, 50])
@pytest.mark.parametrize("depth", [-100, 2, 150, 10_000])
def test_phase_at_threshold_counts_bound_states(l, depth):
    # A state binds at each zero of the Bessel function of order l − ½.
    signs = [mpmath.fp.sign(mpmath.besselj(l - 0.5, q)) for q in range(1, 101) if q**2 < depth]
    signs += [mpmath.fp.sign(mpmath.besselj(l - 0.5, math.sqrt(depth)))] if depth > 0 else []
    bound = np.count_nonzero(np.diff(signs))
    assert close(at("phase_shift", l, k=0, depth=depth), bound * mp.pi)


@pytest.mark.parametrize(("l", "depth"), [(0, 900), (1, -100), (2, 400), (50, 10_000)])
def test_phase_is_continuous_and_vanishes_at_high_energy(l, depth):
    phases = [float(at("phase_shift", l, 3, k=k, depth=depth)) for k in np.arange(70, 90, 0.25)]
    assert np.abs(np.diff(phases)).max() < 1
    assert at("phase_shift", l, 5, k=1000, depth=depth) == pytest.approx(depth / 2000, rel=0.01)


@pytest.mark.parametrize("l", [0, 3, 15, 50])
@pytest.mark.parametrize(
    ("k", "depth", "depth2", "gap"),
    [
        (1e-8, 1e-8, 1e4, 0),
        (300, 5, -100, 1e3),
        (2, -100, 40, 3),
        (1, -30, -90, 1),
        (9, 1e4, 9e3, 7),
    ],
)
def test_quadrature_agrees_with_lommel_integral(l, k, depth, depth2, gap):
    q1, q2 = (mp.sqrt(mp.mpf(k) ** 2 + shift) for shift in (depth, depth2 + gap))
    cross = q2 * bessel_j(l, q1) * bessel_j(l - 1, q2) - q1 * bessel_j(l - 1, q1) * bessel_j(l, q2)
    value = at("overlap", l, k=k, depth=depth, depth2=depth2, gap=gap)
    assert close(value, cross / (q1**2 - q2**2))


def test_overlap_of_equal_waves_to_100_digits():
    value = at("overlap", 0, 100, k=40, depth=900, depth2=897, gap=3)
    assert close(value, (1 - mp.sin(100) / 100) / 2, 1e-100)


@pytest.mark.parametrize("l", [0, 2, 10])
def test_wave_function_inside_and_outside(l):
    k, depth = mp.mpf(1.5), 30
    s, f = at("s_matrix", l, 60, k=k, depth=depth), at("jost", l, 60, k=k, depth=depth)
    j, n, q = bessel_j(l, 2 * k), bessel_n(l, 2 * k), mp.sqrt(k**2 + depth)
    outside = (s * (n + 1j * j) - (n - 1j * j)) / 2j
    assert close(at("wave_function", l, k=k, r=2, depth=depth), outside)
    inside = (k / q) ** (l + 1) * bessel_j(l, q / 4) / f
    assert close(at("wave_function", l, k=k, r=0.25, depth=depth), inside)
    assert at("wave_function", l, k=k, r=0, depth=depth) == 0


def test_threshold_limits():
    length = 1 - mp.tan(2) / 2
    assert close(at("scattering_length", 0, depth=4), length)
    assert close(at("cross_section", 0, k=0, depth=4), 4 * mp.pi * length**2)
    tangent = mp.tan(at("phase_shift", 3, k="1e-20", depth=4))
    assert close(at("scattering_length", 3, depth=4), -tangent / mp.mpf("1e-140"))


def test_a_vanishing_well_is_not_lost_in_rounding():
    born = mp.mpf("1e-300") * (1 - mp.sin(2) / 2) / 2
    assert close(at("phase_shift", 0, k=1, depth="1e-300"), born)
    assert at("phase_shift", 4, k=1, depth=0) == at("cross_section", 4, k=1, depth=0) == 0


def test_pole_factors_and_their_phases():
    assert at("one_pole_factor", 0, k=2, binding=-3) == -3 + 2j
    assert at("two_pole_factor", 1, k=2, pole_re=1, pole_im=-3) == 6 - 12j
    assert at("axis_pair_factor", 1, k=2, binding=1, binding2=-3) == -7 - 4j
    assert close(at("one_pole_phase", 0, k=1, binding=1), -mp.pi / 4)
    assert close(at("two_pole_phase", 1, k=10, pole_re=3, pole_im=-4), mp.pi - mp.atan2(80, 75))
    both = -mp.atan(5) - mp.atan(2.5)
    assert close(at("axis_pair_phase", 1, k=5, binding=1, binding2=2), both)


def test_breit_wigner_reaches_the_unitarity_limit_and_its_threshold_value():
    assert close(at("breit_wigner", 2, k=5, pole_re=3, pole_im=-4), 4 * mp.pi * 5 / 25)
    assert close(
        at("breit_wigner", 2, k=0, pole_re=3, pole_im=-4),
        at("breit_wigner", 2, k="1e-20", pole_re=3, pole_im=-4),
    )


def test_background_slope_is_what_the_resonance_leaves_of_the_phase():
    pole, k = {"pole_re": 0.5, "pole_im": -0.1}, mp.mpf("1e-20")
    background = at("phase_shift", 1, k=k, depth=9) - at("two_pole_phase", 1, k=k, **pole)
    assert close(at("background_slope", 1, **pole), background / k)


def test_shape_function():
    value = at("one_pole_loss_rate", 1, k=2, binding=1, amplitude=3, re_c=-1, re_e=0.5)
    assert close(value, 2 * mp.pi * 3 * 9 * 4 * mp.exp(4) / 5)


def test_inputs_are_exact_and_the_global_precision_is_left_alone():
    before = mpmath.mp.prec
    tenth = at("riccati_j", 0, 100, k="0.1")
    assert tenth == at("riccati_j", 0, 100, k=Fraction(1, 10))
    assert close(tenth, mp.sin(mp.mpf(1) / 10), 1e-100)
    assert close(at("riccati_j", 0, 100, k=np.float32(0.1)), mp.sin(float(np.float32(0.1))), 1e-100)
    assert mpmath.mp.prec == before


@pytest.mark.parametrize(
    ("name", "l", "arguments", "digits", "message"),
    [
        ("jots", 0, {}, 20, "did you mean 'jost'"),
        ("jost", -1, {"k": 1, "depth": 1}, 20, "l must be"),
        ("jost", 1.5, {"k": 1, "depth": 1}, 20, "l must be"),
        ("jost", 0, {"k": 1, "depth": 1}, 10**6, "digits must be"),
        ("jost", 0, {"k": 1}, 20, "takes k, depth"),
        ("jost", 0, {"k": math.nan, "depth": 1}, 20, "k must be one finite number"),
        ("jost", 0, {"k": mpmath.inf, "depth": 1}, 20, "k must be one finite number"),
        ("jost", 0, {"k": [1, 2], "depth": 1}, 20, "k must be one finite number"),
        ("jost", 0, {"k": "1e999999999", "depth": 1}, 20, "k must be one finite number"),
        ("jost", 0, {"k": 1, "depth": "print(1)"}, 20, "depth must be one finite number"),
        ("phase_shift", 0, {"k": 1j, "depth": 1}, 20, "needs a real k"),
        ("wave_function", 0, {"k": 1, "r": -1, "depth": 1}, 20, "needs r >= 0"),
    ],
)
def test_bad_input(name, l, arguments, digits, message):
    with pytest.raises(InputError, match=message):
        reference(name, l, arguments, digits)


def test_singular_points_and_accidental_zeros_get_no_number():
    with pytest.raises(SingularPointError, match="no finite value"):
        reference("riccati_n", 1, {"k": 0})
    with pytest.raises(VerificationError, match="exactly zero"):
        reference("jost", 0, {"k": -1j, "depth": 1})


def test_the_solver_imports_nothing_of_the_derivation():
    imported = set()
    for path in Path(solver.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    foreign = {name for name in imported if not name.startswith("jostle.validation.solver")}
    assert {name for name in foreign if name.startswith(("jostle", "sympy", "flint"))} == {
        "jostle.errors"
    }
