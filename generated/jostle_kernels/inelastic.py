# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: inelastic."""

from .arrays import int_power, log, pi, piecewise, ratio, resolved, sqrt, where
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

    47 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    f1_re = P_re_k*u_below_z - Q_re_k*u_z
    f1_im = P_im_k*u_below_z - Q_im_k*u_z
    f1_abs2 = f1_im**2 + f1_re**2
    f1_noise = P_re_k*u_z*z
    f1_noise_abs2 = f1_noise**2
    k2 = sqrt(gap + k_squared)
    k2_squared = k2**2
    Q_re_k2, Q_im_k2, P_re_k2, P_im_k2 = hankel_parts(l, k2, k2_squared)
    z2 = depth2 + gap + k_squared
    u_below_z2, u_z2 = u_pair(l, z2)
    f2_re = P_re_k2*u_below_z2 - Q_re_k2*u_z2
    f2_im = P_im_k2*u_below_z2 - Q_im_k2*u_z2
    f2_abs2 = f2_im**2 + f2_re**2
    f2_noise = P_re_k2*u_z2*z2
    f2_noise_abs2 = f2_noise**2
    one_or_nan = resolved(f1_abs2, f1_noise_abs2)*resolved(f2_abs2, f2_noise_abs2)
    L = overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*int_power(k2, l)
    transition = coupling*second*int_power(k, l)
    weight = transition/(f1_abs2*f2_abs2)
    strength = 4*pi*(2*l + 1)*transition*weight
    return one_or_nan*k2*strength/k


