# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: inelastic."""

from .arrays import double_factorial, int_power, log, pi, piecewise, ratio, resolved, sqrt, where
from .divided import overlap_integral
from .entire import hankel_parts, u_pair
from .coupled import s12_exact
from .dwba import s12_dwba


def inelastic_cross_section_dwba(l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, in the DWBA."""
    k_squared = k**2
    return piecewise(gap + k_squared < 0, _inelastic_cross_section_dwba_if, _inelastic_cross_section_dwba_else, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_dwba_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_dwba_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0."""
    return piecewise(k > 0, _inelastic_cross_section_dwba_else_if, _inelastic_cross_section_dwba_else_else, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_dwba_else_if(l, k, depth, depth2, gap, coupling):
    """Where k > 0.

    61 operations, besides the routines that it calls.
    """
    k_squared = k**2
    k2 = sqrt(gap + k_squared)
    k_power = int_power(k, l)
    k2_power = int_power(k2, l)
    z = depth + k_squared
    z2 = depth2 + gap + k_squared
    u_below_z, u_z = u_pair(l, z)
    u_below_z2, u_z2 = u_pair(l, z2)
    L = overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*k2_power; del L
    transition = coupling*k_power*second; del second
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared); del k_squared
    barrier_k = P_im_k**2 + P_re_k**2
    shift = P_im_k*Q_im_k + P_re_k*Q_re_k; del Q_re_k, Q_im_k, P_re_k, P_im_k
    f1_re = barrier_k*u_below_z - shift*u_z; del u_below_z, shift
    f1_im = k*k_power**2*u_z; del k_power
    f1_abs2 = f1_im**2 + f1_re**2; del f1_re, f1_im
    enhancement1 = barrier_k/f1_abs2
    k2_squared = k2**2
    Q_re_k2, Q_im_k2, P_re_k2, P_im_k2 = hankel_parts(l, k2, k2_squared); del k2_squared
    barrier_k2 = P_im_k2**2 + P_re_k2**2
    shift_ = P_im_k2*Q_im_k2 + P_re_k2*Q_re_k2; del Q_re_k2, Q_im_k2, P_re_k2, P_im_k2
    f2_re = barrier_k2*u_below_z2 - shift_*u_z2; del u_below_z2, shift_
    f2_im = k2*k2_power**2*u_z2; del k2_power
    f2_abs2 = f2_im**2 + f2_re**2; del f2_re, f2_im
    enhancement2 = barrier_k2/f2_abs2
    weight = enhancement1*enhancement2*transition; del enhancement1, enhancement2
    strength = 4*pi*(2*l + 1)*transition*weight; del transition, weight
    f1_noise = barrier_k*u_z*z; del z, u_z, barrier_k
    f1_noise_abs2 = f1_noise**2; del f1_noise
    f2_noise = barrier_k2*u_z2*z2; del z2, u_z2, barrier_k2
    f2_noise_abs2 = f2_noise**2; del f2_noise
    one_or_nan = resolved(f1_abs2, f1_noise_abs2)*resolved(f2_abs2, f2_noise_abs2); del f1_abs2, f2_abs2, f1_noise_abs2, f2_noise_abs2
    return one_or_nan*k2*strength/k


def _inelastic_cross_section_dwba_else_else(l, k, depth, depth2, gap, coupling):
    """Except where k > 0.

    63 operations, besides the routines that it calls.
    """
    k_squared = k**2
    k2 = sqrt(gap + k_squared)
    k_power = int_power(k, l)
    k2_power = int_power(k2, l)
    z = depth + k_squared
    z2 = depth2 + gap + k_squared
    u_below_z, u_z = u_pair(l, z)
    u_below_z2, u_z2 = u_pair(l, z2)
    L = overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*k2_power; del L
    transition = coupling*k_power*second; del second
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared); del k_squared
    barrier_k = P_im_k**2 + P_re_k**2
    shift = P_im_k*Q_im_k + P_re_k*Q_re_k; del Q_re_k, Q_im_k, P_re_k, P_im_k
    f1_re = barrier_k*u_below_z - shift*u_z; del u_below_z, shift
    f1_im = k*k_power**2*u_z; del k_power
    f1_abs2 = f1_im**2 + f1_re**2; del f1_re, f1_im
    enhancement1 = barrier_k/f1_abs2
    k2_squared = k2**2
    Q_re_k2, Q_im_k2, P_re_k2, P_im_k2 = hankel_parts(l, k2, k2_squared); del k2_squared
    barrier_k2 = P_im_k2**2 + P_re_k2**2
    shift_ = P_im_k2*Q_im_k2 + P_re_k2*Q_re_k2; del Q_re_k2, Q_im_k2, P_re_k2, P_im_k2
    f2_re = barrier_k2*u_below_z2 - shift_*u_z2; del u_below_z2, shift_
    f2_im = k2*k2_power**2*u_z2; del k2_power
    f2_abs2 = f2_im**2 + f2_re**2; del f2_re, f2_im
    enhancement2 = barrier_k2/f2_abs2
    weight = enhancement1*enhancement2*transition; del enhancement1, enhancement2
    strength = 4*pi*(2*l + 1)*transition*weight; del transition, weight
    f1_noise = barrier_k*u_z*z; del z, u_z, barrier_k
    f1_noise_abs2 = f1_noise**2; del f1_noise
    f2_noise = barrier_k2*u_z2*z2; del z2, u_z2, barrier_k2
    f2_noise_abs2 = f2_noise**2; del f2_noise
    one_or_nan = resolved(f1_abs2, f1_noise_abs2)*resolved(f2_abs2, f2_noise_abs2); del f1_abs2, f2_abs2, f1_noise_abs2, f2_noise_abs2
    return one_or_nan*(strength + ratio(strength*(k2 - k), k))


