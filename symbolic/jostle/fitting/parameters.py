"""The parameters of a fit, and the scaled variables in which the optimiser sees them.

Lengths are scaled so that the largest k is 1. Scales are fitted by their logarithm, and the real
part of a resonance by its square, on which alone the rate depends.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

import jostle_kernels as kernels
from jostle.fitting.forms import COEFFICIENTS, FORMS, Array, background_terms
from jostle.fitting.model import Shape


@dataclass(frozen=True)
class Parameter:
    """``unit`` is the parameter's value where its scaled value is 1; for pole_im it is negative."""

    kind: str
    l: int
    unit: float
    mapping: Literal["log", "square", "linear"]

    @property
    def name(self) -> str:
        return f"{self.kind}_{self.l}"

    @property
    def is_signed(self) -> bool:
        return self.kind in COEFFICIENTS

    def value(self, variable: float) -> float:
        if self.mapping == "log":
            return self.unit * math.exp(variable)
        return self.unit * (math.sqrt(variable) if self.mapping == "square" else float(variable))

    def variable(self, value: float) -> float:
        """A value of the wrong sign becomes the end of the variable's range."""
        scaled = value / self.unit
        if self.mapping == "log":
            return math.log(scaled) if scaled > 0 else -math.inf
        scaled = scaled if self.is_signed else max(scaled, 0)
        return scaled * scaled if self.mapping == "square" else scaled

    def uncertainty(self, variable: float, sigma: float) -> float:
        if self.mapping == "square":  # which stays finite on the axis
            return self.value(variable + sigma) - self.value(variable)
        return abs(self.value(variable) if self.mapping == "log" else self.unit) * sigma


@dataclass(frozen=True)
class Wave:
    """One shape function. Its variables are the amplitude, the pole and the background."""

    l: int
    form: str
    order: int
    k_unit: float

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        form, k = FORMS[self.form], self.k_unit
        poles = {
            "binding": Parameter("binding", self.l, k, "log"),
            "pole_re": Parameter("pole_re", self.l, k, "square" if form.degree == 2 else "linear"),
            "pole_im": Parameter("pole_im", self.l, -k, "log"),
        }
        return (
            Parameter("amplitude", self.l, k ** (form.degree - self.l - 0.5), "log"),
            *(poles[name] for name in form.poles),
            *(
                Parameter(name, self.l, k ** (-2 * n), "linear")
                for n, name in enumerate(COEFFICIENTS[: self.order // 2], start=1)
            ),
        )

    def background(self, variables: Any) -> Any:
        return variables[1 + len(FORMS[self.form].poles) :]

    def poles(self, variables: Any) -> tuple[Any, ...]:
        """The scaled arguments of the pole factor."""
        if self.form == "one_pole":
            return (np.exp(variables[1]),)
        real = np.sqrt(variables[1]) if self.form == "two_pole" else variables[1]
        return real, -np.exp(variables[2])

    def pole(self, variables: Array) -> complex:
        return complex(*(0, *self.poles(variables))[-2:])

    def log_rate(self, variables: Any, k: Array) -> Array:
        amplitude, poles = np.exp(variables[0]), self.poles(variables)
        return FORMS[self.form].log_rate(self.l, k, amplitude, poles, self.background(variables))

    def jacobian(self, variables: Array, k: Array) -> Array:
        """The derivatives of ``log_rate``, one variable a column."""
        amplitude, poles = np.exp(variables[0]), self.poles(variables)
        slopes = [slope(self.l, k, *poles) for slope in FORMS[self.form].sensitivities]
        slopes[-1] = slopes[-1] * poles[-1]  # its variable is the logarithm
        result = np.empty((len(k), len(variables)))
        result[:, 0] = amplitude * kernels.amplitude_sensitivity(self.l, amplitude)  # type: ignore[no-untyped-call]
        for index, column in enumerate([*slopes, *background_terms(k, self.order // 2)], start=1):
            result[:, index] = column
        return result

    def shape(self, values: list[float]) -> Shape:
        """From the values of the parameters."""
        pole = complex(0, values[1]) if self.form == "one_pole" else complex(*values[1:3])
        return Shape(self.l, self.form, values[0], pole, tuple(self.background(values)))
