"""Compare float64 kernels with the independent solver.

``validate_kernels`` does it all. To hold several ways of evaluating against one set of reference
values, call ``reference_values`` once and ``compare`` for each.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

import jostle_kernels
from jostle.arguments import MAX_L, partial_wave, whole_number
from jostle.errors import InputError
from jostle.validation import sampling, solver
from jostle.validation.deviations import Case, Evaluate, deviations, worst
from jostle.validation.standard import Standard
from jostle_kernels import Signature

Progress: TypeAlias = Callable[[int, int, str], object]

ALL_WAVES = range(MAX_L + 1)
DEFAULT_POINTS = 3 * len(sampling.REAL_REGIMES) // 2
MAX_POINTS = 20_000

INDEPENDENT = "independent solver"
EXPRESSION = "its SymPy expression"


@dataclass(frozen=True)
class KernelResult:
    """How one kernel fared, and the point at which it fared worst.

    ``scaled_error`` is ``relative_error`` ÷ ``condition`` there, in a matrix's worst element.
    A NaN, a warning or an exception counts as an infinite error; ``problem`` says which it was.
    """

    name: str
    points: int
    scaled_error: float
    relative_error: float
    condition: float
    l: int
    arguments: Mapping[str, complex]
    regime: str
    standard: str
    passed: bool
    problem: str | None = None

    @property
    def independent(self) -> bool:
        """Whether the formula was checked too, and not only the code made from it."""
        return self.standard == INDEPENDENT


def validate_kernels(
    evaluate: Evaluate,
    *,
    signatures: Mapping[str, Signature],
    points: int = DEFAULT_POINTS,
    progress: Progress = lambda done, total, label: None,
) -> list[KernelResult]:
    """Compare each kernel in ``signatures`` with the solver, at seeded points.

    ``evaluate(name, l, arguments)`` is given one-dimensional arrays.
    ``progress(done, total, label)`` is called as the work goes on, with half of it for solving.
    """
    references = reference_values(
        points=points,
        signatures=signatures,
        progress=lambda done, total, label: progress(50 * done // total, 100, label),
    )
    results = []
    for name, cases in references.items():
        results.append(compare(cases, evaluate))
        progress(50 + 50 * len(results) // len(references), 100, name)
    return results


def reference_values(
    *,
    points: int = DEFAULT_POINTS,
    seed: int = 0,
    waves: Iterable[int] = ALL_WAVES,
    signatures: Mapping[str, Signature] | None = None,
    progress: Progress | None = None,
) -> dict[str, list[Case]]:
    """True values at ``points`` real points a kernel, and half as many more if k may be complex.

    A point at which the quantity is singular is left out.
    """
    points = whole_number("points", points, 1, MAX_POINTS)
    seed = whole_number("seed", seed, 0, 2**63)
    chosen = [partial_wave(l) for l in waves]
    if not chosen:
        raise InputError("waves must hold at least one partial wave")
    chosen = sampling.thinned(chosen, points, seed)
    signatures = jostle_kernels.SIGNATURES if signatures is None else signatures
    sample = sampling.real_points(points, seed, chosen)
    sample += sampling.complex_points(points // 2, seed, chosen)

    # Point by point, so that the kernels that share a series find it in the solver's cache.
    cases: dict[str, list[Case]] = {name: [] for name in signatures}
    for index, point in enumerate(sample):
        for name, signature in signatures.items():
            if (index < points or signature.complex_k) and (case := _case(name, signature, point)):
                cases[name].append(case)
        if progress:
            progress(index + 1, len(sample), "solving the radial equation")
    if empty := [name for name, found in cases.items() if not found]:
        raise InputError(f"{empty[0]} is finite at none of the {points} points; ask for more")
    return cases


def compare(cases: Sequence[Case], evaluate: Evaluate) -> KernelResult:
    """Judge ``evaluate`` by the true values of one kernel."""
    found, condition = worst(deviations(evaluate, cases))
    standard = found.case.standard
    return KernelResult(
        name=standard.name,
        points=len(cases),
        scaled_error=found.error / condition,
        relative_error=found.error,
        condition=condition,
        l=standard.l,
        arguments=dict(standard.arguments),
        regime=found.case.regime,
        standard=INDEPENDENT if standard.name in solver.NAMES else EXPRESSION,
        passed=not found.missed,
        problem=found.problem,
    )


def point_by_point(evaluate: Evaluate) -> Evaluate:
    """``evaluate`` called with Python scalars, to validate that path."""

    def scalars(name: str, l: int, arguments: Mapping[str, Any]) -> Any:
        rows = zip(*(column.tolist() for column in arguments.values()), strict=True)
        return np.array([evaluate(name, l, dict(zip(arguments, row, strict=True))) for row in rows])

    return scalars


def _case(name: str, signature: Signature, point: sampling.Point) -> Case | None:
    arguments = point.arguments(signature.arguments)
    if name not in solver.NAMES:
        from jostle.validation import expressions  # SymPy and the derivations are slow to load

        standard = expressions.standard(name, point.l, arguments)
        return Case(point.regime, standard) if standard else None
    try:
        return Case(point.regime, Standard.compute(solver.reference, name, point.l, arguments))
    except solver.SingularPointError:
        return None
