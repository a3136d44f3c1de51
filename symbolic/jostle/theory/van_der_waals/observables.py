"""What can be measured, from the two amplitudes A and B, which do not depend on s and y."""

from collections.abc import Callable

from sympy import Expr, I, Rational, exp, log, pi, symbols

from jostle.algebra.catalogue import Derivation
from jostle.algebra.special_functions import AbsSquared, Conj, hminus, hplus
from jostle.theory.potentials.observables import partial_loss_rate
from jostle.theory.potentials.pages import Page
from jostle.theory.single_channel import elastic_cross_section
from jostle.theory.symbols import k
from jostle.theory.van_der_waals.premises import SHORT_RANGE, formula, inward_flux, r, s, x, y, z
from jostle.theory.van_der_waals.series import incoming_amplitude, outgoing_amplitude

A, B = symbols("A B")
INCOMING, OUTGOING = A + z * Conj(B), B + z * Conj(A)
_S = -OUTGOING / INCOMING
_DOMAIN = f"k > 0, {SHORT_RANGE}"


def _amplitudes(l: Expr) -> dict[Expr, Expr]:
    return {A: incoming_amplitude(l), B: outgoing_amplitude(l)}


def _stepping(d: Derivation, l: Expr) -> Callable[[str, Expr, Expr], Expr]:
    """Like ``d.step``, but the proof is for any complex A and B, which are then put in."""

    def step(note: str, lhs: Expr, rhs: Expr) -> Expr:
        lemma = Derivation(d.title)
        lemma.step(note, lhs, rhs, complex=[A, B])
        Page(d, ()).apply(lemma, _amplitudes(l))
        return rhs.xreplace(_amplitudes(l))

    return step


def _far_out(l: Expr) -> Expr:
    return A * hminus(l, k * r) + B * hplus(l, k * r)


@formula("S_#", k, s, y, domain=_DOMAIN, status="definition")
def s_matrix(d: Derivation, l: Expr) -> Expr:
    """The S-matrix, from the incoming and the outgoing amplitude of the series."""
    _stepping(d, l)(
        "The equation is real, so the reflected wave is the conjugate of the falling one.",
        _far_out(l) + z * Conj(_far_out(l)),
        INCOMING * (hminus(l, k * r) - _S * hplus(l, k * r)),
    )
    return _S.xreplace(_amplitudes(l))


@formula(r"\eta_#", k, s, y, domain=_DOMAIN, modulo_pi=True, status="definition")
def phase_shift(d: Derivation, l: Expr) -> Expr:
    """The complex phase shift. Its formula holds modulo pi."""
    return log(_S.xreplace(_amplitudes(l))) / (2 * I)


@formula(r"\sigma_#", k, s, y, domain=_DOMAIN, returns="real", status="definition")
def cross_section(d: Derivation, l: Expr) -> Expr:
    """The partial elastic cross section."""
    ratio = AbsSquared(A + B + z * Conj(A + B)) / AbsSquared(INCOMING)
    note = "Insert the S-matrix."
    return _stepping(d, l)(note, elastic_cross_section(l, _S), pi * (2 * l + 1) / k**2 * ratio)


@formula(r"\beta_#", k, s, y, domain=_DOMAIN, returns="real", status="definition")
def loss_rate(d: Derivation, l: Expr) -> Expr:
    """The partial loss rate."""
    step, difference = _stepping(d, l), AbsSquared(A) - AbsSquared(B)
    falling = r ** Rational(3, 2) * exp(I * x)
    flux = d.step("The falling wave has unit flux at the origin.", inward_flux(falling), 1)
    step("Far out, the same flux is this.", inward_flux(_far_out(l)), k * difference)
    rate = 8 * pi * (2 * l + 1) * y * difference / ((1 + y) ** 2 * k * AbsSquared(INCOMING))
    step("Insert the S-matrix.", partial_loss_rate(l, _S), rate)
    return rate.xreplace({difference: flux / k}).xreplace(_amplitudes(l))
