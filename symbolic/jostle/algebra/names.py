"""Named subexpressions, such as q for sqrt(k**2 + depth)."""

from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from typing import Any, Self
from weakref import WeakValueDictionary

from sympy import Basic, Expr, S, Symbol, latex

# Equal names are one object. Comparing two copies would follow every path through their nesting.
_NAMES: WeakValueDictionary[tuple[str, str, Expr], Any] = WeakValueDictionary()


class Named(Symbol):
    """A symbol that carries its definition.

    It is an atom to ``xreplace``, ``has`` and the polynomials, so formulas stay short, but
    ``diff``, ``subs`` and ``free_symbols`` look inside it. The prover replaces it by its
    definition, generated code assigns it to a variable ``name``, and LaTeX prints its ``label``.
    """

    __slots__ = ("__weakref__", "_inside", "definition", "label")
    definition: Expr
    label: str

    def __new__(cls, name: str, definition: Expr, label: str | None = None) -> Self:
        new = Symbol.__xnew__(cls, name)
        new.definition, new.label, new._inside = definition, label or name, definition.free_symbols
        self: Self = _NAMES.setdefault(new._hashable_content(), new)
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.definition, self.label), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.name, self.label, self.definition)

    @property
    def free_symbols(self) -> set[Symbol]:
        return {self, *self._inside}

    def _eval_subs(self, old: Basic, new: Basic) -> Expr:
        """With another value it is no longer what the name stands for, so it is written out."""
        is_absent = isinstance(old, Basic) and not old.free_symbols <= self._inside
        value = self.definition if is_absent else self.definition._subs(old, new)
        return super()._eval_subs(old, new) if value == self.definition else value

    def _eval_derivative(self, variable: Symbol) -> Expr:
        return S.One if variable == self else _slope(self, variable)

    _eval_derivative_n_times = Basic._eval_derivative_n_times  # that of an atom gives 0


@lru_cache(maxsize=5_000)
def _slope(name: Named, variable: Symbol) -> Expr:
    """The slope of a nested name is named too: written out, it could double with every level."""
    slope = name.definition.diff(variable)
    if slope.is_Atom or not name.definition.has(Named):
        return slope
    by = variable.label if isinstance(variable, Named) else latex(variable)
    return Named(f"{name.name}_by_{variable.name}", slope, rf"(\partial_{{{by}}} {name.label})")


def without_names(expr: Basic, keep: Collection[Named] = ()) -> Expr:
    """``expr`` with every name but those in ``keep`` replaced by its definition."""
    names, kept = expr.atoms(Named).difference(keep), frozenset(keep)
    return expr.xreplace({name: _written_out(name, kept) for name in names})


@lru_cache(maxsize=5_000)
def _written_out(name: Named, keep: frozenset[Named]) -> Expr:
    """One object for all formulas, since SymPy would compare two copies along every path."""
    return without_names(name.definition, keep)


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
    return {symbol for symbol in expr.free_symbols if not isinstance(symbol, Named)}


def substitute(expr: Basic, values: Mapping[Basic, Basic]) -> Expr:
    """Substitute ``values`` in ``expr`` and in the definitions of its names."""
    rules = dict(values)
    for name in names_in([expr]):
        if name not in rules:
            rules[name] = Named(name.name, name.definition.xreplace(rules), name.label)
    return expr.xreplace(rules)
