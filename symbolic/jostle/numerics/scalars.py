"""The kernels at one point, in Python's own floats, which cost far less than arrays of one."""

import cmath
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from jostle import arguments as checks
from jostle.numerics.script import NAMESPACE, WORDS, Number, Script, text_of
from jostle.numerics.vocabulary import translated
from jostle_kernels import Signature

_REALS = frozenset({float, int, np.float64, np.float32, np.int64, np.int32})
_COMPLEXES = frozenset({complex, np.complex128})


def are_scalars(values: Iterable[Any]) -> bool:
    return all(type(value) in _REALS or type(value) in _COMPLEXES for value in values)


@lru_cache(maxsize=1024)
def at_one_point(kernel: Any, signature: Signature, l: int) -> Callable[..., Any]:
    """``kernel`` for this l, as a function of its other arguments.

    That gives None for all but valid scalars with a finite result. The array path then takes
    over, so that errors and special values are dealt with in one place.
    """
    one = np.float64(1) if signature.returns == "real" else np.complex128(1)
    namespace = NAMESPACE | {"REALS": _REALS, "COMPLEXES": _COMPLEXES, "one": one}
    namespace |= {"isfinite": cmath.isfinite, "finished": partial(_finished, signature)}
    # The text comes from the kernels and the number l alone.
    exec(compile(source(kernel, signature, l), f"<{kernel.__name__}, l = {l}>", "exec"), namespace)
    return namespace["point"]  # type: ignore[return-value]


def source(kernel: Any, signature: Signature, l: int) -> str:
    script, compute = Script(), translated(kernel, WORDS)

    def write_kernel(complex_k: bool) -> None:
        value = compute(
            l, *(Number(script, a, complex_k and a == "k") for a in signature.arguments)
        )
        if signature.shape or signature.returns == "real or imaginary":
            elements = value if signature.shape else (value,)
            script.write(f"return finished({', '.join(map(text_of, elements))})")
        else:  # the product gives NumPy's type sooner than its constructor would
            script.write(f"return one * {text_of(value)} if isfinite({text_of(value)}) else None")

    with script.block("try:"):
        for argument in sorted(signature.arguments, key=lambda argument: argument == "k"):
            with script.block(f"if type({argument}) is not float:"):
                if checks.may_be_complex(signature, argument):
                    with script.block("if type(k) in COMPLEXES:"):
                        script.write("k = complex(k)")
                        write_kernel(complex_k=True)
                script.write(f"if type({argument}) not in REALS: return None")
                script.write(f"{argument} = float({argument})")
            if argument in checks.NONNEGATIVE and not checks.may_be_complex(signature, argument):
                script.write(f"if {argument} < 0.0: return None")
        write_kernel(complex_k=False)
    script.write("except (ArithmeticError, ValueError): return None")  # NumPy's inf and NaN
    return "\n".join([f"def point({', '.join(signature.arguments)}):", *script.lines])


def _finished(signature: Signature, *elements: complex) -> Any:
    if not all(map(cmath.isfinite, elements)):
        return None
    if signature.returns == "complex" or any(element.imag for element in elements):
        return np.array(elements, complex).reshape(signature.shape)[()]
    return np.array([element.real for element in elements]).reshape(signature.shape)[()]
