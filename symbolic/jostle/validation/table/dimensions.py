"""The dimensions that a potential allows its parameters.

V is an energy and r a length. Sums, conditions and exponents are homogeneous. Where no dimensions
of the parameters can make them so, a bare number has one, as in exp(-r) or r < 1.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import sympy

from jostle.validation.table.linear_equations import CONSTANT, Equations, Form, plus

Powers: TypeAlias = tuple[Fraction | int, Fraction | int]
"""Of energy and of length."""


@dataclass(frozen=True)
class Reading:
    """One way to give the parameters dimensions. It may leave some open, as in -g h exp(-r)."""

    energies: Equations
    lengths: Equations
    has_bare_lengths: bool
    lacking: tuple[tuple[Any, Powers], ...]
    """The terms of V that no parameter makes an energy, and the factor that each lacks."""

    def powers(self, name: str) -> Powers:
        form = {name: Fraction(1)}
        return self.energies.value(form), self.lengths.value(form)

    def given(self, name: str, powers: Powers) -> "Reading | None":
        """With this dimension for a parameter, or None if it cannot have it."""
        form = {name: Fraction(1)}
        energies = self.energies.equating(form, powers[0])
        lengths = self.lengths.equating(form, powers[1])
        return replace(self, energies=energies, lengths=lengths) if energies and lengths else None


def readings(potential: Any) -> list[Reading]:
    """The plainest first. There are more only where a number may be a length in several places."""
    demands, terms = _Demands(), {}

    def collect(term: Any) -> Any:
        form = demands.dimension(term)
        if not _is_free(term):
            terms[term] = form
        return term

    map_terms(potential, collect)
    flexible = [*demands.arguments, *demands.numbers]
    first = _reading([*demands.sums, *flexible], terms)
    unmet = [form for form in flexible if not first.lengths.equating(form)]
    return [first, *(_reading([*demands.sums, form, *flexible], terms) for form in unmet)]


def map_terms(node: Any, change: Callable[[Any], Any]) -> Any:
    """The potential with each of its terms changed, in each of its cases."""
    if node.is_Add:
        return sympy.Add(*(map_terms(term, change) for term in node.args))
    if isinstance(node, sympy.Piecewise):
        cases = ((map_terms(piece, change), change(when)) for piece, when in node.args)
        return sympy.Piecewise(*cases, evaluate=False)
    return change(node)


def _is_free(node: Any) -> bool:
    """Whether it fits any dimension, as 0, infinity and a condition do."""
    if not isinstance(node, sympy.Expr):
        return True
    return bool(node == 0 or {sympy.oo, -sympy.oo} & set(sympy.Mul.make_args(node)))


def _reading(demands: Iterable[Form], terms: dict[Any, Form]) -> Reading:
    energies, lengths, has_bare_lengths = Equations(), Equations(), False
    for form in demands:
        energies = energies.equating(_energy(form)) or energies
        met = lengths.equating(form)
        lengths, has_bare_lengths = met or lengths, has_bare_lengths or not met
    lacking = []
    for term, form in terms.items():
        energies = energies.equating(_energy(form), 1) or energies
        lengths = lengths.equating(form) or lengths
        energy, length = 1 - energies.value(_energy(form)), -lengths.value(form)
        if energy:
            lacking.append((term, (energy, length)))
        elif length:
            has_bare_lengths = True
    return Reading(energies, lengths, has_bare_lengths, tuple(lacking))


def _energy(form: Form) -> Form:
    """The power of energy, from that of length: r has none."""
    return {key: value for key, value in form.items() if key != CONSTANT}


@dataclass
class _Demands:
    """Powers of length that should vanish, in terms of those of the parameters."""

    sums: list[Form] = field(default_factory=list)
    arguments: list[Form] = field(default_factory=list)
    numbers: list[Form] = field(default_factory=list)
    """Of what is added to a bare number, or compared with one."""

    def dimension(self, node: Any) -> Form:
        if node.is_Symbol:
            return {CONSTANT if node.name == "r" else node.name: Fraction(1)}
        if node.is_Add or node.is_Relational:
            return self._alike(node.args)
        if isinstance(node, sympy.Piecewise):
            for _, condition in node.args:
                self.dimension(condition)
            return self._alike([piece for piece, _ in node.args])
        forms = [self.dimension(argument) for argument in node.args]
        if node.is_Mul:
            return reduce(plus, forms)
        if node.is_Pow and node.exp.is_Rational:
            return plus({}, forms[0], Fraction(node.exp.p, node.exp.q))
        if isinstance(node, sympy.DiracDelta):
            return plus({}, forms[0], -1)
        if isinstance(node, sympy.Expr) and not isinstance(node, sympy.Heaviside):
            self.arguments += forms
        return {}

    def _alike(self, nodes: Sequence[Any]) -> Form:
        forms = {node: self.dimension(node) for node in nodes}
        bound = [node for node in nodes if not _is_free(node)]
        first, *others = [forms[node] for node in bound if node.free_symbols] or [{}]
        self.sums += [plus(form, first, -1) for form in others]
        if not all(node.free_symbols for node in bound):
            self.numbers.append(first)
        return first
