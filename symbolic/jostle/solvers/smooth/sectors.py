"""The solutions within each sector of the radial range, by collocation at Gauss points.

At an edge the state is a pair of amplitudes (Ψ′ ± i s Ψ)/√s, where s is near the local wave
number. The map from those that enter a sector to those that leave it is unitary for any real
potential, and contracts with absorption. Unlike a transfer matrix it cannot grow in a closed
channel, and unlike a log-derivative it has no poles in a deep well.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from jostle.solvers.smooth.equation import Complex, Equation, Potential, Real

NODES = 24
_BATCH = 2_000_000  # matrix elements solved for at a time

_GAUSS, _WEIGHTS = legendre.leggauss(NODES)
POINTS = np.concatenate([[-1.0], _GAUSS, [1.0]])
_ENDS = [0, -1]
TO_LEGENDRE = np.linalg.inv(legendre.legvander(_GAUSS, NODES - 1))


def _derivative(order: int) -> Real:
    """From the unknowns (Ψ″ at the Gauss points, then Ψ′ and Ψ at the middle) to ``POINTS``."""
    basis = np.zeros((NODES + 2, NODES + 2))
    basis[:, :NODES] = legendre.legint(TO_LEGENDRE, 2)
    basis[1, NODES] = basis[0, NODES + 1] = 1
    return np.asarray(legendre.legval(POINTS, legendre.legder(basis, order)).T, float)


VALUE, SLOPE = _derivative(0), _derivative(1)
CURVATURE = np.pad(legendre.legvander(POINTS, NODES - 1) @ TO_LEGENDRE, ((0, 0), (0, 2)))
CURVATURE[1:-1, :NODES] = np.eye(NODES)
QUADRATURE = np.pad(_WEIGHTS, 1)
MISFIT = np.eye(NODES + 2)[_ENDS] - np.pad(CURVATURE[_ENDS, :NODES], ((0, 0), (1, 1)))
"""From values at ``POINTS`` to how far the polynomial through the inner ones misses each end."""


class Sectors(NamedTuple):
    """Arrays whose first axis counts the sectors. Each sector is mapped onto [−1, 1]."""

    edges: Real  # (sector, end)
    interaction: Potential  # (sector, point, channel, channel): U
    w_ends: Potential  # (sector, end, channel, channel)
    w_size: Real  # (sector, channel, channel): the terms of W, before they cancel
    scales: Real  # (sector, end, channel): s
    unknowns: Complex  # (sector, unknown, channel, entering amplitude)
    scattering: Complex  # (sector, leaving amplitude, entering amplitude)

    def replaced(self, dropped: NDArray[np.bool_], new: "Sectors") -> "Sectors":
        order = np.argsort(np.concatenate([self.edges[~dropped, 0], new.edges[:, 0]]))
        pairs = zip(self, new, strict=True)
        return Sectors._make(np.concatenate([old[~dropped], more])[order] for old, more in pairs)


def radii_in(edges: Real) -> Real:
    """``POINTS`` in each interval, with the ends exact."""
    radii: Real = edges[:, :1] + np.diff(edges) / 2 * (1 + POINTS)
    radii[:, _ENDS] = edges
    return radii


def halved(edges: Real) -> Real:
    middle = edges.mean(axis=1)
    return np.column_stack([edges[:, 0], middle, middle, edges[:, 1]]).reshape(-1, 2)


def solved_sectors(equation: Equation, edges: Real) -> Sectors:
    step = max(1, _BATCH // ((NODES + 2) * equation.channels) ** 2)
    batches = [_solved(equation, edges[i : i + step]) for i in range(0, len(edges), step)]
    return Sectors._make(np.concatenate(parts) for parts in zip(*batches, strict=True))


def _solved(equation: Equation, edges: Real) -> Sectors:
    count, size, l = len(edges), equation.channels, equation.l
    unit = np.eye(size)
    half = (edges[:, 1:] - edges[:, :1]) / 2
    radii = radii_in(edges)
    # V may be singular at the origin, so there the outer end stands in for the inner.
    radii[:, _ENDS] = np.where(edges > 0, edges, edges[:, 1:])
    radii = radii.clip(np.nextafter(equation.r_min, np.inf), np.nextafter(equation.r_max, 0))
    v = equation.potential_at(radii)
    centrifugal = (l * (l + 1) / radii**2)[..., None, None] * unit
    w = v - equation.energy * unit + centrifugal
    w_size = (abs(v) + abs(equation.energy) * unit + centrifugal)[:, 1:-1].mean(axis=1)
    scales = np.sqrt(abs(w[:, _ENDS].diagonal(0, 2, 3)) + radii[:, _ENDS, None] ** -2)

    # Axes: sector, equation, its channel, unknown, its channel.
    half_ = half[..., None, None]
    value, slope, curvature = (
        matrix[:, None, :, None] * unit[:, None, :] for matrix in (VALUE, SLOPE, CURVATURE)
    )
    root = np.sqrt(scales)[..., None, None]
    along = slope[_ENDS] / (root * half_[..., None])
    across = 1j * root * value[_ENDS] * np.array([1, -1])[:, None, None, None]
    forces = (w * half_**2)[:, 1:-1, :, None, :] * VALUE[1:-1, None, :, None]
    system = np.concatenate([curvature[1:-1] - forces, along + across], axis=1)

    # In a thin sector the derivatives are small, and must not drown in the rounding of Ψ.
    columns = np.ones((count, NODES + 2, size))
    columns[:, :-1] = np.minimum(1, half * scales.min(axis=1))[:, None]
    system = system.reshape(count, -1, (NODES + 2) * size) * columns.reshape(count, 1, -1)
    rows = 1 / abs(system).max(axis=2, keepdims=True)
    entering = np.eye((NODES + 2) * size)[:, -2 * size :]
    unknowns = np.linalg.solve(system * rows, entering * rows) * columns.reshape(count, -1, 1)
    scattering = (along - across).reshape(count, 2 * size, -1) @ unknowns
    by_channel = np.asarray(unknowns, complex).reshape(count, NODES + 2, size, 2 * size)
    interaction = equation.interaction(v)
    return Sectors(edges, interaction, w[:, _ENDS], w_size, scales, by_channel, scattering)
