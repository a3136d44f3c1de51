"""Inelastic cross sections and complex phases, exact and in the DWBA."""

from sympy import Expr, I, exp, log

from jostle.algebra.catalogue import Derivation, Divisor, Entry, formula
from jostle.algebra.names import Named
from jostle.algebra.special_functions import Ratio
from jostle.theory import dwba
from jostle.theory.coupled import s12_exact
from jostle.theory.dwba import OPEN, TWO_CHANNELS, inelastic_cross_section, s12_dwba
from jostle.theory.inner_modes import Stable
from jostle.theory.symbols import BOTH_OPEN, channel_2_closed, k, k2, z, z2


def _cross_section(
    d: Derivation,
    l: Expr,
    s12: Entry,
    transition: Expr,
    det: Expr,
    modulus: Expr,
    divisors: list[Divisor],
) -> Expr:
    d.vanishes(where=channel_2_closed)
    d.lemma(s12(l), dwba.stable_s12(transition, det))
    strength = Named("strength", dwba.stable_strength(l, transition, modulus))
    d.kernel(strength * k2 / k, where=k > 0, assuming=BOTH_OPEN, divisors=divisors)
    # The same, in a form that has its limits at k = 0.
    d.kernel(strength + Ratio(strength * (k2 - k), k), assuming=BOTH_OPEN, divisors=divisors)
    return inelastic_cross_section(l, s12(l))


@formula(r"\sigma^{(1)}_{#,12}", *TWO_CHANNELS, domain=OPEN, returns="real", status="definition")
def inelastic_cross_section_dwba(d: Derivation, l: Expr) -> Expr:
    """The partial cross section from channel 1 to channel 2, in the DWBA."""
    (f1, f2), transition = dwba.uncoupled_divisors(l), dwba.transition(l, z, z2)
    det = f1.value * f2.value
    return _cross_section(d, l, s12_dwba, transition, det, *dwba.uncoupled_modulus(l))


@formula(r"\sigma_{#,12}", *TWO_CHANNELS, domain=OPEN, returns="real", status="definition")
def inelastic_cross_section_exact(d: Derivation, l: Expr) -> Expr:
    """The partial cross section from channel 1 to channel 2, to all orders in the coupling."""
    stable = Stable.of(l)
    return _cross_section(d, l, s12_exact, stable.transition, stable.det, *stable.modulus(d))


def _complex_phase(d: Derivation, s12: Expr) -> Expr:
    eta = log(s12) / (2 * I)
    d.step("It is half the complex phase of s12.", exp(2 * I * eta, evaluate=False), s12)
    return eta


@formula(
    r"\eta^{(1)}_{#,12}", *TWO_CHANNELS, domain="s12 != 0; principal logarithm", status="definition"
)
def inelastic_phase_dwba(d: Derivation, l: Expr) -> Expr:
    """The complex phase of s12 in the DWBA. Its imaginary part is the attenuation."""
    return _complex_phase(d, s12_dwba(l))


@formula(r"\eta_{#,12}", *TWO_CHANNELS, domain="s12 != 0; principal logarithm", status="definition")
def inelastic_phase_exact(d: Derivation, l: Expr) -> Expr:
    """The complex phase of the exact s12. Its imaginary part is the attenuation."""
    return _complex_phase(d, s12_exact(l))
