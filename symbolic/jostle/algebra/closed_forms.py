"""For a given l, the special functions written out in sines, cosines and polynomials."""

from functools import lru_cache

from sympy import Add, Basic, Dummy, Expr, I, Poly, cos, count_ops, div, exp, factor, sin, sqrt

from jostle.algebra.catalogue import Quantity
from jostle.algebra.names import without_names
from jostle.algebra.special_functions import (
    Derived,
    P,
    Q,
    Reflection,
    hankel_polynomials,
    hminus,
    hplus,
    in_sines,
    jhat,
    nhat,
    u,
    w,
)

_X = Dummy("x")


def riccati_written_out(function: Expr) -> Expr:
    """A Riccati function of a given order in elementary functions."""
    order, x = int(function.args[0]), function.args[1]
    if isinstance(function, jhat | nhat):
        family, power = (u, order + 1) if isinstance(function, jhat) else (w, -order)
        terms = (_X**power * in_sines(family, order, _X)).expand()
        return terms.collect([sin(_X), cos(_X)]).xreplace({_X: x})
    if order < 0:
        mirror = function.func(-order - 1, x)
        return (
            (I if isinstance(function, hplus) else -I)
            * (-1) ** (-order - 1)
            * (riccati_written_out(mirror))
        )
    outgoing = exp(I * _X) * (hankel_polynomials(order, _X)[1] / _X**order).expand()
    return outgoing.xreplace({_X: x} if isinstance(function, hplus) else {_X: x, I: -I})


def written_out(expr: Basic) -> Expr:
    """``expr`` in SymPy's own functions of the plain arguments, with no names left."""
    return _written_out(without_names(expr))


@lru_cache(maxsize=5_000)
def _written_out(node: Basic) -> Expr:
    if not node.args or node.is_Matrix:
        return node.applyfunc(_written_out) if node.is_Matrix else node
    arguments = tuple(map(_written_out, node.args))
    if arguments != node.args:
        node = node.func(*arguments)
    if isinstance(node, Reflection):
        return node.in_sympy()
    if isinstance(node, Quantity):
        return written_out(node.written_as(node.entry.derive(node.args[0]).compact))
    if isinstance(node, jhat | nhat | hplus | hminus):
        return riccati_written_out(node)
    if isinstance(node, u | w):
        return in_sines(node.func, int(node.args[0]), _X).xreplace({_X: sqrt(node.args[1])})
    if isinstance(node, P | Q):
        pair = hankel_polynomials(int(node.args[0]), _X)
        return pair[isinstance(node, P)].xreplace({_X: node.args[1]})
    return _written_out(node.meaning()) if isinstance(node, Derived) else node


def shortest(polynomial: Expr, k: Expr, depth: Expr, q: Expr) -> Expr:
    """The shortest of a few forms of a polynomial in k and depth, given q**2 = k**2 + depth."""
    polynomial = polynomial.expand()
    quotient, remainder = div(polynomial, k**2 + depth, k)
    by_depth, rest = div(polynomial, k**2 + depth, depth)
    highest = Poly(polynomial, k, depth).LM().as_expr()
    candidates = [
        factor(polynomial),
        q**2 * factor(quotient) + factor(remainder),
        q**2 * factor(by_depth) + factor(rest),
    ]
    if Poly(highest, k).degree() >= 2:
        leading = Poly(polynomial, k, depth).LC() * highest / k**2
        candidates.append(q**2 * leading + factor(polynomial - leading * (k**2 + depth)))
    return min(candidates, key=lambda form: (len(Add.make_args(form.expand())), count_ops(form)))
