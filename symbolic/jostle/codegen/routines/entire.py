"""The entire functions from which the kernels are built, in float64.

With z = x**2: u_l(z) = j_l(x)/x**(l + 1), w_l(z) = x**l n_l(x), P_l(x) = x**l exp(-ix) h+_l(x).
A ``wave`` is exp(ix), which a kernel passes on if it has it already.
"""

from functools import cache
from math import nan

from jostle_kernels import float_rules as rules

from .arrays import (
    Pair,
    Values,
    double_factorial,
    either_root,
    exp,
    exp_i,
    fold,
    is_complex,
    piecewise,
    polynomial,
    sqrt,
    where,
)

Floats = tuple[float, ...]


@cache
def orders(l: int) -> Floats:
    """Those from which a recurrence steps up to l."""
    return tuple(map(float, range(l)))


@cache
def recurrence_range(l: int) -> tuple[float, float]:
    """Below it the upward recurrence would cancel. Above it u**2 would underflow."""
    return 2 * l * l + 0.25, 10.0 ** (280 / (l + 1))


@cache
def _series_radius(l: int) -> float:
    """Under a barrier the recurrence loses a factor exp(l**2/abs(x)), and the series nothing."""
    return max(recurrence_range(l)[0], min(l**4 / 4, 6400))


def needs_series(l: int, z: Values) -> Values:
    """Whether the real part of x is small and z within the radius."""
    low, radius = recurrence_range(l)[0], _series_radius(l)
    if not is_complex(z):
        return (z <= low) & (z >= -radius)
    size = abs(z)
    return (size + z.real <= 2 * low) & (size <= radius)


def u_pair(l: int, z: Values) -> Pair:
    """u_(l-1)(z) and u_l(z). NaN where float64 cannot give them, or a product of two."""
    if is_complex(z):
        return piecewise(needs_series(l, z), u_by_series, _u_complex, l, z)
    low, high = recurrence_range(l)
    return piecewise((z > low) & (z < high), _u_in_well, _u_outside_well, l, z)


def u_pair_at(l: int, z: Values, x: Values, wave: Values) -> Pair:
    """u_pair at z = x**2."""
    return piecewise(needs_series(l, z), _u_ignoring_wave, _u_from_wave, l, z, x, wave)


def _u_ignoring_wave(l: int, z: Values, x: Values, wave: Values) -> Pair:
    return u_by_series(l, z)


@cache
def _series_plan(l: int, lift: int) -> tuple[Floats, Floats, Floats, float, float]:
    """How to get the orders l + lift - 1 and l + lift wherever the order l needs the series.

    The series of (2n + 1)!! u_n is summed at two orders so high that its terms do not cancel.
    """
    order, radius = l + lift, _series_radius(l)
    top = max(order - 1, l * l // 2)
    steps = tuple(map(rules.scaled_u_factor, range(top, order - 1, -1)))
    scales = 1 / double_factorial(2 * order - 1), 1 / double_factorial(2 * order + 1)
    return _series_coefficients(top, radius), _series_coefficients(top + 1, radius), steps, *scales


def _series_coefficients(l: int, radius: float) -> Floats:
    coefficients = [1.0]
    while abs(coefficients[-1]) * radius ** (len(coefficients) - 1) > 2e-17:
        coefficients.append(coefficients[-1] * rules.u_series_ratio(l, len(coefficients) - 1))
    return tuple(coefficients[-2::-1])


def u_by_series(l: int, z: Values, lift: int = 0) -> Pair:
    """u_pair(l + lift, z), for z at which the order l needs the series."""
    lower, upper, steps, scale_below, scale = _series_plan(l, lift)
    top = polynomial(lower, z), polynomial(upper, z)
    below, here = fold(rules.scaled_u_step_down, steps, top, z)
    return below * scale_below, here * scale


def _u_from_seeds(l: int, z: Values, seeds: Pair) -> Pair:
    return seeds if l == 0 else fold(rules.u_step_by_inverse, orders(l), seeds, 1 / z)


def _u_in_well(l: int, z: Values) -> Pair:
    x = sqrt(z)
    return _u_from_real_wave(l, z, x, exp_i(x))


def _u_outside_well(l: int, z: Values) -> Pair:
    return piecewise(needs_series(l, z), u_by_series, _u_under_barrier, l, z)


def _u_under_barrier(l: int, z: Values) -> Pair:
    x = sqrt(abs(z))
    growth = exp(where((z < 0) & _in_range(l, -z, x), x, nan))
    decay = 1 / growth
    return _u_from_seeds(l, z, rules.u_seeds(x, 0.5 * (decay + growth), 0.5 * (growth - decay)))


def _u_complex(l: int, z: Values) -> Pair:
    x = either_root(z)
    return _u_from_wave(l, z, x, exp_i(x))


def _u_from_wave(l: int, z: Values, x: Values, wave: Values) -> Pair:
    if not is_complex(x):
        return piecewise(z < recurrence_range(l)[1], _u_from_real_wave, _unknown, l, z, x, wave)
    in_range = _in_range(l, abs(z), abs(x.imag))
    return piecewise(in_range, _u_from_complex_wave, _unknown, l, z, x, wave)


def _u_from_real_wave(l: int, z: Values, x: Values, wave: Values) -> Pair:
    return _u_from_seeds(l, z, rules.u_seeds(x, wave.real, wave.imag))


def _u_from_complex_wave(l: int, z: Values, x: Values, wave: Values) -> Pair:
    backward = 1 / wave
    return _u_from_seeds(l, z, rules.u_seeds(x, 0.5 * (backward + wave), 0.5j * (backward - wave)))


def _unknown(l: int, z: Values, x: Values, wave: Values) -> Pair:
    return nan * z, nan * z


def _in_range(l: int, size: Values, growth: Values) -> Values:
    """Whether u**4 cannot overflow, and the recurrence loses less than a factor exp(8)."""
    return (growth < 80) & (l * l / 8 * growth < size) & (size < recurrence_range(l)[1])


def w_pair(l: int, z: Values) -> Pair:
    """w_(l-1)(z) and w_l(z). They grow with l, so the upward recurrence is stable."""
    return fold(rules.w_step, orders(l), rules.w_seeds(*u_pair(0, z)), z)


def w_pair_at(l: int, z: Values, x: Values, wave: Values) -> Pair:
    """w_pair at z = x**2."""
    return fold(rules.w_step, orders(l), rules.w_seeds(*u_pair_at(0, z, x, wave)), z)


def hankel_polynomials(l: int, k: Values, z: Values) -> Pair:
    """Q_l(k) = k**2 P_(l-1)(k) and P_l(k), with z = k**2."""
    low: Pair | None = rules.hankel_written_out(l, k, z)
    return low or fold(rules.hankel_step, orders(l), rules.hankel_seeds(k, 1j), z)


def hankel_parts(l: int, k: Values, z: Values) -> tuple[Values, ...]:
    """The real and imaginary parts of Q and P, for real k. They do not mix in the recurrence."""
    if low := rules.hankel_parts_written_out(l, k, z):
        return tuple(low)
    Q_re, Q_im, P_re, P_im = rules.hankel_parts_written_out(0, k, z)
    Q_re, P_re = fold(rules.hankel_step, orders(l), (Q_re, P_re), z)
    Q_im, P_im = fold(rules.hankel_step, orders(l), (Q_im, P_im), z)
    return Q_re, Q_im, P_re, P_im
