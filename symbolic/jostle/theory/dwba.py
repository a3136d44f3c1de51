"""Loss to a second channel, to first order in the coupling (distorted-wave Born approximation)."""

from sympy import Derivative, Expr, I, Subs, Symbol, pi, sqrt

from jostle.algebra.catalogue import Derivation, formula
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared, D, L, jhat, u, w
from jostle.theory.riccati import wronskian
from jostle.theory.single_channel import born_integral, jost, real_part, regular_wave
from jostle.theory.symbols import (
    BOTH_OPEN,
    channel_2_closed,
    coupling,
    depth,
    depth2,
    gap,
    k,
    k2,
    q,
    q2,
    r,
    spacing,
    z,
    z2,
)

TWO_CHANNELS = (k, depth, depth2, gap, coupling)
OPEN = "k >= 0; zero where channel 2 is closed"


@formula("I_#", k, depth, depth2, gap, domain="k >= 0", returns="real or imaginary")
def overlap(d: Derivation, l: Expr) -> Expr:
    """The overlap integral of the two inner waves over the well.

    It is the integral of j_l(q r) j_l(q2 r) from 0 to 1.
    Where q = q2 the formula is 0/0, and its limit is ``overlap_equal``.
    """
    first, second = jhat(l, q * r), jhat(l, q2 * r)
    # Both waves feel the same centrifugal term, so their Wronskian's slope is their product.
    antiderivative = (first.diff(r) * second - first * second.diff(r)).expand() / spacing
    d.step("An antiderivative.", Derivative(antiderivative, r), first * second)
    d.step(
        "It vanishes at the origin.",
        antiderivative,
        (q * q2) ** (l + 1) * r ** (2 * l + 3) * L(l, q**2 * r**2, q2**2 * r**2),
    )
    a, b = Symbol("x"), Symbol("y")
    d.step(
        "L in terms of divided differences, which have a Taylor series for y near x.",
        L(l, a, b),
        L.from_differences(u(l - 1, a), u(l, a), D(l - 1, a, b), D(l, a, b)),
    )
    higher = u(l + 1, a), u(l, b)
    d.step("L from one order to the next.", L(l, a, b), L.lowered(b, *higher, L(l + 1, a, b)))
    d.step("And back.", L(l + 1, a, b), L.raised(b, *higher, L(l, a, b)))
    at_edge = wronskian(second, first) / spacing
    return d.step("So the integral is its value at the edge.", Subs(antiderivative, r, 1), at_edge)


@formula("I^{=}_#", k, depth, domain="k >= 0", returns="real")
def overlap_equal(d: Derivation, l: Expr) -> Expr:
    """The overlap integral where the two inner wave numbers are equal."""
    x = Symbol("x")  # the spacing
    numerator = (spacing * overlap.derive(l).result).xreplace({q2: sqrt(q**2 + x)})
    limit = (jhat(l, q) ** 2 - jhat(l - 1, q) * jhat(l + 1, q)) / 2
    d.step("The overlap's numerator vanishes with the spacing x.", Subs(numerator, x, 0), 0)
    d.step("So the limit is its slope.", Subs(Derivative(numerator, x), x, 0), limit)
    d.step(
        "That is the integral of the square.",
        Derivative(r * limit.xreplace({q: q * r}), r),
        jhat(l, q * r) ** 2,
    )
    return limit


def inelastic_cross_section(l: Expr, s12: Expr) -> Expr:
    """The partial cross section that belongs to an off-diagonal element of the S-matrix."""
    return pi * (2 * l + 1) / k**2 * AbsSquared(s12)


def loss_rate(l: Expr, s12: Expr) -> Expr:
    """The relative velocity, 2k, times the inelastic cross section."""
    return 2 * k * inelastic_cross_section(l, s12)


@formula(
    "s^{(1)}_{#,12}",
    *TWO_CHANNELS,
    domain="k >= 0; k2 = +i abs(k2) if channel 2 is closed",
    status="definition",
)
def s12_dwba(d: Derivation, l: Expr) -> Expr:
    """The off-diagonal element of the S-matrix, to first order in the coupling."""
    first = regular_wave(l) / jost(l)
    second = regular_wave(l, k2, q2) / jost(l, k=k2, depth=depth2)
    integrand = 2 * first * coupling * second / (I * sqrt(k) * sqrt(k2))
    waves = jhat(l, q * r) * jhat(l, q2 * r)
    constant = integrand / waves
    d.step("All but the two waves can be taken out of the integral.", Derivative(constant, r), 0)
    return constant * overlap(l)


@formula(r"\beta^{(1)}_#", *TWO_CHANNELS, domain=OPEN, returns="real", status="definition")
def loss_rate_dwba(d: Derivation, l: Expr) -> Expr:
    """The partial two-body loss rate, to first order in the coupling."""
    d.vanishes(where=channel_2_closed)
    moduli = AbsSquared(jost(l)) * AbsSquared(jost(l, k=k2, depth=depth2))
    waves = (k * k2) ** (2 * l + 1) / (k * (q * q2) ** (2 * l + 2))
    d.closed_form(
        8 * pi * (2 * l + 1) * coupling**2 * waves * overlap(l) ** 2 / moduli, assuming=BOTH_OPEN
    )
    return loss_rate(l, s12_dwba(l))


def wigner_numerator(l: Expr) -> Expr:
    """The Wigner coefficient without the Jost function of channel 2."""
    ratio = gap ** (l / 2) * L(l, depth, gap + depth2) / (w(l, 0) * u(l - 1, depth))
    return 8 * pi * (2 * l + 1) * coupling**2 * sqrt(gap) * Named("ratio", ratio, "R") ** 2


@formula(r"C^{(1)}_#", depth, depth2, gap, coupling, domain="zero for gap <= 0", returns="real")
def wigner_coefficient(d: Derivation, l: Expr) -> Expr:
    """The constant C of the Wigner threshold law: the loss rate tends to C k**(2l)."""
    d.vanishes(where=gap <= 0)
    moduli = AbsSquared(jost(l)) * AbsSquared(jost(l, k=k2, depth=depth2))
    regular = d.step(
        "The loss rate is k**(2l) times a function that is regular at k = 0.",
        loss_rate_dwba(l) / k ** (2 * l),
        8 * pi * (2 * l + 1) * coupling**2 * k2 ** (2 * l + 1) * L(l, z, z2) ** 2 / moduli,
        assuming=BOTH_OPEN,
    )
    entire = d.step(
        "The Jost function is regular there.",
        jost(l),
        real_part(l) - I * k ** (2 * l + 1) * born_integral(l),
    )
    d.step("Its value at k = 0.", Subs(real_part(l), k, 0), w(l, 0) * u(l - 1, depth))
    return d.step(
        "Set k = 0.",
        Subs(regular.xreplace({jost(l): entire}), k, 0),
        wigner_numerator(l) / AbsSquared(jost(l, k=sqrt(gap), depth=depth2)),
    )
