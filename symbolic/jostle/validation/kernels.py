"""Compare float64 kernels with the independent solver.

``validate_kernels`` does it all. To hold several ways of evaluating against one set of reference
values, call ``reference_values`` once and ``compare`` for each.
"""

import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np

import jostle_kernels
from jostle.arguments import partial_wave, whole_number
from jostle.errors import InputError, Singular
from jostle.numerics import evaluate as float64
from jostle.precise import evaluate as precise
from jostle.validation import sampling, solver
from jostle.validation.standard import Standard

Evaluate: TypeAlias = Callable[[str, int, Mapping[str, Any]], Any]
Progress: TypeAlias = Callable[[int, int, str], object]

LIMIT = 1e-12
"""The promise: the relative error is at most this times the condition number."""
PROMISED_WAVES = range(11)
DEFAULT_POINTS = 4 * len(sampling.REAL_REGIMES)
MAX_POINTS = 20_000

INDEPENDENT = "independent solver"
OWN_FORM = "its own arbitrary-precision form"


class Signature(Protocol):
    """What has to be known about a kernel to sample it."""

    @property
    def arguments(self) -> tuple[str, ...]: ...

    @property
    def complex_k(self) -> bool: ...


@dataclass(frozen=True)
class Case:
    """One point of one kernel."""

    regime: str
    standard: Standard


@dataclass(frozen=True)
class KernelReference:
    """The true values of one kernel, and where they come from."""

    name: str
    standard: str
    cases: tuple[Case, ...]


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
        """Whether the formula was checked too, and not only its rounding errors."""
        return self.standard == INDEPENDENT


def validate_kernels(
    evaluate: Evaluate | None = None,
    *,
    points: int = DEFAULT_POINTS,
    seed: int = 0,
    waves: Iterable[int] = PROMISED_WAVES,
    signatures: Mapping[str, Signature] | None = None,
    progress: Progress | None = None,
) -> list[KernelResult]:
    """Compare each kernel in ``signatures`` with the solver, at seeded points in ``waves``.

    ``evaluate(name, l, arguments)`` is given one-dimensional arrays; by default it runs the
    installed kernels. ``progress(done, total, label)`` is called as the work goes on.
    """
    references = reference_values(
        points=points, seed=seed, waves=waves, signatures=signatures, progress=_half(progress, 0)
    )
    return compare(references, evaluate, progress=_half(progress, 1))


