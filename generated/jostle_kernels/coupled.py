# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: coupled."""

from .arrays import abs2, arctan2, double_factorial, exp_i, int_power, matrix, pi, piecewise, ratio, resolved, root, sqrt, where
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

    72 operations, besides the routines that it calls.
    """
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting); del splitting
    t = ratio(2*coupling, signed - spacing); del spacing, signed
    t_squared = t**2
    cos_squared = 1/(1 + t_squared)
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    z = depth + k_squared
    a = coupling*t + z; del z
    u_below_a, u_a = u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t; del t, z2
    u_below_b, u_b = u_pair(l, b)
    D_below, D = differences(l, a, b, u_below_a, u_a, u_below_b, u_b); del a, b
    g1ab = D_below*P_k - D*Q_k
    g1b = P_k*u_below_b - Q_k*u_b; del Q_k, P_k
    k2 = root(gap + k_squared); del k_squared
    k2_squared = k2**2
    Q_k2, P_k2 = hankel_polynomials(l, k2, k2_squared); del k2_squared
    g2a = P_k2*u_below_a - Q_k2*u_a; del u_below_a, u_a
    g2ab = D_below*P_k2 - D*Q_k2; del D_below, D
    g2b = P_k2*u_below_b - Q_k2*u_b; del u_below_b, u_b, Q_k2, P_k2
    weight = where(abs(k) > 0, int_power(ratio(k2, k), l + 1), int_power(1 + ratio(k2 - k, k), l + 1))
    wave_k = exp_i(k)
    wave_k2 = exp_i(k2); del k2
    return matrix([[cos_squared*wave_k*(g1a + g1b*t_squared), -coupling*g1ab*wave_k*weight], [-coupling*g2ab*wave_k2/weight, cos_squared*wave_k2*(g2a*t_squared + g2b)]])


def coupled_s_matrix(l, k, depth, depth2, gap, coupling):
    """The S-matrix of both channels.

    141 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting); del splitting
    t = ratio(2*coupling, signed - spacing); del spacing, signed
    z = depth + k_squared
    a = coupling*t + z; del z
    u_below_a, u_a = u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = root(gap + k_squared)
    k2_squared = k2**2
    Q_k2, P_k2 = hankel_polynomials(l, k2, k2_squared); del k2_squared
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t; del z2
    u_below_b, u_b = u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    t_squared = t**2
    g1b = P_k*u_below_b - Q_k*u_b; del Q_k
    g2a = P_k2*u_below_a - Q_k2*u_a; del Q_k2
    cos_squared = 1/(1 + t_squared)
    det = cos_squared*(g1a*g2b + g1b*g2a*t_squared)
    wave_minus_k = exp_i(-k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, -k, wave_minus_k)
    L = overlap_integral(l, k_squared, a, u_below_k_squared, u_k_squared, u_below_a, u_a)
    born1a = L*(depth + coupling*t); del L
    L_ = overlap_integral(l, k_squared, b, u_below_k_squared, u_k_squared, u_below_b, u_b); del u_below_k_squared, u_k_squared
    born1b = L_*(depth2 + gap - coupling*t); del L_
    elastic1 = cos_squared*wave_minus_k*(born1a*g2b + born1b*g2a*t_squared)/det; del wave_minus_k, born1a, born1b
    energy2 = gap + k_squared; del k_squared
    u_below_energy2, u_energy2 = u_pair(l, energy2)
    L__ = overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L__*(depth2 - coupling*t); del L__
    L___ = overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a); del energy2, u_below_energy2, u_energy2
    born2a = L___*(depth - gap + coupling*t); del L___
    wave_minus_k2 = exp_i(-k2)
    elastic2 = cos_squared*wave_minus_k2*(born2a*g1b*t_squared + born2b*g1a)/det; del t_squared, cos_squared, born2b, born2a, wave_minus_k2
    L____ = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b); del u_below_a, u_below_b
    second = L____*int_power(k2, l); del L____
    transition = coupling*second*int_power(k, l); del second
    wave = exp_i(-k - k2)
    s12 = -2j*transition*wave*sqrt(k)*root(k2)/det; del transition, wave
    det_abs2 = abs2(det); del det
    g1b_abs2 = abs2(g1b); del g1b
    g2a_noise = a*u_a*P_k2.real
    g2a_noise_abs2 = abs2(g2a_noise); del g2a_noise
    g1b_noise = b*u_b*P_k.real
    g1b_noise_abs2 = abs2(g1b_noise); del g1b_noise
    g2a_abs2 = abs2(g2a); del g2a
    g1a_abs2 = abs2(g1a); del g1a
    g2b_noise = b*u_b*P_k2.real; del P_k2, b, u_b
    g2b_noise_abs2 = abs2(g2b_noise); del g2b_noise
    g1a_noise = a*u_a*P_k.real; del P_k, a, u_a
    g1a_noise_abs2 = abs2(g1a_noise); del g1a_noise
    g2b_abs2 = abs2(g2b); del g2b
    one_or_nan = resolved(det_abs2, g1a_abs2*g2b_noise_abs2 + g1a_noise_abs2*g2b_abs2 + (g1b_abs2*g2a_noise_abs2 + g1b_noise_abs2*g2a_abs2)*int_power(t, 4)); del t, det_abs2, g1b_abs2, g2a_noise_abs2, g1b_noise_abs2, g2a_abs2, g1a_abs2, g2b_noise_abs2, g1a_noise_abs2, g2b_abs2
    return matrix([[one_or_nan*(1 + 2j*elastic1*int_power(k, 2*l + 1)), one_or_nan*s12], [one_or_nan*s12, one_or_nan*(1 + 2j*elastic2*int_power(k2, 2*l + 1))]])


