"""A model's Jost function with the bounds that the search for its zeros needs."""

import math
from collections.abc import Iterator

import numpy as np
from flint import acb, arb, ctx, fmpq

from jostle.balls.arithmetic import Ball, precision
from jostle.balls.taylor import taylor_coefficients
from jostle.errors import VerificationError
from jostle.models.majorants import Majorants
from jostle.models.quantities import Point
from jostle.models.waves import Layers, Tail
from jostle.zeros.analytic import Analytic, Sample
from jostle.zeros.contour import Cell

_MOST_TERMS = 256
_MOST_DISCS = 200_000
_SPACING, _MOST_SEEDS = 0.5, 20_000


class JostOnDiscs(Analytic):
    """f(unit k) / k**``at_threshold``, where the ``unit`` is about 1 over the potential's range."""

    def __init__(self, point: Point, at_threshold: int) -> None:
        self.point, self.at_threshold, self.bits = point, at_threshold, point.bits
        self.symmetric, self._discs = point.is_real, 0
        self.unit = fmpq(2) ** -round(math.log2(point.reach))
        with precision(point.bits):
            waves = point.waves()
            self._strip = waves.strip() if isinstance(waves, Tail) else None
            if self._strip:  # closed forms put a zero on an axis for round parameters
                self.negligible = 2.0**-400
            else:
                self._bounding = Layers(point.formulas, Majorants(), point.l, point.parameters)

    def __str__(self) -> str:
        return f"the Jost function at l = {self.point.l}"

    def value(self, k: Ball) -> Ball:
        return acb(self.point.waves().jost(k * self.unit)) / k**self.at_threshold

    def at(self, k: Ball) -> Sample:
        if self._strip and not k.imag * self.unit > -self._strip[0] / 2:
            return Sample(k, acb(1), acb(0))  # which stops Newton's method before the poles of f
        radius, bound = self._disc(k, 0.25)
        value = self.value(k)
        # The slope is a difference quotient, in more bits the looser the bound is.
        excess = int(min(ctx.prec, max(0.0, float((bound / value.abs_upper()).log()))))
        with precision(ctx.prec + 64 * (excess // 64 + 1)):
            step = radius * arb((1, -(ctx.prec // 3) - excess // 2))
            slope = taylor_coefficients(self.value, k, 2, step, radius, bound)[1]
        is_flat = abs(slope) < abs(value) * arb((1, -self.point.bits))  # as at k = 0 for l > 0
        return Sample(k, value, acb(0) if is_flat else slope)

    def room(self, k: complex) -> float:
        return min(1 / 16, float(self._disc(acb(k), 1)[0]) / 4) if self._strip else 1 / 16

    def steepest(self, at: Sample, radius: float) -> Ball:
        """From as many Taylor coefficients as make up for the looseness of the bound on f."""
        self._discs += 1
        if self._discs > _MOST_DISCS:
            raise VerificationError(f"{self} varies too quickly to count its zeros in this box")
        outer, bound = self._disc(at.k, 8 * radius)
        ratio, size = radius / outer, at.value.abs_upper() + radius * at.slope.abs_lower()
        count = float(((bound / size.upper()).log() / -ratio.log()).upper()) + 5
        if not (ratio < 0.51 and count < _MOST_TERMS):
            return arb("inf")
        with precision(max(ctx.prec, self.bits)):
            terms = taylor_coefficients(self.value, at.k, int(count), arb(radius), outer, bound)
        rest = len(terms) * ratio ** (len(terms) - 1) * bound / outer / (1 - ratio) ** 2
        return sum((n * abs(x) * arb(radius) ** (n - 1) for n, x in enumerate(terms)), rest)

    def _disc(self, k: Ball, radius: float) -> tuple[Ball, Ball]:
        """A radius near the one that is asked for, and a bound on the function within it."""
        outer = (k.imag + self._strip[0] / self.unit).lower() if self._strip else arb(radius)
        if not self.at_threshold:
            return outer, self._largest(k, outer)
        if abs(k) > 1.5 * outer:
            return outer, self._largest(k, outer) / (abs(k) - outer) ** self.at_threshold
        if self._strip:
            raise VerificationError(f"{self} vanishes at threshold, beside the box")
        # The quotient is largest on the rim of a wider disc about the origin.
        return outer, self._largest(acb(0), 3 * outer) / (3 * outer) ** self.at_threshold

    def _largest(self, k: Ball, radius: Ball) -> Ball:
        if self._strip:
            return self._strip[1]
        wide = arb(0, radius)
        return acb(self._bounding.jost((k + acb(wide, wide)) * self.unit)).abs_upper()

    def seeds(self, cell: Cell) -> Iterator[Ball]:
        """Where abs(f) is least on a grid, and a pair of zeros about to cross threshold."""
        if self.point.l and not self.at_threshold and cell.weight(0j, True):
            with precision(4 * self.bits):
                here, beside = (self.value(acb(x)) for x in (0, 2.0**-20))
                root = (here / (here - beside)).mid()
                root = acb(root.real if self.symmetric else root).sqrt() * 2.0**-20
            yield from (x.mid() for x in (root, -root) if abs(root) < 1)
        across, up = (
            np.linspace(low, high, int((high - low) / _SPACING) + 3)
            for low, high in (cell[:2], cell[2:])
        )
        if len(across) * len(up) > _MOST_SEEDS:
            return
        grid = across[:, None] + 1j * up
        sizes = [[float(abs(self.value(acb(k))).mid().log()) for k in row] for row in grid.tolist()]
        around = np.pad(sizes, 1, constant_values=np.inf)
        least = np.minimum.reduce(
            [around[2:, 1:-1], around[:-2, 1:-1], around[1:-1, 2:], around[1:-1, :-2]]
        )
        yield from map(acb, grid[sizes < least].tolist())
