"""The cost over the whole plane of s and y, and its minima."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.ndimage import minimum_filter

from jostle.fitting.forms import Array
from jostle.fitting.problem import Minimum
from jostle.fitting.van_der_waals.problem import Problem
from jostle.fitting.van_der_waals.sums import AtEnergies

_EVEN_THETAS = np.arange(96) * math.pi / 96
_MOST_ROWS = 100  # of each series, in the scan
_LOG_Y_STEP, _FINER = 0.5, 10
_STARTS, _MOST_RESONANCES = 10, 600


@dataclass(frozen=True)
class Scan:
    """The misses of a problem on a grid. They are smooth in ln y, and are interpolated in that."""

    problem: Problem
    thetas: Array
    log_ys: Array
    misses: Array
    """By theta, ln y and row."""

    def costs(self, finer: int, in_logarithms: bool = False) -> tuple[Array, Array]:
        """A grid in ln y that is so many times finer, and the cost by theta and that ln y."""
        count = len(self.log_ys)
        log_ys = np.linspace(self.log_ys[0], self.log_ys[-1], (count - 1) * finer + 1)
        spread = np.eye(1)
        if count > 1:
            spread = make_interp_spline(self.log_ys, np.eye(count), k=5)(log_ys)
        problem, costs = self.problem, []
        for misses in self.misses:
            between = spread @ misses
            residuals = between / problem.relative if in_logarithms else problem.residuals(between)
            costs.append(np.sum(residuals**2, axis=1))
        return log_ys, np.array(costs)


def scan_of(whole: Problem) -> Scan:
    problem = whole.rough(_MOST_ROWS)
    (low, least), (high, most) = problem.limits.lower, problem.limits.upper
    # Away from a resonance, the rate is some y times the universal one.
    least = max(least, min(problem.misses(0, np.float64(0)).min() - 6, most - 4))
    count = max(6, math.ceil((most - least) / _LOG_Y_STEP) + 1)
    log_ys = np.unique(np.linspace(least, most, count))
    thetas = np.unique(np.clip(_thetas(problem), low, high))
    return Scan(problem, thetas, log_ys, np.array([problem.misses(x, log_ys) for x in thetas]))


def _thetas(problem: Problem) -> Array:
    """Close together where the rates change quickly."""
    near = 0.02 * 2.0 ** -np.arange(7)
    found = [_EVEN_THETAS, *(np.pi / 4 * n + sign * near for n in range(4) for sign in (1, -1))]
    for one in problem.sums:
        if isinstance(one, AtEnergies):
            # A narrow resonance may lie on any row, or between any two.
            for l in np.unique(one.l):
                rows = (one.l == l) & (one.outer.reflection > 0.7)
                on = np.pi / 4 * l - np.unwrap(one.outer.delay[rows]) / 2
                found += [on, (on[1:] + on[:-1]) / 2]
    even, resonant = np.concatenate(found[:9]), np.concatenate([[], *found[9:]]) % np.pi
    # Near threshold, rows of every wave crowd on one theta.
    resonant = resonant[np.unique(resonant.round(5), return_index=True)[1]]
    return np.concatenate([even % np.pi, resonant[:: len(resonant) // _MOST_RESONANCES + 1]])


def minima_of(problem: Problem, scan: Scan) -> list[Minimum]:
    """The distinct ones that were met, the best first."""
    log_ys, costs = scan.costs(_FINER, in_logarithms=True)
    rows, columns = np.nonzero(costs <= minimum_filter(costs, (3, 2 * _FINER + 1), mode="nearest"))
    best = np.argsort(costs[rows, columns], kind="stable")[:_STARTS]
    starts = np.column_stack([scan.thetas[rows[best]], log_ys[columns[best]]])
    found = _distinct([scan.problem.minimise(start, 25, 1e-5) for start in starts])
    # Only the rivals of the best are worth the whole problem.
    close = [one for one in found if one.cost < 3 * found[0].cost + 30 * problem.has_errors]
    found = _distinct([problem.minimise(one.variables, 15, 1e-6) for one in close or found[:1]])
    return _distinct([problem.minimise(found[0].variables, 100, 1e-12), *found[1:]])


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
