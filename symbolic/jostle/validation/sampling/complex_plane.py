"""The regimes with complex k."""

import cmath
import math
from collections.abc import Callable
from random import Random

from jostle.validation.sampling import landmarks
from jostle.validation.sampling.draws import (
    MAX_K,
    Regime,
    Values,
    at_or_near,
    inner_wave_number,
    perhaps,
    short,
    signed,
    spread,
)
from jostle.validation.sampling.one_well import narrow_resonance, switch

_MAX_PART = 0.7 * MAX_K  # keeps the modulus in the domain


def anywhere(rng: Random, l: int) -> Values:
    return {"k": _any_direction(rng, spread(rng, 0.1, rng.choice((30 + l, 1e3, MAX_K))))}


def _any_direction(rng: Random, size: float) -> complex:
    return cmath.rect(size, rng.uniform(0, math.tau))


def _in_plane(wave_number: Callable[[Random, int], complex]) -> Regime:
    """Half of the wells are of the size in which users look for poles."""
    return lambda rng, l: {"k": wave_number(rng, l)} | perhaps(rng, {"depth": spread(rng, 1, 100)})


def _beside_imaginary_axis(rng: Random, height: float) -> complex:
    return complex(rng.choice((0, signed(rng, 1e-8, 3))), height)


def _barrier_top(rng: Random, l: int) -> Values:
    kappa = short(spread(rng, 1, rng.choice((10 + l, _MAX_PART))))
    offset = rng.choice((0, _any_direction(rng, spread(rng, 1e-14, 1e-2))))
    return {"k": rng.choice((-1j, 1j)) * kappa + offset, "depth": kappa**2}


def _axis_zero(rng: Random, l: int) -> Values:
    binding = rng.choice((spread(rng, 1e-6, 1e5), -spread(rng, 1e-6, 10 + l)))
    depth = landmarks.bound_state_depth(l, binding, inner_wave_number(rng, l))
    return {"k": rng.choice((-1j, 1j)) * binding, "depth": at_or_near(rng, depth)}


def _beside_resonance(rng: Random, l: int) -> Values:
    resonance = narrow_resonance(rng, l)
    return resonance | {"k": resonance["k"] * complex(rng.choice((-1, 1)), signed(rng, 1e-20, 0.1))}


def _switches(rng: Random, l: int) -> Values:
    k = _any_direction(rng, spread(rng, 0.1, 30 + l))
    return {"k": k, "depth": switch(rng, l) - (k * k).real}


REGIMES: dict[str, Regime] = {
    "near the negative imaginary axis": _in_plane(
        lambda rng, l: _beside_imaginary_axis(rng, -spread(rng, 1, rng.choice((10 + l, 400))))
    ),
    "near the positive imaginary axis": _in_plane(
        lambda rng, l: _beside_imaginary_axis(rng, spread(rng, 0.1, rng.choice((60, _MAX_PART))))
    ),
    "lower half plane": _in_plane(
        lambda rng, l: complex(rng.uniform(-1, 1) * (12 + 2 * l), -rng.uniform(0, 10 + l))
    ),
    "near the real axis": _in_plane(
        lambda rng, l: complex(signed(rng, 0.1, rng.choice((50, _MAX_PART))), signed(rng, 1e-12, 3))
    ),
    "far from both axes": _in_plane(
        lambda rng, l: complex(signed(rng, 10, _MAX_PART), signed(rng, 10, 750))
    ),
    "exp(ik) near the ends of float64": _in_plane(
        lambda rng, l: complex(signed(rng, 0.1, 1e3), rng.choice((1, 2)) * signed(rng, 310, 380))
    ),
    "small complex k": _in_plane(
        lambda rng, l: _any_direction(rng, spread(rng, rng.choice((1e-8, 1e-100)), 1))
    ),
    "complex q near 0": _barrier_top,
    "bound or virtual state": _axis_zero,
    "beside a narrow resonance": _beside_resonance,
    "complex switch of method": _switches,
}
