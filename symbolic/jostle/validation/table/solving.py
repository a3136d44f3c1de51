"""One row at a time, against the independent solver."""

import math
from dataclasses import dataclass, field
from typing import Any

from jostle.errors import InputError, VerificationError
from jostle.validation.solver.precision import Number, context
from jostle.validation.table.conventions import Conventions, deviation, parameters_under
from jostle.validation.table.problem import Claim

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
            mp = context(32 * (digits // 8 + 2))
            try:
                true = self.true_value(row, conventions, digits)
            except (InputError, VerificationError) as error:
                return Finding(math.nan, math.nan, math.nan, str(error))
            if not all(math.isfinite(part.floats[row]) for part in self.claim.parts):
                return Finding(complex(true), math.inf, math.inf)
            parts = (self.claim.real, self.claim.imaginary)
            value = mp.mpc(*(mp.convert(part.exact(row)) if part else 0 for part in parts))
            expected, difference, size = deviation(self.claim, conventions, l, value, true, mp)
            # A phase of pi + 1e-20 has lost 20 digits once the pi is gone.
            if size >= abs(true) * mp.mpf(10) ** (self.digits - digits - 2) or digits > 400:
                relative = difference / size if size else math.inf if difference else 0
                return Finding(complex(expected), float(difference), float(relative))
            digits *= 2

    def true_value(
        self, row: int, conventions: Conventions, digits: int, moved: str | None = None
    ) -> Number:
        """In the table's units. The parameter ``moved`` is raised by half its last digit."""
        claim, l = self.claim, int(self.claim.l[row])
        values = {name: numbers.exact(row) for name, numbers in claim.parameters.items()}
        if moved:
            values[moved] += claim.parameters[moved].last_place(row) / 2
        arguments, size = claim.reduced(parameters_under(conventions, values), l)
        key = (l, digits, *arguments.values())
        if key not in self._known:
            if len(self._known) > 1000:
                self._known.clear()
            self._known[key] = claim.subject.solve(claim.role, l, arguments, digits)
        mp = context(32 * (digits // 8 + 2))
        return mp.convert(self._known[key]) * size.numerator / size.denominator
