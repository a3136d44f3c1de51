# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The kernels in ball arithmetic, whose operations the module ``ball`` provides."""


def background_slope(ball, l, pole_re, pole_im):
    """The linear coefficient of the elastic background phase, the same for all higher waves.

    5 operations, besides the routines that it calls.
    """
    return ball.divide(2*pole_im, ball.power(pole_im, 2) + ball.power(pole_re, 2))


def mixing_angle(ball, l, depth, depth2, gap, coupling):
    """The angle that diagonalises the potential inside the well.

    5 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    return ball.divide(ball.atan2(2*coupling, spacing), 2)


def jost_matrix(ball, l, k, depth, depth2, gap, coupling):
    """The Jost matrix, the weights of the incoming waves in the regular solution.

    83 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    Q_k, P_k = ball.hankel_polynomials(l, k)
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    u_below_b, u_b = ball.u_pair(l, b)
    g1b = P_k*u_below_b - Q_k*u_b
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    u_below_a, u_a = ball.u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    D_below, D = ball.differences(l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = -D*Q_k + D_below*P_k
    k2 = ball.sqrt(gap + ball.power(k, 2))
    weight = (ball.power(ball.ratio(k2, k), l + 1) if ball.sign(abs(k)) > 0 else ball.power(ball.ratio(-k + k2, k) + 1, l + 1))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    g2ab = -D*Q_k2 + D_below*P_k2
    g2a = P_k2*u_below_a - Q_k2*u_a
    g2b = P_k2*u_below_b - Q_k2*u_b
    return ball.matrix([[cos_squared*(g1a + g1b*ball.power(t, 2))*ball.exp(ball.i*k), -coupling*g1ab*weight*ball.exp(ball.i*k)], [ball.divide(-coupling*g2ab*ball.exp(ball.i*k2), weight), cos_squared*(g2a*ball.power(t, 2) + g2b)*ball.exp(ball.i*k2)]])


def coupled_s_matrix(ball, l, k, depth, depth2, gap, coupling):
    """The S-matrix of both channels.

    117 operations, besides the routines that it calls.
    """
    Q_k, P_k = ball.hankel_polynomials(l, k)
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    u_below_a, u_a = ball.u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = ball.sqrt(gap + ball.power(k, 2))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    u_below_b, u_b = ball.u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    det = cos_squared*(g1a*g2b + g1b*g2a*ball.power(t, 2))
    energy1 = ball.power(k, 2)
    u_below_energy1, u_energy1 = ball.u_pair(l, energy1)
    L = ball.overlap_integral(l, energy1, a, u_below_energy1, u_energy1, u_below_a, u_a)
    born1a = L*(coupling*t + depth)
    L_ = ball.overlap_integral(l, energy1, b, u_below_energy1, u_energy1, u_below_b, u_b)
    born1b = L_*(-coupling*t + depth2 + gap)
    elastic1 = ball.divide(cos_squared*(born1a*g2b + born1b*g2a*ball.power(t, 2)), det*ball.exp(ball.i*k))
    L__ = ball.overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L__*ball.power(k2, l)
    transition = coupling*ball.power(k, l)*second
    s12 = ball.divide(-2*ball.i*ball.sqrt(k)*ball.sqrt(k2)*transition, det*ball.exp(ball.i*(k + k2)))
    energy2 = gap + ball.power(k, 2)
    u_below_energy2, u_energy2 = ball.u_pair(l, energy2)
    L___ = ball.overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(-coupling*t + depth2)
    L____ = ball.overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L____*(coupling*t + depth - gap)
    elastic2 = ball.divide(cos_squared*(born2a*g1b*ball.power(t, 2) + born2b*g1a), det*ball.exp(ball.i*k2))
    return ball.matrix([[2*ball.i*elastic1*ball.power(k, 2*l + 1) + 1, s12], [s12, 2*ball.i*elastic2*ball.power(k2, 2*l + 1) + 1]])


def s12_exact(ball, l, k, depth, depth2, gap, coupling):
    """The off-diagonal element of the S-matrix, to all orders in the coupling.

    66 operations, besides the routines that it calls.
    """
    Q_k, P_k = ball.hankel_polynomials(l, k)
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    u_below_a, u_a = ball.u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = ball.sqrt(gap + ball.power(k, 2))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    u_below_b, u_b = ball.u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    det = cos_squared*(g1a*g2b + g1b*g2a*ball.power(t, 2))
    L = ball.overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*ball.power(k2, l)
    transition = coupling*ball.power(k, l)*second
    return ball.divide(-2*ball.i*ball.sqrt(k)*ball.sqrt(k2)*transition, det*ball.exp(ball.i*(k + k2)))


def loss_rate_exact(ball, l, k, depth, depth2, gap, coupling):
    """The partial two-body loss rate, to all orders in the coupling."""
    return (_loss_rate_exact_if if ball.sign(gap + ball.power(k, 2)) < 0 else _loss_rate_exact_else)(ball, l, k, depth, depth2, gap, coupling)


def _loss_rate_exact_if(ball, l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _loss_rate_exact_else(ball, l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    105 operations, besides the routines that it calls.
    """
    k2 = ball.sqrt(gap + ball.power(k, 2))
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    u_below_a, u_a = ball.u_pair(l, a)
    u_below_b, u_b = ball.u_pair(l, b)
    L = ball.overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*ball.power(k2, l)
    transition = coupling*ball.power(k, l)*second
    Q_k, P_k = ball.hankel_polynomials(l, k)
    barrier_k = ball.abs_squared(P_k)
    shift = ball.real(Q_k*ball.conjugate(P_k))
    power = ball.power(k, l)
    scale = ball.power(ball.double_factorial(2*l - 1), -1)
    h1a = scale*(barrier_k*u_below_a + ball.i*k*ball.power(power, 2)*u_a - shift*u_a)
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    barrier_k2 = ball.abs_squared(P_k2)
    shift_ = ball.real(Q_k2*ball.conjugate(P_k2))
    power_ = ball.power(k2, l)
    h2b = scale*(barrier_k2*u_below_b + ball.i*k2*ball.power(power_, 2)*u_b - shift_*u_b)
    h1b = scale*(barrier_k*u_below_b + ball.i*k*ball.power(power, 2)*u_b - shift*u_b)
    h2a = scale*(barrier_k2*u_below_a + ball.i*k2*ball.power(power_, 2)*u_a - shift_*u_a)
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    det = cos_squared*(h1a*h2b + h1b*h2a*ball.power(t, 2))
    turned = barrier_k*ball.power(scale, 2)
    turned_ = barrier_k2*ball.power(scale, 2)
    weight = ball.divide(transition*turned*turned_, ball.abs_squared(det))
    return 8*ball.pi()*k2*transition*weight*(2*l + 1)


def regular_solution(ball, l, k, r, depth, depth2, gap, coupling):
    """The regular solution: column j starts from the origin as the free wave of channel j."""
    return (_regular_solution_if if ball.sign(r - 1) <= 0 else _regular_solution_else)(ball, l, k, r, depth, depth2, gap, coupling)


def _regular_solution_if(ball, l, k, r, depth, depth2, gap, coupling):
    """Where r <= 1.

    65 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    b_r = b*ball.power(r, 2)
    u_below_b_r, u_b_r = ball.u_pair(l, b_r)
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    a_r = a*ball.power(r, 2)
    u_below_a_r, u_a_r = ball.u_pair(l, a_r)
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    k2 = ball.sqrt(gap + ball.power(k, 2))
    D_below, D = ball.differences(l, a_r, b_r, u_below_a_r, u_a_r, u_below_b_r, u_b_r)
    return ball.matrix([[cos_squared*ball.power(k*r, l + 1)*(ball.power(t, 2)*u_b_r + u_a_r), -D*coupling*ball.power(r, 2)*ball.power(k2*r, l + 1)], [-D*coupling*ball.power(r, 2)*ball.power(k*r, l + 1), cos_squared*ball.power(k2*r, l + 1)*(ball.power(t, 2)*u_a_r + u_b_r)]])


def _regular_solution_else(ball, l, k, r, depth, depth2, gap, coupling):
    """Except where r <= 1.

    157 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    energy1 = ball.power(k, 2)
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    u_below_energy1, u_energy1 = ball.u_pair(l, energy1)
    u_below_b, u_b = ball.u_pair(l, b)
    L = ball.overlap_integral(l, energy1, b, u_below_energy1, u_energy1, u_below_b, u_b)
    born1b = L*(-coupling*t + depth2 + gap)
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    u_below_a, u_a = ball.u_pair(l, a)
    L_ = ball.overlap_integral(l, energy1, a, u_below_energy1, u_energy1, u_below_a, u_a)
    born1a = L_*(coupling*t + depth)
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    x1 = k*r
    Q_x1, P_x1 = ball.hankel_polynomials(l, x1)
    outgoing1 = ball.divide(P_x1*ball.exp(ball.i*x1), ball.power(r, l))
    Q_k, P_k = ball.hankel_polynomials(l, k)
    g1b = P_k*u_below_b - Q_k*u_b
    g1a = P_k*u_below_a - Q_k*u_a
    x1_squared = ball.power(k, 2)*ball.power(r, 2)
    u_below_x1_squared, u_x1_squared = ball.u_pair(l, x1_squared)
    regular1 = ball.power(r, l + 1)*u_x1_squared
    real11 = ball.real(cos_squared*outgoing1*(born1a + born1b*ball.power(t, 2)) + cos_squared*regular1*(g1a + g1b*ball.power(t, 2))*ball.exp(ball.i*k))
    k2 = ball.sqrt(gap + ball.power(k, 2))
    D_below, D = ball.differences(l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = -D*Q_k + D_below*P_k
    real12 = ball.real(-coupling*g1ab*regular1*ball.exp(ball.i*k) - coupling*outgoing1*(D*u_below_energy1 - D_below*u_energy1))
    energy2 = gap + ball.power(k, 2)
    u_below_energy2, u_energy2 = ball.u_pair(l, energy2)
    x2 = k2*r
    Q_x2, P_x2 = ball.hankel_polynomials(l, x2)
    outgoing2 = ball.divide(P_x2*ball.exp(ball.i*x2), ball.power(r, l))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    g2ab = -D*Q_k2 + D_below*P_k2
    x2_squared = ball.power(r, 2)*(gap + ball.power(k, 2))
    u_below_x2_squared, u_x2_squared = ball.u_pair(l, x2_squared)
    regular2 = ball.power(r, l + 1)*u_x2_squared
    real21 = ball.real(-coupling*g2ab*regular2*ball.exp(ball.i*k2) - coupling*outgoing2*(D*u_below_energy2 - D_below*u_energy2))
    L__ = ball.overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L__*(coupling*t + depth - gap)
    L___ = ball.overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(-coupling*t + depth2)
    g2a = P_k2*u_below_a - Q_k2*u_a
    g2b = P_k2*u_below_b - Q_k2*u_b
    real22 = ball.real(cos_squared*outgoing2*(born2a*ball.power(t, 2) + born2b) + cos_squared*regular2*(g2a*ball.power(t, 2) + g2b)*ball.exp(ball.i*k2))
    return ball.matrix([[ball.power(k, l + 1)*real11, ball.power(k2, l + 1)*real12], [ball.power(k, l + 1)*real21, ball.power(k2, l + 1)*real22]])


def scattering_solution(ball, l, k, r, depth, depth2, gap, coupling):
    """The scattering solution: column j has an incoming wave in channel j alone."""
    return (_scattering_solution_if if ball.sign(r - 1) <= 0 else _scattering_solution_else)(ball, l, k, r, depth, depth2, gap, coupling)


def _scattering_solution_if(ball, l, k, r, depth, depth2, gap, coupling):
    """Where r <= 1.

    153 operations, besides the routines that it calls.
    """
    Q_k, P_k = ball.hankel_polynomials(l, k)
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    u_below_a, u_a = ball.u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = ball.sqrt(gap + ball.power(k, 2))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    u_below_b, u_b = ball.u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    det = cos_squared*(g1a*g2b + g1b*g2a*ball.power(t, 2))
    a_r = a*ball.power(r, 2)
    u_below_a_r, u_a_r = ball.u_pair(l, a_r)
    b_r = b*ball.power(r, 2)
    u_below_b_r, u_b_r = ball.u_pair(l, b_r)
    top11 = cos_squared*(g2a*ball.power(t, 2)*u_b_r + g2b*u_a_r)
    D_below, D = ball.differences(l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = -D*Q_k + D_below*P_k
    D_below_, D_ = ball.differences(l, a_r, b_r, u_below_a_r, u_a_r, u_below_b_r, u_b_r)
    top12 = -coupling*(ball.ratio(-g1a*u_b_r + g1b*u_a_r, a - b) if ball.sign(ball.divide(-(2*l + 1)*(2*l + 3), 8) + ball.divide(-abs(a), 8) + abs(a - b)) > 0 else D_*ball.power(r, 2)*(g1a if ball.sign(spacing) <= 0 else g1b) - g1ab*(u_a_r if ball.sign(spacing) <= 0 else u_b_r))
    g2ab = -D*Q_k2 + D_below*P_k2
    top21 = -coupling*(ball.ratio(-g2a*u_b_r + g2b*u_a_r, a - b) if ball.sign(ball.divide(-(2*l + 1)*(2*l + 3), 8) + ball.divide(-abs(a), 8) + abs(a - b)) > 0 else D_*ball.power(r, 2)*(g2a if ball.sign(spacing) <= 0 else g2b) - g2ab*(u_a_r if ball.sign(spacing) <= 0 else u_b_r))
    top22 = cos_squared*(g1a*u_b_r + g1b*ball.power(t, 2)*u_a_r)
    return ball.matrix([[ball.divide(top11*ball.power(k*r, l + 1), det*ball.exp(ball.i*k)), ball.divide(top12*ball.power(k2*r, l + 1), det*ball.exp(ball.i*k2))], [ball.divide(top21*ball.power(k*r, l + 1), det*ball.exp(ball.i*k)), ball.divide(top22*ball.power(k2*r, l + 1), det*ball.exp(ball.i*k2))]])


def _scattering_solution_else(ball, l, k, r, depth, depth2, gap, coupling):
    """Except where r <= 1.

    134 operations, besides the routines that it calls.
    """
    Q_k, P_k = ball.hankel_polynomials(l, k)
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    u_below_a, u_a = ball.u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = ball.sqrt(gap + ball.power(k, 2))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    u_below_b, u_b = ball.u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    det = cos_squared*(g1a*g2b + g1b*g2a*ball.power(t, 2))
    energy1 = ball.power(k, 2)
    u_below_energy1, u_energy1 = ball.u_pair(l, energy1)
    L = ball.overlap_integral(l, energy1, a, u_below_energy1, u_energy1, u_below_a, u_a)
    born1a = L*(coupling*t + depth)
    L_ = ball.overlap_integral(l, energy1, b, u_below_energy1, u_energy1, u_below_b, u_b)
    born1b = L_*(-coupling*t + depth2 + gap)
    elastic1 = ball.divide(cos_squared*(born1a*g2b + born1b*g2a*ball.power(t, 2)), det*ball.exp(ball.i*k))
    x1 = k*r
    Q_x1, P_x1 = ball.hankel_polynomials(l, x1)
    outgoing1 = ball.divide(P_x1*ball.exp(ball.i*x1), ball.power(r, l))
    x1_squared = ball.power(k, 2)*ball.power(r, 2)
    u_below_x1_squared, u_x1_squared = ball.u_pair(l, x1_squared)
    regular1 = ball.power(r, l + 1)*u_x1_squared
    L__ = ball.overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    lost = ball.divide(-L__*coupling, det*ball.exp(ball.i*(k + k2)))
    x2 = k2*r
    Q_x2, P_x2 = ball.hankel_polynomials(l, x2)
    outgoing2 = ball.divide(P_x2*ball.exp(ball.i*x2), ball.power(r, l))
    energy2 = gap + ball.power(k, 2)
    u_below_energy2, u_energy2 = ball.u_pair(l, energy2)
    L___ = ball.overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(-coupling*t + depth2)
    L____ = ball.overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L____*(coupling*t + depth - gap)
    elastic2 = ball.divide(cos_squared*(born2a*g1b*ball.power(t, 2) + born2b*g1a), det*ball.exp(ball.i*k2))
    x2_squared = ball.power(r, 2)*(gap + ball.power(k, 2))
    u_below_x2_squared, u_x2_squared = ball.u_pair(l, x2_squared)
    regular2 = ball.power(r, l + 1)*u_x2_squared
    return ball.matrix([[ball.power(k, l + 1)*(elastic1*outgoing1 + regular1), ball.power(k2, l + 1)*lost*outgoing1], [ball.power(k, l + 1)*lost*outgoing2, ball.power(k2, l + 1)*(elastic2*outgoing2 + regular2)]])


def overlap(ball, l, k, depth, depth2, gap):
    """The overlap integral of the two inner waves over the well.

    20 operations, besides the routines that it calls.
    """
    z = depth + ball.power(k, 2)
    z2 = depth2 + gap + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    u_below_z2, u_z2 = ball.u_pair(l, z2)
    L = ball.overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    q = ball.sqrt(depth + ball.power(k, 2))
    q2 = ball.sqrt(depth2 + gap + ball.power(k, 2))
    powers = ball.power(q, l + 1)*ball.power(q2, l + 1)
    return L*powers


def overlap_equal(ball, l, k, depth):
    """The overlap integral where the two inner wave numbers are equal.

    5 operations, besides the routines that it calls.
    """
    z = depth + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    L = ball.overlap_integral(l, z, z, u_below_z, u_z, u_below_z, u_z)
    return L*ball.power(z, l + 1)


def s12_dwba(ball, l, k, depth, depth2, gap, coupling):
    """The off-diagonal element of the S-matrix, to first order in the coupling.

    35 operations, besides the routines that it calls.
    """
    Q_k, P_k = ball.hankel_polynomials(l, k)
    z = depth + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    f1 = P_k*u_below_z - Q_k*u_z
    k2 = ball.sqrt(gap + ball.power(k, 2))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    z2 = depth2 + gap + ball.power(k, 2)
    u_below_z2, u_z2 = ball.u_pair(l, z2)
    f2 = P_k2*u_below_z2 - Q_k2*u_z2
    L = ball.overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*ball.power(k2, l)
    transition = coupling*ball.power(k, l)*second
    return ball.divide(-2*ball.i*ball.sqrt(k)*ball.sqrt(k2)*transition, f1*f2*ball.exp(ball.i*(k + k2)))


def loss_rate_dwba(ball, l, k, depth, depth2, gap, coupling):
    """The partial two-body loss rate, to first order in the coupling."""
    return (_loss_rate_dwba_if if ball.sign(gap + ball.power(k, 2)) < 0 else _loss_rate_dwba_else)(ball, l, k, depth, depth2, gap, coupling)


def _loss_rate_dwba_if(ball, l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _loss_rate_dwba_else(ball, l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    53 operations, besides the routines that it calls.
    """
    k2 = ball.sqrt(gap + ball.power(k, 2))
    z = depth + ball.power(k, 2)
    z2 = depth2 + gap + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    u_below_z2, u_z2 = ball.u_pair(l, z2)
    L = ball.overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*ball.power(k2, l)
    transition = coupling*ball.power(k, l)*second
    Q_k, P_k = ball.hankel_polynomials(l, k)
    barrier_k = ball.abs_squared(P_k)
    shift = ball.real(Q_k*ball.conjugate(P_k))
    power = ball.power(k, l)
    f1 = barrier_k*u_below_z + ball.i*k*ball.power(power, 2)*u_z - shift*u_z
    enhancement1 = ball.divide(barrier_k, ball.abs_squared(f1))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    barrier_k2 = ball.abs_squared(P_k2)
    shift_ = ball.real(Q_k2*ball.conjugate(P_k2))
    power_ = ball.power(k2, l)
    f2 = barrier_k2*u_below_z2 + ball.i*k2*ball.power(power_, 2)*u_z2 - shift_*u_z2
    enhancement2 = ball.divide(barrier_k2, ball.abs_squared(f2))
    weight = enhancement1*enhancement2*transition
    return 8*ball.pi()*k2*transition*weight*(2*l + 1)


def wigner_coefficient(ball, l, depth, depth2, gap, coupling):
    """The constant C of the Wigner threshold law: the loss rate tends to C k**(2l)."""
    return (_wigner_coefficient_if if ball.sign(gap) <= 0 else _wigner_coefficient_else)(ball, l, depth, depth2, gap, coupling)


def _wigner_coefficient_if(ball, l, depth, depth2, gap, coupling):
    """Where gap <= 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(depth + depth2 + gap + coupling)


def _wigner_coefficient_else(ball, l, depth, depth2, gap, coupling):
    """Except where gap <= 0.

    39 operations, besides the routines that it calls.
    """
    argument = ball.sqrt(gap)
    Q_argument, P_argument = ball.hankel_polynomials(l, argument)
    barrier = ball.abs_squared(P_argument)
    argument_ = depth2 + gap
    u_below_argument_, u_argument_ = ball.u_pair(l, argument_)
    shift = ball.real(Q_argument*ball.conjugate(P_argument))
    power = ball.power(ball.sqrt(gap), l)
    f2 = ball.i*argument*ball.power(power, 2)*u_argument_ + barrier*u_below_argument_ - shift*u_argument_
    modulus = ball.divide(ball.abs_squared(f2), barrier)
    u_below_depth, u_depth = ball.u_pair(l, depth)
    L = ball.overlap_integral(l, depth, argument_, u_below_depth, u_depth, u_below_argument_, u_argument_)
    ratio_ = ball.divide(L*ball.power(ball.sqrt(gap), l), u_below_depth*ball.double_factorial(2*l - 1))
    return ball.divide(8*ball.pi()*ball.power(coupling, 2)*ball.sqrt(gap)*ball.power(ratio_, 2)*(2*l + 1), modulus)


def inelastic_cross_section_dwba(ball, l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, in the DWBA."""
    return (_inelastic_cross_section_dwba_if if ball.sign(gap + ball.power(k, 2)) < 0 else _inelastic_cross_section_dwba_else)(ball, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_dwba_if(ball, l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_dwba_else(ball, l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0."""
    return (_inelastic_cross_section_dwba_else_if if ball.sign(k) > 0 else _inelastic_cross_section_dwba_else_else)(ball, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_dwba_else_if(ball, l, k, depth, depth2, gap, coupling):
    """Where k > 0.

    54 operations, besides the routines that it calls.
    """
    k2 = ball.sqrt(gap + ball.power(k, 2))
    z = depth + ball.power(k, 2)
    z2 = depth2 + gap + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    u_below_z2, u_z2 = ball.u_pair(l, z2)
    L = ball.overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*ball.power(k2, l)
    transition = coupling*ball.power(k, l)*second
    Q_k, P_k = ball.hankel_polynomials(l, k)
    barrier_k = ball.abs_squared(P_k)
    shift = ball.real(Q_k*ball.conjugate(P_k))
    power = ball.power(k, l)
    f1 = barrier_k*u_below_z + ball.i*k*ball.power(power, 2)*u_z - shift*u_z
    enhancement1 = ball.divide(barrier_k, ball.abs_squared(f1))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    barrier_k2 = ball.abs_squared(P_k2)
    shift_ = ball.real(Q_k2*ball.conjugate(P_k2))
    power_ = ball.power(k2, l)
    f2 = barrier_k2*u_below_z2 + ball.i*k2*ball.power(power_, 2)*u_z2 - shift_*u_z2
    enhancement2 = ball.divide(barrier_k2, ball.abs_squared(f2))
    weight = enhancement1*enhancement2*transition
    strength = 4*ball.pi()*transition*weight*(2*l + 1)
    return ball.divide(k2*strength, k)


def _inelastic_cross_section_dwba_else_else(ball, l, k, depth, depth2, gap, coupling):
    """Except where k > 0.

    56 operations, besides the routines that it calls.
    """
    k2 = ball.sqrt(gap + ball.power(k, 2))
    z = depth + ball.power(k, 2)
    z2 = depth2 + gap + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    u_below_z2, u_z2 = ball.u_pair(l, z2)
    L = ball.overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*ball.power(k2, l)
    transition = coupling*ball.power(k, l)*second
    Q_k, P_k = ball.hankel_polynomials(l, k)
    barrier_k = ball.abs_squared(P_k)
    shift = ball.real(Q_k*ball.conjugate(P_k))
    power = ball.power(k, l)
    f1 = barrier_k*u_below_z + ball.i*k*ball.power(power, 2)*u_z - shift*u_z
    enhancement1 = ball.divide(barrier_k, ball.abs_squared(f1))
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    barrier_k2 = ball.abs_squared(P_k2)
    shift_ = ball.real(Q_k2*ball.conjugate(P_k2))
    power_ = ball.power(k2, l)
    f2 = barrier_k2*u_below_z2 + ball.i*k2*ball.power(power_, 2)*u_z2 - shift_*u_z2
    enhancement2 = ball.divide(barrier_k2, ball.abs_squared(f2))
    weight = enhancement1*enhancement2*transition
    strength = 4*ball.pi()*transition*weight*(2*l + 1)
    return strength + ball.ratio(strength*(-k + k2), k)


def inelastic_cross_section_exact(ball, l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, to all orders in the coupling."""
    return (_inelastic_cross_section_exact_if if ball.sign(gap + ball.power(k, 2)) < 0 else _inelastic_cross_section_exact_else)(ball, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_exact_if(ball, l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_exact_else(ball, l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0."""
    return (_inelastic_cross_section_exact_else_if if ball.sign(k) > 0 else _inelastic_cross_section_exact_else_else)(ball, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_exact_else_if(ball, l, k, depth, depth2, gap, coupling):
    """Where k > 0.

    106 operations, besides the routines that it calls.
    """
    k2 = ball.sqrt(gap + ball.power(k, 2))
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    u_below_a, u_a = ball.u_pair(l, a)
    u_below_b, u_b = ball.u_pair(l, b)
    L = ball.overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*ball.power(k2, l)
    transition = coupling*ball.power(k, l)*second
    Q_k, P_k = ball.hankel_polynomials(l, k)
    barrier_k = ball.abs_squared(P_k)
    shift = ball.real(Q_k*ball.conjugate(P_k))
    power = ball.power(k, l)
    scale = ball.power(ball.double_factorial(2*l - 1), -1)
    h1a = scale*(barrier_k*u_below_a + ball.i*k*ball.power(power, 2)*u_a - shift*u_a)
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    barrier_k2 = ball.abs_squared(P_k2)
    shift_ = ball.real(Q_k2*ball.conjugate(P_k2))
    power_ = ball.power(k2, l)
    h2b = scale*(barrier_k2*u_below_b + ball.i*k2*ball.power(power_, 2)*u_b - shift_*u_b)
    h1b = scale*(barrier_k*u_below_b + ball.i*k*ball.power(power, 2)*u_b - shift*u_b)
    h2a = scale*(barrier_k2*u_below_a + ball.i*k2*ball.power(power_, 2)*u_a - shift_*u_a)
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    det = cos_squared*(h1a*h2b + h1b*h2a*ball.power(t, 2))
    turned = barrier_k*ball.power(scale, 2)
    turned_ = barrier_k2*ball.power(scale, 2)
    weight = ball.divide(transition*turned*turned_, ball.abs_squared(det))
    strength = 4*ball.pi()*transition*weight*(2*l + 1)
    return ball.divide(k2*strength, k)


def _inelastic_cross_section_exact_else_else(ball, l, k, depth, depth2, gap, coupling):
    """Except where k > 0.

    108 operations, besides the routines that it calls.
    """
    k2 = ball.sqrt(gap + ball.power(k, 2))
    spacing = -depth + depth2 + gap
    splitting = ball.sqrt(4*ball.power(coupling, 2) + ball.power(spacing, 2))
    signed = (splitting if ball.sign(spacing) <= 0 else -splitting)
    t = ball.ratio(2*coupling, signed - spacing)
    z = depth + ball.power(k, 2)
    a = coupling*t + z
    z2 = depth2 + gap + ball.power(k, 2)
    b = -coupling*t + z2
    u_below_a, u_a = ball.u_pair(l, a)
    u_below_b, u_b = ball.u_pair(l, b)
    L = ball.overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*ball.power(k2, l)
    transition = coupling*ball.power(k, l)*second
    Q_k, P_k = ball.hankel_polynomials(l, k)
    barrier_k = ball.abs_squared(P_k)
    shift = ball.real(Q_k*ball.conjugate(P_k))
    power = ball.power(k, l)
    scale = ball.power(ball.double_factorial(2*l - 1), -1)
    h1a = scale*(barrier_k*u_below_a + ball.i*k*ball.power(power, 2)*u_a - shift*u_a)
    Q_k2, P_k2 = ball.hankel_polynomials(l, k2)
    barrier_k2 = ball.abs_squared(P_k2)
    shift_ = ball.real(Q_k2*ball.conjugate(P_k2))
    power_ = ball.power(k2, l)
    h2b = scale*(barrier_k2*u_below_b + ball.i*k2*ball.power(power_, 2)*u_b - shift_*u_b)
    h1b = scale*(barrier_k*u_below_b + ball.i*k*ball.power(power, 2)*u_b - shift*u_b)
    h2a = scale*(barrier_k2*u_below_a + ball.i*k2*ball.power(power_, 2)*u_a - shift_*u_a)
    cos_squared = ball.power(ball.power(t, 2) + 1, -1)
    det = cos_squared*(h1a*h2b + h1b*h2a*ball.power(t, 2))
    turned = barrier_k*ball.power(scale, 2)
    turned_ = barrier_k2*ball.power(scale, 2)
    weight = ball.divide(transition*turned*turned_, ball.abs_squared(det))
    strength = 4*ball.pi()*transition*weight*(2*l + 1)
    return strength + ball.ratio(strength*(-k + k2), k)


def inelastic_phase_dwba(ball, l, k, depth, depth2, gap, coupling):
    """The complex phase of s12 in the DWBA. Its imaginary part is the attenuation.

    5 operations, besides the routines that it calls.
    """
    return ball.divide(-ball.i*ball.log(s12_dwba(ball, l, k, depth, depth2, gap, coupling)), 2)


def inelastic_phase_exact(ball, l, k, depth, depth2, gap, coupling):
    """The complex phase of the exact s12. Its imaginary part is the attenuation.

    5 operations, besides the routines that it calls.
    """
    return ball.divide(-ball.i*ball.log(s12_exact(ball, l, k, depth, depth2, gap, coupling)), 2)


def one_pole_factor(ball, l, k, binding):
    """The factor of one zero on the imaginary axis, a bound or a virtual state.

    3 operations, besides the routines that it calls.
    """
    return ball.i*(-ball.i*binding + k)


def two_pole_factor(ball, l, k, pole_re, pole_im):
    """The factor of a resonance, a zero off the imaginary axis with its mirror image.

    7 operations, besides the routines that it calls.
    """
    return (-k + ball.i*pole_im + pole_re)*(k - ball.i*pole_im + pole_re)


def axis_pair_factor(ball, l, k, binding, binding2):
    """The factor of two zeros on the imaginary axis, which a resonance becomes when it binds.

    5 operations, besides the routines that it calls.
    """
    return (ball.i*binding - k)*(-ball.i*binding2 + k)


def one_pole_phase(ball, l, k, binding):
    """The resonant phase of one zero on the imaginary axis.

    3 operations, besides the routines that it calls.
    """
    return -ball.atan(ball.divide(k, binding))


def two_pole_phase(ball, l, k, pole_re, pole_im):
    """The phase of a resonance.

    9 operations, besides the routines that it calls.
    """
    return ball.atan2(-2*k*pole_im, ball.power(pole_im, 2) + (-k + pole_re)*(k + pole_re))


def axis_pair_phase(ball, l, k, binding, binding2):
    """The resonant phase of two zeros on the imaginary axis.

    9 operations, besides the routines that it calls.
    """
    product = binding*binding2
    return ball.atan2(ball.divide(-k*(binding + binding2), product), ball.divide(-ball.power(k, 2), product) + 1)


def breit_wigner(ball, l, k, pole_re, pole_im):
    """The Breit-Wigner form, the elastic cross section of a resonance without background.

    9 operations, besides the routines that it calls.
    """
    return ball.divide(16*ball.pi()*ball.power(pole_im, 2)*(2*l + 1), ball.abs_squared(two_pole_factor(ball, l, k, pole_re, pole_im)))


def one_pole_loss_rate(ball, l, k, binding, amplitude, re_c, re_e):
    """The shape function of the loss rate near a bound or a virtual state.

    19 operations, besides the routines that it calls.
    """
    return ball.divide(2*ball.pi()*ball.power(amplitude, 2)*ball.power(k, 2*l)*(2*l + 1)*ball.exp(ball.power(k, 4)*re_e + ball.power(k, 2)*re_c), ball.abs_squared(one_pole_factor(ball, l, k, binding)))


def two_pole_loss_rate(ball, l, k, pole_re, pole_im, amplitude, re_c, re_e):
    """The shape function of the loss rate near a resonance.

    19 operations, besides the routines that it calls.
    """
    return ball.divide(2*ball.pi()*ball.power(amplitude, 2)*ball.power(k, 2*l)*(2*l + 1)*ball.exp(ball.power(k, 4)*re_e + ball.power(k, 2)*re_c), ball.abs_squared(two_pole_factor(ball, l, k, pole_re, pole_im)))


def axis_pair_loss_rate(ball, l, k, binding, binding2, amplitude, re_c, re_e):
    """The shape function of the loss rate near two zeros on the imaginary axis.

    19 operations, besides the routines that it calls.
    """
    return ball.divide(2*ball.pi()*ball.power(amplitude, 2)*ball.power(k, 2*l)*(2*l + 1)*ball.exp(ball.power(k, 4)*re_e + ball.power(k, 2)*re_c), ball.abs_squared(axis_pair_factor(ball, l, k, binding, binding2)))


def riccati_j(ball, l, k):
    """The Riccati-Bessel function, the free wave that is regular at the origin.

    4 operations, besides the routines that it calls.
    """
    k_squared = ball.power(k, 2)
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    return ball.power(k, l + 1)*u_k_squared


def riccati_n(ball, l, k):
    """The Riccati-Neumann function, the free wave that diverges at the origin.

    3 operations, besides the routines that it calls.
    """
    if ball.is_complex(k):
        return _riccati_n_complex(ball, l, k)
    k_squared = ball.power(k, 2)
    w_below_k_squared, w_k_squared = ball.w_pair(l, k_squared)
    return ball.divide(w_k_squared, ball.power(k, l))


def _riccati_n_complex(ball, l, k):
    """For complex k."""
    return (_riccati_n_complex_if if ball.sign(ball.midpoint(ball.imag(k))) >= 0 else _riccati_n_complex_else)(ball, l, k)


def _riccati_n_complex_if(ball, l, k):
    """Where im(k) >= 0.

    11 operations, besides the routines that it calls.
    """
    k_squared = ball.power(k, 2)
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    Q_k, P_k = ball.hankel_polynomials(l, k)
    return ball.divide(P_k*ball.exp(ball.i*k), ball.power(k, l)) - ball.i*ball.power(k, l + 1)*u_k_squared


def _riccati_n_complex_else(ball, l, k):
    """Except where im(k) >= 0.

    11 operations, besides the routines that it calls.
    """
    k_squared = ball.power(k, 2)
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    Q_minus_k, P_minus_k = ball.hankel_polynomials(l, -k)
    return ball.divide(P_minus_k, ball.power(k, l)*ball.exp(ball.i*k)) + ball.i*ball.power(k, l + 1)*u_k_squared


def riccati_h_plus(ball, l, k):
    """The outgoing Riccati-Hankel function.

    5 operations, besides the routines that it calls.
    """
    if ball.is_complex(k):
        return _riccati_h_plus_complex(ball, l, k)
    Q_k, P_k = ball.hankel_polynomials(l, k)
    return ball.divide(P_k*ball.exp(ball.i*k), ball.power(k, l))


def _riccati_h_plus_complex(ball, l, k):
    """For complex k."""
    return (_riccati_h_plus_complex_if if ball.sign(ball.midpoint(ball.imag(k) + 1)) >= 0 else _riccati_h_plus_complex_else)(ball, l, k)


def _riccati_h_plus_complex_if(ball, l, k):
    """Where im(k) >= -1.

    5 operations, besides the routines that it calls.
    """
    Q_k, P_k = ball.hankel_polynomials(l, k)
    return ball.divide(P_k*ball.exp(ball.i*k), ball.power(k, l))


def _riccati_h_plus_complex_else(ball, l, k):
    """Except where im(k) >= -1.

    12 operations, besides the routines that it calls.
    """
    k_squared = ball.power(k, 2)
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    Q_minus_k, P_minus_k = ball.hankel_polynomials(l, -k)
    return ball.divide(P_minus_k, ball.power(k, l)*ball.exp(ball.i*k)) + 2*ball.i*ball.power(k, l + 1)*u_k_squared


def off_axis_factor(ball, l, k, pole_re, pole_im):
    """The factor of one s-wave zero that loss has moved off the imaginary axis.

    4 operations, besides the routines that it calls.
    """
    return ball.i*(k - ball.i*pole_im + pole_re)


def off_axis_loss_rate(ball, l, k, pole_re, pole_im, amplitude, re_c, re_e):
    """The shape function of the loss rate near one zero off the imaginary axis.

    19 operations, besides the routines that it calls.
    """
    return ball.divide(2*ball.pi()*ball.power(amplitude, 2)*ball.power(k, 2*l)*(2*l + 1)*ball.exp(ball.power(k, 4)*re_e + ball.power(k, 2)*re_c), ball.abs_squared(off_axis_factor(ball, l, k, pole_re, pole_im)))


def amplitude_sensitivity(ball, l, amplitude):
    """The logarithmic derivative of any shape function by its amplitude.

    1 operations, besides the routines that it calls.
    """
    return ball.divide(2, amplitude)


def background_sensitivity(ball, l, k):
    """The logarithmic derivative of any shape function by re_c.

    1 operations, besides the routines that it calls.
    """
    return ball.power(k, 2)


def binding_sensitivity(ball, l, k, binding):
    """The logarithmic derivative of one_pole_loss_rate by binding.

    6 operations, besides the routines that it calls.
    """
    return ball.divide(-2*binding, ball.power(binding, 2) + ball.power(k, 2))


def pole_re_sensitivity(ball, l, k, pole_re, pole_im):
    """The logarithmic derivative of two_pole_loss_rate by the square of pole_re.

    10 operations, besides the routines that it calls.
    """
    return ball.divide(-2*ball.power(pole_im, 2) + 2*(k - pole_re)*(k + pole_re), ball.abs_squared(two_pole_factor(ball, l, k, pole_re, pole_im)))


def pole_im_sensitivity(ball, l, k, pole_re, pole_im):
    """The logarithmic derivative of two_pole_loss_rate by pole_im.

    11 operations, besides the routines that it calls.
    """
    return ball.divide(-4*pole_im*(ball.power(k, 2) + ball.power(pole_im, 2) + ball.power(pole_re, 2)), ball.abs_squared(two_pole_factor(ball, l, k, pole_re, pole_im)))


def off_axis_re_sensitivity(ball, l, k, pole_re, pole_im):
    """The logarithmic derivative of off_axis_loss_rate by pole_re.

    13 operations, besides the routines that it calls.
    """
    return ball.divide(-2*k - 2*pole_re, ball.power(k, 2) + 2*k*pole_re + ball.power(pole_im, 2) + ball.power(pole_re, 2))


def off_axis_im_sensitivity(ball, l, k, pole_re, pole_im):
    """The logarithmic derivative of off_axis_loss_rate by pole_im.

    11 operations, besides the routines that it calls.
    """
    return ball.divide(-2*pole_im, ball.power(k, 2) + 2*k*pole_re + ball.power(pole_im, 2) + ball.power(pole_re, 2))


def jost(ball, l, k, depth):
    """The Jost function, the weight of the incoming wave in the regular solution.

    8 operations, besides the routines that it calls.
    """
    if ball.is_complex(k):
        return _jost_complex(ball, l, k, depth)
    Q_k, P_k = ball.hankel_polynomials(l, k)
    z = depth + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    return (P_k*u_below_z - Q_k*u_z)*ball.exp(ball.i*k)


def _jost_complex(ball, l, k, depth):
    """For complex k."""
    return (_jost_complex_if if ball.sign(ball.midpoint(ball.imag(k) + 1)) >= 0 else _jost_complex_else)(ball, l, k, depth)


def _jost_complex_if(ball, l, k, depth):
    """Where im(k) >= -1.

    8 operations, besides the routines that it calls.
    """
    Q_k, P_k = ball.hankel_polynomials(l, k)
    z = depth + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    return (P_k*u_below_z - Q_k*u_z)*ball.exp(ball.i*k)


def _jost_complex_else(ball, l, k, depth):
    """Except where im(k) >= -1.

    17 operations, besides the routines that it calls.
    """
    Q_minus_k, P_minus_k = ball.hankel_polynomials(l, -k)
    z = depth + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    k_squared = ball.power(k, 2)
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    L = ball.overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    return -2*ball.i*born*ball.power(k, 2*l + 1) + ball.divide(P_minus_k*u_below_z - Q_minus_k*u_z, ball.exp(ball.i*k))


def s_matrix(ball, l, k, depth):
    """The S-matrix, the outgoing wave's amplitude over the incoming wave's.

    18 operations, besides the routines that it calls.
    """
    if ball.is_complex(k):
        return _s_matrix_complex(ball, l, k, depth)
    k_squared = ball.power(k, 2)
    z = depth + k_squared
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    u_below_z, u_z = ball.u_pair(l, z)
    L = ball.overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    Q_k, P_k = ball.hankel_polynomials(l, k)
    real = ball.real((P_k*u_below_z - Q_k*u_z)*ball.exp(ball.i*k))
    f = -ball.i*born*ball.power(k, 2*l + 1) + real
    return ball.divide(ball.conjugate(f), f)


def _s_matrix_complex(ball, l, k, depth):
    """For complex k."""
    return (_s_matrix_complex_if if ball.sign(ball.midpoint(ball.power(ball.imag(k), 2) - 1)) <= 0 else _s_matrix_complex_else)(ball, l, k, depth)


def _s_matrix_complex_if(ball, l, k, depth):
    """Where im(k)**2 <= 1.

    18 operations, besides the routines that it calls.
    """
    Q_k, P_k = ball.hankel_polynomials(l, k)
    z = depth + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    f = (P_k*u_below_z - Q_k*u_z)*ball.exp(ball.i*k)
    k_squared = ball.power(k, 2)
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    L = ball.overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    return ball.divide(2*ball.i*born*ball.power(k, 2*l + 1), f) + 1


def _s_matrix_complex_else(ball, l, k, depth):
    """Except where im(k)**2 <= 1.

    4 operations, besides the routines that it calls.
    """
    return ball.divide(jost(ball, l, -k, depth), jost(ball, l, k, depth))


def phase_shift(ball, l, k, depth):
    """The phase shift. Its formula holds modulo pi.

    76 operations, besides the routines that it calls.
    """
    k_squared = ball.power(k, 2)
    z = depth + k_squared
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    u_below_z, u_z = ball.u_pair(l, z)
    L = ball.overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    rise = born*ball.power(k, 2*l + 1)
    Q_k, P_k = ball.hankel_polynomials(l, k)
    real = ball.real((P_k*u_below_z - Q_k*u_z)*ball.exp(ball.i*k))
    principal = ball.atan2(rise, real)
    outer_phase_squared = ball.maximum(k_squared, ball.power(l + ball.divide(1, 2), 2))
    outer_phase_ratio = ball.divide(ball.power(l + ball.divide(1, 2), 2), outer_phase_squared)
    outer_phase = ball.divide(-ball.pi()*l, 2) + ball.sqrt(outer_phase_squared)*(outer_phase_ratio*(ball.divide(21*outer_phase_ratio, 250) + ball.divide(97, 200)) + 1)
    odd = (1 if ball.sign(u_z) < 0 else 0)
    inner_phase_squared = ball.maximum(z, ball.power(l + ball.divide(1, 2), 2))
    inner_phase_ratio = ball.divide(ball.power(l + ball.divide(1, 2), 2), inner_phase_squared)
    inner_phase = ball.sqrt(inner_phase_squared)*(inner_phase_ratio*(ball.divide(21*inner_phase_ratio, 250) + ball.divide(97, 200)) + 1) + ball.divide(-ball.pi()*l, 2)
    nodes = odd + 2*ball.nearest(ball.divide(inner_phase, 2*ball.pi()) + ball.divide(-odd, 2) + ball.divide(-1, 4))
    estimate = -outer_phase + ball.pi()*(nodes + ball.divide(1, 2))
    return principal + 2*ball.pi()*ball.nearest(ball.divide(estimate - principal, 2*ball.pi()))


def cross_section(ball, l, k, depth):
    """The partial elastic cross section.

    27 operations, besides the routines that it calls.
    """
    k_squared = ball.power(k, 2)
    z = depth + k_squared
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    u_below_z, u_z = ball.u_pair(l, z)
    L = ball.overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    Q_k, P_k = ball.hankel_polynomials(l, k)
    real = ball.real((P_k*u_below_z - Q_k*u_z)*ball.exp(ball.i*k))
    f = -ball.i*born*ball.power(k, 2*l + 1) + real
    scaled = born*ball.power(k, 2*l)
    return ball.divide(4*ball.pi()*ball.power(scaled, 2)*(2*l + 1), ball.abs_squared(f))


def scattering_length(ball, l, depth):
    """The scattering length, the limit of -tan(eta) / k**(2l + 1) at threshold.

    11 operations, besides the routines that it calls.
    """
    u_below_depth, u_depth = ball.u_pair(l, depth)
    at_threshold = u_below_depth
    u_below_depth_, u_depth_ = ball.u_pair(l + 1, depth)
    return ball.divide(-depth*u_depth_, at_threshold*ball.double_factorial(2*l - 1)*ball.double_factorial(2*l + 1))


def wave_function(ball, l, k, r, depth):
    """The scattering solution, the regular solution over the Jost function."""
    return (_wave_function_if if ball.sign(r - 1) <= 0 else _wave_function_else)(ball, l, k, r, depth)


def _wave_function_if(ball, l, k, r, depth):
    """Where r <= 1.

    15 operations, besides the routines that it calls.
    """
    Q_k, P_k = ball.hankel_polynomials(l, k)
    z = depth + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l, z)
    f = (P_k*u_below_z - Q_k*u_z)*ball.exp(ball.i*k)
    power = ball.power(k*r, l + 1)
    inner = ball.power(r, 2)*z
    u_below_inner, u_inner = ball.u_pair(l, inner)
    return ball.divide(power*u_inner, f)


def _wave_function_else(ball, l, k, r, depth):
    """Except where r <= 1.

    31 operations, besides the routines that it calls.
    """
    k_squared = ball.power(k, 2)
    z = depth + k_squared
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    u_below_z, u_z = ball.u_pair(l, z)
    L = ball.overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    Q_k, P_k = ball.hankel_polynomials(l, k)
    real = ball.real((P_k*u_below_z - Q_k*u_z)*ball.exp(ball.i*k))
    f = -ball.i*born*ball.power(k, 2*l + 1) + real
    power = ball.power(k*r, l + 1)
    outer = k_squared*ball.power(r, 2)
    u_below_outer, u_outer = ball.u_pair(l, outer)
    regular = power*u_outer
    w_below_outer, w_outer = ball.w_pair(l, outer)
    scattered = k*w_outer*ball.power(ball.divide(k, r), l)
    return ball.divide(born*scattered + regular*ball.real(f), f)


def jost_derivative(ball, l, k, depth):
    """The derivative of the Jost function with respect to k.

    11 operations, besides the routines that it calls.
    """
    if ball.is_complex(k):
        return _jost_derivative_complex(ball, l, k, depth)
    k_squared = ball.power(k, 2)
    w_below_k_squared, w_k_squared = ball.w_pair(l, k_squared)
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    regular = ball.i*ball.power(k, 2*l)*u_below_k_squared
    z = depth + k_squared
    u_below_z, u_z = ball.u_pair(l + 1, z)
    inner = -depth*u_z
    return inner*(k*w_below_k_squared + regular)


def _jost_derivative_complex(ball, l, k, depth):
    """For complex k."""
    return (_jost_derivative_complex_if if ball.sign(ball.midpoint(abs(k) - 1)) <= 0 else _jost_derivative_complex_else)(ball, l, k, depth)


def _jost_derivative_complex_if(ball, l, k, depth):
    """Where Abs(k) <= 1.

    11 operations, besides the routines that it calls.
    """
    k_squared = ball.power(k, 2)
    w_below_k_squared, w_k_squared = ball.w_pair(l, k_squared)
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    regular = ball.i*ball.power(k, 2*l)*u_below_k_squared
    z = depth + k_squared
    u_below_z, u_z = ball.u_pair(l + 1, z)
    inner = -depth*u_z
    return inner*(k*w_below_k_squared + regular)


def _jost_derivative_complex_else(ball, l, k, depth):
    """Except where Abs(k) <= 1."""
    return (_jost_derivative_complex_else_if if ball.sign(ball.midpoint(ball.imag(k) + 1)) >= 0 else _jost_derivative_complex_else_else)(ball, l, k, depth)


def _jost_derivative_complex_else_if(ball, l, k, depth):
    """Where im(k) >= -1.

    9 operations, besides the routines that it calls.
    """
    z = depth + ball.power(k, 2)
    u_below_z, u_z = ball.u_pair(l + 1, z)
    inner = -depth*u_z
    Q_k, P_k = ball.hankel_polynomials(l, k)
    return ball.divide(Q_k*inner*ball.exp(ball.i*k), k)


def _jost_derivative_complex_else_else(ball, l, k, depth):
    """Except where im(k) >= -1.

    15 operations, besides the routines that it calls.
    """
    k_squared = ball.power(k, 2)
    u_below_k_squared, u_k_squared = ball.u_pair(l, k_squared)
    regular = ball.i*ball.power(k, 2*l)*u_below_k_squared
    Q_minus_k, P_minus_k = ball.hankel_polynomials(l, -k)
    z = depth + k_squared
    u_below_z, u_z = ball.u_pair(l + 1, z)
    inner = -depth*u_z
    return inner*(ball.divide(Q_minus_k, k*ball.exp(ball.i*k)) + 2*regular)
