# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: riccati."""

from .arrays import exp_i, int_power, is_complex, joined, piecewise
from .entire import hankel_parts, hankel_polynomials, u_pair, u_pair_at, w_pair_at


def riccati_j(l, k):
    """The Riccati-Bessel function, the free wave that is regular at the origin.

    4 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared); del k_squared, u_below_k_squared
    return u_k_squared*int_power(k, l + 1)


def riccati_n(l, k):
    """The Riccati-Neumann function, the free wave that diverges at the origin.

    4 operations, besides the routines that it calls.
    """
    if is_complex(k):
        return _riccati_n_complex(l, k)
    k_squared = k**2
    wave_k = exp_i(k)
    w_below_k_squared, w_k_squared = w_pair_at(l, k_squared, k, wave_k); del k_squared, wave_k, w_below_k_squared
    return w_k_squared/int_power(k, l)


def _riccati_n_complex(l, k):
    """For complex k."""
    return piecewise(k.imag >= 0, _riccati_n_complex_if, _riccati_n_complex_else, l, k)


def _riccati_n_complex_if(l, k):
    """Where im(k) >= 0.

    10 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared); del u_below_k_squared
    Q_k, P_k = hankel_polynomials(l, k, k_squared); del k_squared, Q_k
    wave_k = exp_i(k)
    return P_k*wave_k/int_power(k, l) - 1j*u_k_squared*int_power(k, l + 1)


def _riccati_n_complex_else(l, k):
    """Except where im(k) >= 0.

    11 operations, besides the routines that it calls.
    """
    k_squared = k**2
    u_below_k_squared, u_k_squared = u_pair(l, k_squared); del u_below_k_squared
    Q_minus_k, P_minus_k = hankel_polynomials(l, -k, k_squared); del k_squared, Q_minus_k
    wave_minus_k = exp_i(-k)
    return P_minus_k*wave_minus_k/int_power(k, l) + 1j*u_k_squared*int_power(k, l + 1)


def riccati_h_plus(l, k):
    """The outgoing Riccati-Hankel function.

    8 operations, besides the routines that it calls.
    """
    if is_complex(k):
        return _riccati_h_plus_complex(l, k)
    k_squared = k**2
    Q_re_k, Q_im_k, P_re_k, P_im_k = hankel_parts(l, k, k_squared); del k_squared, Q_re_k, Q_im_k
    wave_k = exp_i(k)
    factor = 1/int_power(k, l)
    product = wave_k*joined(P_re_k*factor, P_im_k*factor); del P_re_k, P_im_k, wave_k, factor
    return product


def _riccati_h_plus_complex(l, k):
    """For complex k."""
    return piecewise(k.imag >= -1, _riccati_h_plus_complex_if, _riccati_h_plus_complex_else, l, k)


def _riccati_h_plus_complex_if(l, k):
    """Where im(k) >= -1.

    5 operations, besides the routines that it calls.
    """
    k_squared = k**2
    Q_k, P_k = hankel_polynomials(l, k, k_squared); del k_squared, Q_k
    wave_k = exp_i(k)
    return P_k*wave_k/int_power(k, l)


def _riccati_h_plus_complex_else(l, k):
    """Except where im(k) >= -1.

    12 operations, besides the routines that it calls.
    """
    k_squared = k**2
    wave_minus_k = exp_i(-k)
    u_below_k_squared, u_k_squared = u_pair_at(l, k_squared, -k, wave_minus_k); del u_below_k_squared
    Q_minus_k, P_minus_k = hankel_polynomials(l, -k, k_squared); del k_squared, Q_minus_k
    return P_minus_k*wave_minus_k/int_power(k, l) + 2j*u_k_squared*int_power(k, l + 1)
