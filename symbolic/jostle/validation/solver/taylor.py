"""The regular solution of u″ = (l(l+1)/r² + V − k²) u, carried outwards by Taylor series.

A step from r = width x has the variable t = r/width − x, and u″ = (l(l+1)/(x + t)² + q(t)) u.
The terms are integers, which grow as they need to, so their cancellation costs no accuracy.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import count, repeat, zip_longest
from operator import mul

from jostle.validation.solver.exact import ExactComplex
from jostle.validation.solver.matching import OuterWave
from jostle.validation.solver.panels import (
    ZERO,
    Panel,
    Polynomial,
    Profile,
    fixed,
    trimmed,
    value_at,
)
from jostle.validation.solver.precision import Arithmetic, Number, Solution
from jostle.validation.solver.series import odd_product

_STEP_PHASE = 32  # the most radians or e-folds in one step
_NODE_PHASE = 2.5  # the most radians between two looks at the sign; nodes are π apart
_NEGLIGIBLE = 1 << 16


@dataclass(frozen=True)
class Wave:
    """The solution that starts as r^(l+1)/(2l+1)!!, or with slope 1 at a hard core."""

    outer: OuterWave  # with the profile's radius as the unit of length
    nodes: int  # inside that radius, if V and k² are real
    absorbed: Solution  # where the absorption ends, with r u′ as its slope
    absorbed_at: Fraction


@lru_cache(maxsize=512)
def integrate(work: Arithmetic, profile: Profile, l: int, k_squared: ExactComplex) -> Wave:
    mp, real = work.mp, not (profile.absorbing or k_squared.im)
    bits = profile.bits + 5 * (l + 1)  # from the origin, the sum falls as phase^(−l−1)
    value, slope, nodes = mp.zero, mp.one, 0
    absorbed, absorbed_at = Solution(value, slope), profile.radius
    for index, panel in enumerate(profile.panels, 1):
        for x, exact_width, q in _steps(panel, l, k_squared, profile.bits):
            width = work.number(exact_width)
            if x:
                unit = mp.ldexp(1, max(mp.mag(value), mp.mag(slope * width)) - bits)
                first = value / unit, slope * width / unit
                re, im = [int(a.real) for a in first], [int(a.imag) for a in first]
            else:
                unit = mp.ldexp(width ** (l + 1) / odd_product(2 * l + 1), -bits)
                re, im = [0] * (l + 1) + [1 << bits], [0] * (l + 2)
            _extend((re, [] if real else im), q, l, x, profile.bits)
            value, slope = _sums(re, unit, width)
            if real:
                nodes = _count_nodes(nodes, re, q[0], profile.bits)
            else:
                more = _sums(im, unit, width)
                value, slope = mp.mpc(value, more[0]), mp.mpc(slope, more[1])
        slope += work.number(panel.shell) * value
        if index == profile.absorbing:
            absorbed_at = panel.start + panel.width
            absorbed = Solution(value, slope * work.number(absorbed_at))
    radius = work.number(profile.radius)
    free = not (profile.panels or profile.core)
    inner = Solution(mp.one if free else value / radius ** (l + 1), slope / radius**l)
    scaled = k_squared * ExactComplex(profile.radius**2)
    if not l and scaled.abs_squared() < 1:
        # Here A is just the slope, and near a resonance two precisions may agree on its noise.
        work.difference(abs(inner.value) + abs(inner.slope), abs(inner.value))
    return Wave(OuterWave(work, l, scaled, inner, free), nodes, absorbed, absorbed_at)


def _steps(
    whole: Panel, l: int, k_squared: ExactComplex, bits: int
) -> Iterator[tuple[Fraction, Fraction, Polynomial]]:
    """x, the width, and q from the power 1/t up, for pieces that are short enough."""
    pending = [whole]
    while pending:
        panel = pending.pop()
        x, width, coulomb = panel.start / panel.width, panel.width, panel.coulomb
        if not (0 < x < 2 and (l or coulomb != ZERO)):  # clear of the singular point r = 0
            re, im = (
                _with_energy(part, fixed(energy * width**2, bits), fixed(charge * width, bits), x)
                for part, energy, charge in zip(
                    panel.polynomial,
                    (k_squared.re, k_squared.im),
                    (coulomb.re, coulomb.im),
                    strict=True,
                )
            )
            size, pole = sum(map(abs, re + im)), sum(map(abs, re[:1] + im[:1]))
            if size >> bits < _STEP_PHASE**2 and not pole >> bits:
                yield x, width, (re, im)
                continue
        pending += reversed(panel.halves())


def _with_energy(potential: list[int], energy: int, charge: int, x: Fraction) -> list[int]:
    """potential(t) − energy + charge/(x + t)."""
    rest = [0 if x else charge]
    while x and abs(charge) > 2:
        rest.append(charge * x.denominator // x.numerator)
        charge = -rest[-1]
    return trimmed([*map(sum, zip_longest([0, *potential], [0, -energy], rest, fillvalue=0))])


def _extend(series: Polynomial, q: Polynomial, l: int, x: Fraction, bits: int) -> None:
    """Append Taylor coefficients until they are negligible. A real series has no imaginary ones."""
    (re, im), (q_re, q_im) = series, q
    barrier_re, barrier_im = (_centrifugal(part, l, x) if l and x else repeat(0) for part in series)
    at_origin = 0 if x else l * (l + 1)
    least, quiet = len(re) + max(map(len, q)), 0
    for n in count(len(re)):
        divisor = n * (n - 1) - at_origin
        total, other = sum(map(mul, q_re, reversed(re))), 0
        if im:
            total -= sum(map(mul, q_im, reversed(im)))
            other = sum(map(mul, q_re, reversed(im))) + sum(map(mul, q_im, reversed(re)))
            im.append(other := ((other >> bits) + next(barrier_im)) // divisor)
        re.append(total := ((total >> bits) + next(barrier_re)) // divisor)
        quiet = quiet + 1 if abs(total) < _NEGLIGIBLE > abs(other) else 0
        if quiet > 3 and n > least:
            return


def _centrifugal(series: list[int], l: int, x: Fraction) -> Iterator[int]:
    """The coefficients of l(l+1) u/(x + t)², as those of u become known."""
    numerator, denominator = x.as_integer_ratio()
    once = twice = 0
    for coefficient in series:
        once = (l * (l + 1) * coefficient - once) * denominator // numerator
        twice = (once - twice) * denominator // numerator
        yield twice


def _sums(series: list[int], unit: Number, width: Number) -> list[Number]:
    """u and u′ at the end of the step."""
    return [unit * sum(series), unit * sum(map(mul, series, count())) / width]


def _count_nodes(nodes: int, series: list[int], q: list[int], bits: int) -> int:
    """``nodes`` and those of this step, which by Sturm's theorem lie at least π/√max(−q) apart."""
    deepest = max(0, sum(map(abs, q[2:])) - sum(q[1:2])) >> bits
    looks = math.ceil(math.sqrt(deepest + 1) / _NODE_PHASE)
    for value in [*(value_at(series, n, looks) for n in range(1, looks)), sum(series)]:
        nodes += (value < 0) != nodes % 2
    return nodes
