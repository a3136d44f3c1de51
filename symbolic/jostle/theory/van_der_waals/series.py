"""The solution at any energy, as a series of Bessel functions.

The recurrence is proved. The exponent nu and the amplitudes far out are Gao's, in another form.
"""

from functools import cache
from typing import NamedTuple

from sympy import (
    Expr,
    Function,
    I,
    S,
    Sum,
    Symbol,
    acos,
    binomial,
    exp,
    factor,
    factorial,
    gamma,
    oo,
    pi,
    sqrt,
)

from jostle.algebra.catalogue import Derivation
from jostle.algebra.names import Named
from jostle.theory.symbols import k
from jostle.theory.van_der_waals.premises import J, bessel_order, formula, r, radial_equation, t, x

delta = Named("delta", k**2 / 16, r"\Delta")
E, F = Function("E"), Function("F")  # of l and t
m = Symbol("m")


def cubic(order: Expr, at: Expr) -> Expr:
    return at * (at - order) * (at + order)


def _gammas(order: Expr, at: Expr) -> Expr:
    return gamma(1 + at) * gamma(1 + at - order) * gamma(1 + at + order)


@formula(r"E_#(t - 1)", domain="any order t")
def series_recurrence(d: Derivation, l: Expr) -> Expr:
    """The recurrence for the coefficients of the series. F tends to 1 at large t."""
    order = bessel_order(l)
    d.step(
        "The radial equation links a Bessel function of the order t to its two neighbours.",
        r ** (S(3) / 2) / 4 * radial_equation(l, k, sqrt(r) * J(t, x)),
        (t**2 - order**2) * J(t, x) + delta * (J(t - 1, x) + J(t + 1, x)) / t,
    )
    below, here, above = ((t + n) * (-delta) ** n * E(l, t + n) for n in (-1, 0, 1))
    collected = (t**2 - order**2) * here + delta * (below / (t - 1) + above / (t + 1))
    lowered = cubic(order, t) * E(l, t) - delta**2 * E(l, t + 1)
    in_f = {E(l, at): F(l, at) / _gammas(order, at) for at in (t, t + 1)}
    d.step(
        "So sum over t in steps of 1. Let each coefficient be t E(t), and gain a factor -k**2/16 "
        "at each step. Each order then has this factor, which must vanish.",
        collected,
        lowered - E(l, t - 1),
    )
    d.step(
        "With three gamma functions divided out of E, the recurrence has a solution F that tends "
        "to 1.",
        lowered.xreplace(in_f) * _gammas(order, t - 1),
        F(l, t) - delta**2 * F(l, t + 1) / (cubic(order, t) * cubic(order, t + 1)),
        given=[order],
    )
    return d.step("Solve for the lowest order.", collected + E(l, t - 1), lowered)


@cache
def tail_weights(order: Expr) -> tuple[Expr, ...]:
    """F is the sum of f[m] t!/(t + m)!, and its recurrence links five f by these weights.

    With g[m] = (m + 1) f[m + 1], the sum over i of weights[i](m + i) g[m + i] is -Delta**2 f[m].
    """
    d, quartic = Derivation("the tail of F"), cubic(order, t - 1) * cubic(order, t) / (t * (t - 1))

    def basis(n: Expr, at: Expr) -> Expr:
        return gamma(at + 1) / gamma(at + 1 + n)

    def difference(i: int) -> Expr:
        values = (quartic.xreplace({t: j - m}) for j in range(i + 1))
        return sum((-1) ** (i - j) * binomial(i, j) * value for j, value in enumerate(values))

    d.step(
        "The difference of a term is the term before it.",
        t * (t - 1) * (basis(m, t - 2) - basis(m, t - 1)),
        m * basis(m - 1, t),
    )
    weights = tuple(factor((difference(i) / factorial(i)).expand()) for i in range(5))
    d.step(
        "A factor of the fourth degree turns one term into five.",
        quartic * basis(m, t),
        sum(weight * basis(m - i, t) for i, weight in enumerate(weights)),
    )
    return weights


class _Parts(NamedTuple):
    turn: Expr
    large: Expr
    small: Expr
    norm: Expr


def _parts(l: Expr) -> _Parts:
    j, half = Symbol("j", integer=True), S.Half
    square = Named("C", pi**3 * (E(l, -half) ** 2 + delta**2 * E(l, half) ** 2))
    nearest = l / 2 + (1 - (-1) ** l) / 4
    nu = Named("nu", nearest + (-1) ** l * acos(sqrt(square)) / pi, r"\nu")
    up, down = (
        Named(name, Sum((I * delta) ** j * (j + x) * E(l, j + x), (j, 1, oo)) / E(l, x), label)
        for name, label, x in (("P_plus", "P_+", nu), ("P_minus", "P_-", -nu))
    )
    return _Parts(
        Named("G", exp(I * pi * nu / 2)),
        Named("M_plus", delta**-nu / E(l, nu), "M_+"),
        Named("M_minus", delta**nu / E(l, -nu), "M_-"),
        Named("N", 2 * pi * sqrt(2 * k) * (nu + up - down)),
    )


@formula("A_#", k, domain="k > 0", status="numerical")
def incoming_amplitude(d: Derivation, l: Expr) -> Expr:
    """The weight of the incoming free wave in the solution that only falls into the origin."""
    turn, large, small, norm = _parts(l)
    return (-I) ** l * (large * turn**3 - small / turn**3) / norm


@formula("B_#", k, domain="k > 0", status="numerical")
def outgoing_amplitude(d: Derivation, l: Expr) -> Expr:
    """The weight of the outgoing free wave in the same solution."""
    turn, large, small, norm = _parts(l)
    return I ** (l + 1) * (small * turn - large / turn) / norm
