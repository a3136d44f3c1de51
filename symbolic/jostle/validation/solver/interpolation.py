"""Panels for a smooth potential, of which only the values are known."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from jostle.errors import InputError
from jostle.validation.solver.exact import ExactComplex
from jostle.validation.solver.panels import GUARD, Panel, Profile, trimmed, value_at
from jostle.validation.solver.precision import Number, rounded

MAX_FITS = 500
MAX_STRENGTH = 1e15  # of r²|V|
_AIM = GUARD - 9  # bits of error in a fit, of which GUARD are allowed
_SCAN = [Fraction(4) ** n for n in range(-20, 21)]
_GRID = 1 << 48  # panels begin and end at multiples of the radius over this
_ONE = 1 << 24  # nodes are multiples of the width over this


def interpolated(
    mp: Any, potential: Callable[[Number], Number], landmarks: Sequence[Fraction], bits: int
) -> Profile:
    """``potential``, which computes in ``mp``, cut off and interpolated to within 2^(−bits).

    Panels end at the ``landmarks``, so that a narrow feature there is not overlooked.
    """
    radius, is_complex, decay = _extent(mp, potential, landmarks, bits)
    if not radius:
        return Profile(bits)
    cuts = {round(r / radius * _ONE) * (_GRID // _ONE) for r in landmarks if r < radius} | {_GRID}
    panels: list[Panel] = []
    order, unit = bits * 2 // 5, radius / _GRID
    start, width = 0, _GRID // 32
    for _ in range(MAX_FITS):
        room = min(cut for cut in cuts if cut > start) - start
        width = room if room <= width else min(width, room // 2)
        if not width:
            break
        panel, error = _fit(mp, potential, start * unit, width * unit, order, bits + GUARD)
        if error <= GUARD:
            panels.append(panel)
            start += width
        if start == _GRID:
            return Profile(
                bits + GUARD, panels, Fraction(0), radius, is_complex * len(panels), decay
            )
        # The error goes as width^order, unless it is only that of rounding.
        octaves = (_AIM - error) / order if error > order.bit_length() + 1 else 0.5
        width = int(width * 2 ** max(-2, octaves))
    raise InputError(
        f"the potential is singular, too high or varies too fast near r = {float(start * unit):.6g}"
        "; the independent solver allows only 1/r at the origin"
    )


def _extent(
    mp: Any, potential: Callable[[Number], Number], landmarks: Sequence[Fraction], bits: int
) -> tuple[Fraction, bool, float]:
    """The radius beyond which r²V is negligible, whether V is complex, and its rate of decay."""
    is_complex = False

    def strength(r: Fraction) -> Number:
        nonlocal is_complex
        x = rounded(mp, r + r / _ONE)  # a round number may be a removable singularity
        value = potential(x)
        is_complex |= bool(value.imag)
        return x * x * abs(value)

    peak, floor, inner = mp.zero, mp.zero, Fraction(0)
    for r in sorted([*_SCAN, *landmarks]):
        if (size := strength(r)) > floor:
            peak, inner = max(peak, size), r
            floor = mp.ldexp(min(peak, 1), -bits)
        elif inner and r > 64 * max([inner, *landmarks]):
            break
    if not inner:
        return inner, False, math.inf
    outer = 4 * inner
    for _ in range(7):
        middle = (inner + outer) / 2
        inner, outer = (middle, outer) if strength(middle) > floor else (inner, middle)
    last = strength(outer)
    slope = 8 * float(mp.ln(strength(outer * 7 / 8) / last)) if last else math.inf
    # r²V has fallen by 2^(−bits), so an exponential has a logarithmic slope of 0.7 bits or more.
    if slope < bits / 4:
        raise InputError("the independent solver needs a potential that decays exponentially")
    if peak > MAX_STRENGTH:
        raise InputError("the potential is singular or too large for the independent solver")
    return outer, is_complex, (slope + 2) / float(outer)


def _fit(
    mp: Any,
    potential: Callable[[Number], Number],
    start: Fraction,
    width: Fraction,
    order: int,
    bits: int,
) -> tuple[Panel, int]:
    """A panel, and the bits of its error next to the ends, where that is largest."""
    left, step = rounded(mp, start), rounded(mp, width / _ONE)
    scale = mp.ldexp(rounded(mp, width**2), bits)
    nodes, probes = _nodes(order), (1, _ONE - 1)
    # At the origin t V is interpolated, which is smooth even if V goes as 1/r.
    values = [
        potential(left + step * t) * (scale if start else scale * t / _ONE) for t in nodes + probes
    ]
    parts, error = [], 0
    for samples in [int(v.real) for v in values], [int(v.imag) for v in values]:
        parts.append(_through(nodes, samples[:order]))
        for t, sample in zip(probes, samples[order:], strict=True):
            error = max(error, (value_at(parts[-1], t, _ONE) - sample).bit_length())
    re, im = parts
    if start:
        return Panel(start, width, (re, im)), error
    coulomb = ExactComplex(*(Fraction(sum(part[:1]), 1 << bits) / width for part in parts))
    return Panel(start, width, (re[1:], im[1:]), coulomb), error


@cache
def _nodes(order: int) -> tuple[int, ...]:
    """Chebyshev's, between 0 and ``_ONE``."""
    angles = (math.pi * (2 * n + 1) / (4 * order) for n in range(order))
    return tuple(round(_ONE * math.sin(angle) ** 2) for angle in angles)


def _through(nodes: Sequence[int], samples: list[int]) -> list[int]:
    """The coefficients of the interpolating polynomial, by Newton's divided differences."""
    if not any(samples):
        return []
    guard = 4 * len(nodes)
    row, leading = [sample << guard for sample in samples], []
    for level in range(1, len(nodes) + 1):
        leading.append(row[0])
        pairs = zip(row, row[1:], nodes, nodes[level:], strict=False)
        row = [(b - a) * _ONE // (right - left) for a, b, left, right in pairs]
    total: list[int] = []
    for node, constant in zip(reversed(nodes), reversed(leading), strict=True):
        total = [a - b * node // _ONE for a, b in zip([constant, *total], [*total, 0], strict=True)]
    return trimmed([c >> guard for c in total])
