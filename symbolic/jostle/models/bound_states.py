"""The bound states of a real smooth potential: counted by Sturm's theorem, and each bracketed."""

from collections.abc import Callable
from itertools import pairwise

from flint import acb, arb, fmpq

from jostle.balls import operations
from jostle.balls.arithmetic import Ball, Number, precision, short, to_mpc, to_mpf
from jostle.errors import VerificationError
from jostle.models.nodes import accurately, nodes
from jostle.models.quantities import Point
from jostle.zeros.pole import Pole

_MOST_SAMPLES = 1 << 15


def bound_states(point: Point, highest: Number, at_threshold: bool, bits: int) -> list[Pole]:
    """All of them, given that none has a wave number above i ``highest``."""
    count = nodes(point.waves, point.bits, at_threshold)

    def jost(kappa: Number, accuracy: int = 2) -> Ball:
        return accurately(lambda: point.waves().jost(operations.i * kappa), point.bits, accuracy)

    # f tends to 1 far up the axis, so its sign just above threshold follows from the count.
    positive = {fmpq(0): count % 2 == 0, highest: True}
    while len(brackets := _sign_changes(positive)) < count:
        if len(positive) > _MOST_SAMPLES:
            raise VerificationError(f"the {count} bound states could not be told apart")
        middles = [(low + high) / 2 for low, high in pairwise(sorted(positive))]
        positive |= {kappa: jost(kappa) > 0 for kappa in middles}
    if len(brackets) > count:
        raise VerificationError("the Jost function has more zeros than the wave has nodes")
    return [_pole(*_narrowed(jost, *ends, positive[ends[1]], bits + 4), bits) for ends in brackets]


def _sign_changes(positive: dict[Number, bool]) -> list[tuple[Number, Number]]:
    return [(a, b) for a, b in pairwise(sorted(positive)) if positive[a] != positive[b]]


def _narrowed(
    jost: Callable[[Number, int], Ball], low: Number, high: Number, rises: bool, bits: int
) -> tuple[Number, Number]:
    """The Illinois method. Each sign is proved, so the zero stays between the two ends."""
    ends, values, last = [low, high], [arb(0), arb(0)], -1
    with precision(bits + 32):
        while (width := ends[1] - ends[0]) > (least := ends[0] / 2**bits):
            share = arb(0.5) if 0 in values else values[0] / (values[0] - values[1])
            kappa = short(ends[0] + width * share, bits + 16)
            kappa = min(max(kappa, ends[0] + least / 2), ends[1] - least / 2)
            try:
                value = jost(kappa, bits // 2)
            except VerificationError:  # it may be the zero itself
                value = jost(kappa := kappa + least / 4, bits // 2)
            side = int((value > 0) == rises)
            ends[side], values[side] = kappa, value.mid()
            if side == last:
                values[1 - side] /= 2
            last = side
    return ends[0], ends[1]


def _pole(low: Number, high: Number, bits: int) -> Pole:
    with precision(bits + 32):
        kappa = arb((low + high) / 2).mid()
        numbers = map(to_mpf, (-kappa * kappa, arb(0), arb(high - low)))
        return Pole(to_mpc(acb(0, kappa)), 1, "bound", *numbers)
