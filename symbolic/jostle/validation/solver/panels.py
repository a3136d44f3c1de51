"""A potential as polynomials on panels, whose coefficients are integers in units of 2^(−bits)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import TypeAlias

from jostle.validation.solver.exact import ExactComplex

Polynomial: TypeAlias = tuple[list[int], list[int]]  # the real and the imaginary coefficients
Layer: TypeAlias = tuple[Fraction, ExactComplex, ExactComplex]  # outer edge, V, delta shell there

ZERO = ExactComplex(Fraction(0))
GUARD = 20


@dataclass(frozen=True)
class Panel:
    """V = polynomial(t)/width² + coulomb/r + shell δ(r − start − width), at r = start + width t."""

    start: Fraction
    width: Fraction
    polynomial: Polynomial
    coulomb: ExactComplex = ZERO
    shell: ExactComplex = ZERO

    def halves(self) -> list["Panel"]:
        """The inner and the outer half, without the shell."""
        re, im = map(_halves, self.polynomial)
        width = self.width / 2
        return [Panel(self.start + n * width, width, (re[n], im[n]), self.coulomb) for n in (0, 1)]

    def up_to(self, r: Fraction) -> "Panel":
        """The part below ``r``, without the shell."""
        share = (r - self.start) / self.width
        re, im = ([int(c * share ** (n + 2)) for n, c in enumerate(p)] for p in self.polynomial)
        return Panel(self.start, r - self.start, (re, im), self.coulomb)


@dataclass(frozen=True, eq=False)
class Profile:
    """Panels from the origin or a hard ``core`` to ``radius``, beyond which V counts as 0."""

    bits: int
    panels: Sequence[Panel] = ()
    core: Fraction = Fraction(0)
    radius: Fraction = Fraction(1)
    absorbing: int = 0  # the number of panels up to the last complex one
    decay: float = math.inf  # −d log|V|/dr at the radius

    def up_to(self, r: Fraction) -> "Profile":
        """The potential cut off at ``r``, which lies in one of the panels."""
        *whole, last = (panel for panel in self.panels if panel.start < r)
        return Profile(
            self.bits, [*whole, last.up_to(r)], self.core, r, min(self.absorbing, len(whole) + 1)
        )

    def phase(self) -> int:
        """About ∫ √|V| dr: the radians and e-folds that the solution goes through at k = 0."""
        ends = (abs(sum(p[:1])) + abs(sum(p)) for panel in self.panels for p in panel.polynomial)
        return sum(math.isqrt(size >> self.bits + 1) for size in ends)


def layered(layers: Sequence[Layer], core: Fraction, bits: int) -> Profile:
    """Constant layers, from ``core`` outwards."""
    edges = [core, *(edge for edge, _, _ in layers)]
    spans = [(start, layer[0] - start) for start, layer in zip(edges, layers, strict=False)]
    # A thin layer changes u little, and the slope is that change over the width.
    bits += GUARD + max((int(start / width).bit_length() for start, width in spans), default=0)
    panels, absorbing = [], 0
    for (start, width), (_, value, shell) in zip(spans, layers, strict=True):
        re, im = (fixed(part * width**2, bits) for part in (value.re, value.im))
        panels.append(Panel(start, width, ([re], [im]), shell=shell))
        if value.im or shell.im:
            absorbing = len(panels)
    return Profile(bits, panels, core, edges[-1] or Fraction(1), absorbing)


def fixed(value: Fraction, bits: int) -> int:
    return (value.numerator << bits) // value.denominator


def value_at(coefficients: list[int], numerator: int, denominator: int) -> int:
    total = 0
    for coefficient in reversed(coefficients):
        total = total * numerator // denominator + coefficient
    return total


def trimmed(coefficients: list[int]) -> list[int]:
    """Without the highest powers that are only rounding errors."""
    while coefficients and -2 < coefficients[-1] < 2:
        coefficients.pop()
    return coefficients


def _halves(coefficients: list[int]) -> list[list[int]]:
    """p(t/2)/4 and p((1 + t)/2)/4, the second by repeated synthetic division."""
    length = len(coefficients)
    inner = [c << length - n for n, c in enumerate(coefficients)]
    outer, rest = [], inner[::-1]
    while rest := list(accumulate(rest)):
        outer.append(rest.pop())
    return [trimmed([c >> length + 2 for c in half]) for half in (inner, outer)]
