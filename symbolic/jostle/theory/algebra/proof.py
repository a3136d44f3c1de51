"""The prover: an equality is proved when the difference of its sides reduces to zero exactly.

Identities are proved for real arguments in a well, wherever both sides are defined. Between
analytic functions they then hold everywhere: for complex k, and under a barrier.
"""

from collections.abc import Collection
from functools import lru_cache

from sympy import (
    Add,
    Basic,
    Derivative,
    Expr,
    I,
    MatrixBase,
    Mul,
    Piecewise,
    S,
    Subs,
    besselj,
    cos,
    cot,
    exp,
    expand_func,
    factor_list,
    jn,
    pi,
    sin,
    sqrt,
    tan,
)

from jostle.theory.algebra.functions import Derived, Nearest, Reflection, in_sines, u, w
from jostle.theory.algebra.generators import Generators
from jostle.theory.algebra.names import Named, without_names
from jostle.theory.algebra.rational import vanishes


def proves(lhs: Expr, rhs: Expr, *, modulo_pi: bool = False, given: Collection[Named] = ()) -> bool:
    """Whether ``lhs == rhs`` is proved. False means not proved, which is less than refuted.

    The names in ``given`` count as arbitrary real constants, which shortens a proof that does
    not depend on their definitions. Matrices are compared element by element.
    """
    difference = S(lhs) - rhs
    parts = list(difference) if isinstance(difference, MatrixBase) else [difference]
    for part in parts:
        part = without_names(part, keep=given)
        if not is_zero(_phase_factor(part) - 1 if modulo_pi else part):
            return False
    return True


def is_zero(expr: Expr) -> bool:
    """Whether ``expr`` reduces to zero, in every case of its piecewise parts."""
    if choices := expr.atoms(Piecewise):
        condition = min((choice.args[0].cond for choice in choices), key=str)
        return all(is_zero(expr.xreplace({condition: truth})) for truth in (S.true, S.false))
    expr = unfold(expr)
    if _reduces(expr):
        return True
    closed = {f: _in_exponentials(f) for f in expr.atoms(u, w) if f.args[0].is_Integer}
    return bool(closed) and _reduces(expr.xreplace(closed))


@lru_cache(maxsize=5_000)
def _reduces(expr: Expr) -> bool:
    generators = Generators(expr, _reduces)
    try:
        rational = generators.rewrite(expr)
    except ZeroDivisionError:
        return False
    return vanishes(rational, generators.roots)


@lru_cache(maxsize=20_000)
def unfold(node: Basic) -> Expr:
    """``node`` in terms of u, w, exponentials and powers, with its derivatives carried out."""
    if not node.args:
        return node
    if isinstance(node, Subs):
        point = dict(zip(node.variables, node.point, strict=True))
        return unfold(unfold(node.expr).xreplace(point))
    if isinstance(node, Derivative):
        result = unfold(node.expr)
        for variable in node.variables:
            result = result.diff(variable)
        return result
    arguments = tuple(map(unfold, node.args))
    if arguments != node.args:
        node = node.func(*arguments)
        if not node.is_Add and not node.is_Mul:
            return unfold(node)
    if isinstance(node, Derived):
        return unfold(node.meaning())
    if isinstance(node, Reflection):
        return node.of(arguments[0], arguments[0].xreplace({I: -I}))
    if isinstance(node, sin | cos | tan | cot):
        forward, backward = exp(I * arguments[0]), exp(-I * arguments[0])
        sine, cosine = (forward - backward) / (2 * I), (forward + backward) / 2
        return {sin: sine, cos: cosine, tan: sine / cosine, cot: cosine / sine}[node.func]
    if isinstance(node, besselj) and (node.order - S.Half).is_Integer:
        x = node.argument
        return unfold(sqrt(2 / pi) * sqrt(x) * expand_func(jn(node.order - S.Half, x)))
    return node


def _in_exponentials(function: Expr) -> Expr:
    """u or w of a given order, written out. They are even in the root of z, so any root serves."""
    order, z = function.args
    if z.is_polynomial():
        constant, factors = factor_list(z)
        radicand = constant * Mul(*(f for f, n in factors if n % 2))
        root = sqrt(radicand) * Mul(*(f ** (n // 2) for f, n in factors))
    else:
        root = sqrt(z)
    return unfold(in_sines(function.func, int(order), root))


def _phase_factor(angle: Expr) -> Expr:
    """exp(2i angle), in which whole multiples of pi have dropped out."""
    while phases := [t for t in angle.atoms(Derived) if t in _summands(angle)]:
        angle = angle.xreplace({phase: phase.meaning() for phase in phases})
    terms = [t for t in Add.make_args(angle) if not (t.has(Nearest) and _is_whole(t / pi))]
    return Mul(*(exp(2 * I * term) for term in terms))


def _summands(expr: Expr) -> set[Expr]:
    return {term.as_coeff_Mul()[1] for term in Add.make_args(expr)}


def _is_whole(expr: Expr) -> bool:
    return all(f.is_Integer or isinstance(f, Nearest) for f in Mul.make_args(expr))
