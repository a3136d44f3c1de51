"""Starting points for Newton's method. They only save time: nothing is concluded from them."""

from collections.abc import Iterator

import numpy as np
from flint import acb
from numpy.typing import NDArray

from jostle.balls.arithmetic import BITS, Ball, precision
from jostle.zeros.balls import Jost, hankel_roots
from jostle.zeros.contour import Cell
from jostle.zeros.meetings import meetings

_SLACK = 2.0


def seeds(jost: Jost, cell: Cell) -> Iterator[Ball]:
    """Guesses at the zeros in the cell, the most promising first."""
    left, right, bottom, top = cell
    around = Cell(max(left - _SLACK, 0), right + _SLACK, bottom - _SLACK, top + _SLACK)
    l, depth = jost.l, float(jost.depth.real)
    yield from map(acb, semiclassical(l, depth, around).tolist())
    if not around.left:
        yield from _near_meetings(jost)
    yield from (root.mid() for root in hankel_roots(l) if around.weight(complex(root), False))
    yield from map(acb, semiclassical(l, depth, around, shift=0.5).tolist())


def semiclassical(l: int, depth: float, cell: Cell, shift: float = 0) -> NDArray[np.complex128]:
    """About one point for each zero in the cell, without the mirror images.

    For the s-wave, exp(2iq) = -(k + q)**2/depth at a zero. Higher waves are treated alike, with
    the centrifugal barrier at the edge taken from both k**2 and q**2.
    """
    barrier, kappa = l * (l + 1), np.sqrt(complex(depth))
    farthest = max(-cell.bottom, cell.top)
    squares = np.array([cell.left**2 - farthest**2, cell.right**2]) + depth - barrier
    first, last = np.sqrt(np.maximum(squares, 0)) / np.pi
    start = np.pi * (np.arange(max(int(first) - 1, 0), int(last) + 2) + (l + 1) % 2 / 2 + shift)
    inner = start + 0j
    for _ in range(3):
        outer = np.sqrt(inner**2 - depth)
        outer = np.where(outer.imag > 0, outer.conj(), outer)
        inner = start - 1j * np.log((outer + inner) / kappa)
    k = np.sqrt(inner**2 + barrier - depth)
    k = k.real - 1j * abs(k.imag)
    if depth > barrier:  # bound and virtual states, which need seeds exactly on the axis
        heights = np.sqrt(depth - barrier - start[start**2 < depth - barrier] ** 2)
        k = np.concatenate([1j * heights, -1j * heights, k[len(heights) :]])
    inside = (cell.left <= k.real) & (k.real <= cell.right)
    inside &= (cell.bottom <= k.imag) & (k.imag <= cell.top)
    return np.asarray(k[inside], complex)


def _near_meetings(jost: Jost) -> Iterator[Ball]:
    """Zeros close to a meeting point, however close, from the parabola there."""
    bits = BITS + jost.depth.length
    for k, _, multiplicity in meetings(jost.l, bits):
        if multiplicity == 1:
            yield k
            continue
        with precision(2 * bits + 8 * jost.l):
            step = acb(0, 2.0**-20)
            here, beside = jost.at(k), jost.at(k + step)
            offset = acb((-2 * here.value * step / (beside.slope - here.slope)).real.mid()).sqrt()
            pair = [(k + offset).mid(), (k - offset).mid()] if abs(offset) < 1 else []
        yield from pair
