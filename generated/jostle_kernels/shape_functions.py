# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: shape functions."""

from .arrays import abs2, exp, int_power, joined, pi
from .pole_factors import two_pole_factor


def off_axis_factor(l, k, pole_re, pole_im):
    """The factor of one s-wave zero that loss has moved off the imaginary axis.

    2 operations, besides the routines that it calls.
    """
    return joined(pole_im, k + pole_re)


def off_axis_loss_rate(l, k, pole_re, pole_im, amplitude, re_c, re_e):
    """The shape function of the loss rate near one zero off the imaginary axis.

    19 operations, besides the routines that it calls.
    """
    k_squared = k**2
    return 2*pi*(2*l + 1)*amplitude**2*int_power(k, 2*l)*exp(k_squared*re_c + re_e*int_power(k, 4))/abs2(off_axis_factor(l, k, pole_re, pole_im))


def amplitude_sensitivity(l, amplitude):
    """The logarithmic derivative of any shape function by its amplitude.

    1 operations, besides the routines that it calls.
    """
    return 2/amplitude


def background_sensitivity(l, k):
    """The logarithmic derivative of any shape function by re_c.

    1 operations, besides the routines that it calls.
    """
    k_squared = k**2
    return k_squared


def binding_sensitivity(l, k, binding):
    """The logarithmic derivative of one_pole_loss_rate by binding.

    6 operations, besides the routines that it calls.
    """
    k_squared = k**2
    return -2*binding/(binding**2 + k_squared)


def pole_re_sensitivity(l, k, pole_re, pole_im):
    """The logarithmic derivative of two_pole_loss_rate by the square of pole_re.

    10 operations, besides the routines that it calls.
    """
    return (2*(k - pole_re)*(k + pole_re) - 2*pole_im**2)/abs2(two_pole_factor(l, k, pole_re, pole_im))


def pole_im_sensitivity(l, k, pole_re, pole_im):
    """The logarithmic derivative of two_pole_loss_rate by pole_im.

    11 operations, besides the routines that it calls.
    """
    k_squared = k**2
    return -4*pole_im*(k_squared + pole_im**2 + pole_re**2)/abs2(two_pole_factor(l, k, pole_re, pole_im))


def off_axis_re_sensitivity(l, k, pole_re, pole_im):
    """The logarithmic derivative of off_axis_loss_rate by pole_re.

    13 operations, besides the routines that it calls.
    """
    k_squared = k**2
    return -2*(k + pole_re)/(2*k*pole_re + k_squared + pole_im**2 + pole_re**2)


def off_axis_im_sensitivity(l, k, pole_re, pole_im):
    """The logarithmic derivative of off_axis_loss_rate by pole_im.

    11 operations, besides the routines that it calls.
    """
    k_squared = k**2
    return -2*pole_im/(2*k*pole_re + k_squared + pole_im**2 + pole_re**2)
