"""The rate coefficient K at the lowest energies and at the highest, in cm^3/s."""

import math

import numpy as np

from jostle.fitting.forms import Array
from jostle.fitting.model import weight
from jostle.fitting.van_der_waals.loss import VanDerWaalsLoss
from jostle.models.van_der_waals.barrier import constant
from jostle_kernels import van_der_waals as rules


def threshold_limit(model: VanDerWaalsLoss, energy: Array, thermal: bool) -> Array:
    """From the lowest wave's complex scattering length. ``energy`` is in the model's own scale."""
    l = int(model.statistics == "fermions")
    loss = -4 * model._length(l).imag  # over k**(2l + 1)
    power = (energy * (1.5 if thermal else 1)) ** l
    rate = 2 * weight(model.statistics, l) * 2 * math.pi * (2 * l + 1) * loss * power
    return np.asarray(rate * model._rate_scale)


def langevin_limit(model: VanDerWaalsLoss, energy: Array, thermal: bool) -> Array:
    """Classical capture, times the share 4y/(1 + y)**2 that one visit to the short range loses."""
    at_one = (
        constant(rules.langevin_rate, 1)
        if thermal
        else 2 * constant(rules.langevin_cross_section, 1)
    )
    return np.asarray(
        4 * model.y / (1 + model.y) ** 2 * at_one * energy ** (1 / 6) * model._rate_scale
    )
