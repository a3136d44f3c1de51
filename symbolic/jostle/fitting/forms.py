"""The three pole factors that can be fitted, each with its generated kernels."""

from collections.abc import Callable
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import jostle_kernels as kernels

Array: TypeAlias = NDArray[np.float64]

COEFFICIENTS = tuple(f"re_{letter}" for letter in ascii_lowercase[2::2])
"""Of k**2, k**4 and so on. The paper's letters for the odd powers drop out of a rate."""
MAX_ORDER = 2 * len(COEFFICIENTS)


@dataclass(frozen=True)
class Form:
    """``poles`` names the parameters of the factor, and ``degree`` is its degree in k."""

    poles: tuple[str, ...]
    degree: int
    rate: Callable[..., Any]
    sensitivities: tuple[Callable[..., Any], ...]

    def log_rate(self, l: int, k: Any, amplitude: Any, poles: Any, background: Any) -> Array:
        """The logarithm of the shape function, whose exponential may be beyond float64."""
        return np.asarray(
            np.log(self.rate(l, k, *poles, amplitude, 0, 0)) + exponent(k, background)
        )


FORMS = {
    "one_pole": Form(("binding",), 1, kernels.one_pole_loss_rate, (kernels.binding_sensitivity,)),
    "two_pole": Form(
        ("pole_re", "pole_im"),
        2,
        kernels.two_pole_loss_rate,
        (kernels.pole_re_sensitivity, kernels.pole_im_sensitivity),
    ),
    "off_axis": Form(
        ("pole_re", "pole_im"),
        1,
        kernels.off_axis_loss_rate,
        (kernels.off_axis_re_sensitivity, kernels.off_axis_im_sensitivity),
    ),
}


def background_terms(k: Any, count: int) -> list[Any]:
    """What the first ``count`` coefficients multiply in the background's exponent."""
    first = kernels.background_sensitivity(0, k)  # type: ignore[no-untyped-call]
    return [first**n for n in range(1, count + 1)]


def exponent(k: Any, background: Any) -> Any:
    terms = background_terms(k, len(background))
    return sum(coefficient * term for coefficient, term in zip(background, terms, strict=True))
