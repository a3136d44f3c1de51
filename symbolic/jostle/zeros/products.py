"""The Jost function and the S-matrix as products over the zeros nearest to the origin."""

from typing import Any

import numpy as np
from flint import acb
from numpy.typing import ArrayLike

from jostle import arguments as checks
from jostle.errors import InputError
from jostle.numerics.dispatch import as_array
from jostle.zeros.balls import Jost, checked_depth
from jostle.zeros.box import MAX_ZEROS
from jostle.zeros.nearest import nearest_zeros


def jost_product(l: int, k: ArrayLike, *, depth: float, count: int) -> Any:
    """Weierstrass's product f(0) exp(ik) prod(1 - k/p) over the ``count`` zeros nearest to 0.

    A resonance and its mirror image count as one. The error falls as log(count)/count.
    """
    jost, k, zeros = _arguments("jost_product", l, k, depth, count)
    at_threshold = complex(jost.accurately(acb(0), 60).value)
    with np.errstate(all="ignore"):
        return (at_threshold * np.exp(_logarithm(k, zeros)))[()]


def s_matrix_product(l: int, k: ArrayLike, *, depth: float, count: int) -> Any:
    """The S-matrix f(-k)/f(k) with ``jost_product`` for f: a product over its poles."""
    _, points, zeros = _arguments("s_matrix_product", l, k, depth, count)
    with np.errstate(all="ignore"):
        return np.exp(_logarithm(-points, zeros) - _logarithm(points, zeros))[()]


def _arguments(
    name: str, l: int, k: Any, depth: Any, count: int
) -> tuple[Jost, Any, list[complex]]:
    jost = Jost(checks.partial_wave(l), checked_depth(depth))
    count = checks.whole_number("count", count, 1, MAX_ZEROS // 2)
    k = as_array(name, checks.signature_of("jost"), "k", k)
    if not jost.depth.real:
        raise InputError(f"{name} needs depth != 0: without a well there is no zero")
    zeros = [complex(zero.centre) for zero in nearest_zeros(jost, count)]
    return jost, k, zeros + [-zero.conjugate() for zero in zeros if zero.real]


def _logarithm(k: Any, zeros: list[complex]) -> Any:
    """log(f(k)/f(0)). Summed, because a partial product can overflow where the whole does not."""
    return sum((np.log((zero - k) / zero) for zero in zeros), 1j * k)
