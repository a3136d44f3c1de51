"""Hold every way of computing a float64 value against one set of reference values."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from jostle.numerics import dispatch
from jostle.validation.deviations import Case, Evaluate
from jostle.validation.kernels import KernelResult, Progress, compare, point_by_point


def paths_of(name: str) -> dict[str, Evaluate]:
    """The ways to evaluate a kernel. A public one has "compiled" and "njit" if Numba is there."""
    paths: dict[str, Evaluate] = {
        "array": dispatch.evaluate,
        "scalar": point_by_point(dispatch.evaluate),
    }
    with suppress(ImportError):
        from jostle import fast
        from jostle.fast import threads

        if name in fast.__all__:
            paths |= {"compiled": threads.evaluate, "njit": point_by_point(_inside_njit)}
    return paths


def _inside_njit(name: str, l: int, arguments: Mapping[str, Any]) -> Any:
    """The machine code that a user's ``njit`` function calls for scalars, and its way out."""
    from jostle.fast.compiling import at_a_point

    point = at_a_point(name, isinstance(arguments.get("k"), complex))
    elements, usable = point(l, tuple(arguments.values())) if point else (None, False)
    return elements if usable else dispatch.evaluate(name, l, arguments).reshape(-1)


def compare_paths(
    references: Mapping[str, Sequence[Case]], progress: Progress
) -> dict[str, dict[str, KernelResult]]:
    """For each kernel, how it fares on each path that has it."""
    results = {}
    for done, (name, cases) in enumerate(references.items()):
        progress(done, len(references), name)
        results[name] = {label: compare(cases, path) for label, path in paths_of(name).items()}
    return results
