"""The values of a SymPy potential in mpmath. Its tree is walked, and never simplified."""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

import sympy

from jostle.errors import InputError
from jostle.validation.solver.exact import exact
from jostle.validation.solver.precision import Number, rounded

_MAX_EXPONENT_BITS = 256
_FUNCTIONS = {"exp", "log", "sinh", "cosh", "tanh", "sin", "cos", "tan", "atan"}
_RECIPROCALS = {
    "sech": "cosh",
    "csch": "sinh",
    "coth": "tanh",
    "sec": "cos",
    "csc": "sin",
    "cot": "tan",
}

_OF_PARAMETERS = {"sin", "cos", "tan", "cot", "sec", "csc", "atan"}


@lru_cache(maxsize=4096)
def has_r(node: Any) -> bool:
    return any(symbol.name == "r" for symbol in node.free_symbols)


def is_linear(node: Any) -> bool:
    """Whether ``node`` is written as a + b r."""
    varying = [argument for argument in node.args if has_r(argument)]
    if node.is_Add or (node.is_Mul and len(varying) == 1):
        return all(map(is_linear, varying))
    return not varying


def function(mp: Any, node: Any, parameters: Mapping[str, Fraction]) -> Callable[[Number], Number]:
    """A smooth expression as a function of r, which raises ZeroDivisionError where infinite."""
    if node.is_Symbol and node.name == "r":
        return lambda r: r
    if node.is_Symbol:
        constant = rounded(mp, parameters[node.name])
    elif node.is_Rational or node.is_Float:
        constant = rounded(mp, exact("a number in the potential", node))
    elif node in (sympy.I, sympy.pi, sympy.E):
        constant = +{sympy.I: mp.j, sympy.pi: mp.pi, sympy.E: mp.e}[node]
    else:
        apply = _operation(mp, node)
        parts = [function(mp, argument, parameters) for argument in node.args]
        if has_r(node):
            return lambda r: apply([part(r) for part in parts])
        constant = apply([part(None) for part in parts])
    return lambda r: constant


def _operation(mp: Any, node: Any) -> Callable[[list[Number]], Number]:
    name = type(node).__name__
    if node.is_Add or node.is_Mul:
        join = operator.add if node.is_Add else operator.mul
        return lambda values: reduce(join, values)
    if not (node.is_Pow or name in _FUNCTIONS or name in _RECIPROCALS):
        raise InputError(f"the independent solver cannot evaluate {node!s:.60} in a potential")
    if name in _OF_PARAMETERS and has_r(node):
        raise InputError(f"the independent solver cannot evaluate {node!s:.60}, which depends on r")
    routine = pow if node.is_Pow else getattr(mp, (_RECIPROCALS | {"log": "ln"}).get(name, name))

    def apply(values: list[Number]) -> Number:
        if name not in ("log", "atan") and mp.mag(values[-1]) > _MAX_EXPONENT_BITS:
            raise InputError(f"the exponent in {node!s:.60} is too large")
        result = routine(*values)
        if mp.isinf(result) or mp.isnan(result):
            raise ZeroDivisionError
        return 1 / result if name in _RECIPROCALS else result

    return apply
