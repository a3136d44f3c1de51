# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: zeros."""

from .arrays import exp_i, int_power, is_complex, joined, piecewise
from .entire import hankel_polynomials, u_pair, u_pair_at, w_pair, w_pair_at


def jost_derivative(l, k, depth):
    """The derivative of the Jost function with respect to k.

    12 operations, besides the routines that it calls.
    """
    if is_complex(k):
        return _jost_derivative_complex(l, k, depth)
    k_squared = k**2
    z = depth + k_squared
    u_below_z, u_z = u_pair(l + 1, z); del z, u_below_z
    inner = -depth*u_z; del u_z
    wave_k = exp_i(k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, k, wave_k); del u_k_squared
    regular_im = u_below_k_squared*int_power(k, 2*l); del u_below_k_squared
    w_below_k_squared, w_k_squared = w_pair_at(l, k_squared, k, wave_k); del k_squared, wave_k, w_k_squared
    return joined(inner*k*w_below_k_squared, inner*regular_im)


def _jost_derivative_complex(l, k, depth):
    """For complex k."""
    return piecewise(abs(k) <= 1, _jost_derivative_complex_if, _jost_derivative_complex_else, l, k, depth)


def _jost_derivative_complex_if(l, k, depth):
    """Where Abs(k) <= 1.

    11 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_z, u_z = u_pair(l + 1, z); del z, u_below_z
    inner = -depth*u_z; del u_z
    u_below_k_squared, u_k_squared = u_pair(l, k_squared); del u_k_squared
    regular = 1j*u_below_k_squared*int_power(k, 2*l); del u_below_k_squared
    w_below_k_squared, w_k_squared = w_pair(l, k_squared); del k_squared, w_k_squared
    return inner*(k*w_below_k_squared + regular)


def _jost_derivative_complex_else(l, k, depth):
    """Except where Abs(k) <= 1."""
    return piecewise(k.imag >= -1, _jost_derivative_complex_else_if, _jost_derivative_complex_else_else, l, k, depth)


def _jost_derivative_complex_else_if(l, k, depth):
    """Where im(k) >= -1.

    8 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_z, u_z = u_pair(l + 1, z); del z, u_below_z
    inner = -depth*u_z; del u_z
    Q_k, P_k = hankel_polynomials(l, k, k_squared); del k_squared, P_k
    wave_k = exp_i(k)
    return Q_k*inner*wave_k/k


def _jost_derivative_complex_else_else(l, k, depth):
    """Except where im(k) >= -1.

    15 operations, besides the routines that it calls.
    """
    k_squared = k**2
    z = depth + k_squared
    u_below_z, u_z = u_pair(l + 1, z); del z, u_below_z
    inner = -depth*u_z; del u_z
    wave_minus_k = exp_i(-k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, -k, wave_minus_k); del u_k_squared
    regular = 1j*u_below_k_squared*int_power(k, 2*l); del u_below_k_squared
    Q_minus_k, P_minus_k = hankel_polynomials(l, -k, k_squared); del k_squared, P_minus_k
    return inner*(Q_minus_k*wave_minus_k/k + 2*regular)
