"""A model's quantities at one point, in ball arithmetic, and as float64."""

import warnings
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from math import nan
from typing import Any

from flint import acb, arb, ctx, fmpq

from jostle.balls import operations
from jostle.balls.arithmetic import Ball, Number, as_ball, precision, short
from jostle.balls.refinement import Undecided, refined
from jostle.errors import InputError, Singular, VerificationError
from jostle.models.nodes import nodes
from jostle.models.tracking import Track
from jostle.models.waves import Layers, Waves, waves_of

MOST_BITS_FOR_FLOATS = 1 << 15
_FLOAT_BITS, _THRESHOLD_BITS = 54, 4096
_STRONG = 10_000  # the integral of abs(V), times its reach


def quantity(
    name: str, waves: Waves, k: Number, tracked_phase: Callable[[Number], Number]
) -> Number:
    """In the arithmetic of ``waves``. A quantity of the threshold takes k = 0."""
    formulas, ops, l = waves.formulas, waves.ops, waves.l
    if name == "jost":
        return waves.jost(k)
    if name == "s_matrix":
        forward = waves.jost(k)
        is_mirrored = waves.is_real and not ops.is_complex(k)
        return ops.divide(ops.conjugate(forward) if is_mirrored else waves.jost(-k), forward)
    if name == "effective_range":
        return formulas.effective_range(ops, *waves.threshold())
    if name == "loss_rate" and waves.is_real:
        return 0
    a, b = waves.parts(k)
    if name == "scattering_length":
        return formulas.scattering_length(ops, a, b)
    if name == "cross_section":
        return formulas.cross_section(ops, l, k, a, b)
    if name == "loss_rate":
        return formulas.loss_rate(ops, l, k, a, b, waves.flux(k, a, b))

    odd = ops.power(k, 2 * l + 1) * b
    principal = ops.either(
        abs(ops.rough(odd)) > abs(ops.rough(a)),
        lambda *values: formulas.large_phase(ops, l, *values),
        lambda *values: formulas.small_phase(ops, l, *values),
        *(k, a, b),
    )
    if not (isinstance(waves, Layers) and waves.is_real):
        branch = tracked_phase(k)
    else:
        branch = waves.counted_phase(k, a, odd)
        if waves.core is not None:  # then the phase starts from 0, and not from n pi
            branch = branch - waves.counted_phase(0, waves.parts(0)[0], 0)
    return principal + ops.half_turns(ops.plain(principal), branch)


