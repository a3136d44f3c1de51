"""Numbers that write plain Python when a kernel computes with them.

At one point a kernel's time goes into calls, loops over orders and tests of types. Run once on
these numbers for a given l, it leaves only the arithmetic and the branches that depend on values.
"""

import cmath
import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from jostle_kernels import arrays

_UNROLLED = 10  # longer loops stay loops

NAMESPACE: dict[str, Any] = {"inf": math.inf, "nan": math.nan, "rect": cmath.rect}
NAMESPACE |= {"atan2": math.atan2, "exp2": math.exp2, "frexp": math.frexp} | {
    prefix + name: getattr(module, name)
    for prefix, module in (("", math), ("complex_", cmath))
    for name in ("atan", "cos", "cosh", "exp", "log", "sin", "sinh", "sqrt", "tan", "tanh")
}
"""The globals that the written function needs."""


@dataclass
class FunctionBody:
    """The lines of Python that have been written so far."""

    lines: list[str] = field(default_factory=list)
    depth: int = 1
    _known: dict[str, "Number"] = field(default_factory=dict)
    """The expressions that have been assigned in this block and those around it."""

    def write(self, line: str) -> None:
        self.lines.append("    " * self.depth + line)

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        self.write(header)
        outside = dict(self._known)
        self.depth += 1
        yield
        self.depth -= 1
        self._known = outside

    def variable(self, text: str, complex_: bool) -> "Number":
        name = f"v{len(self.lines)}"
        self.write(f"{name} = {text}")
        return Number(self, name, complex_)

    def value(self, text: str, complex_: bool) -> "Number":
        """A variable that is never assigned again, and so can be shared."""
        if text not in self._known:
            self._known[text] = self.variable(text, complex_)
        return self._known[text]

    def needed_lines(self) -> list[str]:
        """Without the variables that nothing reads."""
        read: set[str] = set()
        kept = []
        for line in reversed(self.lines):
            assigned = re.match(r" *(v\d+) = ", line)
            if not assigned or assigned[1] in read:
                read.update(re.findall(r"\bv\d+", line))
                kept.append(line)
        return kept[::-1]


def text_of(x: Any) -> str:
    """Constants are floats, for which Python's arithmetic is quickest."""
    return x.text if isinstance(x, Number) else f"({x if isinstance(x, complex) else float(x)!r})"


def _is_complex(x: Any) -> bool:
    return x.complex_ if isinstance(x, Number) else isinstance(x, complex)


def _applied(form: str, *operands: Any, complex_: bool | None = None) -> "Number":
    body = next(x.body for x in operands if isinstance(x, Number))
    is_complex = any(map(_is_complex, operands)) if complex_ is None else complex_
    return body.value(form.format(*map(text_of, operands)), is_complex)


def _arithmetic(sign: str) -> tuple[Any, Any]:
    neutral = 0 if sign in "+-" else 1

    def apply(a: Any, b: Any) -> Any:
        if isinstance(b, int | float) and b == neutral:
            return a
        if isinstance(a, int | float) and a == neutral and sign in "+*":
            return b
        return _applied(f"{{}} {sign} {{}}", a, b)

    return apply, lambda b, a: apply(a, b)


def _test(relation: str) -> Any:
    return lambda a, b: Number(a.body, f"({a.text} {relation} {text_of(b)})")


@dataclass(frozen=True, eq=False)
class Number:
    """A variable of the function, or a short expression."""

    body: FunctionBody
    text: str
    complex_: bool = False
    parts: tuple[str, str] | None = None
    """The real and imaginary parts, if there is a quicker way to them."""

    @property
    def real(self) -> "Number":
        return Number(self.body, self.parts[0] if self.parts else f"{self.text}.real")

    @property
    def imag(self) -> "Number":
        return Number(self.body, self.parts[1] if self.parts else f"{self.text}.imag")

    def conjugate(self) -> "Number":
        return _applied("{}.conjugate()", self)

    def __neg__(self) -> "Number":
        return _applied("-{}", self)

    def __abs__(self) -> "Number":
        return _applied("abs({})", self, complex_=False)

    def __invert__(self) -> "Number":
        return Number(self.body, f"(not {self.text})")

    def __pow__(self, n: int) -> "Number":
        return self if n == 1 else _applied("{0} * {0}" if n == 2 else f"{{}} ** {n}", self)

    def __bool__(self) -> bool:
        raise TypeError("a kernel must branch on its arguments through piecewise or where")

    __add__, __radd__ = _arithmetic("+")
    __sub__, __rsub__ = _arithmetic("-")
    __mul__, __rmul__ = _arithmetic("*")
    __truediv__, __rtruediv__ = _arithmetic("/")
    __lt__, __le__, __gt__, __ge__ = map(_test, ("<", "<=", ">", ">="))
    __eq__, __and__, __or__ = map(_test, ("==", "and", "or"))


