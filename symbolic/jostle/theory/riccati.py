"""Free waves: the Riccati functions, and the rules that every other derivation relies on."""

from sympy import Derivative, Expr, S, Symbol, besselj, factorial, factorial2, pi, sqrt, symbols

from jostle.algebra.catalogue import Derivation, formula
from jostle.algebra.closed_forms import riccati_written_out
from jostle.algebra.special_functions import P, Q, hminus, hplus, jhat, nhat, u, w
from jostle.theory.symbols import k, r


def radial_equation(l: Expr, wave: Expr, energy: Expr) -> Expr:
    """The left side of the radial equation, where ``energy`` is E - V."""
    return Derivative(wave, r, 2) + (energy - l * (l + 1) / r**2) * wave


def wronskian(first: Expr, second: Expr) -> Expr:
    """The Wronskian of two functions of r at the edge of the well, r = 1."""
    return (first * second.diff(r) - first.diff(r) * second).xreplace({r: 1}).expand()


def _from_definition(d: Derivation, function: Expr, bessel: Expr) -> None:
    """Hold the rules against the Bessel function itself, which owes nothing to them."""
    d.step("The definition.", bessel, function)
    d.step("Its derivative.", Derivative(bessel, k), function.fdiff())
    d.closed_form(riccati_written_out(function))


@formula(r"\hat{\jmath}_#", k, domain="complex k", status="definition")
def riccati_j(d: Derivation, l: Expr) -> Expr:
    """The Riccati-Bessel function, the free wave that is regular at the origin."""
    n = Symbol("n", integer=True, nonnegative=True)

    def c(order: Expr, power: Expr) -> Expr:
        return (-S.Half) ** power / (factorial(power) * factorial2(2 * order + 2 * power + 1))

    exponent = l + 2 * n + 3
    d.step(
        "The series of the Bessel function solves the radial equation, term by term.",
        c(l, n + 1) * (exponent * (exponent - 1) - l * (l + 1)) + c(l, n),
        0,
    )
    d.step("Its first coefficient.", c(l, S.Zero), u(l, 0))
    d.step("The ratio of its coefficients.", c(l, n + 1) / c(l, n), u.series_ratio(l, n))
    d.step(
        "Its derivative is the next order, term by term.",
        (n + 1) * c(l, n + 1),
        u(l, k).fdiff().xreplace({u(l + 1, k): c(l + 1, n)}),
    )
    d.step(
        "Three neighbouring orders obey a recurrence, term by term.",
        c(l - 1, n + 1),
        u.lowered(l, S.One, c(l, n + 1), c(l + 1, n)),
    )
    here, above = symbols("x y")
    for family in (u, w):
        d.step(
            "The recurrence may be run either way.",
            family.raised(l, k, family.lowered(l, k, here, above), here),
            above,
        )
    d.step("The derivative.", Derivative(jhat(l, k), k), jhat(l, k).fdiff())
    if l.is_Integer:
        _from_definition(d, jhat(l, k), sqrt(pi * k / 2) * besselj(l + S.Half, k))
    return jhat(l, k).meaning()


@formula(r"\hat{n}_#", k, domain="complex k other than 0", status="definition")
def riccati_n(d: Derivation, l: Expr) -> Expr:
    """The Riccati-Neumann function, the free wave that diverges at the origin."""
    u_below, u_here, w_below = symbols("x y z")
    w_here = w.from_wronskian(k, w_below, u_below, u_here)
    d.step(
        "The Wronskian is 1 for l = 0.",
        w.from_wronskian(k**2, w.seeds(k)[0], *u.seeds(k)),
        w.seeds(k)[1],
    )
    d.step(
        "The recurrences carry it from each order to the next.",
        w.from_wronskian(k, w_here, u_here, u.raised(l, k, u_below, u_here)),
        w.raised(l, k, w_below, w_here),
    )
    d.step("It solves the radial equation.", radial_equation(l, nhat(l, k * r), k**2), 0)
    d.step("The derivative.", Derivative(nhat(l, k), k), nhat(l, k).fdiff())
    if l.is_Integer:
        _from_definition(d, nhat(l, k), (-1) ** l * sqrt(pi * k / 2) * besselj(-l - S.Half, k))
    return nhat(l, k).meaning()


@formula(r"\hat{h}^{+}_#", k, domain="complex k other than 0", status="definition")
def riccati_h_plus(d: Derivation, l: Expr) -> Expr:
    """The outgoing Riccati-Hankel function."""
    d.step("Reversing k gives the incoming wave.", hplus(l, -k), (-1) ** l * hminus(l, k))
    for name, first, seed in zip("QP", (Q(0, k), P(0, k)), P.seeds(k), strict=True):
        d.step(f"The polynomial {name} for l = 0.", first, seed)
    raised = P.raised(l, k**2, Q(l, k), P(l, k))
    for name, following, value in zip("QP", (Q(l + 1, k), P(l + 1, k)), raised, strict=True):
        d.step(f"The polynomial {name} from one order to the next.", following, value)
    if l.is_Integer:
        d.closed_form(riccati_written_out(hplus(l, k)))
    return hplus(l, k).meaning()
