"""Evaluate a generated mpmath kernel to a given number of digits."""

from collections.abc import Mapping
from typing import Any

import mpmath
import numpy as np

from jostle import arguments as checks
from jostle.exact import Exact, NotFinite, exact
from jostle.precise.convergence import checked_digits, converged
from jostle_kernels import Signature, multiprecision


def evaluate(name: str, l: int, arguments: Mapping[str, Any], digits: int = 50) -> Any:
    """The quantity ``name``: an mpmath number or matrix, or for arrays an array of objects."""
    signature = checks.signature_of(name)
    l, digits = checks.partial_wave(l), checked_digits(digits)
    checks.check_names(name, signature, arguments)
    arrays = {a: np.asarray(arguments[a], dtype=object) for a in signature.arguments}
    try:
        columns = np.broadcast_arrays(*arrays.values())
    except ValueError:
        raise checks.not_broadcast(name, {a: x.shape for a, x in arrays.items()}) from None
    shape = columns[0].shape
    points = [_point(name, signature, [c[index] for c in columns]) for index in np.ndindex(shape)]
    values = [value for point in points for value in _values(name, signature, l, point, digits)]
    result = np.array(values, dtype=object).reshape(shape + signature.shape)
    return mpmath.matrix(result.tolist()) if signature.shape and not shape else result[()]


def _point(name: str, signature: Signature, values: list[Any]) -> list[Exact] | None:
    """The checked arguments at one point, or None if one of them is not finite."""
    point = []
    for argument, value in zip(signature.arguments, values, strict=True):
        try:
            number = exact(argument, value)
        except NotFinite:
            return None
        if not checks.may_be_complex(signature, argument):
            if number.imag:
                raise checks.not_real(name, argument, value)
            if argument in checks.NONNEGATIVE and number.real < 0:
                raise checks.negative(name, argument, value)
        point.append(number)
    return point


def _values(
    name: str, signature: Signature, l: int, point: list[Exact] | None, digits: int
) -> list[Any]:
    if point is None:
        return [mpmath.nan] * int(np.prod(signature.shape))
    kernel = getattr(multiprecision, name)

    def compute(mp: Any) -> list[Any]:
        value = kernel(mp, l, *(x.rounded(mp) for x in point))
        values = list(value) if signature.shape else [value]
        return [x.real if signature.returns == "real" else mp.mpc(x) for x in values]

    values = converged(compute, digits, point, l=l, what=name)
    if signature.returns == "real or imaginary":
        return [x if x.imag else x.real for x in values]
    return values
