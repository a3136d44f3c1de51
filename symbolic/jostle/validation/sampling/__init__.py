"""Seeded points over the promised domain, with the hard regimes drawn on purpose.

A point has a value for every argument name, and a kernel takes those that it needs. So all
kernels can meet the same wells, and the solver sums each series once.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from random import Random

from jostle.validation.sampling import complex_plane, one_well, two_wells
from jostle.validation.sampling.draws import Regime, Values, spread
from jostle.validation.sampling.ordinary import anywhere, clipped, pole_parameters

ANYWHERE = "anywhere"
COMPLEX_PLANE = "complex plane"

REAL_REGIMES: dict[str, Regime] = {ANYWHERE: anywhere} | one_well.REGIMES | two_wells.REGIMES
COMPLEX_REGIMES: dict[str, Regime] = {COMPLEX_PLANE: complex_plane.anywhere} | complex_plane.REGIMES
_REGIMES = REAL_REGIMES | COMPLEX_REGIMES


@dataclass(frozen=True)
class Point:
    """A partial wave and a value for each argument name."""

    l: int
    regime: str
    values: Mapping[str, complex]

    def arguments(self, names: Iterable[str]) -> Values:
        """The values for ``names``. A name with no range of its own lies between 0.1 and 10."""
        return {
            name: self.values[name]
            if name in self.values
            else spread(Random(f"{name} {self.values}"), 0.1, 10)
            for name in names
        }


def real_points(number: int, seed: int, waves: Sequence[int]) -> list[Point]:
    """``number`` points with real k, taking the regimes in turn."""
    return _draw(REAL_REGIMES, number, Random(f"real {seed}"), waves)


def complex_points(number: int, seed: int, waves: Sequence[int]) -> list[Point]:
    """``number`` points with complex k, taking the regimes in turn."""
    return _draw(COMPLEX_REGIMES, number, Random(f"complex {seed}"), waves)


def thinned(waves: Sequence[int], number: int, seed: int) -> list[int]:
    """The waves worth giving to ``number`` points: the two lowest, the highest, and some between.

    The scalar path writes its code anew for each wave, which takes as long as ten points or more.
    """
    ordered = sorted(set(waves))
    inner = ordered[2:-1]
    between = Random(f"waves {seed}").sample(inner, min(len(inner), number // 40))
    return sorted({*ordered[:2], *between, ordered[-1]})


def half_hard_points(
    number: int, seed: str, waves: Sequence[int], *, two_channels: bool, complex_k: bool
) -> list[Point]:
    """Points for one kernel: every other one is in a regime that is hard for its kind."""
    hard = [*one_well.REGIMES, *(two_wells.REGIMES if two_channels else ())]
    pairs = [(regime, ANYWHERE) for regime in hard]
    if complex_k:
        pairs += [(regime, COMPLEX_PLANE) for regime in complex_plane.REGIMES]
    rng = Random(seed)
    rng.shuffle(pairs)  # so that short sweeps of several kernels meet all regimes between them
    return _draw([regime for pair in pairs for regime in pair], number, rng, waves)


def _draw(regimes: Iterable[str], number: int, rng: Random, waves: Sequence[int]) -> list[Point]:
    points = []
    for regime in islice(cycle(regimes), number):
        l = _partial_wave(rng, sorted(waves))
        values = clipped(anywhere(rng, l) | _REGIMES[regime](rng, l))
        points.append(Point(l, regime, pole_parameters(rng, abs(values["k"])) | values))
    return points


def _partial_wave(rng: Random, waves: Sequence[int]) -> int:
    """The highest cancels most. Low ones have threshold limits of their own, and underflow less."""
    share = 1 if rng.random() < 0.1 else rng.random() ** 2
    target = waves[0] + share * (waves[-1] - waves[0])
    return min(waves, key=lambda l: abs(l - target))
