"""The least-squares problem of one series."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Self

import numpy as np
from scipy.optimize import least_squares

from jostle.fitting import thermal
from jostle.fitting.forms import Array
from jostle.fitting.observations import Minimum, Observations
from jostle.fitting.parameters import Parameter, Wave


@dataclass(frozen=True)
class Problem:
    """``k`` and ``observed`` are scaled. A variable is fixed where its two bounds are equal."""

    waves: tuple[Wave, ...]
    factors: tuple[float, ...]
    k: Array
    observed: Observations
    is_thermal: bool
    lower: Array
    upper: Array

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return tuple(parameter for wave in self.waves for parameter in wave.parameters)

    @cached_property
    def slices(self) -> list[slice]:
        ends = accumulate((len(wave.parameters) for wave in self.waves), initial=0)
        return [slice(*pair) for pair in pairwise(ends)]

    @property
    def free(self) -> Any:
        return self.lower < self.upper

    def anchored(self, variables: Array) -> Self:
        return replace(self, observed=self.observed.anchored(self.model(variables)[0]))

    def holding(self, index: int, value: float) -> Self:
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[index] = upper[index] = value
        return replace(self, lower=lower, upper=upper)

    def binned(self, variables: Array | None = None) -> Self:
        """Nearly the same problem with few points, and closer still near ``variables``."""
        count = 40 if self.is_thermal else 500
        if len(self.k) <= count:
            return self
        # Half the bins by rank and half by the logarithm, so that sparse data stay resolved.
        span = np.log(self.k / self.k[0]) / (math.log(self.k[-1] / self.k[0]) or 1)
        position = np.floor((span + np.linspace(0, 1, len(span))) * (count - 1) / 2)
        bins = np.unique(position, return_inverse=True)[1]
        observed, weights = self.observed, self.observed.weights
        if variables is not None:
            residuals, slopes = observed.residuals(self.model(variables)[0])
            weights = np.maximum(slopes, 1e-8 * weights)
        total = np.bincount(bins, weights**2)

        def mean(values: Array) -> Array:
            return np.asarray(np.bincount(bins, weights**2 * values) / total)

        coarse, share = replace(self, k=np.exp(mean(np.log(self.k)))), total**-0.5
        if variables is None:
            values = np.exp(mean(observed.log_value))
            return replace(coarse, observed=Observations.of(values, share, share, is_share=True))
        curve = np.exp(np.clip(coarse.model(variables)[0], -600, 600))
        offsets = mean(-residuals / weights)
        if observed.has_errors:
            binned = Observations.of(curve * (1 + offsets), curve * share, curve * share)
        else:
            binned = Observations.of(curve * np.exp(offsets), share, share, is_share=True)
        return replace(coarse, observed=binned)

    def curve(self, wave: Wave, variables: Array) -> tuple[Array, Array]:
        """The logarithm of one wave's rate at the data, and its derivatives."""
        if not self.is_thermal:
            return wave.log_rate(variables, self.k), wave.jacobian(variables, self.k)
        values, slopes = zip(*self._averages(wave, variables), strict=True)
        return np.concatenate(values), np.concatenate(slopes)

    def _averages(self, wave: Wave, variables: Array) -> Iterator[tuple[Array, Array]]:
        end = min(thermal.reach(wave.l, wave.background(variables), self.k[-1]), 1e5)
        k, weights = thermal.quadrature(self.k[0], end, wave.pole(variables), 1.8)
        slopes = wave.jacobian(variables, k)
        for log_mean, shares in thermal.shares(k, weights, wave.log_rate(variables, k), self.k):
            yield log_mean, shares @ slopes

    def model(self, variables: Array) -> tuple[Array, Array]:
        """The logarithm of the rate that is compared with the data, and its derivatives."""
        curves = [self.curve(w, variables[s]) for w, s in zip(self.waves, self.slices, strict=True)]
        logs = np.array([values for values, _ in curves]) + np.log(self.factors)[:, None]
        if len(curves) == 1:
            return logs[0], curves[0][1]
        total = np.logaddexp.reduce(logs, axis=0)
        shares = np.exp(logs - total)[:, :, None]
        return total, np.hstack([s * slopes for s, (_, slopes) in zip(shares, curves, strict=True)])

    def residuals(self, variables: Array) -> tuple[Array, Array]:
        """In units of the uncertainties, and their derivatives."""
        log_curve, slopes = self.model(variables)
        residuals, by_curve = self.observed.residuals(log_curve)
        return residuals, slopes * by_curve[:, None]

    def cost(self, variables: Array) -> float:
        cost = float(np.sum(self.residuals(variables)[0] ** 2))
        return cost if math.isfinite(cost) else math.inf

    def minimise(self, start: Array, evaluations: int, tolerance: float = 1e-6) -> Minimum:
        """The nearest minimum, or as close to it as so many evaluations get."""
        free, variables = self.free, np.clip(start, self.lower, self.upper)
        if not math.isfinite(cost := self.cost(variables)) or not free.any():
            return Minimum(variables, cost)
        # The optimiser's first step is as long as its argument, so that starts at 1.
        origin, steps = variables[free], self._steps(variables)[free]
        latest: Any = None
        jacobian: Any = None

        def moved(x: Array) -> Array:
            variables[free] = np.clip(origin + (x - 1) * steps, self.lower[free], self.upper[free])
            return variables

        def residuals(x: Array) -> Array:
            nonlocal latest, jacobian
            latest = x.copy()
            values, slopes = self.residuals(moved(x))
            jacobian = slopes[:, free] * steps
            return values if np.isfinite(jacobian).all() else values * np.nan

        def derivatives(x: Array) -> Any:
            if not np.array_equal(x, latest):
                residuals(x)
            return jacobian

        low, high = (1 + (bound[free] - origin) / steps for bound in (self.lower, self.upper))
        try:
            found = least_squares(
                residuals,
                np.ones(len(origin)),
                derivatives,
                bounds=(low, high),
                ftol=tolerance,
                xtol=1e-13,
                gtol=1e-14,
                max_nfev=evaluations,
            )
        except (ValueError, np.linalg.LinAlgError):  # no finite derivatives at this start
            return Minimum(np.clip(start, self.lower, self.upper), cost, converged=False)
        return Minimum(moved(found.x), 2 * found.cost, found.status > 0)

    def _steps(self, variables: Array) -> Array:
        """How far each variable must move to change the curve markedly."""
        steps = np.ones(len(variables))
        for wave, place in zip(self.waves, self.slices, strict=True):
            pole = wave.pole(variables[place])
            if wave.form == "two_pole":
                steps[place.start + 1] = abs(pole) * max(abs(pole.imag), 0.03 * abs(pole))
            elif wave.form == "off_axis":
                steps[place.start + 1] = abs(pole)
        return steps
