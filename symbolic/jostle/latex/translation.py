"""Rewrite equations in terms of what a notation has symbols for."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Basic, Derivative, Dummy, Expr, S, Subs, Symbol, powdenest, sqrt

from jostle.algebra.catalogue import Quantity
from jostle.algebra.closed_forms import riccati_written_out
from jostle.algebra.names import Named, names_in, without_names
from jostle.algebra.special_functions import Derived, Riccati, hminus, hplus, jhat, nhat, u, w
from jostle.errors import InputError
from jostle.latex.breaking import Equation
from jostle.latex.spelling import Spelling
from jostle.theory.symbols import IN_PRINT, STANDARD


class Unspellable(InputError):
    """The notation has no symbol for something that a formula cannot do without."""


class Translator:
    """Puts before each equation the definitions that the equations so far have not given."""

    def __init__(self, spelling: Spelling) -> None:
        self._spelling = spelling
        self._defined: dict[str, Named] = {}
        self._done: dict[Basic, Basic] = {}

    def equations(self, equation: Equation) -> list[Equation]:
        lhs, rhs = self.translated(equation.lhs), self.translated(equation.rhs)
        return [*self._definitions(lhs, rhs), replace(equation, lhs=lhs, rhs=rhs)]

    def statement(self, quantity: Quantity, result: Expr) -> list[Equation]:
        """A formula. If the notation has no symbol for its quantity, it defines one."""
        equation = Equation(quantity, result, "=", quantity.entry.modulo_pi)
        if self.has(quantity.entry.name):
            return self.equations(equation)
        for symbol in quantity.entry.arguments:
            if symbol not in IN_PRINT and symbol.name not in self._spelling.symbols:
                raise Unspellable(f"the notation has no symbol for {symbol.name}")
        *definitions, last = self.equations(replace(equation, lhs=S.Zero))
        lhs = quantity.func(*(self.translated(argument) for argument in quantity.args))
        return [*definitions, Equation(lhs, last.rhs, r"\equiv")]

    def _definitions(self, *sides: Expr) -> Iterator[Equation]:
        for name in names_in(sides):
            if not self._is_standard(name) and self._defined.get(name.label) != name:
                self._defined[name.label] = name
                yield Equation(name, name.definition, r"\equiv")

    def _is_standard(self, node: Basic) -> bool:
        is_spelled = node in STANDARD and node.name in self._spelling.symbols
        return is_spelled and self._spelling.of_the_wells

    def translated(self, node: Basic) -> Expr:
        if node not in self._done:
            result = self._done[node] = self._translate(node)
            self._done.setdefault(result, result)
        return self._done[node]

    def _translate(self, node: Basic) -> Expr:
        if node.is_Symbol:
            return self._symbol(node)
        if node.is_Matrix:
            return node.applyfunc(self.translated)
        if isinstance(node, Derivative | Subs) and node.variables[0] in IN_PRINT:
            return self.translated(_with_dummy(node))
        if isinstance(node, Derived | u | w) and not self.has(type(node).__name__):
            return self.translated(self._spelled_out(node))
        arguments = tuple(map(self.translated, node.args))
        return node if arguments == node.args else node.func(*arguments)

    def has(self, function: str) -> bool:
        return function in self._spelling.functions

    def _symbol(self, symbol: Symbol) -> Expr:
        symbols = self._spelling.symbols
        if self._is_standard(symbol):
            return symbol
        if (
            self._spelling.of_the_wells
            and symbol in IN_PRINT
            and (isinstance(symbol, Named) or IN_PRINT[symbol].base.name in symbols)
        ):
            return self.translated(IN_PRINT[symbol])
        if isinstance(symbol, Named):
            label = self._spelling.free_label(symbol.name, symbol.label)
            # Under another name, since the notation's symbol of this name may mean something else.
            return Named(f"{symbol.name}_", self.translated(symbol.definition), label)
        if symbol.name not in symbols and len(symbol.name) > 1:
            raise Unspellable(f"the notation has no symbol for {symbol.name}")
        return symbol

    def _spelled_out(self, function: Expr) -> Expr:
        order, argument = function.args[:2]
        if isinstance(function, Quantity):
            form = function.entry.derive(order).compact
            return form if function == function.entry(order) else function.written_as(form)
        if isinstance(function, u | w):
            x = _root(self.translated(argument))  # they are even in x
            if isinstance(function, u):
                return jhat(order, x) / x ** (order + 1)
            return nhat(order, x) * x**order
        if isinstance(function, Riccati) and order.is_Integer:
            return riccati_written_out(function)
        if isinstance(function, Riccati) and not isinstance(function, hplus | hminus):
            raise Unspellable(f"the notation has no symbol for {type(function).__name__}; give -l")
        return function.meaning()


def _root(square: Expr) -> Expr:
    """A square root. Left to make the symbols positive itself, SymPy would write out the names."""
    positive = {symbol: Dummy(positive=True) for symbol in square.atoms(Symbol)}
    root = powdenest(sqrt(square.xreplace(positive)), force=True)
    return root.xreplace({dummy: symbol for symbol, dummy in positive.items()})


def _with_dummy(node: Derivative | Subs) -> Subs:
    """A depth is printed as a square, so a variable of its own stands in for it."""
    variable, dummy = node.variables[0], Symbol("y")
    inside = without_names(node.expr).xreplace({variable: dummy})
    if isinstance(node, Subs):
        return Subs(inside, dummy, node.point[0])
    return Subs(Derivative(inside, (dummy, node.derivative_count)), dummy, variable)
