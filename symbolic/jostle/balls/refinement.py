"""The one loop that raises the precision."""

from collections.abc import Callable
from typing import TypeVar

from jostle.balls.arithmetic import precision
from jostle.errors import VerificationError

MAX_BITS = 1 << 20

Result = TypeVar("Result")


class Undecided(ArithmeticError):
    """A ball is too wide to say which branch to take."""


def refined(
    attempt: Callable[[], Result | None], start: int, what: object, most: int = MAX_BITS
) -> Result:
    """The first result of ``attempt``, at a precision that doubles from ``start`` bits.

    It gives None, or raises ``Undecided``, while its balls are too wide.
    """
    bits = start
    while True:
        with precision(bits):
            try:
                result = attempt()
            except Undecided:
                result = None
        if result is not None:
            return result
        if bits >= most:
            raise VerificationError(f"{bits:,} bits of working precision do not resolve {what}")
        bits = min(2 * bits, most)
