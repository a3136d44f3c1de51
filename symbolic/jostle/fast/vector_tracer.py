"""Numbers that write LLVM vector instructions when a kernel computes with them.

Numba does not vectorise loops that branch or call sin. So the generated kernels are run once on
these numbers, each of which stands for several points, and Numba compiles what they wrote.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils

DOUBLE, INDEX = ir.DoubleType(), ir.IntType(64)


@dataclass
class Writer:
    """Where the instructions go."""

    builder: Any
    width: int
    l: Any
    """The partial wave, which is known only at run time."""
    active: Any = None
    """The lanes that the branch being written is for."""

    @property
    def vector(self) -> Any:
        return ir.VectorType(DOUBLE, self.width)

    def number(self, x: Any) -> "Real | Complex":
        """``x``, which may be a Python number or a ``ByWave``, as a value at run time."""
        if isinstance(x, Real | Complex):
            return x
        values = np.array(x.values if isinstance(x, ByWave) else x)
        if values.dtype.kind == "c":
            parts = values.real, values.imag
            return Complex(*(self.look_up(part) if part.ndim else float(part) for part in parts))
        return self.look_up(values) if values.ndim else Real(self, DOUBLE(float(x)))

    def look_up(self, values: Any, index: Any = None) -> "Real":
        """The element ``index`` of a constant table, by default the element l."""
        return Real(self, self.element(np.asarray(values, float), DOUBLE, index))

    def element(self, table: Any, kind: Any, index: Any = None) -> Any:
        module, data = self.builder.module, table.tobytes()
        known = module.__dict__.setdefault("jostle_tables", {})
        if data not in known:
            constant = cgutils.make_bytearray(data)
            known[data] = cgutils.global_constant(module, f"table{len(known)}", constant)
            known[data].align = 8
        start = self.builder.bitcast(known[data], kind.as_pointer())
        return self.builder.load(self.builder.gep(start, [self.l if index is None else index]))

    def spread(self, x: Any) -> Any:
        """The vector for a real number, which may be the same in all lanes."""
        number = self.number(x)
        assert isinstance(number, Real), "this operation is for real numbers"
        if number.value.type != DOUBLE:
            return number.value
        first = self.builder.insert_element(self.vector(ir.Undefined), number.value, INDEX(0))
        zeros = ir.VectorType(ir.IntType(32), self.width)(None)
        return self.builder.shuffle_vector(first, first, zeros)

    def intrinsic(self, name: str, *arguments: Any) -> "Real":
        kind = ir.FunctionType(self.vector, [self.vector] * len(arguments))
        name = f"llvm.{name}.v{self.width}f64"
        function = cgutils.get_or_insert_function(self.builder.module, kind, name)
        return Real(self, self.builder.call(function, [self.spread(x) for x in arguments]))


def _elementwise(operation: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    def forward(self: "ByWave", other: Any) -> Any:
        if not isinstance(other, ByWave | int | float | complex):
            return NotImplemented
        others = other.values if isinstance(other, ByWave) else [other] * len(self.values)
        return ByWave(self.writer, tuple(map(operation, self.values, others)))

    return forward, lambda self, other: self.map(lambda value: operation(other, value))


@dataclass(frozen=True, eq=False)
class ByWave:
    """Something that depends on l alone, worked out in Python for every l.

    It equals nothing, so a kernel's shortcuts for particular l are passed over.
    """

    writer: Writer
    values: tuple[Any, ...]

    def map(self, function: Callable[[Any], Any]) -> "ByWave":
        return ByWave(self.writer, tuple(map(function, self.values)))

    def __getitem__(self, index: int | slice) -> "ByWave":
        return self.map(operator.itemgetter(index))

    def __neg__(self) -> "ByWave":
        return self.map(operator.neg)

    def __abs__(self) -> "ByWave":
        return self.map(abs)

    __add__, __radd__ = _elementwise(operator.add)
    __sub__, __rsub__ = _elementwise(operator.sub)
    __mul__, __rmul__ = _elementwise(operator.mul)
    __truediv__, __rtruediv__ = _elementwise(operator.truediv)
    __pow__, __rpow__ = _elementwise(operator.pow)


@dataclass(frozen=True, eq=False)
class Mask:
    """A truth value in each lane."""

    writer: Writer
    value: Any

    def __and__(self, other: "Mask") -> "Mask":
        return Mask(self.writer, self.writer.builder.and_(self.value, other.value))

    def __or__(self, other: "Mask") -> "Mask":
        return Mask(self.writer, self.writer.builder.or_(self.value, other.value))

    def __invert__(self) -> "Mask":
        return Mask(self.writer, self.writer.builder.not_(self.value))

    def __bool__(self) -> bool:
        raise TypeError("a kernel must branch on its arguments through piecewise or where")

    def any(self) -> Any:
        bits = self.writer.builder.bitcast(self.value, ir.IntType(self.writer.width))
        return self.writer.builder.icmp_unsigned("!=", bits, bits.type(0))

    def select(self, then: Any, otherwise: Any) -> Any:
        w = self.writer
        a, b = w.number(then), w.number(otherwise)
        if isinstance(a, Complex) or isinstance(b, Complex):
            return Complex(self.select(a.real, b.real), self.select(a.imag, b.imag))
        return Real(w, w.builder.select(self.value, w.spread(a), w.spread(b)))


def _arithmetic(instruction: str, operation: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    def write(w: Writer, left: Any, right: Any) -> Any:
        a, b = w.number(left), w.number(right)
        if isinstance(a, Complex) or isinstance(b, Complex):
            return operation(_as_complex(a), _as_complex(b))
        x, y = (a.value, b.value) if a.value.type == b.value.type else map(w.spread, (a, b))
        return Real(w, getattr(w.builder, instruction)(x, y, flags=["contract"]))

    return lambda a, b: write(a.writer, a, b), lambda b, a: write(b.writer, a, b)


def _comparison(relation: str) -> Any:
    def compare(a: "Real", b: Any) -> Mask:
        w = a.writer
        return Mask(w, w.builder.fcmp_ordered(relation, w.spread(a), w.spread(b)))

    return compare


@dataclass(frozen=True, eq=False)
class Real:
    """A float64 in each lane, or one for all of them."""

    writer: Writer
    value: Any
    imag = 0

    @property
    def real(self) -> "Real":
        return self

    def conjugate(self) -> "Real":
        return self

    def __neg__(self) -> "Real":
        return Real(self.writer, self.writer.builder.fneg(self.value))

    def __abs__(self) -> "Real":
        return self.writer.intrinsic("fabs", self)

    def __pow__(self, n: int) -> Any:
        return self if n == 1 else self * self ** (n - 1)

    @property
    def bits(self) -> Any:
        w = self.writer
        return w.builder.bitcast(w.spread(self), ir.VectorType(INDEX, w.width))

    def with_bits(self, *steps: tuple[str, int]) -> "Real":
        """The number whose bits follow from its own by these integer instructions."""
        bits = self.bits
        for instruction, operand in steps:
            bits = getattr(self.writer.builder, instruction)(bits, bits.type(operand))
        return Real(self.writer, self.writer.builder.bitcast(bits, self.writer.vector))

    __add__, __radd__ = _arithmetic("fadd", operator.add)
    __sub__, __rsub__ = _arithmetic("fsub", operator.sub)
    __mul__, __rmul__ = _arithmetic("fmul", operator.mul)
    __truediv__, __rtruediv__ = _arithmetic("fdiv", operator.truediv)
    __lt__, __le__, __gt__, __ge__ = map(_comparison, ("<", "<=", ">", ">="))
    __eq__ = _comparison("==")


def _is_zero(x: Any) -> bool:
    return isinstance(x, int | float) and x == 0


def _plus(a: Any, b: Any) -> Any:
    return b if _is_zero(a) else a if _is_zero(b) else a + b


def _times(a: Any, b: Any) -> Any:
    return 0 if _is_zero(a) or _is_zero(b) else a * b


def _as_complex(x: Any) -> "Complex":
    number = x.writer.number(x) if isinstance(x, ByWave) else x
    return Complex(number.real, number.imag)


@dataclass(frozen=True, eq=False)
class Complex:
    """Two real parts. One that is a Python zero costs no instructions."""

    real: Any
    imag: Any

    def conjugate(self) -> "Complex":
        return Complex(self.real, -self.imag)

    def __neg__(self) -> "Complex":
        return Complex(-self.real, -self.imag)

    def __add__(self, other: Any) -> "Complex":
        z = _as_complex(other)
        return Complex(_plus(self.real, z.real), _plus(self.imag, z.imag))

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> "Complex":
        z = _as_complex(other)
        return Complex(
            _plus(_times(self.real, z.real), -_times(self.imag, z.imag)),
            _plus(_times(self.real, z.imag), _times(self.imag, z.real)),
        )

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Any) -> Any:
        z = _as_complex(other)
        if _is_zero(z.imag):
            return Complex(self.real / z.real, self.imag / z.real)
        scale = z._scale()
        z *= scale
        return self * (z.conjugate() * (1 / (z.real**2 + z.imag**2)) * scale)

    def __rtruediv__(self, other: Any) -> Any:
        return _as_complex(other) / self

    def __pow__(self, n: int) -> Any:
        return self if n == 1 else self * self ** (n - 1)

    def __eq__(self, other: Any) -> Any:
        difference = self - other
        return abs(difference.real) + abs(difference.imag) == 0

    def __abs__(self) -> Any:
        scale = self._scale()
        z = self * scale
        return scale.writer.intrinsic("sqrt", z.real**2 + z.imag**2) / scale

    def _scale(self) -> Any:
        """A power of two near 1/abs, so that the squares of the parts stay in range."""
        size = abs(self.real) + abs(self.imag)
        if not isinstance(size, Real):
            return 1 / size
        exponent = 0x7FF << 52
        return size.with_bits(("and_", exponent), ("xor", exponent), ("sub", 1 << 52))
