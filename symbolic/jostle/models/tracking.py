"""The branch of a phase shift that no count of nodes gives: follow the phase along real k."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from flint import acb, arb

from jostle.balls.arithmetic import Ball, Number, short
from jostle.balls.refinement import refined
from jostle.errors import VerificationError

_MOST_TRIALS = 200_000
_MOST_BITS = 1 << 15


class Station(NamedTuple):
    """For f(k), and with absorption for f(-k): the value, and the slope of its logarithm."""

    k: Number
    values: list[Ball]
    slopes: list[Ball]


class Track:
    """The phase shift at wave numbers so close that it is nearly linear between them.

    A zero of f near the axis shows from afar in the slope of log f. A step is taken only if that
    slope is nearly the same at both ends and accounts for the change, so the steps shrink towards
    a resonance, however narrow. This is a test, not a proof. The track is extended on demand.
    """

    def __init__(
        self,
        jost: Callable[[Number], Ball],
        is_real: bool,
        start: Ball,
        step: Ball,
        bits: int,
        half_turns: int | None,
    ) -> None:
        """At ``start`` the phase is small, or so many ``half_turns``. ``step`` may be negative."""
        self._jost, self._signs, self._bits = jost, (1,) if is_real else (1, -1), bits
        self._step, self._trials = short(step), 0
        self._last = self._station(short(start))
        self.direction = 1 if step > 0 else -1
        self.places = [self._last.k * self.direction]
        """k, or -k if the track leads towards threshold. They are exact, and rise."""
        small = self._phase([value.arg() for value in self._last.values])
        self.phases = [small if half_turns is None else arb.pi() * half_turns]

    def phase(self, k: Number) -> Ball:
        self.reach(k)
        place = k * self.direction
        n = bisect_left(self.places, place)
        if n == 0:
            return self.phases[0]
        (left, right), (before, after) = self.places[n - 1 : n + 1], self.phases[n - 1 : n + 1]
        return before + (after - before) * ((place - left) / (right - left))

    def reach(self, k: Number) -> None:
        while self.places[-1] < k * self.direction:
            self._trials += 1
            if self._trials > _MOST_TRIALS:
                raise VerificationError("the phase turns too often to follow its branch")
            here = self._last.k
            if self.direction < 0:  # threshold is entered only on demand, since f may vanish there
                self._step = max(self._step, -here if k == 0 else short(arb(-here / 2)))
            self._try(here + self._step)

    def _try(self, k: Number) -> None:
        station, step, turns = self._station(k), self._step, []
        worst = arb(0)
        for before, after, first, last in zip(
            self._last.values, station.values, self._last.slopes, station.slopes, strict=True
        ):
            expected = ((first + last) * step / 2).mid()
            surprise = (after / before / expected.exp()).mid().log()
            worst = worst.max(abs(step * (last - first))).max(5 * abs(surprise))
            turns.append((expected + surprise).imag)
        if not worst < 0.5:
            self._step = step / 2
            return
        self._last, self._step = station, short(arb(step) * 1.5) if worst < 0.25 else step
        self.places.append(k * self.direction)
        self.phases.append((self.phases[-1] + self._phase(turns)).mid())

    def _phase(self, angles: list[Ball]) -> Ball:
        return (angles[1] - angles[0]) / 2 if angles[1:] else -angles[0]

    def _station(self, k: Number) -> Station:
        nudge = self._step / 2**40

        def attempt() -> Station | None:
            values, beside = ([self._jost(s * x) for s in self._signs] for x in (k, k + nudge))
            if any(acb(value).rel_accuracy_bits() < 64 for value in (*values, *beside)):
                return None
            slopes = [(acb(b) / a).log() / nudge for a, b in zip(values, beside, strict=True)]
            return Station(k, [acb(x).mid() for x in values], [x.mid() for x in slopes])

        return refined(attempt, self._bits, "the phase, whose Jost function may vanish", _MOST_BITS)
