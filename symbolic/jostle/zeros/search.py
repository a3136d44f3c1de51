"""Every zero in a rectangle: as many disjoint enclosures as the argument principle demands."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from math import sqrt

from flint import acb

from jostle.balls.arithmetic import Ball, precision
from jostle.errors import VerificationError
from jostle.zeros.analytic import Analytic
from jostle.zeros.balls import Jost
from jostle.zeros.contour import Cell, ZeroOnContour, count_zeros
from jostle.zeros.newton import Zero, enclose
from jostle.zeros.seeds import seeds

_MARGINS = (0.13, 0.29, 0.071, 0.43, 0.19)  # tried in turn, should a zero lie on the contour
_CUTS = (0.493, 0.557, 0.419, 0.611, 0.373)
_SMALLEST_CELL = 1e-7


def zeros_around(jost: Jost, cell: Cell) -> list[Zero]:
    """All zeros with Re k >= 0 in the cell, its edge included, and perhaps some just outside."""
    if (clipped := clip(cell, float(jost.depth.real))) is None:
        return []
    return zeros_within(jost, widenings(clipped), lambda wider: seeds(jost, wider))


def zeros_within(
    jost: Analytic, choices: Iterable[Cell], starts: Callable[[Cell], Iterable[Ball]]
) -> list[Zero]:
    """All zeros in the first of the cells whose edge keeps clear of them."""
    with precision():
        wider, count = _counted(jost, choices)
        found = _Found(jost)
        pending = [(wider, count)] if found.seek(wider, count, starts(wider)) else []
        while pending:
            part, count = pending.pop()
            if found.seek(part, count, _middles(part)):
                pending += _halves(jost, part, count)
        return [zero for k, zero in found.zeros if wider.weight(k, zero.on_axis)]


def clip(cell: Cell, depth: float) -> Cell | None:
    """The part of the cell that can hold zeros.

    On or above the real axis a zero has a real energy between -depth and 0.
    """
    if cell.bottom >= 0:
        cell = cell._replace(right=cell.left)
    top = min(cell.top, sqrt(depth) if depth > 0 and not cell.left else 0)
    return cell._replace(top=top) if depth and cell.bottom <= top else None


class _Found:
    """Disjoint enclosures, sorted so that a new one is compared with its neighbours only."""

    def __init__(self, jost: Analytic) -> None:
        self.jost = jost
        self.zeros: list[tuple[complex, Zero]] = []

    def seek(self, cell: Cell, count: int, starts: Iterable[Ball]) -> int:
        """Look for the ``count`` zeros of the cell, and return how many are still missing."""
        missing = count - sum(cell.weight(k, zero.on_axis) for k, zero in self.zeros)
        for start in starts if missing else ():
            if (zero := enclose(self.jost, start)) and self._add(zero):
                missing -= cell.weight(complex(zero.centre), zero.on_axis)
                if missing <= 0:
                    break
        if missing < 0:
            raise VerificationError(f"{self.jost} has more zeros in {cell} than were counted")
        return missing

    def _add(self, zero: Zero) -> bool:
        entry = complex(zero.centre), zero
        place, reach = self._key(entry), 1e-12 * abs(entry[0])
        first = bisect_left(self.zeros, place - reach, key=self._key)
        last = bisect_right(self.zeros, place + reach, key=self._key)
        if any(zero.meets(other) for _, other in self.zeros[first:last]):
            return False
        self.zeros.insert(bisect_left(self.zeros, place, key=self._key), entry)
        return True

    @staticmethod
    def _key(entry: tuple[complex, Zero]) -> float:
        return entry[0].real - entry[0].imag


def widenings(cell: Cell, symmetric: bool = True) -> Iterator[Cell]:
    for margin in _MARGINS:
        left = cell.left - margin if cell.left > 2 * margin or not symmetric else 0
        if left or symmetric:
            yield Cell(left, cell.right + margin, cell.bottom - margin, cell.top + margin)


def _counted(jost: Analytic, choices: Iterable[Cell]) -> tuple[Cell, int]:
    """The first of the cells whose edge keeps clear of all zeros, and their number in it."""
    for cell in choices:
        with suppress(ZeroOnContour):
            return cell, count_zeros(jost, cell)
    raise VerificationError(f"no contour around {cell} keeps clear of the zeros of {jost}")


def _middles(cell: Cell) -> list[Ball]:
    middle = acb((cell.left + cell.right) / 2, (cell.bottom + cell.top) / 2)
    return [middle] if cell.left else [middle, acb(0, middle.imag)]


def _halves(jost: Analytic, cell: Cell, count: int) -> list[tuple[Cell, int]]:
    width, height = cell.right - cell.left, cell.top - cell.bottom
    if max(width, height) < _SMALLEST_CELL:
        raise VerificationError(f"the zeros of {jost} in {cell} could not be told apart")
    if width > height:
        first, inside = _counted(jost, (cell._replace(right=cell.left + t * width) for t in _CUTS))
        rest = (count - inside) // (1 if cell.left else 2)
        return [(first, inside), (cell._replace(left=first.right), rest)]
    first, inside = _counted(jost, (cell._replace(top=cell.bottom + t * height) for t in _CUTS))
    return [(first, inside), (cell._replace(bottom=first.top), count - inside)]
