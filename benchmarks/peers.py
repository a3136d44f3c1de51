"""What a careful user would write instead of calling jostle."""

from functools import cache

import numpy as np
import sympy
from scipy.special import spherical_jn, spherical_yn

import jostle


@cache
def lambdified(name, l, *, tidied=True):
    """``lambdify(cse=True)`` of the printed closed form.

    ``tidied`` drops what a user with an open channel would: the test for a closed one, and phase
    factors inside a modulus.
    """
    formula = jostle.formula(name, l)
    expr = formula.expr
    if tidied:
        if isinstance(expr, sympy.Piecewise) and expr.args[0].expr == 0:
            expr = expr.args[1].expr
        expr = expr.replace(sympy.Abs, _modulus)
    if not expr.is_Matrix:
        return sympy.lambdify(formula.arguments, expr, "numpy", cse=True)
    elements = sympy.lambdify(formula.arguments, list(expr), "numpy", cse=True)
    return lambda **arguments: np.stack(elements(**arguments), axis=-1).reshape(-1, 2, 2)


def _modulus(product):
    factors = [f for f in sympy.Mul.make_args(product) if not isinstance(f, sympy.exp)]
    return sympy.Abs(sympy.Mul(*factors), evaluate=False)


def _riccati(function, l, x):
    """x times a spherical Bessel function, and the derivative of that."""
    value = x * function(l, x)
    return value, (l + 1) * value / x - x * function(l + 1, x)


def _matched(l, k, q):
    """The Jost function, and the wave inside with its derivative."""
    j, dj = inside = _riccati(spherical_jn, l, q)
    (a, da), (b, db) = _riccati(spherical_jn, l, k), _riccati(spherical_yn, l, k)
    return (k / q) ** l * ((1j * a - b) * dj - k / q * (1j * da - db) * j), inside


def _jost(l, k, depth):
    return _matched(l, k, np.sqrt(k * k + depth))[0]


def _loss_rate_dwba(l, k, depth, depth2, gap, coupling):
    k2, q, q2 = (np.sqrt(k * k + shift) for shift in (gap, depth, gap + depth2))
    (f1, (j1, dj1)), (f2, (j2, dj2)) = _matched(l, k, q), _matched(l, k2, q2)
    overlap = (q * dj1 * j2 - q2 * j1 * dj2) / (depth2 + gap - depth)
    weight = (k * k2 / (q * q2)) ** (2 * l + 2) / (k * k * k2)
    return 8 * np.pi * (2 * l + 1) * coupling**2 * weight * overlap**2 / abs(f1 * f2) ** 2


SCIPY = {"jost": _jost, "loss_rate_dwba": _loss_rate_dwba}


def elementary(x):
    """One NumPy sin, cos and sqrt: the yardstick of this machine."""
    return np.sin(x), np.cos(x), np.sqrt(x)
