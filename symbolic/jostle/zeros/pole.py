"""A zero of the Jost function as the user sees it."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

import mpmath
from flint import arb, ctx

from jostle.balls.arithmetic import BITS, precision, real_ball, to_mpc, to_mpf
from jostle.balls.bessel import u_pair
from jostle.zeros.analytic import Analytic
from jostle.zeros.balls import Jost
from jostle.zeros.meetings import meetings
from jostle.zeros.newton import FLOAT_BITS, Zero, refine

Kind = Literal["bound", "virtual", "resonance", "threshold"]

ROUNDING = Fraction(1, 2**51)  # how well a float64 that was computed stands for a number
_SPARE_BITS = 32  # of the arithmetic, beyond those of the zero
_MERGED = 0.01  # rounding parts two zeros by less than this, and a third is much further off


@dataclass(frozen=True)
class Pole:
    """A zero ``k`` of the Jost function, which is a pole of the S-matrix.

    ``energy`` is Re k**2 and ``width`` is 4 abs(Re k Im k). With ``digits`` these are mpmath
    numbers, and it is proved that exactly one zero lies within ``radius`` of ``k``.
    """

    k: Any
    multiplicity: int
    kind: Kind
    energy: Any
    width: Any
    radius: Any = None


def mirrored(pole: Pole) -> Pole:
    """The pole at -k*."""
    if isinstance(pole.k, complex):
        return replace(pole, k=-pole.k.conjugate())
    real, imag = pole.k._mpc_
    return replace(pole, k=mpmath.mp.make_mpc((mpmath.libmp.mpf_neg(real), imag)))


def certified_pole(jost: Analytic, zero: Zero, bits: int) -> Pole:
    """The pole with every number good to ``bits``."""

    def attempt() -> Pole | None:
        nonlocal zero
        if (wanted := ctx.prec - _SPARE_BITS) > FLOAT_BITS:
            zero = refine(jost, zero, wanted)
        k = zero.ball
        energy, width = k.real * k.real - k.imag * k.imag, 4 * abs(k.real * k.imag)
        if abs(energy) < abs(k) ** 2 * jost.negligible:
            energy = arb(0)
        if energy.rel_accuracy_bits() < bits:
            return None
        kind: Kind = "bound" if k.imag > 0 else "virtual" if zero.on_axis else "resonance"
        numbers = map(to_mpf, (energy, width, zero.radius))
        return Pole(to_mpc(zero.centre), 1, kind, *numbers)

    return jost.resolved(attempt, bits + 4 + _SPARE_BITS)


def float_poles(jost: Jost, zeros: list[Zero]) -> list[Pole]:
    """The poles in float64. Zeros that meet within the depth's rounding error count as met."""
    merged = []
    for meeting in meetings(jost.l):
        k = complex(meeting.k)
        apart = [zero for zero in zeros if abs(complex(zero.centre) - k) > _MERGED]
        if len(apart) < len(zeros) and _changes_sign(jost, meeting.order, meeting.k):
            kind: Kind = "virtual" if k else "threshold"
            merged.append(Pole(k, meeting.multiplicity, kind, (k * k).real, 0.0))
            zeros = apart
    return merged + [in_float64(certified_pole(jost, zero, 53)) for zero in zeros]


def in_float64(pole: Pole) -> Pole:
    return Pole(
        complex(pole.k), pole.multiplicity, pole.kind, float(pole.energy), float(pole.width)
    )


def _changes_sign(jost: Jost, order: int, k: Any) -> bool:
    with precision(2 * BITS + 4 * jost.l):
        less, more = (
            u_pair(order + 1, k * k + real_ball(jost.depth.real * (1 + side * ROUNDING)))[0].real
            for side in (-1, 1)
        )
        return not less * more > 0
