# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The entire functions from which the kernels are built, in float64.

With z = x**2: u_l(z) = j_l(x)/x**(l + 1), w_l(z) = x**l n_l(x), P_l(x) = x**l exp(-ix) h+_l(x).
A ``wave`` is exp(ix), which a kernel passes on if it has it already.
"""

from functools import cache

from .arrays import double_factorial, either_root, exp, exp_i, fold, is_complex, nan, piecewise, polynomial, sqrt, where


@cache
def orders(l):
    """Those from which a recurrence steps up to l."""
    return tuple(map(float, range(l)))


@cache
def recurrence_range(l):
    """Below it the upward recurrence would cancel. Above it u**2 would underflow."""
    return 2 * l * l + 0.25, 10.0 ** (280 / (l + 1))


@cache
def _series_radius(l):
    """Under a barrier the recurrence loses a factor exp(l**2/abs(x)), and the series nothing."""
    return max(recurrence_range(l)[0], min(l**4 / 4, 6400))


def needs_series(l, z):
    """Whether the real part of x is small and z within the radius."""
    low, radius = recurrence_range(l)[0], _series_radius(l)
    if not is_complex(z):
        return (z <= low) & (z >= -radius)
    size = abs(z)
    return (size + z.real <= 2 * low) & (size <= radius)


def u_pair(l, z):
    """u_(l-1)(z) and u_l(z). NaN where float64 cannot give them, or a product of two."""
    if is_complex(z):
        return piecewise(needs_series(l, z), u_by_series, _u_complex, l, z)
    low, high = recurrence_range(l)
    return piecewise((z > low) & (z < high), _u_in_well, _u_outside_well, l, z)


def u_pair_at(l, z, x, wave):
    """u_pair at z = x**2."""
    return piecewise(needs_series(l, z), _u_ignoring_wave, _u_from_wave, l, z, x, wave)


def _u_ignoring_wave(l, z, x, wave):
    return u_by_series(l, z)


@cache
def _series_plan(l, lift):
    """How to get the orders l + lift - 1 and l + lift wherever the order l needs the series.

    The series of (2n + 1)!! u_n is summed at two orders so high that its terms do not cancel.
    """
    order, radius = l + lift, _series_radius(l)
    top = max(order - 1, l * l // 2)
    steps = tuple(-1/((2*n + 1)*(2*n + 3)) for n in range(top, order - 1, -1))
    scales = 1 / double_factorial(2 * order - 1), 1 / double_factorial(2 * order + 1)
    return _series_coefficients(top, radius), _series_coefficients(top + 1, radius), steps, *scales


def _series_coefficients(l, radius):
    coefficients = [1.0]
    while abs(coefficients[-1]) * radius ** (len(coefficients) - 1) > 2e-17:
        n = len(coefficients) - 1
        coefficients.append(coefficients[-1] * (-1/((2*n + 2)*(2*l + 2*n + 3))))
    return tuple(coefficients[-2::-1])


def u_by_series(l, z, lift=0):
    """u_pair(l + lift, z), for z at which the order l needs the series."""
    lower, upper, steps, scale_below, scale = _series_plan(l, lift)
    below, here = fold(_scaled_u_lowered, steps, (polynomial(lower, z), polynomial(upper, z)), z)
    return below * scale_below, here * scale


def _scaled_u_lowered(factor, here, above, z):
    return above*factor*z + here, here


def _u_raised(n, below, here, inverse):
    return here, inverse*((2*n + 1)*here - below)


def _u_from_seeds(l, z, below, here):
    return (below, here) if l == 0 else fold(_u_raised, orders(l), (below, here), 1 / z)


def _u_in_well(l, z):
    x = sqrt(z)
    wave = exp_i(x)
    return _u_from_seeds(l, z, wave.real, wave.imag/x)


def _u_outside_well(l, z):
    return piecewise(needs_series(l, z), u_by_series, _u_under_barrier, l, z)


def _u_under_barrier(l, z):
    x = sqrt(abs(z))
    growth = exp(where((z < 0) & _in_range(l, -z, x), x, nan))
    decay = 1 / growth
    return _u_from_seeds(l, z, 0.5*(decay + growth), 0.5*(growth - decay)/x)


def _u_complex(l, z):
    x = either_root(z)
    return _u_from_wave(l, z, x, exp_i(x))


def _u_from_wave(l, z, x, wave):
    if not is_complex(x):
        return piecewise(z < recurrence_range(l)[1], _u_from_real_wave, _unknown, l, z, x, wave)
    return piecewise(_in_range(l, abs(z), abs(x.imag)), _u_from_complex_wave, _unknown, l, z, x, wave)


def _u_from_real_wave(l, z, x, wave):
    return _u_from_seeds(l, z, wave.real, wave.imag/x)


def _u_from_complex_wave(l, z, x, wave):
    backward = 1 / wave
    return _u_from_seeds(l, z, 0.5*(backward + wave), 0.5j*(backward - wave)/x)


def _unknown(l, z, x, wave):
    return nan * z, nan * z


def _in_range(l, size, growth):
    """Whether u**4 cannot overflow, and the recurrence loses less than a factor exp(8)."""
    return (growth < 80) & (l * l / 8 * growth < size) & (size < recurrence_range(l)[1])


def w_pair(l, z):
    """w_(l-1)(z) and w_l(z). They grow with l, so the upward recurrence is stable."""
    return _w_from_seeds(l, z, *u_pair(0, z))


def w_pair_at(l, z, x, wave):
    """w_pair at z = x**2."""
    return _w_from_seeds(l, z, *u_pair_at(0, z, x, wave))


def _w_from_seeds(l, z, cosine, sinc):
    return fold(_w_raised, orders(l), (-sinc, cosine), z)


def _w_raised(n, below, here, z):
    return here, (2*n + 1)*here - below*z


def hankel_polynomials(l, k, z):
    """Q_l(k) = k**2 P_(l-1)(k) and P_l(k), with z = k**2."""
    if l == 0:
        return 1j*k, 1
    if l == 1:
        return z, 1 - 1j*k
    if l == 2:
        return z - 1j*k*z, 3 - 3j*k - z
    return fold(_hankel_raised, orders(l), (1j*k, 1), z)


def hankel_parts(l, k, z):
    """The real and imaginary parts of Q and of P, for real k. They do not mix in the recurrence."""
    if l == 0:
        return 0, k, 1, 0
    if l == 1:
        return z, 0, 1, -k
    if l == 2:
        return z, -k*z, 3 - z, -3*k
    Q_re, P_re = fold(_hankel_raised, orders(l), (0, 1), z)
    Q_im, P_im = fold(_hankel_raised, orders(l), (k, 0), z)
    return Q_re, Q_im, P_re, P_im


def _hankel_raised(n, Q, P, z):
    return P*z, (2*n + 1)*P - Q
