"""The last resort for a float64 value: ball arithmetic."""

import warnings
from collections.abc import Callable, Sequence
from math import nan
from typing import Any

import numpy as np

from jostle.errors import Singular, VerificationError
from jostle.numerics.trust import trusted_arguments
from jostle_kernels import Signature


def rescued(
    name: str, signature: Signature, kernel: Callable[..., Any], l: int, point: Sequence[Any]
) -> Any:
    """The value at one point with finite arguments, as a complex array of the signature's shape."""
    from jostle.balls.kernels import in_float64  # not at the top: python-flint takes 50 ms to load

    try:
        return np.reshape(in_float64(name, l, point), signature.shape)
    except Singular:
        pass
    except VerificationError:
        _warn(name, signature, l, point, "is NaN: no precision tells it from 0 or infinity")
        return np.full(signature.shape, complex(nan, nan))
    # The plain kernel says which infinity it is, and which elements of a matrix have none.
    with np.errstate(all="ignore"):
        value = np.asarray(kernel(l, *map(np.atleast_1d, point)), complex)[0]
    finite = np.isfinite(value)
    if finite.all():
        return value * nan
    arguments = dict(zip(signature.arguments, point, strict=True))
    if finite.any() and not trusted_arguments(l, arguments, complex_k=False):
        _warn(name, signature, l, point, "has an infinite element, and the others are not verified")
    return value


def _warn(name: str, signature: Signature, l: int, point: Sequence[Any], text: str) -> None:
    place = ", ".join(f"{a} = {x}" for a, x in zip(signature.arguments, point, strict=True))
    warnings.warn(f"{name} at l = {l}, {place} {text}", RuntimeWarning, stacklevel=2)
