"""Judge every row of one result, giving the solver those that need it."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jostle.validation.kernels import Progress
from jostle.validation.table.conventions import Conventions
from jostle.validation.table.screening import screen
from jostle.validation.table.solving import RowSolver

SOLVE_ALL_UP_TO = 1000
_WORST, _SPREAD = 100, 200  # rows of a longer table that the solver sees in any case


@dataclass(frozen=True)
class Tolerance:
    rtol: float
    atol: float
    solve_all: bool


@dataclass(frozen=True)
class Comparison:
    """By row. An error of a row that was not ``solved`` includes the kernel's own margin."""

    expected: NDArray[np.complex128]
    error: NDArray[np.float64]
    within: NDArray[np.bool_]
    solved: NDArray[np.bool_]
    problems: dict[int, str]
    """The rows that could not be checked, and why."""

    def worst(self, count: int) -> NDArray[np.intp]:
        """By falling error: the rows that failed, or if none did those that were solved."""
        checked = ~np.isnan(self.error)
        failed = checked & ~self.within
        rows = np.flatnonzero(failed if failed.any() else checked & self.solved)
        return rows[np.lexsort((-self.error[rows], ~self.solved[rows]))][:count]


def spread(count: int, most: int) -> NDArray[np.intp]:
    """At most ``most`` indices below ``count``, evenly spaced."""
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(np.intp))


def compare(
    solver: RowSolver, conventions: Conventions, tolerance: Tolerance, progress: Progress | None
) -> Comparison:
    count = len(solver.claim.l)
    result = Comparison(
        np.full(count, np.nan, complex),
        np.full(count, np.nan),
        np.zeros(count, bool),
        np.zeros(count, bool),
        {},
    )

    def solve(rows: Iterable[int]) -> None:
        pending = [int(row) for row in rows if not result.solved[row]]
        for done, row in enumerate(pending, start=1):
            finding = solver.judge(row, conventions)
            result.expected[row], result.error[row] = finding.expected, finding.error
            result.within[row] = finding.error <= tolerance.rtol or (
                0 < tolerance.atol * solver.claim.parts[0].size >= finding.difference
            )
            result.solved[row] = True
            if finding.problem:
                result.problems[row] = finding.problem
            if progress and len(pending) > SOLVE_ALL_UP_TO:
                progress(done, len(pending), f"Solving {len(pending):,} rows: {done:,}")

    if count <= SOLVE_ALL_UP_TO or tolerance.solve_all:
        solve(range(count))
        return result

    quick = screen(solver.claim, conventions)
    with np.errstate(all="ignore"):
        allowed = np.maximum(
            tolerance.rtol * quick.size, tolerance.atol * solver.claim.parts[0].size
        )
        decided = abs(quick.difference - allowed) > quick.margin
        result.expected[:] = quick.expected
        result.error[:] = (quick.difference + quick.margin) / quick.size
        result.within[:] = quick.difference <= allowed
        worst = np.lexsort((-quick.difference / quick.size, result.within, ~decided))[:_WORST]
    solve(np.flatnonzero(~decided))
    solve([*spread(count, _SPREAD), *worst])
    both = result.solved & decided & np.isfinite(quick.difference)
    if (abs(result.expected[both] - quick.expected[both]) > quick.margin[both]).any():
        solve(range(count))  # the kernel has broken its promise
    return result
