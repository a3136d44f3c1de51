"""The least-squares problem in theta, where s = 1 + cot(theta), and in ln y."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.ndimage import median_filter
from scipy.optimize import least_squares

from jostle.errors import InputError
from jostle.fitting.constraints import Constraints
from jostle.fitting.data import Series
from jostle.fitting.forms import Array
from jostle.fitting.observations import Minimum, Observations
from jostle.fitting.van_der_waals.loss import weights_of
from jostle.fitting.van_der_waals.sums import LEAST_Y, inner_of, sum_of

_STEP = 1e-6  # of the differences, in units of the finest feature


def s_of(theta: float) -> float:
    return 1 + 1 / math.tan(theta) if abs(math.sin(theta)) > 1e-15 else math.inf


def theta_of(s: float) -> float:
    return math.atan2(1, s - 1)


@dataclass(frozen=True)
class Limits:
    """Of theta and ln y. A variable is fixed where its two are equal."""

    lower: Array
    upper: Array

    @classmethod
    def of(cls, constraints: Constraints, s_name: str, y_name: str) -> Self:
        fixed = constraints.fix.get(s_name)
        is_infinite = isinstance(fixed, float) and math.isinf(fixed)
        s_low, s_high = (math.inf, math.inf) if is_infinite else constraints.ends(s_name)
        y_low, y_high = constraints.ends(y_name)
        y_low, y_high = 0 if math.isinf(y_low) else y_low, 1 if math.isinf(y_high) else y_high
        if not (0 <= y_low <= y_high <= 1 and y_high >= LEAST_Y):
            flag = constraints.flag(y_name)
            raise InputError(f"{flag} {y_name}: in a fit, y lies between {LEAST_Y:g} and 1")
        is_periodic = (s_low, s_high) == (-math.inf, math.inf)
        thetas = (s_low, s_high) if is_periodic else (theta_of(s_high), theta_of(s_low))
        logs = math.log(max(y_low, LEAST_Y)), math.log(y_high)
        return cls(*np.array([thetas, logs]).T)

    @property
    def free(self) -> Any:
        return self.lower < self.upper


class Problem:
    """Several series that share s and y. Their k and rates are in units of beta6."""

    def __init__(
        self,
        series: Sequence[Series],
        statistics: str,
        thermal: bool,
        limits: Limits,
        rough: bool = False,
    ) -> None:
        self.series, self.limits = series, limits
        self._statistics, self.is_thermal = statistics, thermal
        distinct = [np.unique(one.k, return_inverse=True) for one in series]
        self.sums = [
            sum_of(weights_of(statistics, one.l), k, thermal, rough=rough)
            for one, (k, _) in zip(series, distinct, strict=True)
        ]
        starts = np.cumsum([0, *(len(k) for k, _ in distinct)])
        self.places = np.concatenate([x[1] + n for x, n in zip(distinct, starts, strict=False)])
        """For each row, the number of its point among the distinct ones."""
        self.observed = Observations.joined([one.observed for one in series])
        self.has_errors = self.observed.has_errors

    def anchored(self, variables: Array) -> Self:
        return self._with(self.observed.anchored(self.log_curve(variables)))

    def exact_at(self, variables: Array) -> Self:
        """With the curve itself for its data, and without the limits."""
        observed, curve = self.observed, np.exp(self.log_curve(variables))
        below, above = (np.where(observed.limit, 1e6 * curve, bar) for bar in observed.bars())
        if self.has_errors:
            return self._with(Observations.of(curve, below, above))
        share = np.where(observed.limit, 1e6, 1.0)
        return self._with(Observations.of(curve, share, share, is_share=True))

    def _with(self, observed: Observations) -> Self:
        other = copy.copy(self)
        other.observed = observed
        return other

    def rough(self, most: int) -> "Problem":
        """For a search: with fewer digits, and about ``most`` rows of each series."""

        def few(one: Series) -> Series:
            rows = np.linspace(0, len(one.k) - 1, most).round().astype(int)
            if not self.is_thermal:  # the few rows on a narrow resonance say most about s
                logs = one.observed.log_value
                excess = logs - median_filter(logs, 2 * (len(logs) // most) + 5, mode="nearest")
                rows = np.append(rows, np.argsort(excess)[-most // 4 :])
            return one.take(np.unique(rows))

        return Problem(
            list(map(few, self.series)),
            self._statistics,
            self.is_thermal,
            self.limits,
            rough=self.is_thermal,
        )

    def misses(self, theta: float, log_y: Any) -> Array:
        """ln(data / model) for each row, and if ``log_y`` is an array for each of its values."""
        inner = inner_of(theta, np.exp(log_y)[..., None])
        rates = np.concatenate([one(inner) for one in self.sums], axis=-1)
        return np.asarray(
            self.observed.log_value - np.log(np.maximum(rates[..., self.places], 1e-300))
        )

    def log_curve(self, variables: Array) -> Array:
        return self.observed.log_value - self.misses(variables[0], variables[1])

    def residuals(self, misses: Array) -> Array:
        """In units of the uncertainties. Their squares add up to the cost."""
        return self.observed.residuals(self.observed.log_value - misses)[0]

    def at(self, variables: Array) -> Array:
        return self.residuals(self.misses(variables[0], variables[1]))

    def cost(self, variables: Array) -> float:
        return float(np.sum(self.at(variables) ** 2))

    def slopes(self, variables: Array) -> Array:
        """Of the residuals, one variable a column."""
        theta, log_y = variables
        step = _STEP * max(math.exp(log_y), 1e-4)  # a resonance is about y wide in theta
        here, above = self.residuals(self.misses(theta, log_y + np.array([0, _STEP])))
        beside = self.residuals(self.misses(theta + step, log_y))
        return np.column_stack([(beside - here) / step, (above - here) / _STEP])

    def minimise(self, start: Array, evaluations: int, tolerance: float) -> Minimum:
        """The nearest minimum, or as close to it as so many evaluations get."""
        limits, free = self.limits, self.limits.free
        start = np.clip(start, limits.lower, limits.upper)
        if not free.any():
            return Minimum(start, self.cost(start))
        # The optimiser's first step is as long as its argument, so that starts at 1.
        steps = np.array([0.02, 0.2])[free]

        def moved(x: Array) -> Array:
            variables = start.copy()
            variables[free] += (x - 1) * steps
            return variables

        def residuals(x: Array) -> Array:
            return self.at(moved(x))

        def slopes(x: Array) -> Any:
            return self.slopes(moved(x))[:, free] * steps

        low, high = (1 + (end - start)[free] / steps for end in (limits.lower, limits.upper))
        found = least_squares(
            residuals,
            np.ones(len(steps)),
            slopes,
            bounds=(low, high),
            ftol=tolerance,
            xtol=1e-12,
            gtol=1e-13,
            max_nfev=evaluations,
        )
        variables = np.clip(moved(found.x), limits.lower, limits.upper)
        if math.isinf(limits.lower[0]):
            variables[0] %= math.pi
        return Minimum(variables, 2 * found.cost, found.status > 0)
