# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: inelastic."""

import numpy as np

from .arrays import piecewise, ratio
from .coupled import s12_exact, loss_rate_exact
from .dwba import s12_dwba, loss_rate_dwba


def inelastic_cross_section_dwba(l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, in the DWBA."""
    return piecewise(gap + k**2 <= 0, _inelastic_cross_section_dwba_if, _inelastic_cross_section_dwba_else, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_dwba_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 <= 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_dwba_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 <= 0.

    3 operations, besides the routines that it calls.
    """
    return ratio(loss_rate_dwba(l, k, depth, depth2, gap, coupling), 2*k)


def inelastic_cross_section_exact(l, k, depth, depth2, gap, coupling):
    """The partial cross section from channel 1 to channel 2, to all orders in the coupling."""
    return piecewise(gap + k**2 <= 0, _inelastic_cross_section_exact_if, _inelastic_cross_section_exact_else, l, k, depth, depth2, gap, coupling)


def _inelastic_cross_section_exact_if(l, k, depth, depth2, gap, coupling):
    """Where gap + k**2 <= 0.

    0 operations, besides the routines that it calls.
    """
    return 0*(k + depth + depth2 + gap + coupling)


def _inelastic_cross_section_exact_else(l, k, depth, depth2, gap, coupling):
    """Except where gap + k**2 <= 0.

    3 operations, besides the routines that it calls.
    """
    return ratio(loss_rate_exact(l, k, depth, depth2, gap, coupling), 2*k)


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
