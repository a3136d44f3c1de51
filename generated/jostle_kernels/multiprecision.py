# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The kernels for an mpmath context ``mp`` and its numbers, at its precision."""

from .entire_mp import hankel_polynomials, overlap_integral, u_pair, w_pair, double_factorial


def background_slope(mp, l, pole_re, pole_im):
    """The linear coefficient of the elastic background phase, the same for every l > 0.

    5 operations, besides the routines that it calls.
    """
    return 2*pole_im/(pole_im**2 + pole_re**2)


def overlap(mp, l, k, depth, depth2, gap):
    """The integral of j_l(q r) j_l(q2 r) over the well.

    20 operations, besides the routines that it calls.
    """
    z = depth + k**2
    z2 = depth2 + gap + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    u_below_z2, u_z2 = u_pair(mp, l, z2)
    L = overlap_integral(mp, l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    q = mp.sqrt(depth + k**2)
    q2 = mp.sqrt(depth2 + gap + k**2)
    powers = q**(l + 1)*q2**(l + 1)
    return L*powers


def overlap_equal(mp, l, k, depth):
    """The overlap integral where the two inner wave numbers are equal.

    5 operations, besides the routines that it calls.
    """
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    L = overlap_integral(mp, l, z, z, u_below_z, u_z, u_below_z, u_z)
    return L*z**(l + 1)


def s12_dwba(mp, l, k, depth, depth2, gap, coupling):
    """The off-diagonal element of the S-matrix, to first order in the coupling.

    35 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    f1 = P_k*u_below_z - Q_k*u_z
    k2 = mp.sqrt(gap + k**2)
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    z2 = depth2 + gap + k**2
    u_below_z2, u_z2 = u_pair(mp, l, z2)
    f2 = P_k2*u_below_z2 - Q_k2*u_z2
    L = overlap_integral(mp, l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*k2**l
    transition = coupling*k**l*second
    return -2*mp.j*mp.sqrt(k)*mp.sqrt(k2)*transition*mp.exp(-mp.j*(k + k2))/(f1*f2)


def loss_rate_dwba(mp, l, k, depth, depth2, gap, coupling):
    """The partial two-body loss rate, to first order in the coupling."""
    return (_loss_rate_dwba_if if gap + k**2 <= 0 else _loss_rate_dwba_else)(mp, l, k, depth, depth2, gap, coupling)


def _loss_rate_dwba_if(mp, l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 <= 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _loss_rate_dwba_else(mp, l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 <= 0.

    30 operations, besides the routines that it calls.
    """
    k2 = mp.sqrt(gap + k**2)
    z = depth + k**2
    z2 = depth2 + gap + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    u_below_z2, u_z2 = u_pair(mp, l, z2)
    L = overlap_integral(mp, l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*k2**l
    transition = coupling*k**l*second
    Q_k, P_k = hankel_polynomials(mp, l, k)
    f1 = P_k*u_below_z - Q_k*u_z
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    f2 = P_k2*u_below_z2 - Q_k2*u_z2
    weight = transition/abs(f1*f2)**2
    return 8*mp.pi*k2*transition*weight*(2*l + 1)


def wigner_coefficient(mp, l, depth, depth2, gap, coupling):
    """The constant C of the Wigner threshold law: the loss rate tends to C k**(2l)."""
    return (_wigner_coefficient_if if gap <= 0 else _wigner_coefficient_else)(mp, l, depth, depth2, gap, coupling)


def _wigner_coefficient_if(mp, l, depth, depth2, gap, coupling):
    """Where gap <= 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(depth + depth2 + gap + coupling)


def _wigner_coefficient_else(mp, l, depth, depth2, gap, coupling):
    """Except where gap <= 0.

    27 operations, besides the routines that it calls.
    """
    argument = mp.sqrt(gap)
    Q_argument, P_argument = hankel_polynomials(mp, l, argument)
    argument_ = depth2 + gap
    u_below_argument_, u_argument_ = u_pair(mp, l, argument_)
    u_below_depth, u_depth = u_pair(mp, l, depth)
    L = overlap_integral(mp, l, depth, argument_, u_below_depth, u_depth, u_below_argument_, u_argument_)
    ratio_ = L*mp.sqrt(gap)**l/(u_below_depth*double_factorial(mp, 2*l - 1))
    return 8*mp.pi*coupling**2*mp.sqrt(gap)*ratio_**2*(2*l + 1)/abs(P_argument*u_below_argument_ - Q_argument*u_argument_)**2


def one_pole_factor(mp, l, k, binding):
    """The factor of one zero on the imaginary axis, a bound or a virtual state.

    3 operations, besides the routines that it calls.
    """
    return mp.j*(-mp.j*binding + k)


def two_pole_factor(mp, l, k, pole_re, pole_im):
    """The factor of a resonance, a zero off the imaginary axis with its mirror image.

    7 operations, besides the routines that it calls.
    """
    return (-k + mp.j*pole_im + pole_re)*(k - mp.j*pole_im + pole_re)


def axis_pair_factor(mp, l, k, binding, binding2):
    """The factor of two zeros on the imaginary axis, which a resonance becomes when it binds.

    5 operations, besides the routines that it calls.
    """
    return (mp.j*binding - k)*(-mp.j*binding2 + k)


def one_pole_phase(mp, l, k, binding):
    """The resonant phase of one zero on the imaginary axis.

    3 operations, besides the routines that it calls.
    """
    return -mp.atan(k/binding)


def two_pole_phase(mp, l, k, pole_re, pole_im):
    """The resonant phase of a resonance. The kernel's rises continuously from 0 to pi.

    9 operations, besides the routines that it calls.
    """
    return mp.atan2(-2*k*pole_im, pole_im**2 + (-k + pole_re)*(k + pole_re))


def axis_pair_phase(mp, l, k, binding, binding2):
    """The resonant phase of two zeros on the imaginary axis. The kernel's is continuous from 0.

    9 operations, besides the routines that it calls.
    """
    product = binding*binding2
    return mp.atan2(-k*(binding + binding2)/product, -k**2/product + 1)


def breit_wigner(mp, l, k, pole_re, pole_im):
    """The Breit-Wigner form, the elastic cross section of a resonance without background.

    9 operations, besides the routines that it calls.
    """
    return 16*mp.pi*pole_im**2*(2*l + 1)/abs(two_pole_factor(mp, l, k, pole_re, pole_im))**2


def one_pole_loss_rate(mp, l, k, binding, amplitude, re_c, re_e):
    """The shape function of the loss rate near a bound or a virtual state.

    19 operations, besides the routines that it calls.
    """
    return 2*mp.pi*amplitude**2*k**(2*l)*(2*l + 1)*mp.exp(k**4*re_e + k**2*re_c)/abs(one_pole_factor(mp, l, k, binding))**2


def two_pole_loss_rate(mp, l, k, pole_re, pole_im, amplitude, re_c, re_e):
    """The shape function of the loss rate near a resonance.

    19 operations, besides the routines that it calls.
    """
    return 2*mp.pi*amplitude**2*k**(2*l)*(2*l + 1)*mp.exp(k**4*re_e + k**2*re_c)/abs(two_pole_factor(mp, l, k, pole_re, pole_im))**2


def axis_pair_loss_rate(mp, l, k, binding, binding2, amplitude, re_c, re_e):
    """The shape function of the loss rate near two zeros on the imaginary axis.

    19 operations, besides the routines that it calls.
    """
    return 2*mp.pi*amplitude**2*k**(2*l)*(2*l + 1)*mp.exp(k**4*re_e + k**2*re_c)/abs(axis_pair_factor(mp, l, k, binding, binding2))**2


def riccati_j(mp, l, k):
    """The Riccati-Bessel function, the free wave that is regular at the origin.

    4 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    return k**(l + 1)*u_k_squared


def riccati_n(mp, l, k):
    """The Riccati-Neumann function, the free wave that diverges at the origin.

    3 operations, besides the routines that it calls.
    """
    if k.imag:
        return _riccati_n_complex(mp, l, k)
    k_squared = k**2
    w_below_k_squared, w_k_squared = w_pair(mp, l, k_squared)
    return w_k_squared/k**l


def _riccati_n_complex(mp, l, k):
    """For complex k."""
    return (_riccati_n_complex_if if k.imag >= 0 else _riccati_n_complex_else)(mp, l, k)


def _riccati_n_complex_if(mp, l, k):
    """Where im(k) >= 0.

    11 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    Q_k, P_k = hankel_polynomials(mp, l, k)
    return P_k*mp.exp(mp.j*k)/k**l - mp.j*k**(l + 1)*u_k_squared


def _riccati_n_complex_else(mp, l, k):
    """Except where im(k) >= 0.

    11 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    Q_minus_k, P_minus_k = hankel_polynomials(mp, l, -k)
    return P_minus_k*mp.exp(-mp.j*k)/k**l + mp.j*k**(l + 1)*u_k_squared


def riccati_h_plus(mp, l, k):
    """The outgoing Riccati-Hankel function.

    5 operations, besides the routines that it calls.
    """
    if k.imag:
        return _riccati_h_plus_complex(mp, l, k)
    Q_k, P_k = hankel_polynomials(mp, l, k)
    return P_k*mp.exp(mp.j*k)/k**l


def _riccati_h_plus_complex(mp, l, k):
    """For complex k."""
    return (_riccati_h_plus_complex_if if k.imag >= -1 else _riccati_h_plus_complex_else)(mp, l, k)


def _riccati_h_plus_complex_if(mp, l, k):
    """Where im(k) >= -1.

    5 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    return P_k*mp.exp(mp.j*k)/k**l


def _riccati_h_plus_complex_else(mp, l, k):
    """Except where im(k) >= -1.

    12 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    Q_minus_k, P_minus_k = hankel_polynomials(mp, l, -k)
    return P_minus_k*mp.exp(-mp.j*k)/k**l + 2*mp.j*k**(l + 1)*u_k_squared


def jost(mp, l, k, depth):
    """The Jost function, the weight of the incoming wave in the regular solution.

    8 operations, besides the routines that it calls.
    """
    if k.imag:
        return _jost_complex(mp, l, k, depth)
    Q_k, P_k = hankel_polynomials(mp, l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    return (P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)


def _jost_complex(mp, l, k, depth):
    """For complex k."""
    return (_jost_complex_if if k.imag >= -1 else _jost_complex_else)(mp, l, k, depth)


def _jost_complex_if(mp, l, k, depth):
    """Where im(k) >= -1.

    8 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    return (P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)


def _jost_complex_else(mp, l, k, depth):
    """Except where im(k) >= -1.

    17 operations, besides the routines that it calls.
    """
    Q_minus_k, P_minus_k = hankel_polynomials(mp, l, -k)
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    return -2*mp.j*born*k**(2*l + 1) + (P_minus_k*u_below_z - Q_minus_k*u_z)*mp.exp(-mp.j*k)


def s_matrix(mp, l, k, depth):
    """The S-matrix, the outgoing wave's amplitude over the incoming wave's.

    18 operations, besides the routines that it calls.
    """
    if k.imag:
        return _s_matrix_complex(mp, l, k, depth)
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    u_below_z, u_z = u_pair(mp, l, z)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    Q_k, P_k = hankel_polynomials(mp, l, k)
    f = -mp.j*born*k**(2*l + 1) + ((P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)).real
    return mp.conj(f)/f


def _s_matrix_complex(mp, l, k, depth):
    """For complex k."""
    return (_s_matrix_complex_if if k.imag**2 <= 1 else _s_matrix_complex_else)(mp, l, k, depth)


def _s_matrix_complex_if(mp, l, k, depth):
    """Where im(k)**2 <= 1.

    12 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    u_below_z, u_z = u_pair(mp, l, z)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    return 2*mp.j*born*k**(2*l + 1)/jost(mp, l, k, depth) + 1


def _s_matrix_complex_else(mp, l, k, depth):
    """Except where im(k)**2 <= 1.

    4 operations, besides the routines that it calls.
    """
    return jost(mp, l, -k, depth)/jost(mp, l, k, depth)


def phase_shift(mp, l, k, depth):
    """The phase shift. Its formula holds modulo pi.

    70 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    u_below_z, u_z = u_pair(mp, l, z)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    Q_k, P_k = hankel_polynomials(mp, l, k)
    real = ((P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)).real
    principal = mp.atan2(born*k**(2*l + 1), real)
    outer_phase_tangent = mp.sqrt(max(0, k_squared + mp.mpf(-mp.mpmathify(2*l + 1)**2)/4))/(l + mp.mpf(1)/2)
    outer_phase = (l + mp.mpf(1)/2)*(outer_phase_tangent - mp.atan(outer_phase_tangent)) + mp.mpf(mp.pi)/4
    odd = mp.mpmathify(1 if u_z < 0 else 0)
    inner_phase_tangent = mp.sqrt(max(0, z + mp.mpf(-mp.mpmathify(2*l + 1)**2)/4))/(l + mp.mpf(1)/2)
    inner_phase = (inner_phase_tangent - mp.atan(inner_phase_tangent))*(l + mp.mpf(1)/2) + mp.mpf(mp.pi)/4
    nodes = odd + 2*mp.nint(inner_phase/(2*mp.pi) - odd/2 + mp.mpf(-1)/4)
    estimate = -outer_phase + mp.pi*(nodes + mp.mpf(1)/2)
    return principal + 2*mp.pi*mp.nint((estimate - principal)/(2*mp.pi))


def cross_section(mp, l, k, depth):
    """The partial elastic cross section.

    18 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    scaled = born*k**(2*l)
    return 4*mp.pi*scaled**2*(2*l + 1)/abs(P_k*u_below_z - Q_k*u_z)**2


def scattering_length(mp, l, depth):
    """The scattering length, the limit of -tan(eta) / k**(2l + 1) at threshold.

    11 operations, besides the routines that it calls.
    """
    u_below_depth, u_depth = u_pair(mp, l, depth)
    u_below_depth_, u_depth_ = u_pair(mp, l + 1, depth)
    return -depth*u_depth_/(u_below_depth*double_factorial(mp, 2*l - 1)*double_factorial(mp, 2*l + 1))


def wave_function(mp, l, k, r, depth):
    """The scattering solution, the regular solution over the Jost function."""
    return (_wave_function_if if r <= 1 else _wave_function_else)(mp, l, k, r, depth)


def _wave_function_if(mp, l, k, r, depth):
    """Where r <= 1.

    15 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    f = (P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)
    power = (k*r)**(l + 1)
    inner = r**2*z
    u_below_inner, u_inner = u_pair(mp, l, inner)
    return power*u_inner/f


def _wave_function_else(mp, l, k, r, depth):
    """Except where r <= 1.

    26 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    f = (P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)
    power = (k*r)**(l + 1)
    outer = k**2*r**2
    u_below_outer, u_outer = u_pair(mp, l, outer)
    regular = power*u_outer
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    w_below_outer, w_outer = w_pair(mp, l, outer)
    scattered = k*w_outer*(k/r)**l
    return (born*scattered + regular*f.real)/f
