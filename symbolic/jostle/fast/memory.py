"""Move lanes out of arrays and into them."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from jostle.fast.vector_tracer import DOUBLE, INDEX, Complex, Real, Writer


def _shuffled(w: Writer, first: Any, second: Any, indices: Any) -> Any:
    places = list(indices)
    return w.builder.shuffle_vector(
        first, second, ir.VectorType(ir.IntType(32), len(places))(places)
    )


def load(w: Writer, array: Any, kind: Any, start: Any) -> Any:
    """The lanes of one argument. Past the end of its column they repeat the last element."""
    b, parts = w.builder, 1 + (kind.dtype is types.complex128)
    whole = ir.VectorType(DOUBLE, parts * w.width)
    slot = cgutils.alloca_once(b, whole)
    is_full = b.icmp_signed("<=", b.add(start, INDEX(w.width)), array.nitems)
    with b.if_else(is_full) as (full, short):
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


def store(w: Writer, parts: list[Real], array: Any, parts_an_item: int, start: Any) -> None:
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
