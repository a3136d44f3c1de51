"""One row at a time, against the independent solver."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from jostle.errors import InputError, VerificationError
from jostle.validation.solver.precision import Number
from jostle.validation.table import derived
from jostle.validation.table.claim import Claim
from jostle.validation.table.conventions import Conventions, deviation, parameters_under, role_under
from jostle.validation.table.rational_powers import arithmetic_for

MAX_DIGITS = 100


@dataclass(frozen=True)
class Finding:
    """What one row should hold, and its error. ``problem`` says why there is none."""

    expected: complex
    difference: float
    error: float
    problem: str | None = None


@dataclass
class RowSolver:
    """Solves the rows of one claim to ``digits``, each point once."""

    claim: Claim
    digits: int
    _known: dict[Any, Number] = field(default_factory=dict)

    def judge(self, row: int, conventions: Conventions) -> Finding:
        l, digits = int(self.claim.l[row]), self.digits
        while True:
            mp = arithmetic_for(digits)
            try:
                true = self.true_value(row, conventions, digits)
            except (InputError, VerificationError) as error:
                return Finding(math.nan, math.nan, math.nan, str(error))
            if not all(math.isfinite(part.floats[row]) for part in self.claim.parts):
                return Finding(complex(true), math.inf, math.inf)
            value = self._written(row, mp)
            expected, difference, size = deviation(self.claim, conventions, l, value, true, mp)
            if self.claim.amplitudes is not None:
                size = max(size, self.claim.amplitudes[row])
            # A phase of pi + 1e-20 has lost 20 digits once the pi is gone.
            if size >= abs(true) * mp.mpf(10) ** (self.digits - digits - 2) or digits > 400:
                relative = difference / size if size else math.inf if difference else 0
                return Finding(complex(expected), float(difference), float(relative))
            digits *= 2

    def true_value(
        self, row: int, conventions: Conventions, digits: int, moved: str | None = None
    ) -> Number:
        """In the table's units. The parameter ``moved`` is raised by half its last digit."""
        claim, mp = self.claim, arithmetic_for(digits)
        value = self._solved(row, conventions, digits, moved)
        if claim.anchors is None or (anchor := int(claim.anchors[row])) < 0:
            return value
        if not (there := self._solved(anchor, conventions, digits, None)):
            raise InputError(f"the true value at line {claim.lines[anchor]} is 0")
        return value * self._written(anchor, mp) / there

    def arguments(
        self, row: int, conventions: Conventions, moved: str | None = None
    ) -> tuple[dict[str, Fraction], Fraction]:
        """Those of the subject, and the size of its unit."""
        claim = self.claim
        values = {name: numbers.exact(row) for name, numbers in claim.parameters.items()}
        if moved:
            values[moved] += claim.parameters[moved].last_place(row) / 2
        return claim.reduced(parameters_under(conventions, values), int(claim.l[row]))

    def _written(self, row: int, mp: Any) -> Number:
        parts = (self.claim.real, self.claim.imaginary)
        return mp.mpc(*(mp.convert(part.exact(row)) if part else 0 for part in parts))

    def _solved(self, row: int, conventions: Conventions, digits: int, moved: str | None) -> Number:
        l, role = int(self.claim.l[row]), role_under(conventions, self.claim.role)
        arguments, size = self.arguments(row, conventions, moved)
        key = (role, l, digits, *arguments.values())
        if key not in self._known:
            if len(self._known) > 1000:
                self._known.clear()
            self._known[key] = derived.solve(self.claim.subject, role, l, arguments, digits)
        mp = arithmetic_for(digits)
        return mp.convert(self._known[key]) * size.numerator / size.denominator
