"""The routines of ``jostle_kernels.entire`` and ``divided``, for extended numbers.

The recurrences run in plain float64 on a pair that shares one exponent. Their errors are measured
ones, and are taken relative to the envelope of the pair, since either function may be near a zero.
"""

from functools import partial
from typing import Any

from jostle.numerics.extended.base import Base
from jostle.numerics.extended.doubled import Doubled
from jostle.numerics.extended.elementary import exp, exp_i, piecewise
from jostle.numerics.extended.scaled import ROUNDING, Scaled
from jostle_kernels import entire, rules

Pair = tuple[Scaled, Scaled]

_DEEP = -500.0  # below it u is a growing exponential alone, to the last bit


def _recurrence_error(l: Any) -> Any:
    return ROUNDING * (3 + 0.6 * l)


def _orders_down_to(l: int) -> tuple[float, ...]:
    """From so high that a ratio's starting value is forgotten, if abs(x) < 1.5 l**2."""
    return tuple(map(float, range(8 * l + 12, l - 1, -1)))


def _reach(b: Base, l: Any, z: Any) -> Any:
    """About u_(l-1)/u_l, for their envelopes."""
    return b.sqrt(abs(z)) + (2 * l + 1)


def _raised(b: Base, rule: Any, l: Any, z: Any, seeds: tuple[Any, Any], shift: Any) -> Any:
    """``rule`` applied l times, with the pair multiplied by 2**shift at each step."""

    def step(n: Any, first: Any, second: Any, z: Any, scale: Any) -> tuple[Any, ...]:
        return tuple(x * scale for x in rule(n, first, second, z))

    return b.fold(step, b.of_l(entire.orders)(l), seeds, z, b.two_to(shift))


def u_pair(l: Any, z: Doubled) -> Pair:
    b = z.base
    sides = partial(_u_by_series, b), partial(_u_from_exponentials, b)
    below, here, exponent, error = b.piecewise(b.needs_series(l, z.head), *sides, l, z.head, z.tail)
    reach = _reach(b, l, z.head)
    envelope = abs(here) + abs(below) / reach
    shift = b.exponent_of(envelope)
    scale, exponent = b.two_to(-shift), exponent + shift
    distance = envelope * scale * (error + _recurrence_error(l))
    return (
        Scaled.within(b, below * scale, exponent, distance * reach),
        Scaled.within(b, here * scale, exponent, distance),
    )


# These give u_(l-1) and u_l, their common exponent, and their error beyond the recurrence's.


def _u_by_series(b: Base, l: Any, z: Any, tail: Any) -> tuple[Any, ...]:
    return *b.u_by_series(l, z), 0, 0.5 * ROUNDING * b.sqrt(abs(z))


def _u_from_exponentials(b: Base, l: Any, z: Any, tail: Any) -> Any:
    if b.is_complex(z):
        return _u_growing(b, l, z, tail)
    return b.piecewise(z > 0, partial(_u_oscillating, b), partial(_u_growing, b), l, z, tail)


def _u_oscillating(b: Base, l: Any, z: Any, tail: Any) -> tuple[Any, ...]:
    x = Doubled(b, z, tail).root(b.sqrt)
    wave = exp_i(x)
    seeds = rules.u_seeds(x.head, wave.mantissa.real, wave.mantissa.imag)
    shift = b.exponent_of(x.head)
    return *_raised(b, rules.u_step, l, z, seeds, shift), -l * shift, wave.error


def _u_growing(b: Base, l: Any, z: Any, tail: Any) -> tuple[Any, ...]:
    """With x = i rate. Going up, the recurrence would lose a factor exp(l**2 Re(rate)/abs(z))."""
    rate = Doubled(b, -z, -tail).root(b.root if b.is_complex(z) else b.sqrt)
    growth = exp(rate)
    sides = partial(_u_from_ratio, b), partial(_u_upward, b)
    unstable = l * l * rate.head.real > abs(z)
    *pair, shift = b.piecewise(unstable, *sides, l, z, rate.head, growth.mantissa, growth.exponent)
    return *pair, growth.exponent + shift, growth.error + _recurrence_error(l)


