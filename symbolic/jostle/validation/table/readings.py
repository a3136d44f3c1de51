"""Where a header has several usual meanings, the one that its numbers have."""

import math
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError, VerificationError
from jostle.validation.table.bound_states import bound_state_count
from jostle.validation.table.claim import Claim
from jostle.validation.table.comparison import spread
from jostle.validation.table.conventions import Conventions
from jostle.validation.table.results import EVERY_WAVE, LEVEL
from jostle.validation.table.solving import RowSolver

Judge: TypeAlias = Callable[[Claim], tuple[RowSolver, Conventions]]
"""The solver of a claim, and the conventions that the user allows it."""

_ROWS = 7
_CLOSE = 1e-2
_GAIN = math.log(30)  # a later reading has to agree so much better, over all the rows tried
_CANDIDATES = 5  # rows from which a wave function's factor may be taken
_MOST_COUNTED = 50  # sets of parameters for which the bound states are counted


def best_reading(claims: Sequence[Claim], judge: Judge) -> tuple[Claim, list[str]]:
    """The first of ``claims``, unless another agrees far better. Also notes on the choice."""
    default = claims[0]
    if "r" in default.parameters and not default.role.element:
        scaled = [one for claim in claims if (one := _normalised(claim, judge))]
        claims, default = [default, *scaled], next(iter(scaled), default)
    if default.role.is_whole_sum:
        claims = [one for claim in claims for one in (claim, *_shorter_sums(claim, judge))]
    chosen = default
    if len(claims) > 1:
        rows = _sample(default)
        errors = [_errors(claim, rows, judge) for claim in claims]
        least = min(map(_score, errors))
        n = next(n for n, found in enumerate(errors) if _score(found) <= least + _GAIN)
        chosen = claims[n] if statistics.median(errors[n]) < _CLOSE else default
    return chosen, [*_on_sum(chosen, judge), *_on_factor(chosen, judge)]


def _sample(claim: Claim) -> list[int]:
    rows = np.arange(len(claim.l))
    if claim.anchors is not None:
        rows = rows[claim.anchors != rows]
    return [int(row) for row in rows[spread(len(rows), _ROWS)]]


def _errors(claim: Claim, rows: Sequence[int], judge: Judge) -> list[float]:
    solver, allowed = judge(claim)
    found = (solver.judge(row, allowed).error for row in rows)
    return [
        min(max(error, 10.0 ** (7 - solver.digits)), 1) if error == error else 1 for error in found
    ]


def _score(errors: Sequence[float]) -> float:
    return sum(map(math.log, errors))


def _shorter_sums(claim: Claim, judge: Judge) -> Iterator[Claim]:
    """Up to each l, until the sum has passed the table's values or further waves change nothing."""
    rows, sums = _sample(claim), []
    for last in EVERY_WAVE[:-1]:
        shorter = replace(claim, role=replace(claim.role, waves=range(last + 1)))
        solver, allowed = judge(shorter)
        sums.append(np.abs([solver.judge(row, allowed).expected for row in rows]))
        if np.isnan(sums[-1]).all() or (sums[3:] and np.allclose(sums[-1], sums[-4], 1e-15, 0)):
            return
        yield shorter
        if (sums[-1] > abs(claim.values[rows])).all():
            return


def _on_sum(claim: Claim, judge: Judge) -> list[str]:
    if (waves := claim.role.waves) is None:
        return []
    start = f"{claim.role.label} is taken as the sum over"
    if claim.role.is_cut:
        return [f"{start} l = 0 to each row's l_max."]
    if claim.role.is_whole_sum:
        return [f"{start} every l; for one partial wave, give -l."]
    whole = replace(claim, role=replace(claim.role, waves=EVERY_WAVE))
    (short, allowed), (full, _) = judge(claim), judge(whole)
    missing = [
        abs(short.judge(row, allowed).expected / (full.judge(row, allowed).expected or 1) - 1)
        for row in _sample(claim)
    ]
    rest = (
        ""
        if np.isnan(missing).any()
        else f" The higher waves would add up to {max(missing):.1e} of the whole."
    )
    return [f"{start} l = 0 to {waves[-1]}, which agrees best.{rest}"]


def groups_of(claim: Claim, varying: str) -> list[NDArray[np.intp]]:
    """The rows that differ only in one parameter, by its rising value."""
    count = len(claim.l)
    columns = {name: np.broadcast_to(x.floats, count) for name, x in claim.parameters.items()}
    order = np.argsort(columns.pop(varying), kind="stable")
    keys = np.column_stack([claim.l, *columns.values()])[order]
    numbers = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    ends = np.cumsum(np.bincount(numbers))[:-1]
    return np.split(order[np.argsort(numbers, kind="stable")], ends)


def _normalised(claim: Claim, judge: Judge) -> Claim | None:
    """With a free factor for each wave function, which one of its larger values fixes."""
    solver, allowed = judge(claim)
    values, r = claim.values, np.broadcast_to(claim.parameters["r"].floats, len(claim.l))
    sizes = np.nan_to_num(abs(values), posinf=0)
    anchors, amplitudes = np.full(len(values), -1), np.zeros(len(values))
    for rows in groups_of(claim, "r"):
        if len(set(r[rows][sizes[rows] > 0])) < 2:  # any one value is right up to a factor
            continue
        largest = rows[np.argsort(-sizes[rows], kind="stable")[:_CANDIDATES]]
        with np.errstate(all="ignore"):
            ratios = values[largest] / [solver.judge(row, allowed).expected for row in largest]
        if (is_usable := np.isfinite(ratios) & (ratios != 0)).any():
            ratios = ratios[is_usable]
            anchor = largest[is_usable][abs(ratios[:, None] - ratios).sum(axis=1).argmin()]
            anchors[rows] = anchor
            amplitudes[rows] = np.minimum(np.maximum.accumulate(sizes[rows]), sizes[anchor])
    return replace(claim, anchors=anchors, amplitudes=amplitudes) if anchors.max() >= 0 else None


def _on_factor(claim: Claim, judge: Judge) -> list[str]:
    if claim.anchors is None:
        return []
    anchors = np.unique(claim.anchors[claim.anchors >= 0])
    solver, allowed = judge(replace(claim, anchors=None, amplitudes=None))
    factor = claim.values[anchors[0]] / solver.judge(int(anchors[0]), allowed).expected
    which = (
        f", one for each of its {len(anchors):,} curves. The first" if anchors[1:].size else ". It"
    )
    return [
        f"{claim.role.label} is judged up to a constant factor{which} is {factor:.6g}, from line "
        f"{claim.lines[anchors[0]]}. Errors are relative to the largest value so far from r = 0."
    ]


def missing_levels(
    solver: RowSolver,
    allowed: Conventions,
    right: NDArray[np.bool_],
    levels: NDArray[np.complex128],
) -> list[str]:
    """Notes on bound states that the table lacks or repeats. ``levels`` are the true ones."""
    claim, notes = solver.claim, []
    for rows in groups_of(claim, LEVEL)[:_MOST_COUNTED]:
        l, arguments = int(claim.l[rows[0]]), solver.arguments(int(rows[0]), allowed)[0]
        del arguments[LEVEL]
        try:
            count = bound_state_count(claim.subject, l, arguments)
        except (InputError, VerificationError):
            continue
        found = len({f"{level.real:.12e}" for level in levels[rows][right[rows]] if level})
        if not count == found == len(rows):
            notes.append(
                f"With l = {l} and the parameters of line {claim.lines[rows.min()]}, the number of "
                f"bound states is {count}. The table has {found} of them right, and its rows "
                f"number {len(rows)}."
            )
    return notes
