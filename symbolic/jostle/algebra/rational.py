"""Exact zero test for rational functions whose variables may be roots of one another.

Values stay products of powers of polynomials. Only sums are multiplied out, and only after their
common factors are set aside, so no greatest common divisor is ever computed.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd, prod
from operator import sub

from sympy import ZZ, Expr, Symbol
from sympy.polys.rings import PolyElement, PolyRing

Product = dict[PolyElement, int]
"""The exponent of each factor. Zero is the product with the zero polynomial as a factor."""


@dataclass(frozen=True)
class Root:
    """The relation ``symbol**degree == radicand``."""

    symbol: Symbol
    degree: int
    radicand: Expr


def vanishes(expr: Expr, roots: Sequence[Root]) -> bool:
    """Whether ``expr`` is identically zero. A radicand may hold the roots listed before it."""
    symbols = expr.atoms(Symbol).union(*({r.symbol} | r.radicand.atoms(Symbol) for r in roots))
    if not symbols:
        return bool(expr == 0)
    ring = PolyRing(sorted(symbols, key=str), ZZ)
    try:
        return ring.zero in _Arithmetic(ring, roots).convert(expr)
    except ZeroDivisionError:
        return False


class _Arithmetic:
    def __init__(self, ring: PolyRing, roots: Sequence[Root]) -> None:
        self._ring = ring
        self._converted: dict[Expr, Product] = {}
        self._roots: list[tuple[int, int, Product]] = []
        for root in roots:
            radicand = self.convert(root.radicand)
            if ring.zero in radicand:
                raise ZeroDivisionError
            self._roots.insert(0, (ring.symbols.index(root.symbol), root.degree, radicand))

    def convert(self, node: Expr) -> Product:
        if node not in self._converted:
            self._converted[node] = self._convert(node)
        return self._converted[node]

    def _convert(self, node: Expr) -> Product:
        if node.is_Symbol:
            return {self._ring(node): 1}
        if node.is_Rational:
            top, bottom = (self._factored(self._ring(n)) for n in (node.p, node.q))
            return _times(top, _power(bottom, -1))
        if node.is_Pow:
            return _power(self.convert(node.base), int(node.exp))
        parts = [self.convert(arg) for arg in node.args]
        return self._sum(parts) if node.is_Add else _times(*parts)

    def _sum(self, terms: Sequence[Product]) -> Product:
        ring = self._ring
        terms = [term for term in terms if ring.zero not in term]
        factors = {factor for term in terms for factor in term}
        common = {factor: min(term.get(factor, 0) for term in terms) for factor in factors}
        total = ring.zero
        for term in terms:
            rest = _times(term, _power(common, -1))
            total += prod((p ** rest[p] for p in sorted(rest, key=len)), start=ring.one)
        return _times(common, self._reduced(total))

    def _reduced(self, poly: PolyElement) -> Product:
        """``poly`` with the powers of each root brought below its degree."""
        factored = self._factored(poly)
        for index, degree, radicand in self._roots:
            for long in (p for p in factored if len(p) > 1 and p.degree(index) >= degree):
                groups: dict[int, PolyElement] = defaultdict(lambda: self._ring.zero)
                for monomial, coefficient in long.items():
                    n, rest = divmod(monomial[index], degree)
                    lowered = (*monomial[:index], rest, *monomial[index + 1 :])
                    groups[n][lowered] = coefficient
                terms = [_times({p: 1}, _power(radicand, n)) for n, p in groups.items()]
                return _times(factored, {long: -1}, self._sum(terms))
        return factored

    def _factored(self, poly: PolyElement) -> Product:
        """``poly`` with its monomial, its number and its sign split off."""
        ring = self._ring
        if not poly:
            return {ring.zero: 1}
        powers = tuple(map(min, zip(*poly.itermonoms(), strict=True)))
        content = gcd(*map(int, poly.values())) * (-1 if poly.LC < 0 else 1)
        rest = poly.new((tuple(map(sub, m, powers)), c // content) for m, c in poly.items())
        numbers = (ring(n) for n in (abs(content), content // abs(content)) if n != 1)
        factors = {x: n for x, n in zip(ring.gens, powers, strict=True) if n}
        return factors | dict.fromkeys([*numbers, *([rest] if len(rest) > 1 else [])], 1)


def _times(*products: Product) -> Product:
    result: Product = {}
    for product in products:
        for factor, n in product.items():
            result[factor] = result.get(factor, 0) + n
    return {factor: n for factor, n in result.items() if n}


def _power(product: Product, n: int) -> Product:
    if n < 0 and not all(product):
        raise ZeroDivisionError
    return {factor: m * n for factor, m in product.items()}
