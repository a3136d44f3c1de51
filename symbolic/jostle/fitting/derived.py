"""What a fit says in physical terms: the rate at threshold, and the resonances."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from jostle import units
from jostle.fitting.data import Axis, Data
from jostle.fitting.estimates import Estimate, Status
from jostle.fitting.forms import Array
from jostle.fitting.model import weight
from jostle.fitting.problem import Problem

THRESHOLD_NAMES = ("K_threshold", "K_slope")
"""By the lowest wave: K at zero energy, or for fermions K over the energy there."""
ROUGHEST = 0.2
"""The largest relative uncertainty of a quantity that is called determined."""


@dataclass(frozen=True)
class Derived(Estimate):
    """An estimate in the data's ``unit``, which is None for hbar = 2 mu = 1."""

    unit: str | None


def lowest_wave(statistics: str) -> int:
    return 0 if weight(statistics, 0) else 1


def of_shapes(
    problem: Problem, variables: Array, statistics: str
) -> dict[str, tuple[float, Array]]:
    """Each value in the model's units, with its derivatives by the variables."""
    found = {}
    for wave, place in zip(problem.waves, problem.slices, strict=True):
        own, slopes = variables[place], np.zeros((3, len(variables)))
        pole = wave.pole(own)
        if wave.l == lowest_wave(statistics):
            k = np.array([1e-12 * min(abs(pole.imag), 1)])
            rate = (
                np.exp(wave.log_rate(own, k)[0])
                / wave.k_unit
                / (k[0] * wave.k_unit) ** (2 * wave.l)
            )
            value = float(2 * weight(statistics, wave.l) * rate)
            slopes[0, place] = value * wave.jacobian(own, k)[0]
            found[THRESHOLD_NAMES[wave.l]] = value, slopes[0]
        if wave.form == "two_pole":  # the pole in the energy is at E - i width / 2
            energy, scale = (pole * wave.k_unit) ** 2, wave.k_unit**2
            width, at = -2 * energy.imag, slice(place.start + 1, place.start + 3)
            slopes[1, at] = scale, -2 * scale * pole.imag**2
            slopes[2, at] = width / (2 * own[1]) if own[1] else 0, width
            found[f"resonance_energy_{wave.l}"] = energy.real, slopes[1]
            found[f"resonance_width_{wave.l}"] = width, slopes[2]
    return found


def estimated(
    problem: Problem,
    variables: Array,
    statistics: str,
    root: Array,
    rivals: Sequence[Array],
    parameters: Mapping[str, Estimate],
) -> dict[str, Estimate]:
    """``root`` is that of the covariance. A pole with Re E < 0 is no resonance, and is left out."""
    others = [of_shapes(problem, other, statistics) for other in rivals]
    values, estimates = of_shapes(problem, variables, statistics), {}
    for name, (value, slopes) in values.items():
        sigma = float(np.linalg.norm(root @ slopes))
        is_known = sigma < ROUGHEST * value < math.inf
        is_known &= all(abs(other[name][0] - value) <= 4 * sigma for other in others)
        if name not in THRESHOLD_NAMES:
            l = name.rpartition("_")[2]
            if values[f"resonance_energy_{l}"][0] <= 0:
                continue
            pole = parameters[f"pole_re_{l}"], parameters[f"pole_im_{l}"]
            is_known &= all(part.status in ("determined", "fixed") for part in pole)
        status: Status = "fixed" if not sigma else "determined" if is_known else "undetermined"
        estimates[name] = Estimate(value, sigma, status)
    return estimates


def without_threshold(estimates: Mapping[str, Estimate]) -> dict[str, Estimate]:
    return {
        name: replace(x, status="undetermined") if name in THRESHOLD_NAMES else x
        for name, x in estimates.items()
    }


def in_units_of(data: Data, estimates: Mapping[str, Estimate]) -> dict[str, Derived]:
    """With beta beside K. Against temperature, the slope is that of the thermal average."""
    energy, rate, found = _energy_axis(data), _rate_axis(data), {}
    for name, estimate in estimates.items():
        axis = rate if name in THRESHOLD_NAMES else energy
        if name == "K_slope":
            mean_energy = 1.5 if data.abscissa == "temperature" else 1
            unit = rate.unit and f"{rate.unit} per {energy.unit}"
            axis = Axis(unit, rate.factor / energy.factor / mean_energy)
        value, sigma = estimate.value / axis.factor, estimate.uncertainty / axis.factor
        found[name] = Derived(value, sigma, estimate.status, axis.unit)
        if name in THRESHOLD_NAMES:
            half = replace(found[name], value=value / 2, uncertainty=sigma / 2)
            found[name.replace("K", "beta")] = half
    return found


def _energy_axis(data: Data) -> Axis:
    if data.abscissa != "k":
        return data.x
    if data.scales.reduced_mass is None:
        return Axis(None, 1.0)
    return Axis("K", data.scales.factor("K", units.ENERGY, "an energy"))


def _rate_axis(data: Data) -> Axis:
    if data.is_rate:
        return data.y
    if data.scales.reduced_mass is None:
        return Axis(None, 1.0)
    return Axis("cm^3/s", data.scales.factor("cm^3/s", units.RATE, "a rate"))
