"""What the data say of one pair s and y, and what they leave open."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from jostle.fitting.estimates import Estimate, Status, covariance_of
from jostle.fitting.forms import Array
from jostle.fitting.observations import Minimum, self_consistent
from jostle.fitting.quality import Quality, quality_of
from jostle.fitting.van_der_waals.problem import Problem, s_of
from jostle.fitting.van_der_waals.search import Scan, distances, minima_of, refitted, scan_of

_ASSUMED = 0.1  # the relative error of rates that have no error bars and are too few to scatter
# Rises of chi-squared. With two parameters, the first holds 95 %.
AS_GOOD, _WORTH_A_WARNING, _WORTH_LISTING = 6, 12, 25
_FAR = 5  # standard uncertainties


class Stripe(NamedTuple):
    """At this s, the values of y between two ends."""

    s: float
    low: float
    high: float


class Candidate(NamedTuple):
    """A minimum, with what its curvature says of s and y if the other minima are left aside."""

    variables: Array
    covariance: Array
    """Of those variables, theta and ln y."""
    estimates: tuple[Estimate, ...]
    rise: float
    """Of chi-squared above the best, in units of the noise."""

    @property
    def sigmas(self) -> Array:
        return np.sqrt(np.diag(self.covariance))

    @property
    def is_sharp(self) -> bool:
        return all(estimate.status != "undetermined" for estimate in self.estimates)


@dataclass(frozen=True)
class Solution:
    names: tuple[str, str]
    estimates: tuple[Estimate, ...]
    quality: Quality
    minima: tuple[Candidate, ...]
    """The best first."""
    thetas: Array
    log_ys: Array
    chi_squared: Array
    """Its rise, on that grid."""
    band: tuple[Stripe, ...]
    """Where the rise is below 1, if a parameter is undetermined."""
    is_band: bool
    """Whether that, and not a list of minima, is what the data allow."""
    warnings: tuple[str, ...]

    @property
    def is_open(self) -> bool:
        return any(estimate.status == "undetermined" for estimate in self.estimates)


def solve(problem: Problem, names: tuple[str, str]) -> Solution:
    scan = scan_of(problem)
    found = minima_of(problem, scan)
    if problem.observed.is_share.any():
        problem, leader = self_consistent(problem, found[0])
        if (found := refitted(problem, [leader, *found[1:]]))[0] is not leader:
            problem, leader = self_consistent(problem, found[0])
            found = refitted(problem, [leader, *found[1:]])
        scan = replace(scan, problem=scan.problem.anchored(leader.variables))
    quality = _quality(problem, found[0])
    best, *others = minima = _candidates(problem, found, quality)
    scan, least, unit = _scan_about(problem, scan, minima, found[0].cost, quality.noise**2)
    log_ys, costs = scan.costs()
    chi_squared = np.maximum(costs - least, 0) / unit

    # What fits as well, and lies far from the best minimum or from all of them.
    rivals = [one for one in minima if one.rise < AS_GOOD]
    rows, columns = np.nonzero(chi_squared < AS_GOOD)
    cell = np.array([[0], [scan.edges[1] - scan.edges[0]]])
    is_far = [
        distances(scan.thetas[rows], log_ys[columns], one.variables)
        > _FAR * one.sigmas[:, None] + cell + 1e-9
        for one in rivals
    ]
    is_band = np.any(is_far, axis=1).all(axis=0).any() or not all(x.is_sharp for x in rivals)
    is_open = is_far[0].any(axis=1)
    at_one = problem.cost(np.zeros(2)) - found[0].cost
    may_be_universal = problem.limits.upper[1] == 0
    is_universal = bool(may_be_universal and at_one < AS_GOOD * quality.noise**2)
    estimates = tuple(
        replace(x, status="undetermined")
        if x.status == "determined" and (far or is_universal)
        else x
        for x, far in zip(best.estimates, is_open, strict=True)
    )
    band: tuple[Stripe, ...] = ()
    if any(x.status == "undetermined" for x in estimates) and not quality.poor:
        band = tuple(_band(scan, least + unit))
    is_band = bool(band and (is_band or is_universal))

    warnings = _warnings(names, estimates, others, is_band, is_universal and not quality.poor)
    if band and not problem.has_errors and quality.freedom < 1:
        warnings.append(f"The table has no uncertainties, so the band assumes {_ASSUMED:.0%}.")
    if not found[0].converged and best.is_sharp:
        warnings.append("The optimiser stopped before it had converged.")
    grid = scan.thetas, log_ys, chi_squared
    return Solution(names, estimates, quality, tuple(minima), *grid, band, is_band, tuple(warnings))


def _quality(problem: Problem, best: Minimum) -> Quality:
    observed, fitted = problem.observed, int(problem.limits.free.sum())
    log_curve = problem.log_curve(best.variables)
    if np.sum(observed.limit == 0) > fitted:
        return quality_of(problem.places, observed, log_curve, fitted, advice="")
    noise = 1.0 if problem.has_errors else _ASSUMED
    poor = "no s and y give these rates" if best.cost > (3 * noise) ** 2 else None
    return Quality(
        observed, log_curve, 0, best.cost if problem.has_errors else None, noise, poor, None
    )


def _candidates(problem: Problem, minima: Sequence[Minimum], quality: Quality) -> list[Candidate]:
    """Those that are worth listing, and lie outside the error bars of the better ones."""
    kept: list[Candidate] = []
    for one in minima:
        rise = max(one.cost - minima[0].cost, 0) / quality.noise**2
        if rise < _WORTH_LISTING and all(
            (distances(one.variables[0], one.variables[1], other.variables) > other.sigmas).any()
            for other in kept
        ):
            kept.append(_candidate(problem, one, rise, quality))
    return kept


def _candidate(problem: Problem, minimum: Minimum, rise: float, quality: Quality) -> Candidate:
    limits, variables, at_bound = problem.limits, minimum.variables, np.zeros(2, bool)
    for n in map(int, np.flatnonzero(limits.free)):  # the optimiser only approaches a bound
        for end in (limits.lower[n], limits.upper[n]):
            moved = np.where(np.arange(2) == n, end, variables)
            is_near = abs(end - variables[n]) < 1e-3
            if is_near and problem.cost(moved) <= minimum.cost + 1e-3 * quality.noise**2:
                variables, at_bound[n] = moved, True
    theta, log_y = variables
    covariance = covariance_of(problem.slopes(variables) / quality.noise, limits.free & ~at_bound)
    sigmas = np.sqrt(np.diag(covariance))
    # A standard uncertainty means little for an s near infinity, or a y near 0.
    is_sharp = sigmas < [min(theta, math.pi - theta, 1) / 4.5, 1 / 3]
    is_sharp &= len(set(problem.places[problem.observed.limit == 0])) >= limits.free.sum()
    is_sharp &= problem.has_errors or quality.freedom > 0
    statuses: list[Status] = ["determined" if sharp else "undetermined" for sharp in is_sharp]
    for n in range(2):
        statuses[n] = "at bound" if at_bound[n] else statuses[n] if limits.free[n] else "fixed"
    if limits.free[0] and not log_y:
        statuses[0] = "undetermined"
    s, y = s_of(theta), math.exp(log_y)
    errors = [sigmas[0] and sigmas[0] * (1 + (s - 1) * (s - 1)), sigmas[1] * y]
    estimates = tuple(map(Estimate, (s, y), map(float, errors), statuses))
    return Candidate(variables, covariance, estimates, rise)


def _scan_about(
    problem: Problem, scan: Scan, minima: Sequence[Candidate], least: float, unit: float
) -> tuple[Scan, float, float]:
    """With rows through each minimum. Also the best cost, and the unit of chi-squared, in it."""
    steps = np.array([-1.5, -0.95, -0.5, 0, 0.5, 0.95, 1.5])
    thetas = np.concatenate([x.variables[0] + min(x.sigmas[0], 0.1) * steps for x in minima[:3]])
    thetas = np.concatenate([thetas % np.pi, [x.variables[0] for x in minima[3:]]])
    scan = scan.with_more(np.clip(thetas, problem.limits.lower[0], problem.limits.upper[0]))
    share = len(scan.problem.places) / len(problem.places)
    if share == 1:
        return scan, least, unit
    # Some of the rows would have a minimum of their own, so the best curve stands in for them.
    centred = scan.misses - scan.problem.misses(*minima[0].variables)
    exact = scan.problem.exact_at(minima[0].variables)
    return replace(scan, problem=exact, misses=centred), 0, unit * share


def _band(scan: Scan, level: float) -> Iterator[Stripe]:
    """By rising s, where the cost is below ``level``. The grid's lowest y stands for all below."""
    edges, is_cut = scan.edges, scan.edges[0] > scan.problem.limits.lower[1]
    for theta, (least, steepness, vertex) in reversed(
        list(zip(scan.thetas, scan.parabolas(), strict=True))
    ):
        reach = np.sqrt(np.maximum(level - least, 0) / steepness)
        low, high = np.maximum(vertex - reach, 0), np.minimum(vertex + reach, 1)
        spans: list[list[float]] = []
        for n in np.flatnonzero(low < high):
            if spans and spans[-1][1] == n + low[n]:
                spans[-1][1] = n + high[n]
            else:
                spans.append([n + low[n], n + high[n]])
        for span in spans:
            lowest, highest = np.exp(np.interp(span, np.arange(len(edges)), edges)).tolist()
            yield Stripe(s_of(theta), 0.0 if is_cut and not span[0] else lowest, highest)


def _warnings(
    names: Sequence[str],
    estimates: Sequence[Estimate],
    others: Sequence[Candidate],
    is_band: bool,
    is_universal: bool,
) -> list[str]:
    warnings = [
        f"{name} ended at its bound, {estimate.value:.4g}."
        for name, estimate in zip(names, estimates, strict=True)
        if estimate.status == "at bound"
    ]
    if open_ := [n for n, x in zip(names, estimates, strict=True) if x.status == "undetermined"]:
        advice = (
            "Quote the allowed band, not one point of it" if is_band else "Do not quote one value"
        )
        warnings.append(
            f"The data do not determine {' and '.join(open_)}. {advice}. Do not trust a "
            "prediction far from the data."
        )
    if is_universal and open_:
        warnings.append(
            f"The data allow universal loss, {names[1]} = 1, where {names[0]} drops out."
        )
    for other in others if not (is_band or is_universal) else ():
        if other.rise < _WORTH_A_WARNING:
            s, y = (f"{n} = {x.value:.4g}" for n, x in zip(names, other.estimates, strict=True))
            warnings.append(f"At {s} and {y}, chi-squared is only {other.rise:.1f} higher.")
    return warnings
