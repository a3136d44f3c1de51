"""Seeded points across the domains of an equation's variables."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from sympy import Rational, Symbol

from jostle.algebra.special_functions import Conj, Im, Re
from jostle.checking.judging.claims import Claim
from jostle.exact import Exact
from jostle.notation.meaning.scope import Domain, Variable
from jostle.theory import ANY_L
from jostle.theory.symbols import depth, depth2, k

HIGHEST = 10  # l; other whole numbers go four times as far
PLAIN = HIGHEST + 1  # so many points come first, with values of order one
_MOST = 2000


Point = Mapping[Symbol, Exact]


def written(number: Exact) -> str:
    real, imag = (f"{float(x):.12g}" for x in (number.real, abs(number.imag)))
    return real + (f" {'+' if number.imag > 0 else '-'} {imag}i" if number.imag else "")


def domains_of(claim: Claim, variables: Mapping[Symbol, Variable]) -> dict[Symbol, Domain]:
    domains = {s: variables[s].domain for s in sorted(claim.symbols, key=str)}
    if claim.has(Conj(k), Re(k), Im(k)) and domains.get(k) == "positive":
        domains[k] = "complex"  # nobody conjugates a wave number that is meant to be real
    return domains


def points(claim: Claim, domains: Mapping[Symbol, Domain]) -> Iterator[Point]:
    """Plain points first, then ones from 0.01 to 100, then ones past the equation's own numbers."""
    generator = random.Random(1801_02947)
    parts = (claim.left, claim.right, *claim.conditions)
    numbers = [abs(n) for part in parts for n in part.atoms(Rational) if 1e-12 < abs(n) < 1e12]
    scales = sorted({1e-4, 1e3, *(float(n) for n in numbers if not 0.1 < n < 10)})
    for count in range(_MOST if domains else 1):
        yield {
            symbol: _draw(generator, symbol, domain, count, scales, position)
            for position, (symbol, domain) in enumerate(domains.items())
        }


def _draw(
    generator: random.Random,
    symbol: Symbol,
    domain: Domain,
    count: int,
    scales: Sequence[float],
    position: int,
) -> Exact:
    def size() -> Fraction:
        if count < PLAIN:
            low, high = (1.0, 30.0) if symbol in (depth, depth2) else (0.3, 3.0)
        elif count % 3:
            low, high = 0.01, 100.0
        else:
            scale = scales[-1] if count % 2 else generator.choice(scales)
            low, high = (scale, 4 * scale) if count % 2 else (scale / 4, 4 * scale)
        value = Fraction(f"{math.exp(generator.uniform(math.log(low), math.log(high))):.3g}")
        return value + Fraction(7, 100) if value.denominator == 1 and value < 100 else value

    def sign() -> int:
        return 1 if count < 2 else generator.choice((1, -1))

    if isinstance(domain, tuple):
        return Exact(
            domain[0] + (domain[1] - domain[0]) * Fraction(generator.randrange(1, 997), 1000)
        )
    if domain in ("natural", "integer"):
        in_turn = symbol == ANY_L or (count < PLAIN and not position)
        tops = (2, HIGHEST if count < PLAIN else 4 * HIGHEST)
        n = count % PLAIN if in_turn else generator.randint(0, generator.choice(tops))
        return Exact(Fraction(n * (sign() if domain == "integer" else 1)))
    if domain == "complex":
        return Exact(sign() * size(), sign() * size())
    return Exact(size() * {"positive": 1, "negative": -1}.get(domain, 0) or size() * sign())
