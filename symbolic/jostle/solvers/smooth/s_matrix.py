"""``jostle.numerical_s_matrix``: refine the sectors until the S-matrix holds."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from jostle.errors import VerificationError
from jostle.solvers.smooth.equation import TINY, Complex, Equation, Real, checked_equations
from jostle.solvers.smooth.first_order import first_order
from jostle.solvers.smooth.matching import matched
from jostle.solvers.smooth.sectors import halved, solved_sectors
from jostle.solvers.smooth.tail import hidden_part, sampled_tail

TOLERANCE = 1e-9
RELATIVE_TOLERANCE = 1e-6  # for each element of 1 − S
_AIM = 1e-10  # relative to each element, so that a small phase or loss rate is right too
_COSTLY = 3000.0  # radians in the fastest channel, past which the tail is held to less than _AIM
_UNDERFLOW = 1e-290
_MAX_ROUNDS = 120
_FEW = 4
_PHASE = 9.0  # radians that one sector resolves
_OCTAVES, _PER_OCTAVE, _FEWEST = 30, 3, 32  # of the first mesh


def numerical_s_matrix(
    l: int,
    energy: ArrayLike,
    *,
    thresholds: ArrayLike,
    potential: Callable[[float], ArrayLike],
    r_min: float,
    r_max: float,
) -> Complex:
    """The S-matrix between the open channels, in their given order, for any potential.

    Solves −Ψ″ + (l(l+1)/r² + V(r)) Ψ = E Ψ with Ψ(r_min) = 0. ``potential(r)`` takes one float
    and gives V, which is symmetric and includes the thresholds. A negative imaginary part absorbs.
    Beyond ``r_max`` V is diag(thresholds); with ``r_max=math.inf`` the tail is followed for as long
    as it matters. An array of energies gives its axes to the result, before those of the matrix.
    A channel is open if its threshold lies below ``energy``; closed channels take part in the
    collision, but have no row or column in the result.

    ``VerificationError`` is raised if the estimated error of an element stays above 1e-9.
    Each element of 1 − S is also right to 1e-6 of itself, however small. Where float64 cannot give
    that, there is a ``RuntimeWarning``.

    >>> well = lambda r: [[-4, -1], [-1, -8]]
    >>> s = numerical_s_matrix(0, 2, thresholds=[0, -4], potential=well, r_min=0, r_max=1)
    >>> print(f"{s[1, 1]:.8f}")
    0.17030364+0.94186257j
    """
    equations, shape = checked_equations(l, energy, thresholds, potential, r_min, r_max)
    matrices = []
    for equation in equations:
        place = f"at the energy {equation.energy:.12g}, " * bool(shape)
        try:
            matrices.append(_s_matrix(equation, place))
        except VerificationError as error:
            raise VerificationError(f"{place}{error}") from None
    return np.reshape(matrices, (*shape, *matrices[0].shape))


def _s_matrix(equation: Equation, place: str) -> Complex:
    is_cut = math.isfinite(equation.r_max)
    t_matrix, error = _refined(equation) if is_cut else _with_tail(equation)
    error = error + np.diag(hidden_part(equation))
    if (lost := ~(error <= RELATIVE_TOLERANCE * abs(t_matrix) + _UNDERFLOW)).any():
        row, column = np.argwhere(lost)[0]
        message = (
            f"{place}element [{row}, {column}] of 1 - S is not known to {RELATIVE_TOLERANCE:.0e} "
            "of itself: "
            f"it is {2 * abs(t_matrix[row, column]):.1e} ± {2 * error[row, column]:.0e}, "
            "since its parts cancel, or its tail overflows or rounds away beside a threshold"
        )
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    return np.eye(len(t_matrix)) + 2j * t_matrix


def _with_tail(equation: Equation) -> tuple[Complex, Real]:
    """T and its error: solved out to a radius, with the tail beyond added to first order."""
    tail = sampled_tail(equation)
    fastest = equation.wave_numbers.real.max()
    before: Complex | None = None
    noise_before = np.zeros(1)
    while True:
        sizes = 1.0 if before is None else abs(before).astype(float)
        inside, noise = _refined(replace(equation, r_max=tail.radius), sizes)
        tail, part = first_order(equation, tail, inside, _AIM)
        t_matrix, noise = inside + part.t_matrix, noise + part.error

        aim = _AIM if fastest * tail.radius < _COSTLY else RELATIVE_TOLERANCE / 10
        allowed = np.maximum(np.minimum(aim * abs(t_matrix), _AIM), noise) + _UNDERFLOW
        is_weak = (part.second_order <= allowed).all()
        # A resonance or a closed channel can magnify the second order, so it is measured as well.
        if is_weak and before is not None:
            change = abs(t_matrix - before)
            if (change <= allowed + noise_before).all():
                break
        before, noise_before = t_matrix, noise
        radius = (1.5 if is_weak else 3) * tail.radius
        if radius >= tail.edges[-1, 0]:
            raise _unconverged(f"the tail still matters at r = {radius:.3g}; give a finite r_max")
        tail = tail.beyond(radius)

    error = part.error + part.second_order + change
    if not 2 * error.max() <= TOLERANCE:
        raise _unconverged(
            f"the tail beyond r = {tail.radius:.3g} may change it by {2 * error.max():.0e}; "
            "is the potential noisy there? Give a finite r_max"
        )
    return t_matrix, noise + part.second_order + change


def _refined(equation: Equation, sizes: Real | float = 1.0) -> tuple[Complex, Real]:
    """T and its error, for a finite range. The tail may cancel its elements down to ``sizes``."""
    budget = min(40_000, 300_000 // equation.channels**2)
    sectors = solved_sectors(equation, _first_mesh(equation, budget))
    for rounds_left in reversed(range(_MAX_ROUNDS)):
        try:
            t_matrix, truncation, rounding = matched(equation, sectors)
        except np.linalg.LinAlgError:
            raise _unconverged("a wall is too high for float64; put r_min at a hard core") from None
        s_matrix = np.eye(len(t_matrix)) + 2j * t_matrix
        smallest = np.minimum(np.minimum(abs(t_matrix), abs(s_matrix) / 2), sizes)
        allowed = np.maximum(_AIM * smallest, rounding / 4) + TINY
        share = (np.minimum(truncation, 1e30 * allowed) / allowed).max(axis=(1, 2))
        inner, outer = sectors.edges.T
        coarse = (share > 1 / len(share)) & (outer - inner > 8 * np.spacing(outer))
        done = (truncation.sum(axis=0) <= allowed).all() or not coarse.any()
        if done or not rounds_left or len(share) + coarse.sum() > budget:
            break
        finer = halved(sectors.edges[coarse])
        if coarse.sum() <= _FEW:  # as at a jump, where a round costs more than its new sectors
            finer = halved(finer)
        sectors = sectors.replaced(coarse, solved_sectors(equation, finer))

    if not 2 * truncation.sum(axis=0).max() <= TOLERANCE:
        place = sectors.edges[truncation.max(axis=(1, 2)).argmax()].mean()
        raise _unconverged(
            f"{len(share):,} sectors do not resolve the solution, least of all near "
            f"r = {place:.3g}; is the potential singular or noisy there?"
        )
    if not 2 * rounding.max() <= TOLERANCE:
        raise _unconverged(
            f"rounding alone may change it by {2 * rounding.max():.0e}, as on a very narrow "
            "resonance or where the thresholds are far larger than the kinetic energy"
        )
    return t_matrix, truncation.sum(axis=0) + rounding


def _first_mesh(equation: Equation, budget: int) -> Real:
    """Geometric, since potentials vary on the scale of r, and finer where Ψ oscillates."""
    first = max(equation.r_min, equation.r_max / 2**_OCTAVES)
    count = max(_FEWEST, math.ceil(_PER_OCTAVE * math.log2(equation.r_max / first)))
    points = np.unique(np.append(np.geomspace(first, equation.r_max, count + 1), equation.r_min))
    edges = np.column_stack([points[:-1], points[1:]])
    lowest = np.linalg.eigvalsh(equation.potential_at(edges.mean(axis=1)).real)[:, 0]
    phases = np.sqrt(np.maximum(0, equation.energy - lowest)) * np.diff(points)
    pieces = np.maximum(1, np.ceil(phases / _PHASE))
    if pieces.sum() > budget:
        raise _unconverged(
            f"the solution has about {phases.sum() / math.pi:.2g} nodes between r = "
            f"{equation.r_min:.3g} and {equation.r_max:.3g}, and the limit is "
            f"{budget * _PHASE / math.pi:.2g}; raise r_min or lower r_max"
        )
    cuts = [np.linspace(a, b, int(n) + 1) for (a, b), n in zip(edges, pieces, strict=True)]
    return np.concatenate([np.column_stack([ends[:-1], ends[1:]]) for ends in cuts])


def _unconverged(reason: str) -> VerificationError:
    return VerificationError(f"the S-matrix did not converge to {TOLERANCE:.0e}: {reason}")
