"""Inelastic cross sections and complex phases, exact and in the DWBA."""

from sympy import Expr, I, exp, log

from jostle.algebra.catalogue import Derivation, formula
from jostle.theory.coupled import s12_exact
from jostle.theory.dwba import OPEN, TWO_CHANNELS, inelastic_cross_section, s12_dwba
from jostle.theory.symbols import channel_2_closed


@formula(r"\sigma^{(1)}_{#,12}", *TWO_CHANNELS, domain=OPEN, returns="real", status="definition")
def inelastic_cross_section_dwba(d: Derivation, l: Expr) -> Expr:
    """The partial cross section from channel 1 to channel 2, in the DWBA."""
    d.vanishes(where=channel_2_closed)
    return inelastic_cross_section(l, s12_dwba(l))


@formula(r"\sigma_{#,12}", *TWO_CHANNELS, domain=OPEN, returns="real", status="definition")
def inelastic_cross_section_exact(d: Derivation, l: Expr) -> Expr:
    """The partial cross section from channel 1 to channel 2, to all orders in the coupling."""
    d.vanishes(where=channel_2_closed)
    return inelastic_cross_section(l, s12_exact(l))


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
