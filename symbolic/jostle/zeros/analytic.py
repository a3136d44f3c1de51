"""What the search for zeros needs to know of a Jost function."""

from collections.abc import Callable
from typing import NamedTuple

from flint import ctx

from jostle.balls.arithmetic import BITS, Ball
from jostle.balls.refinement import Result, refined

_MOST_BITS = 1 << 18


class Sample(NamedTuple):
    """The function at one point. The square well's also keeps the parts that it is made of."""

    k: Ball
    value: Ball
    slope: Ball
    z: Ball = None
    u: Ball = None
    u_above: Ball = None


class Analytic:
    """A function of k whose zeros lie about 1 apart."""

    bits = BITS
    """The least precision found to be of use."""
    symmetric = True
    """Whether -k* is a zero if k is, as for a real potential."""
    negligible = 0.0
    """The share of abs(k) below which a part of a zero, which may be exactly 0, is not resolved."""

    def at(self, k: Ball) -> Sample:
        """f and f' at the current precision."""
        raise NotImplementedError

    def steepest(self, at: Sample, radius: float) -> Ball:
        """A ball whose upper end bounds abs(f') within ``radius`` of the sample."""
        raise NotImplementedError

    def room(self, k: complex) -> float:
        """A radius within which the slope changes little."""
        return 1 / (4 + abs(k))

    def accurately(self, k: Ball, bits: int = 16) -> Sample:
        """f to so many bits, at an exact point that is not a zero."""

        def attempt() -> Sample | None:
            sample = self.at(k)
            if sample.value.rel_accuracy_bits() < bits:
                return None
            self.bits = min(ctx.prec, max(self.bits, 8 * BITS))
            return sample

        return self.resolved(attempt, self.bits)

    def resolved(self, attempt: Callable[[], Result | None], start: int) -> Result:
        """``refined``, with the limit and the message for work on this function."""
        return refined(attempt, start, self, _MOST_BITS)
