"""Named subexpressions, such as q for sqrt(k**2 + depth)."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache
from typing import Any, Self

from sympy import Basic, Expr, Symbol


class Named(Symbol):
    """A symbol that carries its definition.

    SymPy treats it as an atom, so formulas stay short. The prover replaces it by its definition,
    generated code assigns it to a variable ``name``, and LaTeX prints its ``label``.
    """

    __slots__ = ("definition", "label")
    definition: Expr
    label: str

    def __new__(cls, name: str, definition: Expr, label: str | None = None) -> Self:
        self: Self = Symbol.__xnew__(cls, name)
        self.definition = definition
        self.label = label or name
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.definition, self.label), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.name, self.label, self.definition)


def without_names(expr: Basic, keep: Collection[Named] = ()) -> Expr:
    """``expr`` with every name but those in ``keep`` replaced by its definition."""

    @cache
    def replace(node: Basic) -> Expr:
        names = node.atoms(Named).difference(keep)
        return node.xreplace({name: replace(name.definition) for name in names})

    return replace(expr)


def names_in(expressions: Iterable[Basic]) -> list[Named]:
    """The names that ``expressions`` depend on, each after those that define it."""
    found: dict[Named, None] = {}

    def visit(node: Basic) -> None:
        for name in sorted(node.atoms(Named), key=str):
            if name not in found:
                visit(name.definition)
                found[name] = None

    for expr in expressions:
        visit(expr)
    return list(found)


def variables_in(expr: Basic) -> set[Symbol]:
    """The plain symbols that ``expr`` depends on, through its names too."""
    parts = [expr, *(name.definition for name in names_in([expr]))]
    return {s for part in parts for s in part.free_symbols if not isinstance(s, Named)}


def substitute(expr: Basic, values: Mapping[Basic, Basic]) -> Expr:
    """Substitute ``values`` in ``expr`` and in the definitions of its names."""
    rules = dict(values)
    for name in names_in([expr]):
        if name not in rules:
            rules[name] = Named(name.name, name.definition.xreplace(rules), name.label)
    return expr.xreplace(rules)
