"""What the data say of one pair s and y, and what they leave open."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jostle.fitting.estimates import Estimate, Status, covariance_of
from jostle.fitting.forms import Array
from jostle.fitting.problem import Minimum
from jostle.fitting.quality import Quality, quality_of
from jostle.fitting.van_der_waals.problem import Problem, s_of
from jostle.fitting.van_der_waals.search import Scan, distances, minima_of, scan_of

_ASSUMED = 0.1  # the relative error of rates that have no error bars and are too few to scatter
_AS_GOOD = 4  # in chi-squared
_WORTH_LISTING = 25
_FINEST = 50


class Stripe(NamedTuple):
    """At this s, the values of y between two ends."""

    s: float
    low: float
    high: float


@dataclass(frozen=True)
class Solution:
    """Every chi-squared here is counted from the best, in units of the noise."""

    names: tuple[str, str]
    estimates: tuple[Estimate, Estimate]
    covariance: Array
    """Of theta and ln y."""
    quality: Quality
    minima: tuple[tuple[Array, float], ...]
    """Their variables and chi-squared, the best first."""
    thetas: Array
    log_ys: Array
    chi_squared: Array
    """On that grid."""
    band: tuple[Stripe, ...]
    """Where chi-squared is below 1, if a parameter is undetermined."""
    warnings: tuple[str, ...]

    @property
    def is_open(self) -> bool:
        return any(estimate.status == "undetermined" for estimate in self.estimates)


def solve(problem: Problem, names: tuple[str, str]) -> Solution:
    scan, free = scan_of(problem), problem.limits.free
    best, *others = minima_of(problem, scan)
    quality = _quality(problem, best)
    unit = quality.noise**2
    best, at_bound = _settled(problem, best, unit)
    covariance = covariance_of(problem.slopes(best.variables) / quality.noise, free & ~at_bound)
    minima = [(one.variables, max(one.cost - best.cost, 0) / unit) for one in (best, *others)]

    log_ys, chi_squared = _map(problem, scan, best, unit)
    rows, columns = np.nonzero(chi_squared < _AS_GOOD)
    rivals = [variables for variables, extra in minima if extra < _AS_GOOD]
    thetas, logs = np.concatenate([np.transpose(rivals), [scan.thetas[rows], log_ys[columns]]], 1)
    sigmas = np.sqrt(np.diag(covariance))
    reach = np.max(distances(thetas, logs, best.variables), axis=1)
    theta, log_y = best.variables
    # A standard uncertainty means little for an s near infinity, or a y near 0 or 1.
    room = np.array([min(theta, math.pi - theta, 1) / 4.5, 1 / 3])
    is_known = (reach <= 4 * sigmas) & (sigmas < room)
    is_known &= problem.places.max() + 1 >= free.sum() and (
        problem.has_errors or quality.freedom > 0
    )
    is_universal = bool(free[1] and logs.max() > -1e-9) or not log_y
    is_known &= not is_universal

    statuses: list[Status] = [
        "determined" if known else "undetermined" if is_free else "fixed"
        for known, is_free in zip(is_known & free, free, strict=True)
    ]
    for n in np.flatnonzero(at_bound & ((reach < 0.1) | (not is_universal))):
        statuses[n] = "at bound" if n or log_y else "undetermined"
    y = math.exp(log_y)
    with np.errstate(divide="ignore", invalid="ignore"):
        errors = np.where(free & ~at_bound, sigmas * [1 / np.sin(theta) ** 2, y], 0).tolist()
    estimates = Estimate(s_of(theta), errors[0], statuses[0]), Estimate(y, errors[1], statuses[1])
    band = _band(scan.thetas, log_ys, chi_squared) if "undetermined" in statuses else ()
    warnings = _warnings(names, estimates, is_universal)
    if not problem.has_errors and quality.freedom < 1:
        warnings.append(f"The table has no uncertainties, so the band assumes {_ASSUMED:.0%}.")
    if not best.converged and "undetermined" not in statuses:
        warnings.append("The optimiser stopped before it had converged.")
    listed = tuple(one for one in minima if one[1] < _WORTH_LISTING)
    return Solution(
        names,
        estimates,
        covariance,
        quality,
        listed,
        scan.thetas,
        log_ys,
        chi_squared,
        band,
        tuple(warnings),
    )


def _quality(problem: Problem, best: Minimum) -> Quality:
    misses, fitted = problem.misses(*best.variables), int(problem.limits.free.sum())
    relative = problem.relative if problem.has_errors else None
    if len(misses) > fitted:
        scaled = problem.residuals(misses) * problem.relative
        found = quality_of(problem.places, scaled, relative, fitted, advice="")
        return replace(found, residuals=misses)
    noise = 1.0 if problem.has_errors else _ASSUMED
    poor = "no s and y give these rates" if best.cost > (3 * noise) ** 2 else None
    return Quality(misses, 0, best.cost if problem.has_errors else None, noise, poor, None)


def _settled(problem: Problem, best: Minimum, unit: float) -> tuple[Minimum, NDArray[np.bool_]]:
    """Put on its bound what the optimiser only approaches, and say which variables that is."""
    limits, at_bound = problem.limits, np.zeros(2, bool)
    for n in np.flatnonzero(limits.free):
        for end in filter(math.isfinite, (limits.lower[n], limits.upper[n])):
            moved = np.where(np.arange(2) == n, end, best.variables)
            cost = float(np.sum(problem.at(moved) ** 2))
            if abs(end - best.variables[n]) < 1e-3 and cost <= best.cost + 1e-3 * unit:
                best, at_bound[n] = Minimum(moved, cost, best.converged), True
    return best, at_bound


def _map(problem: Problem, scan: Scan, best: Minimum, unit: float) -> tuple[Array, Array]:
    share, least = len(problem.places) / len(scan.problem.places), best.cost
    if share > 1:
        # Some of the rows would have a minimum of their own, so the best curve stands in for them.
        scan, least = replace(scan, misses=scan.misses - scan.problem.misses(*best.variables)), 0
    log_ys, costs = scan.costs(_FINEST if len(scan.problem.places) < 20 else 10)
    return log_ys, np.maximum(share * costs - least, 0) / unit


def _band(thetas: Array, log_ys: Array, chi_squared: Array) -> tuple[Stripe, ...]:
    stripes = []
    for row in reversed(range(len(thetas))):
        inside = np.pad(chi_squared[row] <= 1, 1).astype(int)
        starts, ends = (np.flatnonzero(np.diff(inside) == step) for step in (1, -1))
        stripes += [
            # The grid's lowest y stands for all below it.
            Stripe(
                s_of(thetas[row]),
                math.exp(log_ys[a]) if a or not log_ys[1:].size else 0.0,
                math.exp(log_ys[b - 1]),
            )
            for a, b in zip(starts, ends, strict=True)
        ]
    return tuple(stripes)


def _warnings(names: Sequence[str], estimates: Sequence[Estimate], is_universal: bool) -> list[str]:
    warnings = [
        f"{name} ended at its bound, {estimate.value:.4g}."
        for name, estimate in zip(names, estimates, strict=True)
        if estimate.status == "at bound"
    ]
    if open_ := [n for n, e in zip(names, estimates, strict=True) if e.status == "undetermined"]:
        warnings.append(
            f"The data do not determine {' and '.join(open_)}. Quote the allowed band, not one "
            "point of it, and do not trust a prediction far from the data."
        )
    if is_universal and open_:
        warnings.append(
            f"Within two standard deviations the loss is universal: at {names[1]} = 1, "
            f"{names[0]} has no effect."
        )
    return warnings
