"""Why a result disagrees: a convention, or too few digits in the table."""

import itertools
import statistics
from fractions import Fraction

import numpy as np

from jostle.errors import InputError, VerificationError
from jostle.validation.table.comparison import Comparison, spread
from jostle.validation.table.conventions import MODULO_PI, Conventions, combinations
from jostle.validation.table.solving import RowSolver

_ROWS = 9
_CLOSE = 1e-2  # a crude solver has a convention too
_GAIN = 30


def _failed_rows(comparison: Comparison) -> list[int]:
    failed = np.flatnonzero(~comparison.within & ~np.isnan(comparison.error))
    return [int(row) for row in failed[spread(len(failed), _ROWS)]]


def _errors(solver: RowSolver, rows: list[int], conventions: Conventions) -> list[float]:
    found = (solver.judge(row, conventions).error for row in rows)
    return [max(error, 1e-17) if error == error else np.inf for error in found]


def needless_conventions(solver: RowSolver, allowed: Conventions) -> Conventions:
    """The fewest of ``allowed`` without which the result agrees far better, if any.

    A factor 2 may be meant for the cross section and not for the phase beside it. A convention
    about the parameters holds for a whole table, and modulo pi does no harm.
    """
    optional = [c for c in allowed if c.kind not in ("mass", "depth") and c is not MODULO_PI]
    rows = [int(row) for row in spread(len(solver.claim.l), _ROWS)]
    scores = {}
    for count in range(len(optional) + 1 if optional else 0):
        for dropped in itertools.combinations(optional, count):
            found = _errors(solver, rows, tuple(c for c in allowed if c not in dropped))
            if not dropped or statistics.median(found) < _CLOSE:
                scores[dropped] = statistics.fmean(np.log(np.minimum(found, 1))) + count
    return min(scores, key=scores.__getitem__, default=())


def likely_conventions(
    solver: RowSolver, adopted: Conventions, comparison: Comparison
) -> Conventions:
    """The fewest conventions under which most of the failed rows agree far better, if any."""
    rows = _failed_rows(comparison)
    if not rows:
        return ()

    # One row can agree to a percent by chance, with one of a hundred combinations.
    close = _CLOSE if len(rows) > 3 else 1e-5
    to_beat = min(close, statistics.median(comparison.error[rows]) / _GAIN)
    scores = {
        conventions: statistics.fmean(np.log(np.minimum(found, 1)))
        for conventions in combinations(solver.claim, adopted)
        if statistics.median(found := _errors(solver, rows, adopted + conventions)) < to_beat
    }
    return min(scores, key=lambda found: scores[found] + len(found), default=())


def rounding(solver: RowSolver, adopted: Conventions, comparison: Comparison) -> str | None:
    """The column whose last printed digit could account for the worst failures, if there is one."""
    claim = solver.claim
    rows = [int(row) for row in comparison.worst(_ROWS) if not comparison.within[row]]
    if not rows or not (comparison.error[rows] < _CLOSE).all():
        return None

    def by_result(row: int) -> float:
        # A real number in a complex column has no imaginary part, and not a rounded one.
        written = (part for part in claim.parts if part.text(row) != "0")
        last = sum(float(min(part.last_place(row), Fraction(10**300))) for part in written) / 2
        return last / (abs(complex(comparison.expected[row])) or np.inf)

    def by_parameter(row: int, name: str) -> float:
        try:
            here, there = (solver.true_value(row, adopted, solver.digits, m) for m in (None, name))
        except (InputError, VerificationError):  # the step may break a condition of the model
            return 0.0
        return float(abs(there / here - 1)) if here else 0.0

    if all(comparison.error[row] <= 1.01 * by_result(row) for row in rows):
        return claim.role.label
    for name, numbers in claim.parameters.items() if not claim.result.is_energy else ():
        # A short number such as 0.5 is more likely exact than rounded.
        rounded = len(numbers.texts) > 1 and all(
            numbers.last_place(row) < abs(numbers.exact(row)) / 300 for row in rows
        )
        if rounded and all(
            comparison.error[row] <= 1.1 * (by_result(row) + by_parameter(row, name))
            for row in rows
        ):
            return name
    return None