def _u_upward(b: Base, l: Any, z: Any, rate: Any, growth: Any, exponent: Any) -> tuple[Any, ...]:
    decay = b.two_to(-2 * exponent) / growth
    seeds = rules.u_seeds(rate, 0.5 * (growth + decay), 0.5 * (growth - decay))
    shift = b.exponent_of(abs(rate))
    return *_raised(b, rules.u_step, l, z, seeds, shift), -l * shift


def _ratio_lowered(n: Any, ratio: Any, z: Any) -> tuple[Any]:
    """u_n/u_(n-1), from the ratio of the next two."""
    return (1 / rules.u_lowered(n, z, 1, ratio),)


def _u_from_ratio(b: Base, l: Any, z: Any, rate: Any, growth: Any, exponent: Any) -> Any:
    """The ratio is stable downwards. The size follows since a free wave's Jost function is 1."""
    (ratio,) = b.fold(_ratio_lowered, b.of_l(_orders_down_to)(l), (0 * z,), z)
    shift = b.exponent_of(_reach(b, l, z))
    q, p = _raised(b, rules.hankel_step, l, z, rules.hankel_seeds(rate, -1), -shift)
    below = growth / (p - q * ratio)
    return below, below * ratio, -l * shift


def w_pair(l: Any, z: Doubled) -> Pair:
    b = z.base
    cosine, sinc = u_pair(0, z)
    reach = _reach(b, l, z.head)
    shift = b.exponent_of(reach)
    seeds = rules.w_seeds(cosine.mantissa, sinc.mantissa)
    below, here = _raised(b, rules.w_step, l, z.head, seeds, -shift)
    # Off the real axis w, like u, can be the solution that the recurrence loses.
    loss = l * l * abs(b.root(z.head).imag) / (abs(z.head) + l * l + 1)
    error = (cosine.distance + _recurrence_error(l)) * b.exp(2 * loss)
    distance = (abs(here) + abs(below) * b.sqrt(abs(z.head))) * error
    exponent = cosine.exponent + l * shift
    return (
        Scaled.within(b, below, exponent, distance / (0.5 * reach)),
        Scaled.within(b, here, exponent, distance),
    )


def hankel_polynomials(l: Any, k: Doubled, z: Doubled) -> Pair:
    """For Im k >= -1, as the kernels use them."""
    b = k.base
    reach = _reach(b, l, z.head)
    shift = b.exponent_of(reach)
    q, p = _raised(b, rules.hankel_step, l, z.head, rules.hankel_seeds(k.head, 1j), -shift)
    exponent, error = l * shift, _recurrence_error(l)
    if b.is_complex(k.head):
        error = error * b.where(k.head.imag < 0, 8, 1)
    return (
        Scaled.within(b, q, exponent, error * (abs(q) + abs(p * z.head) / reach)),
        Scaled.within(b, p + 0 * q, exponent, error * (abs(p) + abs(q) / reach)),
    )


def hankel_parts(l: Any, k: Doubled, z: Doubled) -> tuple[Scaled, ...]:
    b = k.base
    odd = -b.maximum(-abs(k.head), -1.0)  # the imaginary parts are odd in k, and exact at k = 0
    return tuple(
        Scaled.within(b, part, x.exponent, distance)
        for x in hankel_polynomials(l, k, z)
        for part, distance in ((x.mantissa.real, x.distance), (x.mantissa.imag, odd * x.distance))
    )


def differences(l: Any, a: Doubled, b: Doubled, *u_at_a_and_b: Scaled) -> Any:
    return _close_or_far(_differences_close, _differences_far, l, a, b, *u_at_a_and_b)


def _close_or_far(close: Any, far: Any, l: Any, a: Doubled, b: Doubled, *u: Scaled) -> Any:
    base, distance = a.base, a - b
    return piecewise(base, base.are_close(l, a.head, distance.head), close, far, l, a, distance, *u)


