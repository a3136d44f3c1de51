"""The best minimum without starting values.

For a given pole, the logarithm of a shape function is linear in its other variables. So many poles
can be tried at little cost, and the optimiser starts from the best of them.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from jostle.fitting.forms import Array
from jostle.fitting.observations import Minimum
from jostle.fitting.parameters import Wave
from jostle.fitting.problem import Problem

_POLES = 600
_THERMAL_POLES = 100
_MIXTURES = 3000
_STARTS, _TOTAL_STARTS, _HOPS = 5, 14, 14
_SHORT, _LONG = 30, 300  # evaluations


def search(problem: Problem, rng: Generator) -> tuple[Minimum, list[tuple[Array, float]]]:
    """The best minimum, and the others that were met, each with how much more it costs."""
    coarse = problem.binned()
    trials = [_Trials(coarse, index, rng) for index in range(len(coarse.waves))]
    if len(trials) == 1:
        found = [coarse.minimise(start, 2 * _SHORT) for start in trials[0].alone()]
    else:
        found = [coarse.minimise(start, _SHORT, 1e-4) for start in _mixtures(coarse, trials, rng)]
        for hop in range(_HOPS):
            leader = sorted(found, key=_cost)[hop % 2].variables
            start = _hop(coarse, trials, leader, hop // 2 % len(trials), rng)
            found.append(coarse.minimise(start, _SHORT, 1e-4))
        found.sort(key=_cost)
        found[:3] = [coarse.minimise(minimum.variables, 3 * _SHORT) for minimum in found[:3]]
    found.sort(key=_cost)
    if coarse is not problem:
        # Bins blur a narrow resonance, so they are made again from the differences to a good curve.
        first = problem.minimise(found[0].variables, _SHORT)
        coarse = problem.binned(first.variables)
        starts = [first, *found[1:5]]
        found = sorted((coarse.minimise(one.variables, 2 * _SHORT) for one in starts), key=_cost)
    best = problem.minimise(found[0].variables, _LONG if len(problem.k) < 5000 else 60, 1e-11)
    least = min(found[0].cost, coarse.cost(best.variables))
    return best, [(other.variables, other.cost - least) for other in found]


def _cost(minimum: Minimum) -> float:
    return minimum.cost


class _Trials:
    """Poles to try for one wave, with the curves that they give without a background."""

    def __init__(self, problem: Problem, index: int, rng: Generator) -> None:
        self.problem, self.wave, self.place = problem, problem.waves[index], problem.slices[index]
        drawn = _draw(problem, self.wave, _THERMAL_POLES if problem.is_thermal else _POLES, rng)
        self.variables = np.clip(drawn, problem.lower[self.place], problem.upper[self.place])
        if problem.is_thermal:
            curves = np.array([problem.curve(self.wave, row)[0] for row in self.variables])
        else:
            curves = self.wave.log_rate(self.variables.T[:, :, None], problem.k)
        self.curves = np.nan_to_num(
            curves + math.log(problem.factors[index]), nan=-700, neginf=-700
        )

    def alone(self) -> Iterator[Array]:
        """Starts for a series that holds this wave only, with poles that differ."""
        problem, count = self.problem, len(self.wave.parameters)
        linear = np.array([0, *self.wave.background(range(count))])
        linear = linear[problem.free[linear]]
        weights = problem.observed.weights
        basis = weights[:, None] * problem.curve(self.wave, self.variables[0])[1][:, linear]
        misses = (weights * (problem.observed.log_value - self.curves)).T
        basis = np.nan_to_num(basis)
        changes = np.linalg.lstsq(basis, misses, rcond=1e-7)[0]
        costs = ((misses - basis @ changes) ** 2).sum(axis=0)
        starts = self.variables.copy()
        starts[:, linear] += changes.T
        poles = np.array([self.wave.pole(row) for row in starts])
        for _ in range(_STARTS):
            best = costs.argmin()
            yield starts[best]
            costs[abs(poles - poles[best]) <= 0.5 * abs(poles[best].imag)] = np.inf
            if np.isinf(costs).all():
                return


def _draw(problem: Problem, wave: Wave, count: int, rng: Generator) -> Array:
    """Variables with a pole anywhere from below the data's range to above it."""
    k = problem.k
    size = np.exp(rng.uniform(math.log(k[0] / 3), math.log(5), count))
    angle = rng.uniform(0.02, math.pi / 2, count)
    if wave.form == "two_pole":
        # A third are narrow resonances, and half of those lie where the data stand out most.
        narrow, peaks = count // 3, count // 6
        angle[:narrow] = np.exp(rng.uniform(math.log(1e-3), math.log(0.3), narrow))
        size[:narrow] = np.quantile(k, rng.uniform(0, 1, narrow))
        if not problem.is_thermal:
            span = min(5, len(k) // 2)
            padded = np.pad(problem.observed.log_value, span, mode="reflect", reflect_type="odd")
            excess = 2 * problem.observed.log_value - padded[: len(k)] - padded[-len(k) :]
            excess *= np.minimum(problem.observed.weights, 3)  # noise about zero stands out too
            places = rng.choice(np.argsort(-excess)[:2], peaks) + rng.uniform(-1, 1, peaks)
            size[:peaks] = np.interp(places, np.arange(len(k)), k)
    variables = np.zeros((count, len(wave.parameters)))
    if wave.form == "one_pole":
        variables[:, 1] = np.log(size)
    else:
        variables[:, 1] = (size * np.cos(angle)) ** (2 if wave.form == "two_pole" else 1)
        variables[:, 2] = np.log(size * np.sin(angle))
    return variables


def _mix(problem: Problem, curves: Array) -> tuple[Array, Array]:
    """For sets of curves, the changes of their log amplitudes that fit the total, and the costs."""
    weights, ratios = problem.observed.weights, curves - problem.observed.log_value
    largest = ratios.max(axis=2)
    ratios = np.exp(np.maximum(ratios - largest[:, :, None], -200))
    weighted = ratios * weights / weights.max()
    normal = weighted @ weighted.transpose(0, 2, 1)
    normal += 1e-9 * normal.max(axis=(1, 2), keepdims=True) * np.eye(curves.shape[1])
    target = weighted @ (weights / weights.max())
    parts = np.maximum(np.linalg.solve(normal, target[:, :, None])[:, :, 0], 0.03)
    misses = np.log(np.einsum("sw,swn->sn", parts, ratios))
    return (np.log(parts) - largest) / 2, ((weights * misses) ** 2).sum(axis=1)


def _mixtures(problem: Problem, trials: list[_Trials], rng: Generator) -> Iterator[Array]:
    """Starts for a total: each is the best of a batch of random choices of a pole for each wave."""
    for _ in range(_TOTAL_STARTS):
        picks = [rng.integers(len(one.curves), size=_MIXTURES // _TOTAL_STARTS) for one in trials]
        curves = np.stack([one.curves[p] for one, p in zip(trials, picks, strict=True)], axis=1)
        changes, costs = _mix(problem, curves)
        best = costs.argmin()
        start = np.concatenate(
            [one.variables[p[best]] for one, p in zip(trials, picks, strict=True)]
        )
        start[[one.place.start for one in trials]] += changes[best]
        yield start


def _hop(
    problem: Problem, trials: list[_Trials], leader: Array, index: int, rng: Generator
) -> Array:
    """``leader`` with a new pole for one wave."""
    kept = [
        problem.curve(one.wave, leader[one.place])[0] + math.log(factor)
        for one, factor in zip(trials, problem.factors, strict=True)
    ]
    trial = trials[index]
    picks = rng.integers(len(trial.curves), size=len(trial.curves) // 3)
    curves = np.tile(np.nan_to_num(kept, nan=-700, neginf=-700), (len(picks), 1, 1))
    curves[:, index] = trial.curves[picks]
    changes, costs = _mix(problem, curves)
    start, best = leader.copy(), costs.argmin()
    start[trial.place] = trial.variables[picks[best]]
    start[[one.place.start for one in trials]] += changes[best]
    return start
