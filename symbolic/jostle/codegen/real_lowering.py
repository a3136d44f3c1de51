"""Lowering for real arguments: complex values are held as their real and imaginary parts."""

from dataclasses import dataclass

from sympy import Abs, Add, Basic, Expr, Function, I, Mul, S, Symbol, im, log

from jostle.algebra.catalogue import Quantity
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared, Conj, Im, P, Re, Routine, Special
from jostle.codegen.domain import Domain
from jostle.codegen.float_lowering import FloatBody, exp_i, nodes_of
from jostle.codegen.python_printer import FLOAT64


class joined(Function):
    """A complex value, from its two parts."""

    @classmethod
    def eval(cls, real: Expr, imag: Expr) -> Expr | None:
        return real if imag == 0 else None


def float_body(form: Basic, domain: Domain, taken: set[str]) -> FloatBody:
    """The body for ``form``: in real arithmetic, if it is known beforehand which values are real.

    That is not so with complex k, or with the wave number of a channel that may be closed.
    """
    nodes = nodes_of(form)
    known = not domain.complex_k and all(_decided(node, domain) for node in nodes)
    return (RealBody if known else FloatBody)(FLOAT64, taken, domain=domain, nodes=nodes)


def _decided(node: Basic, domain: Domain) -> bool:
    if isinstance(node, log) or (node.is_Pow and not node.exp.is_integer):
        return domain.real(node)
    if isinstance(node, Special):
        inside = () if node.routine else nodes_of(node.computed_as())
        return all(map(domain.real, node.args)) and all(_decided(x, domain) for x in inside)
    return not isinstance(node, Quantity)


def _parts(value: Expr) -> tuple[Expr, Expr]:
    real, imag = value.args if isinstance(value, joined) else (value, S.Zero)
    return real, imag


def _in_parts(value: Expr) -> Expr:
    return value if isinstance(value, joined) else joined(Re(value), Im(value))


def _whole(value: Expr) -> Expr:
    """``value`` as a complex number of the library."""
    if not isinstance(value, joined):
        return value
    real, imag = value.args
    if isinstance(real, Re) and imag in (Im(*real.args), -Im(*real.args)):
        return real.args[0] if isinstance(imag, Im) else Conj(*real.args)
    return real + I * imag if not value.free_symbols else value


@dataclass(kw_only=True)
class RealBody(FloatBody):
    """Every lowered value is either real or ``joined``.

    Whole complex numbers are used where they are as quick or safer: for a product with a value
    that is whole already, and for a quotient, which the library scales against overflow.
    """

    def text(self, expr: Basic) -> str:
        value = self._lower(expr)
        return self._printed(value.applyfunc(_whole) if value.is_Matrix else _whole(value))

    def _lower_once(self, node: Basic) -> Expr:
        if node is I:
            return joined(0, 1)
        if node.is_Add:
            terms = [_parts(self._lower(term)) for term in node.args]
            return joined(*(Add(*parts) for parts in zip(*terms, strict=True)))
        if node.is_Mul:
            return self._product(node, "product")
        if isinstance(node, Named) and node.definition.is_Mul and not self.domain.real(node):
            return self._assign(node.name, self._product(node.definition, node.name))
        if isinstance(node, Named) and isinstance(node.definition, AbsSquared):
            return self._abs_squared(node.definition.args[0], node.name)
        if isinstance(node, AbsSquared):
            return Mul(*map(self._abs_squared, Mul.make_args(node.args[0])))
        if isinstance(node, Re | Im | im | Conj):
            real, imag = _parts(self._lower(node.args[0]))
            if isinstance(node, Conj):
                return joined(real, -imag)
            return real if isinstance(node, Re) else imag
        value = super()._lower_once(node)
        if value.is_Matrix or isinstance(value, joined) or not value.has(joined):
            return value
        if isinstance(value, Abs):
            return super()._assign("modulus", value)
        if not isinstance(value, Expr):
            return value
        return self._split("value", value)

    def _assign(self, name: str, lowered: Expr) -> Expr:
        if not isinstance(lowered, joined):
            whole = lowered.has(joined) and lowered.func != exp_i
            return self._split(name, lowered) if whole else super()._assign(name, lowered)
        return joined(
            *(
                part if _is_plain(part) else FloatBody._assign(self, f"{name}_{suffix}", part)
                for part, suffix in zip(lowered.args, ("re", "im"), strict=True)
            )
        )

    def _split(self, name: str, whole: Expr) -> Expr:
        whole = whole.replace(joined, lambda *parts: _whole(joined(*parts)))
        return _in_parts(super()._assign(name, whole))

    def _wave(self, x: Expr) -> Expr:
        return _in_parts(super()._wave(x))

    def _special(self, node: Special) -> Expr:
        value = super()._special(node)
        return _in_parts(value) if node.routine and not node.real_on_axis else value

    def _results(self, routine: Routine, order: Expr, *arguments: Expr) -> tuple[Expr, ...]:
        if routine != P.routine:
            return super()._results(routine, order, *arguments)
        names = ("Q_re", "Q_im", "P_re", "P_im")
        parts = self._call("hankel_parts", names, order, arguments, (self._square(*arguments),))
        return joined(*parts[:2]), joined(*parts[2:])

    def _abs_squared(self, factor: Expr, name: str = "") -> Expr:
        real, imag = _parts(self._lower(factor))
        name = name or (f"{factor.name}_abs2" if isinstance(factor, Named) else "modulus_squared")
        return self._assign(name, real**2 + imag**2)

    def _product(self, node: Expr, name: str) -> Expr:
        factors, divisors = [], []
        for factor in node.args:
            if factor.is_Pow and factor.exp == -1 and isinstance(self._lower(factor.base), joined):
                divisors.append(self._lower(factor.base))
            else:
                factors.append(self._lower(factor))
        product = Mul(*(f for f in factors if not isinstance(f, joined)))
        for pair in sorted(filter(_is_joined, factors), key=lambda f: 0 not in f.args):
            product = self._times(product, pair, "product" if divisors else name)
        if not divisors:
            return product
        return self._split("quotient" if name == "product" else name, product / Mul(*divisors))

    def _times(self, left: Expr, right: Expr, name: str) -> Expr:
        if 0 not in (*_parts(left), *_parts(right)):
            if not (_is_joined(_whole(left)) and _is_joined(_whole(right))):
                return self._split(name, left * right)
            left, right = self._assign("factor", left), self._assign("factor", right)
        elif 0 not in _parts(right):
            left = self._assign("factor", left) if not _is_plain(sum(_parts(left))) else left
        (a, b), (c, d) = _parts(left), _parts(right)
        return joined(a * c - b * d, a * d + b * c)


def _is_joined(value: Expr) -> bool:
    return isinstance(value, joined)


def _is_plain(expr: Expr) -> bool:
    """Whether using it twice costs nothing."""
    expr = -expr if expr.could_extract_minus_sign() else expr
    return bool(expr.is_number) or isinstance(expr, Symbol | Re | Im)
