"""The radial equation, its boundary condition at the origin, and their symbols."""

from functools import partial

from sympy import Derivative, Expr, I, S, Symbol, atan, exp, pi, sqrt, symbols

from jostle.algebra import catalogue
from jostle.algebra.names import Named
from jostle.algebra.special_functions import Conj, Derived, Im, u

FORMULAS: dict[str, catalogue.Entry] = {}
formula = partial(catalogue.formula, catalogue=FORMULAS)

r = Symbol("r", positive=True)
s, y = symbols("s y")
t = Symbol("t")  # the order of a Bessel function
POTENTIAL = -1 / r**6
SHORT_RANGE = "0 <= y <= 1"

x = Named("x", 1 / (2 * r**2))
theta = Named("theta", pi / 2 - atan(s - 1), r"\theta")
z = Named("z", (1 - y) / (1 + y) * exp(I * (3 * pi / 4 + 2 * theta)))
"""At the origin the wave is r**(3/2) (exp(ix) + z exp(-ix)), for every l and k."""


class J(Derived):
    """The Bessel function of any order. The prover knows it by the rules of u."""

    nargs = 2

    def meaning(self) -> Expr:
        order, argument = self.args
        return sqrt(2 / pi) * argument**order * u(order - S.Half, argument**2)


def bessel_order(l: Expr) -> Named:
    return Named("nu0", (2 * l + 1) / 4, r"\nu_0")


def radial_equation(l: Expr, k: Expr, wave: Expr) -> Expr:
    """Its left side."""
    return Derivative(wave, r, 2) + (k**2 - l * (l + 1) / r**2 - POTENTIAL) * wave


def inward_flux(wave: Expr) -> Expr:
    """It is the same at every r, since the potential is real."""
    return -Im(Conj(wave) * Derivative(wave, r))
