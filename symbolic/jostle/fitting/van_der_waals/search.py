"""The cost over the whole plane of s and y, and its minima."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.ndimage import minimum_filter

from jostle.fitting.forms import Array
from jostle.fitting.observations import Minimum
from jostle.fitting.van_der_waals.problem import Problem
from jostle.fitting.van_der_waals.sums import AtEnergies

_MOST_ROWS = 100  # of each series, in the scan
_LOG_Y_STEP, _FINER = 0.5, 10
_STARTS = {True: 8, False: 24}  # against temperature, where minima are few, and against energy
_MOST_RESONANT = 1500  # values of theta
_FLANKS = np.array([-0.3, -0.03, 0.03, 0.3])  # as shares of the way to the next resonance
_HOPS, _NEARBY = 4, 60


@dataclass(frozen=True)
class Scan:
    """The misses of a problem on a grid. They are smooth in ln y, and are interpolated in that."""

    problem: Problem
    thetas: Array
    log_ys: Array
    misses: Array
    """By theta, ln y and row."""

    @property
    def edges(self) -> Array:
        """Of the cells in ln y, across each of which the residuals are linear."""
        count = max((len(self.log_ys) - 1) * _FINER, 1)
        return np.linspace(self.log_ys[0], self.log_ys[-1], count + 1)

    def with_more(self, thetas: Array) -> "Scan":
        misses = [self.problem.misses(theta, self.log_ys) for theta in thetas]
        distinct, places = np.unique(np.concatenate([self.thetas, thetas]), return_index=True)
        return replace(self, thetas=distinct, misses=np.array([*self.misses, *misses])[places])

    def parabolas(self, in_logarithms: bool = False) -> Iterator[tuple[Array, Array, Array]]:
        """By theta and cell: the cost is least + steepness (t - vertex)**2 for t in [0, 1]."""
        problem, spread = self.problem, np.ones((2, 1))
        weights = problem.observed.weights
        if len(self.log_ys) > 1:
            spread = make_interp_spline(self.log_ys, np.eye(len(self.log_ys)), k=5)(self.edges)
        for misses in self.misses:
            between = spread @ misses
            residuals = between * weights if in_logarithms else problem.residuals(between)
            first, change = residuals[:-1], np.diff(residuals, axis=0)
            steepness = np.sum(change**2, axis=1) + 1e-100
            vertex = -np.sum(first * change, axis=1) / steepness
            yield np.sum((first + vertex[:, None] * change) ** 2, axis=1), steepness, vertex

    def costs(self, in_logarithms: bool = False) -> tuple[Array, Array]:
        """The middles of the cells, and by theta the least cost in each."""
        costs = [
            least + steepness * (np.clip(vertex, 0, 1) - vertex) ** 2
            for least, steepness, vertex in self.parabolas(in_logarithms)
        ]
        return (self.edges[1:] + self.edges[:-1]) / 2, np.array(costs)


def scan_of(whole: Problem) -> Scan:
    problem = whole.rough(_MOST_ROWS)
    (low, least), (high, most) = problem.limits.lower, problem.limits.upper
    # Away from a resonance, the rate is some y times the universal one.
    least = max(least, min(problem.misses(0, np.float64(0)).min() - 6, most - 4))
    log_ys = np.unique(
        np.linspace(least, most, max(6, math.ceil((most - least) / _LOG_Y_STEP) + 1))
    )
    # The rates change quickly near the four values of theta that put a resonance at threshold.
    near = np.outer([1, -1], 0.02 * 2.0 ** -np.arange(7)).reshape(-1, 1) + np.pi / 4 * np.arange(4)
    resonant = _about(_resonances(problem), _MOST_RESONANT)
    thetas = np.concatenate([np.arange(96) * np.pi / 96, near.ravel(), resonant]) % np.pi
    thetas = np.unique(np.clip(thetas, low, high))
    return Scan(problem, thetas, log_ys, np.array([problem.misses(x, log_ys) for x in thetas]))


def _resonances(problem: Problem) -> Array:
    """The values of theta that put a resonance on one of the rows, in order."""
    found = [
        (np.pi / 4 * one.l - one.outer.delay / 2)[one.outer.reflection > 0.7]
        for one in problem.sums
        if isinstance(one, AtEnergies)
    ]
    return np.unique((np.concatenate([[], *found]) % np.pi).round(7))


def _about(resonances: Array, most: int) -> Array:
    """A narrow resonance may lie on a row, between two, or on either flank of one."""
    gaps = np.diff(resonances, append=resonances[:1] + np.pi)
    found = [resonances, resonances + gaps / 2]
    if (2 + len(_FLANKS)) * len(resonances) <= most:
        found += [resonances + share * np.roll(gaps, share < 0) for share in _FLANKS]
    thetas = np.concatenate(found)
    return thetas[:: len(thetas) // (most + 1) + 1]


def minima_of(problem: Problem, scan: Scan) -> list[Minimum]:
    """The distinct ones that were met, the best first."""
    log_ys, costs = scan.costs(in_logarithms=True)
    rows, columns = np.nonzero(costs <= minimum_filter(costs, (3, 2 * _FINER + 1), mode="nearest"))
    best = np.argsort(costs[rows, columns], kind="stable")[: _STARTS[problem.is_thermal]]
    starts = np.column_stack([scan.thetas[rows[best]], log_ys[columns[best]]])
    found = _distinct([scan.problem.minimise(start, 25, 1e-5) for start in starts])
    # Only the rivals of the best are worth the whole problem.
    close = [one for one in found if one.cost < 3 * found[0].cost + 30 * problem.has_errors]
    found = _distinct([problem.minimise(one.variables, 15, 1e-6) for one in close[:8] or found[:1]])
    for _ in range(_HOPS):
        leader = found[0]
        found = _distinct([*found, *_beside(problem, leader)])
        if not found[0].cost < 0.999 * leader.cost:
            break
    return _distinct([problem.minimise(found[0].variables, 100, 1e-12), *found[1:]])


def refitted(problem: Problem, minima: list[Minimum]) -> list[Minimum]:
    """The same minima, once the error bars have changed a little."""
    return _distinct([minima[0], *(problem.minimise(x.variables, 15, 1e-6) for x in minima[1:])])


def _beside(problem: Problem, known: Minimum) -> list[Minimum]:
    """No optimiser takes a narrow resonance across a row, so the nearest places are tried."""
    (theta, log_y), limits = known.variables, problem.limits
    resonances = _resonances(problem) if limits.free[0] else np.empty(0)
    offsets = (resonances - theta + np.pi / 2) % np.pi - np.pi / 2
    offsets = offsets[np.argsort(abs(offsets))[:_NEARBY]]
    thetas = theta + np.concatenate([2 * offsets[:8], _about(np.sort(offsets), 2 * _NEARBY)])
    thetas = np.clip(thetas, limits.lower[0], limits.upper[0])
    costs = [problem.cost(np.array([x, log_y])) for x in thetas]
    return [problem.minimise(np.array([x, log_y]), 15, 1e-6) for x in thetas[np.argsort(costs)[:6]]]


def distances(thetas: Array, log_ys: Array, variables: Array) -> tuple[Array, Array]:
    """In each of the two variables. Theta has the period pi."""
    turned = (thetas - variables[0] + np.pi / 2) % np.pi - np.pi / 2
    return abs(turned), abs(log_ys - variables[1])


def _distinct(minima: list[Minimum]) -> list[Minimum]:
    kept: list[Minimum] = []
    for one in sorted(minima, key=lambda minimum: minimum.cost):
        # In the plane of z, where all values of s meet at y = 1.
        if all(abs(_z(one) - _z(other)) > 0.02 * math.exp(one.variables[1]) for other in kept):
            kept.append(one)
    return kept


def _z(minimum: Minimum) -> complex:
    return complex(-math.tanh(minimum.variables[1] / 2) * np.exp(2j * minimum.variables[0]))
