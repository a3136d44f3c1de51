"""Whether a curve describes its data."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, ndtr, stdtrit

from jostle.fitting.data import Series
from jostle.fitting.forms import Array, exponent
from jostle.fitting.observations import Observations
from jostle.fitting.problem import Problem

SIGNIFICANCE = 1e-3
_LARGE_RMS = 0.10
_LARGE_TREND = 0.01
_SWITCHED_OFF = -100  # e-folds
_ROUNDING = 1e-8  # no scatter counts as less: the optimiser does not settle further


@dataclass(frozen=True)
class Quality:
    """Of one series. ``noise`` is what its weighted residuals are taken to scatter by."""

    observed: Observations
    log_curve: Array
    freedom: int
    chi_squared: float | None
    noise: float
    poor: str | None
    remark: str | None

    @property
    def residuals(self) -> Array:
        """ln(data / fit), where there is one."""
        ratios = self.observed.log_ratios(self.log_curve)
        return ratios[~np.isnan(ratios)]

    @property
    def misses_widely(self) -> bool:
        """Whether the curve is so far from its data that it says nothing beyond them."""
        return bool(self.poor) and rms_of([self]) > _LARGE_RMS

    @property
    def broken_limits(self) -> int:
        """How many the curve breaks by more than the noise."""
        excess = self.observed.limit * self.observed.residuals(self.log_curve)[0]
        return int(np.sum(excess > self.noise))


def rms_of(qualities: Sequence[Quality]) -> float:
    return math.sqrt(np.mean(np.concatenate([quality.residuals for quality in qualities]) ** 2))


def chi_squared_of(qualities: Sequence[Quality]) -> tuple[float | None, int]:
    """Of all the series, if all have uncertainties, and its degrees of freedom."""
    squares = [quality.chi_squared for quality in qualities if quality.chi_squared is not None]
    freedom = sum(quality.freedom for quality in qualities)
    return sum(squares) if len(squares) == len(qualities) else None, freedom


def quality_of(
    k: Array,
    observed: Observations,
    log_curve: Array,
    fitted: int,
    advice: str = "; compare other --orders",
) -> Quality:
    """By rising ``k``. A limit that the curve keeps to is no degree of freedom."""
    residuals = observed.residuals(log_curve)[0]
    counts = (observed.limit == 0) | (residuals != 0)
    k, residuals = k[counts], residuals[counts]
    freedom, curve = len(k) - fitted, (observed, log_curve)
    if observed.has_errors:
        chi_squared = float(np.sum(residuals**2))
        ratio, chance = chi_squared / freedom, float(chdtrc(freedom, chi_squared))
        measure = f"chi-squared is {chi_squared:.4g} for {freedom:,} degrees of freedom"
        if chance < SIGNIFICANCE:
            remark = f"the uncertainties are widened by a factor {math.sqrt(ratio):.3g}"
            return Quality(*curve, freedom, chi_squared, math.sqrt(ratio), measure, remark)
        cautious = f"{measure}, so the table's uncertainties seem too large"
        return Quality(
            *curve, freedom, chi_squared, 1.0, None, cautious if chance > 1 - 1e-6 else None
        )

    rms = math.sqrt(np.mean(residuals**2))
    # Student's t, since the scatter is itself estimated.
    noise = max(rms * math.sqrt(len(k) / freedom), _ROUNDING) * float(stdtrit(freedom, ndtr(1)))
    trend = _trend(k, residuals)
    poor = None
    if rms > _LARGE_RMS:
        poor = f"the residuals have an rms of {rms:.0%}" + " and follow a trend" * bool(trend)
    elif trend > _LARGE_TREND:
        poor = f"the residuals follow a trend, of {trend:.1%} rms"
    systematic = f"the residuals are systematic, so the uncertainties are too small{advice}"
    return Quality(*curve, freedom, None, noise, poor, systematic if trend > 1e-6 else None)


def hints(series: Sequence[Series], quality: Quality) -> list[str]:
    """Warnings about the limits, and about a header that may have been meant otherwise."""
    found, column = [], series[0].column
    if count := quality.broken_limits:
        found.append(f"The curve breaks {count:,} of the limits in the table.")
    if quality.poor and len(series) == 1 and re.fullmatch(r"(?i)beta_?2", column.name):
        found.append(
            f"{column.header[:40]!r} was taken as the partial wave l = 2, and fits badly as that. "
            f"If it is the two-body coefficient, say --y {column.position}=K2."
        )
    return found


def overstretched(problem: Problem, variables: Array) -> str | None:
    """Whether a total is pieced together from shapes far beyond the reach of an expansion in k.

    Twelve parameters can follow almost any smooth curve that way, and leave no residual to show it.
    """
    total = problem.model(variables)[0]
    for wave, place, factor in zip(problem.waves, problem.slices, problem.factors, strict=True):
        at_end = exponent(1.0, wave.background(variables[place]))
        if len(problem.waves) > 1 and at_end < _SWITCHED_OFF:
            shares = factor * np.exp(problem.curve(wave, variables[place])[0] - total)
            if np.mean(shares > 0.9) > 0.1:
                return (
                    f"it follows the data only by switching l = {wave.l} off, with a background "
                    f"of exp({at_end:.0f}), so its waves have no meaning; narrow --range"
                )
    return None


def _trend(k: Array, residuals: Array) -> float:
    """The rms of what neighbouring residuals have in common, or 0 if that may be chance."""
    # Rows at one abscissa may be copies of each other, and count once.
    _, groups, sizes = np.unique(k, return_inverse=True, return_counts=True)
    means = np.bincount(groups, residuals) / sizes
    found = 0.0
    for count in {len(means), min(len(means), 40)}:  # a slow trend shows in the means of many
        smooth = (
            np.array([part.mean() for part in np.array_split(means, count)])
            if count < len(means)
            else means
        )
        common = float(smooth[1:] @ smooth[:-1])
        if common > 0 and ndtr(-math.sqrt(count) * common / (smooth @ smooth)) < SIGNIFICANCE:
            found = max(found, math.sqrt(common / count))
    return found
