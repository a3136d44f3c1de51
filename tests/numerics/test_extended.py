from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import jostle_kernels
from jostle.balls.kernels import in_float64
from jostle.numerics.extended import doubled
from jostle.numerics.extended.arrays import OPERATIONS, estimates_of, excused
from jostle.numerics.extended.base import base_of
from jostle.numerics.extended.kernels import reliable

BASE = base_of(OPERATIONS, lambda function: function)
SIZES = st.floats(1e-12, 1e12)


def exactly(x):
    return Fraction(float(x.head)) + Fraction(float(x.tail))


@given(SIZES, SIZES, SIZES)
def test_doubled_numbers_keep_their_bits(a, b, c):
    x, y, z = (doubled.Doubled(BASE, np.float64(value)) for value in (a, b, c))
    expected = (Fraction(a) ** 2 + Fraction(b)) / Fraction(c)
    found = (x**2 + y) / z
    assert abs(exactly(found) / expected - 1) < doubled.ERROR
    assert abs(exactly(found.root(np.sqrt)) ** 2 / expected - 1) < 4 * doubled.ERROR


def arguments(rng, name, l, size):
    """Wave numbers around l, where the routines change their methods, and far from it."""

    def energy():
        return np.where(
            rng.random(size) < 0.5,
            rng.uniform(-3, 3, size) * (l * l + 1),
            rng.choice([-1, 1], size) * 10 ** rng.uniform(-3, 5, size),
        )

    depth = energy()
    nearby = depth + np.sqrt(abs(depth) + 4 * l * l) * rng.uniform(-2, 2, size)
    values = {"k": rng.uniform(0, 2 * l + 3, size), "r": rng.uniform(0.8, 2, size), "depth": depth}
    values |= {"depth2": np.where(rng.random(size) < 0.5, nearby, energy())}
    signature = jostle_kernels.SIGNATURES[name]
    if signature.complex_k and l % 2:
        values["k"] = values["k"] * np.exp(1j * rng.uniform(-0.2, 3, size))
    return [values.get(a, rng.uniform(-2, 2, size) / (1 + l) ** 4) for a in signature.arguments]


@pytest.mark.parametrize("name", jostle_kernels.SIGNATURES)
def test_every_value_that_is_given_is_right_and_nearly_all_are_given(name):
    rng, given_share = np.random.default_rng(0), []
    compute = estimates_of(getattr(jostle_kernels, name))
    for l in (0, 1, 6, 19, 50):
        columns = arguments(rng, name, l, 12)
        with np.errstate(all="ignore"):
            found = np.stack(
                np.broadcast_arrays(*reliable(compute(l, *columns), np.where)), axis=-1
            )
        expected = np.array([in_float64(name, l, point) for point in zip(*columns, strict=True)])
        is_given = ~np.isnan(found)
        given_share.append(is_given.mean())
        judged = is_given & (abs(expected) < 1e300)
        np.testing.assert_allclose(found[judged], expected[judged], rtol=1e-12, atol=1e-290)
    assert np.mean(given_share) > 0.85


def test_only_a_slope_on_both_sides_excuses_an_error():
    def estimates(l, x):  # steep below 2, flat above
        return [(np.where(x < 2, np.exp(1e3 * (x - 2)), 1), np.full(x.shape, 1e-11))]

    found = excused(estimates, 0, [np.array([1.9, 2, 2.1])], 3)
    assert np.isnan(found).ravel().tolist() == [False, True, True]
