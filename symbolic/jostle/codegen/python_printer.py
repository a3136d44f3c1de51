"""Print SymPy expressions as Python, for float64, for mpmath or for balls."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Basic, Expr, Function, fraction
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from jostle.algebra.catalogue import Quantity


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
        if self.printer is BallPrinter:
            return f"ball.{name}({', '.join(arguments)})"
        return self.call(name, *arguments)

    def text(self, expr: Basic) -> str:
        return str(self.printer(self).doprint(expr))


GUARD = "one_or_nan"
"""The factor by which a float64 kernel gives up. For arrays it is nearly always a scalar."""

_COMMON = {"Re": "({}).real", "Im": "({}).imag", "im": "({}).imag", "Abs": "abs({})"}
_PARAMETERS = {"l", "depth", "depth2", "gap", "coupling", GUARD}
_ELEMENTARY = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log")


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

    def _print_Mul(self, node: Expr) -> str:
        text: str = super()._print_Mul(node)
        if self.dialect.context and all(symbol.is_integer for symbol in node.free_symbols):
            # A quotient of Python integers would be a float.
            numerator, denominator = node.as_numer_denom()
            if denominator != 1:
                below = self.parenthesize(denominator, PRECEDENCE["Pow"])
                return self._spell("fraction", numerator, below)
        return re.sub(r"^(-?\d+)\*1j", r"\1j", text)

    def _print_Pow(self, node: Expr, rational: bool = False) -> str:
        base, exponent = node.args
        if exponent.is_integer or (2 * exponent).expand().is_integer:
            text = self.parenthesize(base, PRECEDENCE["Pow"])
            if not exponent.is_integer:
                text, exponent = self._spell("sqrt", base), (2 * exponent).expand()
            elif self.dialect.context and all(s.is_integer for s in base.free_symbols):
                text = f"mp.mpmathify({self._print(base)})"
            if exponent in (1, -1):
                return text if exponent == 1 else f"1/{text}"
            return f"{text}**{self.parenthesize(exponent, PRECEDENCE['Pow'])}"
        raise NotImplementedError(f"no generated code for the power {node}")

    def _print_Piecewise(self, node: Expr) -> str:
        (value, condition), *rest = node.args
        return self._spell("Piecewise", condition, value, node.func(*rest))

    def _print_MatrixBase(self, node: Expr) -> str:
        rows = (", ".join(map(self._print, row)) for row in node.tolist())
        return self._spell("Matrix", "[" + ", ".join(f"[{row}]" for row in rows) + "]")


class BallPrinter(PythonPrinter):
    """Leaves quotients, powers and comparisons to routines that know an exact 0 from a ball."""

    def _print_Mul(self, node: Expr) -> str:
        top, bottom = fraction(node)
        if bottom != 1:
            return self._spell("fraction", top, bottom)
        return str(StrPrinter._print_Mul(self, node))

    def _print_Pow(self, node: Expr, rational: bool = False) -> str:
        base, exponent = node.args
        if not exponent.is_integer:
            base, exponent = self._spell("sqrt", base), (2 * exponent).expand()
        if not exponent.is_integer:
            raise NotImplementedError(f"no generated code for the power {node}")
        return str(self._print(base)) if exponent == 1 else self._spell("power", base, exponent)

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
    names = {symbol.name for symbol in expr.free_symbols}
    return 0 if names <= {"l", "n"} else 1 if names <= _PARAMETERS else 2


FLOAT64 = Dialect(
    {name: f"{name}({{}})" for name in (*_ELEMENTARY, "root", "exp_i")}
    | {name: f"{name}({{}}, {{}})" for name in ("int_power", "joined")}
    | _COMMON
    | {
        "I": "1j",
        "pi": "pi",
        "fraction": "{}/{}",
        "sqrt": "root({})",
        "real_root": "sqrt({})",
        "cot": "(1/tan({}))",
        "atan": "arctan({})",
        "atan2": "arctan2({}, {})",
        "Max": "maximum({}, {})",
        "Nearest": "rint({})",
        "Conj": "({}).conjugate()",
        "AbsSquared": "abs2({})",
        "Ratio": "ratio({}, {})",
        "factorial2": "double_factorial({})",
        "Piecewise": "where({}, {}, {})",
        "Matrix": "matrix({})",
    },
    FloatPrinter,
)

MPMATH = Dialect(
    {name: f"mp.{name}({{}})" for name in (*_ELEMENTARY, "cot", "atan", "sqrt")}
    | _COMMON
    | {
        "I": "mp.j",
        "pi": "mp.pi",
        "fraction": "mp.mpf({})/{}",
        "atan2": "mp.atan2({}, {})",
        "Max": "max({}, {})",
        "Nearest": "mp.nint({})",
        "Conj": "mp.conj({})",
        "AbsSquared": "abs({})**2",
        "Ratio": "ratio(mp, {}, {})",
        "factorial2": "double_factorial(mp, {})",
        "Piecewise": "mp.mpmathify({1} if {0} else {2})",
        "Matrix": "mp.matrix({})",
    },
    PythonPrinter,
    context="mp, ",
)

BALLS = Dialect(
    {name: f"ball.{name}({{}})" for name in (*_ELEMENTARY, "cot", "atan", "sqrt", "midpoint")}
    | {
        "I": "ball.i",
        "pi": "ball.pi()",
        "fraction": "ball.divide({}, {})",
        "power": "ball.power({}, {})",
        "sign": "ball.sign({})",
        "Re": "ball.real({})",
        "Im": "ball.imag({})",
        "im": "ball.imag({})",
        "Abs": "abs({})",
        "atan2": "ball.atan2({}, {})",
        "Max": "ball.maximum({}, {})",
        "Nearest": "ball.nearest({})",
        "Conj": "ball.conjugate({})",
        "AbsSquared": "ball.abs_squared({})",
        "Ratio": "ball.ratio({}, {})",
        "factorial2": "ball.double_factorial({})",
        "Piecewise": "({1} if {0} else {2})",
        "Matrix": "ball.matrix({})",
    },
    BallPrinter,
    context="ball, ",
)