def inelastic_cross_section_exact(l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, to all orders in the coupling."""
    k_squared = k**2
    return piecewise(gap + k_squared < 0, _inelastic_cross_section_exact_if, _inelastic_cross_section_exact_else, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_exact_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_exact_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0."""
    return piecewise(k > 0, _inelastic_cross_section_exact_else_if, _inelastic_cross_section_exact_else_else, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_exact_else_if(l, k, depth, depth2, gap, coupling):
    """Where k > 0.

    150 operations, besides the routines that it calls.
    """
    k_squared = k**2
    k2 = sqrt(gap + k_squared)
    k_power = int_power(k, l)
    k2_power = int_power(k2, l)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting); del splitting
    t = ratio(2*coupling, signed - spacing); del spacing, signed
    z = depth + k_squared
    a = coupling*t + z; del z
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t; del z2
    u_below_a, u_a = u_pair(l, a)
    u_below_b, u_b = u_pair(l, b)
    L = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*k2_power; del L
    transition = coupling*k_power*second; del second
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared); del k_squared
    barrier_k = P_im_k**2 + P_re_k**2
    shift = P_im_k*Q_im_k + P_re_k*Q_re_k; del Q_re_k, Q_im_k, P_re_k, P_im_k
    power_squared = k_power**2; del k_power
    scale = 1/double_factorial(2*l - 1)
    h1a_re = scale*(barrier_k*u_below_a - shift*u_a)
    h1a_im = k*power_squared*scale*u_a
    k2_squared = k2**2
    Q_re_k2, Q_im_k2, P_re_k2, P_im_k2 = hankel_parts(l, k2, k2_squared); del k2_squared
    barrier_k2 = P_im_k2**2 + P_re_k2**2
    shift_ = P_im_k2*Q_im_k2 + P_re_k2*Q_re_k2; del Q_re_k2, Q_im_k2, P_re_k2, P_im_k2
    power_squared_ = k2_power**2; del k2_power
    h2b_re = scale*(barrier_k2*u_below_b - shift_*u_b)
    h2b_im = k2*power_squared_*scale*u_b
    t_squared = t**2
    h1b_re = scale*(barrier_k*u_below_b - shift*u_b); del u_below_b, shift
    h1b_im = k*power_squared*scale*u_b; del power_squared
    h2a_re = scale*(barrier_k2*u_below_a - shift_*u_a); del u_below_a, shift_
    h2a_im = k2*power_squared_*scale*u_a; del power_squared_
    factor_re = h1b_re*t_squared
    factor_im = h1b_im*t_squared
    cos_squared = 1/(1 + t_squared); del t_squared
    det_re = cos_squared*(factor_re*h2a_re + h1a_re*h2b_re - factor_im*h2a_im - h1a_im*h2b_im)
    det_im = cos_squared*(factor_im*h2a_re + factor_re*h2a_im + h1a_im*h2b_re + h1a_re*h2b_im); del factor_re, factor_im, cos_squared
    det_abs2 = det_im**2 + det_re**2; del det_re, det_im
    scale_squared = scale**2
    turned = barrier_k*scale_squared
    turned_ = barrier_k2*scale_squared; del scale_squared
    weight = transition*turned*turned_/det_abs2; del turned, turned_
    strength = 4*pi*(2*l + 1)*transition*weight; del transition, weight
    h1b_abs2 = h1b_im**2 + h1b_re**2; del h1b_re, h1b_im
    h2a_noise = a*barrier_k2*scale*u_a
    h2a_noise_abs2 = h2a_noise**2; del h2a_noise
    h1b_noise = b*barrier_k*scale*u_b
    h1b_noise_abs2 = h1b_noise**2; del h1b_noise
    h2a_abs2 = h2a_im**2 + h2a_re**2; del h2a_re, h2a_im
    h1a_abs2 = h1a_im**2 + h1a_re**2; del h1a_re, h1a_im
    h2b_noise = b*barrier_k2*scale*u_b; del b, u_b, barrier_k2
    h2b_noise_abs2 = h2b_noise**2; del h2b_noise
    h1a_noise = a*barrier_k*scale*u_a; del a, u_a, barrier_k, scale
    h1a_noise_abs2 = h1a_noise**2; del h1a_noise
    h2b_abs2 = h2b_im**2 + h2b_re**2; del h2b_re, h2b_im
    one_or_nan = resolved(det_abs2, h1a_abs2*h2b_noise_abs2 + h1a_noise_abs2*h2b_abs2 + (h1b_abs2*h2a_noise_abs2 + h1b_noise_abs2*h2a_abs2)*int_power(t, 4)); del t, det_abs2, h1b_abs2, h2a_noise_abs2, h1b_noise_abs2, h2a_abs2, h1a_abs2, h2b_noise_abs2, h1a_noise_abs2, h2b_abs2
    return one_or_nan*k2*strength/k


