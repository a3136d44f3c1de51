"""The verdict on a table: right digits by row, and the reason for a disagreement."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError, unknown_name
from jostle.masses import lab_share, masses_used, reduced_mass
from jostle.tables import Selection, read_tables
from jostle.validation.kernels import Progress
from jostle.validation.table.claim import Claim
from jostle.validation.table.columns import is_known
from jostle.validation.table.comparison import Comparison, Tolerance, compare, spread
from jostle.validation.table.conventions import CONVENTIONS, Conventions
from jostle.validation.table.diagnosis import likely_conventions, needless_conventions, rounding
from jostle.validation.table.problem import claims_of
from jostle.validation.table.readings import best_reading, missing_levels
from jostle.validation.table.solving import MAX_DIGITS, RowSolver
from jostle.validation.table.subject import Subject
from jostle.validation.table.wells import Wells

DEFAULT_RTOL = 1e-6


@dataclass(frozen=True)
class ResultVerdict:
    """How one result fared as it stands, and ``explained`` under the ``conventions`` found."""

    claim: Claim
    comparison: Comparison
    most_digits: int
    conventions: Conventions
    explained: Comparison | None
    rounded: str | None

    def digits(self, comparison: Comparison | None = None) -> NDArray[np.float64]:
        """Right digits by row, rounded down to a tenth; NaN where a row was not checked."""
        with np.errstate(divide="ignore"):
            digits = -np.log10((comparison or self.comparison).error)
        return np.asarray(np.floor(10 * np.clip(digits, 0, self.most_digits)) / 10 + 0.0)


@dataclass(frozen=True)
class TableVerdict:
    results: tuple[ResultVerdict, ...]
    rtol: float
    notes: tuple[str, ...]

    @property
    def passed(self) -> bool:
        """Whether every row was checked, and is within the tolerance."""
        return all(result.comparison.within.all() for result in self.results)


def validate_table(
    path: str | os.PathLike[str],
    parameters: Mapping[str, str],
    *,
    selection: Selection | None = None,
    masses: Sequence[str] | None = None,
    subject: Subject | None = None,
    settings: Mapping[str, str] | None = None,
    rtol: float = DEFAULT_RTOL,
    atol: float = 0.0,
    allow: Sequence[str] = (),
    solve_all: bool = False,
    progress: Progress | None = None,
) -> TableVerdict:
    """Judge each result in a file, under the conventions named in ``allow``.

    ``parameters`` are named as the command's flags, and ``settings`` as a model's parameters. The
    subject is by default the square wells.
    """
    if not 10.0 ** (5 - MAX_DIGITS) <= rtol < math.inf:
        raise InputError(f"--rtol must be a number from 1e-{MAX_DIGITS - 5} up, not {rtol}")
    if not 0 <= atol < math.inf:
        raise InputError(f"--atol must be 0 or a positive number, not {atol}")
    for name in allow:
        if name not in CONVENTIONS:
            raise unknown_name("convention", name, CONVENTIONS)
    flags = {"-l" if name == "l" else f"--{name}": text for name, text in parameters.items()}
    flags |= {f"--set {name}": text for name, text in (settings or {}).items()}
    flags |= {"--masses": f"{reduced_mass(masses)!r} u"} if masses else {}
    about, share = subject or Wells(), lab_share(masses) if masses else None

    def judge(claim: Claim) -> tuple[RowSolver, Conventions]:
        allowed = tuple(c for c in CONVENTIONS.values() if c.name in allow and c.applies(claim))
        return RowSolver(claim, _digits_for(claim, rtol)), allowed

    tables = read_tables(path, selection or Selection(), partial(is_known, about))
    choose = partial(best_reading, judge=judge)
    found, notes = tables.understood(lambda table: claims_of(table, flags, about, share, choose))
    claims = [claim for some, _ in found for claim in some]
    notes += [note for _, some in found for note in some] + (
        [masses_used(masses)] if masses else []
    )
    tolerance = Tolerance(rtol, atol, solve_all)
    results = []
    for claim in claims:
        solver, allowed = judge(claim)
        needless = needless_conventions(solver, allowed) if claims[1:] else ()
        adopted = tuple(c for c in allowed if c not in needless)
        notes += [
            f"{claim.role.label} agrees better without {c.name}, and is judged so."
            for c in needless
        ]
        notes += [f"Allowed for {claim.role.label}: {c.description}." for c in adopted]
        results.append(_judge(solver, adopted, tolerance, progress))
        if claim.result.is_energy:
            rows = results[-1].comparison
            notes += missing_levels(solver, adopted, rows.within, rows.expected)
    return TableVerdict(tuple(results), rtol, tuple(dict.fromkeys(notes)))


def _digits_for(claim: Claim, rtol: float) -> int:
    written = max(
        sum(map(str.isdigit, part.text(row).lower().partition("e")[0].lstrip("+-0.")))
        for part in claim.parts
        for row in spread(len(claim.l), 50)
    )
    return min(MAX_DIGITS, max(17, written, math.ceil(-math.log10(rtol)) + 1) + 3)


def _judge(
    solver: RowSolver, adopted: Conventions, tolerance: Tolerance, progress: Progress | None
) -> ResultVerdict:
    claim = solver.claim
    comparison = compare(solver, adopted, tolerance, progress)
    if len(comparison.problems) == len(claim.l):
        raise InputError(f"{claim.parts[0].place(0)}: {comparison.problems[0]}")
    conventions = likely_conventions(solver, adopted, comparison)
    explained = compare(solver, adopted + conventions, tolerance, progress) if conventions else None
    rounded = rounding(solver, adopted + conventions, explained or comparison)
    return ResultVerdict(claim, comparison, solver.digits - 3, conventions, explained, rounded)
