"""Samples of the weak outer part of a potential, and what rounding hides of it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError
from jostle.solvers.smooth.equation import Equation, Potential, Real
from jostle.solvers.smooth.free_waves import regular
from jostle.solvers.smooth.sectors import QUADRATURE, halved, radii_in

_FARTHEST, _NEAREST = 1e9, 1e-20  # in units of the longest wavelength over 2π
_STEP = 2 ** (1 / 3)
_WEAK = 1e-6  # the phase of a tail that first order can take
_ENDED = 3e-10  # the phase that may lie in the last three decades


class Tail(NamedTuple):
    """U = V − diag(thresholds) on panels that reach as far out as V can matter."""

    edges: Real  # (panel, end)
    interaction: Potential  # (panel, point, channel, channel)

    @property
    def radius(self) -> float:
        return float(self.edges[0, 0])

    def beyond(self, radius: float) -> "Tail":
        kept = self.edges[:, 0] >= radius
        return Tail(self.edges[kept], self.interaction[kept])

    def refined(self, equation: Equation, coarse: NDArray[np.bool_]) -> "Tail":
        halves = halved(self.edges[coarse])
        u = equation.interaction(equation.potential_at(radii_in(halves)))
        edges = np.concatenate([self.edges[~coarse], halves])
        order = np.argsort(edges[:, 0])
        return Tail(edges[order], np.concatenate([self.interaction[~coarse], u])[order])


def sampled_tail(equation: Equation) -> Tail:
    """The part of the potential over which ∫ abs(U) dr / k is small.

    The search runs inwards, so that an empty stretch does not pass for the end of the potential.
    """
    slowest = _slowest(equation)
    k = np.maximum(abs(equation.wave_numbers), slowest)
    flux = np.sqrt(np.outer(k, k))
    panels: list[tuple[Real, Real]] = []
    phases: list[float] = []
    ends = _inwards(equation, _FARTHEST / slowest, _NEAREST / slowest)
    for edges in np.column_stack([ends[1:], ends[:-1]]):
        radii = radii_in(edges[None])[0]
        v = np.array([_far_potential(equation, r) for r in radii.tolist()])
        if not np.isfinite(v).all():
            if any(phases):
                break
            panels, phases = [], []
            continue
        u = equation.interaction(equation.checked(radii, v))
        phase = float(np.ptp(edges) * (QUADRATURE @ (abs(u) / flux).max(axis=(1, 2))))
        if sum(phases) + phase > _ENDED and edges[0] - equation.r_min > _FARTHEST / slowest / 1000:
            raise InputError(
                "with r_max=inf the potential must tend to diag(thresholds) as 1/r³ or "
                f"faster, but at r = {edges[0]:.3g} it differs by {abs(u).max():.3g}"
            )
        if sum(phases) + phase > _WEAK:
            break
        panels.append((edges, u))
        phases.append(phase)
    else:  # It is weak throughout, and the solver takes the part where it is strongest.
        start = panels[np.argmax(phases)][0][1] if any(phases) else math.inf
        start = min(start, 2 * equation.r_min + 1 / slowest)
        panels = [panel for panel in panels if panel[0][0] >= start]
    if not panels:
        raise InputError(
            f"potential(r) is not finite, or overflows, before its tail has ended; with r_max=inf "
            f"it is needed up to r = {ends[0]:.3g}"
        )
    return Tail._make(np.array(column) for column in zip(*reversed(panels), strict=True))


def hidden_part(equation: Equation) -> Real:
    """For each open channel, the Born term of a tail that has rounded away in V = threshold + U."""
    slowest = _slowest(equation)
    farthest = min(_FARTHEST / slowest, (equation.r_max - equation.r_min) * (1 - 1e-6))
    radii = _inwards(equation, farthest, 1e-9 * min(farthest, 1 / slowest))
    return np.array([_hidden(equation, c, radii) for c in np.flatnonzero(equation.is_open)])


def _hidden(equation: Equation, channel: np.intp, radii: Real) -> float:
    def size(r: float) -> float:
        u = equation.interaction(_far_potential(equation, float(r)))[channel, channel]
        return float(abs(u)) if np.isfinite(u) else 0.0

    if not equation.thresholds[channel]:
        return 0.0
    last = next((n for n, r in enumerate(radii) if size(r)), 0)
    if last == 0:
        return 0.0
    seen, unseen = radii[last], radii[last - 1]
    for _ in range(20):
        middle = (seen + unseen) / 2
        seen, unseen = (middle, unseen) if size(middle) else (seen, middle)
    if size(seen) > 100 * equation.blur[channel, channel]:  # It ends with a jump.
        return 0.0

    # It is taken to go on as the power of r with which it faded.
    inner = (equation.r_min + seen) / 2
    power = max(3, math.log(max(1, size(inner) / size(seen))) / math.log(seen / inner))
    k = equation.wave_numbers.real[channel]
    r = np.geomspace(seen, radii[0], 2000)
    born = size(seen) * (seen / r) ** power * regular(equation.l, k * r) ** 2 / k
    return float(np.trapezoid(born, r))


def _slowest(equation: Equation) -> float:
    return float(equation.wave_numbers.real[equation.is_open].min())


def _inwards(equation: Equation, farthest: float, nearest: float) -> Real:
    """Falling radii, whose distances from r_min lie between the two given."""
    nearest = max(nearest, equation.r_min / 100)
    count = max(1, math.ceil(math.log(farthest / nearest, _STEP)))
    return equation.r_min + farthest / _STEP ** np.arange(count + 1.0)


def _far_potential(equation: Equation, r: float) -> Potential:
    try:
        with np.errstate(all="ignore"):
            return equation.raw_potential(r)
    except OverflowError:  # as from 1/cosh(r), far beyond its range
        return np.full((equation.channels,) * 2, math.nan)
