"""The regimes that are hard only for two channels."""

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
    up_to,
    within_ulps,
)
from jostle.validation.sampling.one_well import narrow_resonance, switch, underflowing_inside
from jostle.validation.sampling.ordinary import energy


def _weak_coupling(rng: Random) -> float:
    return signed(rng, rng.choice((1e-8, 1e-20)), 1e-3)


def _equal_inside(rng: Random, l: int) -> Values:
    depth2 = short(energy(rng) / 4)
    gap = short(depth2 * signed(rng, 1e-6, 2))
    return {"depth": depth2 + gap, "depth2": depth2, "gap": gap}


def _nearly_equal_inside(rng: Random, l: int) -> Values:
    """Equal but for rounding, or up to where a Taylor series gives way to a difference."""
    depth2, gap = rng.choice((energy(rng), switch(rng, l))), energy(rng)
    depth = depth2 + gap
    spacing = signed(rng, 0.01, 3) * math.sqrt(abs(depth) + (2 * l + 2) ** 2)
    return {
        "depth": rng.choice((at_or_near(rng, depth), depth + spacing)),
        "depth2": depth2,
        "gap": gap,
    }


def _twin_wells(rng: Random, l: int) -> Values:
    depth = up_to(rng, 1e4, MAX_ENERGY)
    return {
        "k": spread(rng, 0.01, 3 * l + 3),
        "depth": depth,
        "depth2": depth,
        "gap": rng.choice((0.0, spread(rng, 0.1, 100), depth * rng.random())),
    }


def _both_underflowing(rng: Random, l: int) -> Values:
    first = underflowing_inside(rng, l)
    depth = first["depth"].real
    return first | {
        "depth2": rng.choice((depth, near(rng, depth), underflowing_inside(rng, l)["depth"])),
        "gap": rng.choice((spread(rng, 0.1, 100), depth * rng.random())),
    }


def _twin_barriers(rng: Random, l: int) -> Values:
    depth = -up_to(rng, rng.choice((1, 1e4)), MAX_ENERGY)
    gap = rng.choice((0.0, spread(rng, 1e-3, 100)))
    depth2 = rng.choice(
        (depth, depth - gap, near(rng, depth), depth + signed(rng, 0.01, 10) * math.sqrt(-depth))
    )
    return {"k": spread(rng, 1e-3, 30 + l), "depth": depth, "depth2": depth2, "gap": gap}


def _second_barrier(rng: Random, l: int) -> Values:
    first, second = (-up_to(rng, 1e4, MAX_ENERGY) for _ in range(2))
    return {"depth2": second} | perhaps(rng, {"depth": first})


def _large_gap(rng: Random, l: int) -> Values:
    gap = up_to(rng, 1e6, MAX_ENERGY)
    return {"gap": gap, "depth2": signed(rng, 1e-3, math.sqrt(gap))}


def _fast_in_both(rng: Random, l: int) -> Values:
    """All four wave numbers differ by less than 1, although each may be 1e6."""
    k = up_to(rng, 1e3, MAX_K)
    return {"k": k} | {
        name: signed(rng, 1e-3, k) for name in ("depth", "depth2", "gap", "coupling")
    }


def _flat_mode(rng: Random, l: int) -> Values:
    """det(E − V) near 0: one of the coupled inner wave numbers vanishes."""
    scale = rng.choice((1, spread(rng, 1, 1e9)))
    k, gap, coupling = spread(rng, 1e-3, 3), spread(rng, 0.1, 10), scale * signed(rng, 0.1, 10)
    z = scale * signed(rng, 1, 20)
    depth2 = at_or_near(rng, coupling**2 / z) - k**2 - gap
    return {"k": k, "gap": gap, "coupling": coupling, "depth": z - k**2, "depth2": depth2}


def _closed_channel(rng: Random, l: int) -> Values:
    k = spread(rng, 1e-4, 10 + l)
    return {"k": k, "gap": -(k**2) - spread(rng, 1e-3, 1e3)}


def _deeply_closed(rng: Random, l: int) -> Values:
    """The second well may be deep enough to be open inside."""
    gap = -rng.choice((up_to(rng, 1e4, MAX_ENERGY), rng.uniform(300, 760) ** 2))
    depth2 = rng.choice((energy(rng), energy(rng) - gap))
    return {"k": spread(rng, 1e-3, 30 + l), "gap": gap, "depth2": depth2}


