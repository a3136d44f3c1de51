"""Values from anywhere in the promised domain, aimed at nothing."""

from random import Random

from jostle.validation.sampling.draws import MAX_ENERGY, MAX_K, Values, near, signed, spread


def anywhere(rng: Random, l: int) -> Values:
    wave_numbers = ((1e-8, MAX_K), (1e-2, 1e3), (0.1, 30 + l))
    radii = {
        rng.random(): 6,
        rng.uniform(1, 3): 6,
        spread(rng, 1e-6, 1): 2,
        spread(rng, 3, 1e6): 2,
        near(rng, 1): 2,
        1.0: 1,
        0.0: 1,
    }
    return {
        "k": spread(rng, *rng.choice(wave_numbers)),
        "r": rng.choices(list(radii), list(radii.values()))[0],
        "depth": energy(rng),
        "depth2": energy(rng),
        "gap": energy(rng) if rng.random() < 0.9 else 0.0,
        "coupling": signed(rng, *rng.choice(((1e-12, MAX_ENERGY), (1e-8, 10), (0.1, 100)))),
    }


def energy(rng: Random) -> float:
    """A depth or a gap, of which a third are negative."""
    size = spread(rng, *rng.choice(((1e-8, MAX_ENERGY), (1, MAX_ENERGY), (0.1, 1e4))))
    return rng.choice((size, size, -size))


def clipped(values: Values) -> Values:
    """With those energies that a regime has pushed out of the domain moved to its edge."""
    return values | {
        name: max(-MAX_ENERGY, min(values[name].real, MAX_ENERGY))
        for name in ("depth", "depth2", "gap", "coupling")
    }


def pole_parameters(rng: Random, k: float) -> Values:
    binding = signed(rng, 1e-4, 1e2)
    reach = max(1.0, k)  # keeps the background's exponential within float64
    return {
        "binding": binding,
        "binding2": signed(rng, 1e-4, 1e2) if rng.random() < 0.7 else -near(rng, binding),
        "pole_re": near(rng, k, 1e-8) if k and rng.random() < 0.3 else spread(rng, 1e-4, 1e2),
        "pole_im": -spread(rng, 1e-10, 10),
        "amplitude": spread(rng, 1e-8, 1e2),
        "re_c": signed(rng, 1e-3, 30) / reach**2,
        "re_e": signed(rng, 1e-3, 30) / reach**4,
    }
