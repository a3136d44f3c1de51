"""Points far from the paper's wells, at which plain float64 is wrong without any sign of it."""

import math

import numpy as np
import pytest

import jostle
from jostle import fast, precise
from jostle.balls import kernels as balls
from jostle.numerics.dispatch import evaluate


def twin(depth, gap, coupling):
    return {"depth": depth, "depth2": depth, "gap": gap, "coupling": coupling}


def on_every_path(name, l, arguments):
    arrays = {argument: [x] for argument, x in arguments.items()}
    yield getattr(jostle, name)(l, **arguments)
    yield getattr(jostle, name)(l, **arrays)[0]
    yield getattr(fast, name)(l, **arrays)[0]


@pytest.mark.parametrize(
    ("name", "l", "k", "wells", "expected", "tolerance"),
    [
        ("loss_rate_dwba", 20, 49, twin(2e11, 3, 1), 3.039168458990e-13, 1e-12),
        ("cross_section", 27, 0.8, {"depth": 2e9}, 1.228532996115e-152, 1e-12),
        ("s12_exact", 1, 1e-8, twin(math.pi**2, 0, 1e-8), 4e-16j, 1e-11),
        ("loss_rate_exact", 1, 1e-8, twin(88.82643960980423, 0, 1e-6), 3.015928947446e-26, 1e-12),
        (
            "jost",
            0,
            446951.6779675217,
            {"depth": 132.09158131110243},
            0.99999998902393904 - 0.00014776929450381j,
            2e-15,
        ),
        ("phase_shift", 9, 0, {"depth": 556.5482475375973}, 3 * math.pi, 1e-15),
    ],
)
def test_known_values(name, l, k, wells, expected, tolerance):
    for value in on_every_path(name, l, {"k": k, **wells}):
        assert value == pytest.approx(expected, rel=tolerance, abs=0)


def test_a_deep_well_at_high_l_is_unitary():
    for s in on_every_path("coupled_s_matrix", 45, {"k": 0.35, **twin(8.4e5, 2.07e5, 5)}):
        assert s[1, 1] == pytest.approx(-0.997212763110 - 0.074610355111j, rel=1e-12)


@pytest.mark.parametrize("l", [0, 1, 4, 9, 30])
def test_the_floats_around_a_binding_depth_are_told_apart(l):
    exact = jostle.binding_depths(l, 3, digits=30)[-1]
    depths = float(exact) + math.ulp(exact) * np.arange(-3, 4)
    expected = np.pi * np.where(depths > exact, 3, 2)
    for k in (0, 1e-25):
        np.testing.assert_allclose(jostle.phase_shift(l, k, depth=depths), expected, rtol=1e-9)
        np.testing.assert_allclose(jostle.s_matrix(l, k, depth=depths), 1, rtol=1e-8)


@pytest.mark.parametrize(
    ("name", "l", "arguments"),
    [
        # Beside a narrow resonance the outer wave needs Im f to its own digits.
        ("wave_function", 50, {"k": 16.867426001421126, "r": 2.1, "depth": 2912.261812301863}),
        # So does a modulus on its peak, where the condition number is 2.
        ("cross_section", 6, {"k": 1.893996894664575, "depth": 83.2480070246446}),
        (
            "loss_rate_dwba",
            6,
            {"k": 1.893996894664575, **twin(5.3, 1, 1e-3), "depth": 83.2480070246446},
        ),
        ("scattering_length", 0, {"depth": 2075.0843253290377}),  # a state binds within an ulp
        # The Taylor series of the overlap converges most slowly here.
        ("overlap", 39, {"k": 1, "depth": 2980, "depth2": 3123, "gap": 0}),
        # s12 is subnormal, but its logarithm is not small.
        ("inelastic_phase_dwba", 50, {"k": 0.015, **twin(9, 3, 0.1)}),
        ("s12_dwba", 1, {"k": 1e-160, **twin(9, 0, 1e280)}),
        # Beyond the promised domain.
        ("s_matrix", 3, {"k": 1e15, "depth": 3e14}),
        ("cross_section", 2, {"k": 0.5, "depth": -1e200}),
        ("phase_shift", 1, {"k": 2e18, "depth": 200}),
    ],
)
def test_against_the_enclosures(name, l, arguments):
    expected = complex(getattr(precise, name)(l, **arguments, digits=20))
    for value in on_every_path(name, l, arguments):
        assert value == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("name", ["s_matrix", "phase_shift", "loss_rate_exact", "coupled_s_matrix"])
