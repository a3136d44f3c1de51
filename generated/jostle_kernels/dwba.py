# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: dwba."""

from .arrays import abs2, double_factorial, exp_i, int_power, pi, piecewise, resolved, root, sqrt
from .divided import overlap_integral
from .entire import hankel_parts, hankel_polynomials, u_pair


def overlap(l, k, depth, depth2, gap):
    """The overlap integral of the two inner waves over the well.

    15 operations, besides the routines that it calls.
    """
    k_squared = k**2
    q = root(depth + k_squared)
    q2 = root(depth2 + gap + k_squared)
    powers = int_power(q, l + 1)*int_power(q2, l + 1); del q, q2
    z = depth + k_squared
    z2 = depth2 + gap + k_squared; del k_squared
    u_below_z, u_z = u_pair(l, z)
    u_below_z2, u_z2 = u_pair(l, z2)
    L = overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2); del z, z2, u_below_z, u_z, u_below_z2, u_z2
    return L*powers


def overlap_equal(l, k, depth):
    """The overlap integral where the two inner wave numbers are equal.

    5 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared; del k_squared
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, z, z, u_below_z, u_z, u_below_z, u_z); del u_below_z, u_z
    return L*int_power(z, l + 1)


def s12_dwba(l, k, depth, depth2, gap, coupling):
    """The off-diagonal element of the S-matrix, to first order in the coupling.

    42 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared)
    z = depth + k_squared
    u_below_z, u_z = u_pair(l, z)
    f1 = P_k*u_below_z - Q_k*u_z; del Q_k
    k2 = root(gap + k_squared)
    k2_squared = k2**2
    Q_k2, P_k2 = hankel_polynomials(l, k2, k2_squared); del k2_squared
    z2 = depth2 + gap + k_squared; del k_squared
    u_below_z2, u_z2 = u_pair(l, z2)
    f2 = P_k2*u_below_z2 - Q_k2*u_z2; del Q_k2
    L = overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2); del u_below_z, u_below_z2
    second = L*int_power(k2, l); del L
    transition = coupling*second*int_power(k, l); del second
    f1_abs2 = abs2(f1)
    f1_noise = u_z*z*P_k.real; del P_k, z, u_z
    f1_noise_abs2 = abs2(f1_noise); del f1_noise
    f2_abs2 = abs2(f2)
    f2_noise = u_z2*z2*P_k2.real; del P_k2, z2, u_z2
    f2_noise_abs2 = abs2(f2_noise); del f2_noise
    one_or_nan = resolved(f1_abs2, f1_noise_abs2)*resolved(f2_abs2, f2_noise_abs2); del f1_abs2, f1_noise_abs2, f2_abs2, f2_noise_abs2
    wave = exp_i(-k - k2)
    return -2j*one_or_nan*transition*wave*sqrt(k)*root(k2)/(f1*f2)


def loss_rate_dwba(l, k, depth, depth2, gap, coupling):
    """The partial two-body loss rate, to first order in the coupling."""
    k_squared = k**2
    return piecewise(gap + k_squared < 0, _loss_rate_dwba_if, _loss_rate_dwba_else, l, k, depth, depth2, gap, coupling)


def _loss_rate_dwba_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _loss_rate_dwba_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    60 operations, besides the routines that it calls.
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
    f1_noise = barrier_k*u_z*z; del z, u_z, barrier_k
    f1_noise_abs2 = f1_noise**2; del f1_noise
    f2_noise = barrier_k2*u_z2*z2; del z2, u_z2, barrier_k2
    f2_noise_abs2 = f2_noise**2; del f2_noise
    one_or_nan = resolved(f1_abs2, f1_noise_abs2)*resolved(f2_abs2, f2_noise_abs2); del f1_abs2, f2_abs2, f1_noise_abs2, f2_noise_abs2
    return 8*pi*(2*l + 1)*one_or_nan*k2*transition*weight


def wigner_coefficient(l, depth, depth2, gap, coupling):
    """The constant C of the Wigner threshold law: the loss rate tends to C k**(2l)."""
    return piecewise(gap <= 0, _wigner_coefficient_if, _wigner_coefficient_else, l, depth, depth2, gap, coupling)


def _wigner_coefficient_if(l, depth, depth2, gap, coupling):
    """Where gap <= 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(depth + depth2 + gap + coupling)


def _wigner_coefficient_else(l, depth, depth2, gap, coupling):
    """Except where gap <= 0.

    48 operations, besides the routines that it calls.
    """
    gap_power = sqrt(gap)
    gap_power_squared = gap_power**2
    Q_re_gap_power, Q_im_gap_power, P_re_gap_power, P_im_gap_power = hankel_parts(l, gap_power, gap_power_squared); del gap_power_squared
    barrier = P_im_gap_power**2 + P_re_gap_power**2
    argument = depth2 + gap
    u_below_argument, u_argument = u_pair(l, argument)
    shift = P_im_gap_power*Q_im_gap_power + P_re_gap_power*Q_re_gap_power; del Q_re_gap_power, Q_im_gap_power, P_re_gap_power, P_im_gap_power
    gap_power_ = int_power(sqrt(gap), l)
    f2_re = barrier*u_below_argument - shift*u_argument; del shift
    f2_im = gap_power*gap_power_**2*u_argument
    f2_abs2 = f2_im**2 + f2_re**2; del f2_re, f2_im
    modulus = f2_abs2/barrier
    u_below_depth, u_depth = u_pair(l, depth)
    L = overlap_integral(l, depth, argument, u_below_depth, u_depth, u_below_argument, u_argument); del u_below_argument, u_depth
    ratio_ = L*gap_power_/(double_factorial(2*l - 1)*u_below_depth); del gap_power_, L
    at_threshold_abs2 = u_below_depth**2; del u_below_depth
    u_below_depth_, u_depth_ = u_pair(l + 1, depth); del u_below_depth_
    noise = depth**2*u_depth_/(2*l + 1); del u_depth_
    noise_abs2 = noise**2; del noise
    f2_noise = argument*barrier*u_argument; del barrier, argument, u_argument
    f2_noise_abs2 = f2_noise**2; del f2_noise
    one_or_nan = resolved(at_threshold_abs2, noise_abs2)*resolved(f2_abs2, f2_noise_abs2); del f2_abs2, at_threshold_abs2, noise_abs2, f2_noise_abs2
    return 8*pi*(2*l + 1)*coupling**2*one_or_nan*gap_power*ratio_**2/modulus
