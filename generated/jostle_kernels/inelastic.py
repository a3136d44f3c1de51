# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: inelastic."""

import numpy as np

from .arrays import abs2, piecewise, ratio, root
from .entire import hankel_polynomials, overlap_integral, u_pair
from .coupled import s12_exact
from .dwba import s12_dwba


def inelastic_cross_section_dwba(l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, in the DWBA."""
    return piecewise(gap + k**2 < 0, _inelastic_cross_section_dwba_if, _inelastic_cross_section_dwba_else, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_dwba_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_dwba_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    33 operations, besides the routines that it calls.
    """
    k2 = root(gap + k**2)
    z = depth + k**2
    z2 = depth2 + gap + k**2
    u_below_z, u_z = u_pair(l, z)
    u_below_z2, u_z2 = u_pair(l, z2)
    L = overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*k2**l
    transition = coupling*k**l*second
    Q_k, P_k = hankel_polynomials(l, k)
    f1 = P_k*u_below_z - Q_k*u_z
    Q_k2, P_k2 = hankel_polynomials(l, k2)
    f2 = P_k2*u_below_z2 - Q_k2*u_z2
    weight = transition/abs2(f1*f2)
    strength = 4*np.pi*transition*weight*(2*l + 1)
    return strength + ratio(strength*(-k + k2), k)


def inelastic_cross_section_exact(l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, to all orders in the coupling."""
    return piecewise(gap + k**2 < 0, _inelastic_cross_section_exact_if, _inelastic_cross_section_exact_else, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_exact_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_exact_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    64 operations, besides the routines that it calls.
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
    strength = 4*np.pi*transition*weight*(2*l + 1)
    return strength + ratio(strength*(-k + k2), k)


def inelastic_phase_dwba(l, k, depth, depth2, gap, coupling):
    """The complex phase of s12 in the DWBA. Its imaginary part is the attenuation.

    5 operations, besides the routines that it calls.
    """
    return -1j*np.log(s12_dwba(l, k, depth, depth2, gap, coupling))/2


def inelastic_phase_exact(l, k, depth, depth2, gap, coupling):
    """The complex phase of the exact s12. Its imaginary part is the attenuation.

    5 operations, besides the routines that it calls.
    """
    return -1j*np.log(s12_exact(l, k, depth, depth2, gap, coupling))/2
