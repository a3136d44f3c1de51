"""Evaluate an expression in ball arithmetic, so that a difference that shows is a real one."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial, reduce
from typing import Any

import sympy
from flint import acb, arb, fmpq
from sympy import Basic, Expr, S, Symbol

from jostle.checking.judging.quadrature import integral
from jostle.theory import ANY_L
from jostle.theory.algebra import functions as special
from jostle.theory.algebra.catalogue import Quantity
from jostle.theory.algebra.names import Named

MAX_TERMS = 100_000
NAN = acb("nan")


class Unsupported(Exception):
    """There is no way to evaluate this, at any point."""


@dataclass
class Trace:
    """What the author's own operations met during an evaluation."""

    on_cut: bool = False
    """A root or a logarithm of a negative number, whose value is a convention."""
    spread: int = 0
    """The largest binary exponent, of either sign, of any value."""
    branches: set[tuple[Basic, int]] = field(default_factory=set)


def whole(x: Any) -> int | None:
    if x.is_exact() and x.is_finite() and x.imag.is_zero() and abs(x) < 2**62:
        n = x.real.unique_fmpz()
        return None if n is None else int(n)
    return None


def magnitude(x: Any) -> int:
    """The binary exponent of a positive exact number."""
    mantissa, exponent = x.mid().man_exp()
    return int(exponent) + int(mantissa.bit_length())


def _entire(family: Any, l: Any, z: Any) -> Any:
    """u_l(z) or w_l(z): by its recurrence, or by its series where that would cancel."""
    order = whole(l)
    if order is not None and 0 <= order <= 20 and z.abs_lower() > 0.01:
        x = z.sqrt()
        sine, cosine = x.sin_cos()
        below, here = (cosine, sine / x) if family is special.u else (-sine / x, cosine)
        for n in range(order):
            below, here = here, family.raised(n, z, below, here)
        return here
    root = acb.pi().sqrt()
    if family is special.u:
        return (-z / 4).hypgeom_0f1(l + 1.5, regularized=True) * root / 2 ** (l + 1)
    return (-z / 4).hypgeom_0f1(0.5 - l, regularized=True) * root * acb(-2) ** l


def _hankel_polynomials(l: int, k: Any) -> tuple[Any, Any]:
    """Q_l and P_l by their recurrence, which unlike their definition holds at k = 0."""
    pair = acb(0, 1) * k, acb(1)
    for order in range(l):
        pair = special.P.raised(order, k * k, *pair)
    return pair


def _real(function: Callable[..., Any]) -> Callable[..., Any]:
    def of_reals(*values: Any) -> Any:
        if not all(x.imag.contains(0) for x in values):
            return NAN
        return acb(function(*(x.real for x in values)))

    return of_reals


def _double_factorial(x: Any) -> Any:
    n = whole(x)
    if n is None or (n < 0 and n % 2 == 0):
        return NAN
    power = acb(2) ** (x / 2) * (x / 2 + 1).gamma()
    return power * (2 / acb.pi()).sqrt() if n % 2 else power


def _binomial(n: Any, m: Any) -> Any:
    count = whole(m)
    if count is None:
        return (n + 1).gamma() * (m + 1).rgamma() * (n - m + 1).rgamma()
    return (n - m + 1).rising(m) * (m + 1).rgamma() if count >= 0 else acb(0)


_FUNCTIONS: dict[type, Callable[..., Any]] = {
    **{
        getattr(sympy, name): operator.methodcaller(name)
        for name in [
            "sin",
            "cos",
            "tan",
            "cot",
            "sec",
            "csc",
            "sinh",
            "cosh",
            "tanh",
            "coth",
            "sech",
            "csch",
            "asin",
            "acos",
            "atan",
            "asinh",
            "acosh",
            "atanh",
            "exp",
            "log",
            "erf",
            "erfc",
            "gamma",
        ]
    },
    sympy.acot: lambda x: (1 / x).atan(),
    sympy.atan2: _real(arb.atan2),
    sympy.sign: _real(arb.sgn),
    sympy.Max: _real(lambda *values: reduce(arb.max, values)),
    sympy.Abs: lambda x: acb(abs(x)),
    sympy.factorial: lambda x: (x + 1).gamma(),
    sympy.factorial2: _double_factorial,
    sympy.binomial: _binomial,
    sympy.polygamma: lambda n, x: x.polygamma(n),
    sympy.besselj: lambda order, x: x.bessel_j(order),
    sympy.bessely: lambda order, x: x.bessel_y(order),
    special.u: partial(_entire, special.u),
    special.w: partial(_entire, special.w),
    special.Nearest: _real(lambda x: (x + 0.5).floor()),
    special.Ratio: lambda top, bottom: top if top.is_zero() else top / bottom,
    special.AbsSquared: lambda x: acb(x.real * x.real + x.imag * x.imag),
    **dict.fromkeys((special.Conj, sympy.conjugate), lambda x: x.conjugate()),
    **dict.fromkeys((special.Re, sympy.re), lambda x: acb(x.real)),
    **dict.fromkeys((special.Im, sympy.im), lambda x: acb(x.imag)),
}
_CONSTANTS: dict[Basic, Callable[[], Any]] = {
    S.ImaginaryUnit: lambda: acb(0, 1),
    S.Pi: acb.pi,
    S.Exp1: lambda: acb(1).exp(),
    S.EulerGamma: lambda: acb(arb.const_euler()),
    **dict.fromkeys((S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity), lambda: NAN),
}
_MANY_VALUED = (
    sympy.log,
    sympy.asin,
    sympy.acos,
    sympy.acosh,
    sympy.atanh,
    sympy.besselj,
    sympy.bessely,
)


