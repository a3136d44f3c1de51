# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: riccati."""

import numpy as np

from .arrays import piecewise
from .entire import hankel_polynomials, u_pair, w_pair


def riccati_j(l, k):
    """The Riccati-Bessel function, the free wave that is regular at the origin.

    4 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    return k**(l + 1)*u_k_squared


def riccati_n(l, k):
    """The Riccati-Neumann function, the free wave that diverges at the origin.

    3 operations, besides the routines that it calls.
    """
    if np.iscomplexobj(k):
        return _riccati_n_complex(l, k)
    k_squared = k**2
    w_below_k_squared, w_k_squared = w_pair(l, k_squared)
    return w_k_squared/k**l


def _riccati_n_complex(l, k):
    """For complex k."""
    return piecewise(k.imag >= 0, _riccati_n_complex_if, _riccati_n_complex_else, l, k)


def _riccati_n_complex_if(l, k):
    """Where im(k) >= 0.

    11 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    Q_k, P_k = hankel_polynomials(l, k)
    return P_k*np.exp(1j*k)/k**l - 1j*k**(l + 1)*u_k_squared


def _riccati_n_complex_else(l, k):
    """Except where im(k) >= 0.

    11 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    Q_minus_k, P_minus_k = hankel_polynomials(l, -k)
    return P_minus_k*np.exp(-1j*k)/k**l + 1j*k**(l + 1)*u_k_squared


def riccati_h_plus(l, k):
    """The outgoing Riccati-Hankel function.

    5 operations, besides the routines that it calls.
    """
    if np.iscomplexobj(k):
        return _riccati_h_plus_complex(l, k)
    Q_k, P_k = hankel_polynomials(l, k)
    return P_k*np.exp(1j*k)/k**l


def _riccati_h_plus_complex(l, k):
    """For complex k."""
    return piecewise(k.imag >= -1, _riccati_h_plus_complex_if, _riccati_h_plus_complex_else, l, k)


def _riccati_h_plus_complex_if(l, k):
    """Where im(k) >= -1.

    5 operations, besides the routines that it calls.
    """
    Q_k, P_k = hankel_polynomials(l, k)
    return P_k*np.exp(1j*k)/k**l


def _riccati_h_plus_complex_else(l, k):
    """Except where im(k) >= -1.

    12 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared)
    Q_minus_k, P_minus_k = hankel_polynomials(l, -k)
    return P_minus_k*np.exp(-1j*k)/k**l + 2j*k**(l + 1)*u_k_squared
