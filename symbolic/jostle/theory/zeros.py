"""Where the Jost function vanishes: how its zeros move and meet, and a formula for the s-wave's."""

from sympy import Derivative, Expr, I, Subs, Symbol, cancel, cos, exp, factorial, pi, sin, sqrt

from jostle.algebra.catalogue import Derivation, formula
from jostle.algebra.names import Named
from jostle.algebra.special_functions import P, Q, hankel_polynomials, hplus, u
from jostle.theory.single_channel import jost, reduced_jost
from jostle.theory.symbols import depth, k, kappa, q, z

angle = Symbol("w")  # k = -i kappa cos w
branch = Symbol("n", integer=True, nonnegative=True)
sign = Symbol("s")
S_WAVE = "l = 0 and depth > 0"
NEAR_THRESHOLD = f"{S_WAVE}; abs(k) << kappa; s = 1 or -1"


@formula("f'_#", k, depth, domain="complex k")
def jost_derivative(d: Derivation, l: Expr) -> Expr:
    """The derivative of the Jost function with respect to k.

    It is a single product, which shows where two zeros can meet.
    """
    slope = d.step(
        "Differentiate, and use the recurrences.",
        Derivative(jost(l), k),
        -depth * k**l * hplus(l - 1, k) * u(l + 1, z),
    )
    d.step(
        "Where P_(l-1) vanishes, f is a multiple of u_(l-1), which must vanish at a double zero.",
        jost(l),
        exp(I * k) * reduced_jost(l),
    )
    d.step(
        "Where u_(l+1) vanishes, f is a multiple of P_(l+1), which must vanish at a double zero.",
        jost(l),
        exp(I * k) * (u(l, z) * P(l + 1, k) - z * u(l + 1, z) * P(l, k)),
    )
    d.step(
        "As the well deepens, a zero moves at minus this rate over the slope.",
        Derivative(jost(l), depth),
        exp(I * k) * (u(l + 1, z) * Q(l, k) - u(l, z) * P(l, k)) / 2,
    )
    if l.is_Integer:
        d.closed_form(
            -depth * exp(I * k) * cancel(hankel_polynomials(int(l), k)[0] / k) * u(l + 1, z)
        )
    return slope


@formula(r"f^{\mathrm{s}}", angle, depth, domain=f"{S_WAVE}; sin w != 0", general=False)
def pole_equation(d: Derivation, l: Expr) -> Expr:
    """The s-wave Jost function at k = -i kappa cos w. It vanishes if kappa sin w = w + n pi."""
    outer, inner = -I * kappa * cos(angle), kappa * sin(angle)

    def s_wave(outer: Expr, inner: Expr) -> Expr:
        return exp(I * outer) * (cos(inner) - I * outer * sin(inner) / inner)

    d.step("The s-wave Jost function, which is even in q.", jost(0), s_wave(k, q))
    d.step("With this k, the inner wave number is kappa sin w.", outer**2 + depth, inner**2)
    return d.step(
        "Insert both, and use the addition theorem.",
        s_wave(outer, inner),
        exp(kappa * cos(angle)) * sin(angle - inner) / sin(angle),
    )


@formula("w_{n,s}", branch, sign, depth, domain=NEAR_THRESHOLD, general=False, status="ansatz")
def pole_angle(d: Derivation, l: Expr) -> Expr:
    """The s-wave's solution of kappa sin w = w + n pi, to second order about threshold.

    While the root is real, the two signs give two zeros on the imaginary axis, and only s = 1
    can bind. Otherwise they give a resonance and its mirror image.
    """
    offset = angle - pi / 2
    taylor = sum(
        Subs(Derivative(sin(angle), (angle, n)), angle, pi / 2) * offset**n / factorial(n)
        for n in (1, 2)
    )
    sine = d.step("Expand the sine about threshold.", sin(pi / 2) + taylor, 1 - offset**2 / 2)
    quadratic = kappa * sine - angle - branch * pi
    c, b, a = (quadratic.diff(angle, n).subs(angle, pi / 2) / factorial(n) for n in range(3))
    root = (b - pi * a + sign * sqrt((b**2 - 4 * a * c).expand())) / (-2 * a)
    for choice in (1, -1):
        d.step("It solves the quadratic.", Subs(quadratic, angle, root.subs(sign, choice)), 0)
    return root


@formula("k_{n,s}", branch, sign, depth, domain=NEAR_THRESHOLD, general=False, status="ansatz")
def approximate_pole(d: Derivation, l: Expr) -> Expr:
    """The zero of the s-wave Jost function that belongs to the approximate angle."""
    approximate = Named("angle", pole_angle.derive(l).result, "w")
    return -I * kappa * cos(approximate)
