"""A potential may leave open the order of its radii. The parameters then decide."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from flint import fmpq

from jostle.balls import operations
from jostle.balls.arithmetic import Number, precision
from jostle.models.solutions import Solution
from jostle.notation.potentials import Typed
from jostle.theory.potentials.matching import Matching


class Orders:
    def __init__(self, typed: Typed) -> None:
        self._typed, self.usual = typed, Solution(typed)
        """With the radii in the likeliest order."""
        self._others: dict[tuple[int, ...], Solution] = {}
        method = self.usual.method
        self._steps = (
            method.steps if isinstance(method, Matching) and self.usual.open_order else None
        )

    def at(self, parameters: Sequence[Number]) -> Solution:
        """If the parameters break a condition, it is the usual one, which will refuse them."""
        if self._steps is None:
            return self.usual
        try:
            with precision(1024):
                radii = self.usual.formulas.radii(operations, *parameters)
                sizes = [operations.midpoint(operations.real(x)) for x in radii]
        except ZeroDivisionError:
            return self.usual
        order = tuple(sorted(range(len(sizes)), key=sizes.__getitem__))
        if order not in self._others:
            radii = [self._steps.radii[n] for n in order]
            pairs = (c for c in self._steps.conditions if c.low in radii and c.high in radii)
            is_allowed = all(radii.index(c.low) < radii.index(c.high) for c in pairs)
            is_new = is_allowed and tuple(radii) != self._steps.radii
            self._others[order] = Solution(self._typed, radii) if is_new else self.usual
        return self._others[order]

    def groups(self, columns: Sequence[Any], count: int) -> Iterator[tuple[Solution, Any]]:
        """Each solution that is needed for these float64 parameters, and for which points."""
        if self._steps is None:
            yield self.usual, slice(None)
        elif not any(x.ndim for x in columns):
            yield self.at_floats(columns), slice(None)
        else:
            rows = zip(*(np.broadcast_to(x, count).tolist() for x in columns), strict=True)
            found = np.array(list(map(self.at_floats, rows)))
            for solution in set(found):
                yield solution, np.flatnonzero(found == solution)

    def at_floats(self, values: Sequence[float]) -> Solution:
        if any(x != x for x in values):
            return self.usual
        return self.at([fmpq(*x.as_integer_ratio()) for x in values])
