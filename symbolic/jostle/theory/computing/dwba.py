"""The DWBA without a division by the spacing, and without underflow at high l."""

from sympy import Expr, I, Mul, exp, pi, sqrt

from jostle.algebra.catalogue import Derivation, Divisor
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared, L, Ratio
from jostle.theory import dwba, inelastic
from jostle.theory.computing.single_channel import (
    barrier,
    jost_divisor,
    threshold_divisor,
    turned_jost,
)
from jostle.theory.single_channel import reduced_jost
from jostle.theory.symbols import (
    BOTH_OPEN,
    OPEN_AT_THRESHOLD,
    coupling,
    depth2,
    gap,
    k,
    k2,
    q,
    q2,
    z,
    z2,
)


def transition(l: Expr, inner: Expr, inner2: Expr) -> Named:
    """The factor of s12 that the loss rate holds squared. Grouped so, it does not underflow."""
    return Named("transition", coupling * k**l * Named("second", k2**l * L(l, inner, inner2)))


def uncoupled_divisors(l: Expr) -> list[Divisor]:
    """The Jost functions of the two channels, without their exp(ik)."""
    return [
        jost_divisor(l, Named(name, reduced_jost(l, outer, inner)), outer, inner)
        for name, outer, inner in (("f1", k, z), ("f2", k2, z2))
    ]


def uncoupled_modulus(l: Expr) -> tuple[Expr, list[Divisor]]:
    """abs(f1 f2)**2 for two open channels, and the divisors in it."""
    first, second = turned_jost(l, "f1"), turned_jost(l, "f2", k2, z2)
    enhancements = (
        Named(name, barrier(l, outer) / AbsSquared(f.value))
        for name, f, outer in (("enhancement1", first, k), ("enhancement2", second, k2))
    )
    return 1 / Mul(*enhancements), [first, second]


def stable_s12(transition: Expr, denominator: Expr) -> Expr:
    """s12 from its ``transition`` factor and a Jost determinant without its exp(i(k + k2))."""
    return -2 * I * sqrt(k) * sqrt(k2) * exp(-I * (k + k2)) * transition / denominator


def stable_strength(l: Expr, transition: Expr, modulus: Expr) -> Expr:
    """The inelastic cross section times k/k2, with the determinant's squared ``modulus``."""
    weight = Named("weight", transition / modulus)  # the square could underflow
    return 4 * pi * (2 * l + 1) * transition * weight


def stable_loss_rate(l: Expr, transition: Expr, modulus: Expr) -> Expr:
    return 2 * k2 * stable_strength(l, transition, modulus)


def cross_section_kernels(
    d: Derivation, l: Expr, transition: Expr, modulus: Expr, divisors: list[Divisor]
) -> None:
    strength = Named("strength", stable_strength(l, transition, modulus))
    d.kernel(strength * k2 / k, where=k > 0, assuming=BOTH_OPEN, divisors=divisors)
    # The same, in a form that has its limits at k = 0.
    d.kernel(strength + Ratio(strength * (k2 - k), k), assuming=BOTH_OPEN, divisors=divisors)


@dwba.overlap.computed_as
def overlap(d: Derivation, l: Expr) -> None:
    d.kernel(Named("powers", q ** (l + 1) * q2 ** (l + 1)) * L(l, z, z2))


@dwba.overlap_equal.computed_as
def overlap_equal(d: Derivation, l: Expr) -> None:
    d.kernel(z ** (l + 1) * L(l, z, z))


@dwba.s12_dwba.computed_as
def s12_dwba(d: Derivation, l: Expr) -> None:
    f1, f2 = uncoupled_divisors(l)
    d.kernel(stable_s12(transition(l, z, z2), f1.value * f2.value), divisors=[f1, f2])


@dwba.loss_rate_dwba.computed_as
def loss_rate_dwba(d: Derivation, l: Expr) -> None:
    modulus, divisors = uncoupled_modulus(l)
    rate = stable_loss_rate(l, transition(l, z, z2), modulus)
    d.kernel(rate, assuming=BOTH_OPEN, divisors=divisors)


@inelastic.inelastic_cross_section_dwba.computed_as
def inelastic_cross_section_dwba(d: Derivation, l: Expr) -> None:
    f1, f2 = uncoupled_divisors(l)
    d.lemma(dwba.s12_dwba(l), stable_s12(transition(l, z, z2), f1.value * f2.value))
    cross_section_kernels(d, l, transition(l, z, z2), *uncoupled_modulus(l))


@dwba.wigner_coefficient.computed_as
def wigner_coefficient(d: Derivation, l: Expr) -> None:
    f2 = turned_jost(l, "f2", sqrt(gap), gap + depth2)
    form = dwba.wigner_numerator(l) / Named("modulus", AbsSquared(f2.value) / barrier(l, sqrt(gap)))
    d.kernel(form, assuming=[OPEN_AT_THRESHOLD], divisors=[threshold_divisor(l), f2])
