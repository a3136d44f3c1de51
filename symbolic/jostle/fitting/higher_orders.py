"""Which parameters belong to the order that was chosen, and not to the data."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
from scipy.special import chdtrc, fdtrc

from jostle.errors import InputError
from jostle.fitting.estimates import Estimate
from jostle.fitting.forms import MAX_ORDER, Array
from jostle.fitting.observations import Minimum
from jostle.fitting.parameters import Wave
from jostle.fitting.problem import Problem
from jostle.fitting.quality import SIGNIFICANCE, Quality

_RAISES = (2, 4)
_SIGMAS = 3
_EVALUATIONS = 100


def moved_by_higher_orders(
    problem: Problem,
    best: Minimum,
    quality: Quality,
    estimates: Mapping[str, Estimate],
    problem_for: Callable[[list[Wave]], Problem],
    derived: Callable[[Problem, Array], Mapping[str, tuple[float, Array]]],
) -> list[str]:
    """The determined estimates that a significantly better fit moves by over three error bars."""
    left = {name for name, estimate in estimates.items() if estimate.status == "determined"}
    moved: set[str] = set()
    known = {p.name: x for p, x in zip(problem.parameters, best.variables, strict=True)}
    for more in _RAISES:
        if moved == left or any(wave.order + more > MAX_ORDER for wave in problem.waves):
            break
        try:
            higher = problem_for([replace(w, order=w.order + more) for w in problem.waves])
        except InputError:  # there are too few points for it
            break
        higher = replace(higher, observed=problem.observed)
        start = np.array([known.get(p.name, 0.0) for p in higher.parameters])
        variables = higher.binned(start).minimise(start, _EVALUATIONS).variables
        known = {p.name: x for p, x in zip(higher.parameters, variables, strict=True)}
        added = int(higher.free.sum() - problem.free.sum())
        if _chance(best.cost, higher.cost(variables), added, quality) < SIGNIFICANCE:
            values = {p.name: p.value(known[p.name]) for p in problem.parameters}
            values |= {name: value for name, (value, _) in derived(higher, variables).items()}
            moved |= {
                name
                for name in left
                if abs(values[name] - estimates[name].value) > _SIGMAS * estimates[name].uncertainty
            }
    return [name for name in estimates if name in moved]


def _chance(before: float, after: float, added: int, quality: Quality) -> float:
    """That ``added`` needless parameters lower the cost so far: by chi-squared, or by F."""
    if not after < before:
        return 1.0
    freedom = quality.freedom - added
    if quality.chi_squared is not None and chdtrc(freedom, after) > SIGNIFICANCE:
        return float(chdtrc(added, before - after))
    return (
        float(fdtrc(added, freedom, (before - after) / added / (after / freedom))) if after else 0.0
    )
