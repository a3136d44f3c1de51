"""Turn one kernel form into a list of assignments, sharing the special functions it needs."""

from dataclasses import dataclass, field

from sympy import Basic, Expr, Symbol, count_ops

from jostle.algebra.catalogue import ANY_L
from jostle.algebra.names import Named
from jostle.algebra.special_functions import Routine, Special, u
from jostle.codegen.python_printer import Dialect


def spelled(expr: Expr) -> str:
    """A variable or its negative as part of a name."""
    text = str(expr).replace("-", "minus_")
    return text if text.isidentifier() else "argument"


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
        if isinstance(node, Special):
            return self._special(node)
        if node.is_Matrix:
            return node.applyfunc(self._lower)
        return node.func(*map(self._lower, node.args)) if node.args else node

    def _special(self, node: Special) -> Expr:
        """A routine starts at order 0, and may give the order below too."""
        order, result = node.args[0], type(node).__name__
        if order == ANY_L - 1:
            order, result = ANY_L, f"{result}_below"
        if not (node.routine and result in node.routine.results and order.is_nonnegative):
            return self._lower(node.computed_as())
        values = self._results(node.routine, order, *map(self._argument, node.args[1:]))
        return values[node.routine.results.index(result)]

    def _results(self, routine: Routine, order: Expr, *arguments: Expr) -> tuple[Expr, ...]:
        pairs = [self._results(u.routine, order, z) for z in arguments if routine.takes_u]
        return self._call(routine.name, routine.results, order, arguments, sum(pairs, ()))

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
