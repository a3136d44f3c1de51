"""Inelastic cross sections and complex phases, exact and in the DWBA."""

from sympy import Expr, I, exp, log

from jostle.theory.algebra.catalogue import Derivation, Entry, formula
from jostle.theory.algebra.functions import Ratio
from jostle.theory.coupled import loss_rate_exact, s12_exact
from jostle.theory.dwba import OPEN, TWO_CHANNELS, inelastic_cross_section, loss_rate_dwba, s12_dwba
from jostle.theory.symbols import channel_2_closed, k


def _cross_section(d: Derivation, l: Expr, s12: Entry, loss_rate: Entry) -> Expr:
    d.vanishes(where=channel_2_closed)
    d.kernel(Ratio(loss_rate(l), 2 * k))
    return inelastic_cross_section(l, s12(l))


@formula(r"\sigma^{(1)}_{#,12}", *TWO_CHANNELS, domain=OPEN, returns="real")
def inelastic_cross_section_dwba(d: Derivation, l: Expr) -> Expr:
    """The partial cross section from channel 1 to channel 2, in the DWBA."""
    return _cross_section(d, l, s12_dwba, loss_rate_dwba)


@formula(r"\sigma_{#,12}", *TWO_CHANNELS, domain=OPEN, returns="real")
def inelastic_cross_section_exact(d: Derivation, l: Expr) -> Expr:
    """The partial cross section from channel 1 to channel 2, to all orders in the coupling."""
    return _cross_section(d, l, s12_exact, loss_rate_exact)


def _complex_phase(d: Derivation, s12: Expr) -> Expr:
    eta = log(s12) / (2 * I)
    d.step("It is half the complex phase of s12.", exp(2 * I * eta, evaluate=False), s12)
    return eta


@formula(r"\eta^{(1)}_{#,12}", *TWO_CHANNELS, domain="s12 != 0; principal logarithm")
def inelastic_phase_dwba(d: Derivation, l: Expr) -> Expr:
    """The complex phase of s12 in the DWBA. Its imaginary part is the attenuation."""
    return _complex_phase(d, s12_dwba(l))


@formula(r"\eta_{#,12}", *TWO_CHANNELS, domain="s12 != 0; principal logarithm")
def inelastic_phase_exact(d: Derivation, l: Expr) -> Expr:
    """The complex phase of the exact s12. Its imaginary part is the attenuation."""
    return _complex_phase(d, s12_exact(l))
