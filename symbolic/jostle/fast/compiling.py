"""Compile a kernel for arrays or for one point, and keep the result in Numba's cache."""

import hashlib
import math
import warnings
from collections.abc import Callable, Collection, Iterable
from functools import cache, reduce
from operator import and_
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

from numba import config, njit, types
from numba.core import cgutils
from numba.extending import intrinsic

import jostle_kernels
from jostle.arguments import MAX_L, NONNEGATIVE, may_be_complex
from jostle.fast.flow import real_parts
from jostle.fast.memory import load, store
from jostle.fast.vector_operations import OPERATIONS, of_l
from jostle.fast.vector_tracer import DOUBLE, INDEX, ByWave, Complex, Mask, Real, Writer
from jostle.numerics.extended.kernels import estimated, reliable
from jostle.numerics.translation import translated
from jostle.numerics.trust import trusted_arguments, trusted_value
from jostle_kernels import SIGNATURES

Function = TypeVar("Function", bound=Callable[..., Any])

# Several registers a number, to hide their latency, but not so many that they spill.
_REAL_WIDTH, _COMPLEX_WIDTH = 16, 8
_EXTENDED_WIDTH = 4  # its long code is quicker to compile for one register
_WAVES = tuple(range(MAX_L + 1))
_UNWARNED = Lock()  # taken once, and for good


def result_type(name: str) -> Any:
    return types.float64 if SIGNATURES[name].returns == "real" else types.complex128


def _argument_types(name: str, complex_k: bool) -> list[Any]:
    arguments = SIGNATURES[name].arguments
    return [types.complex128 if complex_k and a == "k" else types.float64 for a in arguments]


