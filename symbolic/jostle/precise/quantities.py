"""Evaluate a quantity of the catalogue to a given number of proved digits."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import mpmath
import numpy as np

from jostle import arguments as checks
from jostle.balls.arguments import as_objects, exact_argument, is_one_number
from jostle.balls.digits import checked_digits, matrix, proved, smallness_of
from jostle.balls.kernels import enclosure, guard_bits
from jostle.exact import Exact
from jostle_kernels import Signature

_FOR_A_SMALL_PART = 100  # bits, which cost less than the second evaluation that they often save


def evaluate(name: str, l: int, arguments: Mapping[str, Any], digits: int = 50) -> Any:
    """The quantity ``name``: an mpmath number or matrix, or for arrays an array of objects."""
    signature = checks.signature_of(name)
    l, digits = checks.partial_wave(l), checked_digits(digits)
    return at_every_point(
        name, signature, arguments, lambda x: _values(name, signature, l, x, digits)
    )


def at_every_point(
    name: str,
    signature: Signature,
    arguments: Mapping[str, Any],
    elements: Callable[[list[Exact]], list[Any]],
) -> Any:
    """Check and broadcast the ``arguments``, and gather the ``elements`` at each point."""

    def at(point: list[Exact] | None) -> list[Any]:
        return [mpmath.nan] * math.prod(signature.shape) if point is None else elements(point)

    checks.check_names(name, signature, arguments)
    given = [arguments[argument] for argument in signature.arguments]
    if not signature.shape and all(map(is_one_number, given)):  # NumPy would double the time
        return at(_point(name, signature, given))[0]
    arrays = {a: as_objects(name, a, arguments[a]) for a in signature.arguments}
    try:
        columns = np.broadcast_arrays(*arrays.values())
    except ValueError:
        raise checks.not_broadcast(name, {a: x.shape for a, x in arrays.items()}) from None
    shape = np.broadcast_shapes(*(column.shape for column in columns))
    points = [_point(name, signature, [c[index] for c in columns]) for index in np.ndindex(shape)]
    values = [value for point in points for value in at(point)]
    result = np.array(values, dtype=object).reshape(shape + signature.shape)
    return matrix(result.tolist()) if signature.shape and not shape else result[()]


def _point(name: str, signature: Signature, values: Sequence[Any]) -> list[Exact] | None:
    """The checked arguments at one point, or None if one of them is NaN."""
    numbers = [
        exact_argument(name, argument, value, checks.may_be_complex(signature, argument))
        for argument, value in zip(signature.arguments, values, strict=True)
    ]
    point = [number for number in numbers if number is not None]
    return point if len(point) == len(numbers) else None


def _values(name: str, signature: Signature, l: int, point: list[Exact], digits: int) -> list[Any]:
    values = proved(
        lambda: enclosure(name, l, point),
        digits,
        guard=guard_bits(l) + _FOR_A_SMALL_PART,
        smallness=lambda: smallness_of(point, l),
        what=f"{name} at these arguments, where it may be exactly 0 or infinite",
    )
    if signature.returns == "real or imaginary":
        return [x if x.imag else x.real for x in values]
    return values
