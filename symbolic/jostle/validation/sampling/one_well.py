"""The regimes with real k that are hard for a single well. They are hard for two as well."""

import math
from random import Random

from jostle.validation.sampling import landmarks
from jostle.validation.sampling.draws import (
    MAX_ENERGY,
    MAX_K,
    Regime,
    Values,
    at_or_near,
    inner_wave_number,
    near,
    perhaps,
    short,
    signed,
    spread,
    threshold_k,
    tiny_k,
    up_to,
    within_ulps,
)


def _turning_point(rng: Random, l: int) -> Values:
    """All wave numbers near l, where a wave begins to oscillate."""
    k, q1, q2 = (rng.uniform(0.1, 1.5 * l + 4) for _ in range(3))
    gap = spread(rng, 0.1, 30)
    return {"k": k, "gap": gap, "depth": q1**2 - k**2, "depth2": q2**2 - k**2 - gap}


def switch(rng: Random, l: int) -> float:
    """A squared wave number at which the kernels change from a series to a recurrence, or back."""
    oscillating = 2 * l * l + 0.25
    underflowing = min(10.0 ** (280 / (l + 1)), MAX_ENERGY)
    z = rng.choice((oscillating, oscillating, -oscillating, -(l**4) / 4, -6400.0, underflowing))
    return rng.choice((at_or_near(rng, z), z * rng.uniform(0.7, 1.4)))


def _switches(rng: Random, l: int) -> Values:
    k = math.sqrt(rng.choice((abs(switch(rng, l)), spread(rng, 1e-4, 1e3))))
    gap = rng.choice((switch(rng, l) - k**2, spread(rng, 0.1, 30)))
    depth, depth2 = switch(rng, l) - k**2, switch(rng, l) - k**2 - gap
    return {"k": min(k, MAX_K), "gap": gap, "depth": depth, "depth2": depth2}


def _weak(rng: Random, l: int) -> Values:
    least = rng.choice((1e-8, 1e-8, 1e-20, 1e-200))
    return {"depth": signed(rng, least, 1e-5), "depth2": signed(rng, least, 1e-2)}


def _deep_well(rng: Random, l: int) -> Values:
    return {"k": spread(rng, 0.01, 3 * l + 3), "depth": up_to(rng, 1e4, MAX_ENERGY)}


def underflowing_inside(rng: Random, l: int) -> Values:
    """The inner wave's square, depth^(−l−1), nears the end of float64 long before the result."""
    depth = math.pow(10, min(rng.uniform(230, 290) / (l + 1), math.log10(MAX_ENERGY)))
    return {"k": spread(rng, 0.1, 3 * l + 3), "depth": depth * rng.uniform(0.9, 1)}


def _barrier(rng: Random, l: int) -> Values:
    return {"k": spread(rng, 1e-3, 12 + l), "depth": -spread(rng, 1, 1e4)}


def _deep_barrier(rng: Random, l: int) -> Values:
    height = up_to(rng, 1e4, MAX_ENERGY)
    # The wave is within the range of float64 only in a thin skin.
    skin = max(0.0, 1 - spread(rng, 1e-2, 700) / math.sqrt(height))
    r = rng.choice((skin, skin, 1.0, 1 + spread(rng, 1e-12, 3)))
    return {"k": spread(rng, 1e-3, rng.choice((100, MAX_K))), "depth": -height, "r": r}


def _barrier_top(rng: Random, l: int) -> Values:
    k = short(spread(rng, 0.1, rng.choice((7, 0.99 * MAX_K))))
    gap = short(rng.uniform(0, 1) * k**2)
    depth, depth2 = (at_or_near(rng, -z) for z in (k**2, k**2 + gap))
    return {"k": k, "gap": gap, "depth": depth} | perhaps(rng, {"depth2": depth2})


def _large_k(rng: Random, l: int) -> Values:
    """q − k is far below an ulp of either, and decides the result."""
    k = up_to(rng, 1e3, MAX_K)
    return {"k": k, "depth": signed(rng, 1e-3, k), "depth2": signed(rng, 1e-3, k)}


def _at_binding(rng: Random, l: int) -> Values:
    depth = landmarks.binding_depth(l, inner_wave_number(rng, l))
    return {"k": rng.choice((0.0, tiny_k(rng))), "depth": within_ulps(rng, depth)}


