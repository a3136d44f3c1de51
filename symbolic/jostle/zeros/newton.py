"""Newton's method, ended by a proof that a small disc holds exactly one zero."""

from typing import Literal, NamedTuple

from flint import acb, arb, ctx

from jostle.balls.arithmetic import Ball, mirror_image
from jostle.errors import VerificationError
from jostle.zeros.analytic import Analytic, Sample

FLOAT_BITS = 60
_STEPS = 64


class Zero(NamedTuple):
    """A disc that holds exactly one zero, a simple one.

    If the mirror image -k* of a zero is a zero, Re k >= 0. And if the centre is on the axis, the
    zero is then too.
    """

    centre: Ball
    radius: Ball

    @property
    def on_axis(self) -> bool:
        return bool(self.centre.real.is_zero())

    @property
    def ball(self) -> Ball:
        error = arb(0, self.radius)
        return self.centre + acb(0 if self.on_axis else error, error)

    def meets(self, other: "Zero") -> bool:
        return not abs(self.centre - other.centre) > self.radius + other.radius


def enclose(jost: Analytic, k: Ball, bits: int = FLOAT_BITS) -> Zero | None:
    """The zero that Newton's method reaches from ``k``, if any, to ``bits`` in either part."""
    steps = iter(range(_STEPS))

    def attempt() -> Zero | Literal[False] | None:
        """It goes on from where the last precision ran out. False: Newton's method has failed."""
        nonlocal k
        for _ in steps:
            if jost.symmetric and k.real < 0:
                k = mirror_image(k)
            sample, on_axis = jost.at(k), jost.symmetric and k.real.is_zero()
            if sample.slope.is_zero():
                return False
            step = sample.value / sample.slope
            radius = 2 * step.abs_upper()
            smaller_part = abs(k.imag) if on_axis else abs(k.imag).min(abs(k.real))
            smaller_part = smaller_part.max(abs(k) * jost.negligible)
            if radius * arb((1, bits)) < smaller_part and _contracts(jost, sample, radius):
                return Zero(k, radius)
            is_near_axis = jost.symmetric and not on_axis and k.real < radius < 1e-3
            if is_near_axis and _contracts(jost, sample, radius):
                k = acb(0, k.imag)
            elif step.rel_accuracy_bits() < 6 or radius < abs(k) * arb((1, 4 - ctx.prec)):
                return None
            else:
                if radius > 2:  # so far away, the exponentials make the tangent useless
                    step *= 2 / radius
                k = (k - (acb(0, step.imag) if on_axis else step)).mid()
        return False

    return jost.resolved(attempt, jost.bits) or None


def refine(jost: Analytic, zero: Zero, bits: int) -> Zero:
    """The same zero to ``bits`` in either part."""
    better = enclose(jost, zero.centre, bits)
    if better is None or not better.meets(zero):
        raise VerificationError(f"the zero of {jost} at {complex(zero.centre):g} was lost")
    return better


def _contracts(jost: Analytic, at: Sample, radius: Ball) -> bool:
    """Whether f' stays within half of its value throughout 8 times ``radius``.

    Then k - f(k)/f'(centre) maps the disc of ``radius``, which is twice Newton's step, into
    itself, and the wider disc holds no other zero. Schwarz's lemma bounds the change of f'.
    """
    wide = jost.room(complex(at.k))
    change = 2 * jost.steepest(at, wide) * 8 * radius / wide
    return bool(2 * change < abs(at.slope))
