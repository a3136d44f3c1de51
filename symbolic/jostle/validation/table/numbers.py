"""The numbers of a column or of a flag."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError

BEYOND_FLOATS = 10**400
"""What stands for an infinite parameter among exact numbers."""


@dataclass(frozen=True)
class Numbers:
    """Decimal numbers as they were written, one for each row or one for all, and their unit."""

    texts: Sequence[str]
    place: Callable[[int | None], str]
    unit: str | None = None
    size: float = 1.0

    @classmethod
    def single(cls, text: str, place: str, unit: str | None = None, size: float = 1.0) -> "Numbers":
        return cls([text], lambda row: place, unit, size)

    @cached_property
    def floats(self) -> NDArray[np.float64]:
        values: NDArray[np.float64] = np.array(self.texts, dtype=float) * self.size
        return values

    def text(self, row: int) -> str:
        return self.texts[row if len(self.texts) > 1 else 0]

    def exact(self, row: int) -> Fraction:
        if (number := Decimal(self.text(row))).is_infinite():
            return Fraction(BEYOND_FLOATS)
        return Fraction(number) * Fraction(self.size)

    def last_place(self, row: int) -> Fraction:
        """The unit of the last digit that was written."""
        if not isinstance(exponent := Decimal(self.text(row)).as_tuple().exponent, int):
            return Fraction(0)  # it is infinite
        return Fraction(10) ** exponent * Fraction(self.size)

    def require(self, holds: NDArray[np.bool_], otherwise: str) -> None:
        if not holds.all():
            row = int(holds.argmin())
            raise InputError(f"{self.place(row)}: {self.text(row):.40} {otherwise}")
