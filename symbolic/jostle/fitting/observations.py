"""Measured values with their uncertainties, and how far a curve is from them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Protocol, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from jostle.fitting.forms import Array

_NEGLIGIBLE = 1e-6
_FARTHEST = 100  # e-folds between a curve and its data, beyond which the cost grows no more
_MOST_ROUNDS = 30


@dataclass(frozen=True)
class Minimum:
    variables: Array
    cost: float
    """The sum of the squared, weighted residuals."""
    converged: bool = True


@dataclass(frozen=True, eq=False)
class Observations:
    """``below`` and ``above`` are the error bars, and NaN if there are none.

    Where ``is_share``, they are shares of the curve, which ``anchor`` stands for once it is known.
    ``limit`` is 1 for an upper limit, -1 for a lower one, and else 0.
    """

    value: Array
    below: Array
    above: Array
    is_share: NDArray[np.bool_]
    limit: NDArray[np.int64]
    anchor: Array

    @classmethod
    def of(
        cls, value: Array, below: Any, above: Any, is_share: Any = False, limit: Any = 0
    ) -> Self:
        return cls(
            *map(np.array, np.broadcast_arrays(value, below, above, is_share, limit, np.nan))
        )

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate([getattr(x, f.name) for x in parts]) for f in fields(cls)))

    def take(self, rows: NDArray[np.intp]) -> Self:
        return type(self)(*(getattr(self, f.name)[rows] for f in fields(self)))

    def scaled(self, factor: Array | float) -> Self:
        of_bars = np.where(self.is_share, 1, factor)
        return replace(
            self,
            value=self.value * factor,
            below=self.below * of_bars,
            above=self.above * of_bars,
            anchor=self.anchor * factor,
        )

    def anchored(self, log_curve: Array) -> Self:
        return replace(self, anchor=np.exp(self._near(log_curve)))

    @cached_property
    def has_errors(self) -> bool:
        return bool(np.isfinite(self.above).all())

    @cached_property
    def log_value(self) -> Array:
        """Zero and negative values have no logarithm, and something near stands in for them."""
        rows, has_log = np.arange(len(self.value)), self.value > 0
        stand_in = np.where(self.is_share, np.nan, self.above)
        if has_log.any():
            nearby = np.exp(np.interp(rows, rows[has_log], np.log(self.value[has_log])))
            stand_in = np.fmin(stand_in, nearby)
        return np.log(np.where(has_log, self.value, stand_in))

    @cached_property
    def weights(self) -> Array:
        """With these, a fit of ``log_value`` comes close to the true one.

        A limit has next to none, and so has a value within the noise: its curve may lie far below.
        """
        weights = self._log_weights
        if self.has_errors:
            weights = np.where(self.is_share, weights, weights * np.minimum(weights / 3, 1) ** 2)
        return np.asarray(np.where(self.limit, _NEGLIGIBLE * weights, weights))

    @cached_property
    def _log_weights(self) -> Array:
        if not self.has_errors:
            return np.ones(len(self.value))
        size = np.where(self.is_share, 1, np.exp(self.log_value))
        size[self.is_share & (self.value <= 0)] = _NEGLIGIBLE
        return np.asarray(2 * size / (self.below + self.above))

    def bars(self) -> tuple[Array, Array]:
        """Their lengths below and above each value."""
        size = np.where(self.is_share, np.where(self.anchor > 0, self.anchor, abs(self.value)), 1)
        return self.below * size, self.above * size

    def residuals(self, log_curve: Array) -> tuple[Array, Array]:
        """The curve's excess in units of the error bars, and its derivative by ``log_curve``.

        Without error bars, and for shares that have no anchor yet, it is that of the logarithm.
        A limit counts only where the curve breaks it. There may be several curves, one a row.
        """
        residuals = self._log_weights * (log_curve - self.log_value)
        slopes = np.broadcast_to(self._log_weights, residuals.shape)
        if self.has_errors and (is_linear := ~self.is_share | (self.anchor > 0)).any():
            curve, (below, above) = np.exp(self._near(log_curve)), self._linear_bars
            bar = np.where(curve > self.value, above, below)
            residuals = np.where(is_linear, (curve - self.value) / bar, residuals)
            slopes = np.where(is_linear, curve / bar, slopes)
        if self.limit.any():
            counts = self.limit * residuals >= 0
            return residuals * counts, slopes * counts
        return residuals, slopes

    def log_ratios(self, log_curve: Array) -> Array:
        """ln(value / curve), and NaN where there is none or the curve keeps to a limit."""
        ratios = self.log_value - log_curve
        return np.where((self.value > 0) & (self.limit * ratios <= 0), ratios, np.nan)

    @cached_property
    def _linear_bars(self) -> tuple[Array, Array]:
        below, above = self.bars()
        return np.where(below > 0, below, np.inf), np.where(above > 0, above, np.inf)

    def _near(self, log_curve: Array) -> Array:
        return np.clip(log_curve, self.log_value - _FARTHEST, self.log_value + _FARTHEST)


class _Anchorable(Protocol):
    def anchored(self, variables: Array) -> Self: ...
    def cost(self, variables: Array) -> float: ...
    def minimise(self, start: Array, evaluations: int, tolerance: float) -> Minimum: ...


_Problem = TypeVar("_Problem", bound=_Anchorable)


def self_consistent(problem: _Problem, best: Minimum) -> tuple[_Problem, Minimum]:
    """The fit whose relative error bars are shares of its own curve.

    As shares of the data they would favour low values, and as shares of a curve that moves with
    the parameters, high curves. So they are held during each fit, and renewed until it stands.
    """
    for _ in range(_MOST_ROUNDS):
        problem = problem.anchored(best.variables)
        before, best = problem.cost(best.variables), problem.minimise(best.variables, 100, 1e-12)
        if before - best.cost <= 1e-9 * max(before, 1):
            return problem, best
    return problem, replace(best, converged=False)
