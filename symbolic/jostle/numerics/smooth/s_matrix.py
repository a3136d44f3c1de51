"""``jostle.numerical_s_matrix``: refine the sectors until the S-matrix holds."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from jostle.errors import VerificationError
from jostle.numerics.smooth.equation import Complex, Equation, Real, checked_equation
from jostle.numerics.smooth.matching import matched
from jostle.numerics.smooth.sectors import solved_sectors
from jostle.numerics.smooth.tail import tail_radius

TOLERANCE = 1e-9
_AIM = 1e-10  # relative to each element, so that a small loss rate is right too
_TAIL = 3e-10
_MAX_ROUNDS = 120
_PHASE = 9.0  # radians that one sector resolves
_OCTAVES, _PER_OCTAVE, _FEWEST = 30, 3, 32  # of the first mesh


def numerical_s_matrix(
    l: int,
    energy: float,
    *,
    thresholds: ArrayLike,
    potential: Callable[[float], ArrayLike],
    r_min: float,
    r_max: float,
) -> Complex:
    """The S-matrix between the open channels, in their given order, for any potential.

    Solves −Ψ″ + (l(l+1)/r² + V(r)) Ψ = E Ψ with Ψ(r_min) = 0. ``potential(r)`` takes one float
    and gives V, which is real and symmetric and includes the thresholds. Beyond ``r_max`` V is
    diag(thresholds); with ``r_max=math.inf`` the tail is followed for as long as it matters.
    A channel is open if its threshold lies below ``energy``; closed channels take part in the
    collision, but have no row or column in the result.

    ``VerificationError`` is raised if the estimated error of an element stays above 1e-9.

    >>> well = lambda r: [[-4, -1], [-1, -8]]
    >>> s = numerical_s_matrix(0, 2, thresholds=[0, -4], potential=well, r_min=0, r_max=1)
    >>> print(f"{s[1, 1]:.8f}")
    0.17030364+0.94186257j
    """
    equation = checked_equation(l, energy, thresholds, potential, r_min, r_max)
    if math.isfinite(equation.r_max):
        return _refined(equation)

    # A resonance can magnify the tail beyond the estimate, so its effect is measured as well.
    radius = tail_radius(equation, _TAIL)
    near = _refined(replace(equation, r_max=radius))
    for _ in range(20):
        radius *= 1.5
        far = _refined(replace(equation, r_max=radius))
        if abs(far - near).max() <= _TAIL:
            return far
        near = far
    raise _unconverged(f"the tail still matters at r = {radius:.3g}; give a finite r_max")


def _refined(equation: Equation) -> Complex:
    budget = min(40_000, 300_000 // equation.channels**2)
    sectors = solved_sectors(equation, _first_mesh(equation, budget))
    for rounds_left in reversed(range(_MAX_ROUNDS)):
        try:
            s_matrix, truncation, rounding = matched(equation, sectors)
        except np.linalg.LinAlgError:
            raise _unconverged("a wall is too high for float64; put r_min at a hard core") from None
        allowed = np.maximum(_AIM * abs(s_matrix), rounding / 4) + np.finfo(float).tiny
        share = (np.minimum(truncation, 1e30 * allowed) / allowed).max(axis=(1, 2))
        inner, outer = sectors.edges.T
        coarse = (share > 1 / len(share)) & (outer - inner > 8 * np.spacing(outer))
        done = (truncation.sum(axis=0) <= allowed).all() or not coarse.any()
        if done or not rounds_left or len(share) + coarse.sum() > budget:
            break
        halves = _divided(sectors.edges[coarse], np.full(coarse.sum(), 2))
        sectors = sectors.replaced(coarse, solved_sectors(equation, halves))

    if not truncation.sum(axis=0).max() <= TOLERANCE:
        place = sectors.edges[truncation.max(axis=(1, 2)).argmax()].mean()
        raise _unconverged(
            f"{len(share):,} sectors do not resolve the solution, least of all near "
            f"r = {place:.3g}; is the potential singular or noisy there?"
        )
    if not rounding.max() <= TOLERANCE:
        raise _unconverged(
            f"rounding alone may change it by {rounding.max():.0e}, as on a very narrow resonance "
            "or where the thresholds are far larger than the kinetic energy"
        )
    return s_matrix


def _first_mesh(equation: Equation, budget: int) -> Real:
    """Geometric, since potentials vary on the scale of r, and finer where Ψ oscillates."""
    first = max(equation.r_min, equation.r_max / 2**_OCTAVES)
    count = max(_FEWEST, math.ceil(_PER_OCTAVE * math.log2(equation.r_max / first)))
    points = np.unique(np.append(np.geomspace(first, equation.r_max, count + 1), equation.r_min))
    edges = np.column_stack([points[:-1], points[1:]])
    lowest = np.linalg.eigvalsh(equation.potential_at(edges.mean(axis=1)))[:, 0]
    phases = np.sqrt(np.maximum(0, equation.energy - lowest)) * np.diff(points)
    pieces = np.maximum(1, np.ceil(phases / _PHASE))
    if pieces.sum() > budget:
        raise _unconverged(
            f"the solution has about {phases.sum() / math.pi:.2g} nodes between r = "
            f"{equation.r_min:.3g} and {equation.r_max:.3g}, and the limit is "
            f"{budget * _PHASE / math.pi:.2g}; raise r_min or lower r_max"
        )
    return _divided(edges, pieces.astype(int))


def _divided(edges: Real, pieces: ArrayLike) -> Real:
    cuts = [np.linspace(a, b, n + 1) for (a, b), n in zip(edges, np.ravel(pieces), strict=True)]
    return np.concatenate([np.column_stack([points[:-1], points[1:]]) for points in cuts])


def _unconverged(reason: str) -> VerificationError:
    return VerificationError(f"the S-matrix did not converge to {TOLERANCE:.0e}: {reason}")
