"""Print SymPy expressions as Python, for float64, for mpmath or for balls."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Basic, Expr, Function, fraction
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from jostle.algebra.catalogue import Quantity
from jostle.theory.symbols import declared


@dataclass(frozen=True)
class Dialect:
    """How one library spells the operations. Each spelling is a format string."""

    spellings: Mapping[str, str]
    printer: type["PythonPrinter"]
    context: str = ""
    """What every generated function takes before l."""

    def call(self, function: str, *arguments: str) -> str:
        return f"{function}({self.context}{', '.join(arguments)})"

    def routine(self, name: str, *arguments: str) -> str:
        """A call of one of the special functions."""
        return self.spellings["routine"].format(name, ", ".join(arguments))

    def text(self, expr: Basic) -> str:
        return str(self.printer(self).doprint(expr))


GUARD = "one_or_nan"
"""The factor by which a float64 kernel gives up. For arrays it is nearly always a scalar."""

_ELEMENTARY = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log")
_EITHER = "({1} if {0} else {2})"
_OPERATIONS = {  # in float64, in mpmath and on balls
    **{name: (f"{name}({{}})", f"mp.{name}({{}})", f"ball.{name}({{}})") for name in _ELEMENTARY},
    **dict.fromkeys(("Im", "im"), ("({}).imag", "({}).imag", "ball.imag({})")),
    "Re": ("({}).real", "({}).real", "ball.real({})"),
    "Conj": ("({}).conjugate()", "mp.conj({})", "ball.conjugate({})"),
    "Abs": ("abs({})", "abs({})", "abs({})"),
    "AbsSquared": ("abs2({})", "abs({})**2", "ball.abs_squared({})"),
    "I": ("1j", "mp.j", "ball.i"),
    "pi": ("pi", "mp.pi", "ball.pi()"),
    "fraction": ("{}/{}", "mp.mpf({})/{}", "ball.divide({}, {})"),
    "Ratio": ("ratio({}, {})", "ratio(mp, {}, {})", "ball.ratio({}, {})"),
    "sqrt": ("root({})", "mp.sqrt({})", "ball.sqrt({})"),
    "cot": ("(1/tan({}))", "mp.cot({})", "ball.cot({})"),
    "atan": ("arctan({})", "mp.atan({})", "ball.atan({})"),
    "atan2": ("arctan2({}, {})", "mp.atan2({}, {})", "ball.atan2({}, {})"),
    "Max": ("maximum({}, {})", "max({}, {})", "ball.maximum({}, {})"),
    "Nearest": ("rint({})", "mp.nint({})", "ball.nearest({})"),
    "factorial2": ("double_factorial({})", "double_factorial(mp, {})", "ball.double_factorial({})"),
    "Piecewise": ("where({}, {}, {})", f"mp.mpmathify{_EITHER}", _EITHER),
    "Matrix": ("matrix({})", "mp.matrix({})", "ball.matrix({})"),
    "is_complex": ("is_complex({})", "{}.imag", "ball.is_complex({})"),
    "routine": ("{}({})", "{}(mp, {})", "ball.{}({})"),
}


class PythonPrinter(StrPrinter):
    """Refuses a function that the dialect does not know, rather than guess at its name."""

    def __init__(self, dialect: Dialect) -> None:
        super().__init__()
        self.dialect = dialect

    def _spell(self, name: str, *arguments: Basic | str) -> str:
        if name not in self.dialect.spellings:
            raise NotImplementedError(f"no generated code for the function {name}")
        spelling = self.dialect.spellings[name]
        if spelling.startswith("({}).") and getattr(arguments[0], "is_Symbol", False):
            spelling = spelling.replace("({})", "{}")
        return spelling.format(*map(self._print, arguments))

    def _print_Function(self, node: Function) -> str:
        if isinstance(node, Quantity):
            return self.dialect.call(node.entry.name, *map(self._print, node.args))
        return self._spell(type(node).__name__, *node.args)

    _print_Max = _print_LatticeOp = _print_Function

    def _print_ImaginaryUnit(self, node: Expr) -> str:
        return self._spell("I")

    def _print_Pi(self, node: Expr) -> str:
        return self._spell("pi")

    def _print_Rational(self, node: Expr) -> str:
        return str(node.p) if node.q == 1 else self._spell("fraction", str(node.p), str(node.q))

    def _print_Pow(self, node: Expr, rational: bool = False) -> str:
        base, exponent = node.args
        if not exponent.is_integer:
            base, exponent = Function("sqrt")(base), (2 * exponent).expand()
        if not exponent.is_integer:
            raise NotImplementedError(f"no generated code for the power {node}")
        return str(self._print(base)) if exponent == 1 else self._whole_power(base, exponent)

    def _whole_power(self, base: Expr, exponent: Expr) -> str:
        text, power = (self.parenthesize(x, PRECEDENCE["Pow"]) for x in (base, exponent))
        return f"1/{text}" if exponent == -1 else f"{text}**{power}"

    def _print_Piecewise(self, node: Expr) -> str:
        (value, condition), *rest = node.args
        return self._spell("Piecewise", condition, value, node.func(*rest))

    def _print_MatrixBase(self, node: Expr) -> str:
        rows = (", ".join(map(self._print, row)) for row in node.tolist())
        return self._spell("Matrix", "[" + ", ".join(f"[{row}]" for row in rows) + "]")


class MpmathPrinter(PythonPrinter):
    """Keeps Python's integers out of quotients and powers, which would make floats of them."""

    def _print_Mul(self, node: Expr) -> str:
        top, bottom = node.as_numer_denom()
        if bottom != 1 and all(symbol.is_integer for symbol in node.free_symbols):
            return self._spell("fraction", top, self.parenthesize(bottom, PRECEDENCE["Pow"]))
        return str(super()._print_Mul(node))

    def _whole_power(self, base: Expr, exponent: Expr) -> str:
        whole = all(symbol.is_integer for symbol in base.free_symbols)
        return super()._whole_power(Function("mpmathify")(base) if whole else base, exponent)