@cache
def over_arrays(name: str, complex_k: bool, extended: bool = False) -> Any:
    """``f(l, columns, out)``, which writes NaN where it has no value, and says if that is nowhere.

    A column is as long as there are points, or has one element. ``out`` is flat.
    """
    version, elements = _version(), math.prod(SIGNATURES[name].shape)
    width = _EXTENDED_WIDTH if extended else _COMPLEX_WIDTH if complex_k else _REAL_WIDTH

    def loop(l: int, columns: Any, out: Any) -> bool:
        complete = True
        for start in range(0, len(out) // elements, width):
            complete &= _several_points(name, version, width, extended, l, columns, out, start)
        return complete

    columns = [types.Array(t, 1, "C", readonly=True) for t in _argument_types(name, complex_k)]
    signature = (types.int64, types.Tuple(columns), result_type(name)[::1])
    return _cached(loop, signature, name, complex_k, extended)


@cache
def at_a_point(name: str, complex_k: bool) -> Any:
    """``f(l, arguments)``, which gives a tuple of the elements, and whether they can be used.

    They cannot if an argument is out of range, or if plain float64 fails for no NaN given.
    """
    version = _version()

    def point(l: int, arguments: Any) -> Any:
        return _one_point(name, version, l, arguments)

    signature = (types.int64, types.Tuple(_argument_types(name, complex_k)))
    return _cached(point, signature, name, complex_k)


def named(function: Function, *labels: object) -> Function:
    """``function`` under a name that no other kernel, and no other release, shares.

    Numba names symbols and cache files after a function. Of two with one name that were compiled
    by different processes, it would link only the first (Numba issue 10486).
    """
    name = function.__name__.strip("<>")
    function.__qualname__ = "_".join(map(str, (name, *labels, _version()[:12])))
    return function


def _cached(function: Any, signature: Any, *labels: object) -> Any:
    """The compiled function, or None if Numba cannot compile it or keep it."""
    try:
        if config.DISABLE_JIT:
            raise RuntimeError("NUMBA_DISABLE_JIT is set")
        compiled = njit(nogil=True, cache=True)(named(function, *labels))
        compiled.compile(signature)
    except Exception as error:  # a damaged cache can raise anything that unpickling can
        if _UNWARNED.acquire(blocking=False):
            cause = f"{type(error).__name__}: {str(error).strip():.200}"
            warnings.warn(
                f"jostle.fast uses NumPy, since Numba cannot compile or cache it ({cause}). "
                "If its cache is at fault, set NUMBA_CACHE_DIR to an empty folder.",
                RuntimeWarning,
                stacklevel=2,
            )
        return None
    compiled.disable_compile()
    return compiled


@cache
def _version() -> str:
    """Numba would notice a change to this file only. A closure's values are in its key too."""
    here = Path(__file__).parent
    numerics = here.parent / "numerics"
    folders = (here, numerics / "extended", Path(jostle_kernels.__file__).parent)
    paths = [path for folder in folders for path in sorted(folder.glob("*.py"))]
    paths += [here.parent / "arguments.py", numerics / "trust.py", numerics / "translation.py"]
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def _rough_modulus(x: Any) -> Any:
    return abs(x.real) + abs(x.imag) if isinstance(x, Complex) else abs(x)


def _plain(name: str, w: Writer, arguments: list[Any], tested: Collection[str]) -> list[list[Real]]:
    """Write the kernel, with NaN for a real part where plain float64 is not trusted.

    That is judged by the value, and by the arguments named in ``tested``.
    """
    l = ByWave(w, _WAVES)
    value = translated(getattr(jostle_kernels, name), OPERATIONS, of_l)(l, *arguments)
    elements = value if isinstance(value, tuple) else (value,)
    tests = [trusted_value(name, x, _rough_modulus) for x in elements]
    given = dict(zip(SIGNATURES[name].arguments, arguments, strict=True))
    if chosen := {a: x for a, x in given.items() if a in tested}:
        tests.append(trusted_arguments(l, chosen, isinstance(given.get("k"), Complex), of_l))
    trusted = reduce(and_, tests)
    return _parts(name, w, [Complex(trusted.select(x.real, math.nan), x.imag) for x in elements])


def _extended(name: str, w: Writer, arguments: list[Any]) -> list[list[Real]]:
    pairs = estimated(getattr(jostle_kernels, name), OPERATIONS, of_l)(
        ByWave(w, _WAVES), *arguments
    )
    return _parts(name, w, reliable(pairs, Mask.select))


def _parts(name: str, w: Writer, elements: Iterable[Any]) -> list[list[Real]]:
    """For each element of the kernel's value, the one or two parts of ``result_type``."""
    count = 1 + (result_type(name) is types.complex128)
    return [[Real(w, w.spread(part)) for part in (x.real, x.imag)[:count]] for x in elements]


def _complete(elements: list[list[Real]]) -> Any:
    """Whether no lane is NaN, which shows in the real parts."""
    known = reduce(and_, (real == real for real, *_ in elements))
    return known.writer.builder.not_((~known).any())


@intrinsic(prefer_literal=True)  # type: ignore[untyped-decorator]
def _several_points(
    _: Any,
    name: Any,
    version: Any,
    width: Any,
    extended: Any,
    l: Any,
    columns: Any,
    out: Any,
    start: Any,
) -> Any:
    """Compute ``width`` points from ``start`` on, or as many as are left."""

    def write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        *_, l, arrays, result, first = values
        w = Writer(builder, width.literal_value, l)
        arguments = [
            load(w, context.make_array(kind)(context, builder, array), kind, first)
            for kind, array in zip(columns, cgutils.unpack_tuple(builder, arrays), strict=True)
        ]
        if extended.literal_value:
            elements = _extended(name.literal_value, w, arguments)
        else:  # the wells are mostly scalars, and the caller tests them
            elements = _plain(name.literal_value, w, arguments, tested=["k"])
        parts = [part for element in elements for part in element]
        target = context.make_array(out)(context, builder, result)
        store(w, parts, target, 1 + (out.dtype is types.complex128), first)
        return _complete(elements)

    return types.boolean(name, version, width, extended, l, columns, out, start), write


@intrinsic(prefer_literal=True)  # type: ignore[untyped-decorator]
def _one_point(_: Any, name: Any, version: Any, l: Any, arguments: Any) -> Any:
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
        result = _plain(name.literal_value, w, numbers, tested=quantity.arguments)
        settled = _complete(result)
        for part in real_parts(tuple(numbers)):
            settled = b.or_(settled, (~(part == part)).any())
        items = [[b.extract_element(part.value, INDEX(0)) for part in parts] for parts in result]
        items = [cgutils.make_anonymous_struct(b, x) if len(x) == 2 else x[0] for x in items]
        pair = [context.make_tuple(b, elements, items), b.and_(usable, settled)]
        return context.make_tuple(b, signature.return_type, pair)

    return types.Tuple([elements, types.boolean])(name, version, l, arguments), write