def _threshold_resonance(rng: Random, l: int) -> Values:
    depth = landmarks.binding_depth(l, inner_wave_number(rng, l))
    return {"k": threshold_k(rng), "depth": near(rng, depth)}


def _shape_resonance(rng: Random, l: int) -> Values:
    k = spread(rng, 0.05, 1) * (1 + l)
    return {"k": k, "depth": near(rng, landmarks.resonant_depth(l, k, inner_wave_number(rng, l)))}


def _k_for_penetration(l: int, decades: float) -> float:
    """The k at which k^(2l+1)/(2l−1)!!², a resonance's width, has fallen by so many decades."""
    barrier = 2 * math.log10(math.prod(range(1, 2 * l, 2)))
    return math.pow(10, max(-300, (barrier - decades) / (2 * l + 1)))


def narrow_resonance(rng: Random, l: int) -> Values:
    """From a thousand ulps of the depth wide to far less than one."""
    k = _k_for_penetration(l, rng.uniform(11, rng.choice((18, 40))))
    depth = landmarks.resonant_depth(l, k, inner_wave_number(rng, l))
    return {"k": k, "depth": within_ulps(rng, depth)}


def _peak(rng: Random, l: int) -> Values:
    """On top of a resonance that is many ulps wide, where a modulus is well-conditioned."""
    k = _k_for_penetration(l, rng.uniform(2, 11))
    return {"k": k, "depth": landmarks.resonant_depth(l, k, inner_wave_number(rng, l))}


def _transparent(rng: Random, l: int) -> Values:
    """The phase shift passes a multiple of π, so the cross section vanishes."""
    k = spread(rng, 1e-3, 30 + l)
    depth = landmarks.orthogonal_depth(l, k**2, k, k + inner_wave_number(rng, l))
    return {"k": k, "depth": at_or_near(rng, depth)}


def _node_at_edge(rng: Random, l: int) -> Values:
    """The inner wave vanishes at r = 1, where a node enters the well."""
    k = rng.choice((0.0, spread(rng, 1e-3, 30 + l)))
    depth = landmarks.binding_depth(l + 1, inner_wave_number(rng, l)) - k**2
    return {"k": k, "depth": at_or_near(rng, depth)}


def _free_node_at_edge(rng: Random, l: int) -> Values:
    order = l + rng.randint(0, 1)
    k = math.sqrt(landmarks.binding_depth(order, inner_wave_number(rng, l)))
    return {"k": min(at_or_near(rng, k), MAX_K)} | perhaps(rng, _weak(rng, l))


def _nearly_underflowing(rng: Random, l: int) -> Values:
    """Waves go as the root of the penetration, phases as itself, cross sections as its square."""
    return {"k": _k_for_penetration(l, rng.uniform(240, 300) / rng.choice((0.5, 1, 2)))}


def _nearly_overflowing(rng: Random, l: int) -> Values:
    """exp(abs(q)), or its square, is near the end of float64."""
    q = rng.uniform(620, 760 + 7 * l) / rng.choice((1, 2))
    return {"k": spread(rng, 0.01, 100), "depth": -(q**2)}


REGIMES: dict[str, Regime] = {
    "turning point at the edge": _turning_point,
    "tiny k": lambda rng, l: {"k": tiny_k(rng)},
    "k = 0": lambda rng, l: {"k": 0.0},
    "barrier": _barrier,
    "deep well": _deep_well,
    "inner wave near underflow": underflowing_inside,
    "deep barrier": _deep_barrier,
    "large k, shallow well": _large_k,
    "q near 0": _barrier_top,
    "tiny depth": _weak,
    "tiny depth near the turning point": lambda rng, l: _turning_point(rng, l) | _weak(rng, l),
    "no well": lambda rng, l: {"depth": 0.0} | perhaps(rng, {"depth2": 0.0}),
    "switch of method": _switches,
    "binding depth": _at_binding,
    "threshold resonance": _threshold_resonance,
    "shape resonance": _shape_resonance,
    "resonance narrower than an ulp": narrow_resonance,
    "peak of a resonance": _peak,
    "zero of the cross section": _transparent,
    "node at the edge": _node_at_edge,
    "free node at the edge": _free_node_at_edge,
    "result near 1e-280": _nearly_underflowing,
    "growth near 1e300": _nearly_overflowing,
}
