# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: single channel."""

import numpy as np

from .arrays import abs2, double_factorial, piecewise, root
from .entire import hankel_polynomials, overlap_integral, u_pair, w_pair


def jost(l, k, depth):
    """The Jost function, the weight of the incoming wave in the regular solution.

    8 operations, besides the routines that it calls.
    """
    if np.iscomplexobj(k):
        return _jost_complex(l, k, depth)
    Q_k, P_k = hankel_polynomials(l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(l, z)
    return (P_k*u_below_z - Q_k*u_z)*np.exp(1j*k)


def _jost_complex(l, k, depth):
    """For complex k."""
    return piecewise(k.imag >= -1, _jost_complex_if, _jost_complex_else, l, k, depth)


def _jost_complex_if(l, k, depth):
    """Where im(k) >= -1.

    8 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(l, z)
    return (P_k*u_below_z - Q_k*u_z)*np.exp(1j*k)


def _jost_complex_else(l, k, depth):
    """Except where im(k) >= -1.

    17 operations, besides the routines that it calls.
    """
    Q_minus_k, P_minus_k = hankel_polynomials(l, -k)
    z = depth + k**2
    u_below_z, u_z = u_pair(l, z)
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    return -2j*born*k**(2*l + 1) + (P_minus_k*u_below_z - Q_minus_k*u_z)*np.exp(-1j*k)


def s_matrix(l, k, depth):
    """The S-matrix, the outgoing wave's amplitude over the incoming wave's.

    18 operations, besides the routines that it calls.
    """
    if np.iscomplexobj(k):
        return _s_matrix_complex(l, k, depth)
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    Q_k, P_k = hankel_polynomials(l, k)
    f = -1j*born*k**(2*l + 1) + ((P_k*u_below_z - Q_k*u_z)*np.exp(1j*k)).real
    return np.conj(f)/f


def _s_matrix_complex(l, k, depth):
    """For complex k."""
    return piecewise(k.imag**2 <= 1, _s_matrix_complex_if, _s_matrix_complex_else, l, k, depth)


def _s_matrix_complex_if(l, k, depth):
    """Where im(k)**2 <= 1.

    12 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    return 2j*born*k**(2*l + 1)/jost(l, k, depth) + 1


def _s_matrix_complex_else(l, k, depth):
    """Except where im(k)**2 <= 1.

    4 operations, besides the routines that it calls.
    """
    return jost(l, -k, depth)/jost(l, k, depth)


def phase_shift(l, k, depth):
    """The phase shift. Its formula holds modulo pi.

    70 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    u_below_z, u_z = u_pair(l, z)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    Q_k, P_k = hankel_polynomials(l, k)
    real = ((P_k*u_below_z - Q_k*u_z)*np.exp(1j*k)).real
    principal = np.arctan2(born*k**(2*l + 1), real)
    outer_phase_tangent = root(np.maximum(0, k_squared - (l + 1/2)**2))/(l + 1/2)
    outer_phase = (l + 1/2)*(outer_phase_tangent - np.arctan(outer_phase_tangent)) + np.pi/4
    odd = np.where(u_z < 0, 1, 0)
    inner_phase_tangent = root(np.maximum(0, z - (l + 1/2)**2))/(l + 1/2)
    inner_phase = (inner_phase_tangent - np.arctan(inner_phase_tangent))*(l + 1/2) + np.pi/4
    nodes = odd + 2*np.rint(inner_phase/(2*np.pi) - odd/2 - 1/4)
    estimate = -outer_phase + np.pi*(nodes + 1/2)
    return principal + 2*np.pi*np.rint((estimate - principal)/(2*np.pi))


def cross_section(l, k, depth):
    """The partial elastic cross section.

    18 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(l, z)
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    scaled = born*k**(2*l)
    return 4*np.pi*scaled**2*(2*l + 1)/abs2(P_k*u_below_z - Q_k*u_z)


def scattering_length(l, depth):
    """The scattering length, the limit of -tan(eta) / k**(2l + 1) at threshold.

    11 operations, besides the routines that it calls.
    """
    u_below_depth, u_depth = u_pair(l, depth)
    u_below_depth_, u_depth_ = u_pair(l + 1, depth)
    return -depth*u_depth_/(u_below_depth*double_factorial(2*l - 1)*double_factorial(2*l + 1))


def wave_function(l, k, r, depth):
    """The scattering solution, the regular solution over the Jost function."""
    return piecewise(r <= 1, _wave_function_if, _wave_function_else, l, k, r, depth)


def _wave_function_if(l, k, r, depth):
    """Where r <= 1.

    15 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(l, z)
    f = (P_k*u_below_z - Q_k*u_z)*np.exp(1j*k)
    power = (k*r)**(l + 1)
    inner = r**2*z
    u_below_inner, u_inner = u_pair(l, inner)
    return power*u_inner/f


def _wave_function_else(l, k, r, depth):
    """Except where r <= 1.

    26 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(l, k)
    z = depth + k**2
    u_below_z, u_z = u_pair(l, z)
    f = (P_k*u_below_z - Q_k*u_z)*np.exp(1j*k)
    power = (k*r)**(l + 1)
    outer = k**2*r**2
    u_below_outer, u_outer = u_pair(l, outer)
    regular = power*u_outer
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    L = overlap_integral(l, k_squared, z, u_below_k_squared, u_k_squared, u_below_z, u_z)
    born = L*depth
    w_below_outer, w_outer = w_pair(l, outer)
    scattered = k*w_outer*(k/r)**l
    return (born*scattered + regular*f.real)/f
