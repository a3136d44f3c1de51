"""The pole expansion to any number of digits."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import mpmath
import numpy as np

from jostle import arguments as checks
from jostle.balls.digits import checked_digits
from jostle.exact import NotANumber, exact

if TYPE_CHECKING:
    from jostle.precise.expansion_model import Model


@dataclass(frozen=True)
class PrecisePoleExpansion:
    """Like the result of ``jostle.pole_expansion``, in mpmath numbers good to ``digits``."""

    pole: Any
    poles: tuple[Any, ...]
    coefficients: tuple[Any, ...]
    digits: int
    _model: "Model" = field(repr=False)

    def loss_rate(self, k: Any) -> Any:
        """The shape function of the partial loss rate."""
        return self._values("loss_rate", k)

    def phase_shift(self, k: Any) -> Any:
        """Levinson's n pi, plus the background and the resonant phase."""
        return self._values("phase_shift", k)

    def cross_section(self, k: Any) -> Any:
        """The partial elastic cross section that belongs to ``phase_shift``."""
        return self._values("cross_section", k)

    def _values(self, name: str, k: Any) -> Any:
        points = np.asarray(k, dtype=object)
        values = [self._value(name, point) for point in points.flat]
        return np.array(values, dtype=object).reshape(points.shape)[()]

    def _value(self, name: str, k: Any) -> Any:
        try:
            point = exact("k", k)
        except NotANumber:
            return mpmath.nan
        if point.imag:
            raise checks.not_real(name, "k", k)
        if point.real < 0:
            raise checks.negative(name, "k", k)
        return self._model.value(name, point, self.digits)


def pole_expansion(
    l: int,
    *,
    depth: Any,
    depth2: Any,
    gap: Any,
    coupling: Any,
    order: int = 4,
    pole: Any = None,
    digits: int = 50,
) -> PrecisePoleExpansion:
    """``jostle.pole_expansion`` to ``digits``, in the real and imaginary parts separately.

    >>> import mpmath
    >>> s_wave = pole_expansion(0, depth=4, depth2=4, gap=3, coupling="0.1", digits=30)
    >>> print(mpmath.nstr(s_wave.pole.imag, 30))
    0.638045048285237717196408058574
    """
    # Here, so that the rest of jostle.precise does not load python-flint.
    from jostle.precise.expansion_model import build_model

    digits = checked_digits(digits)
    wells = {"depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    model = build_model(l, wells, order, pole)
    terms = model.terms(digits)
    poles, coefficients = terms.poles, terms.inelastic
    return PrecisePoleExpansion(poles[0], tuple(poles), tuple(coefficients), digits, model)
