# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: coupled waves."""

from .arrays import abs2, exp_i, int_power, matrix, piecewise, ratio, resolved, root, sqrt, where
from .divided import differences, overlap_integral
from .entire import hankel_polynomials, u_pair, u_pair_at


def regular_solution(l, k, r, depth, depth2, gap, coupling):
    """The regular solution: column j starts from the origin as the free wave of channel j."""
    return piecewise(r <= 1, _regular_solution_if, _regular_solution_else, l, k, r, depth, depth2, gap, coupling)


def _regular_solution_if(l, k, r, depth, depth2, gap, coupling):
    """Where r <= 1.

    56 operations, besides the routines that it calls.
    """
    r_squared = r**2
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting); del splitting
    t = ratio(2*coupling, signed - spacing); del spacing, signed
    k_squared = k**2
    z = depth + k_squared
    a = coupling*t + z; del z
    a_r = a*r_squared; del a
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t; del z2
    b_r = b*r_squared; del b
    t_squared = t**2; del t
    cos_squared = 1/(1 + t_squared)
    k2 = root(gap + k_squared); del k_squared
    u_below_b_r, u_b_r = u_pair(l, b_r)
    u_below_a_r, u_a_r = u_pair(l, a_r)
    D_below, D = differences(l, a_r, b_r, u_below_a_r, u_a_r, u_below_b_r, u_b_r); del a_r, b_r, u_below_b_r, u_below_a_r, D_below
    return matrix([[cos_squared*(t_squared*u_b_r + u_a_r)*int_power(k*r, l + 1), -coupling*D*r_squared*int_power(k2*r, l + 1)], [-coupling*D*r_squared*int_power(k*r, l + 1), cos_squared*(t_squared*u_a_r + u_b_r)*int_power(k2*r, l + 1)]])


