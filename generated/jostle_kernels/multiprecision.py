# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The kernels for an mpmath context ``mp`` and its numbers, at its precision."""

from .entire_mp import differences, double_factorial, hankel_polynomials, overlap_integral, ratio, u_pair, w_pair


def background_slope(mp, l, pole_re, pole_im):
    """The linear coefficient of the elastic background phase, the same for all higher waves.

    5 operations, besides the routines that it calls.
    """
    return 2*pole_im/(pole_im**2 + pole_re**2)


def mixing_angle(mp, l, depth, depth2, gap, coupling):
    """The angle that diagonalises the potential inside the well.

    5 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    return mp.atan2(2*coupling, spacing)/2


def jost_matrix(mp, l, k, depth, depth2, gap, coupling):
    """The Jost matrix, the weights of the incoming waves in the regular solution.

    83 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    Q_k, P_k = hankel_polynomials(mp, l, k)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_b, u_b = u_pair(mp, l, b)
    g1b = P_k*u_below_b - Q_k*u_b
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(mp, l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    cos_squared = 1/(t**2 + 1)
    D_below, D = differences(mp, l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = -D*Q_k + D_below*P_k
    k2 = mp.sqrt(gap + k**2)
    weight = mp.mpmathify(ratio(mp, k2, k)**(l + 1) if abs(k) > 0 else (ratio(mp, -k + k2, k) + 1)**(l + 1))
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    g2ab = -D*Q_k2 + D_below*P_k2
    g2a = P_k2*u_below_a - Q_k2*u_a
    g2b = P_k2*u_below_b - Q_k2*u_b
    return mp.matrix([[cos_squared*(g1a + g1b*t**2)*mp.exp(mp.j*k), -coupling*g1ab*weight*mp.exp(mp.j*k)], [-coupling*g2ab*mp.exp(mp.j*k2)/weight, cos_squared*(g2a*t**2 + g2b)*mp.exp(mp.j*k2)]])


def coupled_s_matrix(mp, l, k, depth, depth2, gap, coupling):
    """The S-matrix of both channels.

    117 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(mp, l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = mp.sqrt(gap + k**2)
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_b, u_b = u_pair(mp, l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(g1a*g2b + g1b*g2a*t**2)
    energy1 = k**2
    u_below_energy1, u_energy1 = u_pair(mp, l, energy1)
    L = overlap_integral(mp, l, energy1, a, u_below_energy1, u_energy1, u_below_a, u_a)
    born1a = L*(coupling*t + depth)
    L_ = overlap_integral(mp, l, energy1, b, u_below_energy1, u_energy1, u_below_b, u_b)
    born1b = L_*(-coupling*t + depth2 + gap)
    elastic1 = cos_squared*(born1a*g2b + born1b*g2a*t**2)*mp.exp(-mp.j*k)/det
    L__ = overlap_integral(mp, l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L__*k2**l
    transition = coupling*k**l*second
    s12 = -2*mp.j*mp.sqrt(k)*mp.sqrt(k2)*transition*mp.exp(-mp.j*(k + k2))/det
    energy2 = gap + k**2
    u_below_energy2, u_energy2 = u_pair(mp, l, energy2)
    L___ = overlap_integral(mp, l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(-coupling*t + depth2)
    L____ = overlap_integral(mp, l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L____*(coupling*t + depth - gap)
    elastic2 = cos_squared*(born2a*g1b*t**2 + born2b*g1a)*mp.exp(-mp.j*k2)/det
    return mp.matrix([[2*mp.j*elastic1*k**(2*l + 1) + 1, s12], [s12, 2*mp.j*elastic2*k2**(2*l + 1) + 1]])


def s12_exact(mp, l, k, depth, depth2, gap, coupling):
    """The off-diagonal element of the S-matrix, to all orders in the coupling.

    66 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(mp, l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = mp.sqrt(gap + k**2)
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_b, u_b = u_pair(mp, l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(g1a*g2b + g1b*g2a*t**2)
    L = overlap_integral(mp, l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*k2**l
    transition = coupling*k**l*second
    return -2*mp.j*mp.sqrt(k)*mp.sqrt(k2)*transition*mp.exp(-mp.j*(k + k2))/det


def loss_rate_exact(mp, l, k, depth, depth2, gap, coupling):
    """The partial two-body loss rate, to all orders in the coupling."""
    return (_loss_rate_exact_if if gap + k**2 < 0 else _loss_rate_exact_else)(mp, l, k, depth, depth2, gap, coupling)


def _loss_rate_exact_if(mp, l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _loss_rate_exact_else(mp, l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    105 operations, besides the routines that it calls.
    """
    k2 = mp.sqrt(gap + k**2)
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_a, u_a = u_pair(mp, l, a)
    u_below_b, u_b = u_pair(mp, l, b)
    L = overlap_integral(mp, l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*k2**l
    transition = coupling*k**l*second
    Q_k, P_k = hankel_polynomials(mp, l, k)
    barrier_k = abs(P_k)**2
    shift = (Q_k*mp.conj(P_k)).real
    power = k**l
    scale = 1/mp.mpmathify(double_factorial(mp, 2*l - 1))
    h1a = scale*(barrier_k*u_below_a + mp.j*k*power**2*u_a - shift*u_a)
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    barrier_k2 = abs(P_k2)**2
    shift_ = (Q_k2*mp.conj(P_k2)).real
    power_ = k2**l
    h2b = scale*(barrier_k2*u_below_b + mp.j*k2*power_**2*u_b - shift_*u_b)
    h1b = scale*(barrier_k*u_below_b + mp.j*k*power**2*u_b - shift*u_b)
    h2a = scale*(barrier_k2*u_below_a + mp.j*k2*power_**2*u_a - shift_*u_a)
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(h1a*h2b + h1b*h2a*t**2)
    turned = barrier_k*scale**2
    turned_ = barrier_k2*scale**2
    weight = transition*turned*turned_/abs(det)**2
    return 8*mp.pi*k2*transition*weight*(2*l + 1)


def regular_solution(mp, l, k, r, depth, depth2, gap, coupling):
    """The regular solution: column j starts from the origin as the free wave of channel j."""
    return (_regular_solution_if if r <= 1 else _regular_solution_else)(mp, l, k, r, depth, depth2, gap, coupling)


def _regular_solution_if(mp, l, k, r, depth, depth2, gap, coupling):
    """Where r <= 1.

    65 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    b_r = b*r**2
    u_below_b_r, u_b_r = u_pair(mp, l, b_r)
    z = depth + k**2
    a = coupling*t + z
    a_r = a*r**2
    u_below_a_r, u_a_r = u_pair(mp, l, a_r)
    cos_squared = 1/(t**2 + 1)
    k2 = mp.sqrt(gap + k**2)
    D_below, D = differences(mp, l, a_r, b_r, u_below_a_r, u_a_r, u_below_b_r, u_b_r)
    return mp.matrix([[cos_squared*(k*r)**(l + 1)*(t**2*u_b_r + u_a_r), -D*coupling*r**2*(k2*r)**(l + 1)], [-D*coupling*r**2*(k*r)**(l + 1), cos_squared*(k2*r)**(l + 1)*(t**2*u_a_r + u_b_r)]])


def _regular_solution_else(mp, l, k, r, depth, depth2, gap, coupling):
    """Except where r <= 1.

    157 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    energy1 = k**2
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_energy1, u_energy1 = u_pair(mp, l, energy1)
    u_below_b, u_b = u_pair(mp, l, b)
    L = overlap_integral(mp, l, energy1, b, u_below_energy1, u_energy1, u_below_b, u_b)
    born1b = L*(-coupling*t + depth2 + gap)
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(mp, l, a)
    L_ = overlap_integral(mp, l, energy1, a, u_below_energy1, u_energy1, u_below_a, u_a)
    born1a = L_*(coupling*t + depth)
    cos_squared = 1/(t**2 + 1)
    x1 = k*r
    Q_x1, P_x1 = hankel_polynomials(mp, l, x1)
    outgoing1 = P_x1*mp.exp(mp.j*x1)/r**l
    Q_k, P_k = hankel_polynomials(mp, l, k)
    g1b = P_k*u_below_b - Q_k*u_b
    g1a = P_k*u_below_a - Q_k*u_a
    x1_squared = k**2*r**2
    u_below_x1_squared, u_x1_squared = u_pair(mp, l, x1_squared)
    regular1 = r**(l + 1)*u_x1_squared
    real11 = (cos_squared*outgoing1*(born1a + born1b*t**2) + cos_squared*regular1*(g1a + g1b*t**2)*mp.exp(mp.j*k)).real
    k2 = mp.sqrt(gap + k**2)
    D_below, D = differences(mp, l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = -D*Q_k + D_below*P_k
    real12 = (-coupling*g1ab*regular1*mp.exp(mp.j*k) - coupling*outgoing1*(D*u_below_energy1 - D_below*u_energy1)).real
    energy2 = gap + k**2
    u_below_energy2, u_energy2 = u_pair(mp, l, energy2)
    x2 = k2*r
    Q_x2, P_x2 = hankel_polynomials(mp, l, x2)
    outgoing2 = P_x2*mp.exp(mp.j*x2)/r**l
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    g2ab = -D*Q_k2 + D_below*P_k2
    x2_squared = r**2*(gap + k**2)
    u_below_x2_squared, u_x2_squared = u_pair(mp, l, x2_squared)
    regular2 = r**(l + 1)*u_x2_squared
    real21 = (-coupling*g2ab*regular2*mp.exp(mp.j*k2) - coupling*outgoing2*(D*u_below_energy2 - D_below*u_energy2)).real
    L__ = overlap_integral(mp, l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L__*(coupling*t + depth - gap)
    L___ = overlap_integral(mp, l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(-coupling*t + depth2)
    g2a = P_k2*u_below_a - Q_k2*u_a
    g2b = P_k2*u_below_b - Q_k2*u_b
    real22 = (cos_squared*outgoing2*(born2a*t**2 + born2b) + cos_squared*regular2*(g2a*t**2 + g2b)*mp.exp(mp.j*k2)).real
    return mp.matrix([[k**(l + 1)*real11, k2**(l + 1)*real12], [k**(l + 1)*real21, k2**(l + 1)*real22]])


def scattering_solution(mp, l, k, r, depth, depth2, gap, coupling):
    """The scattering solution: column j has an incoming wave in channel j alone."""
    return (_scattering_solution_if if r <= 1 else _scattering_solution_else)(mp, l, k, r, depth, depth2, gap, coupling)


def _scattering_solution_if(mp, l, k, r, depth, depth2, gap, coupling):
    """Where r <= 1.

    153 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(mp, l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = mp.sqrt(gap + k**2)
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_b, u_b = u_pair(mp, l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(g1a*g2b + g1b*g2a*t**2)
    a_r = a*r**2
    u_below_a_r, u_a_r = u_pair(mp, l, a_r)
    b_r = b*r**2
    u_below_b_r, u_b_r = u_pair(mp, l, b_r)
    top11 = cos_squared*(g2a*t**2*u_b_r + g2b*u_a_r)
    D_below, D = differences(mp, l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = -D*Q_k + D_below*P_k
    D_below_, D_ = differences(mp, l, a_r, b_r, u_below_a_r, u_a_r, u_below_b_r, u_b_r)
    top12 = -coupling*mp.mpmathify(ratio(mp, -g1a*u_b_r + g1b*u_a_r, a - b) if abs(a - b) > mp.mpf((2*l + 1)*(2*l + 3))/8 + abs(a)/8 else D_*r**2*mp.mpmathify(g1a if spacing <= 0 else g1b) - g1ab*mp.mpmathify(u_a_r if spacing <= 0 else u_b_r))
    g2ab = -D*Q_k2 + D_below*P_k2
    top21 = -coupling*mp.mpmathify(ratio(mp, -g2a*u_b_r + g2b*u_a_r, a - b) if abs(a - b) > mp.mpf((2*l + 1)*(2*l + 3))/8 + abs(a)/8 else D_*r**2*mp.mpmathify(g2a if spacing <= 0 else g2b) - g2ab*mp.mpmathify(u_a_r if spacing <= 0 else u_b_r))
    top22 = cos_squared*(g1a*u_b_r + g1b*t**2*u_a_r)
    return mp.matrix([[top11*(k*r)**(l + 1)*mp.exp(-mp.j*k)/det, top12*(k2*r)**(l + 1)*mp.exp(-mp.j*k2)/det], [top21*(k*r)**(l + 1)*mp.exp(-mp.j*k)/det, top22*(k2*r)**(l + 1)*mp.exp(-mp.j*k2)/det]])


def _scattering_solution_else(mp, l, k, r, depth, depth2, gap, coupling):
    """Except where r <= 1.

    134 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(mp, l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = mp.sqrt(gap + k**2)
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_b, u_b = u_pair(mp, l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(g1a*g2b + g1b*g2a*t**2)
    energy1 = k**2
    u_below_energy1, u_energy1 = u_pair(mp, l, energy1)
    L = overlap_integral(mp, l, energy1, a, u_below_energy1, u_energy1, u_below_a, u_a)
    born1a = L*(coupling*t + depth)
    L_ = overlap_integral(mp, l, energy1, b, u_below_energy1, u_energy1, u_below_b, u_b)
    born1b = L_*(-coupling*t + depth2 + gap)
    elastic1 = cos_squared*(born1a*g2b + born1b*g2a*t**2)*mp.exp(-mp.j*k)/det
    x1 = k*r
    Q_x1, P_x1 = hankel_polynomials(mp, l, x1)
    outgoing1 = P_x1*mp.exp(mp.j*x1)/r**l
    x1_squared = k**2*r**2
    u_below_x1_squared, u_x1_squared = u_pair(mp, l, x1_squared)
    regular1 = r**(l + 1)*u_x1_squared
    L__ = overlap_integral(mp, l, a, b, u_below_a, u_a, u_below_b, u_b)
    lost = -L__*coupling*mp.exp(-mp.j*(k + k2))/det
    x2 = k2*r
    Q_x2, P_x2 = hankel_polynomials(mp, l, x2)
    outgoing2 = P_x2*mp.exp(mp.j*x2)/r**l
    energy2 = gap + k**2
    u_below_energy2, u_energy2 = u_pair(mp, l, energy2)
    L___ = overlap_integral(mp, l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(-coupling*t + depth2)
    L____ = overlap_integral(mp, l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L____*(coupling*t + depth - gap)
    elastic2 = cos_squared*(born2a*g1b*t**2 + born2b*g1a)*mp.exp(-mp.j*k2)/det
    x2_squared = r**2*(gap + k**2)
    u_below_x2_squared, u_x2_squared = u_pair(mp, l, x2_squared)
    regular2 = r**(l + 1)*u_x2_squared
    return mp.matrix([[k**(l + 1)*(elastic1*outgoing1 + regular1), k2**(l + 1)*lost*outgoing1], [k**(l + 1)*lost*outgoing2, k2**(l + 1)*(elastic2*outgoing2 + regular2)]])


def overlap(mp, l, k, depth, depth2, gap):
    """The overlap integral of the two inner waves over the well.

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
    return (_loss_rate_dwba_if if gap + k**2 < 0 else _loss_rate_dwba_else)(mp, l, k, depth, depth2, gap, coupling)


def _loss_rate_dwba_if(mp, l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _loss_rate_dwba_else(mp, l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    53 operations, besides the routines that it calls.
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
    barrier_k = abs(P_k)**2
    shift = (Q_k*mp.conj(P_k)).real
    power = k**l
    f1 = barrier_k*u_below_z + mp.j*k*power**2*u_z - shift*u_z
    enhancement1 = barrier_k/abs(f1)**2
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    barrier_k2 = abs(P_k2)**2
    shift_ = (Q_k2*mp.conj(P_k2)).real
    power_ = k2**l
    f2 = barrier_k2*u_below_z2 + mp.j*k2*power_**2*u_z2 - shift_*u_z2
    enhancement2 = barrier_k2/abs(f2)**2
    weight = enhancement1*enhancement2*transition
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

    39 operations, besides the routines that it calls.
    """
    argument = mp.sqrt(gap)
    Q_argument, P_argument = hankel_polynomials(mp, l, argument)
    barrier = abs(P_argument)**2
    argument_ = depth2 + gap
    u_below_argument_, u_argument_ = u_pair(mp, l, argument_)
    shift = (Q_argument*mp.conj(P_argument)).real
    power = mp.sqrt(gap)**l
    f2 = mp.j*argument*power**2*u_argument_ + barrier*u_below_argument_ - shift*u_argument_
    modulus = abs(f2)**2/barrier
    u_below_depth, u_depth = u_pair(mp, l, depth)
    L = overlap_integral(mp, l, depth, argument_, u_below_depth, u_depth, u_below_argument_, u_argument_)
    ratio_ = L*mp.sqrt(gap)**l/(u_below_depth*double_factorial(mp, 2*l - 1))
    return 8*mp.pi*coupling**2*mp.sqrt(gap)*ratio_**2*(2*l + 1)/modulus


def inelastic_cross_section_dwba(mp, l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, in the DWBA."""
    return (_inelastic_cross_section_dwba_if if gap + k**2 < 0 else _inelastic_cross_section_dwba_else)(mp, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_dwba_if(mp, l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_dwba_else(mp, l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0."""
    return (_inelastic_cross_section_dwba_else_if if k > 0 else _inelastic_cross_section_dwba_else_else)(mp, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_dwba_else_if(mp, l, k, depth, depth2, gap, coupling):
    """Where k > 0.

    54 operations, besides the routines that it calls.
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
    barrier_k = abs(P_k)**2
    shift = (Q_k*mp.conj(P_k)).real
    power = k**l
    f1 = barrier_k*u_below_z + mp.j*k*power**2*u_z - shift*u_z
    enhancement1 = barrier_k/abs(f1)**2
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    barrier_k2 = abs(P_k2)**2
    shift_ = (Q_k2*mp.conj(P_k2)).real
    power_ = k2**l
    f2 = barrier_k2*u_below_z2 + mp.j*k2*power_**2*u_z2 - shift_*u_z2
    enhancement2 = barrier_k2/abs(f2)**2
    weight = enhancement1*enhancement2*transition
    strength = 4*mp.pi*transition*weight*(2*l + 1)
    return k2*strength/k


def _inelastic_cross_section_dwba_else_else(mp, l, k, depth, depth2, gap, coupling):
    """Except where k > 0.

    56 operations, besides the routines that it calls.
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
    barrier_k = abs(P_k)**2
    shift = (Q_k*mp.conj(P_k)).real
    power = k**l
    f1 = barrier_k*u_below_z + mp.j*k*power**2*u_z - shift*u_z
    enhancement1 = barrier_k/abs(f1)**2
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    barrier_k2 = abs(P_k2)**2
    shift_ = (Q_k2*mp.conj(P_k2)).real
    power_ = k2**l
    f2 = barrier_k2*u_below_z2 + mp.j*k2*power_**2*u_z2 - shift_*u_z2
    enhancement2 = barrier_k2/abs(f2)**2
    weight = enhancement1*enhancement2*transition
    strength = 4*mp.pi*transition*weight*(2*l + 1)
    return strength + ratio(mp, strength*(-k + k2), k)


def inelastic_cross_section_exact(mp, l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, to all orders in the coupling."""
    return (_inelastic_cross_section_exact_if if gap + k**2 < 0 else _inelastic_cross_section_exact_else)(mp, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_exact_if(mp, l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_exact_else(mp, l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0."""
    return (_inelastic_cross_section_exact_else_if if k > 0 else _inelastic_cross_section_exact_else_else)(mp, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_exact_else_if(mp, l, k, depth, depth2, gap, coupling):
    """Where k > 0.

    106 operations, besides the routines that it calls.
    """
    k2 = mp.sqrt(gap + k**2)
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_a, u_a = u_pair(mp, l, a)
    u_below_b, u_b = u_pair(mp, l, b)
    L = overlap_integral(mp, l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*k2**l
    transition = coupling*k**l*second
    Q_k, P_k = hankel_polynomials(mp, l, k)
    barrier_k = abs(P_k)**2
    shift = (Q_k*mp.conj(P_k)).real
    power = k**l
    scale = 1/mp.mpmathify(double_factorial(mp, 2*l - 1))
    h1a = scale*(barrier_k*u_below_a + mp.j*k*power**2*u_a - shift*u_a)
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    barrier_k2 = abs(P_k2)**2
    shift_ = (Q_k2*mp.conj(P_k2)).real
    power_ = k2**l
    h2b = scale*(barrier_k2*u_below_b + mp.j*k2*power_**2*u_b - shift_*u_b)
    h1b = scale*(barrier_k*u_below_b + mp.j*k*power**2*u_b - shift*u_b)
    h2a = scale*(barrier_k2*u_below_a + mp.j*k2*power_**2*u_a - shift_*u_a)
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(h1a*h2b + h1b*h2a*t**2)
    turned = barrier_k*scale**2
    turned_ = barrier_k2*scale**2
    weight = transition*turned*turned_/abs(det)**2
    strength = 4*mp.pi*transition*weight*(2*l + 1)
    return k2*strength/k


def _inelastic_cross_section_exact_else_else(mp, l, k, depth, depth2, gap, coupling):
    """Except where k > 0.

    108 operations, besides the routines that it calls.
    """
    k2 = mp.sqrt(gap + k**2)
    spacing = -depth + depth2 + gap
    splitting = mp.sqrt(4*coupling**2 + spacing**2)
    signed = mp.mpmathify(splitting if spacing <= 0 else -splitting)
    t = ratio(mp, 2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_a, u_a = u_pair(mp, l, a)
    u_below_b, u_b = u_pair(mp, l, b)
    L = overlap_integral(mp, l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*k2**l
    transition = coupling*k**l*second
    Q_k, P_k = hankel_polynomials(mp, l, k)
    barrier_k = abs(P_k)**2
    shift = (Q_k*mp.conj(P_k)).real
    power = k**l
    scale = 1/mp.mpmathify(double_factorial(mp, 2*l - 1))
    h1a = scale*(barrier_k*u_below_a + mp.j*k*power**2*u_a - shift*u_a)
    Q_k2, P_k2 = hankel_polynomials(mp, l, k2)
    barrier_k2 = abs(P_k2)**2
    shift_ = (Q_k2*mp.conj(P_k2)).real
    power_ = k2**l
    h2b = scale*(barrier_k2*u_below_b + mp.j*k2*power_**2*u_b - shift_*u_b)
    h1b = scale*(barrier_k*u_below_b + mp.j*k*power**2*u_b - shift*u_b)
    h2a = scale*(barrier_k2*u_below_a + mp.j*k2*power_**2*u_a - shift_*u_a)
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(h1a*h2b + h1b*h2a*t**2)
    turned = barrier_k*scale**2
    turned_ = barrier_k2*scale**2
    weight = transition*turned*turned_/abs(det)**2
    strength = 4*mp.pi*transition*weight*(2*l + 1)
    return strength + ratio(mp, strength*(-k + k2), k)


def inelastic_phase_dwba(mp, l, k, depth, depth2, gap, coupling):
    """The complex phase of s12 in the DWBA. Its imaginary part is the attenuation.

    5 operations, besides the routines that it calls.
    """
    return -mp.j*mp.log(s12_dwba(mp, l, k, depth, depth2, gap, coupling))/2


def inelastic_phase_exact(mp, l, k, depth, depth2, gap, coupling):
    """The complex phase of the exact s12. Its imaginary part is the attenuation.

    5 operations, besides the routines that it calls.
    """
    return -mp.j*mp.log(s12_exact(mp, l, k, depth, depth2, gap, coupling))/2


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
    """The phase of a resonance.

    9 operations, besides the routines that it calls.
    """
    return mp.atan2(-2*k*pole_im, pole_im**2 + (-k + pole_re)*(k + pole_re))


def axis_pair_phase(mp, l, k, binding, binding2):
    """The resonant phase of two zeros on the imaginary axis.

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


def off_axis_factor(mp, l, k, pole_re, pole_im):
    """The factor of one s-wave zero that loss has moved off the imaginary axis.

    4 operations, besides the routines that it calls.
    """
    return mp.j*(k - mp.j*pole_im + pole_re)


def off_axis_loss_rate(mp, l, k, pole_re, pole_im, amplitude, re_c, re_e):
    """The shape function of the loss rate near one zero off the imaginary axis.

    19 operations, besides the routines that it calls.
    """
    return 2*mp.pi*amplitude**2*k**(2*l)*(2*l + 1)*mp.exp(k**4*re_e + k**2*re_c)/abs(off_axis_factor(mp, l, k, pole_re, pole_im))**2


def amplitude_sensitivity(mp, l, amplitude):
    """The logarithmic derivative of any shape function by its amplitude.

    1 operations, besides the routines that it calls.
    """
    return 2/amplitude


def background_sensitivity(mp, l, k):
    """The logarithmic derivative of any shape function by re_c.

    1 operations, besides the routines that it calls.
    """
    return k**2


def binding_sensitivity(mp, l, k, binding):
    """The logarithmic derivative of one_pole_loss_rate by binding.

    6 operations, besides the routines that it calls.
    """
    return -2*binding/(binding**2 + k**2)


def pole_re_sensitivity(mp, l, k, pole_re, pole_im):
    """The logarithmic derivative of two_pole_loss_rate by the square of pole_re.

    10 operations, besides the routines that it calls.
    """
    return (-2*pole_im**2 + 2*(k - pole_re)*(k + pole_re))/abs(two_pole_factor(mp, l, k, pole_re, pole_im))**2


def pole_im_sensitivity(mp, l, k, pole_re, pole_im):
    """The logarithmic derivative of two_pole_loss_rate by pole_im.

    11 operations, besides the routines that it calls.
    """
    return -4*pole_im*(k**2 + pole_im**2 + pole_re**2)/abs(two_pole_factor(mp, l, k, pole_re, pole_im))**2


def off_axis_re_sensitivity(mp, l, k, pole_re, pole_im):
    """The logarithmic derivative of off_axis_loss_rate by pole_re.

    13 operations, besides the routines that it calls.
    """
    return -2*(k + pole_re)/(k**2 + 2*k*pole_re + pole_im**2 + pole_re**2)


def off_axis_im_sensitivity(mp, l, k, pole_re, pole_im):
    """The logarithmic derivative of off_axis_loss_rate by pole_im.

    11 operations, besides the routines that it calls.
    """
    return -2*pole_im/(k**2 + 2*k*pole_re + pole_im**2 + pole_re**2)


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
    real = ((P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)).real
    f = -mp.j*born*k**(2*l + 1) + real
    return mp.conj(f)/f


def _s_matrix_complex(mp, l, k, depth):
    """For complex k."""
    return (_s_matrix_complex_if if k.imag**2 <= 1 else _s_matrix_complex_else)(mp, l, k, depth)


def _s_matrix_complex_if(mp, l, k, depth):
    """Where im(k)**2 <= 1.

    18 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(mp, l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l, z)
    f = (P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    return 2*mp.j*born*k**(2*l + 1)/f + 1


def _s_matrix_complex_else(mp, l, k, depth):
    """Except where im(k)**2 <= 1.

    4 operations, besides the routines that it calls.
    """
    return jost(mp, l, -k, depth)/jost(mp, l, k, depth)


def phase_shift(mp, l, k, depth):
    """The phase shift. Its formula holds modulo pi.

    76 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    u_below_z, u_z = u_pair(mp, l, z)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    rise = born*k**(2*l + 1)
    Q_k, P_k = hankel_polynomials(mp, l, k)
    real = ((P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)).real
    principal = mp.atan2(rise, real)
    outer_phase_squared = max(k_squared, mp.mpmathify(l + mp.mpf(1)/2)**2)
    outer_phase_ratio = mp.mpmathify(l + mp.mpf(1)/2)**2/outer_phase_squared
    outer_phase = mp.mpf(-mp.pi*l)/2 + mp.sqrt(outer_phase_squared)*(outer_phase_ratio*(21*outer_phase_ratio/250 + mp.mpf(97)/200) + 1)
    odd = mp.mpmathify(1 if u_z < 0 else 0)
    inner_phase_squared = max(z, mp.mpmathify(l + mp.mpf(1)/2)**2)
    inner_phase_ratio = mp.mpmathify(l + mp.mpf(1)/2)**2/inner_phase_squared
    inner_phase = mp.sqrt(inner_phase_squared)*(inner_phase_ratio*(21*inner_phase_ratio/250 + mp.mpf(97)/200) + 1) + mp.mpf(-mp.pi*l)/2
    nodes = odd + 2*mp.nint(inner_phase/(2*mp.pi) - odd/2 + mp.mpf(-1)/4)
    estimate = -outer_phase + mp.pi*(nodes + mp.mpf(1)/2)
    return principal + 2*mp.pi*mp.nint((estimate - principal)/(2*mp.pi))


def cross_section(mp, l, k, depth):
    """The partial elastic cross section.

    27 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    u_below_z, u_z = u_pair(mp, l, z)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    Q_k, P_k = hankel_polynomials(mp, l, k)
    real = ((P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)).real
    f = -mp.j*born*k**(2*l + 1) + real
    scaled = born*k**(2*l)
    return 4*mp.pi*scaled**2*(2*l + 1)/abs(f)**2


def scattering_length(mp, l, depth):
    """The scattering length, the limit of -tan(eta) / k**(2l + 1) at threshold.

    11 operations, besides the routines that it calls.
    """
    u_below_depth, u_depth = u_pair(mp, l, depth)
    at_threshold = u_below_depth
    u_below_depth_, u_depth_ = u_pair(mp, l + 1, depth)
    return -depth*u_depth_/(at_threshold*double_factorial(mp, 2*l - 1)*double_factorial(mp, 2*l + 1))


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

    31 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    u_below_z, u_z = u_pair(mp, l, z)
    L = overlap_integral(mp, l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    Q_k, P_k = hankel_polynomials(mp, l, k)
    real = ((P_k*u_below_z - Q_k*u_z)*mp.exp(mp.j*k)).real
    f = -mp.j*born*k**(2*l + 1) + real
    power = (k*r)**(l + 1)
    outer = k_squared*r**2
    u_below_outer, u_outer = u_pair(mp, l, outer)
    regular = power*u_outer
    w_below_outer, w_outer = w_pair(mp, l, outer)
    scattered = k*w_outer*(k/r)**l
    return (born*scattered + regular*f.real)/f


def jost_derivative(mp, l, k, depth):
    """The derivative of the Jost function with respect to k.

    11 operations, besides the routines that it calls.
    """
    if k.imag:
        return _jost_derivative_complex(mp, l, k, depth)
    k_squared = k**2
    w_below_k_squared, w_k_squared = w_pair(mp, l, k_squared)
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    regular = mp.j*k**(2*l)*u_below_k_squared
    z = depth + k_squared
    u_below_z, u_z = u_pair(mp, l + 1, z)
    inner = -depth*u_z
    return inner*(k*w_below_k_squared + regular)


def _jost_derivative_complex(mp, l, k, depth):
    """For complex k."""
    return (_jost_derivative_complex_if if abs(k) <= 1 else _jost_derivative_complex_else)(mp, l, k, depth)


def _jost_derivative_complex_if(mp, l, k, depth):
    """Where Abs(k) <= 1.

    11 operations, besides the routines that it calls.
    """
    k_squared = k**2
    w_below_k_squared, w_k_squared = w_pair(mp, l, k_squared)
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    regular = mp.j*k**(2*l)*u_below_k_squared
    z = depth + k_squared
    u_below_z, u_z = u_pair(mp, l + 1, z)
    inner = -depth*u_z
    return inner*(k*w_below_k_squared + regular)


def _jost_derivative_complex_else(mp, l, k, depth):
    """Except where Abs(k) <= 1."""
    return (_jost_derivative_complex_else_if if k.imag >= -1 else _jost_derivative_complex_else_else)(mp, l, k, depth)


def _jost_derivative_complex_else_if(mp, l, k, depth):
    """Where im(k) >= -1.

    9 operations, besides the routines that it calls.
    """
    z = depth + k**2
    u_below_z, u_z = u_pair(mp, l + 1, z)
    inner = -depth*u_z
    Q_k, P_k = hankel_polynomials(mp, l, k)
    return Q_k*inner*mp.exp(mp.j*k)/k


def _jost_derivative_complex_else_else(mp, l, k, depth):
    """Except where im(k) >= -1.

    15 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(mp, l, k_squared)
    regular = mp.j*k**(2*l)*u_below_k_squared
    Q_minus_k, P_minus_k = hankel_polynomials(mp, l, -k)
    z = depth + k_squared
    u_below_z, u_z = u_pair(mp, l + 1, z)
    inner = -depth*u_z
    return inner*(Q_minus_k*mp.exp(-mp.j*k)/k + 2*regular)
