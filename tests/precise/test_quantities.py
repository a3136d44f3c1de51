import pickle
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb

import jostle
from jostle import precise
from jostle.balls import operations
from jostle.balls.digits import proved
from jostle.exact import Exact, exact
from jostle.precise.quantities import evaluate
from jostle.validation import solver
from jostle_kernels import SIGNATURES, multiprecision

WELLS = {"depth": "19.5", "depth2": "-3", "gap": "0.3", "coupling": "0.1"}


def agree(value, expected, digits):
    """Whether the real parts agree to ``digits``, and the imaginary parts too."""
    with mpmath.workdps(digits + 20):
        value, expected = mpmath.mpc(value), mpmath.mpc(expected)
        pairs = (value.real, expected.real), (value.imag, expected.imag)
        return all(abs(x - y) <= abs(y) * mpmath.mpf(10) ** -digits for x, y in pairs)


def test_the_reference_table(reference_rows):
    for name, l, arguments, real, imag, _ in reference_rows:
        value = getattr(precise, name)(l, **arguments, digits=32)
        with mpmath.workdps(40):
            assert abs(value - mpmath.mpc(real, imag)) <= 1e-29 * abs(value), (name, l, arguments)


def test_every_float64_function_has_a_twin():
    functions = [f for f in vars(jostle).values() if "square_wells" in getattr(f, "__module__", "")]
    assert len(functions) >= 17
    assert all(hasattr(precise, function.__name__) for function in functions)


@pytest.mark.parametrize(
    ("name", "l", "arguments"),
    [
        ("cross_section", 4, {"k": "1e-8", "depth": "3"}),
        ("jost", 30, {"k": "1e-8", "depth": "3"}),  # Im f is 1e-570 of Re f
        ("phase_shift", 2, {"k": "7", "depth": "1e-200"}),
        ("s12_exact", 2, {"k": "0.628", **WELLS}),
        ("overlap", 1, {"k": "1", "depth": "4", "depth2": "4", "gap": "1e-150"}),
    ],
)
def test_the_digits_are_right_where_much_cancels(name, l, arguments):
    value = getattr(precise, name)(l, **arguments, digits=120)
    assert agree(value, solver.reference(name, l, arguments, 720 if l == 30 else 130), 120)


def test_ten_thousand_digits():
    with mpmath.workdps(10_020):
        expected = 1 - mpmath.tan(2) / 2
    assert agree(precise.scattering_length(0, depth=4, digits=10_000), expected, 10_000)


def test_exact_zeros_end_the_search():
    assert precise.jost(0, "-1j", depth=1) == 0
    assert precise.cross_section(3, "0.1", depth=0) == 0
    assert precise.overlap(0, "0.1", depth="-0.01", depth2=1, gap=1) == 0
    assert precise.jost(5, "0.3-7j", depth=0) == 1
    assert precise.loss_rate_exact(0, "0.3", **WELLS | {"gap": "-0.09"}) == 0
    assert precise.s_matrix(2, "0.1", depth=0) == 1
    assert precise.inelastic_cross_section_exact(0, "0.3", **WELLS | {"gap": "-0.09"}) == 0


def test_a_tiny_value_is_not_taken_for_zero_nor_a_huge_one_for_a_pole():
    with mpmath.workdps(30):
        tiny, huge = mpmath.mpf("1.829257033175557266e-451"), mpmath.mpf("2.25187169234133522e3561")
    assert agree(precise.jost(1, -1.0009765625j, depth=1.0009765625**2 - 1025**2), tiny, 18)
    assert agree(precise.s_matrix(1, -1.000244140625j, depth=1.000244140625**2 - 4097**2), huge, 17)


