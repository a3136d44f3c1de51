"""Rewrite an expression as a rational function of independent quantities and their roots."""

from collections.abc import Hashable
from functools import lru_cache
from math import gcd, lcm, prod

from sympy import (
    Add,
    Dummy,
    E,
    Expr,
    I,
    Integer,
    Mul,
    Rational,
    S,
    Symbol,
    atan,
    atan2,
    exp,
    factorial,
    factorial2,
    factorint,
    log,
    sqrt,
)

from jostle.algebra.rational import Root, vanishes
from jostle.algebra.special_functions import u, w

_QUARTERS = 4  # powers are counted in fourth roots, the finest that the theory needs


@lru_cache(maxsize=5_000)
def reduces(expr: Expr) -> bool:
    """Whether ``expr``, which must be unfolded, is zero by the relations known here."""
    generators = Generators(expr)
    try:
        rational = generators.rewrite(expr)
    except ZeroDivisionError:
        return False
    return vanishes(rational, generators.roots)


class Generators:
    """Replaces each transcendental part of an expression by a symbol.

    Only true relations between those parts are used, so an expression that becomes zero is zero.
    A relation that is not known here can make a proof fail, but never succeed.
    """

    def __init__(self, whole: Expr) -> None:
        self.roots: list[Root] = []
        self._arguments: dict[Expr, Expr] = {}
        self._symbols: dict[Hashable, Symbol] = {}
        self._rewritten: dict[Expr, Expr] = {}
        self._top: dict[tuple[Expr, Expr], Expr] = {}
        for node in whole.atoms(u, w):
            shift, family = self._ladder(node)
            self._top[family] = max(shift, self._top.get(family, shift))
        # exp(x/8) and exp(x/3) are both powers of one symbol, that for exp(x/24).
        self._steps: dict[Expr, Expr] = {}
        for node in whole.atoms(exp, type(E)):
            for term in _terms(node.as_base_exp()[1]):
                multiple, unit = term.as_coeff_Mul(rational=True)
                step = self._steps.get(unit, multiple)
                self._steps[unit] = Rational(gcd(step.p, multiple.p), lcm(step.q, multiple.q))

    def rewrite(self, node: Expr) -> Expr:
        if node not in self._rewritten:
            self._rewritten[node] = self._rewrite(node)
        return self._rewritten[node]

    def _rewrite(self, node: Expr) -> Expr:
        if node.is_Rational or node.is_Symbol:
            return node
        if node in (S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
            raise ZeroDivisionError
        if node.is_Add or node.is_Mul:
            return node.func(*map(self.rewrite, node.args))
        if node is I:
            return self._power(S.NegativeOne, S.Half)
        if node.is_Pow and node.exp.is_Integer:
            return self.rewrite(node.base) ** node.exp
        if node.is_Pow or isinstance(node, exp) or node is E:
            return self._power(*node.as_base_exp())
        if isinstance(node, u | w):
            return self._on_ladder(node)
        if isinstance(node, factorial | factorial2):
            return self._factorial(node)
        return self._symbol(node)

    def _symbol(self, key: Hashable) -> Symbol:
        if key not in self._symbols:
            self._symbols[key] = Dummy(f"g{len(self._symbols)}")
        return self._symbols[key]

    def _canonical(self, argument: Expr) -> Expr:
        """One spelling for all arguments that are equal."""
        if argument not in self._arguments:
            expanded = argument.expand()
            same = (
                known
                for known in dict.fromkeys(self._arguments.values())
                if known == expanded
                or (
                    known.free_symbols == expanded.free_symbols
                    and not (known.is_polynomial() and expanded.is_polynomial())
                    and self._is_smaller_zero(known - expanded)
                )
            )
            self._arguments[argument] = next(same, expanded)
        return self._arguments[argument]

    def _is_smaller_zero(self, difference: Expr) -> bool:
        return not difference.is_number and reduces(difference)

    def _ladder(self, node: Expr) -> tuple[Expr, tuple[Expr, Expr]]:
        order = node.args[0].expand()
        shift = order.as_coeff_Add()[0] // 1  # the recurrences take whole steps
        return shift, (order - shift, self._canonical(node.args[1]))

    def _on_ladder(self, node: Expr) -> Expr:
        """u or w in terms of three symbols: the two highest orders of u, and one of w."""
        shift, family = self._ladder(node)
        general, z = family[0], self.rewrite(family[1])
        top = self._top.setdefault(family, shift)
        if shift > top:
            return self._symbol(node)
        here, above = self._symbol((u, family, top - 1)), self._symbol((u, family, top))
        if isinstance(node, w):
            w_below = self._symbol((w, family, top - 1))
            here, above = w_below, w.from_wronskian(z, w_below, here, above)
        for order in range(top - 1, shift - 1, -1):
            here, above = node.lowered(general + order, z, here, above), here
        return above

    def _factorial(self, node: Expr) -> Expr:
        stride = 2 if isinstance(node, factorial2) else 1
        shift, general = node.args[0].expand().as_coeff_Add()
        if not shift.is_Integer:
            return self._symbol(node)
        base = shift % stride
        rising = prod(general + n for n in range(base + stride, shift + 1, stride))
        falling = prod(general + n for n in range(base, shift, -stride))
        return self._symbol((node.func, general + base)) * self.rewrite(S.One * rising / falling)

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        return Mul(*(self._power_of_term(base, term) for term in _terms(exponent)))

    def _power_of_term(self, base: Expr, term: Expr) -> Expr:
        if term.is_Integer and base is not E:
            return self.rewrite(base) ** term
        if base is E and (algebraic := _algebraic_exponential(term)) is not None:
            return self.rewrite(algebraic)
        if term.is_integer and (factors := _factors(self._canonical(base))) != [(base, 1)]:
            return Mul(*(self._power(factor, n * term) for factor, n in factors))
        quarters, unit = (_QUARTERS * term).as_coeff_Mul(rational=True)
        if base is E and unit in self._steps:
            quarters, unit = quarters / (_QUARTERS * self._steps[unit]), unit * self._steps[unit]
            return self._symbol((exp, unit / quarters.q)) ** quarters.p
        base = self._canonical(base)
        key = (base, unit / quarters.q)
        if key not in self._symbols and quarters.q == 1 and base is not E:
            if unit == 1:
                radicand = self.rewrite(base)
                self.roots.append(Root(self._symbol(key), _QUARTERS, radicand))
            elif base == -1 and unit.is_integer:
                self.roots.append(Root(self._symbol(key), 2 * _QUARTERS, S.One))
        return self._symbol(key) ** quarters.p


def _terms(exponent: Expr) -> list[Expr]:
    """Multiplied out, but for the insides of angles and logarithms, which may be long."""
    shields = {f: Dummy() for f in exponent.atoms(atan, atan2, log)}
    restore = {dummy: f for f, dummy in shields.items()}
    terms = Add.make_args(exponent.xreplace(shields).expand())
    return [term.xreplace(restore) for term in terms if term != 0]


def _factors(base: Expr) -> list[tuple[Expr, Expr]]:
    """``base`` as a product of powers, over which an integer exponent may be distributed."""
    if base.is_Rational and base != 0:
        below = [(Integer(p), Integer(-n)) for p, n in factorint(base.q).items()]
        return [(Integer(p), Integer(n)) for p, n in factorint(base.p).items()] + below
    if base is I:
        return [(S.NegativeOne, S.Half)]
    return [factor.as_base_exp() for factor in Mul.make_args(base)]


def _algebraic_exponential(term: Expr) -> Expr | None:
    """exp(term), where the term is a rational multiple of a logarithm or of i times an angle."""
    multiple, rest = term.as_coeff_Mul(rational=True)
    if isinstance(rest, log):
        return rest.args[0] ** multiple
    angle = rest / I
    if isinstance(angle, atan | atan2):
        y, x = angle.args if isinstance(angle, atan2) else (angle.args[0], S.One)
        if multiple.is_even:
            return (x + I * y) ** (multiple / 2) / (x - I * y) ** (multiple / 2)
        return ((x + I * y) / sqrt(x**2 + y**2)) ** multiple
    if (angle / S.Pi).is_integer:
        return S.NegativeOne ** (multiple * angle / S.Pi)
    return None
