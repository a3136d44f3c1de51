"""The prover: an equality is proved when the difference of its sides reduces to zero exactly.

It then holds wherever both sides are defined and the stated assumptions are met. Symbols count as
real only where they are conjugated, so an identity without a conjugate holds for complex values.
"""

from collections.abc import Collection
from functools import lru_cache

from sympy import (
    Add,
    Basic,
    Derivative,
    Expr,
    I,
    Mul,
    Piecewise,
    S,
    Subs,
    Symbol,
    exp,
    factor_list,
    pi,
    sqrt,
)

from jostle.algebra.assumptions import Facts
from jostle.algebra.conjugation import Conjugator, OnCut
from jostle.algebra.generators import reduces
from jostle.algebra.names import Named, without_names
from jostle.algebra.special_functions import Branch, Derived, Nearest, Reflection, in_sines, u, w
from jostle.algebra.unfolding import Unprovable, unfold


def proves(
    lhs: Expr,
    rhs: Expr,
    *,
    modulo_pi: bool = False,
    given: Collection[Named] = (),
    assuming: Collection[Basic] = (),
    complex: Collection[Symbol] = (),
) -> bool:
    """Whether ``lhs == rhs`` is proved. False means not proved, which is less than refuted.

    The names in ``given`` are not written out, which shortens a proof that does not depend on
    their definitions. ``assuming`` holds inequalities, and ``complex`` the symbols that need not
    be real. Matrices are compared element by element.
    """
    sides = S(lhs), S(rhs)
    operations = [node for side in sides for node in side.atoms(Derivative, Subs)]
    if any(variable.has(Named) for node in operations for variable in _variables(node)):
        return False  # a name cannot vary while what it stands for is held still
    # SymPy takes two substitutions for equal if they are but for the variables that a name hides.
    bound = {x for side in sides for node in side.atoms(Subs) for x in node.variables}
    given = [name for name in given if name.free_symbols.isdisjoint(bound)]
    left, right = (without_names(side, keep=given) for side in sides)
    facts, difference = Facts.of(assuming, complex), left - right
    try:
        for part in difference if difference.is_Matrix else [difference]:
            if not _is_zero(_phase_factor(part) - 1 if modulo_pi else part, facts):
                return False
    except Unprovable:
        return False
    return True


def _variables(node: Derivative | Subs) -> list[Expr]:
    return list(node.variables) if isinstance(node, Subs) else [x for x, _ in node.variable_count]


def _is_zero(expr: Expr, facts: Facts) -> bool:
    """Whether ``expr`` reduces to zero, in every case of its piecewise parts."""
    # Under a substitution a condition is about other values, so that must be carried out first.
    if expr.has(Subs, Derivative) or not expr.has(Piecewise):
        expr = unfold(expr)
    if choices := expr.atoms(Piecewise):
        condition = min((choice.args[0].cond for choice in choices), key=str)
        truths = [S.false] if facts.rule_out(condition) else [S.true, S.false]
        return all(_is_zero(expr.xreplace({condition: truth}), facts) for truth in truths)
    if expr.has(Reflection):
        expr = _conjugator(facts).resolved(expr)
    return _on_either_side_of_cuts(expr)


@lru_cache(maxsize=16)
def _conjugator(facts: Facts) -> Conjugator:
    return Conjugator(facts, _on_either_side_of_cuts)


def _on_either_side_of_cuts(expr: Expr) -> bool:
    """Whether ``expr`` is zero whichever of its conjugated roots have negative arguments."""
    if cuts := expr.atoms(OnCut):
        cut = min(cuts, key=str)
        return all(_on_either_side_of_cuts(expr.xreplace({cut: n})) for n in (S.One, S.Zero))
    if reduces(expr):
        return True
    closed = {f: _in_exponentials(f) for f in expr.atoms(u, w) if f.args[0].is_Integer}
    return bool(closed) and reduces(expr.xreplace(closed))


def _in_exponentials(function: Expr) -> Expr:
    """u or w of a given order, written out. They are even in the root of z, so any root serves."""
    order, z = function.args
    if z.free_symbols and z.is_polynomial():
        constant, factors = factor_list(z, *sorted(z.free_symbols, key=str))
        radicand = constant * Mul(*(f for f, n in factors if n % 2))
        root = sqrt(radicand) * Mul(*(f ** (n // 2) for f, n in factors))
    else:
        root = sqrt(z)
    return unfold(in_sines(function.func, int(order), root))


def _phase_factor(angle: Expr) -> Expr:
    """exp(2i angle), in which whole multiples of pi have dropped out."""
    while phases := [t for t in angle.atoms(Derived) if t in _summands(angle)]:
        angle = angle.xreplace({phase: phase.exact_meaning() for phase in phases})
    terms = [term for term in Add.make_args(angle) if not _is_whole(term / pi)]
    return Mul(*(exp(2 * I * term) for term in terms))


def _summands(expr: Expr) -> set[Expr]:
    return {term.as_coeff_Mul()[1] for term in Add.make_args(expr)}


def _is_whole(expr: Expr) -> bool:
    return all(f.is_Integer or isinstance(f, Nearest | Branch) for f in Mul.make_args(expr))