def _regular_solution_else(l, k, r, depth, depth2, gap, coupling):
    """Except where r <= 1.

    133 operations, besides the routines that it calls.
    """
    k_squared = k**2
    k2 = root(gap + k_squared)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting); del splitting
    t = ratio(2*coupling, signed - spacing); del spacing, signed
    t_squared = t**2
    z2 = depth2 + gap + k_squared
    b = z2 - coupling*t; del z2
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k)
    u_below_b, u_b = u_pair(l, b)
    L = overlap_integral(l, k_squared, b, u_below_k_squared, u_k_squared, u_below_b, u_b)
    born1b = L*(depth2 + gap - coupling*t); del L
    z = depth + k_squared
    a = coupling*t + z; del z
    u_below_a, u_a = u_pair(l, a)
    L_ = overlap_integral(l, k_squared, a, u_below_k_squared, u_k_squared, u_below_a, u_a)
    born1a = L_*(depth + coupling*t); del L_
    cos_squared = 1/(1 + t_squared)
    x1 = k*r
    x1_squared = x1**2
    Q_x1, P_x1 = hankel_polynomials(l, x1, x1_squared); del x1_squared, Q_x1
    wave_x1 = exp_i(x1)
    outgoing1 = P_x1*wave_x1/int_power(r, l); del P_x1
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    g1b = P_k*u_below_b - Q_k*u_b
    g1a = P_k*u_below_a - Q_k*u_a
    r_power = int_power(r, l + 1)
    r_squared = r**2
    x1_squared_ = k_squared*r_squared
    u_below_x1_squared_, u_x1_squared_ = u_pair_at(l, x1_squared_, x1, wave_x1); del x1, wave_x1, x1_squared_, u_below_x1_squared_
    regular1 = r_power*u_x1_squared_; del u_x1_squared_
    real11 = (cos_squared*outgoing1*(born1a + born1b*t_squared) + cos_squared*regular1*wave_k*(g1a + g1b*t_squared)).real; del born1b, born1a, g1b, g1a
    D_below, D = differences(l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = D_below*P_k - D*Q_k; del Q_k, P_k
    real12 = (-coupling*g1ab*regular1*wave_k - coupling*outgoing1*(D*u_below_k_squared - D_below*u_k_squared)).real; del wave_k, u_below_k_squared, u_k_squared, outgoing1, regular1, g1ab
    energy2 = gap + k_squared
    u_below_energy2, u_energy2 = u_pair(l, energy2)
    x2 = k2*r
    x2_squared = x2**2
    Q_x2, P_x2 = hankel_polynomials(l, x2, x2_squared); del x2_squared, Q_x2
    wave_x2 = exp_i(x2); del x2
    outgoing2 = P_x2*wave_x2/int_power(r, l); del P_x2, wave_x2
    k2_squared = k2**2
    Q_k2, P_k2 = hankel_polynomials(l, k2, k2_squared); del k2_squared
    g2ab = D_below*P_k2 - D*Q_k2
    x2_squared_ = r_squared*(gap + k_squared); del k_squared, r_squared
    u_below_x2_squared_, u_x2_squared_ = u_pair(l, x2_squared_); del x2_squared_, u_below_x2_squared_
    regular2 = r_power*u_x2_squared_; del r_power, u_x2_squared_
    wave_k2 = exp_i(k2)
    real21 = (-coupling*g2ab*regular2*wave_k2 - coupling*outgoing2*(D*u_below_energy2 - D_below*u_energy2)).real; del D_below, D, g2ab
    L__ = overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a); del a
    born2a = L__*(depth - gap + coupling*t); del L__
    L___ = overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b); del b, energy2, u_below_energy2, u_energy2
    born2b = L___*(depth2 - coupling*t); del t, L___
    g2a = P_k2*u_below_a - Q_k2*u_a; del u_below_a, u_a
    g2b = P_k2*u_below_b - Q_k2*u_b; del u_below_b, u_b, Q_k2, P_k2
    real22 = (cos_squared*outgoing2*(born2a*t_squared + born2b) + cos_squared*regular2*wave_k2*(g2a*t_squared + g2b)).real; del t_squared, cos_squared, outgoing2, regular2, wave_k2, born2a, born2b, g2a, g2b
    k_power = int_power(k, l + 1)
    k2_power = int_power(k2, l + 1); del k2
    return matrix([[k_power*real11, k2_power*real12], [k_power*real21, k2_power*real22]])


def scattering_solution(l, k, r, depth, depth2, gap, coupling):
    """The scattering solution: column j has an incoming wave in channel j alone."""
    return piecewise(r <= 1, _scattering_solution_if, _scattering_solution_else, l, k, r, depth, depth2, gap, coupling)


