"""The regular solution all across the well: its overlap integrals and its nodes.

The well is cut into equal panels with a Gauss-Legendre rule on each. The series about the origin
covers the first two. From there the radial equation carries the solution outwards by a Taylor
series on each panel. All of it is in integers, in units of 2^(−bits).

Where that would take too many panels, the integral comes from the solutions at the edge, by
Green's identity, and the nodes are the zeros of a Bessel function.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count, pairwise
from operator import mul

from jostle.validation.solver import bessel
from jostle.validation.solver.exact import ExactComplex
from jostle.validation.solver.precision import Arithmetic, Number
from jostle.validation.solver.series import odd_product, phase_across, regular, terms, wronskian

MAX_PHASE = 128  # of wave number × radius for the panels
_PANEL_PHASE = 16  # the most radians that the solution turns through in one panel
_INNER_PANELS = 2  # further out, a Taylor series keeps clear of the singular point r = 0


def overlap_integral(work: Arithmetic, l: int, z1: Fraction, z2: Fraction) -> Number:
    """∫₀¹ φ₁ φ₂ dr for the solutions ``series.regular`` at z₁ and z₂."""
    if max(abs(z1), abs(z2)) <= MAX_PHASE**2:
        return _by_quadrature(work, l, z1, z2)
    first, second = (regular(work, l, ExactComplex(z)) for z in (z1, z2))
    if z1 != z2:
        return wronskian(work, first, second) / work.number(z1 - z2)
    # The derivative of r φ′² + r (z − l(l+1)/r²) φ² − φ φ′ is 2z φ².
    rest = first.value * (first.slope - work.number(z1 - l * (l + 1)) * first.value)
    return work.difference(first.slope**2, rest) / work.number(2 * z1)


@lru_cache(maxsize=2048)
def _by_quadrature(work: Arithmetic, l: int, z1: Fraction, z2: Fraction) -> Number:
    phases = phase_across(z1), phase_across(z2)
    panels = _panel_count(max(phases))
    # A rule of order n is exact to degree 2n − 1, of which the factor r^(2l+2) takes its share.
    order = _taylor_length(sum(phases) / panels / 4, work.bits) // 2 + l + 2
    order = -(-order // 8) * 8  # so that few rules are ever computed
    bits = work.bits + _guard_bits(l)
    _, weights = _gauss_legendre(order, bits)
    positive = negative = 0
    for first, second in zip(
        _tabulate(l, z1, panels, order, work.bits),
        _tabulate(l, z2, panels, order, work.bits),
        strict=True,
    ):
        for term in map(mul, weights, map(mul, first, second)):
            if term > 0:
                positive += term
            else:
                negative -= term
    unit = Fraction(min(panels, _INNER_PANELS), panels) ** (l + 1) / odd_product(2 * l + 1)
    total = work.difference(work.mp.mpf(positive), work.mp.mpf(negative))
    return work.mp.ldexp(total, -3 * bits) * work.number(unit**2 / panels)


def count_nodes(l: int, z: Fraction, positive_at_edge: bool) -> int:
    """The zeros of the regular solution in 0 < r < 1, given its sign at r = 1.

    By Sturm's comparison theorem they lie at least π/√z apart.
    """
    if z <= 0:
        return 0
    if z <= MAX_PHASE**2:
        return _sign_changes(l, z, positive_at_edge)
    # At most one lies in the last radian, and the sign tells whether it does.
    inner = bessel.zeros_below(l, math.isqrt(math.floor(z)))
    return inner + (positive_at_edge == bool(inner % 2))


@lru_cache(maxsize=2048)
def _sign_changes(l: int, z: Fraction, positive_at_edge: bool) -> int:
    """The grid is twice as fine as the zeros, so a wrong sign next to one changes nothing."""
    table = _tabulate(l, z, _panel_count(phase_across(z)), order=_PANEL_PHASE, accuracy=32)
    signs = [True, *(value > 0 for panel in table for value in panel if value), positive_at_edge]
    return sum(left != right for left, right in pairwise(signs))


def _panel_count(phase: float) -> int:
    return max(1, math.ceil(phase / _PANEL_PHASE))


def _guard_bits(l: int) -> int:
    """Rounding excites the irregular solution, whose Taylor terms add up to about 4ˡ."""
    return 64 + 32 * (l // 16)


def _taylor_length(x: float, bits: int) -> int:
    """The first n at which xⁿ/n! is below 2^(−bits)."""
    size = 0.0
    for n in count(1):
        size += math.log2(max(x, 1e-300) / n)
        if size < -bits:
            break
    return n


def _tabulate(l: int, z: Fraction, panels: int, order: int, accuracy: int) -> Iterator[list[int]]:
    """Panel by panel, the solution that starts as (r/R)^(l+1), R being the inner panels' width."""
    bits = accuracy + _guard_bits(l)
    nodes, _ = _gauss_legendre(order, bits)
    inner = min(panels, _INNER_PANELS)
    series = list(terms(l + 1, z * Fraction(inner, panels) ** 2, bits))
    for panel in range(inner):
        yield [_sum_at(l, series, ((panel << bits) + t) // inner, bits) for t in nodes]
    if panels == inner:
        return

    value = sum(series)
    slope = sum((l + 1 + 2 * n) * term for n, term in enumerate(series)) // inner
    scaled = z / panels**2
    length = _taylor_length(phase_across(scaled), accuracy + 8) + l + 2
    powers = _powers(order, bits, -(-length // 32) * 32)
    for panel in range(inner, panels):
        taylor = _taylor_series(l, scaled, panel, value, slope, length)
        yield [sum(map(mul, taylor, row)) >> bits for row in powers]
        value, slope = sum(taylor), sum(map(mul, taylor, count()))


def _sum_at(l: int, series: list[int], x: int, bits: int) -> int:
    square = x * x >> bits
    total = 0
    for term in reversed(series):
        total = (total * square >> bits) + term
    for _ in range(l + 1):
        total = total * x >> bits
    return total


def _taylor_series(l: int, z: Fraction, x: int, value: int, slope: int, length: int) -> list[int]:
    """The coefficients of φ in t, from (x + t)² (φ″ + zφ) = l(l+1) φ."""
    numerator, denominator = z.numerator, z.denominator
    a = [0, 0, value, slope]
    for n in range(length - 2):
        potential = (x * x * a[-2] + 2 * x * a[-3] + a[-4]) * numerator // denominator
        rest = (l * (l + 1) - n * (n - 1)) * a[-2] - 2 * x * n * (n + 1) * a[-1]
        a.append((rest - potential) // (x * x * (n + 1) * (n + 2)))
    return a[2:]


@lru_cache(maxsize=32)
def _powers(order: int, bits: int, length: int) -> list[list[int]]:
    """1, t, t², ... at each node t."""
    table = []
    for t in _gauss_legendre(order, bits)[0]:
        row = [1 << bits]
        for _ in range(length - 1):
            row.append(row[-1] * t >> bits)
        table.append(row)
    return table


@lru_cache(maxsize=256)
def _gauss_legendre(order: int, bits: int) -> tuple[list[int], list[int]]:
    """Ascending nodes and their weights on [0, 1], for an even order, by Newton's method."""
    guard = 32
    fine = bits + guard
    one = 1 << fine
    nodes, weights = [], []
    for i in range(order // 2):
        x = int(math.ldexp(math.cos(math.pi * (i + 0.75) / (order + 0.5)), 53)) << (fine - 53)
        step = one
        while abs(step) >> (guard // 4):
            below, legendre = one, x
            for n in range(2, order + 1):
                below, legendre = (
                    legendre,
                    ((2 * n - 1) * (x * legendre >> fine) - (n - 1) * below) // n,
                )
            sine_squared = one - (x * x >> fine)
            derivative = (order * (below - (x * legendre >> fine)) << fine) // sine_squared
            step = (legendre << fine) // derivative
            x -= step
        nodes.append((one - x) >> (guard + 1))
        weights.append((1 << (3 * fine + bits)) // (sine_squared * derivative**2))
    return nodes + [(1 << bits) - t for t in reversed(nodes)], weights + weights[::-1]
