"""Between the laboratory and units with hbar = 2 mu = 1 and a chosen length."""

from dataclasses import dataclass

from jostle import units
from jostle.errors import InputError


@dataclass(frozen=True)
class Scales:
    """The model's units in SI. Without a ``length_unit`` the data have no units either."""

    length_unit: str | None
    reduced_mass: float | None

    @property
    def length(self) -> float:
        return units.unit(self.length_unit or "", units.LENGTH, "--length-unit").size

    def size(self, dimension: units.Dimension, what: str) -> float:
        """The model's unit of ``dimension``, which is needed to convert ``what``."""
        if dimension is units.WAVE_NUMBER:
            return 1 / self.length
        if dimension is units.AREA:
            return self.length**2
        if self.reduced_mass is None:
            raise InputError(f"{what} needs the masses: give --masses, as in --masses 20Ne 21Ne")
        hbar = units.constant("hbar")
        energy = hbar**2 / (2 * self.reduced_mass * units.constant("dalton") * self.length**2)
        return energy if dimension is units.ENERGY else self.length**3 * energy / hbar

    def factor(self, unit: str | None, dimension: units.Dimension, what: str) -> float:
        """What turns numbers in ``unit`` into numbers in the model's units."""
        if self.length_unit is None:
            if unit is not None:
                raise InputError(f"{what}: this fit has no units, so {unit!r:.40} does not apply")
            return 1.0
        if unit is None:
            raise InputError(f"{what} needs a unit: {dimension.examples}")
        return units.unit(unit, dimension, what).size / self.size(dimension, what)