def _differences_far(l: Any, a: Doubled, distance: Doubled, *u: Scaled) -> Any:
    return rules.differences(Scaled.of(distance), *u)


def _differences_close(l: Any, a: Doubled, distance: Doubled, *u: Scaled) -> Pair:
    b, (below, here, *_) = a.base, u
    pair = b.differences_by_series(l, a.head, distance.head, below.mantissa, here.mantissa)
    # Where u has a series of its own, the Taylor series starts from that and not from the pair.
    afresh = b.needs_series(l, a.head)
    exponent = b.where(afresh, 0, here.exponent)
    error = 1.5 * here.distance * b.two_to(here.exponent - exponent)
    return (
        Scaled.within(b, pair[0], exponent, error).normalised(),
        Scaled.within(b, pair[1], exponent, 2 * error / _reach(b, l, a.head)).normalised(),
    )


def overlap_integral(l: Any, a: Doubled, b: Doubled, *u_at_a_and_b: Scaled) -> Any:
    base, x, y = a.base, a.head, b.head
    plain = partial(_close_or_far, _overlap_close, _overlap_far)
    if base.is_complex(x) or base.is_complex(y):
        return plain(l, a, b, *u_at_a_and_b)
    similar_barriers = (x < _DEEP) & (y < _DEEP) & (x > 2 * y) & (y > 2 * x)
    centrifugal = (abs(x) < l * l) & (abs(y) < l * l)
    sides = _overlap_without_nodes, plain
    return piecewise(base, similar_barriers | centrifugal, *sides, l, a, b, *u_at_a_and_b)


def _overlap_far(l: Any, a: Doubled, distance: Doubled, *u: Scaled) -> Any:
    return rules.overlap(distance, *u)


def _overlap_close(l: Any, a: Doubled, distance: Doubled, *u: Scaled) -> Any:
    return rules.overlap_from_differences(u[0], u[1], *_differences_close(l, a, distance, *u))


def _overlap_without_nodes(l: Any, a: Doubled, b: Doubled, *u: Scaled) -> Scaled:
    """Under a barrier both other forms cancel by a factor u_(l-1)/u_l. L's recurrence does not."""
    base, x, y = a.base, a.head, b.head
    in_order = abs(x) < abs(y)
    small, large = base.where(in_order, x, y), base.where(in_order, y, x)
    sides = partial(_weight_upward, base), partial(_weight_downward, base)
    weight = base.piecewise(-small > l * l * l * l, *sides, l, small, large)
    return Scaled(base, weight, 0, 2 * _recurrence_error(l)) * u[1] * u[3]


# The weight of order n is L_n/(u_n(a) u_n(b)), and each ratio is u_(n+1)/u_n. The recurrence is
# stable upwards if b is the larger in size, and downwards if it is the smaller.


def _weight_upward(base: Base, l: Any, small: Any, large: Any) -> Any:
    def step(n: Any, weight: Any, below_a: Any, below_b: Any, a: Any, b: Any) -> tuple[Any, ...]:
        at_a, at_b = rules.u_raised(n, a, below_a, 1), rules.u_raised(n, b, below_b, 1)
        below_a, below_b = 1 / at_a, 1 / at_b
        return rules.overlap_raised(b, at_a, 1, weight) * below_a * below_b, below_a, below_b

    x, y = base.sqrt(-small), base.sqrt(-large)  # u_(-1)/u_0, and L_0 follows from exponentials
    return base.fold(step, base.of_l(entire.orders)(l), (1 / (x + y), x, y), small, large)[0]


def _weight_downward(base: Base, l: Any, small: Any, large: Any) -> Any:
    def step(n: Any, weight: Any, at_a: Any, at_b: Any, a: Any, b: Any) -> tuple[Any, ...]:
        weight = rules.overlap_lowered(b, at_a, 1, weight * at_a * at_b)
        return weight, *_ratio_lowered(n, at_a, a), *_ratio_lowered(n, at_b, b)

    start = (0 * small,) * 3
    return base.fold(step, base.of_l(_orders_down_to)(l), start, large, small)[0]
