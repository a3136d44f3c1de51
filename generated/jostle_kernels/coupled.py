# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: coupled."""

from .arrays import abs2, arctan2, exp_i, int_power, matrix, pi, piecewise, ratio, resolved, root, sqrt, where
from .divided import differences, overlap_integral
from .entire import hankel_parts, hankel_polynomials, u_pair, u_pair_at


def mixing_angle(l, depth, depth2, gap, coupling):
    """The angle that diagonalises the potential inside the well.

    5 operations, besides the routines that it calls.
    """
    spacing = depth2 + gap - depth
    return 0.5*arctan2(2*coupling, spacing)


def jost_matrix(l, k, depth, depth2, gap, coupling):
    """The Jost matrix, the weights of the incoming waves in the regular solution.

    71 operations, besides the routines that it calls.
    """
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    t_squared = t**2
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t
    u_below_b, u_b = u_pair(l, b)
    g1b = P_k*u_below_b - Q_k*u_b
    z = depth + k_squared
    a = coupling*t + z
    u_below_a, u_a = u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    cos_squared = 1/(1 + t_squared)
    wave_k = exp_i(k)
    D_below, D = differences(l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = D_below*P_k - D*Q_k
    k2 = root(gap + k_squared)
    weight = where(k > 0, int_power(ratio(k2, k), l + 1), int_power(1 + ratio(k2 - k, k), l + 1))
    k2_squared = k2**2
    Q_k2, P_k2 = hankel_polynomials(l, k2, k2_squared)
    g2ab = D_below*P_k2 - D*Q_k2
    wave_k2 = exp_i(k2)
    g2a = P_k2*u_below_a - Q_k2*u_a
    g2b = P_k2*u_below_b - Q_k2*u_b
    return matrix([[cos_squared*wave_k*(g1a + g1b*t_squared), -coupling*g1ab*wave_k*weight], [-coupling*g2ab*wave_k2/weight, cos_squared*wave_k2*(g2a*t_squared + g2b)]])


def coupled_s_matrix(l, k, depth, depth2, gap, coupling):
    """The S-matrix of both channels.

    141 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    z = depth + k_squared
    a = coupling*t + z
    u_below_a, u_a = u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = root(gap + k_squared)
    k2_squared = k2**2
    Q_k2, P_k2 = hankel_polynomials(l, k2, k2_squared)
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t
    u_below_b, u_b = u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    t_squared = t**2
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(1 + t_squared)
    det = cos_squared*(g1a*g2b + g1b*g2a*t_squared)
    det_abs2 = abs2(det)
    g1b_abs2 = abs2(g1b)
    g2a_noise = a*u_a*P_k2.real
    g2a_noise_abs2 = abs2(g2a_noise)
    g1b_noise = b*u_b*P_k.real
    g1b_noise_abs2 = abs2(g1b_noise)
    g2a_abs2 = abs2(g2a)
    g1a_abs2 = abs2(g1a)
    g2b_noise = b*u_b*P_k2.real
    g2b_noise_abs2 = abs2(g2b_noise)
    g1a_noise = a*u_a*P_k.real
    g1a_noise_abs2 = abs2(g1a_noise)
    g2b_abs2 = abs2(g2b)
    one_or_nan = resolved(det_abs2, g1a_abs2*g2b_noise_abs2 + g1a_noise_abs2*g2b_abs2 + (g1b_abs2*g2a_noise_abs2 + g1b_noise_abs2*g2a_abs2)*int_power(t, 4))
    wave_minus_k = exp_i(-k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, -k, wave_minus_k)
    L = overlap_integral(l, k_squared, a, u_below_k_squared, u_k_squared, u_below_a, u_a)
    born1a = L*(depth + coupling*t)
    L_ = overlap_integral(l, k_squared, b, u_below_k_squared, u_k_squared, u_below_b, u_b)
    born1b = L_*(depth2 + gap - coupling*t)
    elastic1 = cos_squared*wave_minus_k*(born1a*g2b + born1b*g2a*t_squared)/det
    L__ = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L__*int_power(k2, l)
    transition = coupling*second*int_power(k, l)
    wave = exp_i(-k - k2)
    s12 = -2j*transition*wave*sqrt(k)*root(k2)/det
    energy2 = gap + k_squared
    u_below_energy2, u_energy2 = u_pair(l, energy2)
    L___ = overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(depth2 - coupling*t)
    L____ = overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L____*(depth - gap + coupling*t)
    wave_minus_k2 = exp_i(-k2)
    elastic2 = cos_squared*wave_minus_k2*(born2a*g1b*t_squared + born2b*g1a)/det
    return matrix([[one_or_nan*(1 + 2j*elastic1*int_power(k, 2*l + 1)), one_or_nan*s12], [one_or_nan*s12, one_or_nan*(1 + 2j*elastic2*int_power(k2, 2*l + 1))]])


def s12_exact(l, k, depth, depth2, gap, coupling):
    """The off-diagonal element of the S-matrix, to all orders in the coupling.

    91 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    z = depth + k_squared
    a = coupling*t + z
    u_below_a, u_a = u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = root(gap + k_squared)
    k2_squared = k2**2
    Q_k2, P_k2 = hankel_polynomials(l, k2, k2_squared)
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t
    u_below_b, u_b = u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    t_squared = t**2
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(1 + t_squared)
    det = cos_squared*(g1a*g2b + g1b*g2a*t_squared)
    det_abs2 = abs2(det)
    g1b_abs2 = abs2(g1b)
    g2a_noise = a*u_a*P_k2.real
    g2a_noise_abs2 = abs2(g2a_noise)
    g1b_noise = b*u_b*P_k.real
    g1b_noise_abs2 = abs2(g1b_noise)
    g2a_abs2 = abs2(g2a)
    g1a_abs2 = abs2(g1a)
    g2b_noise = b*u_b*P_k2.real
    g2b_noise_abs2 = abs2(g2b_noise)
    g1a_noise = a*u_a*P_k.real
    g1a_noise_abs2 = abs2(g1a_noise)
    g2b_abs2 = abs2(g2b)
    one_or_nan = resolved(det_abs2, g1a_abs2*g2b_noise_abs2 + g1a_noise_abs2*g2b_abs2 + (g1b_abs2*g2a_noise_abs2 + g1b_noise_abs2*g2a_abs2)*int_power(t, 4))
    L = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*int_power(k2, l)
    transition = coupling*second*int_power(k, l)
    wave = exp_i(-k - k2)
    return -2j*one_or_nan*transition*wave*sqrt(k)*root(k2)/det


def loss_rate_exact(l, k, depth, depth2, gap, coupling):
    """The partial two-body loss rate, to all orders in the coupling."""
    k_squared = k**2
    return piecewise(gap + k_squared < 0, _loss_rate_exact_if, _loss_rate_exact_else, l, k, depth, depth2, gap, coupling)


def _loss_rate_exact_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _loss_rate_exact_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    118 operations, besides the routines that it calls.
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
    return 8*pi*(2*l + 1)*one_or_nan*k2*transition*weight
