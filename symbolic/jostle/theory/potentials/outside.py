"""Beyond the ``outer`` radius V = 0, and the wave that arrives there gives the Jost function."""

from dataclasses import dataclass
from functools import cache

from sympy import Derivative, Expr, I, S, Subs, exp, sin

from jostle.algebra.catalogue import Derivation
from jostle.algebra.names import Named
from jostle.algebra.special_functions import Conj, Im, P, Q, hankel_polynomials, hplus, jhat, nhat
from jostle.theory.potentials import layers
from jostle.theory.potentials.layers import ARRIVING, Wave, outer, q, strength, wronskian, z
from jostle.theory.riccati import radial_equation
from jostle.theory.symbols import k, r


@dataclass(frozen=True)
class Matched:
    lemma: Derivation
    jost: Expr
    amplitudes: tuple[Named, Named]


def _outgoing(l: Expr, x: Expr) -> Expr:
    return exp(I * x) if l == 0 else I * exp(I * x) if l == -1 else hplus(l, x)


@cache
def matched(l: Expr) -> Matched:
    d = Derivation(f"the Jost function, l = {l}")
    outgoing, incoming = _outgoing(l, k * r), (-1) ** l * _outgoing(l, -k * r)
    f = k**l * wronskian(Wave(outgoing, k * _outgoing(l - 1, k * r)).at({r: outer}), ARRIVING)
    forward, backward = Named("f", f, "f(k)"), Named("f_minus", f.xreplace({k: -k}), "f(-k)")
    wave = I / 2 * (forward * incoming - backward * outgoing) / k ** (l + 1)
    d.step("Outside, the wave is free.", radial_equation(l, wave, k**2), 0)
    layers.prove_ends(d, l, wave, outer, ARRIVING, "The values match.", "The slopes match.")
    d.step(
        "The Wronskian with the outgoing wave picks out the Jost function.",
        k**l * Subs(outgoing * Derivative(wave, r) - Derivative(outgoing, r) * wave, r, outer),
        f,
    )
    return Matched(d, f, (forward, backward))


def _reduced(l: Expr, q_polynomial: Expr, p_polynomial: Expr) -> Expr:
    """exp(-ik outer) f, from the polynomials of the outgoing wave at k outer."""
    return wronskian(Wave(p_polynomial, q_polynomial / outer), ARRIVING) / outer**l


@cache
def written_out(l: Expr) -> tuple[Derivation, Expr]:
    """The outgoing wave is an exponential times a polynomial."""
    d, x = Derivation(f"the Jost function in polynomials, l = {l}"), k * outer
    pair = hankel_polynomials(int(l), x) if l.is_Integer else (Q(l, x), P(l, x))
    return d, d.step("Write it out.", matched(l).jost, exp(I * x) * _reduced(l, *pair))


@cache
def one_shell(l: Expr) -> tuple[Derivation, Expr]:
    d, x = Derivation(f"the Jost function of a shell, l = {l}"), k * outer
    free = layers.from_origin(l, entire=False).leaving.at({q: k})
    return d, d.step(
        "Within the shell the wave is free, and free waves have a known Wronskian.",
        matched(l).jost.xreplace(ARRIVING.becoming(layers.through_shell(free))),
        1 + strength * _outgoing(l, x) * (sin(x) if l == 0 else jhat(l, x)) / k,
    )


@cache
def even_and_odd(l: Expr) -> tuple[Derivation, Expr, Expr, Expr]:
    """R, X and Y in f(k) = exp(ikR) (X + iY) and f(-k) = exp(-ikR) (X - iY)."""
    d, x = Derivation(f"the even and odd parts, l = {l}"), k * outer
    if l.is_Integer:
        reach, pair = outer, hankel_polynomials(int(l), x)
        even, odd = (_reduced(l, *(part.coeff(I, n) for part in pair)) for n in (0, 1))
    else:
        waves = (Wave(f(l, x), k * f(l - 1, x)) for f in (nhat, jhat))
        reach, (even, odd) = S.Zero, (k**l * wronskian(wave, ARRIVING) for wave in waves)
    notes = {
        1: "Split the Jost function into a part that is even in k and one that is odd.",
        -1: "Reverse k. The wave inside depends only on the energy.",
    }
    for sign, note in notes.items():
        f = matched(l).jost.xreplace({k: sign * k})
        d.step(note, f, exp(sign * I * k * reach) * (even + sign * I * odd))
    return d, reach, even, odd


@cache
def in_parts(l: Expr) -> tuple[Derivation, Wave]:
    """A and B in f = A + i k**(2l + 1) B. They are entire in z = k**2, and real if V is."""
    d = Derivation(f"the entire parts, l = {l}")
    b, a = (wronskian(wave.at({r: outer}), ARRIVING) for wave in layers.about_the_origin(l))
    d.step(
        "For any value and slope at the edge, f is A + i k**(2l + 1) B with entire A and B.",
        matched(l).jost,
        (a + I * k ** (2 * l + 1) * b).xreplace({z: k**2}),
    )
    return d, Wave(a, b)


@cache
def inward_flux(l: Expr) -> Expr:
    """Im(A conj(B)) at real k, in the wave at the edge, where the free waves add no rounding."""
    a, b = in_parts(l)[1].at({z: k**2})
    return Derivation(f"the flux, l = {l}").step(
        "The free waves are real, and their Wronskian is 1.",
        Im(a * Conj(b)),
        Im(ARRIVING.value * Conj(ARRIVING.slope)),
        complex=ARRIVING,
    )
