"""The zeros of a model's Jost function in a box."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import mpmath
from flint import acb, arb
from mpmath.libmp import mpc_shift, mpf_shift

from jostle.balls.arithmetic import Ball, Number, as_ball, precision, short
from jostle.balls.digits import checked_digits
from jostle.errors import InputError
from jostle.models.bound_states import bound_states
from jostle.models.jost_on_discs import JostOnDiscs
from jostle.models.quantities import Point
from jostle.models.waves import Layers, Tail
from jostle.zeros import box
from jostle.zeros.box import Interval
from jostle.zeros.contour import Cell
from jostle.zeros.pole import Pole, certified_pole, in_float64, mirrored
from jostle.zeros.search import clip, widenings, zeros_within

MAX_SIDES = 1000
"""The most for the width and the height of a box together, times the potential's range."""


def poles(point: Point, re: Any, im: Any, digits: int | None) -> list[Pole]:
    digits = None if digits is None else checked_digits(digits)
    bits, highest = box.bits_for(digits), highest_bound_state(point)
    top = Fraction(int(highest.p), int(highest.q))
    across = (-top, top) if re is None else box.interval("re", re)
    up = (Fraction(0), top) if im is None else box.interval("im", im)
    if point.is_free:
        return []
    at_threshold = point.order_at_threshold
    if point.formulas.is_smooth and point.is_real:
        found = bound_states(point, highest, bool(at_threshold), bits)
    elif not (1e-150 < point.reach < 1e150 and highest < 10**150):
        raise InputError("poles needs a potential whose range and depth lie within 1e±150")
    else:
        found = _searched(JostOnDiscs(point, at_threshold), across, up, highest, bits)
    if at_threshold:
        zero = mpmath.mpf(0)
        found.append(Pole(mpmath.mpc(0), at_threshold, "threshold", zero, zero, zero))
    return box.in_box(list(map(in_float64, found)) if digits is None else found, across, up, digits)


def highest_bound_state(point: Point) -> Number:
    """For a real potential, a bound on abs(k). It is no round number, as a zero may be."""
    with precision(point.bits):
        waves = point.waves()
        if isinstance(waves, Layers):
            depths = [_attraction(value) for _, value, _ in waves.layers]
            shells = sum(_attraction(strength) for _, _, strength in waves.layers)
            bound = max((x.upper() for x in depths), default=arb(0)).sqrt() + shells / arb(2)
        else:
            assert isinstance(waves, Tail)
            # Near a pole of V, the Coulomb potential binds more strongly.
            bound = waves.envelope()[0] + abs(waves.alpha) * as_ball(waves.a) * int(waves.b < 0)
        return short((bound + 1 / waves.extent()[0]) * arb.pi() / 3, 40)


def _attraction(x: Number) -> Ball:
    return abs(x) if isinstance(x, acb) else (-as_ball(x)).max(0)


def _searched(
    jost: JostOnDiscs, across: Interval, up: Interval, highest: Ball, bits: int
) -> list[Pole]:
    unit, is_smooth = float(jost.unit), jost.point.formulas.is_smooth
    bottom = max(float(up[0]), 0) if is_smooth else float(up[0])
    cell: Cell | None = Cell(float(across[0]), float(across[1]), bottom, float(up[1]))
    if jost.symmetric:
        cell = clip(box.folded(across, up), float(highest) ** 2)
    if cell is None or cell.bottom > cell.top:
        return []
    cell = Cell(*(side / unit for side in cell))
    if cell.right - cell.left + cell.top - cell.bottom > MAX_SIDES:
        span = f"re and im that together span at most {MAX_SIDES * unit:g}"
        raise InputError(f"the box is too large for this potential: give {span}")
    choices = list(widenings(cell, jost.symmetric))
    if is_smooth:  # f has poles below the real axis, so the contour keeps close to it
        choices = [x._replace(bottom=max(x.bottom, (x.bottom - cell.bottom) / 32)) for x in choices]
    found = [certified_pole(jost, zero, bits) for zero in zeros_within(jost, choices, jost.seeds)]
    found += [mirrored(pole) for pole in found if jost.symmetric and pole.kind == "resonance"]
    return [
        _scaled(pole, round(math.log2(unit)))
        for pole in found
        if pole.kind == "bound" or not is_smooth
    ]


def _scaled(pole: Pole, octaves: int) -> Pole:
    """With k times 2**octaves, exactly."""

    def shifted(x: Any, power: int) -> Any:
        return mpmath.mp.make_mpf(mpf_shift(x._mpf_, power * octaves))

    k = mpmath.mp.make_mpc(mpc_shift(pole.k._mpc_, octaves))
    energy, width, radius = shifted(pole.energy, 2), shifted(pole.width, 2), shifted(pole.radius, 1)
    return replace(pole, k=k, energy=energy, width=width, radius=radius)
