from fractions import Fraction

import mpmath
import pytest
from flint import acb, acb_series, arb, ctx, fmpq

from jostle.balls import bessel, series
from jostle.balls.arithmetic import precision, to_mpc

mp = mpmath.MPContext()
mp.dps = 150

ORDERS = [0, 1, 2, 7, 20, 51]
POINTS = [2.0**-70, 0.75, -3, 40, -2500, 2700, 1e8, 2 - 5j, -900 + 1j, 3000j]


def u(l, z):
    x = mp.sqrt(z)
    return mp.sqrt(mp.pi / 2) * mp.besselj(l + 0.5, x) / x ** (l + mp.mpf(0.5))


def w(l, z):
    x = mp.sqrt(z)
    return -mp.sqrt(mp.pi / 2) * mp.bessely(l + 0.5, x) * x ** (l + mp.mpf(0.5))


def ball(z):
    return acb(z) if isinstance(z, complex) else arb(z)


def holds(enclosure, value, bits=120):
    """Whether it holds ``value``, but for mpmath's own error, and is good to ``bits``."""
    enclosure = acb(enclosure)
    error, radius = abs(mp.convert(to_mpc(enclosure)) - value), to_mpc(acb(enclosure.rad())).real
    is_tight = bits is None or enclosure.rel_accuracy_bits() >= bits
    return is_tight and enclosure.is_finite() and error <= radius + abs(value) * mp.mpf(2) ** -400


@pytest.fixture(autouse=True)
def _at_320_bits():
    with precision(320):
        yield


@pytest.mark.parametrize("l", ORDERS)
def test_u_and_w_are_the_bessel_functions(l):
    for z in POINTS:
        for pair, function in [(bessel.u_pair, u), (bessel.w_pair, w)]:
            for order, value in enumerate(pair(l, ball(z)), start=l - 1):
                assert holds(value, function(order, z)), (function, order, z)
                assert isinstance(value, type(ball(z)))


@pytest.mark.parametrize("l", ORDERS)
def test_at_zero(l):
    assert holds(bessel.u_pair(l, fmpq(0))[1], 1 / mp.fac2(2 * l + 1))
    assert holds(bessel.w_pair(l, fmpq(0))[1], mp.fac2(2 * l - 1))


@pytest.mark.parametrize("l", [0, 3, 51])
@pytest.mark.parametrize("centre", [0, 5, -40, 3000, 30j, -9 + 0j])
def test_a_wide_ball_holds_the_values_at_its_edge(l, centre):
    width = arb(0, 0.25)
    is_complex = isinstance(centre, complex)
    z = ball(centre) + (acb(width, width) if is_complex else width)
    for step in [0.25, -0.25, *([0.25j, -0.25 - 0.25j] if is_complex else [])]:
        assert holds(bessel.u_pair(l, z)[1], u(l, centre + step), None)
        assert holds(bessel.w_pair(l, z)[1], w(l, centre + step), None)


@pytest.mark.parametrize("z", [0.75, -2500, 1e8, 2 - 5j])
def test_a_run_of_orders(z):
    values = bessel.u_orders(-1, 101, ball(z))
    assert len(values) == 103
    assert all(holds(values[l + 1], u(l, z)) for l in (-1, 0, 40, 100, 101))


@pytest.mark.parametrize("l", [-3, 0.25, 60])
def test_any_order(l):
    for z in (0.75, 2 - 5j):
        assert holds(bessel.u_of_any_order(acb(l), acb(z)), u(l, z))
        assert l % 1 or holds(bessel.w_of_any_order(acb(l), acb(z)), w(l, z))


@pytest.mark.parametrize("l", ORDERS)
@pytest.mark.parametrize("k", [0.5, 3 - 2j])
def test_the_hankel_polynomials(l, k):
    def p(n):
        hankel = 1j * mp.sqrt(mp.pi * k / 2) * mp.hankel1(n + 0.5, k)
        return mp.convert(k) ** n * mp.expj(-k) * hankel

    below, here = bessel.hankel_polynomials(l, ball(k))
    assert holds(below, k * k * p(l - 1))
    assert holds(here, p(l))


@pytest.mark.parametrize("l", [0, 2, 51])
@pytest.mark.parametrize("a", [Fraction(1, 3), Fraction(-50), Fraction(3000)])
@pytest.mark.parametrize("distance", [0, Fraction(1, 2**500), Fraction(1, 2**40), 7])
def test_differences_and_overlaps_however_close_the_arguments(l, a, distance):
    exact = [fmpq(*x.as_integer_ratio()) for x in (a, a + distance)]
    x, y = (mp.mpf(int(z.p)) / int(z.q) for z in exact)
    if distance < 1e-100:
        difference = -u(l + 1, x) / 2
        overlap = (u(l, x) ** 2 - u(l - 1, x) * u(l + 1, x)) / 2
    else:
        difference = (u(l, x) - u(l, y)) / (x - y)
        overlap = (u(l, x) * u(l - 1, y) - u(l - 1, x) * u(l, y)) / (x - y)
    # Exact arguments that are closer than the precision leave the ball wide, until that rises.
    for (first, second), bits in [(map(arb, exact), 120), (exact, None if distance else 120)]:
        pairs = (*bessel.u_pair(l, first), *bessel.u_pair(l, second))
        assert holds(bessel.differences(l, first, second, *pairs)[1], difference, bits)
        assert holds(bessel.overlap_integral(l, first, second, *pairs), overlap, bits)


@pytest.mark.parametrize("n", [-7, -3, -1, 0, 1, 8, 103])
def test_the_double_factorial(n):
    assert holds(bessel.double_factorial(n), mp.fac2(n))
    assert holds(bessel.rounded_double_factorial(n), mp.fac2(n))


@pytest.mark.parametrize(("l", "z"), [(0, 4), (3, -20), (51, 0)])
def test_a_taylor_series_sums_to_the_function(l, z):
    before, k = ctx.cap, mp.mpf(2) ** -10
    with series.variable(25) as variable:
        pair = series.u_pair(l, z + variable * variable)
        assert series.power(variable, 5).coeffs() == acb_series([0] * 5 + [1]).coeffs()
    for order, terms in enumerate(pair, start=l - 1):
        total = sum(k**n * mp.convert(to_mpc(term)) for n, term in enumerate(terms.coeffs()))
        assert abs(total / u(order, z + k * k) - 1) < 1e-70
    assert ctx.cap == before
