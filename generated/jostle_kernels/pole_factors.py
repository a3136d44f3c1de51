# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: pole factors."""

import numpy as np

from .arrays import abs2


def one_pole_factor(l, k, binding):
    """The factor of one zero on the imaginary axis, a bound or a virtual state.

    3 operations, besides the routines that it calls.
    """
    return 1j*(-1j*binding + k)


def two_pole_factor(l, k, pole_re, pole_im):
    """The factor of a resonance, a zero off the imaginary axis with its mirror image.

    7 operations, besides the routines that it calls.
    """
    return (-k + 1j*pole_im + pole_re)*(k - 1j*pole_im + pole_re)


def axis_pair_factor(l, k, binding, binding2):
    """The factor of two zeros on the imaginary axis, which a resonance becomes when it binds.

    5 operations, besides the routines that it calls.
    """
    return (1j*binding - k)*(-1j*binding2 + k)


def one_pole_phase(l, k, binding):
    """The resonant phase of one zero on the imaginary axis.

    3 operations, besides the routines that it calls.
    """
    return -np.arctan(k/binding)


def two_pole_phase(l, k, pole_re, pole_im):
    """The phase of a resonance.

    9 operations, besides the routines that it calls.
    """
    return np.arctan2(-2*k*pole_im, pole_im**2 + (-k + pole_re)*(k + pole_re))


def axis_pair_phase(l, k, binding, binding2):
    """The resonant phase of two zeros on the imaginary axis.

    9 operations, besides the routines that it calls.
    """
    product = binding*binding2
    return np.arctan2(-k*(binding + binding2)/product, -k**2/product + 1)


def breit_wigner(l, k, pole_re, pole_im):
    """The Breit-Wigner form, the elastic cross section of a resonance without background.

    9 operations, besides the routines that it calls.
    """
    return 16*np.pi*pole_im**2*(2*l + 1)/abs2(two_pole_factor(l, k, pole_re, pole_im))


def one_pole_loss_rate(l, k, binding, amplitude, re_c, re_e):
    """The shape function of the loss rate near a bound or a virtual state.

    19 operations, besides the routines that it calls.
    """
    return 2*np.pi*amplitude**2*k**(2*l)*(2*l + 1)*np.exp(k**4*re_e + k**2*re_c)/abs2(one_pole_factor(l, k, binding))


def two_pole_loss_rate(l, k, pole_re, pole_im, amplitude, re_c, re_e):
    """The shape function of the loss rate near a resonance.

    19 operations, besides the routines that it calls.
    """
    return 2*np.pi*amplitude**2*k**(2*l)*(2*l + 1)*np.exp(k**4*re_e + k**2*re_c)/abs2(two_pole_factor(l, k, pole_re, pole_im))


def axis_pair_loss_rate(l, k, binding, binding2, amplitude, re_c, re_e):
    """The shape function of the loss rate near two zeros on the imaginary axis.

    19 operations, besides the routines that it calls.
    """
    return 2*np.pi*amplitude**2*k**(2*l)*(2*l + 1)*np.exp(k**4*re_e + k**2*re_c)/abs2(axis_pair_factor(l, k, binding, binding2))
