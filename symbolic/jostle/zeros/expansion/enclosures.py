"""The pole expansion in ball arithmetic, for both the float64 and the precise front."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import acb, acb_series, arb, ctx

from jostle import arguments as checks
from jostle.balls import operations, series
from jostle.balls.arithmetic import (
    Ball,
    Number,
    as_number,
    complex_ball,
    mirror_image,
    precision,
    to_exact,
)
from jostle.balls.digits import proved, smallness_of
from jostle.balls.kernels import enclosure, guard_bits
from jostle.balls.refinement import refined
from jostle.errors import InputError, VerificationError
from jostle.exact import Exact, exact
from jostle.zeros.balls import Jost, checked_depth
from jostle.zeros.expansion.terms import Factor, attenuation, background_phase, cross_section_of
from jostle.zeros.nearest import nearest_zeros, zero_near
from jostle.zeros.newton import Zero, enclose
from jostle_kernels import enclosures

MAX_ORDER = 32
MAX_WELL = 1e8
_kernels: Any = enclosures  # generated code has no annotations


@dataclass(frozen=True)
class Problem:
    """The exact inputs. ``starts`` are points from which Newton's method reaches the zeros."""

    l: int
    order: int
    wells: tuple[Exact, Exact, Exact, Exact]
    starts: tuple[Exact, ...]
    nearest: float  # no zero of f lies closer to the origin

    @property
    def elastic_order(self) -> int:
        """The elastic phase needs k**(2l + 1) to obey its threshold law. The paper's is linear."""
        if self.order <= 1:
            return self.order
        law = 2 * self.l + 1
        # In a high wave, the next terms of the resonant phase can dwarf the whole phase.
        return max(self.order, law) if law <= MAX_ORDER else law + self.order

    def zeros(self, bits: int) -> list[Zero]:
        """The factor's zeros with Re k >= 0."""
        jost, zeros = Jost(self.l, self.wells[0]), []
        for start in self.starts:
            with precision(start.length + 64):
                zero = enclose(jost, complex_ball(start).mid(), bits)
            if zero is None:
                raise VerificationError(f"a zero of {jost} could not be refined")
            zeros.append(zero)
        return zeros

    def poles(self, digits: int) -> list[Any]:
        return self._proved(lambda: _factor(self, ctx.prec).poles, digits)

    def coefficients(self, digits: int) -> list[Any]:
        """a, b, c, ..."""
        return self._proved(lambda: _inelastic(self, ctx.prec), digits)

    def odd_coefficients(self, digits: int) -> list[Any]:
        """Im b, Im d, ..., as far as the elastic phase takes them."""
        return self._proved(lambda: _elastic(self, ctx.prec), digits)

    def value(self, name: str, k: Exact, digits: int) -> Any:
        """The loss rate, the phase shift or the cross section at ``k``."""
        return self._proved(lambda: [_QUANTITIES[name](self, as_number(k))], digits)[0]

    def _proved(self, compute: Callable[[], Sequence[Ball]], digits: int) -> list[Any]:
        # Terms can be as small as a power of the pole, which the wells' digits do not reveal.
        scales = [*self.wells, *self.starts]
        return proved(
            compute,
            digits,
            guard=2 * guard_bits(self.l) + 8 * self.order,
            smallness=lambda: smallness_of(scales, max(self.l, self.order // 2)),
            what="the pole expansion",
        )


def checked_problem(l: Any, wells: dict[str, Any], order: Any, pole: Any) -> Problem:
    """Check the user's arguments, and choose the zeros of the factor."""
    for name, value in {**wells, "pole": pole}.items():
        checks.refuse_units("pole_expansion", name, value)
    l, order = checks.partial_wave(l), checks.whole_number("order", order, 0, MAX_ORDER)
    depth = checked_depth(wells["depth"])
    depth2, gap, coupling = (_real(name, wells[name]) for name in ("depth2", "gap", "coupling"))
    if not depth.real:
        raise InputError("pole_expansion needs depth != 0: without a well there is no pole")
    if gap.real <= 0:
        raise InputError(
            f"pole_expansion needs gap > 0, not {wells['gap']}: channel 2 must be open at threshold"
        )
    jost = Jost(l, depth)
    chosen = None if pole is None else zero_near(jost, exact("pole", pole), "pole")
    nearest = nearest_zeros(jost, 1)
    zeros = [chosen or nearest[0]]
    if l and zeros[0].on_axis and nearest[0].on_axis:
        pair = nearest_zeros(jost, 2)
        others = [zero for zero in pair if not zero.meets(zeros[0])]
        if len(others) == 1 and pair[1].on_axis:
            zeros += others
    starts = tuple(to_exact(zero.centre) for zero in zeros)
    return Problem(
        l, order, (depth, depth2, gap, coupling), starts, abs(complex(nearest[0].centre))
    )


def _real(name: str, value: Any) -> Exact:
    number = exact(name, value)
    if number.imag:
        raise checks.not_real("pole_expansion", name, value)
    if abs(number.real) > MAX_WELL:
        raise InputError(f"pole_expansion needs abs({name}) <= {MAX_WELL:g}, not {value!s:.60}")
    return number


@lru_cache(maxsize=64)
def bound_states(problem: Problem) -> int:
    """By Levinson's theorem, from the phase at threshold."""

    def attempt() -> int | None:
        (phase,) = enclosure("phase_shift", problem.l, [Exact(Fraction(0)), problem.wells[0]])
        count = (phase / arb.pi()).unique_fmpz()
        return None if count is None else int(count)

    return refined(attempt, 2 * guard_bits(problem.l), "the number of bound states")


# These three are cached for each precision, ``bits``, so that many k share one expansion.
@lru_cache(maxsize=64)
def _factor(problem: Problem, bits: int) -> Factor:
    zeros = problem.zeros(bits)
    poles = [zero.ball for zero in zeros]
    return Factor(poles if zeros[0].on_axis else [poles[0], mirror_image(poles[0])])


@lru_cache(maxsize=64)
def _inelastic(problem: Problem, bits: int) -> list[Ball]:
    """a, b, c, ..., from the Taylor series of s12 times the factor."""
    l, (depth, depth2, gap, coupling) = problem.l, map(as_number, problem.wells)
    with series.variable(max(l + problem.order + 1, 3)) as k:
        s12 = _kernels.s12_dwba(series, l, k, depth, depth2, gap, 1)  # linear in the coupling
        background = acb_series(s12.coeffs()[l:]) * _kernel("factor", problem, k)
        exponent = series.log(background)
    coefficients = [coupling * background[0], *(2 * exponent[n + 1] for n in range(problem.order))]
    # The odd ones are imaginary (theory/background.py).
    coefficients[1::2] = [acb(0, x.imag) for x in coefficients[1::2]]
    if depth2 == 0:  # channel 2's Jost function is 1, and nothing else has an even phase
        coefficients[0] = acb(0, coefficients[0].imag)
        coefficients[2::2] = [acb(x.real) for x in coefficients[2::2]]
    return coefficients


@lru_cache(maxsize=64)
def _elastic(problem: Problem, bits: int) -> list[Ball]:
    """Im b, Im d, ..., from the Taylor series of the factor over f."""
    with series.variable(max(problem.elastic_order + 1, 3)) as k:
        jost = _kernels.jost(series, problem.l, k, as_number(problem.wells[0]))
        exponent = series.log(series.divide(_kernel("factor", problem, k), jost))
    return [2 * exponent[n].imag for n in range(1, problem.elastic_order + 1, 2)]


def _kernel(name: str, problem: Problem, k: Any, **background: Ball) -> Any:
    """The factor, its phase or its loss rate."""
    factor = _factor(problem, ctx.prec)
    kernel = getattr(_kernels, f"{factor.kind}_{name}")
    return kernel(operations, problem.l, k, **factor.arguments, **background)


def _loss_rate(problem: Problem, k: Number) -> Ball:
    coefficients = _inelastic(problem, ctx.prec)
    amplitude = abs(coefficients[0])
    return _kernel("loss_rate", problem, k, amplitude=amplitude, **attenuation(coefficients, k))


def _phase(problem: Problem, k: Number) -> Ball:
    return background_phase(_elastic(problem, ctx.prec), k) + _kernel("phase", problem, k)


def _phase_shift(problem: Problem, k: Number) -> Ball:
    return bound_states(problem) * arb.pi() + _phase(problem, k)


def _cross_section(problem: Problem, k: Number) -> Ball:
    if k:
        return cross_section_of(problem.l, _phase(problem, k).sin() / k, arb.pi())
    if problem.l and problem.order:
        return arb(0)  # the linear terms of the two phases cancel
    with series.variable(3) as small:
        resonant = -series.log(_kernel("factor", problem, small))[1].imag
    slope = resonant + sum(_elastic(problem, ctx.prec)[:1], arb(0)) / 2
    return cross_section_of(problem.l, slope, arb.pi())


_QUANTITIES = {
    "loss_rate": _loss_rate,
    "phase_shift": _phase_shift,
    "cross_section": _cross_section,
}
