# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: pole factors."""

from .arrays import abs2, arctan, arctan2, exp, int_power, joined, pi


def one_pole_factor(l, k, binding):
    """The factor of one zero on the imaginary axis, a bound or a virtual state.

    1 operations, besides the routines that it calls.
    """
    return joined(binding, k)


def two_pole_factor(l, k, pole_re, pole_im):
    """The factor of a resonance, a zero off the imaginary axis with its mirror image.

    9 operations, besides the routines that it calls.
    """
    factor_re = k + pole_re
    factor_re_ = pole_re - k
    return joined(factor_re*factor_re_ + pole_im**2, factor_re*pole_im - factor_re_*pole_im)


def axis_pair_factor(l, k, binding, binding2):
    """The factor of two zeros on the imaginary axis, which a resonance becomes when it binds.

    7 operations, besides the routines that it calls.
    """
    return joined(binding*binding2 - k**2, binding*k + binding2*k)


def one_pole_phase(l, k, binding):
    """The resonant phase of one zero on the imaginary axis.

    3 operations, besides the routines that it calls.
    """
    return -arctan(k/binding)


def two_pole_phase(l, k, pole_re, pole_im):
    """The phase of a resonance.

    9 operations, besides the routines that it calls.
    """
    return arctan2(-2*k*pole_im, pole_im**2 + (pole_re - k)*(k + pole_re))


def axis_pair_phase(l, k, binding, binding2):
    """The resonant phase of two zeros on the imaginary axis.

    9 operations, besides the routines that it calls.
    """
    product = binding*binding2
    k_squared = k**2
    return arctan2(-k*(binding + binding2)/product, 1 - k_squared/product)


def breit_wigner(l, k, pole_re, pole_im):
    """The Breit-Wigner form, the elastic cross section of a resonance without background.

    9 operations, besides the routines that it calls.
    """
    return 16*pi*(2*l + 1)*pole_im**2/abs2(two_pole_factor(l, k, pole_re, pole_im))


def one_pole_loss_rate(l, k, binding, amplitude, re_c, re_e):
    """The shape function of the loss rate near a bound or a virtual state.

    19 operations, besides the routines that it calls.
    """
    k_squared = k**2
    return 2*pi*(2*l + 1)*amplitude**2*int_power(k, 2*l)*exp(k_squared*re_c + re_e*int_power(k, 4))/abs2(one_pole_factor(l, k, binding))


def two_pole_loss_rate(l, k, pole_re, pole_im, amplitude, re_c, re_e):
    """The shape function of the loss rate near a resonance.

    19 operations, besides the routines that it calls.
    """
    k_squared = k**2
    return 2*pi*(2*l + 1)*amplitude**2*int_power(k, 2*l)*exp(k_squared*re_c + re_e*int_power(k, 4))/abs2(two_pole_factor(l, k, pole_re, pole_im))


def axis_pair_loss_rate(l, k, binding, binding2, amplitude, re_c, re_e):
    """The shape function of the loss rate near two zeros on the imaginary axis.

    19 operations, besides the routines that it calls.
    """
    k_squared = k**2
    return 2*pi*(2*l + 1)*amplitude**2*int_power(k, 2*l)*exp(k_squared*re_c + re_e*int_power(k, 4))/abs2(axis_pair_factor(l, k, binding, binding2))
