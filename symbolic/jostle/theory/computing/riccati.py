"""The free waves off the real axis, where one Hankel function dwarfs the other."""

from sympy import Expr, I, exp, im

from jostle.algebra.catalogue import Derivation
from jostle.algebra.special_functions import P, hminus, hplus, jhat, nhat
from jostle.theory import riccati
from jostle.theory.symbols import k

NEAR_REAL_AXIS = im(k) >= -1
"""Further down, the terms of P_l(k) cancel by a factor exp(2 abs(Im k))."""


@riccati.riccati_n.computed_as
def riccati_n(d: Derivation, l: Expr) -> None:
    d.kernel(nhat(l, k))
    d.kernel(hplus(l, k) - I * jhat(l, k), where=im(k) >= 0, complex_k=True)
    d.kernel(hminus(l, k) + I * jhat(l, k), complex_k=True)


@riccati.riccati_h_plus.computed_as
def riccati_h_plus(d: Derivation, l: Expr) -> None:
    outgoing = exp(I * k) * P(l, k) / k**l
    d.kernel(outgoing)
    d.kernel(outgoing, where=NEAR_REAL_AXIS, complex_k=True)
    d.kernel(exp(-I * k) * P(l, -k) / k**l + 2 * I * jhat(l, k), complex_k=True)
