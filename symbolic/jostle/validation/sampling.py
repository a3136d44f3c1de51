"""Seeded points over the promised domain, with the hard regimes drawn on purpose.

A point has a value for every argument name, and a kernel takes those that it needs. So all
kernels meet the same wells, and the solver sums each series once.
"""

import cmath
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from random import Random
from typing import TypeAlias

import mpmath

from jostle.validation.solver import reference

Values: TypeAlias = dict[str, complex]
Regime: TypeAlias = Callable[[Random, int], Values]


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
            else _spread(Random(f"{name} {self.values}"), 0.1, 10)
            for name in names
        }


def real_points(number: int, seed: int, waves: Sequence[int]) -> list[Point]:
    """``number`` points with real k, taking the regimes in turn."""
    return _draw(REAL_REGIMES, number, Random(f"real {seed}"), waves)


def complex_points(number: int, seed: int, waves: Sequence[int]) -> list[Point]:
    """``number`` points with |Re k| ≤ 50, |Im k| ≤ 10 and 1 ≤ depth ≤ 100."""
    return _draw(COMPLEX_REGIMES, number, Random(f"complex {seed}"), waves)


def _draw(
    regimes: Mapping[str, Regime], number: int, rng: Random, waves: Sequence[int]
) -> list[Point]:
    names = list(regimes)
    pending: list[int] = []
    points = []
    for index in range(number):
        name = names[index % len(names)]
        pending = pending or rng.sample(waves, len(waves))
        # Each regime meets the highest wave, which cancels most, then the lowest, whose threshold
        # limits are its own.
        turn = index // len(names)
        l = (max(waves), min(waves))[turn] if turn < 2 else pending.pop()
        values = _anywhere(rng, l) | regimes[name](rng, l)
        points.append(Point(l, name, _pole_parameters(rng, abs(values["k"])) | values))
    return points


def _spread(rng: Random, low: float, high: float) -> float:
    """Uniform in the logarithm."""
    return low * math.exp(rng.random() * math.log(high / low))


def _signed(rng: Random, low: float, high: float) -> float:
    return rng.choice((-1, 1)) * _spread(rng, low, high)


def _near(rng: Random, x: float, closest: float = 1e-14) -> float:
    return x * (1 + _signed(rng, closest, 1e-2))


def _short(x: float) -> float:
    """x cut to so few bits that sums and squares of such numbers are exact."""
    return round(x * 256) / 256


def _depth(rng: Random) -> float:
    low = rng.choice((1e-8, 1.0))
    return _spread(rng, low, 1e4) if rng.random() < 0.75 else -_spread(rng, low, 100)


def _anywhere(rng: Random, l: int) -> Values:
    radii = (rng.random(), rng.uniform(1, 3), _spread(rng, 1e-6, 1), _near(rng, 1), 1.0, 0.0)
    return {
        "k": _spread(rng, rng.choice((1e-8, 1e-2)), 1e3 if rng.random() < 0.3 else 30),
        "r": rng.choices(radii, weights=(6, 8, 2, 2, 1, 1))[0],
        "depth": _depth(rng),
        "depth2": _depth(rng),
        "gap": _spread(rng, rng.choice((1e-8, 0.1)), 1e3) if rng.random() < 0.9 else 0.0,
        "coupling": _signed(rng, rng.choice((1e-8, 0.1)), 10),
    }


def _pole_parameters(rng: Random, k: float) -> Values:
    binding = _signed(rng, 1e-4, 1e2)
    reach = max(1.0, k)  # keeps the background's exponential within float64
    return {
        "binding": binding,
        "binding2": _signed(rng, 1e-4, 1e2) if rng.random() < 0.7 else -_near(rng, binding),
        "pole_re": _near(rng, k, 1e-8) if k and rng.random() < 0.3 else _spread(rng, 1e-4, 1e2),
        "pole_im": -_spread(rng, 1e-10, 10),
        "amplitude": _spread(rng, 1e-8, 1e2),
        "re_c": _signed(rng, 1e-3, 30) / reach**2,
        "re_e": _signed(rng, 1e-3, 30) / reach**4,
    }


def _moderate(rng: Random, l: int) -> Values:
    """Arguments near l, where a series hands over to a recurrence."""
    k, q1, q2 = (rng.uniform(0.1, 1.5 * l + 4) for _ in range(3))
    gap = _spread(rng, 0.1, 30)
    return {
        "k": k,
        "gap": gap,
        "depth": max(q1**2 - k**2, -rng.uniform(1, 100)),
        "depth2": max(q2**2 - k**2 - gap, -rng.uniform(1, 100)),
    }


def _weak(rng: Random, l: int) -> Values:
    return {"depth": _signed(rng, 1e-8, 1e-5), "depth2": _signed(rng, 1e-8, 1e-2)}


def _barrier(rng: Random, l: int) -> Values:
    first, second = (-rng.choice((100.0, rng.uniform(1, 100))) for _ in range(2))
    if rng.random() < 0.5:  # similar heights, so that the overlap's closed form cancels as well
        second = first * rng.uniform(0.9, 1)
    return {"k": _spread(rng, 1e-3, 12), "depth": first, "depth2": second}


def _barrier_top(rng: Random, l: int) -> Values:
    k, gap = _short(rng.uniform(0.1, 7)), _short(rng.uniform(0, 45))
    depth, depth2 = (rng.choice((-z, _near(rng, -z), _near(rng, -z))) for z in (k**2, k**2 + gap))
    return {"k": k, "gap": gap, "depth": depth, "depth2": rng.choice((depth2, _depth(rng)))}


def _equal_inside(rng: Random, l: int) -> Values:
    depth2, gap = _short(_signed(rng, 0.1, 100)), _short(_spread(rng, 1e-3, 1e3))
    return {"depth": depth2 + gap or 1.0, "depth2": depth2, "gap": gap}


