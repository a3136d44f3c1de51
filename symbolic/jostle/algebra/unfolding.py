"""Write out what is short for something else, and carry out derivatives and substitutions.

Conjugates are left standing: they may only be taken once every value has been put in.
"""

from collections.abc import Collection
from functools import lru_cache

from sympy import (
    Basic,
    Derivative,
    Expr,
    Function,
    I,
    Limit,
    Max,
    Min,
    Piecewise,
    Pow,
    S,
    Subs,
    Symbol,
    atan,
    atan2,
    besselj,
    cos,
    cot,
    exp,
    expand_func,
    failing_assumptions,
    gamma,
    hyper,
    jn,
    log,
    pi,
    prod,
    sin,
    sqrt,
    tan,
)
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from jostle.algebra.assumptions import Facts
from jostle.algebra.generators import reduces
from jostle.algebra.hypergeometric import summed
from jostle.algebra.names import Named, names_in, without_names
from jostle.algebra.special_functions import SINGLE_VALUED, Branch, Derived, Reflection

_SMOOTH = (*SINGLE_VALUED, log, atan, atan2, Reflection, Branch)
_UNDEFINED = (S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity)
_LONGEST_SHIFT = 12  # of a gamma function's argument, up to which its recurrence is used


class Unprovable(Exception):
    """The expression asks for a move that the prover cannot justify."""


@lru_cache(maxsize=20_000)
def unfold(node: Basic) -> Expr:
    """``node`` in terms of u, w, exponentials, powers, conjugates and cases."""
    if node.is_Float or node in _UNDEFINED or isinstance(node, ExprWithLimits | Limit):
        raise Unprovable
    if not node.args:
        return node
    if isinstance(node, Subs):
        return _substituted(node)
    if isinstance(node, Derivative):
        return _differentiated(node)
    if isinstance(node, Piecewise):
        return Piecewise(*((unfold(value), condition) for value, condition in node.args))
    arguments = tuple(map(unfold, node.args))
    if arguments != node.args:
        rebuilt = node.func(*arguments)
        return rebuilt if node.is_Add or node.is_Mul else unfold(rebuilt)
    if isinstance(node, Derived):
        return unfold(node.exact_meaning())
    if isinstance(node, sin | cos | tan | cot):
        forward, backward = exp(I * arguments[0]), exp(-I * arguments[0])
        sine, cosine = (forward - backward) / (2 * I), (forward + backward) / 2
        return {sin: sine, cos: cosine, tan: sine / cosine, cot: cosine / sine}[node.func]
    if isinstance(node, HyperbolicFunction):
        return node.rewrite(exp, deep=False)
    if isinstance(node, gamma):
        return _standard_gamma(node)
    if isinstance(node, hyper):
        return node if (closed := summed(node)) == node else unfold(closed)
    if isinstance(node, besselj) and (node.order - S.Half).is_Integer:
        x = node.argument
        return unfold(sqrt(2 / pi) * sqrt(x) * expand_func(jn(node.order - S.Half, x)))
    return node


def _standard_gamma(node: gamma) -> Expr:
    """By the recurrence and the reflection formula, with a number from 0 to 1/2 in its argument."""
    argument = node.args[0]
    number, rest = argument.as_coeff_Add()
    if not number.is_Rational or abs(number) > _LONGEST_SHIFT:
        return node
    # At a whole argument either rule may give 0 times a pole, which only a limit mends.
    may_be_pole = any(symbol.is_integer for symbol in rest.atoms(Symbol))
    if may_be_pole and not (argument - number // 1).is_positive:
        return node
    if shift := int(number // 1):
        base = argument - shift
        rising, falling = (prod(base + n for n in ns) for ns in (range(shift), range(shift, 0)))
        return unfold(gamma(base)) * rising / falling
    if not may_be_pole and (rest.could_extract_minus_sign() or (rest == 0 and number > S.Half)):
        return unfold(pi / (sin(pi * argument) * gamma(1 - argument)))
    return node


def _showing(expr: Expr, variables: Collection[Symbol]) -> Expr:
    """``expr`` without the names that hide one of the ``variables``."""
    constants = [name for name in names_in([expr]) if name.free_symbols.isdisjoint(variables)]
    return without_names(expr, keep=constants)


def _differentiated(node: Derivative) -> Expr:
    variables = [variable for variable, _ in node.variable_count]
    if not all(x.is_Symbol and not x.is_integer and n.is_Integer for x, n in node.variable_count):
        raise Unprovable
    result = unfold(_showing(node.expr, variables))
    for part in result.atoms(Function, Max, Min):
        if isinstance(part, Piecewise):
            is_smooth = not any(condition.has(*variables) for _, condition in part.args)
        elif isinstance(part, Reflection):
            is_smooth = all(Facts().is_real(x) for x in variables if part.has(x))
        else:
            is_smooth = isinstance(part, _SMOOTH) or not part.has(*variables)
        if not is_smooth:
            raise Unprovable
    for variable in node.variables:
        result = result.diff(variable)
    if result.has(Derivative):
        raise Unprovable
    return result


def _substituted(node: Subs) -> Expr:
    point = dict(zip(node.variables, map(unfold, node.point), strict=True))
    if any(not x.is_Symbol or failing_assumptions(v, **x.assumptions0) for x, v in point.items()):
        raise Unprovable
    expr = _showing(node.expr, point)
    for slope in expr.atoms(Derivative):
        # A conjugate has a derivative only along the real axis.
        moved = [x for x in slope.variables if x in point and not _is_plainly_real(point[x])]
        if moved and unfold(_showing(slope.expr, moved)).has(Reflection):
            raise Unprovable
    # Other functions get their values before they are unfolded, which could cancel a 0/0.
    expr = expr.xreplace({inner: unfold(inner) for inner in expr.atoms(Subs, Derivative)})
    for divisor in _divisors(expr):
        if divisor.has(*point) and _may_vanish(unfold(divisor.xreplace(point))):
            raise Unprovable
    try:
        return unfold(expr.xreplace(point))
    except TypeError:  # SymPy refuses to order complex numbers
        raise Unprovable from None


def _is_plainly_real(value: Expr) -> bool:
    facts = Facts()
    return facts.is_nonnegative(value**2) and not value.has(I, Named)


def _divisors(expr: Expr) -> set[Expr]:
    """What must not vanish. SymPy would take 0 times a pole that it does not see for 0."""
    bases = {power.base for power in expr.atoms(Pow) if not power.exp.is_nonnegative}
    trigonometric = {cos(*f.args) for f in expr.atoms(tan)} | {
        sin(*f.args) for f in expr.atoms(cot)
    }
    return bases | trigonometric | {f.args[0] for f in expr.atoms(log)}


def _may_vanish(value: Expr) -> bool:
    value = unfold(without_names(value))
    if value.is_number and (size := abs(value.evalf(30))).is_Number:
        return bool(size < 1e-25)
    return reduces(value)
