"""The rate coefficient K at the lowest temperatures, and at high ones.

K is defined by dn/dt = -K n**2 for identical particles, and by dn_A/dt = -K n_A n_B for others.
Euler's integral for the gamma function is a premise.
"""

from sympy import Derivative, Expr, Rational, S, Subs, Symbol, exp, gamma, pi, sqrt, symbols

from jostle.algebra.catalogue import Derivation
from jostle.algebra.names import Named
from jostle.theory.potentials.pages import Page
from jostle.theory.symbols import k as any_k
from jostle.theory.van_der_waals.premises import POTENTIAL, formula, r, y
from jostle.theory.van_der_waals.threshold import a_bar, threshold_coefficient, threshold_loss

k, T, b = symbols("k T b", positive=True)  # T stands for k_B T
_COLD = "y = 1, T << 1"


def _thermal_average(d: Derivation, power: Expr) -> Expr:
    """Of k**power."""
    v, energy = Symbol("v", positive=True), Named("v", k**2 / T)
    weight = 4 / sqrt(pi) * k**2 / T ** Rational(3, 2) * exp(-(k**2) / T)
    euler = v ** ((power + 1) / 2) * exp(-v)
    d.step(
        "Weighted with Maxwell's distribution, this power of k is the integrand of Euler's gamma "
        "function in v.",
        weight * k**power,
        2 / sqrt(pi) * T ** (power / 2) * euler.xreplace({v: energy}) * Derivative(energy, k),
    )
    return 2 / sqrt(pi) * T ** (power / 2) * gamma((power + 3) / 2)


def _universal(d: Derivation, l: Expr) -> Expr:
    """The rate of one wave near threshold, over k**(2l)."""
    rate = 2 * pi * (2 * l + 1) * Subs(threshold_loss(l), y, 1) / any_k
    coefficient = 8 * pi * (2 * l + 1) * threshold_coefficient(l)
    note = f"The rate of the wave l = {l} by its threshold law. At y = 1, s drops out."
    d.step(note, rate, coefficient * any_k ** (2 * l))
    return coefficient


@formula(r"K_{\mathrm{d}}", domain=_COLD, returns="real")
def universal_rate_distinguishable(d: Derivation, l: Expr) -> Expr:
    """The universal rate coefficient of distinguishable particles."""
    return d.step("Only the s-wave is left.", _universal(d, S.Zero), 8 * pi * a_bar)


@formula(r"K_{\mathrm{b}}", domain=_COLD, returns="real")
def universal_rate_bosons(d: Derivation, l: Expr) -> Expr:
    """The universal rate coefficient of identical bosons."""
    note = "Only the s-wave is left, and it counts twice."
    return d.step(note, 2 * _universal(d, S.Zero), 16 * pi * a_bar)


@formula(r"K_{\mathrm{f}}", T, domain=_COLD, returns="real")
def universal_rate_fermions(d: Derivation, l: Expr) -> Expr:
    """The universal rate coefficient of identical fermions, at the temperature T."""
    rate = 2 * _universal(d, S.One) * _thermal_average(d, S(2))
    gammas = gamma(Rational(1, 4)) ** 6 / gamma(Rational(3, 4)) ** 2
    note = "Only the p-wave is left, and it counts twice."
    return d.step(note, rate, gammas * a_bar**3 * T / (2 * pi))


def _barrier(d: Derivation, squared: Expr) -> Expr:
    """The height of the barrier, for this square of the angular momentum."""
    any_square, lemma = Symbol("L", positive=True), Derivation(d.title)
    effective, place = any_square / r**2 + POTENTIAL, (3 / any_square) ** Rational(1, 4)
    height = 2 * (any_square / 3) ** Rational(3, 2)
    lemma.step("The barrier is level here.", Subs(Derivative(effective, r), r, place), 0)
    lemma.step("Its height there.", Subs(effective, r, place), height)
    Page(d, ()).apply(lemma, {any_square: squared})
    return height.xreplace({any_square: squared})


@formula(r"E^{\mathrm{top}}_#", domain="l >= 1", returns="real")
def barrier_top(d: Derivation, l: Expr) -> Expr:
    """The energy at the top of the centrifugal barrier."""
    return _barrier(d, l * (l + 1))


@formula(r"\sigma_{\mathrm{L}}", k, domain="y = 1, k >> 1", returns="real")
def langevin_cross_section(d: Derivation, l: Expr) -> Expr:
    """The classical cross section for crossing the centrifugal barrier."""
    height = _barrier(d, k**2 * b**2)
    largest = Named("b_c", sqrt(3) / (2 * k) ** Rational(1, 3), r"b_{\mathrm{c}}")
    note = "With this impact parameter for b, the energy just reaches the top."
    d.step(note, height.xreplace({b: largest}), k**2)
    note = "Every smaller impact parameter leads to loss."
    return d.step(note, pi * largest**2, 3 * pi / (2 * k) ** Rational(2, 3))


@formula(r"K_{\mathrm{L}}", T, domain="y = 1, T >> 1", returns="real")
def langevin_rate(d: Derivation, l: Expr) -> Expr:
    """The Langevin limit of the rate coefficient at the temperature T, for any statistics."""
    third = Rational(1, 3)
    factor = Named("c", 3 * pi * 2**third)
    note = "The rate is the velocity 2k times the cross section."
    d.step(note, 2 * k * langevin_cross_section(l), factor * k**third)
    return d.step(
        "Average it.",
        factor * _thermal_average(d, third),
        2 ** (7 * third) * sqrt(pi) * gamma(2 * third) * T ** (third / 2),
    )
