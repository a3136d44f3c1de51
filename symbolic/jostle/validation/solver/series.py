"""Frobenius solutions of the radial equation φ″ + (z − l(l+1)/r²) φ = 0.

With φ = rˢ Σ cₙ r²ⁿ and s = l + 1 or −l, the equation says 2n (2n + 2s − 1) cₙ = −z cₙ₋₁.
For coupled channels z is a matrix and cₙ a vector.

The terms are Python integers in units of 2^(−bits). They grow to about exp(√z) before they fall,
and the integers grow with them, so the cancellation between terms costs no accuracy.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count

from jostle.validation.solver import bessel
from jostle.validation.solver.exact import ExactComplex, ExactMatrix
from jostle.validation.solver.precision import Arithmetic, Number, Solution

MAX_PHASE = 1024  # of wave number × radius for a series, whose work grows as its square


def wronskian(work: Arithmetic, f: Solution, g: Solution) -> Number:
    """f g′ − f′ g."""
    return work.difference(f.value * g.slope, f.slope * g.value)


def odd_product(n: int) -> int:
    """n!! for odd n ≥ −1."""
    return math.prod(range(1, n + 1, 2))


def regular(work: Arithmetic, l: int, z: ExactComplex, r: Fraction = Fraction(1)) -> Solution:
    """The solution that starts as r^(l+1)/(2l+1)!!, which is ĵ(√z r)/√z^(l+1)."""
    return _frobenius(work, l + 1, Fraction(1, odd_product(2 * l + 1)), z, r)


def irregular(work: Arithmetic, l: int, z: ExactComplex, r: Fraction = Fraction(1)) -> Solution:
    """The solution of definite parity that starts as (2l−1)!!/rˡ, which is √zˡ n̂(√z r)."""
    return _frobenius(work, -l, Fraction(odd_product(2 * l - 1)), z, r)


@lru_cache(maxsize=2048)
def coupled_regular(
    work: Arithmetic, l: int, z: ExactMatrix, r: Fraction = Fraction(1)
) -> tuple[tuple[Solution, ...], ...]:
    """The 2 × 2 solution that starts as r^(l+1)/(2l+1)!! times the unit matrix, row by row."""
    a, b, c, d = (element * r**2 for element in z)
    # The elements off the diagonal are smaller than those on it by about the coupling.
    smallness = max(0, b.denominator.bit_length() - b.numerator.bit_length())
    bits = work.bits + _guard_bits(l + 1, max(abs(a), abs(d)) + abs(b)) + smallness
    unit = Fraction(1, odd_product(2 * l + 1) << bits)
    columns = [
        _vector_sums(l + 1, (a, b, c, d), start) for start in ((1 << bits, 0), (0, 1 << bits))
    ]
    return tuple(
        tuple(_solution(work, l + 1, unit, r, *column[row]) for column in columns) for row in (0, 1)
    )


def terms(s: int, z: Fraction, bits: int) -> Iterator[int]:
    """The coefficients cₙ for c₀ = 1 and a real z, until they vanish at this precision."""
    numerator, denominator = -z.numerator, z.denominator
    term = 1 << bits
    for n in count(1):
        yield term
        term = term * numerator // (denominator * 2 * n * (2 * n + 2 * s - 1))
        if -2 < term < 2 and n > -s:
            return


def phase_across(z: Fraction) -> float:
    """√|z|: the radians that the solution turns through, or the logarithm of its growth."""
    return math.sqrt(abs(z))


def _guard_bits(s: int, z: Fraction) -> int:
    """Once the solution oscillates, the sum of a regular series has fallen as √z^(−s)."""
    return 24 + math.ceil(abs(s) * math.log2(1 + phase_across(z)))


def _frobenius(work: Arithmetic, s: int, first: Fraction, z: ExactComplex, r: Fraction) -> Solution:
    short = (abs(z.re) + abs(z.im)) * r**2 <= MAX_PHASE**2
    return (_summed if short else bessel.frobenius)(work, s, first, z, r)


@lru_cache(maxsize=8192)
def _summed(work: Arithmetic, s: int, first: Fraction, z: ExactComplex, r: Fraction) -> Solution:
    x, y = z.re * r**2, z.im * r**2
    bits = work.bits + _guard_bits(s, abs(x) + abs(y))
    unit = first / (1 << bits)
    if not y:
        total = moment = 0
        for n, term in enumerate(terms(s, x, bits)):
            total += term
            moment += n * term
        return _solution(work, s, unit, r, total, moment)
    # Multiplying by x + iy is a real matrix acting on the real and imaginary parts.
    real, imaginary = (
        _solution(work, s, unit, r, *sums)
        for sums in _vector_sums(s, (x, -y, y, x), (1 << bits, 0))
    )
    return Solution(
        work.mp.mpc(real.value, imaginary.value), work.mp.mpc(real.slope, imaginary.slope)
    )


def _vector_sums(s: int, z: ExactMatrix, start: tuple[int, int]) -> list[tuple[int, int]]:
    """Σ cₙ and Σ n cₙ for each of the two components."""
    denominator = math.lcm(*(element.denominator for element in z))
    a, b, c, d = (int(-element * denominator) for element in z)
    u, v = total_u, total_v = start
    moment_u = moment_v = 0
    for n in count(1):
        divisor = denominator * 2 * n * (2 * n + 2 * s - 1)
        u, v = (a * u + b * v) // divisor, (c * u + d * v) // divisor
        if -3 < u < 3 and -3 < v < 3 and n > -s:
            break
        total_u += u
        total_v += v
        moment_u += n * u
        moment_v += n * v
    return [(total_u, moment_u), (total_v, moment_v)]


def _solution(
    work: Arithmetic, s: int, unit: Fraction, r: Fraction, total: int, moment: int
) -> Solution:
    radius = work.number(r)
    scale = work.number(unit) * radius ** (s - 1)
    return Solution(scale * radius * total, scale * (s * total + 2 * moment))
