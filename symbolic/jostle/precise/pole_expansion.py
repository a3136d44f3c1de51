"""The pole expansion to any number of digits."""

from dataclasses import dataclass, field
from typing import Any

import mpmath
import numpy as np
from numpy.typing import NDArray

from jostle.balls.arguments import as_objects, exact_argument
from jostle.balls.arithmetic import complex_ball, precision, to_mpf
from jostle.balls.digits import checked_digits
from jostle.exact import exact
from jostle.precise.quantities import evaluate
from jostle.zeros.expansion import validity
from jostle.zeros.expansion.enclosures import Problem, checked_problem

_ROUGH_DIGITS = 3


@dataclass(frozen=True)
class PrecisePoleExpansion:
    """Like the result of ``jostle.pole_expansion``, in mpmath numbers good to ``digits``."""

    pole: Any
    poles: tuple[Any, ...]
    coefficients: tuple[Any, ...]
    digits: int
    _problem: Problem = field(repr=False)

    @property
    def radius(self) -> float:
        """The radius of convergence in k: a float, as in ``jostle.pole_expansion``."""
        return validity.radius(self._problem)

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
        given = as_objects(name, "k", k)
        points = [exact_argument(name, "k", x, may_be_complex=False) for x in given.flat]
        with precision():
            positive = [to_mpf(complex_ball(x).real) for x in points if x is not None and x.real]
        validity.warn_if_misleading(self._problem, name, np.array(positive), self._both)
        values = [
            mpmath.nan if x is None else self._problem.value(name, x, self.digits) for x in points
        ]
        return np.array(values, dtype=object).reshape(given.shape)[()]

    def _both(self, k: NDArray[Any]) -> tuple[Any, Any]:
        problem = self._problem
        rough = [problem.value("cross_section", exact("k", x), _ROUGH_DIGITS) for x in k]
        arguments = {"k": k, "depth": problem.wells[0]}
        return np.array(rough), evaluate("cross_section", problem.l, arguments, _ROUGH_DIGITS)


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
    digits = checked_digits(digits)
    wells = {"depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    problem = checked_problem(l, wells, order, pole)
    poles, coefficients = tuple(problem.poles(digits)), tuple(problem.coefficients(digits))
    return PrecisePoleExpansion(poles[0], poles, coefficients, digits, problem)
