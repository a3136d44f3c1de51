"""Evaluate an expression in ball arithmetic, so that a difference that shows is a real one."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from typing import Any

import sympy
from flint import acb, fmpq
from sympy import Basic, Expr, S, Symbol

from jostle.algebra import special_functions as special
from jostle.algebra.catalogue import Quantity
from jostle.algebra.names import Named
from jostle.balls.bessel import hankel_polynomials
from jostle.balls.refinement import Undecided
from jostle.checking.judging import ball_functions as functions
from jostle.checking.judging.ball_functions import NAN, magnitude, may_be_on_cut, whole
from jostle.checking.judging.quadrature import Region, integral
from jostle.theory import ANY_L

MAX_TERMS = 100_000


class Unsupported(Exception):
    """There is no way to evaluate this, at any point."""


@dataclass
class Trace:
    """What the author's own operations met during an evaluation."""

    on_cut: bool = False
    """A root or a logarithm of a negative number, whose value is a convention."""
    spread: int = 0
    """The largest binary exponent, of either sign, of any value."""
    ill_defined: bool = False
    """No case applied, or two with different values."""
    branches: set[tuple[Basic, int]] = field(default_factory=set)


@lru_cache(maxsize=50_000)
def _symbols(node: Basic) -> frozenset[Symbol]:
    if isinstance(node, Named):
        return _symbols(node.definition)
    return frozenset([node] if node.is_Symbol else ()).union(*map(_symbols, node.args))


@lru_cache(maxsize=5_000)
def _meaning(node: Expr) -> Expr:
    return node.meaning()


