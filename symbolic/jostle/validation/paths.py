"""Hold every way of computing a float64 value against one set of reference values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from jostle.validation import kernels
from jostle.validation.deviations import Evaluate
from jostle.validation.kernels import (
    KernelReference,
    KernelResult,
    Progress,
    compare,
    point_by_point,
)


@dataclass(frozen=True)
class Path:
    """A way to evaluate, and the kernels that it has: all, if ``names`` is None."""

    evaluate: Evaluate
    names: Sequence[str] | None = None


def available_paths() -> dict[str, Path]:
    """By name. "compiled" and "njit" are there if Numba is."""
    arrays = kernels.installed_kernels
    paths = {"array": Path(arrays), "scalar": Path(point_by_point(arrays))}
    try:
        from jostle import fast
    except ImportError:
        return paths
    inside = point_by_point(_inside_njit)
    return paths | {"compiled": Path(_compiled, fast.__all__), "njit": Path(inside, fast.__all__)}


def _compiled(name: str, l: int, arguments: Mapping[str, Any]) -> Any:
    from jostle.fast.threads import evaluate

    return evaluate(name, l, arguments)


def _inside_njit(name: str, l: int, arguments: Mapping[str, Any]) -> Any:
    """The machine code that a user's ``njit`` function calls for scalars, and its way out."""
    from jostle.fast.compiling import at_a_point

    point = at_a_point(name, isinstance(arguments.get("k"), complex))
    elements, usable = point(l, tuple(arguments.values())) if point else (None, False)
    return elements if usable else kernels.installed_kernels(name, l, arguments).reshape(-1)


def compare_paths(
    references: Sequence[KernelReference], progress: Progress | None = None
) -> dict[str, dict[str, KernelResult]]:
    """For each kernel, how it fares on each path that has it."""
    paths, results = available_paths(), {}
    for done, reference in enumerate(references):
        if progress:
            progress(done, len(references), reference.name)
        results[reference.name] = {
            label: compare([reference], path.evaluate)[0]
            for label, path in paths.items()
            if path.names is None or reference.name in path.names
        }
    return results