@pytest.mark.parametrize("l", [0, 2, 20, 50])
def test_a_deep_barrier_needs_no_balls(name, l):
    arguments = {"k": 0.7 + l, "depth": -np.geomspace(1e4, 1e12, 9)}
    if name not in ("s_matrix", "phase_shift"):
        arguments |= twin(arguments["depth"], 3, 0.1)
    expected = getattr(precise, name)(l, **arguments, digits=20).astype(complex)
    np.testing.assert_allclose(evaluate(name, l, arguments, rescue=False), expected, rtol=1e-12)


def test_a_resonance_in_the_other_channel_divides_out_of_the_scattering_solution():
    wells = {"depth": 784.8762397963136, "depth2": 767.36, "gap": 43379.75, "coupling": -3e-11}
    arguments = {"k": 17.824536900491424, "r": 0.19, **wells}
    expected = complex(precise.quantities.evaluate("scattering_solution", 28, arguments)[0, 1])
    found = evaluate("scattering_solution", 28, arguments)[0, 1]
    assert found == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_value_beyond_float64_is_infinite():
    assert abs(evaluate("jost", 2, {"k": 1, "depth": -1e10}, rescue=False)) == math.inf


def test_a_vanishing_coupling_beats_any_barrier():
    matrix = jostle.jost_matrix(3, 0.4, depth=0, depth2=-1e32, gap=1, coupling=0)
    assert matrix[0, 0] == pytest.approx(1, rel=1e-14)


def test_a_singular_point_far_outside_the_domain_is_not_finite():
    wells = {"depth": -25, "depth2": 0, "gap": 1e142, "coupling": 9}
    assert not np.isfinite(jostle.inelastic_phase_exact(3, 0, **wells))


def test_lost_digits_are_noticed():
    """A hard sphere is transparent at k = pi, so the cross section cancels."""
    arguments = {"k": [3, math.pi * (1 + 1e-6)], "depth": -1e12}
    without_balls = evaluate("cross_section", 0, arguments, rescue=False)
    assert np.isnan(without_balls).tolist() == [False, True]
    expected = precise.cross_section(0, **arguments).astype(float)
    np.testing.assert_allclose(jostle.cross_section(0, **arguments), expected, rtol=1e-12)


def test_beside_a_zero_the_condition_number_excuses_what_is_lost():
    offsets = np.geomspace(1e-9, 1e-3, 40)
    arguments = {"k": math.pi * (1 + 1e-6 + offsets), "depth": -1e12}
    found = evaluate("cross_section", 0, arguments, rescue=False)
    errors = abs(found / precise.cross_section(0, **arguments).astype(float) - 1)
    assert np.isnan(errors[offsets < 1e-6]).all()
    assert (errors[offsets > 1e-4] < 1e-10).all()


def test_what_no_precision_resolves_is_nan_with_a_warning(monkeypatch):
    monkeypatch.setattr(balls, "_MOST_BITS_FOR_FLOATS", 200)
    with pytest.warns(RuntimeWarning, match="s_matrix at l = 0, k = 1e.100, depth = 4.0 is NaN"):
        assert np.isnan(jostle.s_matrix(0, 1e100, depth=4))


def test_a_singular_matrix_keeps_its_finite_elements():
    wells = twin(4, 3, 0.1)
    matrix = jostle.jost_matrix(1, 0, **wells)
    assert np.isfinite(matrix).tolist() == [[True, False], [True, True]]
    with pytest.warns(RuntimeWarning, match="the others are not verified"):
        jostle.jost_matrix(1, 0, **wells | {"gap": 1e9})


@pytest.mark.parametrize("module", [jostle, fast, precise])
@pytest.mark.parametrize(
    ("k", "depth"), [(0.5, -math.inf), ([1, math.inf], 4), (0.5, [4, math.nan, math.inf])]
)
def test_an_infinite_argument_is_refused(module, k, depth):
    with pytest.raises(jostle.InputError, match=r"must be finite, not -?inf"):
        module.cross_section(0, k, depth=depth)
