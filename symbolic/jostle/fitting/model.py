"""Shape functions with values for their parameters, and the rates that they predict."""

import math
import numbers
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from jostle import units
from jostle.arguments import has_masked, partial_wave, refuse_units
from jostle.errors import InputError, unknown_name
from jostle.fitting import thermal
from jostle.fitting.forms import FORMS, Array
from jostle.fitting.scales import Scales

STATISTICS = {"distinguishable": (0.5, 0.5), "bosons": (1.0, 0.0), "fermions": (0.0, 1.0)}
"""The weights of the even and the odd partial waves in the total."""
_TOTALS = {
    "distinguishable": "half the sum over l, for distinguishable atoms",
    "bosons": "the sum over even l, for identical bosons",
    "fermions": "the sum over odd l, for identical fermions",
}
EQUATIONS = {
    "distinguishable": "dn_A/dt = -K n_A n_B",
    "bosons": "dn/dt = -K n^2",
    "fermions": "dn/dt = -K n^2",
}


def weight(statistics: str, l: int) -> float:
    if not isinstance(statistics, str) or statistics not in STATISTICS:
        raise unknown_name("statistics", statistics, STATISTICS)
    return STATISTICS[statistics][l % 2]


def definitions(statistics: str) -> str:
    return f"The total beta is {_TOTALS[statistics]}, and K = 2 beta, in {EQUATIONS[statistics]}."


def is_finite(value: object, kind: type = numbers.Real) -> bool:
    number: Any = value.item() if isinstance(value, np.generic) else value
    return isinstance(value, kind) and not isinstance(value, bool) and abs(number) < 1e300


def checked_scales(length_unit: str | None, reduced_mass: float | None) -> None:
    if reduced_mass is not None and not (is_finite(reduced_mass) and 1e-6 < reduced_mass < 1e6):
        raise InputError(f"reduced_mass must be a mass in u, not {reduced_mass!r:.40}")
    if length_unit is not None:
        units.unit(length_unit, units.LENGTH, "length_unit")
    elif reduced_mass is not None:
        raise InputError("a model with a reduced_mass needs a length_unit")


def nonnegative(name: str, values: ArrayLike) -> Array:
    try:
        refuse_units("a loss model", name, values)
        if hasattr(values, "units") or has_masked(values):
            raise TypeError
        if np.asarray(values).dtype.kind not in "iuf":
            raise TypeError
    except (TypeError, ValueError):
        raise InputError(f"{name} must be plain real numbers, not {values!r:.60}") from None
    array = np.asarray(values, dtype=float)
    if (wrong := (array < 0) | np.isinf(array)).any():
        raise InputError(f"{name} must be finite and not negative, not {array[wrong][0]}")
    return array


@dataclass(frozen=True)
class Shape:
    """The shape function of one partial wave, in units with hbar = 2 mu = 1.

    ``background`` holds the real coefficients of k**2, k**4, ... in the exponent. ``form`` is
    "one_pole", whose ``pole`` is on the imaginary axis, "two_pole" or "off_axis".

    >>> print(f"{Shape(0, 'one_pole', amplitude=1, pole=2j).rate(0):.6f}")  # 2 pi / 4
    1.570796
    """

    l: int
    form: str
    amplitude: float
    pole: complex
    background: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "l", partial_wave(self.l))
        if not isinstance(self.form, str) or self.form not in FORMS:
            raise unknown_name("form", self.form, FORMS)
        if not isinstance(self.background, tuple | list | np.ndarray) or not all(
            map(is_finite, (self.amplitude, *self.background))
        ):
            raise InputError("amplitude must be a finite real number, and background hold such")
        if not is_finite(self.pole, numbers.Complex) or not self.pole.imag:
            raise InputError(f"pole must be finite and off the real axis, not {self.pole!r:.40}")
        if self.form == "one_pole" and self.pole.real:
            raise InputError(f"the pole of one_pole lies on the imaginary axis, not at {self.pole}")
        object.__setattr__(self, "background", tuple(map(float, self.background)))

    def rate(self, k: ArrayLike) -> Any:
        """The partial loss rate at the wave number ``k``."""
        with np.errstate(over="ignore"):
            return np.exp(self._log_rate(nonnegative("k", k)))[()]

    def _probability(self, k: Array) -> Any:
        """abs(s12)**2, which conservation of probability holds to at most 1."""
        return self.rate(k) * k / (2 * np.pi * (2 * self.l + 1))

    def _log_rate(self, k: Array) -> Array:
        form = FORMS[self.form]
        poles = (self.pole.real, self.pole.imag)[-len(form.poles) :]
        with np.errstate(all="ignore"):
            return form.log_rate(self.l, k, self.amplitude, poles, self.background)

    def _average(self, thermal_k: float, inside: tuple[float, float]) -> tuple[float, float]:
        """The thermal average, and the part of it that comes from k ``inside``."""
        if not thermal_k > 0:
            return (at_rest := float(self.rate(thermal_k))), at_rest * (inside[0] == 0)
        with np.errstate(all="ignore"):
            end = thermal.reach(self.l, self.background, thermal_k)
            if math.isinf(end) or not self.amplitude:
                return (math.inf if self.amplitude else 0.0), 0.0
            k, weights = thermal.quadrature(thermal_k, end, self.pole, 1.15, inside)
            ((log_mean, shares),) = thermal.shares(k, weights, self._log_rate(k), np.r_[thermal_k])
            mean = float(np.exp(log_mean[0]))
            return mean, mean * float(shares[0] @ ((inside[0] <= k) & (k <= inside[1])))


