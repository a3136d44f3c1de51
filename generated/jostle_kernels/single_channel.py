# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: single channel."""

from .arrays import abs2, arctan2, double_factorial, exp_i, int_power, is_complex, joined, maximum, pi, piecewise, resolved, rint, sqrt, where
from .divided import overlap_integral
from .entire import hankel_parts, hankel_polynomials, u_pair, u_pair_at, w_pair_at


def jost(l, k, depth):
    """The Jost function, the weight of the incoming wave in the regular solution.

    11 operations, besides the routines that it calls.
    """
    if is_complex(k):
        return _jost_complex(l, k, depth)
    k_squared = k**2
    z = depth + k_squared
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared); del k_squared
    u_below_z, u_z = u_pair(l, z); del z
    wave_k = exp_i(k)
    product = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z); del Q_re_k, Q_im_k, P_re_k, P_im_k, u_below_z, u_z, wave_k
    return product


def _jost_complex(l, k, depth):
    """For complex k."""
    return piecewise(k.imag >= -1, _jost_complex_if, _jost_complex_else, l, k, depth)


def _jost_complex_if(l, k, depth):
    """Where im(k) >= -1.

    7 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    Q_k, P_k = hankel_polynomials(l, k, k_squared); del k_squared
    u_below_z, u_z = u_pair(l, z); del z
    wave_k = exp_i(k)
    return wave_k*(P_k*u_below_z - Q_k*u_z)


def _jost_complex_else(l, k, depth):
    """Except where im(k) >= -1.

    16 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    wave_minus_k = exp_i(-k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, -k, wave_minus_k)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z); del z, u_below_k_squared, u_k_squared
    born = depth*L; del L
    Q_minus_k, P_minus_k = hankel_polynomials(l, -k, k_squared); del k_squared
    return wave_minus_k*(P_minus_k*u_below_z - Q_minus_k*u_z) - 2j*born*int_power(k, 2*l + 1)


def s_matrix(l, k, depth):
    """The S-matrix, the outgoing wave's amplitude over the incoming wave's.

    30 operations, besides the routines that it calls.
    """
    if is_complex(k):
        return _s_matrix_complex(l, k, depth)
    k_squared = k**2
    z = depth + k_squared
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z); del u_below_k_squared, u_k_squared
    born = depth*L; del L
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared); del k_squared
    product = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z); del wave_k, u_below_z, Q_re_k, Q_im_k, P_im_k
    real = product.real; del product
    f_im = -born*int_power(k, 2*l + 1); del born
    f_abs2 = f_im**2 + real**2
    f_noise = P_re_k*u_z*z; del z, u_z, P_re_k
    f_noise_abs2 = f_noise**2; del f_noise
    one_or_nan = resolved(f_abs2, f_noise_abs2); del f_abs2, f_noise_abs2
    quotient = joined(one_or_nan*real, -one_or_nan*f_im)/joined(real, f_im); del real, f_im, one_or_nan
    return quotient


def _s_matrix_complex(l, k, depth):
    """For complex k."""
    return piecewise(k.imag**2 <= 1, _s_matrix_complex_if, _s_matrix_complex_else, l, k, depth)


def _s_matrix_complex_if(l, k, depth):
    """Where im(k)**2 <= 1.

    22 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z); del u_below_k_squared, u_k_squared
    born = depth*L; del L
    Q_k, P_k = hankel_polynomials(l, k, k_squared); del k_squared
    f = wave_k*(P_k*u_below_z - Q_k*u_z); del wave_k, u_below_z, Q_k
    f_abs2 = abs2(f)
    f_noise = u_z*z*P_k.real; del z, u_z, P_k
    f_noise_abs2 = abs2(f_noise); del f_noise
    one_or_nan = resolved(f_abs2, f_noise_abs2); del f_abs2, f_noise_abs2
    return one_or_nan*(1 + 2j*born*int_power(k, 2*l + 1)/f)


def _s_matrix_complex_else(l, k, depth):
    """Except where im(k)**2 <= 1.

    4 operations, besides the routines that it calls.
    """
    return jost(l, -k, depth)/jost(l, k, depth)


def phase_shift(l, k, depth):
    """The phase shift. Its formula holds modulo pi.

    84 operations, besides the routines that it calls.
    """
    k_squared = k**2
    outer_phase_squared = maximum(k_squared, (l + 1/2)**2)
    outer_phase_ratio = (l + 1/2)**2/outer_phase_squared
    outer_phase = (1 + outer_phase_ratio*(97/200 + 21/250*outer_phase_ratio))*sqrt(outer_phase_squared) - 0.5*pi*l; del outer_phase_squared, outer_phase_ratio
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    odd = where(u_z < 0, 1, 0)
    inner_phase_squared = maximum(z, (l + 1/2)**2)
    inner_phase_ratio = (l + 1/2)**2/inner_phase_squared
    inner_phase = (1 + inner_phase_ratio*(97/200 + 21/250*inner_phase_ratio))*sqrt(inner_phase_squared) - 0.5*pi*l; del inner_phase_squared, inner_phase_ratio
    nodes = odd + 2*rint(0.5*inner_phase/pi - 1/4 - 0.5*odd); del odd, inner_phase
    estimate = pi*(1/2 + nodes) - outer_phase; del outer_phase, nodes
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z); del u_below_k_squared, u_k_squared
    born = depth*L; del L
    rise = born*int_power(k, 2*l + 1); del born
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared); del k_squared
    product = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z); del u_below_z, wave_k, Q_re_k, Q_im_k, P_im_k
    real = product.real; del product
    principal = arctan2(rise, real)
    f_abs2 = real**2 + rise**2; del rise, real
    f_noise = P_re_k*u_z*z; del z, u_z, P_re_k
    f_noise_abs2 = f_noise**2; del f_noise
    one_or_nan = resolved(f_abs2, f_noise_abs2); del f_abs2, f_noise_abs2
    return one_or_nan*(principal + 2*pi*rint(0.5*(estimate - principal)/pi))


def cross_section(l, k, depth):
    """The partial elastic cross section.

    35 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z); del u_below_k_squared, u_k_squared
    born = depth*L; del L
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared); del k_squared
    product = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z); del wave_k, u_below_z, Q_re_k, Q_im_k, P_im_k
    real = product.real; del product
    f_im = -born*int_power(k, 2*l + 1)
    scaled = born*int_power(k, 2*l); del born
    f_abs2 = f_im**2 + real**2; del real, f_im
    f_noise = P_re_k*u_z*z; del z, u_z, P_re_k
    f_noise_abs2 = f_noise**2; del f_noise
    one_or_nan = resolved(f_abs2, f_noise_abs2); del f_noise_abs2
    return 4*pi*(2*l + 1)*one_or_nan*scaled**2/f_abs2


