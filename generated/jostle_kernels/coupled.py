# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: coupled."""

import numpy as np

from .arrays import abs2, matrix, piecewise, ratio, root
from .entire import differences, hankel_polynomials, overlap_integral, u_pair


def mixing_angle(l, depth, depth2, gap, coupling):
    """The angle that diagonalises the potential inside the well.

    5 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    return np.arctan2(2*coupling, spacing)/2


def jost_matrix(l, k, depth, depth2, gap, coupling):
    """The Jost matrix, the weights of the incoming waves in the regular solution.

    78 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    splitting = root(4*coupling**2 + spacing**2)
    signed = np.where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    Q_k, P_k = hankel_polynomials(l, k)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_b, u_b = u_pair(l, b)
    g1b = P_k*u_below_b - Q_k*u_b
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    cos_squared = 1/(t**2 + 1)
    D_below, D = differences(l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = -D*Q_k + D_below*P_k
    k2 = root(gap + k**2)
    weight = (ratio(-k + k2, k) + 1)**(l + 1)
    Q_k2, P_k2 = hankel_polynomials(l, k2)
    g2ab = -D*Q_k2 + D_below*P_k2
    g2a = P_k2*u_below_a - Q_k2*u_a
    g2b = P_k2*u_below_b - Q_k2*u_b
    return matrix([[cos_squared*(g1a + g1b*t**2)*np.exp(1j*k), -coupling*g1ab*weight*np.exp(1j*k)], [-coupling*g2ab*np.exp(1j*k2)/weight, cos_squared*(g2a*t**2 + g2b)*np.exp(1j*k2)]])


def coupled_s_matrix(l, k, depth, depth2, gap, coupling):
    """The S-matrix of both channels.

    117 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(l, k)
    spacing = -depth + depth2 + gap
    splitting = root(4*coupling**2 + spacing**2)
    signed = np.where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = root(gap + k**2)
    Q_k2, P_k2 = hankel_polynomials(l, k2)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_b, u_b = u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(g1a*g2b + g1b*g2a*t**2)
    energy1 = k**2
    u_below_energy1, u_energy1 = u_pair(l, energy1)
    L = overlap_integral(l, energy1, a, u_below_energy1, u_energy1, u_below_a, u_a)
    born1a = L*(coupling*t + depth)
    L_ = overlap_integral(l, energy1, b, u_below_energy1, u_energy1, u_below_b, u_b)
    born1b = L_*(-coupling*t + depth2 + gap)
    elastic1 = cos_squared*(born1a*g2b + born1b*g2a*t**2)*np.exp(-1j*k)/det
    L__ = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L__*k2**l
    transition = coupling*k**l*second
    s12 = -2j*root(k)*root(k2)*transition*np.exp(-1j*(k + k2))/det
    energy2 = gap + k**2
    u_below_energy2, u_energy2 = u_pair(l, energy2)
    L___ = overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(-coupling*t + depth2)
    L____ = overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L____*(coupling*t + depth - gap)
    elastic2 = cos_squared*(born2a*g1b*t**2 + born2b*g1a)*np.exp(-1j*k2)/det
    return matrix([[2j*elastic1*k**(2*l + 1) + 1, s12], [s12, 2j*elastic2*k2**(2*l + 1) + 1]])


def s12_exact(l, k, depth, depth2, gap, coupling):
    """The off-diagonal element of the S-matrix, to all orders in the coupling.

    66 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(l, k)
    spacing = -depth + depth2 + gap
    splitting = root(4*coupling**2 + spacing**2)
    signed = np.where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(l, a)
    g1a = P_k*u_below_a - Q_k*u_a
    k2 = root(gap + k**2)
    Q_k2, P_k2 = hankel_polynomials(l, k2)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_b, u_b = u_pair(l, b)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(g1a*g2b + g1b*g2a*t**2)
    L = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*k2**l
    transition = coupling*k**l*second
    return -2j*root(k)*root(k2)*transition*np.exp(-1j*(k + k2))/det


def loss_rate_exact(l, k, depth, depth2, gap, coupling):
    """The partial two-body loss rate, to all orders in the coupling."""
    return piecewise(gap + k**2 < 0, _loss_rate_exact_if, _loss_rate_exact_else, l, k, depth, depth2, gap, coupling)


def _loss_rate_exact_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _loss_rate_exact_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    61 operations, besides the routines that it calls.
    """
    k2 = root(gap + k**2)
    spacing = -depth + depth2 + gap
    splitting = root(4*coupling**2 + spacing**2)
    signed = np.where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    z = depth + k**2
    a = coupling*t + z
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_a, u_a = u_pair(l, a)
    u_below_b, u_b = u_pair(l, b)
    L = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    second = L*k2**l
    transition = coupling*k**l*second
    Q_k, P_k = hankel_polynomials(l, k)
    g1a = P_k*u_below_a - Q_k*u_a
    Q_k2, P_k2 = hankel_polynomials(l, k2)
    g2b = P_k2*u_below_b - Q_k2*u_b
    g1b = P_k*u_below_b - Q_k*u_b
    g2a = P_k2*u_below_a - Q_k2*u_a
    cos_squared = 1/(t**2 + 1)
    det = cos_squared*(g1a*g2b + g1b*g2a*t**2)
    weight = transition/abs2(det)
    return 8*np.pi*k2*transition*weight*(2*l + 1)