def _inelastic_cross_section_dwba_else_else(l, k, depth, depth2, gap, coupling):
    """Except where k > 0.

    49 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    f1_re = P_re_k*u_below_z - Q_re_k*u_z
    f1_im = P_im_k*u_below_z - Q_im_k*u_z
    f1_abs2 = f1_im**2 + f1_re**2
    f1_noise = P_re_k*u_z*z
    f1_noise_abs2 = f1_noise**2
    k2 = sqrt(gap + k_squared)
    k2_squared = k2**2
    Q_re_k2, Q_im_k2, P_re_k2, P_im_k2 = hankel_parts(l, k2, k2_squared)
    z2 = depth2 + gap + k_squared
    u_below_z2, u_z2 = u_pair(l, z2)
    f2_re = P_re_k2*u_below_z2 - Q_re_k2*u_z2
    f2_im = P_im_k2*u_below_z2 - Q_im_k2*u_z2
    f2_abs2 = f2_im**2 + f2_re**2
    f2_noise = P_re_k2*u_z2*z2
    f2_noise_abs2 = f2_noise**2
    one_or_nan = resolved(f1_abs2, f1_noise_abs2)*resolved(f2_abs2, f2_noise_abs2)
    L = overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*int_power(k2, l)
    transition = coupling*second*int_power(k, l)
    weight = transition/(f1_abs2*f2_abs2)
    strength = 4*pi*(2*l + 1)*transition*weight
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

    119 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    z = depth + k_squared
    a = coupling*t + z
    u_below_a, u_a = u_pair(l, a)
    g1a_re = P_re_k*u_below_a - Q_re_k*u_a
    g1a_im = P_im_k*u_below_a - Q_im_k*u_a
    k2 = sqrt(gap + k_squared)
    k2_squared = k2**2
    Q_re_k2, Q_im_k2, P_re_k2, P_im_k2 = hankel_parts(l, k2, k2_squared)
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t
    u_below_b, u_b = u_pair(l, b)
    g2b_re = P_re_k2*u_below_b - Q_re_k2*u_b
    g2b_im = P_im_k2*u_below_b - Q_im_k2*u_b
    t_squared = t**2
    g1b_re = P_re_k*u_below_b - Q_re_k*u_b
    g1b_im = P_im_k*u_below_b - Q_im_k*u_b
    g2a_re = P_re_k2*u_below_a - Q_re_k2*u_a
    g2a_im = P_im_k2*u_below_a - Q_im_k2*u_a
    factor_re = g1b_re*t_squared
    factor_im = g1b_im*t_squared
    cos_squared = 1/(1 + t_squared)
    det_re = cos_squared*(factor_re*g2a_re + g1a_re*g2b_re - factor_im*g2a_im - g1a_im*g2b_im)
    det_im = cos_squared*(factor_im*g2a_re + factor_re*g2a_im + g1a_im*g2b_re + g1a_re*g2b_im)
    det_abs2 = det_im**2 + det_re**2
    g1b_abs2 = g1b_im**2 + g1b_re**2
    g2a_noise = P_re_k2*a*u_a
    g2a_noise_abs2 = g2a_noise**2
    g1b_noise = P_re_k*b*u_b
    g1b_noise_abs2 = g1b_noise**2
    g2a_abs2 = g2a_im**2 + g2a_re**2
    g1a_abs2 = g1a_im**2 + g1a_re**2
    g2b_noise = P_re_k2*b*u_b
    g2b_noise_abs2 = g2b_noise**2
    g1a_noise = P_re_k*a*u_a
    g1a_noise_abs2 = g1a_noise**2
    g2b_abs2 = g2b_im**2 + g2b_re**2
    one_or_nan = resolved(det_abs2, g1a_abs2*g2b_noise_abs2 + g1a_noise_abs2*g2b_abs2 + (g1b_abs2*g2a_noise_abs2 + g1b_noise_abs2*g2a_abs2)*int_power(t, 4))
    L = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*int_power(k2, l)
    transition = coupling*second*int_power(k, l)
    weight = transition/det_abs2
    strength = 4*pi*(2*l + 1)*transition*weight
    return one_or_nan*k2*strength/k


def _inelastic_cross_section_exact_else_else(l, k, depth, depth2, gap, coupling):
    """Except where k > 0.

    121 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    z = depth + k_squared
    a = coupling*t + z
    u_below_a, u_a = u_pair(l, a)
    g1a_re = P_re_k*u_below_a - Q_re_k*u_a
    g1a_im = P_im_k*u_below_a - Q_im_k*u_a
    k2 = sqrt(gap + k_squared)
    k2_squared = k2**2
    Q_re_k2, Q_im_k2, P_re_k2, P_im_k2 = hankel_parts(l, k2, k2_squared)
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t
    u_below_b, u_b = u_pair(l, b)
    g2b_re = P_re_k2*u_below_b - Q_re_k2*u_b
    g2b_im = P_im_k2*u_below_b - Q_im_k2*u_b
    t_squared = t**2
    g1b_re = P_re_k*u_below_b - Q_re_k*u_b
    g1b_im = P_im_k*u_below_b - Q_im_k*u_b
    g2a_re = P_re_k2*u_below_a - Q_re_k2*u_a
    g2a_im = P_im_k2*u_below_a - Q_im_k2*u_a
    factor_re = g1b_re*t_squared
    factor_im = g1b_im*t_squared
    cos_squared = 1/(1 + t_squared)
    det_re = cos_squared*(factor_re*g2a_re + g1a_re*g2b_re - factor_im*g2a_im - g1a_im*g2b_im)
    det_im = cos_squared*(factor_im*g2a_re + factor_re*g2a_im + g1a_im*g2b_re + g1a_re*g2b_im)
    det_abs2 = det_im**2 + det_re**2
    g1b_abs2 = g1b_im**2 + g1b_re**2
    g2a_noise = P_re_k2*a*u_a
    g2a_noise_abs2 = g2a_noise**2
    g1b_noise = P_re_k*b*u_b
    g1b_noise_abs2 = g1b_noise**2
    g2a_abs2 = g2a_im**2 + g2a_re**2
    g1a_abs2 = g1a_im**2 + g1a_re**2
    g2b_noise = P_re_k2*b*u_b
    g2b_noise_abs2 = g2b_noise**2
    g1a_noise = P_re_k*a*u_a
    g1a_noise_abs2 = g1a_noise**2
    g2b_abs2 = g2b_im**2 + g2b_re**2
    one_or_nan = resolved(det_abs2, g1a_abs2*g2b_noise_abs2 + g1a_noise_abs2*g2b_abs2 + (g1b_abs2*g2a_noise_abs2 + g1b_noise_abs2*g2a_abs2)*int_power(t, 4))
    L = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*int_power(k2, l)
    transition = coupling*second*int_power(k, l)
    weight = transition/det_abs2
    strength = 4*pi*(2*l + 1)*transition*weight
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
