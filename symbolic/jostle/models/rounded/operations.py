"""The operations of ``balls.operations``, for arrays."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from jostle.models.rounded.arithmetic import Rounded, is_constant, off_the_cut, rounded, with_slack
from jostle.models.rounded.arithmetic import divide as divide
from jostle.models.rounded.arithmetic import either as either
from jostle.models.rounded.arithmetic import exp as exp
from jostle.models.rounded.arithmetic import general_power as general_power
from jostle.models.rounded.arithmetic import is_complex as is_complex
from jostle.models.rounded.arithmetic import log as log
from jostle.models.rounded.arithmetic import plain as plain
from jostle.models.rounded.bessel import hankel_polynomials as hankel_polynomials
from jostle.models.rounded.bessel import u_pair as u_pair
from jostle.models.rounded.bessel import w_pair as w_pair
from jostle.models.rounded.hypergeometric import gamma as gamma
from jostle.models.rounded.hypergeometric import hyp0f1 as hyp0f1
from jostle.models.rounded.hypergeometric import hyp1f1 as hyp1f1
from jostle.models.rounded.hypergeometric import hyp2f1 as hyp2f1
from jostle.models.rounded.hypergeometric import reciprocal_gamma as reciprocal_gamma
from jostle_kernels import arrays

i, rough = 1j, plain


def pi() -> Rounded:
    return Rounded(np.float64(math.pi), 0.5)


def is_zero(x: Any) -> bool:
    return not np.any(plain(x))


def power(x: Any, n: int) -> Any:
    if n == 0 or is_constant(x, 1):
        return 1
    x = rounded(x)
    return x if n == 1 else Rounded(arrays.int_power(x.value, n), abs(n) * (x.error + 1))


def sqrt(x: Any) -> Rounded:
    x = off_the_cut(x)
    return Rounded(arrays.root(x.value), x.error / 2 + 1)


def _elementary(function: Any, slope: Callable[[Any, Any], Any]) -> Callable[[Any], Rounded]:
    """``slope`` gives the derivative from the argument and the value."""

    def applied(x: Any) -> Rounded:
        x = rounded(x)
        value = function(x.value)
        return Rounded(value, abs(slope(x.value, value) / value) * x.slack + 4)

    return applied


atan = _elementary(np.arctan, lambda x, y: 1 / (1 + x * x))
sin = _elementary(np.sin, lambda x, y: np.cos(x))
cos = _elementary(np.cos, lambda x, y: np.sin(x))
tan = _elementary(np.tan, lambda x, y: 1 + y * y)
cot = _elementary(lambda x: 1 / np.tan(x), lambda x, y: 1 + y * y)
sinh = _elementary(np.sinh, lambda x, y: np.cosh(x))
cosh = _elementary(np.cosh, lambda x, y: np.sinh(x))
tanh = _elementary(np.tanh, lambda x, y: 1 - y * y)


def real(x: Any) -> Any:
    return with_slack(rounded(x).value.real, rounded(x).slack) if is_complex(x) else x


def imag(x: Any) -> Any:
    return with_slack(rounded(x).value.imag, rounded(x).slack) if is_complex(x) else 0


def conjugate(x: Any) -> Any:
    return Rounded(np.conj(plain(x)), rounded(x).error) if is_complex(x) else x


def abs_squared(x: Any) -> Rounded:
    x = rounded(x)
    return Rounded(arrays.abs2(x.value), 2 * x.error + 2)


# For counting, on plain arrays.

maximum, atan2, angle = np.maximum, np.arctan2, np.arctan2


def root_or_zero(x: Any) -> Any:
    return np.sqrt(np.maximum(x, 0))


def is_negative(x: Any) -> Any:
    return x < 0


def whole_part(x: Any) -> Any:
    """NaN where rounding could change it."""
    whole = np.floor(x)
    return np.where(abs(x - whole - 0.5) < 0.5 - 1e-9 * (1 + abs(x)), whole, np.nan)


def half_turns(phase: Any, estimate: Any) -> Rounded:
    return Rounded(math.pi * whole_part((estimate - phase.real) / math.pi + 0.5), 1.0)
