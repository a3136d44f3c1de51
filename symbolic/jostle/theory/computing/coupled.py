"""The coupled wells, on inner modes that lose no digits at weak coupling."""

from sympy import Expr, I, Subs, Symbol, exp
from sympy import ImmutableMatrix as Matrix

from jostle.algebra.catalogue import Derivation
from jostle.algebra.names import Named, without_names
from jostle.theory import coupled, inelastic
from jostle.theory.computing.dwba import cross_section_kernels, stable_loss_rate
from jostle.theory.computing.inner_modes import StableModes
from jostle.theory.dwba import s12_dwba
from jostle.theory.symbols import BOTH_OPEN, coupling, k, k2


def with_determinant(d: Derivation, l: Expr) -> StableModes:
    """The stable modes, and the lemma that gives the Jost determinant in terms of them."""
    stable = StableModes.of(l)
    d.lemma(coupled.jost_determinant(l), exp(I * (k + k2)) * stable.det)
    return stable


@coupled.jost_matrix.computed_as
def jost_matrix(d: Derivation, l: Expr) -> None:
    d.kernel(StableModes.of(l).jost_matrix())


@coupled.coupled_s_matrix.computed_as
def coupled_s_matrix(d: Derivation, l: Expr) -> None:
    stable = with_determinant(d, l)
    s11, s22 = (1 + 2 * I * (k, k2)[i] ** (2 * l + 1) * stable.elastic(i) for i in range(2))
    s12 = Named("s12", stable.s12)
    d.kernel(Matrix([[s11, s12], [s12, s22]]), divisors=stable.divisors)


@coupled.s12_exact.computed_as
def s12_exact(d: Derivation, l: Expr) -> None:
    stable, tangent = with_determinant(d, l), Symbol("x")
    d.kernel(stable.s12, divisors=stable.divisors)
    slope = without_names(StableModes(l, tangent).s12) / coupling
    d.step(
        "The tangent x of the mixing angle vanishes with v, so the first order is the DWBA.",
        coupling * Subs(Subs(slope, tangent, 0), coupling, 0),
        s12_dwba(l),
    )


@coupled.loss_rate_exact.computed_as
def loss_rate_exact(d: Derivation, l: Expr) -> None:
    stable = StableModes.of(l)
    d.lemma(coupled.s12_exact(l), stable.s12)
    modulus, divisors = stable.modulus(d)
    d.kernel(stable_loss_rate(l, stable.transition, modulus), assuming=BOTH_OPEN, divisors=divisors)


@inelastic.inelastic_cross_section_exact.computed_as
def inelastic_cross_section_exact(d: Derivation, l: Expr) -> None:
    stable = StableModes.of(l)
    cross_section_kernels(d, l, stable.transition, *stable.modulus(d))
    d.lemma(coupled.s12_exact(l), stable.s12)
