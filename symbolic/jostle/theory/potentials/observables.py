"""What can be measured, from the Jost function of any potential."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Protocol

from sympy import (
    Derivative,
    Expr,
    I,
    S,
    Subs,
    atan,
    cos,
    count_ops,
    exp,
    log,
    pi,
    sin,
    symbols,
)

from jostle.algebra.catalogue import ANY_L, Derivation, Returns, Status
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared, Conj, Im
from jostle.theory.potentials.exponentials import factored
from jostle.theory.potentials.pages import Page
from jostle.theory.single_channel import elastic_cross_section
from jostle.theory.symbols import k

X, Y, R, A, B, A1, B1, FLUX = symbols("X Y R A B A1 B1 flux")
_S = exp(-2 * I * k * R) * (X - I * Y) / (X + I * Y)


class Split(NamedTuple):
    """f(k) = exp(ik reach) (even + i odd), and f(-k)."""

    forward: Expr
    backward: Expr
    reach: Expr
    even: Expr
    odd: Expr


class Method(Protocol):
    """A way to solve the radial equation. It writes its steps on the page."""

    def jost(self, page: Page, l: Expr) -> Expr: ...

    def split(self, page: Page, l: Expr) -> Split: ...

    def at_threshold(self, page: Page, l: Expr, terms: int) -> list[tuple[Expr, Expr]]:
        """The first coefficients in k**2 of A and B, where f = A + i k**(2l + 1) B."""


@dataclass(frozen=True)
class Problem:
    method: Method
    absorbs: bool


@dataclass(frozen=True)
class Observable:
    function: Callable[[Page, Problem, Expr], Expr]
    symbol: str
    domain: str
    """Of k. It is empty for what belongs to the threshold."""
    returns: Returns
    """For a real potential."""
    status: Status = "derived"


OBSERVABLES: dict[str, Observable] = {}
_Function = Callable[[Page, Problem, Expr], Expr]


def _observable(
    symbol: str, domain: str, returns: Returns, status: Status = "derived"
) -> Callable[[_Function], _Function]:
    def enter(function: _Function) -> _Function:
        OBSERVABLES[function.__name__] = Observable(function, symbol, domain, returns, status)
        return function

    return enter


def partial_loss_rate(l: Expr, s: Expr) -> Expr:
    return 2 * pi * (2 * l + 1) * (1 - AbsSquared(s)) / k


def _in_parts(
    page: Page, problem: Problem, l: Expr, note: str, lhs: Expr, rhs: Expr, modulo_pi: bool = False
) -> Expr:
    """Prove ``lhs == rhs`` for any X, Y and R, and put in those of the potential."""
    split, lemma = problem.method.split(page, l), Derivation(page.derivation.title)
    lemma.step(note, lhs, rhs, modulo_pi=modulo_pi, complex=[X, Y] if problem.absorbs else [])
    values = {R: split.reach, X: split.even, Y: split.odd}
    page.apply(lemma, values)
    return S(rhs).xreplace(values)


@_observable("f_#", "complex k", "complex")
def jost(page: Page, problem: Problem, l: Expr) -> Expr:
    """The Jost function, the weight of the incoming wave in the regular solution."""
    return problem.method.jost(page, l)


@_observable("S_#", "complex k other than the zeros of the Jost function", "complex", "definition")
def s_matrix(page: Page, problem: Problem, l: Expr) -> Expr:
    """The S-matrix, the outgoing wave's amplitude over the incoming wave's."""
    split = problem.method.split(page, l)
    return split.backward / split.forward


@_observable(r"\eta_#", "k >= 0", "real")
def phase_shift(page: Page, problem: Problem, l: Expr) -> Expr:
    """The phase shift. Its formula holds modulo pi."""
    note = "It is half the phase of the S-matrix."
    return _in_parts(page, problem, l, note, log(_S) / (2 * I), -k * R - atan(Y / X), True)


@_observable(r"\sigma_#", "k >= 0", "real", "definition")
def cross_section(page: Page, problem: Problem, l: Expr) -> Expr:
    """The partial elastic cross section."""
    sine = X * sin(k * R) + Y * cos(k * R)
    ratio = AbsSquared(sine) / AbsSquared(X + I * Y) if problem.absorbs else sine**2 / (X**2 + Y**2)
    note = "Insert the S-matrix." + " A real potential has real parts." * (not problem.absorbs)
    sigma = 4 * pi * (2 * l + 1) / k**2 * ratio
    return _in_parts(page, problem, l, note, elastic_cross_section(l, _S), sigma)


@_observable(r"\beta_#", "k >= 0", "real", "definition")
def loss_rate(page: Page, problem: Problem, l: Expr) -> Expr:
    """The partial loss rate."""
    note, rate = "A real potential has real parts, and loses nothing.", S.Zero
    if problem.absorbs:
        note = "Insert the S-matrix."
        rate = 8 * pi * (2 * l + 1) / k * Im(X * Conj(Y)) / AbsSquared(X + I * Y)
    return _in_parts(page, problem, l, note, partial_loss_rate(l, _S), rate)


def _tangent(l: Expr, a: Expr, b: Expr) -> Expr:
    """tan(eta), where f = a + i k**(2l + 1) b."""
    s = _S.xreplace({R: S.Zero, X: a, Y: k ** (2 * l + 1) * b})
    return (s - 1) / (I * (s + 1))


@cache
def _length(l: Expr) -> tuple[Derivation, Expr]:
    d, a, b = Derivation("scattering_length"), A + A1 * k**2, B + B1 * k**2
    note = "The tangent of the phase shift, with both parts of f in powers of the energy."
    ratio = d.step(note, -_tangent(l, a, b) / k ** (2 * l + 1), b / a)
    return d, d.step("Set k = 0.", Subs(ratio, k, 0), B / A)


@cache
def _range() -> tuple[Derivation, Expr]:
    d, a, b = Derivation("effective_range"), A + A1 * k**2, B + B1 * k**2
    note = "The cotangent of the phase shift, with both parts of f in powers of the energy."
    ratio = d.step(note, k / _tangent(S.Zero, a, b), -a / b)
    curvature = Subs(Derivative(ratio, k, 2), k, 0)
    return d, d.step("Its second order in k.", curvature, 2 * (A * B1 - A1 * B) / B**2)


def _at_threshold(page: Page, problem: Problem, l: Expr, lemma: Derivation, result: Expr) -> Expr:
    orders = problem.method.at_threshold(page, l, 1 + result.has(A1))
    values = {A1: page.symbol("A1"), B1: page.symbol("B1")}
    for n, (pair, found) in enumerate(zip([(A, B), (A1, B1)], orders, strict=False)):
        for symbol, letter, value in zip(pair, "AB", found, strict=True):
            values[symbol] = page.shortened(f"{letter}{n}", value, f"{letter}_{n}")
    page.apply(lemma, values)
    result = result.xreplace(values)
    shortest = min((result, result.expand(), factored(result)), key=count_ops)
    return page.derivation.step("Simplify.", result, shortest, given=result.atoms(Named))


@_observable("a_#", "", "real")
def scattering_length(page: Page, problem: Problem, l: Expr) -> Expr:
    """The scattering length, the limit of -tan(eta) / k**(2l + 1) at threshold."""
    return _at_threshold(page, problem, l, *_length(l))


@_observable(r"r_{\mathrm{eff}}", "", "real")
def effective_range(page: Page, problem: Problem, l: Expr) -> Expr:
    """The effective range of the s-wave, twice the coefficient of k**2 in k / tan(eta)."""
    return _at_threshold(page, problem, l, *_range())


@cache
def for_computing() -> dict[str, Expr]:
    """The same quantities from A and B, without a cancellation at small k or weak loss."""
    d, l = Derivation("the forms for computing"), ANY_L
    odd = Named("odd", k ** (2 * l + 1) * B)
    s, size = _S.xreplace({R: S.Zero, X: A, Y: odd}), AbsSquared(A + I * odd)
    weight, phase, flux = 4 * pi * (2 * l + 1), log(s) / (2 * I), Im(A * Conj(B))
    forms = {
        "small_phase": (phase, -atan(odd / A)),
        "large_phase": (phase, atan(A / odd) + pi / 2),
        "cross_section": (
            elastic_cross_section(l, s),
            weight * AbsSquared(k ** (2 * l) * B) / size,
        ),
        "loss_rate": (partial_loss_rate(l, s), 2 * weight * k ** (2 * l) * flux / size),
    }
    found = {
        name: d.step(name, *sides, modulo_pi=sides[0] == phase, complex=[A, B])
        for name, sides in forms.items()
    }
    return found | {
        "flux": flux,
        "loss_rate": found["loss_rate"].xreplace({flux: FLUX}),
        "scattering_length": _length(l)[1],
        "effective_range": _range()[1],
    }