def _nearly_equal_inside(rng: Random, l: int) -> Values:
    depth2, gap = _spread(rng, 1e-3, 8e3), _spread(rng, 1e-3, 1e3)
    spacing = _signed(rng, rng.choice((1e-13, 1e-3)), 1) / 10
    return {"depth": (depth2 + gap) * (1 + spacing), "depth2": depth2, "gap": gap}


def _flat_mode(rng: Random, l: int) -> Values:
    """det(E − V) near 0: one of the coupled inner wave numbers vanishes."""
    k, gap, coupling = _spread(rng, 1e-3, 3), _spread(rng, 0.1, 10), _signed(rng, 0.1, 10)
    z = rng.uniform(1, 20)
    depth2 = _near(rng, coupling**2 / z) - k**2 - gap
    return {"k": k, "gap": gap, "coupling": coupling, "depth": z - k**2, "depth2": depth2}


def _resonant_depth(rng: Random, l: int, k: complex) -> float:
    """A depth at which Re f(k) = 0: a resonance at real k, a bound state at imaginary k."""

    def real_part(depth: float) -> float:
        return float(reference("jost", l, {"k": k, "depth": depth}, digits=3).real)

    start = rng.uniform(l + 1, l + 12)
    sign = real_part(start**2) > 0
    end = next(q for q in count(start + 1) if (real_part(q**2) > 0) != sign)
    bracket = ((end - 1) ** 2, end**2)
    return float(
        mpmath.fp.findroot(real_part, bracket, solver="anderson", tol=0, verify=False, maxsteps=10)
    )


def _threshold_resonance(rng: Random, l: int) -> Values:
    return {"k": _spread(rng, 1e-8, 0.1), "depth": _near(rng, _resonant_depth(rng, l, 0), 1e-9)}


def _shape_resonance(rng: Random, l: int) -> Values:
    k = _spread(rng, 0.05, 1) * (1 + l / 2)
    return {"k": k, "depth": _near(rng, _resonant_depth(rng, l, k), 1e-9)}


def _closed_channel(rng: Random, l: int) -> Values:
    k = _spread(rng, 1e-4, 10)
    return {"k": k, "gap": -(k**2) - _spread(rng, 1e-3, 100)}


def _second_threshold(rng: Random, l: int) -> Values:
    k = _spread(rng, 1e-2, 10)
    return {"k": k, "gap": -_near(rng, k**2, 1e-9)}


def _feshbach_resonance(rng: Random, l: int) -> Values:
    k, binding = _spread(rng, 1e-2, 5), _spread(rng, 0.3, 5)
    depth2 = _near(rng, _resonant_depth(rng, l, 1j * binding), 1e-9)
    return {"k": k, "gap": -(k**2) - binding**2, "depth2": depth2}


REAL_REGIMES: dict[str, Regime] = {
    "anywhere": lambda rng, l: {},
    "turning point at the edge": _moderate,
    "tiny k": lambda rng, l: {"k": rng.choice((1e-8, _spread(rng, 1e-8, 1e-5)))},
    "tiny depth": _weak,
    "barrier": _barrier,
    "q near 0": _barrier_top,
    "equal inner wave numbers": _equal_inside,
    "nearly equal inner wave numbers": _nearly_equal_inside,
    "threshold resonance": _threshold_resonance,
    "shape resonance": _shape_resonance,
    "closed channel": _closed_channel,
    "k = 0": lambda rng, l: {"k": 0.0},
    "k = 0 in both channels": lambda rng, l: {"k": 0.0, "gap": 0.0},
    "deep well": lambda rng, l: {"depth": rng.choice((1e4, rng.uniform(1e3, 1e4)))},
    "large k": lambda rng, l: {"k": rng.choice((1e3, _spread(rng, 30, 1e3)))},
    "tiny depth near the turning point": lambda rng, l: _moderate(rng, l) | _weak(rng, l),
    "coupled q near 0": _flat_mode,
    "threshold of channel 2": _second_threshold,
    "Feshbach resonance": _feshbach_resonance,
}


def _in_plane(wave_number: Callable[[Random], complex]) -> Regime:
    return lambda rng, l: {"k": wave_number(rng), "depth": _spread(rng, 1, 100)}


def _complex_barrier_top(rng: Random, l: int) -> Values:
    kappa = _short(rng.uniform(1.1, 9.9))
    offset = rng.choice((0, cmath.rect(_spread(rng, 1e-14, 1e-2), rng.uniform(0, math.tau))))
    return {"k": rng.choice((-1j, 1j)) * kappa + offset, "depth": kappa**2}


COMPLEX_REGIMES: dict[str, Regime] = {
    "near the negative imaginary axis": _in_plane(
        lambda rng: complex(rng.choice((0, _signed(rng, 1e-8, 3))), -rng.uniform(1, 10))
    ),
    "complex plane": _in_plane(lambda rng: complex(rng.uniform(-50, 50), rng.uniform(-10, 10))),
    "lower half plane": _in_plane(lambda rng: complex(rng.uniform(-12, 12), -rng.uniform(0, 10))),
    "near the positive imaginary axis": _in_plane(
        lambda rng: complex(_signed(rng, 1e-8, 3), rng.uniform(0, 10))
    ),
    "complex q near 0": _complex_barrier_top,
    "small complex k": _in_plane(
        lambda rng: cmath.rect(_spread(rng, 1e-8, 1), rng.uniform(0, math.tau))
    ),
    "near the real axis": _in_plane(
        lambda rng: complex(_signed(rng, 0.1, 50), _signed(rng, 1e-12, 1))
    ),
}
