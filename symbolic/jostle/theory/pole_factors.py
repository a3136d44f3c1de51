"""The zeros of the Jost function nearest to threshold, and the phases and rates that they shape.

A zero p comes with its mirror image -p*, so each factor F below has F(-k) = F(k)* for real k.
"""

from sympy import Expr, I, Poly, Subs, Symbol, atan, exp, log, pi, powdenest, sqrt

from jostle.algebra.catalogue import Derivation, Entry, formula
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared, Conj
from jostle.theory.dwba import loss_rate
from jostle.theory.single_channel import elastic_cross_section
from jostle.theory.symbols import (
    CHANNEL_1_OPEN,
    amplitude,
    binding,
    binding2,
    k,
    pole_im,
    pole_re,
    re_c,
    re_e,
)

pole = pole_re + I * pole_im
mirror = pole_re - I * pole_im
ONE, TWO, PAIR = (binding,), (pole_re, pole_im), (binding, binding2)
BACKGROUND = (amplitude, re_c, re_e)

ONE_POLE = I * (k - I * binding)
TWO_POLES = (mirror + k) * (pole - k)
AXIS_PAIR = -(k - I * binding) * (k - I * binding2)


def _factor(d: Derivation, product: Expr, *zeros: Expr) -> Expr:
    for zero in zeros:
        d.step("It vanishes at its zero.", Subs(product, k, zero), 0)
    d.step("Reversing k conjugates it.", Subs(product, k, -k), Conj(product))
    return product.expand().collect(k, lambda coefficient: coefficient.factor())


@formula(
    r"F^{\mathrm{one}}",
    k,
    *ONE,
    domain="k >= 0; binding < 0 for a virtual state",
    status="definition",
)
def one_pole_factor(d: Derivation, l: Expr) -> Expr:
    """The factor of one zero on the imaginary axis, a bound or a virtual state."""
    return _factor(d, ONE_POLE, I * binding)


@formula(r"F^{\mathrm{two}}", k, *TWO, domain="k >= 0", status="definition")
def two_pole_factor(d: Derivation, l: Expr) -> Expr:
    """The factor of a resonance, a zero off the imaginary axis with its mirror image."""
    return _factor(d, TWO_POLES, pole, -mirror)


@formula(r"F^{\mathrm{pair}}", k, *PAIR, domain="k >= 0", status="definition")
def axis_pair_factor(d: Derivation, l: Expr) -> Expr:
    """The factor of two zeros on the imaginary axis, which a resonance becomes when it binds."""
    return _factor(d, AXIS_PAIR, I * binding, I * binding2)


FACTORS = {"one_pole": one_pole_factor, "two_pole": two_pole_factor, "axis_pair": axis_pair_factor}


def _resonant_phase(d: Derivation, l: Expr, factor: Entry) -> Expr:
    polynomial = factor.derive(l).result.expand()
    eta = -atan(polynomial.coeff(I, 1).factor() / polynomial.coeff(I, 0))
    half_phase = log(factor(l, k=-k) / factor(l)) / (2 * I)
    return d.step("It is half the phase of F(-k)/F(k).", half_phase, eta, modulo_pi=True)


@formula(r"\eta^{\mathrm{one}}", k, *ONE, domain="binding != 0", returns="real", modulo_pi=True)
def one_pole_phase(d: Derivation, l: Expr) -> Expr:
    """The resonant phase of one zero on the imaginary axis."""
    return _resonant_phase(d, l, one_pole_factor)


@formula(r"\eta^{\mathrm{two}}", k, *TWO, domain="k >= 0", returns="real", modulo_pi=True)
def two_pole_phase(d: Derivation, l: Expr) -> Expr:
    """The phase of a resonance.

    The kernel's rises continuously from 0 to pi.
    """
    return _resonant_phase(d, l, two_pole_factor)


