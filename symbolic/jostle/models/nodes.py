"""The number of bound states of a real smooth potential, by Sturm's theorem."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from flint import arb, fmpq

from jostle.balls import operations
from jostle.balls.arithmetic import Ball, Number, as_ball, precision, short
from jostle.balls.refinement import refined
from jostle.errors import InputError
from jostle.models.waves import Tail, Waves

_MOST_PLACES = 1 << 15


def accurately(function: Callable[[], Number], bits: int, accuracy: int) -> Ball:
    """Its real value, with a certain sign and so many right bits."""

    def attempt() -> Ball | None:
        value = as_ball(operations.real(function()))
        return value if value.rel_accuracy_bits() >= accuracy and not value.contains(0) else None

    start = bits + 32 * (accuracy // 32)
    return refined(attempt, start, "the sign of the Jost solution", (1 << 14) + 8 * accuracy)


def nodes(current: Callable[[], Waves], bits: int, at_threshold: bool) -> int:
    """Those of the Jost solution at k = 0, in steps too short to hold two.

    ``current`` gives the waves at the precision of the moment.
    """
    with precision(bits):
        waves = current()
        assert isinstance(waves, Tail)
        a, size = as_ball(waves.a), abs(as_ball(waves.alpha))

        def height(r: Number) -> Ball:
            """A bound on abs(V) from r on."""
            x = waves.b * (-r / a).exp()
            x = abs(x / (1 + x) if waves.formulas.saturates else x)
            return size * x + abs(waves.beta) * x * x

        # Beyond this the potential is below an exponential one that is too weak for a node.
        r = short(waves.envelope()[1] + a)
        while not 8 * a * a * height(r) < 1:
            r = short(r + a * 1.5)
        places, step = [r], short(a)
        while r > 0:
            if len(places) > _MOST_PLACES:
                raise InputError("the potential is too strong to count its bound states")
            inner = max(r - step, fmpq(0))
            # A repulsive wall has no nodes. The second test is Bargmann's, for a pole at the
            # origin: there r abs(V) < alpha a.
            depth = (
                height(inner).min(size**2 / (4 * waves.beta)) if waves.beta > 0 else height(inner)
            )
            if step * step * depth < 9 or (waves.b == -1 and 2 * size * a * r < 1):
                r, step = inner, short(arb(step) * 1.25)
                places.append(r)
            else:
                step /= 2

    def solution(r: Number) -> Number:
        if r == 0:
            return current().jost(0)
        return waves.formulas.solution(operations, 0, r, *waves.parameters)

    places = places[: -1 if at_threshold else None]
    signs = [accurately(partial(solution, r), bits, 2) > 0 for r in places]
    return sum(outer != inner for outer, inner in pairwise(signs))
