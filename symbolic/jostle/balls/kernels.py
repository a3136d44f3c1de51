"""The catalogue's quantities as enclosures."""

from collections.abc import Sequence
from fractions import Fraction

from flint import acb, arb

from jostle.balls import operations
from jostle.balls.arithmetic import Ball, as_ball, as_number
from jostle.balls.refinement import refined
from jostle.errors import Singular
from jostle.exact import Exact
from jostle_kernels import SIGNATURES, enclosures

_FLOAT_BITS = 56
_MOST_BITS_FOR_FLOATS = 1 << 16


def enclosure(name: str, l: int, point: Sequence[Exact]) -> list[Ball]:
    """The elements of the quantity ``name``, at the current precision."""
    signature = SIGNATURES[name]
    try:
        value = getattr(enclosures, name)(operations, l, *map(as_number, point))
    except ZeroDivisionError:
        raise Singular(f"{name} is infinite or undefined at these arguments") from None
    elements = value if signature.shape else [value]
    if signature.returns == "real":
        return [as_ball(operations.real(x)) for x in elements]
    return list(map(acb, elements))


def guard_bits(l: int) -> int:
    """What the recurrences over the orders lose at an ordinary point."""
    return 40 + 3 * l


def in_float64(name: str, l: int, values: Sequence[complex]) -> list[complex]:
    """The elements of a quantity, each within a rounding error of its modulus."""
    point = [Exact(Fraction(x.real), Fraction(x.imag)) for x in values]

    def attempt() -> list[complex] | None:
        elements = enclosure(name, l, point)
        if all(x.rel_accuracy_bits() >= _FLOAT_BITS for x in elements):
            return [complex(_rounded(x.real), _rounded(x.imag)) for x in elements]
        return None

    return refined(attempt, 2 * _FLOAT_BITS + guard_bits(l), name, _MOST_BITS_FOR_FLOATS)


def _rounded(part: arb) -> float:
    """A part that cannot be told from 0 is lost in the other's rounding error."""
    return 0.0 if part.contains(0) else float(part)