def _scattering_solution_if(l, k, r, depth, depth2, gap, coupling):
    """Where r <= 1.

    174 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    spacing = depth2 + gap - depth
    splitting = sqrt(4*coupling**2 + spacing**2)
    signed = where(spacing <= 0, splitting, -splitting); del splitting
    t = ratio(2*coupling, signed - spacing); del signed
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
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(1 + t_squared)
    det = cos_squared*(g1a*g2b + g1b*g2a*t_squared)
    r_squared = r**2
    a_r = a*r_squared
    u_below_a_r, u_a_r = u_pair(l, a_r)
    b_r = b*r_squared
    u_below_b_r, u_b_r = u_pair(l, b_r)
    top11 = cos_squared*(g2a*t_squared*u_b_r + g2b*u_a_r)
    D_below, D = differences(l, a, b, u_below_a, u_a, u_below_b, u_b); del u_below_a, u_below_b
    g1ab = D_below*P_k - D*Q_k; del Q_k
    D_below_, D_ = differences(l, a_r, b_r, u_below_a_r, u_a_r, u_below_b_r, u_b_r); del a_r, u_below_a_r, b_r, u_below_b_r, D_below_
    top12 = -coupling*where(abs(a - b) > 1/8*(2*l + 1)*(2*l + 3) + 1/8*abs(a), ratio(g1b*u_a_r - g1a*u_b_r, a - b), D_*r_squared*where(spacing <= 0, g1a, g1b) - g1ab*where(spacing <= 0, u_a_r, u_b_r)); del g1ab
    g2ab = D_below*P_k2 - D*Q_k2; del Q_k2, D_below, D
    top21 = -coupling*where(abs(a - b) > 1/8*(2*l + 1)*(2*l + 3) + 1/8*abs(a), ratio(g2b*u_a_r - g2a*u_b_r, a - b), D_*r_squared*where(spacing <= 0, g2a, g2b) - g2ab*where(spacing <= 0, u_a_r, u_b_r)); del spacing, r_squared, D_, g2ab
    top22 = cos_squared*(g1a*u_b_r + g1b*t_squared*u_a_r); del t_squared, cos_squared, u_a_r, u_b_r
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
    wave_minus_k = exp_i(-k)
    wave_minus_k2 = exp_i(-k2)
    return matrix([[one_or_nan*top11*wave_minus_k*int_power(k*r, l + 1)/det, one_or_nan*top12*wave_minus_k2*int_power(k2*r, l + 1)/det], [one_or_nan*top21*wave_minus_k*int_power(k*r, l + 1)/det, one_or_nan*top22*wave_minus_k2*int_power(k2*r, l + 1)/det]])


def _scattering_solution_else(l, k, r, depth, depth2, gap, coupling):
    """Except where r <= 1.

    151 operations, besides the routines that it calls.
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
    energy2 = gap + k_squared
    u_below_energy2, u_energy2 = u_pair(l, energy2)
    L__ = overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L__*(depth2 - coupling*t); del L__
    L___ = overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a); del energy2, u_below_energy2, u_energy2
    born2a = L___*(depth - gap + coupling*t); del L___
    wave_minus_k2 = exp_i(-k2)
    elastic2 = cos_squared*wave_minus_k2*(born2a*g1b*t_squared + born2b*g1a)/det; del t_squared, cos_squared, born2b, born2a, wave_minus_k2
    L____ = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b); del u_below_a, u_below_b
    wave = exp_i(-k - k2)
    lost = -coupling*L____*wave/det; del L____, wave
    x1 = k*r
    x1_squared = x1**2
    Q_x1, P_x1 = hankel_polynomials(l, x1, x1_squared); del x1_squared, Q_x1
    wave_x1 = exp_i(x1)
    outgoing1 = P_x1*wave_x1/int_power(r, l); del P_x1
    x2 = k2*r
    x2_squared = x2**2
    Q_x2, P_x2 = hankel_polynomials(l, x2, x2_squared); del x2_squared, Q_x2
    wave_x2 = exp_i(x2); del x2
    outgoing2 = P_x2*wave_x2/int_power(r, l); del P_x2, wave_x2
    r_power = int_power(r, l + 1)
    r_squared = r**2
    x1_squared_ = k_squared*r_squared
    u_below_x1_squared_, u_x1_squared_ = u_pair_at(l, x1_squared_, x1, wave_x1); del x1, wave_x1, x1_squared_, u_below_x1_squared_
    regular1 = r_power*u_x1_squared_; del u_x1_squared_
    x2_squared_ = r_squared*(gap + k_squared); del k_squared, r_squared
    u_below_x2_squared_, u_x2_squared_ = u_pair(l, x2_squared_); del x2_squared_, u_below_x2_squared_
    regular2 = r_power*u_x2_squared_; del r_power, u_x2_squared_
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
    k_power = int_power(k, l + 1)
    k2_power = int_power(k2, l + 1); del k2
    return matrix([[one_or_nan*k_power*(elastic1*outgoing1 + regular1), one_or_nan*k2_power*lost*outgoing1], [one_or_nan*k_power*lost*outgoing2, one_or_nan*k2_power*(elastic2*outgoing2 + regular2)]])