def _second_threshold(rng: Random, l: int) -> Values:
    k = spread(rng, 1e-2, rng.choice((10 + l, 0.99 * MAX_K)))
    k = rng.choice((k, short(k)))
    return {"k": k, "gap": -at_or_near(rng, k**2)}


def _feshbach_resonance(rng: Random, l: int) -> Values:
    k, binding = spread(rng, 1e-2, 5 + l), spread(rng, 0.3, rng.choice((5, 1e5)))
    depth2 = landmarks.bound_state_depth(l, binding, inner_wave_number(rng, l))
    resonance: Values = {"k": k, "gap": -(k**2) - binding**2, "depth2": at_or_near(rng, depth2)}
    return resonance | perhaps(rng, {"coupling": _weak_coupling(rng)})


def _degenerate_at_binding(rng: Random, l: int) -> Values:
    """Both channels bind at once, and only the coupling tells the two states apart."""
    depth = within_ulps(rng, landmarks.binding_depth(l, inner_wave_number(rng, l)))
    return {
        "k": rng.choice((1e-8, threshold_k(rng))),
        "depth": depth,
        "depth2": rng.choice((depth, depth, within_ulps(rng, depth))),
        "gap": rng.choice((0.0, 0.0, 0.0, signed(rng, 1e-20, 1e-8))),
        "coupling": _weak_coupling(rng),
    }


def _mode_at_binding(rng: Random, l: int) -> Values:
    """The coupling moves one mode of degenerate channels onto a binding depth."""
    coupling = signed(rng, 1e-8, 100)
    depth = at_or_near(rng, landmarks.binding_depth(l, inner_wave_number(rng, l)) + coupling)
    return {
        "k": threshold_k(rng),
        "depth": depth,
        "depth2": depth,
        "gap": 0.0,
        "coupling": coupling,
    }


def _second_resonance(rng: Random, l: int) -> Values:
    """A narrow resonance in channel 2, or the same one in both."""
    first = narrow_resonance(rng, l)
    k = first["k"].real * rng.choice((1, rng.random()))
    return perhaps(rng, {"depth": first["depth"]}) | {
        "k": k,
        "gap": first["k"] ** 2 - k**2,
        "depth2": first["depth"],
        "coupling": _weak_coupling(rng),
    }


def _no_overlap(rng: Random, l: int) -> Values:
    k, gap, q = spread(rng, 1e-2, 10 + l), spread(rng, 0.1, 100), inner_wave_number(rng, l)
    depth2 = landmarks.orthogonal_depth(l, k**2 + gap, q, q + rng.uniform(0.5, 12))
    zero: Values = {"k": k, "gap": gap, "depth": q**2 - k**2, "depth2": at_or_near(rng, depth2)}
    return zero | perhaps(rng, {"coupling": _weak_coupling(rng)})


REGIMES: dict[str, Regime] = {
    "equal inner wave numbers": _equal_inside,
    "nearly equal inner wave numbers": _nearly_equal_inside,
    "twin deep wells": _twin_wells,
    "both inner waves near underflow": _both_underflowing,
    "twin barriers": _twin_barriers,
    "deep barrier in channel 2": _second_barrier,
    "large gap, shallow second well": _large_gap,
    "large k in both channels": _fast_in_both,
    "k = 0 in both channels": lambda rng, l: {"k": 0.0, "gap": 0.0},
    "coupled q near 0": _flat_mode,
    "closed channel": _closed_channel,
    "deeply closed channel": _deeply_closed,
    "threshold of channel 2": _second_threshold,
    "Feshbach resonance": _feshbach_resonance,
    "degenerate channels at a binding depth": _degenerate_at_binding,
    "coupled mode at a binding depth": _mode_at_binding,
    "narrow resonance in channel 2": _second_resonance,
    "zero of the overlap": _no_overlap,
    "no coupling": lambda rng, l: {"coupling": 0.0},
    "tiny coupling": lambda rng, l: {"coupling": signed(rng, 1e-290, 1e-12)},
    "strong coupling": lambda rng, l: {"coupling": signed(rng, 100, MAX_ENERGY)},
}
