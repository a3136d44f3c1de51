"""Turn one kernel form into a list of assignments, sharing the special functions it needs."""

from dataclasses import dataclass, field

from sympy import Basic, Expr, I, Symbol, count_ops, exp

from jostle.algebra.catalogue import ANY_L
from jostle.algebra.names import Named
from jostle.algebra.special_functions import D, L, P, Q, Riccati, hminus, hplus, u, w
from jostle.codegen.python_printer import Dialect


def spelled(expr: Expr) -> str:
    """A variable or its negative as part of a name."""
    text = str(expr).replace("-", "minus_")
    return text if text.isidentifier() else "argument"


def _has_routine(node: Expr) -> bool:
    """The routines start at order 0. Those for u, w and D give the order below too."""
    order = node.args[0]
    return bool(order.is_nonnegative) or (order == ANY_L - 1 and isinstance(node, u | w | D))


def _from_above(node: Expr) -> Expr:
    """A special function whose order may be negative, in terms of higher orders."""
    order, z = node.args[:2]
    if not isinstance(node, u | w):
        return node.meaning()
    if not (order - order.subs(ANY_L, 0)).is_nonnegative:
        raise NotImplementedError(f"no generated code for the order of {node}")
    return node.lowered(order + 1, z, node.func(order + 1, z), node.func(order + 2, z))


@dataclass
class Body:
    """The statements of one generated function."""

    dialect: Dialect
    taken: set[str]
    lines: list[str] = field(default_factory=list)
    operations: int = 0
    _values: dict[Basic, Expr] = field(default_factory=dict)
    _calls: dict[tuple[str, tuple[Expr, ...]], tuple[Symbol, ...]] = field(default_factory=dict)

    def text(self, expr: Basic) -> str:
        """Python for ``expr``, after assigning whatever it needs."""
        return self._printed(self._lower(expr))

    def assign_names(self, expr: Basic) -> None:
        """Write the statements that the names in ``expr`` need."""
        for name in sorted(expr.atoms(Named), key=str):
            self._lower(name)

    def _printed(self, lowered: Basic) -> str:
        self.operations += int(count_ops(lowered))
        return self.dialect.text(lowered)

    def _variable(self, name: str) -> Symbol:
        while name in self.taken:
            name += "_"
        self.taken.add(name)
        return Symbol(name)

    def _assign(self, name: str, lowered: Expr) -> Expr:
        text = self._printed(lowered)
        variable = self._variable(name)
        self.lines.append(f"{variable} = {text}")
        return variable

    def _lower(self, node: Basic) -> Expr:
        if node not in self._values:
            self._values[node] = self._lower_once(node)
        return self._values[node]

    def _lower_once(self, node: Basic) -> Expr:
        if isinstance(node, Named):
            return self._assign(node.name, self._lower(node.definition))
        if isinstance(node, hplus | hminus):
            l, x = node.args
            sign = 1 if isinstance(node, hplus) else -1
            return self._lower(exp(sign * I * x) * P(l, sign * x) / x**l)
        if isinstance(node, Riccati):
            return self._lower(node.meaning())
        if isinstance(node, u | w | P | Q | D | L):
            return self._special(node) if _has_routine(node) else self._lower(_from_above(node))
        if node.is_Matrix:
            return node.applyfunc(self._lower)
        return node.func(*map(self._lower, node.args)) if node.args else node

    def _special(self, node: Expr) -> Expr:
        """The routines give two neighbouring orders at once; pick the one that ``node`` means."""
        order = node.args[0]
        arguments = tuple(map(self._argument, node.args[1:]))
        if isinstance(node, P | Q):
            return self._hankel(order, arguments[0])[isinstance(node, P)]
        below = order == ANY_L - 1 and not isinstance(node, L)
        order = ANY_L if below else order
        name = type(node).__name__
        if isinstance(node, u | w):
            return self._pair(name, order, arguments[0])[not below]
        known = (*self._pair("u", order, arguments[0]), *self._pair("u", order, arguments[1]))
        if isinstance(node, L):
            return self._call("overlap_integral", ("L",), order, arguments, known)[0]
        return self._call("differences", ("D_below", "D"), order, arguments, known)[not below]

    def _hankel(self, order: Expr, x: Expr) -> tuple[Expr, ...]:
        return self._call("hankel_polynomials", ("Q", "P"), order, (x,))

    def _pair(self, name: str, order: Expr, z: Expr) -> tuple[Symbol, ...]:
        return self._call(f"{name}_pair", (f"{name}_below", name), order, (z,))

    def _argument(self, expr: Expr) -> Expr:
        if expr.is_Symbol or (-expr).is_Symbol:
            return self._lower(expr)
        name = f"{expr.base}_squared" if expr.is_Pow and expr.exp == 2 else "argument"
        self._values[expr] = self._lower(Named(name if name.isidentifier() else "argument", expr))
        return self._values[expr]

    def _call(
        self,
        routine: str,
        results: tuple[str, ...],
        order: Expr,
        arguments: tuple[Expr, ...],
        known: tuple[Expr, ...] = (),
    ) -> tuple[Symbol, ...]:
        key = (routine, (order, *arguments))
        if key not in self._calls:
            suffix = "_" + spelled(arguments[0]) if len(arguments) == 1 else ""
            variables = tuple(self._variable(result + suffix) for result in results)
            call = self.dialect.routine(routine, *map(str, (order, *arguments, *known)))
            self.lines.append(f"{', '.join(map(str, variables))} = {call}")
            self._calls[key] = variables
        return self._calls[key]
