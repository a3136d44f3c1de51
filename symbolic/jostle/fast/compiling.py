"""Compile a kernel for arrays or for one point, and keep the result in Numba's cache."""

import hashlib
import math
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic

import jostle_kernels
from jostle.arguments import MAX_L, NONNEGATIVE, may_be_complex
from jostle.fast.flow import real_parts
from jostle.fast.lanes import DOUBLE, INDEX, ByWave, Complex, Real, Writer
from jostle.fast.memory import load, store
from jostle.fast.words import WORDS, of_l
from jostle.numerics.vocabulary import translated
from jostle_kernels import SIGNATURES


def _width(complex_k: bool) -> int:
    """Several registers a number, to hide their latency, but not so many that they spill."""
    return 8 if complex_k else 16


def result_type(name: str) -> Any:
    return types.float64 if SIGNATURES[name].returns == "real" else types.complex128


def _argument_types(name: str, complex_k: bool) -> list[Any]:
    arguments = SIGNATURES[name].arguments
    return [types.complex128 if complex_k and a == "k" else types.float64 for a in arguments]


@cache
def over_arrays(name: str, complex_k: bool) -> Any:
    """``f(l, columns, out)``, which says whether all the values are finite.

    A column is as long as there are points, or has one element. ``out`` is flat.
    """
    version, width, elements = _version(), _width(complex_k), math.prod(SIGNATURES[name].shape)

    def loop(l: int, columns: Any, out: Any) -> bool:
        finite = True
        for start in range(0, len(out) // elements, width):
            finite &= _lanes(name, version, width, l, columns, out, start)
        return finite

    columns = [types.Array(t, 1, "C", readonly=True) for t in _argument_types(name, complex_k)]
    signature = (types.int64, types.Tuple(columns), result_type(name)[::1])
    return _cached(loop, signature, name, complex_k)


@cache
def at_a_point(name: str, complex_k: bool) -> Any:
    """``f(l, arguments)``, which gives a tuple of the elements, and whether they can be used.

    They cannot if an argument is out of range, or if a value is not finite for no NaN given.
    """
    version = _version()

    def point(l: int, arguments: Any) -> Any:
        return _point(name, version, l, arguments)

    signature = (types.int64, types.Tuple(_argument_types(name, complex_k)))
    return _cached(point, signature, name, complex_k)


def _cached(function: Any, signature: Any, name: str, complex_k: bool) -> Any:
    # Numba names the cache's files after the function, and two processes must not share one
    # between different kernels.
    function.__qualname__ = f"{function.__name__}_{name}{'_complex' * complex_k}"
    try:
        compiled = njit(nogil=True, cache=True)(function)
    except RuntimeError:  # there is no folder that it may write to
        compiled = njit(nogil=True)(function)
    compiled.compile(signature)
    compiled.disable_compile()
    return compiled


@cache
def _version() -> str:
    """Numba would notice a change to this file only. A closure's values are in its key too."""
    here = Path(__file__).parent
    folders = (here, Path(jostle_kernels.__file__).parent)
    paths = [path for folder in folders for path in sorted(folder.glob("*.py"))]
    paths += [here.parent / "arguments.py", here.parent / "numerics" / "vocabulary.py"]
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def _elements(name: str, w: Writer, arguments: list[Any]) -> list[list[Real]]:
    """Write the kernel. For each element of its value, the one or two parts of ``result_type``."""
    kernel = translated(getattr(jostle_kernels, name), WORDS, of_l)
    value = kernel(ByWave(w, tuple(range(MAX_L + 1))), *arguments)
    elements = value if isinstance(value, tuple) else (value,)
    if result_type(name) is types.complex128:
        elements = tuple(Complex(element.real, element.imag) for element in elements)
    return [[Real(w, w.spread(part)) for part in real_parts(element)] for element in elements]


def _all_finite(parts: list[Real]) -> Any:
    total = sum(parts[1:], parts[0])
    return total.writer.builder.not_((~(abs(total) < math.inf)).any())


@intrinsic(prefer_literal=True)  # type: ignore[untyped-decorator]
def _lanes(
    _: Any, name: Any, version: Any, width: Any, l: Any, columns: Any, out: Any, start: Any
) -> Any:
    """Compute ``width`` points from ``start`` on, or as many as are left."""

    def write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        *_, l, arrays, result, first = values
        w = Writer(builder, width.literal_value, l)
        arguments = [
            load(w, context.make_array(kind)(context, builder, array), kind, first)
            for kind, array in zip(columns, cgutils.unpack_tuple(builder, arrays), strict=True)
        ]
        parts = [
            part for element in _elements(name.literal_value, w, arguments) for part in element
        ]
        target = context.make_array(out)(context, builder, result)
        store(w, parts, target, 1 + (out.dtype is types.complex128), first)
        return _all_finite(parts)

    return types.boolean(name, version, width, l, columns, out, start), write


@intrinsic(prefer_literal=True)  # type: ignore[untyped-decorator]
def _point(_: Any, name: Any, version: Any, l: Any, arguments: Any) -> Any:
    quantity, kind = SIGNATURES[name.literal_value], result_type(name.literal_value)
    elements = types.UniTuple(kind, math.prod(quantity.shape))

    def write(context: Any, b: Any, signature: Any, values: Any) -> Any:
        *_, l, given = values
        usable = b.icmp_unsigned("<=", l, INDEX(MAX_L))
        w = Writer(b, 1, b.select(usable, l, INDEX(0)))
        numbers: list[Any] = []
        for argument, x in zip(quantity.arguments, cgutils.unpack_tuple(b, given), strict=True):
            parts = [x] if x.type == DOUBLE else cgutils.unpack_tuple(b, x, 2)
            lanes = [Real(w, w.spread(Real(w, part))) for part in parts]
            numbers.append(Complex(*lanes) if len(lanes) == 2 else lanes[0])
            if argument in NONNEGATIVE and not may_be_complex(quantity, argument):
                usable = b.and_(usable, b.not_((lanes[0] < 0).any()))
        result = _elements(name.literal_value, w, numbers)
        settled = _all_finite([part for element in result for part in element])
        for part in real_parts(tuple(numbers)):
            settled = b.or_(settled, (~(part == part)).any())
        items = [[b.extract_element(part.value, INDEX(0)) for part in parts] for parts in result]
        items = [cgutils.make_anonymous_struct(b, x) if len(x) == 2 else x[0] for x in items]
        pair = [context.make_tuple(b, elements, items), b.and_(usable, settled)]
        return context.make_tuple(b, signature.return_type, pair)

    return types.Tuple([elements, types.boolean])(name, version, l, arguments), write