def test_a_zero_that_is_not_known_to_be_one_is_not_returned():
    def compute():
        return [operations.sqrt(arb(2)) ** 2 - 2]

    with pytest.raises(jostle.VerificationError, match="do not resolve it"):
        proved(compute, 10, guard=10, smallness=lambda: 0, what="it")


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("phase_shift", {"k": 0, "depth": "30.1"}),
        ("cross_section", {"k": "0.1", "depth": "-0.01"}),  # q = 0
        ("overlap", {"k": "0.1", "depth": "0.3", "depth2": "0.1", "gap": "0.2"}),  # q = q2
        ("overlap", {"k": "0.1", "depth": "-3.3", "depth2": "-1", "gap": "0.2"}),
        ("loss_rate_exact", {"k": "0.1", "depth": "0.3", "depth2": "0.3", "gap": 0, "coupling": 1}),
    ],
)
def test_real_results_at_special_points_stay_real(name, arguments):
    value = getattr(precise, name)(1, **arguments)
    assert isinstance(value, mpmath.mpf)
    assert agree(value, solver.reference(name, 1, arguments, 60), 50)


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_mpmath_kernels_agree(name):
    mp = mpmath.mp.clone()
    mp.dps = 60
    values = [mp.mpf(n + 3) / 7 for n in range(len(SIGNATURES[name].arguments))]
    expected = getattr(multiprecision, name)(mp, 3, *values)
    found = evaluate(name, 3, dict(zip(SIGNATURES[name].arguments, values, strict=True)), 40)
    pairs = zip(found, expected, strict=True) if SIGNATURES[name].shape else [(found, expected)]
    assert all(abs(y - x) < 1e-40 * abs(y) for x, y in pairs)


def test_a_complex_k_on_the_border_of_two_regimes():
    arguments = {"k": "0.6+0.8j", "depth": "3"}
    expected = solver.reference("jost_derivative", 2, arguments | {"k": 0.6 + 0.8j}, 20)
    assert agree(evaluate("jost_derivative", 2, arguments), expected, 14)


def test_a_matrix_can_be_pickled_with_all_its_digits():
    s = precise.coupled_s_matrix(1, 1, **WELLS)
    copy = pickle.loads(pickle.dumps(s))
    assert (type(copy), copy.tolist()) == (mpmath.matrix, s.tolist())


def test_a_pole_is_reported():
    with pytest.raises(jostle.InputError, match="s_matrix is infinite"):
        precise.s_matrix(0, "-1j", depth=1)


def test_text_is_exact_and_floats_are_binary():
    tenth = precise.jost(0, "0.1", depth=4)
    assert tenth == precise.jost(0, Fraction(1, 10), depth=4)
    assert tenth == precise.jost(0, Decimal("0.1"), depth=np.int64(4))
    assert precise.jost(0, 0.1, depth=4) == precise.jost(0, Fraction(0.1), depth=4) != tenth
    assert precise.jost(0, mpmath.mpf(0.1), depth=4) == precise.jost(0, 0.1, depth=4)


@pytest.mark.parametrize(
    ("text", "real", "imag"),
    [
        ("1/3", "1/3", 0),
        ("-2.5e1j", 0, -25),
        ("1 - i", 1, -1),
        ("(1+2j)", 1, 2),
        ("1D-2", "1/100", 0),
    ],
)
def test_ways_to_write_a_number(text, real, imag):
    assert exact("k", text) == Exact(Fraction(real), Fraction(imag))


@pytest.mark.parametrize(
    "text", ["", "1+", "1 2", "1,5", "1/0", "2**3", "pi", "1e999999999", "1" * 30_000, "1j+1", "١"]
)
def test_other_text_is_refused(text):
    with pytest.raises(jostle.InputError, match=r"^k"):
        precise.jost(0, text, depth=4)


@pytest.mark.parametrize("digits", [0, 10_001, 2.5, "5"])
def test_bad_digits_are_refused(digits):
    with pytest.raises(jostle.InputError, match="digits must be"):
        precise.jost(0, 1, depth=4, digits=digits)


def test_arrays_matrices_and_nan():
    values = precise.cross_section(0, [["0.25"], [float("nan")]], depth=[4, 5], digits=20)
    assert values.shape == (2, 2)
    assert float(values[0, 0]) == pytest.approx(46.993026616603185)
    assert mpmath.isnan(values[1, 0])
    s = precise.coupled_s_matrix(1, 1, **WELLS)
    assert isinstance(s, mpmath.matrix)
    assert agree(s[1, 0], precise.s12_exact(1, 1, **WELLS, digits=70), 50)


def test_the_global_precision_is_neither_used_nor_changed():
    def run(digits):
        return precise.phase_shift(1, "0.5", depth=9, digits=digits)

    expected = run(400)
    with mpmath.workdps(5), ThreadPoolExecutor(4) as pool:
        values = list(pool.map(run, range(20, 400, 20)))
        assert mpmath.mp.dps == 5
    assert all(agree(v, expected, n) for v, n in zip(values, range(20, 400, 20), strict=True))
