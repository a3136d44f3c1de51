"""``jostle.poles``: every zero of the Jost function in a box."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from mpmath.libmp import to_rational

from jostle import arguments as checks
from jostle.balls.digits import checked_digits
from jostle.errors import InputError
from jostle.exact import exact
from jostle.zeros.balls import Jost, checked_depth
from jostle.zeros.contour import Cell
from jostle.zeros.nearest import MAX_K
from jostle.zeros.pole import Pole, certified_pole, float_poles, mirrored
from jostle.zeros.search import clip, zeros_around
from jostle.zeros.seeds import semiclassical

MAX_ZEROS = 10_000
MAX_TOTAL_DIGITS = 2_000_000
MAX_SIDES = 50_000

Interval = tuple[Fraction, Fraction]


def poles(
    l: int, *, depth: Any, re: tuple[Any, Any], im: tuple[Any, Any], digits: int | None = None
) -> list[Pole]:
    """Every zero of the Jost function in the box ``re`` by ``im``, the nearest to 0 first.

    The edge belongs to the box. The argument principle proves the list complete, and each zero is
    enclosed in ball arithmetic; where either fails, ``VerificationError`` is raised. The real and
    the imaginary part are each right relative to themselves, in float64 or to ``digits``.

    With ``digits`` the depth is exact. Without, a depth within rounding of one at which zeros meet
    or cross threshold stands for that depth, and gives a double or a "threshold" zero.

    >>> for pole in poles(2, depth=19.5, re=(0, 5), im=(-2, 2)):
    ...     print(f"{pole.k:.6f}", pole.kind)
    0.628406-0.008632j resonance
    0.000000-1.433035j virtual
    """
    jost = Jost(checks.partial_wave(l), checked_depth(depth))
    digits = None if digits is None else checked_digits(digits)
    across, up = interval("re", re), interval("im", im)
    cell = folded(across, up)
    _check_size(jost, cell, across, digits)
    zeros = zeros_around(jost, cell)
    if digits is None:
        found = float_poles(jost, zeros)
    else:
        found = [certified_pole(jost, zero, bits_for(digits)) for zero in zeros]
    found += [mirrored(pole) for pole in found if pole.kind == "resonance"]
    return in_box(found, across, up, digits)


def bits_for(digits: int | None) -> int:
    return 53 if digits is None else math.ceil(digits * math.log2(10)) + 10


def folded(across: Interval, up: Interval) -> Cell:
    """The cell in Re k >= 0 that holds the box and its mirror image."""
    left = max(across[0], -across[1], Fraction(0))
    return Cell(float(left), float(max(map(abs, across))), float(up[0]), float(up[1]))


def in_box(found: list[Pole], across: Interval, up: Interval, digits: int | None) -> list[Pole]:
    """The nearest to 0 first."""
    slack = Fraction(1, 2 ** (bits_for(digits) - 2))
    inside = [pole for pole in found if _is_inside(pole, across, up, slack)]
    return sorted(inside, key=lambda pole: abs(complex(pole.k)))


def interval(name: str, value: Any) -> Interval:
    try:
        first, last = [value] if isinstance(value, str) else value
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a pair (least, most), not {value!r:.60}") from None
    least, most = exact(name, first), exact(name, last)
    if least.imag or most.imag or least.real > most.real:
        raise InputError(
            f"{name} must be real and in rising order, not {first!s:.30}, {last!s:.30}"
        )
    if max(-least.real, most.real) > MAX_K:
        raise InputError(
            f"{name} must lie within ±{MAX_K:g}, and the box hold at most {MAX_ZEROS:,} zeros"
        )
    return least.real, most.real


def _check_size(jost: Jost, cell: Cell, across: Interval, digits: int | None) -> None:
    depth = float(jost.depth.real)
    if (clipped := clip(cell, depth)) is None:
        return
    real = semiclassical(jost.l, depth, clipped).real
    real = np.concatenate([real, -real[real > 0]])
    count = np.count_nonzero((float(across[0]) <= real) & (real <= float(across[1])))
    if count > MAX_ZEROS:
        raise InputError(f"the box holds about {count:,} zeros; the limit is {MAX_ZEROS:,}")
    if digits and count * digits > MAX_TOTAL_DIGITS:
        raise InputError(
            f"about {count:,} zeros to {digits:,} digits are more than"
            f" {MAX_TOTAL_DIGITS:,} digits in all"
        )
    if clipped.right - clipped.left + clipped.top - clipped.bottom > MAX_SIDES:
        raise InputError(f"the box is too large: re and im together may span {MAX_SIDES:,}")


def _is_inside(pole: Pole, across: Interval, up: Interval, slack: Fraction) -> bool:
    if pole.kind == "resonance" and up[0] >= 0:  # its Im k may have underflowed to -0.0
        return False
    return _is_within(pole.k.real, across, slack) and _is_within(pole.k.imag, up, slack)


def _is_within(part: Any, interval: Interval, slack: Fraction) -> bool:
    """A part that equals an end of the interval to its last digit counts as inside."""
    x = Fraction(part) if isinstance(part, float) else Fraction(*map(int, to_rational(part._mpf_)))
    least, most = interval
    return least - slack * abs(least) <= x <= most + slack * abs(most)
