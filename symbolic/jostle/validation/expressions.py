"""The value of a catalogue formula, straight from its SymPy expression.

The expression is walked in mpmath, with u and w as mpmath's Bessel functions. So it shares no
printer, routine or rearranged form with the generated code, in float64 or in balls.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, reduce
from typing import Any

import mpmath
import sympy

from jostle.algebra.names import Named
from jostle.algebra.special_functions import Derived, Reflection, u, w
from jostle.errors import VerificationError
from jostle.theory import ANY_L, ENTRIES
from jostle.validation.solver.exact import exact
from jostle.validation.solver.precision import Arithmetic, Number, converge
from jostle.validation.standard import Standard

_MAX_BITS = 2048
_hyp0f1 = sympy.Function("hyp0f1")
_IN_MPMATH = {"Abs": "fabs", "conjugate": "conj", "factorial2": "fac2", "Nearest": "nint"}


def standard(name: str, l: int, arguments: Mapping[str, complex]) -> Standard | None:
    """None where the expression is 0/0 or cancels too much, as one made for printing may."""
    try:
        return Standard.compute(value, name, l, arguments, modulo_pi=ENTRIES[name].modulo_pi)
    except (ZeroDivisionError, VerificationError):
        return None


def value(name: str, l: int, arguments: Mapping[str, object], digits: int) -> Any:
    """The result of the derivation for all l, at one point: an mpmath number or matrix."""
    derivation = ENTRIES[name].derive()
    values = evaluated(derivation.result, l, arguments, digits, derivation.zero_where)
    return mpmath.matrix([values[:2], values[2:]]) if derivation.result.is_Matrix else values[0]


def evaluated(
    result: Any, l: int, arguments: Mapping[str, object], digits: int, zero_where: Any = sympy.false
) -> list[Number]:
    """The elements of a formula in these ``arguments``."""
    elements = list(result) if result.is_Matrix else [result]
    point = {sympy.Symbol(name): exact(name, x) for name, x in arguments.items()}

    def compute(work: Arithmetic) -> list[Number]:
        symbols = {symbol: work.number(x) if x.im else x.re for symbol, x in point.items()}
        of = _evaluator(work, symbols | {ANY_L: Fraction(l)})
        values = [0 if of(zero_where) else _rounded(work, of(x)) for x in elements]
        if not all(map(work.mp.isfinite, values)):
            raise ZeroDivisionError
        return values

    return converge(compute, digits, "a formula", _MAX_BITS)


def _evaluator(work: Arithmetic, symbols: Mapping[sympy.Symbol, Number]) -> Callable[[Any], Any]:
    """Rational values stay exact, since no precision could confirm that l − 1 is 0."""
    mp = work.mp

    @cache
    def of(node: Any) -> Any:
        if node in symbols:
            return symbols[node]
        if (simpler := _spelled_out(node)) is not None:
            return of(simpler)
        if isinstance(node, sympy.Piecewise):
            return of(next(piece for piece, condition in node.args if of(condition)))
        if isinstance(node, sympy.logic.boolalg.BooleanAtom):
            return bool(node)
        if isinstance(node, sympy.Tuple):  # the parameters of a hypergeometric series
            return [_rounded(work, of(x)) for x in node]
        if node.is_Rational:
            return Fraction(node.p, node.q)
        if node.is_Atom:
            real, imaginary = (mp.mpf(part) for part in node.evalf(mp.dps + 5).as_real_imag())
            return mp.mpc(real, imaginary) if imaginary else real
        return _applied(work, node, [of(argument) for argument in node.args])

    return of


@cache
def _spelled_out(node: Any) -> Any:
    """What one of jostle's abbreviations stands for, or None for anything else."""
    if isinstance(node, Named):
        return node.definition
    if isinstance(node, Derived):
        return node.meaning()
    if isinstance(node, Reflection):
        return node.in_sympy()
    if isinstance(node, u | w):
        l, z = node.args
        # The Bessel functions of orders ±(l + ½) without their powers, which have a branch cut.
        if isinstance(node, u):
            return _hyp0f1(l + 3 * sympy.S.Half, -z / 4) / sympy.factorial2(2 * l + 1)
        return _hyp0f1(sympy.S.Half - l, -z / 4) * sympy.factorial2(2 * l - 1)
    return None


def _applied(work: Arithmetic, node: Any, values: list[Any]) -> Any:
    """The operation at the top of ``node``, on the values of its arguments."""
    if all(isinstance(x, Fraction) for x in values):
        if node.is_Add or node.is_Mul:
            return sum(values) if node.is_Add else math.prod(values)
        if node.is_Pow and values[1].denominator == 1:
            return values[0] ** values[1]
    if isinstance(node, sympy.And | sympy.Or | sympy.Not):
        return bool(node.func(*values))
    values = [_rounded(work, x) for x in values]
    if node.is_Add:
        return reduce(lambda total, term: work.difference(total, -term), values)
    if node.is_Mul:
        return work.mp.fprod(values)
    if node.is_Pow:
        return work.mp.power(*values)
    if node.is_Relational:
        left, right = values
        return bool(node.func(int(work.mp.sign((left - right).real)), 0))
    if isinstance(node, sympy.Max | sympy.Min):
        return (max if isinstance(node, sympy.Max) else min)(values)
    name = type(node).__name__
    return getattr(work.mp, _IN_MPMATH.get(name, name))(*values)


def _rounded(work: Arithmetic, x: Any) -> Number:
    return work.number(x) if isinstance(x, Fraction) else x
