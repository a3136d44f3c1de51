"""Run one way of evaluating on many points, and find those at which it is furthest from true."""

import cmath
import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from jostle.validation.standard import LIMIT, Standard

Evaluate: TypeAlias = Callable[[str, int, Mapping[str, Any]], Any]


@dataclass(frozen=True)
class Case:
    """One point of one kernel."""

    regime: str
    standard: Standard


@dataclass(frozen=True)
class Deviation:
    """The relative error in one element. It is infinite if there is a ``problem``."""

    case: Case
    element: int
    error: float
    result: complex = math.nan
    problem: str | None = None

    def exceeds(self, scaled_error: float) -> bool:
        """Whether error ÷ condition number does. That number is followed only as far as needed."""
        bounds = self.case.standard.condition_bounds(self.element)
        return all(self.error / bound > scaled_error for bound in bounds)

    @property
    def missed(self) -> bool:
        return self.error == math.inf or self.exceeds(LIMIT)


def deviations(evaluate: Evaluate, cases: Iterable[Case]) -> list[Deviation]:
    """Those of ``evaluate``, which gets the cases of one kernel as arrays, a wave at a time."""
    batches: defaultdict[tuple[int, bool, bool], list[Case]] = defaultdict(list)
    for case in cases:
        standard = case.standard
        is_complex = isinstance(standard.arguments.get("k"), complex)
        batches[standard.l, is_complex, standard.overflows].append(case)
    return [found for batch in batches.values() for found in _in_batch(evaluate, batch)]


def worst(found: Iterable[Deviation]) -> tuple[Deviation, float]:
    """The deviation with the largest error ÷ condition number, and that condition number."""
    leader, *others = sorted(found, key=lambda deviation: deviation.error, reverse=True)
    condition = leader.case.standard.condition(leader.element)
    for other in others:
        if other.exceeds(leader.error / condition):
            leader, condition = other, other.case.standard.condition(other.element)
    return leader, condition


def _in_batch(evaluate: Evaluate, batch: Sequence[Case]) -> list[Deviation]:
    first = batch[0].standard
    columns = {a: np.array([case.standard.arguments[a] for case in batch]) for a in first.arguments}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore" if first.overflows else "error")
            results = np.asarray(evaluate(first.name, first.l, columns), dtype=complex)
        rows = results.reshape(len(batch), len(first.elements)).tolist()
    except Exception as error:  # whatever it is, a user would have met it too
        failure = Deviation(batch[0], 0, math.inf, problem=f"{type(error).__name__}: {error}")
        if len(batch) == 1:
            return [failure]
        # Name the point that is to blame, if it fails by itself too.
        alone = [found for case in batch for found in _in_batch(evaluate, [case])]
        return alone if any(found.problem for found in alone) else [failure, *alone]
    return [
        _deviation(case, element, result)
        for case, row in zip(batch, rows, strict=True)
        for element, result in enumerate(row)
    ]


def _deviation(case: Case, element: int, result: complex) -> Deviation:
    error = case.standard.error(element, result)
    problem = "the result is NaN or infinite" if error and not cmath.isfinite(result) else None
    return Deviation(case, element, error, result, problem)
