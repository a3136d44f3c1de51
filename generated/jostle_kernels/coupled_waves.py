# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: coupled waves."""

import numpy as np

from .arrays import matrix, piecewise, ratio, root
from .entire import differences, hankel_polynomials, overlap_integral, u_pair


def regular_solution(l, k, r, depth, depth2, gap, coupling):
    """The regular solution: column j starts from the origin as the free wave of channel j."""
    return piecewise(r <= 1, _regular_solution_if, _regular_solution_else, l, k, r, depth, depth2, gap, coupling)


def _regular_solution_if(l, k, r, depth, depth2, gap, coupling):
    """Where r <= 1.

    65 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    splitting = root(4*coupling**2 + spacing**2)
    signed = np.where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    b_r = b*r**2
    u_below_b_r, u_b_r = u_pair(l, b_r)
    z = depth + k**2
    a = coupling*t + z
    a_r = a*r**2
    u_below_a_r, u_a_r = u_pair(l, a_r)
    cos_squared = 1/(t**2 + 1)
    k2 = root(gap + k**2)
    D_below, D = differences(l, a_r, b_r, u_below_a_r, u_a_r, u_below_b_r, u_b_r)
    return matrix([[cos_squared*(k*r)**(l + 1)*(t**2*u_b_r + u_a_r), -D*coupling*r**2*(k2*r)**(l + 1)], [-D*coupling*r**2*(k*r)**(l + 1), cos_squared*(k2*r)**(l + 1)*(t**2*u_a_r + u_b_r)]])


def _regular_solution_else(l, k, r, depth, depth2, gap, coupling):
    """Except where r <= 1.

    157 operations, besides the routines that it calls.
    """
    spacing = -depth + depth2 + gap
    splitting = root(4*coupling**2 + spacing**2)
    signed = np.where(spacing <= 0, splitting, -splitting)
    t = ratio(2*coupling, signed - spacing)
    energy1 = k**2
    z2 = depth2 + gap + k**2
    b = -coupling*t + z2
    u_below_energy1, u_energy1 = u_pair(l, energy1)
    u_below_b, u_b = u_pair(l, b)
    L = overlap_integral(l, energy1, b, u_below_energy1, u_energy1, u_below_b, u_b)
    born1b = L*(-coupling*t + depth2 + gap)
    z = depth + k**2
    a = coupling*t + z
    u_below_a, u_a = u_pair(l, a)
    L_ = overlap_integral(l, energy1, a, u_below_energy1, u_energy1, u_below_a, u_a)
    born1a = L_*(coupling*t + depth)
    cos_squared = 1/(t**2 + 1)
    x1 = k*r
    Q_x1, P_x1 = hankel_polynomials(l, x1)
    outgoing1 = P_x1*np.exp(1j*x1)/r**l
    Q_k, P_k = hankel_polynomials(l, k)
    g1b = P_k*u_below_b - Q_k*u_b
    g1a = P_k*u_below_a - Q_k*u_a
    x1_squared = k**2*r**2
    u_below_x1_squared, u_x1_squared = u_pair(l, x1_squared)
    regular1 = r**(l + 1)*u_x1_squared
    real11 = (cos_squared*outgoing1*(born1a + born1b*t**2) + cos_squared*regular1*(g1a + g1b*t**2)*np.exp(1j*k)).real
    k2 = root(gap + k**2)
    D_below, D = differences(l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = -D*Q_k + D_below*P_k
    real12 = (-coupling*g1ab*regular1*np.exp(1j*k) - coupling*outgoing1*(D*u_below_energy1 - D_below*u_energy1)).real
    energy2 = gap + k**2
    u_below_energy2, u_energy2 = u_pair(l, energy2)
    x2 = k2*r
    Q_x2, P_x2 = hankel_polynomials(l, x2)
    outgoing2 = P_x2*np.exp(1j*x2)/r**l
    Q_k2, P_k2 = hankel_polynomials(l, k2)
    g2ab = -D*Q_k2 + D_below*P_k2
    x2_squared = r**2*(gap + k**2)
    u_below_x2_squared, u_x2_squared = u_pair(l, x2_squared)
    regular2 = r**(l + 1)*u_x2_squared
    real21 = (-coupling*g2ab*regular2*np.exp(1j*k2) - coupling*outgoing2*(D*u_below_energy2 - D_below*u_energy2)).real
    L__ = overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L__*(coupling*t + depth - gap)
    L___ = overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(-coupling*t + depth2)
    g2a = P_k2*u_below_a - Q_k2*u_a
    g2b = P_k2*u_below_b - Q_k2*u_b
    real22 = (cos_squared*outgoing2*(born2a*t**2 + born2b) + cos_squared*regular2*(g2a*t**2 + g2b)*np.exp(1j*k2)).real
    return matrix([[k**(l + 1)*real11, k2**(l + 1)*real12], [k**(l + 1)*real21, k2**(l + 1)*real22]])


def scattering_solution(l, k, r, depth, depth2, gap, coupling):
    """The scattering solution: column j has an incoming wave in channel j alone."""
    return piecewise(r <= 1, _scattering_solution_if, _scattering_solution_else, l, k, r, depth, depth2, gap, coupling)


def _scattering_solution_if(l, k, r, depth, depth2, gap, coupling):
    """Where r <= 1.

    119 operations, besides the routines that it calls.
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
    a_r = a*r**2
    u_below_a_r, u_a_r = u_pair(l, a_r)
    b_r = b*r**2
    u_below_b_r, u_b_r = u_pair(l, b_r)
    top11 = cos_squared*(g2a*t**2*u_b_r + g2b*u_a_r)
    D_below, D = differences(l, a, b, u_below_a, u_a, u_below_b, u_b)
    g1ab = -D*Q_k + D_below*P_k
    D_below_, D_ = differences(l, a_r, b_r, u_below_a_r, u_a_r, u_below_b_r, u_b_r)
    top12 = -coupling*(D_*r**2*np.where(spacing <= 0, g1a, g1b) - g1ab*np.where(spacing <= 0, u_a_r, u_b_r))
    g2ab = -D*Q_k2 + D_below*P_k2
    top21 = -coupling*(D_*r**2*np.where(spacing <= 0, g2a, g2b) - g2ab*np.where(spacing <= 0, u_a_r, u_b_r))
    top22 = cos_squared*(g1a*u_b_r + g1b*t**2*u_a_r)
    return matrix([[top11*(k*r)**(l + 1)*np.exp(-1j*k)/det, top12*(k2*r)**(l + 1)*np.exp(-1j*k2)/det], [top21*(k*r)**(l + 1)*np.exp(-1j*k)/det, top22*(k2*r)**(l + 1)*np.exp(-1j*k2)/det]])


