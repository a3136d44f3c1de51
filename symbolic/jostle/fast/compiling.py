"""Compile a kernel for arrays or for one point, and keep the result in Numba's cache."""

import hashlib
import math
from functools import cache
from pathlib import Path
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic

import jostle_kernels
from jostle.arguments import MAX_L, NONNEGATIVE, may_be_complex
from jostle.fast.flow import real_parts
from jostle.fast.lanes import DOUBLE, INDEX, ByWave, Complex, Real, Writer
from jostle.fast.words import WORDS, of_l
from jostle.numerics.vocabulary import translated
from jostle_kernels import SIGNATURES

WIDTH = 16  # several registers, so that the latency of one is hidden behind the others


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
    version, elements = _version(), math.prod(SIGNATURES[name].shape)

    def loop(l: int, columns: Any, out: Any) -> bool:
        finite = True
        for start in range(0, len(out) // elements, WIDTH):
            finite &= _lanes(name, version, l, columns, out, start)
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
def _lanes(_: Any, name: Any, version: Any, l: Any, columns: Any, out: Any, start: Any) -> Any:
    """Compute WIDTH points from ``start`` on, or as many as are left."""

    def write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        *_, l, arrays, result, first = values
        w = Writer(builder, WIDTH, l)
        arguments = [
            _load(w, context.make_array(kind)(context, builder, array), kind, first)
            for kind, array in zip(columns, cgutils.unpack_tuple(builder, arrays), strict=True)
        ]
        parts = [
            part for element in _elements(name.literal_value, w, arguments) for part in element
        ]
        target = context.make_array(out)(context, builder, result)
        _store(w, parts, target, 1 + (out.dtype is types.complex128), first)
        return _all_finite(parts)

    return types.boolean(name, version, l, columns, out, start), write


def _shuffled(w: Writer, first: Any, second: Any, indices: Any) -> Any:
    places = list(indices)
    return w.builder.shuffle_vector(
        first, second, ir.VectorType(ir.IntType(32), len(places))(places)
    )


def _load(w: Writer, array: Any, kind: Any, start: Any) -> Any:
    """The lanes of one argument. Past the end of its column they repeat the last element."""
    b, parts = w.builder, 1 + (kind.dtype is types.complex128)
    whole = ir.VectorType(DOUBLE, parts * w.width)
    slot = cgutils.alloca_once(b, whole)
    with b.if_else(b.icmp_signed("<=", b.add(start, INDEX(w.width)), array.nitems)) as (
        full,
        short,
    ):
        with full:
            source = b.bitcast(b.gep(array.data, [start]), whole.as_pointer())
            b.store(b.load(source, align=8), slot)
        with short, b.if_else(b.icmp_signed("==", array.nitems, INDEX(1))) as (single, tail):
            with single:
                source = b.bitcast(array.data, ir.VectorType(DOUBLE, parts).as_pointer())
                value = b.load(source, align=8)
                b.store(_shuffled(w, value, value, [*range(parts)] * w.width), slot)
            with tail:
                spare, last = cgutils.alloca_once(b, whole), b.sub(array.nitems, INDEX(1))
                with cgutils.for_range(b, INDEX(w.width)) as loop:
                    index = b.add(start, loop.index)
                    index = b.select(b.icmp_signed("<", index, last), index, last)
                    place = b.gep(b.bitcast(spare, array.data.type), [loop.index])
                    b.store(b.load(b.gep(array.data, [index])), place)
                b.store(b.load(spare), slot)
    value = b.load(slot)
    lanes = [
        Real(w, _shuffled(w, value, value, range(n, whole.count, parts))) for n in range(parts)
    ]
    return Complex(*lanes) if parts == 2 else lanes[0]


def _store(w: Writer, parts: list[Real], array: Any, parts_an_item: int, start: Any) -> None:
    """Write the lanes point by point, and nothing past the end of the array."""
    b, vectors = w.builder, [part.value for part in parts]
    while len(vectors) > 1:
        vectors += [vectors[0]] * (len(vectors) % 2)
        pairs = zip(vectors[::2], vectors[1::2], strict=True)
        vectors = [_shuffled(w, x, y, range(2 * x.type.count)) for x, y in pairs]
    order = (part * w.width + lane for lane in range(w.width) for part in range(len(parts)))
    value = _shuffled(w, vectors[0], vectors[0], order)
    offset = b.mul(start, INDEX(len(parts)))
    room = b.sub(b.mul(array.nitems, INDEX(parts_an_item)), offset)
    target = b.gep(b.bitcast(array.data, DOUBLE.as_pointer()), [offset])
    with b.if_else(b.icmp_signed(">=", room, INDEX(value.type.count))) as (full, tail):
        with full:
            b.store(value, b.bitcast(target, value.type.as_pointer()), align=8)
        with tail:
            cgutils.raw_memcpy(b, target, cgutils.alloca_once_value(b, value), room, 8)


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