class BallPrinter(PythonPrinter):
    """Leaves quotients, powers and comparisons to routines that know an exact 0 from a ball."""

    def _print_Mul(self, node: Expr) -> str:
        top, bottom = fraction(node)
        if bottom != 1:
            return self._spell("fraction", top, bottom)
        return str(super()._print_Mul(node))

    def _whole_power(self, base: Expr, exponent: Expr) -> str:
        return self._spell("power", base, exponent)

    def _print_Relational(self, node: Basic) -> str:
        return f"{self._spell('sign', node.lhs - node.rhs)} {node.rel_op} 0"


class FloatPrinter(PythonPrinter):
    """Orders terms and factors so that as few operations as possible act on whole arrays."""

    def _print_Add(self, node: Expr, order: None = None) -> str:
        texts = [self._print(term) for term in sorted(node.as_ordered_terms(), key=_variability)]
        if texts[0].startswith("-"):  # a leading minus would be an operation of its own
            texts.sort(key=lambda text: text.startswith("-"))
        return " + ".join(texts).replace(" + -", " - ")

    def _print_Mul(self, node: Expr) -> str:
        coefficient, rest = node.as_coeff_Mul()
        top, bottom = [], []
        for factor in sorted(rest.as_ordered_factors(), key=_variability):
            base, exponent = factor.as_base_exp()
            if factor.is_Pow and exponent.could_extract_minus_sign():
                bottom.append(base**-exponent)
            else:
                top.append(factor)
        size = abs(coefficient)
        above, below = (
            [self.parenthesize(factor, PRECEDENCE["Mul"]) for factor in part]
            for part in (top, bottom)
        )
        if size != 1 or not above:
            above.insert(0, str(float(size)) if size.q in (2, 4) else self._print(size))
        sign = "-" if coefficient.is_negative else ""
        text = sign + re.sub(r"^([\d.]+)\*1j", r"\1j", "*".join(above))
        if not below:
            return text
        return f"{text}/{below[0]}" if len(below) == 1 else f"{text}/({'*'.join(below)})"


def _variability(expr: Expr) -> int:
    """0 for constants and orders, 1 for the well's parameters, which are mostly scalars, else 2."""
    names = {symbol.name for symbol in expr.free_symbols} - {"l", "n"}
    return 0 if not names else 1 if all(declared(x).of_the_well for x in names - {GUARD}) else 2


def _spellings(column: int, **others: str) -> dict[str, str]:
    return {name: row[column] for name, row in _OPERATIONS.items()} | others


_FLOAT_ONLY = {"root": "root({})", "real_root": "sqrt({})", "exp_i": "exp_i({})"}
_FLOAT_ONLY |= {"int_power": "int_power({}, {})", "joined": "joined({}, {})"}
_BALL_ONLY = {"power": "ball.power({}, {})", "sign": "ball.sign({})"}
_BALL_ONLY |= {"midpoint": "ball.midpoint({})"}

FLOAT64 = Dialect(_spellings(0, **_FLOAT_ONLY), FloatPrinter)
MPMATH = Dialect(_spellings(1, mpmathify="mp.mpmathify({})"), MpmathPrinter, context="mp, ")
BALLS = Dialect(_spellings(2, **_BALL_ONLY), BallPrinter, context="ball, ")