def _piecewise(condition: Number, then: Any, otherwise: Any, *arguments: Any) -> Any:
    body, prefix, sides = condition.body, f"p{len(condition.body.lines)}_", []
    for header, function in ((f"if {condition.text}:", then), ("else:", otherwise)):
        with body.block(header):
            result = function(*arguments)
            sides.append(result if isinstance(result, tuple) else (result,))
            for index, value in enumerate(sides[-1]):
                body.write(f"{prefix}{index} = {text_of(value)}")
    merged = tuple(
        Number(body, f"{prefix}{index}", any(map(_is_complex, pair)))
        for index, pair in enumerate(zip(*sides, strict=True))
    )
    return merged if isinstance(result, tuple) else merged[0]


def _fold(step: Any, numbers: Sequence[float], state: tuple[Any, ...], *constants: Any) -> Any:
    if len(numbers) <= _UNROLLED:
        return arrays.fold(step, numbers, state, *constants)
    body = next(x.body for x in (*state, *constants) if isinstance(x, Number))
    complex_ = any(map(_is_complex, (*state, *constants)))
    state = tuple(body.variable(text_of(x), complex_) for x in state)
    with body.block(f"for n in {tuple(numbers)!r}:"):
        following = step(Number(body, "n"), *state, *constants)
        body.write(" = ".join(", ".join(map(text_of, side)) for side in (state, following)))
    return state


def _polynomial(coefficients: Sequence[float], x: Number) -> Number:
    first, *rest = coefficients
    return _applied("(" * len(rest) + repr(first) + "".join(f" * {{0}} + {c!r})" for c in rest), x)


def _elementary(name: str, *, always_complex: bool = False) -> Callable[[Any], Any]:
    def function(x: Any) -> Any:
        complex_ = always_complex or _is_complex(x)
        called = "complex_" * complex_ + name
        if not isinstance(x, Number):
            return NAMESPACE[called](x)
        return _applied(called + "({})", x, complex_=complex_)

    return function


def _exp_i(x: Any) -> Any:
    if _is_complex(x) or not isinstance(x, Number):
        return _elementary("exp")(1j * x)
    return Number(x.body, f"rect(1.0, {x.text})", True, (f"cos({x.text})", f"sin({x.text})"))


OPERATIONS: dict[str, Any] = {
    **{name: _elementary(name) for name in NAMESPACE if f"complex_{name}" in NAMESPACE},
    "arctan": _elementary("atan"),
    "arctan2": lambda y, x: _applied("atan2({}, {})", y, x),
    "either_root": _elementary("sqrt"),
    "exp_i": _exp_i,
    "exponent_of": lambda x: _applied("frexp({})[1] - 1.0", x),
    "fold": _fold,
    "int_power": pow,
    "is_complex": _is_complex,
    "joined": lambda real, imag: _applied("{} + {} * 1j", real, imag, complex_=True),
    "matrix": lambda rows: tuple(element for row in rows for element in row),
    "maximum": lambda a, b: _applied("{0} if {0} > {1} else {1}", a, b),
    "one_unless": lambda lost: _applied("nan if {} else 1.0", lost),
    "piecewise": _piecewise,
    "polynomial": _polynomial,
    "rint": lambda x: _applied("float(round({}))", x),
    "root": _elementary("sqrt", always_complex=True),
    "two_to": lambda n: _applied("exp2({})", n),
    "where": lambda condition, a, b: _applied("{1} if {0} else {2}", condition, a, b),
}
"""The operations of ``jostle_kernels.arrays``, and the two that extended numbers need."""
