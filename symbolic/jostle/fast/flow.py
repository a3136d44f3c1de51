"""Branches and loops of the kernels, for lanes."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils

from jostle.fast.vector_tracer import DOUBLE, INDEX, ByWave, Complex, Mask, Real
from jostle_kernels import arrays


def _mapped(function: Callable[[Any], Any], value: Any) -> Any:
    """``function`` of each real part in a number, or in a tuple of them."""
    if isinstance(value, tuple):
        return tuple(_mapped(function, item) for item in value)
    if isinstance(value, Complex | complex):
        return Complex(function(value.real), function(value.imag))
    return function(value)


def real_parts(value: Any) -> list[Any]:
    parts: list[Any] = []
    _mapped(parts.append, value)
    return parts


def piecewise(condition: Mask, then: Any, otherwise: Any, *arguments: Any) -> Any:
    """Each side is computed for all lanes, but is skipped if no lane needs it."""
    first = _if_needed(condition, then, arguments)
    second = _if_needed(~condition, otherwise, arguments)
    if isinstance(first, tuple):
        return tuple(map(condition.select, first, second))
    return condition.select(first, second)


def _if_needed(mask: Mask, function: Any, arguments: Sequence[Any]) -> Any:
    w, outer = mask.writer, mask.writer.active
    w.active = mask if outer is None else mask & outer
    needed, skipped = w.active.any(), w.builder.block
    with w.builder.if_then(needed):
        result = _mapped(w.spread, function(*arguments))
        computed = w.builder.block
    w.active = outer

    def merged(value: Any) -> Real:
        phi = w.builder.phi(w.vector)
        phi.add_incoming(value, computed)
        phi.add_incoming(w.vector(None), skipped)
        return Real(w, phi)

    return _mapped(merged, result)


def fold(step: Any, numbers: Any, state: tuple[Any, ...], *constants: Any) -> tuple[Any, ...]:
    if not isinstance(numbers, ByWave):
        return arrays.fold(step, numbers, state, *constants)
    w = numbers.writer
    if any(isinstance(x, Complex | complex) for x in (*state, *constants)):
        state = tuple(Complex(x.real, x.imag) for x in state)
    slots = _mapped(lambda x: cgutils.alloca_once_value(w.builder, w.spread(x)), state)

    def current() -> tuple[Any, ...]:
        return tuple(_mapped(lambda slot: Real(w, w.builder.load(slot)), slots))

    for n in _each(numbers):
        following = step(n, *current(), *constants)
        for part, slot in zip(real_parts(following), real_parts(slots), strict=True):
            w.builder.store(w.spread(part), slot)
    return current()


def _each(numbers: ByWave) -> Iterator[Real]:
    """Write a loop over the numbers that belong to l. The body is written once."""
    w = numbers.writer
    ends = np.cumsum([0, *map(len, numbers.values)], dtype=np.int64)
    start, stop = w.element(ends[:-1], INDEX), w.element(ends[1:], INDEX)
    with cgutils.for_range_slice(w.builder, start, stop, INDEX(1), INDEX) as (index, _):
        yield w.look_up([n for row in numbers.values for n in row], index)


def lane_by_lane(name: str, x: Real) -> Real:
    """A function of the C library, for what is too rare to be worth vector code."""
    w = x.writer
    kind = ir.FunctionType(DOUBLE, [DOUBLE])
    function = cgutils.get_or_insert_function(w.builder.module, kind, name)
    slot = cgutils.alloca_once_value(w.builder, w.spread(x))
    lanes = w.builder.bitcast(slot, DOUBLE.as_pointer())
    with cgutils.for_range(w.builder, INDEX(w.width)) as loop:
        place = w.builder.gep(lanes, [loop.index])
        w.builder.store(w.builder.call(function, [w.builder.load(place)]), place)
    return Real(w, w.builder.load(slot))