def s12_exact(l, k, depth, depth2, gap, coupling):
    """The off-diagonal element of the S-matrix, to all orders in the coupling.

    91 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting); del splitting
    t = ratio(2*coupling, signed - spacing); del spacing, signed
    z = depth + k_squared
    a = coupling*t + z; del z
    u_below_a, u_a = u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = root(gap + k_squared)
    k2_squared = k2**2
    Q_k2, P_k2 = hankel_polynomials(l, k2, k2_squared); del k2_squared
    z2 = depth2 + gap + k_squared; del k_squared
    b = z2 - coupling*t; del z2
    u_below_b, u_b = u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    t_squared = t**2
    g1b = P_k*u_below_b - Q_k*u_b; del Q_k
    g2a = P_k2*u_below_a - Q_k2*u_a; del Q_k2
    cos_squared = 1/(1 + t_squared)
    det = cos_squared*(g1a*g2b + g1b*g2a*t_squared); del t_squared, cos_squared
    L = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b); del u_below_a, u_below_b
    second = L*int_power(k2, l); del L
    transition = coupling*second*int_power(k, l); del second
    det_abs2 = abs2(det)
    g1b_abs2 = abs2(g1b); del g1b
    g2a_noise = a*u_a*P_k2.real
    g2a_noise_abs2 = abs2(g2a_noise); del g2a_noise
    g1b_noise = b*u_b*P_k.real
    g1b_noise_abs2 = abs2(g1b_noise); del g1b_noise
    g2a_abs2 = abs2(g2a); del g2a
    g1a_abs2 = abs2(g1a); del g1a
    g2b_noise = b*u_b*P_k2.real; del P_k2, b, u_b
    g2b_noise_abs2 = abs2(g2b_noise); del g2b_noise
    g1a_noise = a*u_a*P_k.real; del P_k, a, u_a
    g1a_noise_abs2 = abs2(g1a_noise); del g1a_noise
    g2b_abs2 = abs2(g2b); del g2b
    one_or_nan = resolved(det_abs2, g1a_abs2*g2b_noise_abs2 + g1a_noise_abs2*g2b_abs2 + (g1b_abs2*g2a_noise_abs2 + g1b_noise_abs2*g2a_abs2)*int_power(t, 4)); del t, det_abs2, g1b_abs2, g2a_noise_abs2, g1b_noise_abs2, g2a_abs2, g1a_abs2, g2b_noise_abs2, g1a_noise_abs2, g2b_abs2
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

    149 operations, besides the routines that it calls.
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
    return 8*pi*(2*l + 1)*one_or_nan*k2*transition*weight
