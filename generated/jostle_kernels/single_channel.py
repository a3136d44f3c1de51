# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: single channel."""

from .arrays import arctan2, double_factorial, exp_i, int_power, is_complex, joined, maximum, pi, piecewise, rint, sqrt, where
from .divided import overlap_integral
from .entire import hankel_parts, hankel_polynomials, u_pair, u_pair_at, w_pair_at


def jost(l, k, depth):
    """The Jost function, the weight of the incoming wave in the regular solution.

    11 operations, besides the routines that it calls.
    """
    if is_complex(k):
        return _jost_complex(l, k, depth)
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    wave_k = exp_i(k)
    product = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z)
    return product


def _jost_complex(l, k, depth):
    """For complex k."""
    return piecewise(k.imag >= -1, _jost_complex_if, _jost_complex_else, l, k, depth)


def _jost_complex_if(l, k, depth):
    """Where im(k) >= -1.

    7 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    wave_k = exp_i(k)
    return wave_k*(P_k*u_below_z - Q_k*u_z)


def _jost_complex_else(l, k, depth):
    """Except where im(k) >= -1.

    16 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_minus_k, P_minus_k = hankel_polynomials(l, -k, k_squared)
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    wave_minus_k = exp_i(-k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, -k, wave_minus_k)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = depth*L
    return wave_minus_k*(P_minus_k*u_below_z - Q_minus_k*u_z) - 2j*born*int_power(k, 2*l + 1)


def s_matrix(l, k, depth):
    """The S-matrix, the outgoing wave's amplitude over the incoming wave's.

    23 operations, besides the routines that it calls.
    """
    if is_complex(k):
        return _s_matrix_complex(l, k, depth)
    k_squared = k**2
    z = depth + k_squared
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = depth*L
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    product = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z)
    f_im = -born*int_power(k, 2*l + 1)
    quotient = joined(product.real, -f_im)/joined(product.real, f_im)
    return quotient


def _s_matrix_complex(l, k, depth):
    """For complex k."""
    return piecewise(k.imag**2 <= 1, _s_matrix_complex_if, _s_matrix_complex_else, l, k, depth)


def _s_matrix_complex_if(l, k, depth):
    """Where im(k)**2 <= 1.

    12 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = depth*L
    return 1 + 2j*born*int_power(k, 2*l + 1)/jost(l, k, depth)


def _s_matrix_complex_else(l, k, depth):
    """Except where im(k)**2 <= 1.

    4 operations, besides the routines that it calls.
    """
    return jost(l, -k, depth)/jost(l, k, depth)


def phase_shift(l, k, depth):
    """The phase shift. Its formula holds modulo pi.

    77 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = depth*L
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    product = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z)
    real = product.real
    principal = arctan2(born*int_power(k, 2*l + 1), real)
    outer_phase_squared = maximum(k_squared, (l + 1/2)**2)
    outer_phase_ratio = (l + 1/2)**2/outer_phase_squared
    outer_phase = (1 + outer_phase_ratio*(97/200 + 21/250*outer_phase_ratio))*sqrt(outer_phase_squared) - 0.5*pi*l
    odd = where(u_z < 0, 1, 0)
    inner_phase_squared = maximum(z, (l + 1/2)**2)
    inner_phase_ratio = (l + 1/2)**2/inner_phase_squared
    inner_phase = (1 + inner_phase_ratio*(97/200 + 21/250*inner_phase_ratio))*sqrt(inner_phase_squared) - 0.5*pi*l
    nodes = odd + 2*rint(0.5*inner_phase/pi - 1/4 - 0.5*odd)
    estimate = pi*(1/2 + nodes) - outer_phase
    return principal + 2*pi*rint(0.5*(estimate - principal)/pi)


def cross_section(l, k, depth):
    """The partial elastic cross section.

    23 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = depth*L
    scaled = born*int_power(k, 2*l)
    return 4*pi*(2*l + 1)*scaled**2/((P_im_k*u_below_z - Q_im_k*u_z)**2 + (P_re_k*u_below_z - Q_re_k*u_z)**2)


def scattering_length(l, depth):
    """The scattering length, the limit of -tan(eta) / k**(2l + 1) at threshold.

    16 operations, besides the routines that it calls.
    """
    u_below_depth, u_depth = u_pair(l + 1, depth)
    return -depth*u_depth/(double_factorial(2*l - 1)*double_factorial(2*l + 1)*((2*l + 1)*u_below_depth - depth*u_depth))


def wave_function(l, k, r, depth):
    """The scattering solution, the regular solution over the Jost function."""
    return piecewise(r <= 1, _wave_function_if, _wave_function_else, l, k, r, depth)


def _wave_function_if(l, k, r, depth):
    """Where r <= 1.

    18 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    wave_k = exp_i(k)
    f = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z)
    power = int_power(k*r, l + 1)
    inner = r**2*z
    u_below_inner, u_inner = u_pair(l, inner)
    quotient = power*u_inner/f
    return quotient


def _wave_function_else(l, k, r, depth):
    """Except where r <= 1.

    29 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    wave_k = exp_i(k)
    f = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z)
    power = int_power(k*r, l + 1)
    outer = k_squared*r**2
    argument = k*r
    wave = exp_i(argument)
    u_below_outer, u_outer = u_pair_at(l, outer, argument, wave)
    regular = power*u_outer
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = depth*L
    w_below_outer, w_outer = w_pair_at(l, outer, argument, wave)
    scattered = k*w_outer*int_power(k/r, l)
    quotient = (born*scattered + regular*f.real)/f
    return quotient
