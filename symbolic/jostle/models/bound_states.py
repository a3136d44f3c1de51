"""The bound states of a real smooth potential: counted by Sturm's theorem, and each bracketed."""

from collections.abc import Callable
from itertools import pairwise

from flint import acb, arb, fmpq

from jostle.balls import operations
from jostle.balls.arithmetic import Ball, Number, as_ball, precision, short, to_mpc, to_mpf
from jostle.balls.refinement import refined
from jostle.errors import InputError, VerificationError
from jostle.models.quantities import Point
from jostle.models.waves import Tail
from jostle.zeros.pole import Pole

_MOST_SAMPLES = 1 << 15


def bound_states(point: Point, highest: Number, at_threshold: bool, bits: int) -> list[Pole]:
    """All of them, given that none has a wave number above i ``highest``."""
    count = _nodes(point, at_threshold)

    def jost(kappa: Number, accuracy: int = 2) -> Ball:
        return _accurately(point, lambda waves: waves.jost(operations.i * kappa), accuracy)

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


def _accurately(point: Point, function: Callable[[Tail], Number], accuracy: int) -> Ball:
    def attempt() -> Ball | None:
        waves = point.waves()
        assert isinstance(waves, Tail)
        value = as_ball(operations.real(function(waves)))
        return value if value.rel_accuracy_bits() >= accuracy and not value.contains(0) else None

    start = point.bits + 32 * (accuracy // 32)
    return refined(attempt, start, "the sign of the Jost solution", (1 << 14) + 8 * accuracy)


def _nodes(point: Point, at_threshold: bool) -> int:
    """Those of the Jost solution at k = 0, in steps too short to hold two."""
    with precision(point.bits):
        waves = point.waves()
        assert isinstance(waves, Tail)
        a, size = as_ball(waves.a), abs(as_ball(waves.alpha))

        def height(r: Number) -> Ball:
            """A bound on abs(V) from r on."""
            x = waves.b * (-r / a).exp()
            x = abs(x / (1 + x) if point.formulas.saturates else x)
            return size * x + abs(waves.beta) * x * x

        # Beyond this the potential is below an exponential one that is too weak for a node.
        r = short(waves.envelope()[1] + a)
        while not 8 * a * a * height(r) < 1:
            r = short(r + a * 1.5)
        places, step = [r], short(a)
        while r > 0:
            if len(places) > _MOST_SAMPLES:
                raise InputError("the potential is too strong to count its bound states")
            inner = max(r - step, fmpq(0))
            # The second test is Bargmann's, for a pole at the origin: there r abs(V) < alpha a.
            if step * step * height(inner) < 9 or (waves.b == -1 and 2 * size * a * r < 1):
                r, step = inner, short(arb(step) * 1.25)
                places.append(r)
            else:
                step /= 2

    def solution(r: Number) -> Callable[[Tail], Number]:
        if r == 0:
            return lambda waves: waves.jost(0)
        return lambda waves: point.formulas.solution(operations, 0, r, *point.parameters)

    signs = [_accurately(point, solution(r), 2) > 0 for r in places[: -1 if at_threshold else None]]
    return sum(outer != inner for outer, inner in pairwise(signs))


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