def reference_values(
    *,
    points: int = DEFAULT_POINTS,
    seed: int = 0,
    waves: Iterable[int] = PROMISED_WAVES,
    signatures: Mapping[str, Signature] | None = None,
    progress: Progress | None = None,
) -> list[KernelReference]:
    """True values at ``points`` real points a kernel, and half as many more if k may be complex.

    A point at which the quantity is singular, or too large for float64, is left out.
    """
    points = whole_number("points", points, 1, MAX_POINTS)
    seed = whole_number("seed", seed, 0, 2**63)
    chosen = [partial_wave(l) for l in waves]
    if not chosen:
        raise InputError("waves must hold at least one partial wave")
    known: Mapping[str, Signature] = jostle_kernels.SIGNATURES if signatures is None else signatures
    sample = sampling.real_points(points, seed, chosen)
    sample += sampling.complex_points(points // 2, seed, chosen)

    # Point by point, so that the kernels that share a series find it in the solver's cache.
    cases: dict[str, list[Case]] = {name: [] for name in known}
    for index, point in enumerate(sample):
        for name, signature in known.items():
            if (index < points or signature.complex_k) and (case := _case(name, signature, point)):
                cases[name].append(case)
        if progress:
            progress(index + 1, len(sample), "solving the radial equation")
    if empty := [name for name, found in cases.items() if not found]:
        raise InputError(f"{empty[0]} is finite at none of the {points} points; ask for more")
    return [
        KernelReference(name, INDEPENDENT if name in solver.NAMES else OWN_FORM, tuple(found))
        for name, found in cases.items()
    ]


def compare(
    references: Sequence[KernelReference],
    evaluate: Evaluate | None = None,
    *,
    progress: Progress | None = None,
) -> list[KernelResult]:
    """Judge ``evaluate`` by ``references``."""
    results = []
    for done, reference in enumerate(references, start=1):
        results.append(_judge(reference, evaluate or installed_kernels))
        if progress:
            progress(done, len(references), reference.name)
    return results


def installed_kernels(name: str, l: int, arguments: Mapping[str, Any]) -> Any:
    """The public float64 path. Within the promise it gets no help from arbitrary precision."""
    return float64.evaluate(name, l, arguments, rescue=l not in PROMISED_WAVES)


def point_by_point(evaluate: Evaluate) -> Evaluate:
    """``evaluate`` called with Python scalars, to validate that path."""

    def scalars(name: str, l: int, arguments: Mapping[str, Any]) -> Any:
        rows = zip(*(column.tolist() for column in arguments.values()), strict=True)
        return np.array([evaluate(name, l, dict(zip(arguments, row, strict=True))) for row in rows])

    return scalars


def _half(progress: Progress | None, half: int) -> Progress | None:
    """Report one of two stages as a percentage of the whole."""
    if progress is None:
        return None
    return lambda done, total, label: progress(50 * half + 50 * done // total, 100, label)


def _case(name: str, signature: Signature, point: sampling.Point) -> Case | None:
    source = solver.reference if name in solver.NAMES else precise.evaluate
    try:
        standard = Standard.compute(source, name, point.l, point.arguments(signature.arguments))
    except (solver.SingularPointError, Singular):
        return None
    return Case(point.regime, standard) if standard.fits_float64 else None


@dataclass(frozen=True)
class _Deviation:
    case: Case
    element: int
    error: float
    problem: str | None = None


def _judge(reference: KernelReference, evaluate: Evaluate) -> KernelResult:
    batches: defaultdict[tuple[int, bool], list[Case]] = defaultdict(list)
    for case in reference.cases:
        is_complex = isinstance(case.standard.arguments.get("k"), complex)
        batches[case.standard.l, is_complex].append(case)
    deviations = [found for batch in batches.values() for found in _deviations(evaluate, batch)]
    worst, condition = _worst(deviations)
    standard = worst.case.standard
    return KernelResult(
        name=reference.name,
        points=len(reference.cases),
        scaled_error=worst.error / condition,
        relative_error=worst.error,
        condition=condition,
        l=standard.l,
        arguments=dict(standard.arguments),
        regime=worst.case.regime,
        standard=reference.standard,
        passed=worst.error / condition <= LIMIT,
        problem=worst.problem,
    )


def _deviations(evaluate: Evaluate, batch: Sequence[Case]) -> list[_Deviation]:
    first = batch[0].standard
    columns = {a: np.array([case.standard.arguments[a] for case in batch]) for a in first.arguments}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            results = np.asarray(evaluate(first.name, first.l, columns), dtype=complex)
        rows = results.reshape(len(batch), len(first.elements)).tolist()
    except (ArithmeticError, ValueError, Warning) as error:
        # Name the point that is to blame, if it fails by itself too.
        alone = [_deviations(evaluate, [case])[0] for case in batch] if len(batch) > 1 else []
        culprits = [found for found in alone if found.problem]
        return culprits or [_Deviation(batch[0], 0, math.inf, f"{type(error).__name__}: {error}")]
    return [
        _Deviation(
            case,
            element,
            case.standard.error(element, result),
            None if np.isfinite(result) else "the result is NaN or infinite",
        )
        for case, row in zip(batch, rows, strict=True)
        for element, result in enumerate(row)
    ]


def _worst(deviations: Iterable[_Deviation]) -> tuple[_Deviation, float]:
    """The deviation with the largest error ÷ condition number, and that condition number.

    A condition number is at least 1, and is only followed as far as it can change the answer.
    """
    worst, *others = sorted(deviations, key=lambda found: found.error, reverse=True)
    condition = worst.case.standard.condition(worst.element)
    for other in others:
        to_beat = worst.error / condition
        standard = other.case.standard
        if all(other.error / bound > to_beat for bound in standard.condition_bounds(other.element)):
            worst, condition = other, standard.condition(other.element)
    return worst, condition