@dataclass(frozen=True)
class LossModel:
    """Shape functions of several partial waves, and what turns them into laboratory rates.

    ``reduced_mass`` is in u. ``k_range`` is where the shapes were fitted: wave numbers, or if
    ``thermal`` those of k_B T. ``caveats`` should be quoted with any prediction.
    """

    shapes: tuple[Shape, ...]
    reduced_mass: float | None = None
    length_unit: str | None = None
    statistics: str = "distinguishable"
    k_range: tuple[float, float] | None = None
    thermal: bool = False
    caveats: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "shapes", tuple(self.shapes))
        if len({shape.l for shape in self.shapes}) != len(self.shapes):
            raise InputError("a model has one shape for each partial wave")
        if not any(weight(self.statistics, shape.l) for shape in self.shapes):
            raise InputError(f"the model has no partial wave in which {self.statistics} collide")
        checked_scales(self.length_unit, self.reduced_mass)
        ends = self.k_range
        if ends is not None and not (
            len(ends) == 2 and all(map(is_finite, ends)) and 0 <= ends[0] <= ends[1]
        ):
            raise InputError(f"k_range must be two rising wave numbers, not {ends!r:.60}")

    def rate(self, energy: ArrayLike, unit: str | None = None, *, l: int | None = None) -> Any:
        """The total loss rate in cm^3/s at a collision energy, or the partial rate of wave ``l``.

        A model without units takes k**2, and gives the rate for hbar = 2 mu = 1.
        """
        k = self._wave_number("energy", energy, unit)
        self._check_range(k, "energies")
        return self._in_laboratory(sum(part * shape.rate(k) for part, shape in self._terms(l)))

    def thermal_rate(
        self, temperature: ArrayLike, unit: str | None = None, *, l: int | None = None
    ) -> Any:
        """The Maxwell-Boltzmann average of ``rate``: infinite, with a warning, if it diverges."""
        thermal_k = self._wave_number("temperature", temperature, unit)
        inside = self.k_range if self.k_range and not self.thermal else (0.0, math.inf)
        flat = thermal_k.ravel()
        total, within = np.zeros((2, len(flat)))
        for part, shape in self._terms(l):
            averages = np.array([shape._average(k, inside) for k in flat]).reshape(-1, 2)
            total, within = total + part * averages[:, 0], within + part * averages[:, 1]
            self._check_divergence(shape, flat, averages[:, 0], unit)
        if self.thermal:
            self._check_range(flat, "temperatures")
        elif self.k_range:
            with np.errstate(all="ignore"):
                low, high = (np.array([thermal.share_below(e, k) for k in flat]) for e in inside)
                share = np.fmin(within / total, high - low)
            if (outside := (share < 0.5) & np.isfinite(total)).any():
                _warn(
                    f"At {self._energies(flat[outside], unit)}, most of the thermal weight (up to "
                    f"{1 - share[outside].min():.0%}) lies outside the fitted range."
                )
        return self._in_laboratory(total.reshape(thermal_k.shape))

    @property
    def _scales(self) -> Scales:
        return Scales(self.length_unit, self.reduced_mass)

    def _terms(self, l: int | None) -> list[tuple[float, Shape]]:
        if l is None:
            terms = [(weight(self.statistics, shape.l), shape) for shape in self.shapes]
            return [term for term in terms if term[0]]
        if chosen := [(1.0, shape) for shape in self.shapes if shape.l == partial_wave(l)]:
            return chosen
        raise InputError(f"the model has l = {', '.join(str(s.l) for s in self.shapes)}, not {l}")

    def _wave_number(self, name: str, energy: ArrayLike, unit: str | None) -> Array:
        return np.sqrt(nonnegative(name, energy) * self._scales.factor(unit, units.ENERGY, name))

    def _in_laboratory(self, rate: Any) -> Any:
        unit = "cm^3/s" if self.length_unit else None
        return np.asarray(rate / self._scales.factor(unit, units.RATE, "a rate"))[()]

    def _energies(self, k: Array, unit: str | None) -> str:
        factor = self._scales.factor(unit, units.ENERGY, "energy")
        ends = dict.fromkeys(f"{end**2 / factor:.3g}" for end in (k.min(), k.max()))
        return f"{' to '.join(ends)} {unit or ''}".strip()

    def _check_range(self, k: Array, what: str) -> None:
        if self.k_range:
            low, high = self.k_range
            if self.thermal and what == "energies":  # nine tenths of the collisions, at either end
                low, high = 0.4 * low, 2 * high
            if count := np.count_nonzero((k < low * (1 - 1e-9)) | (k > high * (1 + 1e-9))):
                _warn(f"Outside the fitted range: {count:,} of the {k.size:,} {what}.", 4)

    def _check_divergence(self, shape: Shape, k: Array, averages: Array, unit: str | None) -> None:
        formally = np.array([x > 0 and thermal.diverges(shape.background, x) for x in k], bool)
        start = f"The background factor makes the thermal average of l = {shape.l}"
        if (infinite := np.isinf(averages)).any():
            where = f"at {self._energies(k[infinite], unit)}"
            if shape.background and shape.background[0] > 0 and not any(shape.background[1:]):
                where = f"above {self._energies(np.r_[shape.background[0] ** -0.5], unit)}"
            _warn(f"{start} {'diverge' if formally[infinite].all() else 'overflow'} {where}.", 4)
        if (formally & ~infinite).any():
            _warn(
                f"{start} diverge far above the thermal energies. It is cut off where the "
                "integrand has fallen below 1e-8 of its peak.",
                4,
            )


def _warn(message: str, stacklevel: int = 3) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=stacklevel)