class Point:
    """One partial wave of a model, at exact parameters that meet its conditions."""

    def __init__(self, formulas: Any, l: int, parameters: Sequence[Number]) -> None:
        self.formulas, self.l, self.parameters = formulas, l, parameters
        self.bits = 96 + 4 * l
        """The precision at which to start."""
        self._waves: dict[int, Waves] = {}
        try:
            refined(self._meets_conditions, self.bits, "the potential's conditions", 1 << 12)
        except (ZeroDivisionError, VerificationError):
            raise self._refusal("has no value, or a simpler form that must be typed") from None

    def _refusal(self, reason: str) -> InputError:
        pairs = zip(self.formulas.parameters, self.parameters, strict=True)
        values = ", ".join(f"{name} = {float(arb(value)):.12g}" for name, value in pairs)
        return InputError(f"at {values:.300} the potential {reason}")

    def _meets_conditions(self) -> bool:
        margins = self.formulas.margins(operations, *self.parameters)
        for margin, (condition, strict) in zip(margins, self.formulas.conditions, strict=True):
            if operations.imag(margin) != 0 or operations.sign(margin) < strict:
                raise self._refusal(f"needs {condition}")
        waves = self.waves()
        if not all(as_ball(x).is_finite() for x in (*waves.strengths, *waves.lengths)):
            raise Undecided
        if any(map(operations.is_complex, waves.lengths)):
            raise self._refusal("has a length that is not real")
        if not (waves.is_real or self.formulas.absorbs):
            raise self._refusal("is not real; spell absorption with i")
        self.is_real, self.is_free, self.reach = (
            waves.is_real,
            waves.is_free,
            float(waves.extent()[0]),
        )
        return True

    def waves(self) -> Waves:
        """At the current precision."""
        if ctx.prec not in self._waves:
            self._waves[ctx.prec] = waves_of(self.formulas, operations, self.l, self.parameters)
        return self._waves[ctx.prec]

    @cached_property
    def order_at_threshold(self) -> int:
        """That of a zero of f at k = 0. No ball shows that f is 0, so one that stays counts."""

        def attempt() -> bool | None:
            return None if acb(self.waves().jost(0)).contains(0) else True

        most = _THRESHOLD_BITS + 4 * sum(x.height_bits() for x in self.parameters)
        try:
            refined(attempt, self.bits, "f(0)", most)
        except VerificationError:
            with precision(most):
                if not abs(acb(self.waves().jost(0))) < arb((1, -_THRESHOLD_BITS // 2)):
                    raise
            return 2 if self.l else 1
        return 0

    @cached_property
    def track(self) -> Track:
        waves = self.waves()
        reach, area = waves.extent()
        start, step, half_turns = arb(0), 1 / (4 * reach), None
        is_countable = self.formulas.is_smooth and waves.is_real
        if is_countable and area * reach > _STRONG and not self.order_at_threshold:
            # The way down from a high wall is long, so start from Levinson's theorem.
            half_turns = nodes(self.waves, self.bits, at_threshold=False)
        elif waves.core is None:
            # From here on f stays near 1. The logarithm allows for a pole of V at the origin.
            margin = 16 * (1 + (1 + 16 * area * reach).log()) if self.formulas.is_smooth else 6
            start = margin * area + 16 * (self.l + 1) / reach
            step = -start / 4
        return Track(
            lambda k: self.waves().jost(k), waves.is_real, start, step, self.bits, half_turns
        )

    def is_singular(self, name: str, k: Number) -> bool:
        """Whether the quantity divides by a zero of f at threshold."""
        if name in ("jost", "effective_range") or (name == "loss_rate" and self.is_real):
            return False
        return bool(k == 0 and self.order_at_threshold)

    def enclosure(self, name: str, k: Number) -> Ball:
        """At the current precision. It is an ``arb`` if the model makes the quantity real."""
        waves = self.waves()
        try:
            if waves.is_free and name != "effective_range":
                value = int(name in ("jost", "s_matrix"))
            elif waves.is_free or self.is_singular(name, k):
                raise ZeroDivisionError
            else:
                value = quantity(name, waves, k, lambda k: self.track.phase(k))
        except ZeroDivisionError:
            raise Singular(f"{name} is infinite or undefined at these arguments") from None
        return (
            acb(value)
            if has_complex_values(self.formulas, name)
            else as_ball(operations.real(value))
        )


def has_complex_values(formulas: Any, name: str) -> bool:
    always, never = name in ("jost", "s_matrix"), name in ("cross_section", "loss_rate")
    return always or (formulas.absorbs and not never)


@lru_cache(maxsize=32)
def point_at(formulas: Any, l: int, parameters: tuple[float, ...]) -> Point:
    return Point(formulas, l, [fmpq(*x.as_integer_ratio()) for x in parameters])


def in_float64(
    formulas: Any, name: str, l: int, k: complex, parameters: tuple[float, ...]
) -> complex:
    """The quantity within a rounding error of its modulus. NaN gives NaN."""
    if k != k or any(x != x for x in parameters):
        return complex(nan, nan)
    point = point_at(formulas, l, parameters)
    exact = acb(k) if k.imag else fmpq(*k.real.as_integer_ratio())

    def enclosure() -> Ball:
        if name != "scattering_length" and point.is_singular(name, exact):  # take the limit
            tiny = arb((1, -70 if name == "phase_shift" else -1200))
            return point.enclosure(name, short(tiny / point.reach))
        return point.enclosure(name, exact)

    return rounded_enclosure(enclosure, point.bits, name, l, k)


def rounded_enclosure(
    enclosure: Callable[[], Ball], bits: int, name: str, l: int, k: complex
) -> complex:
    """At a precision that rises from ``bits``. If none will do, it is NaN, with a warning."""

    def attempt() -> complex | None:
        value = enclosure()
        if value.rel_accuracy_bits() >= _FLOAT_BITS and value.is_finite():
            return complex(*(0.0 if x.contains(0) else float(x) for x in (value.real, value.imag)))
        return 0j if abs(value) < arb((1, -1075)) else None

    try:
        return refined(attempt, bits, name, MOST_BITS_FOR_FLOATS)
    except (Singular, VerificationError) as error:
        message = f"{name} at l = {l}, k = {k:.12g} is NaN, and may be infinite: {error}"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
        return complex(nan, nan)
