"""Run the generated kernels on numbers other than NumPy's."""

from collections.abc import Callable, Mapping
from types import FunctionType
from typing import Any


def translated(
    kernel: Any,
    operations: Mapping[str, Any],
    of_l: Callable[[Any], Any] = lambda function: function,
) -> Callable[..., Any]:
    """``kernel`` and all that it calls, with ``operations`` for those of ``jostle_kernels.arrays``.

    The code is the same; only its globals are copied. ``of_l`` wraps the cached functions.
    """
    spaces: dict[int, dict[str, Any]] = {}

    def meaning(name: str, value: Any) -> Any:
        if name in operations:
            return operations[name]
        if hasattr(value, "cache_info"):
            return of_l(value)
        ours = isinstance(value, FunctionType) and value.__module__.startswith(package)
        return copy(value) if ours else value

    def copy(function: FunctionType) -> FunctionType:
        original = function.__globals__
        if id(original) not in spaces:
            spaces[id(original)] = space = {"__builtins__": original["__builtins__"]}
            space.update({name: meaning(name, value) for name, value in original.items()})
        return FunctionType(function.__code__, spaces[id(original)], None, function.__defaults__)

    package = kernel.__module__.rpartition(".")[0] + "."
    return copy(kernel)
