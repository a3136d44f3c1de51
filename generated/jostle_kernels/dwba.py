# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: dwba."""

import numpy as np

from .arrays import abs2, double_factorial, piecewise, root
from .entire import hankel_polynomials, overlap_integral, u_pair


def overlap(l, k, depth, depth2, gap):
    """The overlap integral of the two inner waves over the well.

    20 operations, besides the routines that it calls.
    """
    z = depth + k**2
    z2 = depth2 + gap + k**2
    u_below_z, u_z = u_pair(l, z)
    u_below_z2, u_z2 = u_pair(l, z2)
    L = overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    q = root(depth + k**2)
    q2 = root(depth2 + gap + k**2)
    powers = q**(l + 1)*q2**(l + 1)
    return L*powers


def overlap_equal(l, k, depth):
    """The overlap integral where the two inner wave numbers are equal.

    5 operations, besides the routines that it calls.
    """
    z = depth + k**2
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, z, z, u_below_z, u_z, u_below_z, u_z)
    return L*z**(l + 1)


def s12_dwba(l, k, depth, depth2, gap, coupling):
    """The off-diagonal element of the S-matrix, to first order in the coupling.

    35 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(l, z)
    f1 = P_k*u_below_z - Q_k*u_z
    k2 = root(gap + k**2)
    Q_k2, P_k2 = hankel_polynomials(l, k2)
    z2 = depth2 + gap + k**2
    u_below_z2, u_z2 = u_pair(l, z2)
    f2 = P_k2*u_below_z2 - Q_k2*u_z2
    L = overlap_integral(l, z, z2, u_below_z, u_z, u_below_z2, u_z2)
    second = L*k2**l
    transition = coupling*k**l*second
    return -2j*root(k)*root(k2)*transition*np.exp(-1j*(k + k2))/(f1*f2)


def loss_rate_dwba(l, k, depth, depth2, gap, coupling):
    """The partial two-body loss rate, to first order in the coupling."""
    return piecewise(gap + k**2 < 0, _loss_rate_dwba_if, _loss_rate_dwba_else, l, k, depth, depth2, gap, coupling)


def _loss_rate_dwba_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 < 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _loss_rate_dwba_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 < 0.

    30 operations, besides the routines that it calls.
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
    return 8*np.pi*k2*transition*weight*(2*l + 1)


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

    27 operations, besides the routines that it calls.
    """
    argument = root(gap)
    Q_argument, P_argument = hankel_polynomials(l, argument)
    argument_ = depth2 + gap
    u_below_argument_, u_argument_ = u_pair(l, argument_)
    u_below_depth, u_depth = u_pair(l, depth)
    L = overlap_integral(l, depth, argument_, u_below_depth, u_depth, u_below_argument_, u_argument_)
    ratio_ = L*root(gap)**l/(u_below_depth*double_factorial(2*l - 1))
    return 8*np.pi*coupling**2*root(gap)*ratio_**2*(2*l + 1)/abs2(P_argument*u_below_argument_ - Q_argument*u_argument_)
