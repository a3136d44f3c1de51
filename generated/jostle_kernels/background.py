# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""NumPy kernels: background."""


def background_slope(l, pole_re, pole_im):
    """The linear coefficient of the elastic background phase, the same for all higher waves.

    5 operations, besides the routines that it calls.
    """
    return 2*pole_im/(pole_im**2 + pole_re**2)