def scattering_length(l, depth):
    """The scattering length, the limit of -tan(eta) / k**(2l + 1) at threshold.

    24 operations, besides the routines that it calls.
    """
    u_below_depth, u_depth = u_pair(l + 1, depth)
    at_threshold = (2*l + 1)*u_below_depth - depth*u_depth; del u_below_depth
    at_threshold_abs2 = at_threshold**2
    noise = depth**2*u_depth/(2*l + 1)
    noise_abs2 = noise**2; del noise
    one_or_nan = resolved(at_threshold_abs2, noise_abs2); del at_threshold_abs2, noise_abs2
    return -depth*one_or_nan*u_depth/(double_factorial(2*l - 1)*double_factorial(2*l + 1)*at_threshold)


def wave_function(l, k, r, depth):
    """The scattering solution, the regular solution over the Jost function."""
    return piecewise(r <= 1, _wave_function_if, _wave_function_else, l, k, r, depth)


def _wave_function_if(l, k, r, depth):
    """Where r <= 1.

    27 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    z = depth + k_squared; del k_squared
    u_below_z, u_z = u_pair(l, z)
    wave_k = exp_i(k)
    f = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z); del Q_re_k, Q_im_k, P_im_k, u_below_z, wave_k
    inner = r**2*z
    power = int_power(k*r, l + 1)
    f_abs2 = f.imag**2 + f.real**2
    f_noise = P_re_k*u_z*z; del P_re_k, z, u_z
    f_noise_abs2 = f_noise**2; del f_noise
    one_or_nan = resolved(f_abs2, f_noise_abs2); del f_abs2, f_noise_abs2
    u_below_inner, u_inner = u_pair(l, inner); del inner, u_below_inner
    quotient = one_or_nan*power*u_inner/f; del f, power, one_or_nan, u_inner
    return quotient


def _wave_function_else(l, k, r, depth):
    """Except where r <= 1.

    42 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z); del u_below_k_squared, u_k_squared
    born = depth*L; del L
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    product = wave_k*joined(P_re_k*u_below_z - Q_re_k*u_z, P_im_k*u_below_z - Q_im_k*u_z); del wave_k, u_below_z, Q_re_k, Q_im_k, P_im_k
    real = product.real; del product
    f_im = -born*int_power(k, 2*l + 1)
    power = int_power(k*r, l + 1)
    outer = k_squared*r**2; del k_squared
    argument = k*r
    wave = exp_i(argument)
    u_below_outer, u_outer = u_pair_at(l, outer, argument, wave); del u_below_outer
    regular = power*u_outer; del power, u_outer
    w_below_outer, w_outer = w_pair_at(l, outer, argument, wave); del outer, argument, wave, w_below_outer
    scattered = k*w_outer*int_power(k/r, l); del w_outer
    f_abs2 = f_im**2 + real**2
    f_noise = P_re_k*u_z*z; del z, u_z, P_re_k
    f_noise_abs2 = f_noise**2; del f_noise
    one_or_nan = resolved(f_abs2, f_noise_abs2); del f_abs2, f_noise_abs2
    quotient = one_or_nan*(born*scattered + real*regular)/joined(real, f_im); del born, real, f_im, regular, scattered, one_or_nan
    return quotient
