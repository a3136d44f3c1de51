"""The pole expansion in float64: the zeros nearest to threshold, and a smooth background."""

import cmath
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jostle.errors import InputError
from jostle.exact import exact
from jostle.numerics.evaluate import evaluate
from jostle.precise.expansion_model import Model, Terms, build_model, cross_section_of

_DIGITS = 17
_CANCELLATION = 1e-4  # a phase this much smaller than its parts is computed in higher precision


@dataclass(frozen=True)
class PoleExpansion:
    """s12 = a k**(l + 1/2) exp((b k + c k**2 + ...)/2) / factor.

    ``poles`` are the zeros of the factor, ``pole`` is the first of them, and ``coefficients`` are
    (a, b, c, ...). The methods take k >= 0, a number or an array.
    """

    pole: complex
    poles: tuple[complex, ...]
    coefficients: tuple[complex, ...]
    _terms: Terms = field(repr=False)
    _model: Model = field(repr=False)

    def loss_rate(self, k: ArrayLike) -> Any:
        """The shape function of the partial loss rate."""
        terms, l = self._terms, self._model.l
        k, _ = self._resonant_phase("loss_rate", k)
        with np.errstate(all="ignore"):
            arguments = {"k": k, **terms.zeros, "amplitude": 1.0, **terms.attenuation(k)}
            shape = evaluate(f"{terms.kind}_loss_rate", l, arguments, rescue=False)
            amplitude = abs(terms.coefficients[0])  # apart, because its square can underflow
            rate = shape * amplitude * amplitude
        return self._mended("loss_rate", k, rate, False)

    def phase_shift(self, k: ArrayLike) -> Any:
        """Levinson's n pi, plus the background and the resonant phase."""
        k, phase, parts = self._phase("phase_shift", k)
        phase = phase + np.pi * self._terms.bound_states
        return self._mended("phase_shift", k, phase, abs(phase) < _CANCELLATION * parts)

    def cross_section(self, k: ArrayLike) -> Any:
        """The partial elastic cross section that belongs to ``phase_shift``."""
        k, phase, parts = self._phase("cross_section", k)
        with np.errstate(all="ignore"):
            sine = np.sin(phase)
            sigma = cross_section_of(self._model.l, k, sine, np.pi)
        return self._mended("cross_section", k, sigma, abs(sine) < _CANCELLATION * parts)

    def _resonant_phase(self, name: str, k: ArrayLike) -> tuple[NDArray[np.float64], Any]:
        """``k`` as an array, which the kernel's front has checked, and the phase."""
        kernel = f"{self._terms.kind}_phase"
        try:
            phase = evaluate(kernel, self._model.l, {"k": k, **self._terms.zeros})
        except InputError as error:
            raise InputError(str(error).replace(kernel, name, 1)) from None
        return np.ma.filled(np.ma.asarray(k).astype(complex).real, np.nan), phase

    def _phase(self, name: str, k: ArrayLike) -> tuple[NDArray[np.float64], Any, Any]:
        """``k``, the phase without n pi, and the size of the terms that were added to get it."""
        k, resonant = self._resonant_phase(name, k)
        with np.errstate(all="ignore"):
            background = self._terms.background_phase(k)
            parts = abs(background) + abs(resonant)
            if self._terms.kind == "axis_pair":  # the phases of its two zeros can cancel
                parts = parts + np.minimum(k / abs(self.pole), abs(self.pole) / k)
            return k, background + resonant, parts

    def _mended(self, name: str, k: NDArray[np.float64], values: Any, cancelled: Any) -> Any:
        values = np.array(values, float)
        for index in np.flatnonzero((cancelled | ~np.isfinite(values)) & np.isfinite(k)):
            values.flat[index] = self._model.value(name, exact("k", k.flat[index]), _DIGITS)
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
    elastic phase goes on to k**(2l + 1) if need be, so that for l <= 15 it obeys its threshold law.

    ``pole`` chooses another zero. It is polished, and must be right to 10 % and to 0.5.

    >>> p_wave = pole_expansion(1, depth=9, depth2=9, gap=3, coupling=0.1)
    >>> print(f"{p_wave.pole:.6f}, {p_wave.loss_rate(0.5):.6f}")
    0.539202-0.099910j, 0.543298
    """
    wells = {"depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    model = build_model(l, wells, order, pole)
    precise = model.terms(_DIGITS)
    poles, coefficients = (tuple(map(complex, values)) for values in precise[:2])
    if not all(map(cmath.isfinite, coefficients)):
        raise InputError(
            f"at order {order} the coefficients overflow float64; use jostle.precise.pole_expansion"
        )
    terms = Terms(poles, coefficients, precise.bound_states, model.order)
    return PoleExpansion(poles[0], poles, tuple(terms.inelastic), terms, model)