class _Undecided(Exception):
    """A condition holds in part of a ball."""


@lru_cache(maxsize=50_000)
def _symbols(node: Basic) -> frozenset[Symbol]:
    if isinstance(node, Named):
        return _symbols(node.definition)
    return frozenset([node] if node.is_Symbol else ()).union(*map(_symbols, node.args))


@lru_cache(maxsize=5_000)
def _meaning(node: Expr) -> Expr:
    return node.meaning()


class Evaluator:
    """Values at one point, at the precision of FLINT's context. What is undefined is NaN."""

    def __init__(self, values: Mapping[Symbol, Any], trace: Trace | None = None) -> None:
        self._values, self._trace = values, trace
        self._known: dict[Basic, Any] = {}
        self._insides: dict[tuple[Quantity, Symbol], Evaluator] = {}
        self._parent: tuple[Evaluator, Symbol] | None = None

    def changed(self, symbol: Symbol, value: Any) -> "Evaluator":
        """An evaluator for one other value, which reuses all that does not depend on it."""
        child = Evaluator({**self._values, symbol: value}, self._trace)
        child._parent = (self, symbol)
        return child

    def __call__(self, node: Basic) -> Any:
        if (value := self._known.get(node)) is not None:
            return value
        if self._parent and self._parent[1] not in _symbols(node):
            return self._parent[0](node)
        try:
            value = self._known[node] = self._compute(node)
        except _Undecided:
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
        if node in _CONSTANTS:
            return _CONSTANTS[node]()
        if node.func in _FUNCTIONS:
            arguments = [self(argument) for argument in node.args]
            value = _FUNCTIONS[node.func](*arguments)
            if isinstance(node, _MANY_VALUED):
                self._note_cut(arguments[-1], value)
            return value
        if isinstance(node, Quantity):
            return self._quantity(node)
        if isinstance(node, special.P | special.Q):
            l = whole(self(node.args[0]))
            if l is not None and 0 <= l <= MAX_TERMS:
                return _hankel_polynomials(l, self(node.args[1]))[isinstance(node, special.P)]
        if isinstance(node, special.Derived):
            return self(_meaning(node))
        if isinstance(node, sympy.Piecewise):
            return self._cases(node)
        if isinstance(node, sympy.Sum | sympy.Product | sympy.Integral):
            return self._over(node, node.limits)
        raise Unsupported(f"{type(node).__name__} cannot be evaluated")

    def _note_cut(self, argument: Any, value: Any) -> None:
        if self._trace and argument.imag.contains(0) and not value.imag.contains(0):
            self._trace.on_cut = True

    def _power(self, base: Any, exponent: Any) -> Any:
        if (n := whole(exponent)) is not None:
            return base**n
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
        except _Undecided:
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
        gap, relation = self(condition.lhs) - self(condition.rhs), condition.rel_op
        if gap.is_zero():
            return relation in ("==", "<=", ">=")
        if relation in ("==", "!=") and not gap.contains(0):
            return bool(relation == "!=")
        if gap.real.contains(0) or not gap.imag.contains(0):
            raise _Undecided
        return bool(gap.real > 0) == relation.startswith(">")

    def _cases(self, node: sympy.Piecewise) -> Any:
        for n, (value, condition) in enumerate(node.args):
            if self._holds(condition):
                if self._trace:
                    self._trace.branches.add((node, n))
                return self(value)
        return NAN

    def _quantity(self, call: Quantity) -> Any:
        entry = call.entry
        values = dict(zip((ANY_L, *entry.arguments), map(self, call.args), strict=True))
        derivation, inner = entry.derive(), self._inside(call, values)
        if values[ANY_L].real < 0:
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
            return Evaluator(values)
        parent, variable = self._parent
        inner = parent._insides.setdefault((call, variable), Evaluator(values))
        for (symbol, value), argument in zip(values.items(), call.args, strict=True):
            if variable in _symbols(argument):
                inner = inner.changed(symbol, value)
        return inner

    def _over(self, node: Expr, limits: tuple[Any, ...]) -> Any:
        """A sum, product or integral. SymPy lists the innermost limits first."""
        if not limits:
            return self(node.function)
        *inner, (variable, start, end) = limits

        def at(x: Any) -> Any:
            return self.changed(variable, x)._over(node, tuple(inner))

        if isinstance(node, sympy.Integral):
            ends = [acb(float(x)) if x.is_infinite else self(x) for x in (start, end)]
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
