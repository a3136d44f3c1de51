"""The barriers on panels in ln k, which all thermal averages share."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.polynomial import legendre

from jostle.models.van_der_waals.barrier import Array, Barrier, barrier, top

TOLERANCE = 1e-10  # of a barrier's phases
NODES, WEIGHTS = legendre.leggauss(16)
_WIDTH = 0.5
_LOG_K = (-70, 6.5)
_HALVES = np.concatenate([NODES - 1, NODES + 1]) / 2
_TO_HALVES = legendre.legvander(_HALVES, 15) @ np.linalg.inv(legendre.legvander(NODES, 15))


class Panels(NamedTuple):
    """Each has a row, with a column for each Gauss node."""

    l: Any
    log_k: Array
    half_width: Array
    columns: Array
    """The fields of a ``Barrier``, along a first axis. Its phases have no jump within a panel."""

    @property
    def outer(self) -> Barrier:
        return Barrier(*self.columns)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate(field, axis=-2) for field in zip(*parts, strict=True)))

    def taken(self, rows: Any) -> "Panels":
        return Panels(*(field[..., rows, :] for field in self))

    def halved(self) -> "Panels":
        """By interpolation: the barrier is smooth, however narrow a resonance behind it is."""
        log_k, columns = (
            (field @ _TO_HALVES.T).reshape(*field.shape[:-2], -1, len(NODES))
            for field in (self.log_k, self.columns)
        )
        return Panels(
            self.l.repeat(2, axis=0), log_k, self.half_width.repeat(2, axis=0) / 2, columns
        )


@cache
def edges(l: int) -> Array:
    """In ln k. They close in on the top of the barrier, whose width is about 1.5/l."""
    whole = np.arange(*_LOG_K, _WIDTH)
    near = _WIDTH / 2.0 ** np.arange(1, math.log2(_WIDTH * (l + 1) / 1.5) + 2)
    found = np.sort(np.concatenate([whole, near, -near])) + math.log(top(l))
    return found[found < _LOG_K[1]]


@cache
def _known(l: int) -> Array:
    """NaN for a panel that has not been asked for yet."""
    return np.full((len(Barrier._fields), len(edges(l)) - 1, len(NODES)), np.nan)


def panels_of(l: int, chosen: Any) -> Panels:
    """Those between the ``edges`` that are marked as ``chosen``."""
    half_width, known = np.diff(edges(l))[:, None] / 2, _known(l)
    log_k = edges(l)[:-1, None] + half_width * (1 + NODES)
    if (new := chosen & np.isnan(known[-1, :, -1])).any():
        columns = np.reshape(
            barrier(l, np.exp(log_k[new]).ravel(), TOLERANCE), (len(known), -1, 16)
        )
        found = Barrier(*columns)
        found.eta[...] = np.unwrap(found.eta, period=np.pi)
        found.delay[...] = np.unwrap(found.delay)
        known[:, new] = columns
    return Panels(np.full(half_width.shape, l), log_k, half_width, known).taken(chosen)
