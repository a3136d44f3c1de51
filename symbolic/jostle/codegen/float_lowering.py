"""Lowering for float64: no general powers, and each sine, cosine and square computed once."""

from collections import Counter
from dataclasses import dataclass, field

from sympy import Basic, Expr, Function, I, Mul, exp, preorder_traversal

from jostle.algebra.catalogue import ANY_L
from jostle.algebra.names import Named, names_in
from jostle.algebra.special_functions import AbsSquared, Conj, P, Routine, u, w
from jostle.codegen.domain import Domain
from jostle.codegen.lowering import Body, spelled
from jostle.theory.symbols import k

exp_i, int_power, real_root, root = map(Function, ("exp_i", "int_power", "real_root", "root"))


def nodes_of(form: Basic) -> Counter[Basic]:
    """How often each subexpression occurs in ``form`` and in the definitions of its names."""
    parts = [form, *(name.definition for name in names_in([form]))]
    elements = [e for part in parts for e in (list(part) if part.is_Matrix else [part])]
    return Counter(node for element in elements for node in preorder_traversal(element))


@dataclass(kw_only=True)
class FloatBody(Body):
    """The statements of one float64 function, in complex arithmetic where the form has i."""

    domain: Domain
    nodes: Counter[Basic]
    _assigned: dict[Expr, Expr] = field(default_factory=dict)
    _squares: dict[Expr, Expr] = field(default_factory=dict)
    """For a variable that holds x**2: x, as the form has it."""

    def _lower_once(self, node: Basic) -> Expr:
        if isinstance(node, exp) and self._is_wave(node):
            return self._wave(node.exp / I)
        if node.is_Pow and node.base.free_symbols - {ANY_L}:
            return self._power(node)
        if isinstance(node, u) and node.args[0] == ANY_L - 1:
            z = node.args[1]
            if u(ANY_L + 1, z) in self.nodes and u(ANY_L, z) not in self.nodes:
                pair = self._results(u.routine, ANY_L + 1, self._argument(z))
                return u.lowered(ANY_L, self._argument(z), *pair)
        lowered = super()._lower_once(node)
        if isinstance(node, AbsSquared) and isinstance(node.args[0], Named):
            return self._assign(f"{node.args[0].name}_abs2", lowered)
        if isinstance(node, Named):
            self._note_square(lowered, node.definition)
        return lowered

    def _assign(self, name: str, lowered: Expr) -> Expr:
        if lowered.is_Symbol:
            return lowered
        if lowered not in self._assigned:
            self._assigned[lowered] = super()._assign(name, lowered)
        return self._assigned[lowered]

    @staticmethod
    def _is_wave(node: Expr) -> bool:
        return not (node.exp / I).has(I) and bool(node.free_symbols - {ANY_L})

    def _wave(self, x: Expr) -> Expr:
        if x.could_extract_minus_sign() and self.domain.real(x) and exp(-I * x) in self.nodes:
            return self._lower(Conj(exp(-I * x)))
        return self._exp_i(x)

    def _exp_i(self, x: Expr) -> Expr:
        return self._assign(f"wave_{spelled(x)}".removesuffix("_argument"), exp_i(self._lower(x)))

    def _power(self, node: Expr) -> Expr:
        base, exponent = node.args
        if exponent == -1:
            return 1 / self._lower(base)
        if exponent.could_extract_minus_sign():
            return 1 / self._lower(base**-exponent)
        value = self._lower(base)
        if not exponent.is_integer:
            value = (real_root if self.domain.nonnegative(base) else root)(value)
            exponent = (2 * exponent).expand()
            if not exponent.is_integer:
                raise NotImplementedError(f"no generated code for the power {node}")
        if exponent != 1:
            value = value**2 if exponent == 2 else int_power(value, exponent)
        if base.is_Symbol and (self.nodes[node] > 1 or node == k**2):
            value = self._assign(f"{base}_{'squared' if node.exp == 2 else 'power'}", value)
            self._note_square(value, node)
        return value

    def _note_square(self, variable: Expr, definition: Expr) -> None:
        factors = Mul.make_args(definition)
        if all(factor.is_Pow and factor.exp == 2 for factor in factors):
            self._squares[variable] = Mul(*(factor.base for factor in factors))

    def _square(self, x: Expr) -> Expr:
        return self._assign(f"{spelled(x).removeprefix('minus_')}_squared", x**2)

    def _results(self, routine: Routine, order: Expr, *arguments: Expr) -> tuple[Expr, ...]:
        """Hand on a square, or a wave that the form may need anyway, to routines that use one."""
        name, results, z = routine.name, routine.results, arguments[0]
        if routine == P.routine:
            return self._call(name, results, order, arguments, (self._square(z),))
        if routine in (u.routine, w.routine) and (x := self._squares.get(z)) is not None:
            waves = [y for y in (x, -x) if exp(I * y) in self.nodes]
            if waves or self.domain.real(x):
                x = waves[0] if waves else x
                known = self._argument(x), self._exp_i(x)
                return self._call(f"{name}_at", results, order, arguments, known)
        return super()._results(routine, order, *arguments)
