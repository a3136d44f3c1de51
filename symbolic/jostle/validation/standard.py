"""The true value at one point, and how far a float64 result lies from it."""

import math
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

import mpmath

from jostle.validation.solver.exact import ExactComplex, exact
from jostle.validation.solver.precision import Number, context

Source: TypeAlias = Callable[[str, int, Mapping[str, Any], int], Any]

UNDERFLOW = 1e-280

# The step is far below 1/condition of any float64 input, and the digits resolve its effect.
_STEP = Fraction(1, 2**70)
_DIGITS = 25
_BITS = 128


@dataclass(frozen=True)
class Standard:
    """The elements of a quantity at one point: one for a scalar, four for a matrix."""

    source: Source
    name: str
    l: int
    arguments: Mapping[str, complex]
    elements: Sequence[Number]
    _sensitivities: dict[str, list[float]] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def compute(
        cls, source: Source, name: str, l: int, arguments: Mapping[str, complex]
    ) -> "Standard":
        return cls(source, name, l, arguments, _elements(source(name, l, arguments, _DIGITS)))

    @property
    def fits_float64(self) -> bool:
        return all(abs(element) < sys.float_info.max for element in self.elements)

    def error(self, element: int, result: complex) -> float:
        """The relative error of ``result``; infinite for NaN, and for a missed exact zero."""
        true = self.elements[element]
        if not (math.isfinite(result.real) and math.isfinite(result.imag)):
            return math.inf
        if abs(true) < UNDERFLOW and math.hypot(result.real, result.imag) < UNDERFLOW:
            return 0.0
        return float(abs(true - result) / abs(true)) if true else math.inf

    def condition(self, element: int = 0) -> float:
        """max(1, Σ |x ∂f/∂x ÷ f|) over the arguments x."""
        return max(self.condition_bounds(element))

    def condition_bounds(self, element: int) -> Iterator[float]:
        """Lower bounds that rise to the condition number, at the cost of one solution each."""
        total = 0.0
        yield 1.0
        for argument, value in self.arguments.items():
            if value and self.elements[element]:
                total += self._sensitivity(argument)[element]
                yield max(1.0, total)

    def _sensitivity(self, argument: str) -> list[float]:
        if argument not in self._sensitivities:
            moved = exact(argument, self.arguments[argument]) * ExactComplex(1 + _STEP)
            arguments = {**self.arguments, argument: _as_mpmath(moved)}
            changed = _elements(self.source(self.name, self.l, arguments, _DIGITS))
            self._sensitivities[argument] = [
                float(abs((new - old) / old)) / _STEP if old else 0.0
                for new, old in zip(changed, self.elements, strict=True)
            ]
        return self._sensitivities[argument]


def _as_mpmath(value: ExactComplex) -> Number:
    mp = context(_BITS)  # holds a float times 1 + _STEP without rounding
    re, im = (mp.mpf(part.numerator) / part.denominator for part in (value.re, value.im))
    return mp.mpc(re, im) if im else re


def _elements(value: Any) -> list[Number]:
    elements = list(value) if isinstance(value, mpmath.matrix) else [value]
    return [context(_BITS).convert(element) for element in elements]
