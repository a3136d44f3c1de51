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

LIMIT = 1e-12
"""The promise: the relative error is at most this times the condition number."""
UNDERFLOW = 1e-280
OVERFLOW = 1e300

# The step is 1e-13 of an ulp. So it does not reach a resonance narrower than an ulp, or the jump of
# the phase at k = 0, even from the float nearest to them. The digits resolve its effect.
_STEP = Fraction(1, 2**96)
_DIGITS = 32
_BITS = 192
_JUMP = 2.0**80  # a sensitivity above this may be a discontinuity at the very point


@dataclass(frozen=True)
class Standard:
    """The elements of a quantity at one point: one for a scalar, four for a matrix."""

    source: Source
    name: str
    l: int
    arguments: Mapping[str, complex]
    elements: Sequence[Number]
    modulo_pi: bool = False
    _sensitivities: dict[tuple[str, int], list[float]] = field(
        default_factory=dict, repr=False, compare=False
    )

    @classmethod
    def compute(
        cls,
        source: Source,
        name: str,
        l: int,
        arguments: Mapping[str, complex],
        *,
        modulo_pi: bool = False,
    ) -> "Standard":
        elements = elements_of(source(name, l, arguments, _DIGITS))
        return cls(source, name, l, arguments, elements, modulo_pi)

    @property
    def overflows(self) -> bool:
        return any(abs(element) > OVERFLOW for element in self.elements)

    @property
    def exempt(self) -> bool:
        """Whether no element has digits that are promised. An exact 0 is promised."""
        return all(x and not UNDERFLOW <= abs(x) <= OVERFLOW for x in self.elements)

    def error(self, element: int, result: complex) -> float:
        """The relative error of ``result``; infinite for NaN, and for a missed exact zero.

        Outside the promised range no digit is asked for, but a result must be outside it too.
        """
        true, mp = self.elements[element], context(_BITS)
        finite = math.isfinite(result.real) and math.isfinite(result.imag)
        size = math.hypot(result.real, result.imag)
        if abs(true) > OVERFLOW and (size > OVERFLOW or not finite):
            return 0.0
        if not finite:
            return math.inf
        if abs(true) < UNDERFLOW and size < UNDERFLOW:
            return 0.0
        if self.modulo_pi:
            true += mp.pi * mp.nint((result - true).real / mp.pi)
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
                sensitivity = self._sensitivity(argument, 1)[element]
                if sensitivity > _JUMP:
                    sensitivity = min(sensitivity, self._sensitivity(argument, -1)[element])
                total = min(total + sensitivity, sys.float_info.max)
                yield max(1.0, total)

    def _sensitivity(self, argument: str, side: int) -> list[float]:
        if (argument, side) not in self._sensitivities:
            moved = exact(argument, self.arguments[argument]) * ExactComplex(1 + side * _STEP)
            arguments = {**self.arguments, argument: _as_mpmath(moved)}
            changed = elements_of(self.source(self.name, self.l, arguments, _DIGITS))
            self._sensitivities[argument, side] = [
                float(abs((new - old) / old)) / _STEP if old else 0.0
                for new, old in zip(changed, self.elements, strict=True)
            ]
        return self._sensitivities[argument, side]


def _as_mpmath(value: ExactComplex) -> Number:
    mp = context(_BITS)  # holds a float times 1 + _STEP without rounding
    re, im = (mp.mpf(part.numerator) / part.denominator for part in (value.re, value.im))
    return mp.mpc(re, im) if im else re


def elements_of(value: Any) -> list[Number]:
    elements = list(value) if isinstance(value, mpmath.matrix) else [value]
    return [context(_BITS).convert(element) for element in elements]
