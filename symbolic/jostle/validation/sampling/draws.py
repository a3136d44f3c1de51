"""The promised ranges, and ways to draw one number."""

import math
from collections.abc import Callable
from random import Random
from typing import TypeAlias

Values: TypeAlias = dict[str, complex]
Regime: TypeAlias = Callable[[Random, int], Values]
"""For a partial wave, the values that put a point in the regime. The others may be anything."""

MAX_K = 1e6
MAX_ENERGY = 1e12  # of the depths, the gap and the coupling, with either sign


def spread(rng: Random, low: float, high: float) -> float:
    """Uniform in the logarithm."""
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def signed(rng: Random, low: float, high: float) -> float:
    return rng.choice((-1, 1)) * spread(rng, low, high)


def up_to(rng: Random, low: float, high: float) -> float:
    """As ``spread``, but one time in eight the upper end itself."""
    return high if rng.random() < 1 / 8 else spread(rng, low, high)


def near(rng: Random, x: float, closest: float = 1e-15) -> float:
    return x * (1 + signed(rng, closest, 1e-2))


def within_ulps(rng: Random, x: float) -> float:
    """x itself, or a float up to four places from it."""
    return x + rng.choice((0, rng.randint(-4, 4))) * math.ulp(x)


def at_or_near(rng: Random, x: float) -> float:
    return rng.choice((within_ulps, near))(rng, x)


def short(x: float) -> float:
    """x cut to so few bits that its square is exact, as are sums with others of its size."""
    step = 2.0 ** (math.frexp(x)[1] - 12)
    return round(x / step) * step


def perhaps(rng: Random, values: Values) -> Values:
    """``values`` half of the time, and otherwise none."""
    return values if rng.random() < 0.5 else {}


def tiny_k(rng: Random) -> float:
    return rng.choice(
        (1e-8, spread(rng, 1e-8, 1e-5), spread(rng, 1e-30, 1e-8), spread(rng, 1e-300, 1e-8))
    )


def threshold_k(rng: Random) -> float:
    return rng.choice((0.0, tiny_k(rng), spread(rng, 1e-8, 0.1)))


def inner_wave_number(rng: Random, l: int) -> float:
    """Where to look for a state: mostly among the first few, but also in the deepest wells."""
    return l + rng.choice((0.5, rng.uniform(0.5, 12), spread(rng, 1, 0.99 * MAX_K)))
