# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: shape functions."""

import numpy as np

from .arrays import abs2
from .pole_factors import two_pole_factor


def off_axis_factor(l, k, pole_re, pole_im):
    """The factor of one s-wave zero that loss has moved off the imaginary axis.

    4 operations, besides the routines that it calls.
    """
    return 1j*(k - 1j*pole_im + pole_re)


def off_axis_loss_rate(l, k, pole_re, pole_im, amplitude, re_c, re_e):
    """The shape function of the loss rate near one zero off the imaginary axis.

    19 operations, besides the routines that it calls.
    """
    return 2*np.pi*amplitude**2*k**(2*l)*(2*l + 1)*np.exp(k**4*re_e + k**2*re_c)/abs2(off_axis_factor(l, k, pole_re, pole_im))


def amplitude_sensitivity(l, amplitude):
    """The logarithmic derivative of any shape function by its amplitude.

    1 operations, besides the routines that it calls.
    """
    return 2/amplitude


def background_sensitivity(l, k):
    """The logarithmic derivative of any shape function by re_c.

    1 operations, besides the routines that it calls.
    """
    return k**2


def binding_sensitivity(l, k, binding):
    """The logarithmic derivative of one_pole_loss_rate by binding.

    6 operations, besides the routines that it calls.
    """
    return -2*binding/(binding**2 + k**2)


def pole_re_sensitivity(l, k, pole_re, pole_im):
    """The logarithmic derivative of two_pole_loss_rate by the square of pole_re.

    10 operations, besides the routines that it calls.
    """
    return (-2*pole_im**2 + 2*(k - pole_re)*(k + pole_re))/abs2(two_pole_factor(l, k, pole_re, pole_im))


def pole_im_sensitivity(l, k, pole_re, pole_im):
    """The logarithmic derivative of two_pole_loss_rate by pole_im.

    11 operations, besides the routines that it calls.
    """
    return -4*pole_im*(k**2 + pole_im**2 + pole_re**2)/abs2(two_pole_factor(l, k, pole_re, pole_im))


def off_axis_re_sensitivity(l, k, pole_re, pole_im):
    """The logarithmic derivative of off_axis_loss_rate by pole_re.

    13 operations, besides the routines that it calls.
    """
    return -2*(k + pole_re)/(k**2 + 2*k*pole_re + pole_im**2 + pole_re**2)


def off_axis_im_sensitivity(l, k, pole_re, pole_im):
    """The logarithmic derivative of off_axis_loss_rate by pole_im.

    11 operations, besides the routines that it calls.
    """
    return -2*pole_im/(k**2 + 2*k*pole_re + pole_im**2 + pole_re**2)
