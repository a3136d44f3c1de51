"""The van der Waals model for a pair of atoms or molecules, in laboratory units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from jostle import units
from jostle.arguments import MAX_L, partial_wave
from jostle.errors import InputError
from jostle.fitting.forms import Array
from jostle.fitting.model import checked_scales, is_finite, nonnegative, weight
from jostle.fitting.scales import Scales
from jostle.fitting.van_der_waals import sums
from jostle.masses import atomic_mass, reduced_mass
from jostle.models.van_der_waals.barrier import MAX_K, constant
from jostle.models.van_der_waals.enclosures import AT_THRESHOLD
from jostle.models.van_der_waals.scattering import (
    ShortRange,
    checked_y,
    quotient_of,
    short_range_of,
)
from jostle_kernels import van_der_waals as rules

NAME = "van-der-waals"
MAX_ELASTIC_K = 100  # the waves above l = 50 then have phases below 0.1, from the tail alone
_BLOCKS = {False: 4096, True: 100}  # energies or temperatures at a time


def is_named(source: object) -> bool:
    return isinstance(source, str) and source.lower().replace("_", "-").replace(" ", "-") == NAME


def weights_of(statistics: str, l: int | None) -> dict[int, float]:
    """Of the waves in the total beta, or of the one wave ``l``."""
    if l is not None:
        return {partial_wave(l): 1.0}
    return {l: part for l in range(MAX_L + 1) if (part := weight(statistics, l))}


def checked_masses(masses: Any, statistics: str) -> tuple[str, ...]:
    """Refuse masses that contradict the statistics, and give a remark on those that might."""
    weight(statistics, 0)
    reduced_mass(masses)
    first, second = map(atomic_mass, masses)
    is_equal = math.isclose(first, second, rel_tol=1e-9)
    if statistics != "distinguishable" and not is_equal:
        raise InputError(
            f"identical {statistics} have equal masses, but --masses gives {first:.8g} u and "
            f"{second:.8g} u; unlike particles need --statistics distinguishable"
        )
    remark = (
        "The masses are equal, but the particles are taken as distinguishable. If they are in one "
        "internal state, give --statistics bosons or fermions."
    )
    return (remark,) * (is_equal and statistics == "distinguishable")


@dataclass(frozen=True)
class VanDerWaalsLoss:
    """``c6`` is in atomic units and ``reduced_mass`` in u. Without them, beta6 is the unit.

    ``own`` holds (l, s, y) for any wave that does not share ``s`` and ``y``. ``caveats`` should be
    quoted with any prediction.
    """

    c6: float | None
    reduced_mass: float | None
    s: float = 0.0
    y: float = 1.0
    statistics: str = "distinguishable"
    length_unit: str | None = "bohr"
    own: tuple[tuple[int, float, float], ...] = ()
    caveats: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        weight(self.statistics, 0)
        checked_scales(self.length_unit, self.reduced_mass)
        if len({x is None for x in (self.c6, self.reduced_mass, self.length_unit)}) > 1:
            raise InputError("a model has all of c6, reduced_mass and length_unit, or none")
        if self.c6 is not None:
            units.c6_of(self.c6, "c6")
        for l, s, y in ((0, self.s, self.y), *self.own):
            partial_wave(l)
            if not (is_finite(y) and (is_finite(s) or (isinstance(s, float) and math.isinf(s)))):
                raise InputError(f"s and y must be real numbers, not {s!r:.40} and {y!r:.40}")
            checked_y(y)

    @property
    def beta6(self) -> float:
        """The van der Waals length (2 mu C6 / hbar**2)**(1/4), in ``length_unit``."""
        if self.c6 is None or self.reduced_mass is None:
            return 1.0
        bohrs = units.van_der_waals_length(self.c6, self.reduced_mass)
        return bohrs * units.constant("bohr") / self._scales.length

    @property
    def mean_scattering_length(self) -> float:
        """In ``length_unit``."""
        return constant(rules.mean_scattering_length) * self.beta6

    @property
    def scattering_length(self) -> complex:
        """That of the s-wave, in ``length_unit``. Its imaginary part is negative or 0."""
        length = self._length(0)
        return complex(length.real * self.beta6, length.imag * self.beta6)

    def energy_scale(self, unit: str | None = None) -> float:
        """hbar**2 / (2 mu beta6**2), in this unit."""
        return 1 / (self._scales.factor(unit, units.ENERGY, "the energy scale") * self.beta6**2)

    def rate(self, energy: ArrayLike, unit: str | None = None, *, l: int | None = None) -> Any:
        """The total beta = K/2 in cm^3/s at a collision energy, or the rate of the wave ``l``."""
        return self._rate(energy, unit, l, thermal=False)

    def thermal_rate(
        self, temperature: ArrayLike, unit: str | None = None, *, l: int | None = None
    ) -> Any:
        """The Maxwell-Boltzmann average of ``rate``."""
        return self._rate(temperature, unit, l, thermal=True)

    def rate_coefficient(
        self,
        *,
        energy: ArrayLike | None = None,
        temperature: ArrayLike | None = None,
        unit: str | None = None,
    ) -> Any:
        """K in cm^3/s: dn/dt = -K n**2, or for unlike particles dn_A/dt = -K n_A n_B."""
        values, thermal = _either(energy, temperature)
        return 2 * self._rate(values, unit, None, thermal)

    def elastic_cross_section(
        self,
        *,
        energy: ArrayLike | None = None,
        temperature: ArrayLike | None = None,
        unit: str | None = None,
    ) -> Any:
        """The total, in cm^2. At a temperature it is the mean of v sigma over the mean of v."""
        values, thermal = _either(energy, temperature)
        k = self._wave_numbers(values, unit, thermal, is_total=True)
        if not thermal and (k > MAX_ELASTIC_K).any():
            raise self._too_high("the elastic cross section", MAX_ELASTIC_K**2, unit)
        k = np.maximum(k, sums.AT_REST)
        is_averaged = thermal & (k > sums.AT_REST)
        speed = k * np.where(is_averaged, 4 / math.sqrt(math.pi), 2)
        with np.errstate(over="ignore"):  # at rest on a resonance, it is infinite
            near = 2 * self._summed(weights_of(self.statistics, None), k, thermal, True) / speed
        # The mean of k**7 over that of k is 24 T**3.
        area = near + _distant_waves(self.statistics) * k**6 * np.where(is_averaged, 24, 1)
        unit = "cm^2" if self.length_unit else None
        return (area * self.beta6**2 / self._scales.factor(unit, units.AREA, "an area"))[()]

    @property
    def _scales(self) -> Scales:
        return Scales(self.length_unit, self.reduced_mass)

    @property
    def _rate_scale(self) -> float:
        """hbar beta6 / (2 mu), in cm^3/s."""
        unit = "cm^3/s" if self.length_unit else None
        return self.beta6 / self._scales.factor(unit, units.RATE, "a rate")

    def _parameters(self, l: int) -> tuple[float, float]:
        return next(((s, y) for wave, s, y in self.own if wave == l), (self.s, self.y))

    def _length(self, l: int) -> complex:
        """The scattering length or volume, in units of beta6."""
        s, y = self._parameters(l)
        scale, parts = AT_THRESHOLD["scattering_length", l]
        p, q = quotient_of(s)
        above, below = parts(p, q, y, 1j)
        return complex(constant(scale) * above / below if below else math.inf)

    def _rate(self, values: ArrayLike, unit: str | None, l: int | None, thermal: bool) -> Any:
        k = self._wave_numbers(values, unit, thermal, is_total=l is None)
        return (self._summed(weights_of(self.statistics, l), k, thermal) * self._rate_scale)[()]

    def _wave_numbers(
        self, values: ArrayLike, unit: str | None, thermal: bool, is_total: bool
    ) -> Array:
        name = "temperature" if thermal else "energy"
        self._scales.factor(unit, units.ENERGY, name)  # refuses a bad unit under this name
        k = np.asarray(np.sqrt(nonnegative(name, values)) / math.sqrt(self.energy_scale(unit)))
        self._check_range(k, unit, thermal, is_total)
        return k

    def _check_range(self, k: Array, unit: str | None, thermal: bool, is_total: bool) -> None:
        """``k`` is in units of 1/beta6."""
        if thermal and ((k > 0) & (k < sums.MIN_TEMPERATURE**0.5)).any():
            least = f"{sums.MIN_TEMPERATURE * self.energy_scale(unit):.3g} {unit or ''}".strip()
            raise InputError(f"a temperature must be 0 or above {least}")
        most = sums.MAX_TEMPERATURE if thermal else sums.MAX_TOTAL_K**2
        if (thermal or is_total) and (k > math.sqrt(most) * (1 + 1e-12)).any():
            raise self._too_high("a temperature" if thermal else "an energy", most, unit)
        if (k > MAX_K).any():
            raise InputError(f"the energy may be at most {MAX_K**2:.0e} times the energy scale")

    def _too_high(self, what: str, most: float, unit: str | None) -> InputError:
        limit = f"{most * self.energy_scale(unit):.4g} {unit or ''}".strip()
        return InputError(
            f"{what} above {limit}, which is {most:,} times the energy scale, needs more than the "
            f"{MAX_L} partial waves that the van der Waals model has"
        )

    def _summed(
        self, weights: Mapping[int, float], k: Array, thermal: bool, elastic: bool = False
    ) -> Array:
        s, y = np.array([self._parameters(l) for l in range(MAX_L + 1)]).T.astype(float)
        if thermal and ((y > 0) & (y < sums.LEAST_Y)).any():
            raise InputError(f"a thermal average needs y = 0 or y >= {sums.LEAST_Y:g}")
        inner = ShortRange(*np.array([short_range_of(l, s[l], y[l]) for l in range(MAX_L + 1)]).T)
        distinct, places = np.unique(k, return_inverse=True)
        total = np.full(len(distinct), np.nan)
        for is_averaged in (False, True):
            rows = np.flatnonzero((thermal & (distinct > sums.AT_REST)) == is_averaged)
            rows = rows[~np.isnan(distinct[rows])]
            for start in range(0, len(rows), _BLOCKS[is_averaged]):
                block = rows[start : start + _BLOCKS[is_averaged]]
                total[block] = sums.sum_of(weights, distinct[block], is_averaged, elastic)(inner)
        return np.asarray(total[places]).reshape(k.shape)


def _either(energy: ArrayLike | None, temperature: ArrayLike | None) -> tuple[ArrayLike, bool]:
    if energy is not None and temperature is None:
        return energy, False
    if temperature is not None and energy is None:
        return temperature, True
    raise InputError("give either energy or temperature")


@cache
def _distant_waves(statistics: str) -> float:
    """The elastic cross section of the waves above l = 50, over k**6. Its terms fall as l**-9."""
    return sum(
        8 * math.pi * weight(statistics, l) * (2 * l + 1) * constant(rules.distant_phase, l, 1) ** 2
        for l in range(MAX_L + 1, 6 * MAX_L)
    )
