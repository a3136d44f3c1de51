"""The pole expansion in float64: the zeros nearest to threshold, and a smooth background."""

import cmath
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jostle.errors import InputError
from jostle.exact import exact
from jostle.numerics.dispatch import evaluate
from jostle.zeros.expansion import validity
from jostle.zeros.expansion.enclosures import Problem, bound_states, checked_problem
from jostle.zeros.expansion.terms import Factor, attenuation, background_phase, cross_section_of

_DIGITS = 17
_CANCELLATION = 1e-4  # a phase this much smaller than its parts is computed in higher precision


@dataclass(frozen=True)
class PoleExpansion:
    """s12 = a k**(l + 1/2) exp((b k + c k**2 + ...)/2) / factor.

    ``poles`` are the zeros of the factor, ``pole`` is the first of them, and ``coefficients`` are
    (a, b, c, ...). The methods take k >= 0, a number or an array. They give a ``RuntimeWarning``
    where the series that they sum diverges.
    """

    pole: complex
    poles: tuple[complex, ...]
    coefficients: tuple[complex, ...]
    _problem: Problem = field(repr=False)

    @property
    def radius(self) -> float:
        """The radius of convergence in k of the exponent, and so of the loss rate.

        The elastic results know nothing of channel 2, and may converge further.
        """
        return validity.radius(self._problem)

    def loss_rate(self, k: ArrayLike) -> Any:
        """The shape function of the partial loss rate."""
        (k, _), factor = self._checked("loss_rate", k), Factor(self.poles)
        with np.errstate(all="ignore"):
            background = {"amplitude": 1.0, **attenuation(self.coefficients, k)}
            arguments = {"k": k, **factor.arguments, **background}
            shape = evaluate(f"{factor.kind}_loss_rate", self._problem.l, arguments, rescue=False)
            amplitude = abs(self.coefficients[0])  # apart, because its square can underflow
            rate = shape * amplitude * amplitude
        return self._mended("loss_rate", k, rate, False)

    def phase_shift(self, k: ArrayLike) -> Any:
        """Levinson's n pi, plus the background and the resonant phase."""
        k, resonant = self._checked("phase_shift", k)
        phase, parts = self._phase(k, resonant)
        phase = phase + np.pi * bound_states(self._problem)
        return self._mended("phase_shift", k, phase, abs(phase) < _CANCELLATION * parts)

    def cross_section(self, k: ArrayLike) -> Any:
        """The partial elastic cross section that belongs to ``phase_shift``."""
        return self._cross_section(*self._checked("cross_section", k))

    def _cross_section(self, k: NDArray[np.float64], resonant: Any) -> Any:
        phase, parts = self._phase(k, resonant)
        with np.errstate(all="ignore"):
            sine = np.sin(phase)
            sigma = cross_section_of(self._problem.l, sine / k, np.pi)
        return self._mended("cross_section", k, sigma, abs(sine) < _CANCELLATION * parts)

    def _checked(self, name: str, k: ArrayLike) -> tuple[NDArray[np.float64], Any]:
        """``k`` as an array, and the resonant phase, whose kernel's front has checked ``k``."""
        try:
            resonant = self._resonant_phase(k)
        except InputError as error:
            kernel = f"{Factor(self.poles).kind}_phase"
            raise InputError(str(error).replace(kernel, name, 1)) from None
        points: NDArray[np.float64] = np.ma.filled(np.ma.asarray(k).astype(complex).real, np.nan)
        positive = points[(points > 0) & np.isfinite(points)]
        validity.warn_if_misleading(self._problem, name, positive, self._both)
        return points, resonant

    def _both(self, k: NDArray[np.float64]) -> tuple[Any, Any]:
        arguments: dict[str, ArrayLike] = {"k": k, "depth": float(self._problem.wells[0].real)}
        approximate = self._cross_section(k, self._resonant_phase(k))
        return approximate, evaluate("cross_section", self._problem.l, arguments)

    def _resonant_phase(self, k: ArrayLike) -> Any:
        factor = Factor(self.poles)
        return evaluate(f"{factor.kind}_phase", self._problem.l, {"k": k, **factor.arguments})

    @cached_property
    def _odd_coefficients(self) -> list[float]:
        return list(map(float, self._problem.odd_coefficients(_DIGITS)))

    def _phase(self, k: NDArray[np.float64], resonant: Any) -> tuple[Any, Any]:
        """The phase without n pi, and the size of the terms that were added to get it."""
        odd = self._odd_coefficients
        with np.errstate(all="ignore"):
            parts = background_phase(list(map(abs, odd)), k) + abs(resonant)
            if Factor(self.poles).kind == "axis_pair":  # the phases of its two zeros can cancel
                parts = parts + np.minimum(k / abs(self.pole), abs(self.pole) / k)
            return background_phase(odd, k) + resonant, parts

    def _mended(self, name: str, k: NDArray[np.float64], values: Any, cancelled: Any) -> Any:
        values = np.array(values, float)
        for index in np.flatnonzero((cancelled | ~np.isfinite(values)) & np.isfinite(k)):
            values.flat[index] = self._problem.value(name, exact("k", k.flat[index]), _DIGITS)
        return values[()]


def pole_expansion(
    l: int,
    *,
    depth: float,
    depth2: float,
    gap: float,
    coupling: float,
    order: int = 4,
    pole: complex | None = None,
) -> PoleExpansion:
    """Expand the DWBA's s12 and the elastic phase about threshold, with the nearest poles apart.

    The factor is (p* + k)(p - k) if the zero p nearest to the origin lies off the imaginary axis;
    -(k - p)(k - p2) if l > 0 and both p and the next zero p2 lie on it; and otherwise i(k - p).
    The backgrounds keep the powers of k up to ``order``, which is at most 32. The paper's
    lowest-order loss rate and linear background phase are ``order=1``. At higher orders the
    elastic phase goes on to k**(2l + 1) if need be, so that it obeys its threshold law.

    ``pole`` chooses another zero. It is polished, and must be right to 10 % and to 0.5.

    >>> p_wave = pole_expansion(1, depth=9, depth2=9, gap=3, coupling=0.1)
    >>> print(f"{p_wave.pole:.6f}, {p_wave.loss_rate(0.5):.6f}")
    0.539202-0.099910j, 0.543298
    """
    wells = {"depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    problem = checked_problem(l, wells, order, pole)
    poles = tuple(map(complex, problem.poles(_DIGITS)))
    coefficients = tuple(map(complex, problem.coefficients(_DIGITS)))
    if not all(map(cmath.isfinite, coefficients)):
        raise InputError(
            f"at order {order} the coefficients overflow float64; use jostle.precise.pole_expansion"
        )
    return PoleExpansion(poles[0], poles, coefficients, problem)
