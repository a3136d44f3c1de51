"""One result of a table, with its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle import units
from jostle.validation.table.numbers import Numbers
from jostle.validation.table.rational_powers import power
from jostle.validation.table.results import Result, Role
from jostle.validation.table.subject import Subject

DEFAULTS = {"radius": "1", "mass": "0.5"}


@dataclass(frozen=True)
class Claim:
    """One result of the user's solver, with the parameters at which it was computed."""

    subject: Subject
    role: Role
    real: Numbers | None
    imaginary: Numbers | None
    l: NDArray[np.int64]
    parameters: Mapping[str, Numbers]
    dimensions: Mapping[str, units.Dimension]
    hbar: float
    lines: NDArray[np.int64]
    anchors: NDArray[np.int64] | None = None
    """For a result with a free factor: the row that fixes it for each row, or -1."""
    amplitudes: NDArray[np.float64] | None = None
    """The least size to which the error of each row is relative."""

    @property
    def result(self) -> Result:
        return self.subject.results[self.role.name]

    @property
    def parts(self) -> list[Numbers]:
        return [part for part in (self.real, self.imaginary) if part]

    @cached_property
    def values(self) -> NDArray[np.complex128]:
        values = np.zeros(len(self.l), complex)
        values.real, values.imag = (x.floats if x else 0 for x in (self.real, self.imaginary))
        return values

    @property
    def has_energy(self) -> bool:
        return any(dimension.energy for dimension in self.dimensions.values())

    def reduced(self, values: Mapping[str, Any], l: Any) -> tuple[dict[str, Any], Any]:
        """The arguments for hbar = 2 mu = radius = 1, and the size of the result's unit there.

        ``values`` holds the parameters as arrays or as fractions. k may come as its square.
        """
        exact = isinstance(values["radius"], Fraction)
        radius, hbar = values["radius"], Fraction(self.hbar) if exact else self.hbar
        energy = hbar**2 / (2 * values["mass"] * radius**2)
        arguments = {
            name: values[name] / (power(energy, dimension.energy) * power(radius, dimension.length))
            for name, dimension in self.dimensions.items()
            if name not in DEFAULTS
        }
        per_time = energy / hbar if self.result.is_rate else 1
        if self.result.is_energy:
            return arguments, energy
        return arguments, radius ** self.result.length_power(l) * per_time


def is_angle(name: str) -> bool:
    return "phase" in name or name == "mixing_angle"