@formula(r"\eta^{\mathrm{pair}}", k, *PAIR, domain="k >= 0", returns="real", modulo_pi=True)
def axis_pair_phase(d: Derivation, l: Expr) -> Expr:
    """The resonant phase of two zeros on the imaginary axis.

    The kernel's is continuous from 0.
    """
    return _resonant_phase(d, l, axis_pair_factor)


def _lorentzian(d: Derivation, l: Expr) -> tuple[Expr, Named]:
    """abs(F)**2 of a resonance with the square completed in the energy, and the width in it."""
    factor = two_pole_factor.derive(l).result
    modulus = Poly((factor * factor.xreplace({I: -I})).expand(), k)
    position = Named("energy", -modulus.coeff_monomial(k**2) / 2, "E_r")
    width_squared = 4 * (modulus.coeff_monomial(1) - position.definition**2).expand()
    # Of the two roots, this one is positive for a decaying state, with Re p > 0 > Im p.
    gamma = Named("width", -powdenest(sqrt(width_squared), force=True), r"\Gamma")
    completed = (k**2 - position) ** 2 + gamma**2 / 4
    return d.step("Complete the square.", AbsSquared(two_pole_factor(l)), completed), gamma


@formula(r"\sigma^{\mathrm{BW}}_#", k, *TWO, domain="k >= 0", returns="real", status="ansatz")
def breit_wigner(d: Derivation, l: Expr) -> Expr:
    """The Breit-Wigner form, the elastic cross section of a resonance without background."""
    lorentzian, gamma = _lorentzian(d, l)
    d.closed_form(pi * (2 * l + 1) / pole_re**2 * gamma**2 / lorentzian)
    return elastic_cross_section(l, two_pole_factor(l, k=-k) / two_pole_factor(l))


def background_rate(l: Expr) -> Expr:
    """The loss rate without its pole factor: the threshold law times the background."""
    return 2 * pi * (2 * l + 1) * amplitude**2 * k ** (2 * l) * exp(re_c * k**2 + re_e * k**4)


def shape_function(d: Derivation, l: Expr, factor: Entry, modulus: Expr) -> Expr:
    """The loss rate under ``factor``, whose squared modulus is ``modulus``."""
    phase = Symbol("x")  # every imaginary part of the exponent
    exponent = re_c * k**2 + re_e * k**4 + I * phase
    s12 = amplitude * k**l * sqrt(k) * exp(exponent / 2) / factor(l)
    note = "The odd coefficients are imaginary, so only the even ones reach the loss rate."
    return d.step(note, loss_rate(l, s12), background_rate(l) / modulus, assuming=[CHANNEL_1_OPEN])


@formula(
    r"\beta^{\mathrm{one}}_#",
    k,
    *ONE,
    *BACKGROUND,
    domain="k >= 0",
    returns="real",
    status="ansatz",
)
def one_pole_loss_rate(d: Derivation, l: Expr) -> Expr:
    """The shape function of the loss rate near a bound or a virtual state."""
    return shape_function(d, l, one_pole_factor, k**2 + binding**2)


@formula(
    r"\beta^{\mathrm{two}}_#",
    k,
    *TWO,
    *BACKGROUND,
    domain="k >= 0",
    returns="real",
    status="ansatz",
)
def two_pole_loss_rate(d: Derivation, l: Expr) -> Expr:
    """The shape function of the loss rate near a resonance."""
    return shape_function(d, l, two_pole_factor, _lorentzian(d, l)[0])


@formula(
    r"\beta^{\mathrm{pair}}_#",
    k,
    *PAIR,
    *BACKGROUND,
    domain="k >= 0",
    returns="real",
    status="ansatz",
)
def axis_pair_loss_rate(d: Derivation, l: Expr) -> Expr:
    """The shape function of the loss rate near two zeros on the imaginary axis."""
    return shape_function(d, l, axis_pair_factor, (k**2 + binding**2) * (k**2 + binding2**2))
