"""The zeros nearest to the origin, and the zero nearest to a guess."""

from itertools import pairwise
from math import sqrt

from flint import ctx

from jostle.balls.arithmetic import Ball, precision
from jostle.errors import InputError
from jostle.exact import Exact
from jostle.zeros.balls import Jost
from jostle.zeros.contour import Cell
from jostle.zeros.newton import FLOAT_BITS, Zero, refine
from jostle.zeros.search import zeros_around

MAX_K = 1e6


def nearest_zeros(jost: Jost, count: int) -> list[Zero]:
    """The ``count`` zeros with Re k >= 0 that are nearest to the origin, in order."""
    radius = 2.0
    barrier = sqrt(max(-float(jost.depth.real), 0))  # most zeros lie beyond its top
    while True:
        zeros = zeros_around(jost, Cell(0, radius, -radius, radius))
        with precision():
            inside = sum(abs(zero.ball) < radius for zero in zeros)
        if inside >= count:
            return _by_modulus(jost, zeros, count)
        growth = max(1.5, min(1.1 * count / max(inside, 1), 4))
        radius = min(growth * radius, barrier + 2) if radius < barrier else growth * radius


def _by_modulus(jost: Jost, zeros: list[Zero], count: int) -> list[Zero]:
    """Near threshold, a bound and a virtual state differ in modulus only at order k**(2l)."""
    tied: set[int] = set()

    def attempt() -> list[Zero] | None:
        for n in tied:
            zeros[n] = refine(jost, zeros[n], ctx.prec // 2)
        moduli = [abs(zero.ball) for zero in zeros]
        order = sorted(range(len(zeros)), key=lambda n: moduli[n].mid())
        ties = [(m, n) for m, n in pairwise(order[: count + 1]) if not moduli[m] < moduli[n]]
        tied.update(*ties)
        return None if ties else [zeros[n] for n in order[:count]]

    return jost.resolved(attempt, 2 * FLOAT_BITS)


def zero_near(jost: Jost, guess: Exact, name: str) -> Zero:
    """The zero nearest to ``guess`` or its mirror image, within a tenth of its modulus and 1/2."""
    if max(abs(guess.real), abs(guess.imag)) > MAX_K:
        raise InputError(f"{name} must have real and imaginary parts within ±{MAX_K:g}")
    k = complex(abs(guess.real), guess.imag)
    reach = min(abs(k) / 10, 0.5)
    cell = Cell(max(k.real - reach, 0), k.real + reach, k.imag - reach, k.imag + reach)

    def distance(centre: Ball) -> float:
        return abs(complex(centre) - k)

    zero = min(zeros_around(jost, cell), key=lambda z: distance(z.centre), default=None)
    if zero is None or distance(zero.centre) > reach:
        raise InputError(
            f"{name} = {complex(guess.real, guess.imag):g} is not within {reach:.2g} of a zero of"
            f" {jost}; jostle.poles lists them"
        )
    return zero