def _inelastic_cross_section_exact_else_else(l, k, depth, depth2, gap, coupling):
    """Except where k > 0.

    152 operations, besides the routines that it calls.
    """
    k_squared = k**2
    k2 = sqrt(gap + k_squared)
    k_power = int_power(k, l)
    k2_power = int_power(k2, l)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting); del splitting
    t = ratio(2*coupling, signed - spacing); del spacing, signed
    z = depth + k_squared
    a = coupling*t + z; del z
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t; del z2
    u_below_a, u_a = u_pair(l, a)
    u_below_b, u_b = u_pair(l, b)
    L = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*k2_power; del L
    transition = coupling*k_power*second; del second
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared); del k_squared
    barrier_k = P_im_k**2 + P_re_k**2
    shift = P_im_k*Q_im_k + P_re_k*Q_re_k; del Q_re_k, Q_im_k, P_re_k, P_im_k
    power_squared = k_power**2; del k_power
    scale = 1/double_factorial(2*l - 1)
    h1a_re = scale*(barrier_k*u_below_a - shift*u_a)
    h1a_im = k*power_squared*scale*u_a
    k2_squared = k2**2
    Q_re_k2, Q_im_k2, P_re_k2, P_im_k2 = hankel_parts(l, k2, k2_squared); del k2_squared
    barrier_k2 = P_im_k2**2 + P_re_k2**2
    shift_ = P_im_k2*Q_im_k2 + P_re_k2*Q_re_k2; del Q_re_k2, Q_im_k2, P_re_k2, P_im_k2
    power_squared_ = k2_power**2; del k2_power
    h2b_re = scale*(barrier_k2*u_below_b - shift_*u_b)
    h2b_im = k2*power_squared_*scale*u_b
    t_squared = t**2
    h1b_re = scale*(barrier_k*u_below_b - shift*u_b); del u_below_b, shift
    h1b_im = k*power_squared*scale*u_b; del power_squared
    h2a_re = scale*(barrier_k2*u_below_a - shift_*u_a); del u_below_a, shift_
    h2a_im = k2*power_squared_*scale*u_a; del power_squared_
    factor_re = h1b_re*t_squared
    factor_im = h1b_im*t_squared
    cos_squared = 1/(1 + t_squared); del t_squared
    det_re = cos_squared*(factor_re*h2a_re + h1a_re*h2b_re - factor_im*h2a_im - h1a_im*h2b_im)
    det_im = cos_squared*(factor_im*h2a_re + factor_re*h2a_im + h1a_im*h2b_re + h1a_re*h2b_im); del factor_re, factor_im, cos_squared
    det_abs2 = det_im**2 + det_re**2; del det_re, det_im
    scale_squared = scale**2
    turned = barrier_k*scale_squared
    turned_ = barrier_k2*scale_squared; del scale_squared
    weight = transition*turned*turned_/det_abs2; del turned, turned_
    strength = 4*pi*(2*l + 1)*transition*weight; del transition, weight
    h1b_abs2 = h1b_im**2 + h1b_re**2; del h1b_re, h1b_im
    h2a_noise = a*barrier_k2*scale*u_a
    h2a_noise_abs2 = h2a_noise**2; del h2a_noise
    h1b_noise = b*barrier_k*scale*u_b
    h1b_noise_abs2 = h1b_noise**2; del h1b_noise
    h2a_abs2 = h2a_im**2 + h2a_re**2; del h2a_re, h2a_im
    h1a_abs2 = h1a_im**2 + h1a_re**2; del h1a_re, h1a_im
    h2b_noise = b*barrier_k2*scale*u_b; del b, u_b, barrier_k2
    h2b_noise_abs2 = h2b_noise**2; del h2b_noise
    h1a_noise = a*barrier_k*scale*u_a; del a, u_a, barrier_k, scale
    h1a_noise_abs2 = h1a_noise**2; del h1a_noise
    h2b_abs2 = h2b_im**2 + h2b_re**2; del h2b_re, h2b_im
    one_or_nan = resolved(det_abs2, h1a_abs2*h2b_noise_abs2 + h1a_noise_abs2*h2b_abs2 + (h1b_abs2*h2a_noise_abs2 + h1b_noise_abs2*h2a_abs2)*int_power(t, 4)); del t, det_abs2, h1b_abs2, h2a_noise_abs2, h1b_noise_abs2, h2a_abs2, h1a_abs2, h2b_noise_abs2, h1a_noise_abs2, h2b_abs2
    return one_or_nan*(strength + ratio(strength*(k2 - k), k))


def inelastic_phase_dwba(l, k, depth, depth2, gap, coupling):
    """The complex phase of s12 in the DWBA. Its imaginary part is the attenuation.

    5 operations, besides the routines that it calls.
    """
    return -0.5j*log(s12_dwba(l, k, depth, depth2, gap, coupling))


def inelastic_phase_exact(l, k, depth, depth2, gap, coupling):
    """The complex phase of the exact s12. Its imaginary part is the attenuation.

    5 operations, besides the routines that it calls.
    """
    return -0.5j*log(s12_exact(l, k, depth, depth2, gap, coupling))