def _scattering_solution_else(l, k, r, depth, depth2, gap, coupling):
    """Except where r <= 1.

    134 operations, besides the routines that it calls.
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
    x1 = k*r
    Q_x1, P_x1 = hankel_polynomials(l, x1)
    outgoing1 = P_x1*np.exp(1j*x1)/r**l
    x1_squared = k**2*r**2
    u_below_x1_squared, u_x1_squared = u_pair(l, x1_squared)
    regular1 = r**(l + 1)*u_x1_squared
    L__ = overlap_integral(l, a, b, u_below_a, u_a, u_below_b, u_b)
    lost = -L__*coupling*np.exp(-1j*(k + k2))/det
    x2 = k2*r
    Q_x2, P_x2 = hankel_polynomials(l, x2)
    outgoing2 = P_x2*np.exp(1j*x2)/r**l
    energy2 = gap + k**2
    u_below_energy2, u_energy2 = u_pair(l, energy2)
    L___ = overlap_integral(l, energy2, b, u_below_energy2, u_energy2, u_below_b, u_b)
    born2b = L___*(-coupling*t + depth2)
    L____ = overlap_integral(l, energy2, a, u_below_energy2, u_energy2, u_below_a, u_a)
    born2a = L____*(coupling*t + depth - gap)
    elastic2 = cos_squared*(born2a*g1b*t**2 + born2b*g1a)*np.exp(-1j*k2)/det
    x2_squared = r**2*(gap + k**2)
    u_below_x2_squared, u_x2_squared = u_pair(l, x2_squared)
    regular2 = r**(l + 1)*u_x2_squared
    return matrix([[k**(l + 1)*(elastic1*outgoing1 + regular1), k2**(l + 1)*lost*outgoing1], [k**(l + 1)*lost*outgoing2, k2**(l + 1)*(elastic2*outgoing2 + regular2)]])
