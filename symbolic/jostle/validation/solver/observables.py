"""Scattering by any potential, from the regular solution A J − B N outside it.

``OuterWave`` measures lengths in the profile's radius R, so its wave number is kR.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from jostle.validation.solver.exact import ExactComplex
from jostle.validation.solver.panels import ZERO, Profile
from jostle.validation.solver.precision import Arithmetic, Number
from jostle.validation.solver.taylor import integrate


def jost(work: Arithmetic, profile: Profile, l: int, k: ExactComplex) -> Number:
    return integrate(work, profile, l, k * k).outer.incoming(_scaled(work, profile, k))


def s_matrix(work: Arithmetic, profile: Profile, l: int, k: ExactComplex) -> Number:
    return jost(work, profile, l, -k) / jost(work, profile, l, k)


def phase_shift(work: Arithmetic, profile: Profile, l: int, k: ExactComplex) -> Number:
    """Modulo π if the potential is complex."""
    mp = work.mp
    if profile.absorbing:
        change = 2j * work.number(k) * _amplitude(work, profile, l, k)
        s = mp.fadd(1, change, exact=True) if abs(change) < 0.5 else s_matrix(work, profile, l, k)
        return mp.ln(s) / 2j
    if k == ZERO:
        return mp.zero if profile.core else mp.pi * bound_state_count(work, profile, l)
    wave, x = integrate(work, profile, l, k * k), _scaled(work, profile, k)
    sine, cosine = -(x ** (2 * l + 1)) * wave.outer.b, wave.outer.a
    principal = mp.atan(sine / cosine)
    # u ∝ sin(arg ĥ⁺ + η) has passed a multiple of π at each node, which gives η to within 3π/4.
    # The sign of the cosine says whether an even or an odd multiple of π is missing.
    missing = wave.nodes + 0.5 - (_free_angle(l, float(x)) + float(principal)) / math.pi
    odd = int(cosine < 0)
    turns = odd + 2 * round((missing - odd) / 2)
    if profile.core:
        turns -= bound_state_count(work, profile, l)
    return principal + mp.pi * turns


def cross_section(work: Arithmetic, profile: Profile, l: int, k: ExactComplex) -> Number:
    return 4 * work.mp.pi * (2 * l + 1) * abs(_amplitude(work, profile, l, k)) ** 2


def loss_rate(work: Arithmetic, profile: Profile, l: int, k: ExactComplex) -> Number:
    """From the flux Im(u* u′) where the absorption ends; a barrier further out would hide it."""
    if not profile.absorbing:
        return work.mp.zero
    wave = integrate(work, profile, l, k * k)
    u = wave.absorbed
    # The flux has the rounding errors of this size, so it must stand out against it.
    size = (abs(u.value) + abs(u.slope)) ** 2
    flux = work.difference(size, size + (u.value.conjugate() * u.slope).imag)
    weight = work.number(k.re ** (2 * l) / wave.absorbed_at) / abs(jost(work, profile, l, k)) ** 2
    return 8 * work.mp.pi * (2 * l + 1) * weight * flux


def scattering_length(work: Arithmetic, profile: Profile, l: int, k: ExactComplex) -> Number:
    """−tan η / k^(2l+1), which is the scattering length at k = 0."""
    return _length(work, profile, l, k * k)


def effective_range(work: Arithmetic, profile: Profile, l: int, k: ExactComplex) -> Number:
    """2 d(k cot η)/dk² by a central difference, whose step shrinks as the precision rises."""
    step = ExactComplex(Fraction(1, 2 ** (work.bits // 3)) / profile.radius**2)
    below, above = (1 / _length(work, profile, l, k * k + side) for side in (-step, step))
    return work.difference(below, above) / work.number(step)


def regular_solution(
    work: Arithmetic, profile: Profile, l: int, k: ExactComplex, r: Fraction
) -> Number:
    if r <= profile.core:
        return work.mp.zero
    inside = profile.up_to(r) if r < profile.radius and profile.panels else profile
    outer = integrate(work, inside, l, k * k).outer
    value = outer.at(r / inside.radius) if r != inside.radius or outer.free else outer.inner.value
    return work.number(inside.radius) ** (l + 1) * value


def wave_function(
    work: Arithmetic, profile: Profile, l: int, k: ExactComplex, r: Fraction
) -> Number:
    """Far out, it is the free wave plus an outgoing one."""
    factor = work.number(k) ** (l + 1) / jost(work, profile, l, k)
    return factor * regular_solution(work, profile, l, k, r)


def bound_state_count(work: Arithmetic, profile: Profile, l: int) -> int:
    """The nodes at zero energy. One more lies outside if u has yet to take the sign of A."""
    wave = integrate(work, profile, l, ZERO)
    return wave.nodes + int((wave.outer.a < 0) != wave.nodes % 2)


def _scaled(work: Arithmetic, profile: Profile, k: ExactComplex) -> Number:
    return work.number(k * ExactComplex(profile.radius))


def _length(work: Arithmetic, profile: Profile, l: int, k_squared: ExactComplex) -> Number:
    outer = integrate(work, profile, l, k_squared).outer
    return work.number(profile.radius) ** (2 * l + 1) * outer.b / outer.a


def _amplitude(work: Arithmetic, profile: Profile, l: int, k: ExactComplex) -> Number:
    """(S − 1)/(2ik), without the subtraction."""
    b = integrate(work, profile, l, k * k).outer.b
    x, radius = _scaled(work, profile, k), work.number(profile.radius)
    return -radius * x ** (2 * l) * b / jost(work, profile, l, k)


def _free_angle(l: int, x: float) -> float:
    """The continuous argument of ĥ⁺(x) to within π/4, by the WKB approximation."""
    order = l + 0.5
    if x <= order:
        return 0.0
    return math.sqrt(x * x - order * order) - order * math.acos(order / x) + math.pi / 4


OBSERVABLES: dict[str, Callable[[Arithmetic, Profile, int, ExactComplex], Number]] = {
    "jost": jost,
    "s_matrix": s_matrix,
    "phase_shift": phase_shift,
    "cross_section": cross_section,
    "loss_rate": loss_rate,
    "scattering_length": scattering_length,
    "effective_range": effective_range,
}
