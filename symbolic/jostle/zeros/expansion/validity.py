"""Where a pole expansion holds, and the warning that it gives elsewhere."""

import math
import warnings
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import mpmath
from flint import ctx
from numpy.typing import NDArray

from jostle.balls.arithmetic import BITS, as_number, precision
from jostle.zeros.balls import Jost
from jostle.zeros.contour import Cell
from jostle.zeros.expansion.enclosures import Problem
from jostle.zeros.nearest import nearest_zeros
from jostle.zeros.newton import FLOAT_BITS, Zero, refine
from jostle.zeros.overlap import nearest_overlap_zero
from jostle.zeros.search import zeros_around

CrossSections = Callable[[NDArray[Any]], tuple[Any, Any]]
"""The expansion's cross sections at some k, and the exact ones."""


class ExpansionWarning(RuntimeWarning):
    """A pole expansion was evaluated where it does not approximate the exact result."""


def warn_if_misleading(problem: Problem, name: str, k: NDArray[Any], both: CrossSections) -> None:
    """Warn the caller of the method ``name`` at most once. ``k`` holds positive finite numbers."""
    if not k.size:
        return
    if name == "loss_rate":
        is_zero = not problem.wells[3].real
        message = None if is_zero else _past(k, radius(problem))
    else:
        is_near = k.max() < problem.nearest  # which saves the search for the next zero
        message = None if is_near else _past(k, elastic_radius(problem))
        message = message or _without_threshold_law(problem, k, both)
    if message:
        warnings.warn(f"{name}: {message}", ExpansionWarning, stacklevel=4)


def _past(k: NDArray[Any], limit: float) -> str | None:
    if not (beyond := k[k > limit]).size:
        return None
    return (
        f"{_named(beyond)} lies past the radius of convergence of the pole expansion, {limit:.6g};"
        " no order approximates the exact result there"
    )


def _without_threshold_law(problem: Problem, k: NDArray[Any], both: CrossSections) -> str | None:
    """The law governs the phase below the centrifugal barrier, and so for k < l."""
    if problem.elastic_order > 2 * problem.l or not (k := k[k < problem.l]).size:
        return None
    approximate, exact = both(k)
    if not (wrong := k[(approximate > 2 * exact) | (exact > 2 * approximate)]).size:
        return None
    return (
        f"at {_named(wrong)} the cross section is off by more than a factor of 2, because"
        f" order={problem.order} lacks the threshold law of l = {problem.l}; use order=2 or more"
    )


def _named(k: NDArray[Any]) -> str:
    others = f" (the least of {k.size:,} such points)" if k.size > 1 else ""
    return f"k = {mpmath.nstr(mpmath.mpf(k.min()), 6)}{others}"


@lru_cache(maxsize=64)
def elastic_radius(problem: Problem) -> float:
    """The modulus of the nearest zero of f that the factor leaves. Channel 2 plays no part."""
    taken = problem.zeros(FLOAT_BITS)
    zeros = nearest_zeros(Jost(problem.l, problem.wells[0]), len(taken) + 1)
    with precision():
        return next(abs(complex(zero.centre)) for zero in zeros if not any(map(zero.meets, taken)))


@lru_cache(maxsize=64)
def radius(problem: Problem) -> float:
    """The distance to the nearest singularity of the logarithm of the inelastic background."""
    depth, depth2, gap, _ = map(as_number, problem.wells)
    branch_point = math.sqrt(problem.wells[2].real)
    limit = (
        branch_point
        if branch_point < problem.nearest
        else min(branch_point, elastic_radius(problem))
    )
    energy = _nearest_in_channel_2(problem, limit**2)
    energy = nearest_overlap_zero(problem.l, depth, depth2 + gap, energy)
    return math.sqrt(energy) if energy < limit**2 else limit


def _nearest_in_channel_2(problem: Problem, limit: float) -> float:
    """The least abs(k**2) at which channel 2's Jost function vanishes, up to ``limit`` <= gap.

    Only resonances count: a zero on the imaginary axis lies beyond the branch point.
    """
    jost, gap = Jost(problem.l, problem.wells[1]), float(problem.wells[2].real)
    reach, nearest = 0.0, limit
    while reach < nearest:
        reach = min(4 * reach + 16, nearest)
        left, right = math.sqrt(max(gap - reach, 0)), math.sqrt(gap + reach)
        for zero in zeros_around(jost, Cell(left, right, -reach / (2 * math.sqrt(gap)), 0)):
            if not zero.on_axis:
                nearest = min(nearest, _energy_of(problem, jost, zero))
    return nearest


def _energy_of(problem: Problem, jost: Jost, zero: Zero) -> float:
    """abs(k2**2 - gap), which cancels if a narrow resonance lies at the threshold of channel 1."""

    def attempt() -> float | None:
        k2 = refine(jost, zero, ctx.prec // 2).ball
        energy = abs(k2 * k2 - as_number(problem.wells[2]))
        return float(energy) if energy.rel_accuracy_bits() > 53 else None

    return jost.resolved(attempt, 2 * BITS)
