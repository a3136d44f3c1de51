"""Print SymPy expressions as Python, for NumPy or for mpmath."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Basic, Expr, Function
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from jostle.theory.algebra.catalogue import Quantity


@dataclass(frozen=True)
class Dialect:
    """How one library spells the operations. Each spelling is a format string."""

    spellings: Mapping[str, str]
    context: str = ""
    """What every generated function takes before l."""

    def call(self, function: str, *arguments: str) -> str:
        return f"{function}({self.context}{', '.join(arguments)})"


_COMMON = {"Re": "({}).real", "Im": "({}).imag", "im": "({}).imag", "Abs": "abs({})"}
_ELEMENTARY = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log")

NUMPY = Dialect(
    {name: f"np.{name}({{}})" for name in _ELEMENTARY}
    | _COMMON
    | {
        "I": "1j",
        "pi": "np.pi",
        "fraction": "{}/{}",
        "sqrt": "root({})",
        "cot": "(1/np.tan({}))",
        "atan": "np.arctan({})",
        "atan2": "np.arctan2({}, {})",
        "Max": "np.maximum({}, {})",
        "Nearest": "np.rint({})",
        "Conj": "np.conj({})",
        "AbsSquared": "abs2({})",
        "Ratio": "ratio({}, {})",
        "factorial2": "double_factorial({})",
        "Piecewise": "np.where({}, {}, {})",
        "Matrix": "matrix({})",
    }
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
    context="mp, ",
)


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