class Evaluator:
    """Values at one point, at the precision of FLINT's context. What is undefined is NaN.

    Over the ``region`` of a variable of integration, so is what may not be analytic there.
    """

    def __init__(
        self, values: Mapping[Symbol, Any], trace: Trace | None = None, region: Region | None = None
    ) -> None:
        self._values, self._trace, self._region = values, trace, region
        self._known: dict[Basic, Any] = {}
        self._insides: dict[tuple[Quantity, Symbol], Evaluator] = {}
        self._parent: tuple[Evaluator, Symbol] | None = None

    def changed(self, symbol: Symbol, value: Any, region: Region | None = None) -> "Evaluator":
        """An evaluator for one other value, which reuses all that does not depend on it."""
        trace = None if region else self._trace
        child = Evaluator({**self._values, symbol: value}, trace, region or self._region)
        child._parent = (self, symbol)
        return child

    def __call__(self, node: Basic) -> Any:
        if (value := self._known.get(node)) is not None:
            return value
        if self._parent and self._parent[1] not in _symbols(node):
            return self._parent[0](node)
        try:
            value = self._known[node] = self._compute(node)
        except Undecided:
            return NAN
        if self._trace and value.is_finite() and not value.contains(0):
            self._trace.spread = max(self._trace.spread, abs(magnitude(value.abs_upper())))
        return value

    def _compute(self, node: Basic) -> Any:
        if node.is_Rational:
            return acb(fmpq(int(node.p), int(node.q)))
        if node.is_Mul and any(f.is_Piecewise and self(f).is_zero() for f in node.args):
            return acb(0)  # outside a potential's range, whatever the waves do
        if node.is_Add or node.is_Mul:
            return reduce(operator.add if node.is_Add else operator.mul, map(self, node.args))
        if node.is_Pow:
            return self._power(self(node.base), self(node.exp))
        if node.is_Symbol:
            return self(node.definition) if isinstance(node, Named) else self._values[node]
        if node in functions.CONSTANTS:
            return functions.CONSTANTS[node]()
        if node.func in functions.FUNCTIONS:
            return self._function(node.func, [self(argument) for argument in node.args])
        if isinstance(node, Quantity):
            return self._quantity(node)
        if isinstance(node, special.P | special.Q):
            l = whole(self(node.args[0]))
            if l is not None and 0 <= l <= MAX_TERMS:
                return acb(hankel_polynomials(l, self(node.args[1]))[isinstance(node, special.P)])
        if isinstance(node, special.Derived):
            return self(_meaning(node))
        if isinstance(node, sympy.Piecewise):
            return self._cases(node)
        if isinstance(node, sympy.Sum | sympy.Product | sympy.Integral):
            return self._over(node, node.limits)
        raise Unsupported(f"{type(node).__name__} cannot be evaluated")

    def _function(self, function: type, arguments: list[Any]) -> Any:
        if self._region:
            is_entire = function is sympy.besselj and whole(arguments[0]) is not None
            margin = None if is_entire else functions.ALL_MARGINS.get(function)
            on_cut = margin and may_be_on_cut(margin(arguments[-1]))
            continued = functions.CONTINUED.get(function)
            return continued(*arguments) if continued and not on_cut else NAN
        value = functions.FUNCTIONS[function](*arguments)
        if function in functions.MARGINS:
            self._note_cut(arguments[-1], value)
        return value

    def _note_cut(self, argument: Any, value: Any) -> None:
        if self._trace and argument.imag.contains(0) and not value.imag.contains(0):
            self._trace.on_cut = True

    def _power(self, base: Any, exponent: Any) -> Any:
        if (n := whole(exponent)) is not None:
            return base**n
        if self._region and may_be_on_cut(base):
            return NAN
        if base.is_zero():
            return base if exponent.real > 0 else NAN
        value = base.sqrt() ** n if (n := whole(2 * exponent)) is not None else base**exponent
        if exponent.imag.is_zero():
            self._note_cut(base, value)
        return value

    def holds(self, condition: Basic) -> bool | None:
        """None if the balls are too wide to tell."""
        try:
            return self._holds(condition)
        except Undecided:
            return None

    def _holds(self, condition: Basic) -> bool:
        if condition in (S.true, S.false):
            return bool(condition)
        if isinstance(condition, sympy.And | sympy.Or):
            return (all if isinstance(condition, sympy.And) else any)(
                map(self._holds, condition.args)
            )
        if not condition.is_Relational:
            raise Unsupported(f"the condition {condition} cannot be evaluated")
        left, right = self(condition.lhs), self(condition.rhs)
        if self._region:
            left, right = self._region.stand_in(left, right), self._region.stand_in(right, left)
        gap, relation = left - right, condition.rel_op
        if gap.is_zero():
            return relation in ("==", "<=", ">=")
        if relation in ("==", "!=") and not gap.contains(0):
            return bool(relation == "!=")
        if gap.real.contains(0) or not gap.imag.contains(0):
            raise Undecided
        return bool((gap.real > 0) == relation.startswith(">"))

    def _cases(self, node: sympy.Piecewise) -> Any:
        for n, (value, condition) in enumerate(node.args):
            if self._holds(condition):
                if self._trace:
                    self._trace.branches.add((node, n))
                    later = (x for x, c in node.args[n + 1 :] if c is not S.true and self.holds(c))
                    self._trace.ill_defined |= any(self(x) != self(value) for x in later)
                return self(value)
        if self._trace:
            self._trace.ill_defined = True
        return NAN

    def _quantity(self, call: Quantity) -> Any:
        entry = call.entry
        values = dict(zip((ANY_L, *entry.arguments), map(self, call.args), strict=True))
        derivation, inner = entry.derive(), self._inside(call, values)
        if values[ANY_L].real < 0 or (self._region and entry.modulo_pi):
            return NAN
        if inner._holds(derivation.zero_where):
            return acb(0)
        is_real = all(x.imag.is_zero() for x in values.values())
        is_physical = is_real and all(x.real >= 0 for s, x in values.items() if s.name == "k")
        if (
            not (entry.modulo_pi and is_physical)
            and (value := inner(derivation.result)).is_finite()
        ):
            return value
        # A kernel knows the continuous branch of a phase, and the limit where the formula is 0/0.
        for regime in derivation.regimes:
            if (regime.complex_k or is_physical) and inner._holds(regime.condition):
                return inner(regime.expr)
        return inner(derivation.result)

    def _inside(self, call: Quantity, values: Mapping[Symbol, Any]) -> "Evaluator":
        """For a quantity's formula. Under an integral, most of that is the same at every node."""
        if not self._parent:
            return Evaluator(values, region=self._region)
        parent, variable = self._parent
        inner = parent._insides.setdefault(
            (call, variable), Evaluator(values, region=parent._region)
        )
        for (symbol, value), argument in zip(values.items(), call.args, strict=True):
            if variable in _symbols(argument):
                inner = inner.changed(symbol, value, self._region)
        return inner

    def _over(self, node: Expr, limits: tuple[Any, ...]) -> Any:
        """A sum, product or integral. SymPy lists the innermost limits first."""
        if not limits:
            return self(node.function)
        *inner, (variable, start, end) = limits

        def at(x: Any, region: Region | None = None) -> Any:
            return self.changed(variable, x, region)._over(node, tuple(inner))

        if isinstance(node, sympy.Integral):
            ends = [acb(float(x)) if x.is_infinite else self(x) for x in (start, end)]
            if self._region:  # an outer integral asks only for a bound
                return (ends[1] - ends[0]) * at(ends[0].union(ends[1]))
            return integral(at, ends, self._corners(node.function, variable))
        first, last = whole(self(start)), whole(self(end))
        if first is None or last is None or not -1 <= last - first <= MAX_TERMS:
            return NAN
        is_sum = isinstance(node, sympy.Sum)
        terms = (at(acb(n)) for n in range(first, last + 1))
        return reduce(operator.add if is_sum else operator.mul, terms, acb(0 if is_sum else 1))

    def _corners(self, integrand: Expr, variable: Symbol) -> list[Any]:
        """Where the integrand changes its formula: at its cases, and at the edge of the well."""
        corners = [acb(1)] if integrand.has(Quantity) else []
        for relation in integrand.atoms(sympy.core.relational.Relational):
            if variable in relation.args:
                other = relation.lhs if relation.rhs == variable else relation.rhs
                if _symbols(other) <= set(self._values):
                    corners.append(self(other))
        return corners
