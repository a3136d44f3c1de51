"""The layers of a piecewise constant SymPy potential, exactly where its numbers are rational."""

import operator
from collections.abc import Mapping
from fractions import Fraction
from functools import cache, reduce
from typing import Any

import sympy
from sympy.core.relational import Relational

from jostle.errors import InputError
from jostle.validation.potential_values import function, has_r, is_linear
from jostle.validation.solver.exact import ExactComplex, exact
from jostle.validation.solver.panels import ZERO, Layer
from jostle.validation.solver.precision import rounded

MAX_BOUNDARIES = 64
_MAX_EXACT_POWER = 16
_ONE = ExactComplex(Fraction(1))
_SIGNS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1), "==": (0,), "!=": (-1, 1)}


class Steps:
    """Evaluates just inside (``side`` −1) or outside (+1) a radius, so never on a boundary."""

    def __init__(self, mp: Any, parameters: Mapping[str, Fraction]) -> None:
        self.mp, self.parameters = mp, parameters
        self.line = cache(self._line)

    def layers(self, potential: Any) -> tuple[list[Layer], Fraction]:
        """The layers outside the hard core, and its radius, which may be 0."""
        if not _is_stepwise(potential):
            raise InputError("a potential with steps or delta shells must be constant between them")
        switches = potential.atoms(Relational, sympy.Heaviside, sympy.DiracDelta)
        roots = (-offset / slope for offset, slope in map(self.line, switches) if slope)
        edges = sorted({root for root in roots if root > 0})
        if len(edges) > MAX_BOUNDARIES:
            raise InputError(f"the independent solver takes up to {MAX_BOUNDARIES} boundaries")
        if self._value(potential, max(edges, default=Fraction(0)), 1) != ZERO:
            raise InputError("the potential must be 0 beyond its last boundary")
        layers: list[Layer] = []
        for edge in reversed(edges):
            if (value := self._value(potential, edge, -1)) is None:
                return layers[::-1], edge
            shell = self._shell(potential, edge, -1)
            if shell != self._shell(potential, edge, 1):
                raise InputError(f"the strength of the delta shell jumps at r = {float(edge):.6g}")
            if layers or value != ZERO or shell != ZERO:
                layers.append((edge, value, shell))
        return layers[::-1], Fraction(0)

    def ends(self, linear: Any) -> tuple[ExactComplex, ExactComplex]:
        """a and b in a + b r."""
        offset, at_one = (self._finite(linear, Fraction(r), 1) for r in (0, 1))
        return offset, at_one - offset

    def _line(self, switch: Any) -> tuple[Fraction, Fraction]:
        """a and b, for a condition, step or shell that goes by the sign of a + b r."""
        linear = switch.lhs - switch.rhs if switch.is_Relational else switch.args[0]
        if infinite := {sympy.oo, -sympy.oo} & set(sympy.Add.make_args(linear)):
            return Fraction(1 if sympy.oo in infinite else -1), Fraction(0)
        if is_linear(linear):
            offset, slope = self.ends(linear)
            if not (offset.im or slope.im):
                return offset.re, slope.re
        raise InputError(f"{switch!s:.60} must be real and linear in r")

    def _sign(self, switch: Any, r: Fraction, side: int) -> int:
        offset, slope = self.line(switch)
        value = offset + slope * r or slope * side
        return (value > 0) - (value < 0)

    def _holds(self, condition: Any, r: Fraction, side: int) -> bool:
        if condition.is_Relational:
            return self._sign(condition, r, side) in _SIGNS[condition.rel_op]
        parts = (self._holds(part, r, side) for part in condition.args)
        if isinstance(condition, sympy.And | sympy.Or):
            return all(parts) if isinstance(condition, sympy.And) else any(parts)
        if condition.is_Symbol:
            raise InputError(f"{condition} is not a condition")
        return bool(condition.func(*parts))

    def _case(self, piecewise: Any, r: Fraction, side: int) -> Any:
        for piece, condition in piecewise.args:
            if self._holds(condition, r, side):
                return piece
        where = "below" if side < 0 else "above"
        raise InputError(f"no case of the potential applies just {where} r = {float(r):.6g}")

    def _finite(self, node: Any, r: Fraction, side: int) -> ExactComplex:
        if (value := self._value(node, r, side)) is None:
            raise InputError(f"{node!s:.60} must be finite")
        return value

    def _value(self, node: Any, r: Fraction, side: int) -> ExactComplex | None:
        """Without the delta shells; None for +∞."""
        if node is sympy.oo:
            return None
        if node.is_Symbol:
            return ExactComplex(r if node.name == "r" else self.parameters[node.name])
        if node.is_Rational:
            return exact("a number in the potential", node)
        if _is_shell(node):
            return ZERO
        if isinstance(node, sympy.Piecewise):
            return self._value(self._case(node, r, side), r, side)
        if isinstance(node, sympy.Heaviside):
            sign = self._sign(node, r, side)
            return (_ONE if sign > 0 else ZERO) if sign else self._value(node.args[1], r, side)
        if node.is_Add or node.is_Mul:
            values = [self._value(argument, r, side) for argument in node.args]
            finite = [value for value in values if value is not None]
            if node.is_Add:
                return sum(finite, ZERO) if finite == values else None
            product = reduce(operator.mul, finite, _ONE)
            if finite == values or product == ZERO:
                return product
            if product.im or product.re < 0:
                raise InputError(f"a hard core must be +∞, which {node!s:.60} is not")
            return None
        if node.is_Pow and node.exp.is_Integer and abs(node.exp) <= _MAX_EXACT_POWER:
            base = self._finite(node.base, r, side)
            if node.exp < 0:
                base = base.conjugate() * ExactComplex(1 / base.abs_squared())
            return reduce(operator.mul, [base] * abs(int(node.exp)), _ONE)
        value = function(self.mp, node, self.parameters)(rounded(self.mp, r))
        return exact("a number in the potential", value)

    def _shell(self, node: Any, r: Fraction, side: int) -> ExactComplex:
        """The strength of the delta shells at r."""
        if not node.has(sympy.DiracDelta):
            return ZERO
        if isinstance(node, sympy.DiracDelta) and not any(node.args[1:]):
            offset, slope = self.line(node)
            return ZERO if offset + slope * r else ExactComplex(1 / abs(slope))
        if isinstance(node, sympy.Piecewise):
            return self._shell(self._case(node, r, side), r, side)
        if node.is_Add:
            return sum((self._shell(term, r, side) for term in node.args), ZERO)
        shells = [factor for factor in node.args if factor.has(sympy.DiracDelta)]
        if not node.is_Mul or len(shells) > 1:
            raise InputError(f"{node!s:.60} is not a multiple of a delta shell")
        if (strength := self._shell(shells[0], r, side)) == ZERO:
            return ZERO
        factors = (self._finite(factor, r, side) for factor in node.args if factor not in shells)
        return reduce(operator.mul, factors, strength)


def _is_shell(node: Any) -> bool:
    return any(isinstance(factor, sympy.DiracDelta) for factor in sympy.Mul.make_args(node))


def _is_stepwise(node: Any) -> bool:
    if not has_r(node) or _is_shell(node) or isinstance(node, sympy.Heaviside):
        return True
    if isinstance(node, sympy.Piecewise):
        return all(_is_stepwise(piece) for piece, _ in node.args)
    return not node.is_Symbol and all(map(_is_stepwise, node.args))
