"""From a series and the user's choices to a bounded problem."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from jostle.errors import InputError, unknown_name
from jostle.fitting.data import Series
from jostle.fitting.forms import COEFFICIENTS, Array
from jostle.fitting.model import is_finite
from jostle.fitting.parameters import Parameter, Wave
from jostle.fitting.problem import Problem

_FAR = 1e3  # a pole this far from the data no longer shapes them
_NARROWEST = 1e-7
_CONVERGENT = 0.98  # re_c k_T**2 at the highest temperature; at 1 the average diverges


class TooFewPoints(InputError):
    """A series has no more rows than its fit has parameters."""


@dataclass(frozen=True)
class Constraints:
    fix: Mapping[str, float]
    bounds: Mapping[str, Sequence[float | None]]

    def check(self, names: Sequence[str]) -> None:
        for flag, given in (("--fix", self.fix), ("--bound", self.bounds)):
            if not isinstance(given, Mapping):
                raise InputError(f"{flag} takes parameters by name, not {given!r:.40}")
            for name in given:
                if name not in names:
                    raise InputError(f"{flag}: {unknown_name('parameter', name, names)}")
        if both := set(self.fix) & set(self.bounds):
            raise InputError(f"{min(both)} has both --fix and --bound")

    def flag(self, name: str) -> str:
        return "--fix" if name in self.fix else "--bound"

    def ends(self, name: str) -> tuple[float, float]:
        """The values between which the user holds a parameter."""
        if name in self.fix:
            return (value := _number("--fix", name, self.fix[name])), value
        given = self.bounds.get(name, (None, None))
        if not isinstance(given, tuple | list) or len(given) != 2:
            raise InputError(f"--bound {name} takes a lower and an upper end")
        low, high = (
            default if end is None or end == default else _number("--bound", name, end)
            for end, default in zip(given, (-math.inf, math.inf), strict=True)
        )
        if not low < high:
            raise InputError(f"--bound {name}: the lower end must be below the upper end")
        return low, high

    def limits(self, parameter: Parameter) -> tuple[float, float]:
        """The range of the parameter's variable, from its sign and from the user."""
        name = parameter.name
        flag, ends = self.flag(name), self.ends(name)
        low, high = sorted(parameter.variable(end) for end in ends)
        wrong_sign = not parameter.is_signed and max(end / parameter.unit for end in ends) < 0
        if wrong_sign or (parameter.mapping == "log" and high == -math.inf):
            sign = "positive" if parameter.unit > 0 else "negative"
            raise InputError(f"{flag} {name}: it is {sign}, since the rate cannot tell its sign")
        if low > (300 if parameter.mapping == "log" else 1e100) or (
            high < (-300 if parameter.mapping == "log" else -1e100)
        ):
            raise InputError(f"{flag} {name}: the value is out of all proportion to the data")
        return low, high


def _number(flag: str, name: str, value: Any) -> float:
    if not is_finite(value):
        raise InputError(f"{flag} {name} needs a finite number, not {value!r:.40}")
    return float(value)


def problem_of(
    series: Series,
    waves: Sequence[Wave],
    factors: Sequence[float],
    is_thermal: bool,
    constraints: Constraints,
) -> tuple[Problem, Array]:
    """The problem, and those of its bounds that mean something, one row a variable."""
    k = series.k / waves[0].k_unit
    limits, box = [], []
    for wave in waves:
        for parameter in wave.parameters:
            low, high = constraints.limits(parameter)
            if is_thermal and parameter.is_signed and parameter is wave.parameters[-1]:
                high = min(high, _CONVERGENT if parameter.kind == COEFFICIENTS[0] else 0.0)
                if low > high:
                    raise InputError(f"with this {parameter.name} the thermal average diverges")
            limits.append((low, high))
            least, most = _search_range(parameter, k[0])
            inside = max(low, least), min(high, most)
            box.append(inside if inside[0] < inside[1] else (low, high))
    lower, upper = np.array(box).T
    problem = Problem(
        tuple(waves),
        tuple(factors),
        k,
        series.observed.scaled(waves[0].k_unit),
        is_thermal,
        lower,
        upper,
    )
    k = k[series.observed.limit == 0]
    free, distinct = int(problem.free.sum()), len(np.unique(k))
    if len(k) <= free or distinct < free:
        raise TooFewPoints(
            f"{series.place}: too few points. {free} parameters need {free + 1} rows at {free} "
            f"different abscissas, and there are {len(k)} at {distinct}; fit fewer with --waves, "
            "--orders or --fix, or widen --range"
        )
    return problem, np.array(limits)


def _search_range(parameter: Parameter, least_k: float) -> tuple[float, float]:
    if parameter.kind == "amplitude" or parameter.is_signed:
        return -math.inf, math.inf
    if parameter.kind == "pole_re":
        return 0.0, parameter.variable(_FAR * parameter.unit)
    return math.log(least_k * _NARROWEST), math.log(_FAR)
