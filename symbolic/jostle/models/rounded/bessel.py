"""The kernels' Bessel functions, with their errors."""

from functools import lru_cache
from typing import Any

import numpy as np

from jostle.models.rounded.arithmetic import Rounded, is_complex, rounded
from jostle_kernels import entire, rules


@lru_cache(maxsize=1)  # the s-wave asks twice, once for w
def u_pair(l: int, z: Any) -> tuple[Rounded, Rounded]:
    """The routine's own error counts as one in z, which moves a value by its logarithmic slope."""
    z = rounded(z)
    below, here = entire.u_pair(l, z.value)
    own, moved, ratio = 4.0 + 2 * l, z.error / 2 + 1.5, below / here
    if l and is_complex(z):  # off the real axis the upward recurrence loses this
        own = own * np.exp(l * l * abs(np.sqrt(z.value).imag) / (abs(z.value) + 2 * l * l))
    return (
        Rounded(below, abs(z.value / ratio) * moved + own),
        Rounded(here, abs(ratio - (2 * l + 1)) * moved + own),
    )


def w_pair(l: int, z: Any) -> Any:
    if l == 0:
        return rules.w_seeds(*u_pair(0, z))
    z = rounded(z)
    below, here = entire.w_pair(l, z.value)
    own, moved, ratio = 4.0 + 2 * l, z.error / 2 + 1.5, below / here
    errors = [abs((2 * l - 1) - 1 / ratio) * moved + own, abs(z.value * ratio) * moved + own]
    if l and (is_complex(z) or np.any(z.value < 0)):
        # The recurrence then has a solution that outgrows w, and rounding feeds it.
        x = 1j * np.sqrt(-z.value + 0j)
        q, p = entire.hankel_polynomials(l, x, z.value)
        noise = own * np.exp(x.imag)
        errors = [errors[0] + noise * abs(q / z.value / below), errors[1] + noise * abs(p / here)]
    return Rounded(below, errors[0]), Rounded(here, errors[1])


def hankel_polynomials(l: int, x: Any) -> tuple[Any, Any]:
    x = rounded(x)
    square = x.value * x.value
    pair = entire.hankel_polynomials(l, x.value, square)
    if l == 0:
        return Rounded(pair[0], x.error), pair[1]
    errors = [(l + 1) * (x.error + 2)] * 2
    if is_complex(x):  # below the real axis the terms cancel, which above it they do not
        above = entire.hankel_polynomials(
            l,
            x.value.real + 1j * abs(x.value.imag),
            x.value.real**2 - x.value.imag**2 + 2j * x.value.real * abs(x.value.imag),
        )
        errors = [
            error * abs(large / y) for error, large, y in zip(errors, above, pair, strict=True)
        ]
    return Rounded(pair[0], errors[0]), Rounded(pair[1], errors[1])
