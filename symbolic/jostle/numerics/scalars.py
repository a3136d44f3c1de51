"""The kernels at one point, in Python's own floats, which cost far less than arrays of one."""

import cmath
from collections.abc import Callable, Iterable
from functools import cache, lru_cache, partial, reduce
from operator import and_
from typing import Any

import numpy as np

from jostle import arguments as checks
from jostle.numerics.rescue import rescued
from jostle.numerics.scalar_tracer import NAMESPACE, OPERATIONS, FunctionBody, Number, text_of
from jostle.numerics.translation import translated
from jostle.numerics.trust import trusted_arguments, trusted_value
from jostle_kernels import Signature

_REALS = frozenset({float, int, np.float64, np.float32, np.int64, np.int32})
_COMPLEXES = frozenset({complex, np.complex128})


def are_scalars(values: Iterable[Any]) -> bool:
    return all(type(value) in _REALS or type(value) in _COMPLEXES for value in values)


@lru_cache(maxsize=1024)
def at_one_point(kernel: Any, signature: Signature, l: int, rescue: bool) -> Callable[..., Any]:
    """``kernel`` for this l, as a function of its other arguments.

    That gives None for all but valid and finite scalars. The array path then takes over, so that
    errors and special values are dealt with in one place.
    """

    @cache
    def extended(complex_k: bool) -> Callable[..., Any]:
        return _defined(_extended_source(kernel, signature, l, complex_k), kernel, l, {})

    def mended(complex_k: bool, *point: complex) -> Any:
        try:
            elements = extended(complex_k)(*point)
        except (ArithmeticError, ValueError):
            elements = (cmath.nan,)
        if not any(map(cmath.isnan, elements)):
            return _finished(signature, *elements)
        if not (rescue and all(map(cmath.isfinite, point))):
            return None
        return _finished(signature, *rescued(kernel.__name__, signature, kernel, l, point).flat)

    one = np.float64(1) if signature.returns == "real" else np.complex128(1)
    names = {"REALS": _REALS, "COMPLEXES": _COMPLEXES, "one": one, "mended": mended}
    names["finished"] = partial(_finished, signature)
    return _defined(_plain_source(kernel, signature, l), kernel, l, names)


def _defined(source: str, kernel: Any, l: int, names: dict[str, Any]) -> Callable[..., Any]:
    namespace = NAMESPACE | names
    # The text comes from the kernels and the number l alone.
    exec(compile(source, f"<{kernel.__name__}, l = {l}>", "exec"), namespace)
    return namespace["point"]  # type: ignore[no-any-return]


def _numbers(body: FunctionBody, signature: Signature, complex_k: bool) -> dict[str, Number]:
    return {a: Number(body, a, complex_k and a == "k") for a in signature.arguments}


def _function(body: FunctionBody, signature: Signature) -> str:
    return "\n".join([f"def point({', '.join(signature.arguments)}):", *body.needed_lines()])


def _plain_source(kernel: Any, signature: Signature, l: int) -> str:
    body, compute = FunctionBody(), translated(kernel, OPERATIONS)

    def write_kernel(complex_k: bool) -> None:
        numbers = _numbers(body, signature, complex_k)
        with (
            body.block("try:"),
            body.block(f"if {trusted_arguments(l, numbers, complex_k).text}:"),
        ):
            value = compute(l, *numbers.values())
            elements = value if signature.shape else (value,)
            sound = reduce(and_, (trusted_value(kernel.__name__, x) for x in elements))
            if signature.shape or signature.returns == "real or imaginary":
                result = f"finished({', '.join(map(text_of, elements))})"
            else:  # the product gives NumPy's type sooner than its constructor would
                result = f"one * {text_of(value)}"
            body.write(f"if {sound.text}: return {result}")
        body.write("except (ArithmeticError, ValueError): pass")  # NumPy's inf and NaN
        body.write(f"return mended({complex_k}, {', '.join(numbers)})")

    for argument in sorted(signature.arguments, key=lambda argument: argument == "k"):
        with body.block(f"if type({argument}) is not float:"):
            if checks.may_be_complex(signature, argument):
                with body.block("if type(k) in COMPLEXES:"):
                    body.write("k = complex(k)")
                    write_kernel(complex_k=True)
            body.write(f"if type({argument}) not in REALS: return None")
            body.write(f"try: {argument} = float({argument})")
            body.write("except OverflowError: return None")
        if argument in checks.NONNEGATIVE and not checks.may_be_complex(signature, argument):
            body.write(f"if {argument} < 0.0: return None")
    write_kernel(complex_k=False)
    return _function(body, signature)


def _extended_source(kernel: Any, signature: Signature, l: int, complex_k: bool) -> str:
    from jostle.numerics.extended.kernels import estimated, reliable  # takes 25 ms to load

    body = FunctionBody()
    pairs = estimated(kernel, OPERATIONS)(l, *_numbers(body, signature, complex_k).values())
    elements = reliable(pairs, OPERATIONS["where"])
    body.write(f"return ({', '.join(map(text_of, elements))},)")
    return _function(body, signature)


def _finished(signature: Signature, *elements: complex) -> Any:
    """As an array call would give them."""
    is_complex = signature.returns == "complex" or (
        signature.returns != "real" and any(abs(element.imag) > 0 for element in elements)
    )
    if not signature.shape:
        return np.complex128(elements[0]) if is_complex else np.float64(elements[0].real)
    array = np.array(elements, complex).reshape(signature.shape)
    return array if is_complex else array.real.copy()
