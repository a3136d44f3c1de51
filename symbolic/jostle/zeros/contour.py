"""The argument principle, with a proof that no turn of the phase falls between two samples."""

from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb

from jostle.balls.arithmetic import Ball
from jostle.errors import VerificationError
from jostle.zeros.analytic import Analytic

_LEAST_RADIUS = 1e-10  # relative to abs(k) + 1; far above the rounding of the coordinates


class Cell(NamedTuple):
    """A rectangle. If ``left`` is 0 it takes in its mirror image, and the axis."""

    left: float
    right: float
    bottom: float
    top: float

    def weight(self, k: complex, on_axis: bool) -> int:
        """How many zeros of the cell a zero at ``k``, with Re k >= 0, stands for."""
        if not (self.left <= k.real <= self.right and self.bottom <= k.imag <= self.top):
            return 0
        return 1 if self.left or on_axis else 2

    @property
    def path(self) -> list[complex]:
        """The corners, anticlockwise. A mirror image adds the same phase and is left out."""
        corners = [
            complex(self.left, self.bottom),
            complex(self.right, self.bottom),
            complex(self.right, self.top),
            complex(self.left, self.top),
        ]
        return [*corners, corners[0]] if self.left else corners


class ZeroOnContour(VerificationError):
    """The contour passes too close to a zero, and has to be moved."""


def count_zeros(jost: Analytic, cell: Cell) -> int:
    """The number of zeros in the cell, with their multiplicities."""
    turn = sum(_phase_change(jost, start, end) for start, end in pairwise(cell.path))
    count = (turn / arb.pi() / (2 if cell.left else 1)).unique_fmpz()
    if count is None or count < 0:
        raise VerificationError(f"the zeros of {jost} could not be counted in {cell}")
    return int(count)


def _phase_change(jost: Analytic, start: complex, end: complex) -> Ball:
    """The change of arg f along a side, which is covered with overlapping discs.

    In each disc f stays within 90 % of its value at the centre, so from one centre to the next
    the phase changes by less than pi and is the principal value.
    """
    length = abs(end - start)
    direction = (end - start) / length
    value, covered, trial = _disc(jost, start, 0.25)
    turn, stride = arb(0), covered
    while True:
        place = min(covered + 0.9 * stride, length)
        k = end if place == length else start + place * direction
        next_value, radius, trial = _disc(jost, k, trial)
        if place - radius > covered:
            stride /= 2
            continue
        turn += (next_value / value).arg()
        if place == length:
            return turn
        value, covered, stride = next_value, place + radius, radius


def _disc(jost: Analytic, k: complex, trial: float) -> tuple[Ball, float, float]:
    """f(k), the radius of a disc in which it changes little, and the radius to try next."""
    try:
        sample = jost.accurately(acb(k), 32)
    except VerificationError as error:
        raise ZeroOnContour(str(error)) from None
    size, least = abs(sample.value), _LEAST_RADIUS * (abs(k) + 1)
    while trial > least:
        allowed = 0.9 * float((size.lower() / jost.steepest(sample, trial).upper()).lower())
        if allowed > trial / 4:
            # The last 5 % of the disc is not used, so that no zero comes close to the contour.
            radius = 0.95 * min(trial, allowed)
            return sample.value, radius, trial * min(allowed / trial, 8) ** (1 / 3)
        trial /= 2
    raise ZeroOnContour(f"{jost} has a zero too close to k = {k:g}")
