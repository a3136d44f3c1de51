"""Compare the van der Waals model's numbers with the solver, which integrates its equation."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from jostle.arguments import MAX_L, check_names, partial_wave, whole_number
from jostle.errors import VerificationError
from jostle.models.van_der_waals.barrier import top
from jostle.models.van_der_waals.enclosures import AT_THRESHOLD
from jostle.models.van_der_waals.model import QUANTITIES, van_der_waals
from jostle.validation.deviations import Case
from jostle.validation.kernels import INDEPENDENT, Progress, compare
from jostle.validation.models import DEFAULT_POINTS, MAX_POINTS, ModelResults, numerical_paths
from jostle.validation.solver.van_der_waals import reference
from jostle.validation.standard import Standard


def validate_van_der_waals(
    given: Mapping[str, float],
    *,
    waves: Sequence[int] = (),
    points: int = DEFAULT_POINTS,
    seed: int = 0,
    names: Sequence[str] = tuple(QUANTITIES),
    progress: Progress | None = None,
) -> ModelResults:
    """At seeded points. The parameters that are not ``given`` are drawn."""
    model = van_der_waals()
    check_names("validate", model._signature("scattering_length"), {"s", "y", *given})
    points = whole_number("points", points, 1, MAX_POINTS)
    sample = list(_sample(given, waves, points, whole_number("seed", seed, 0, 2**63)))
    by_path, failures = {}, {}
    for done, name in enumerate(names):
        if progress:
            progress(done, len(names), f"Validating: {name}")
        cases, limits = [], [l for known, l in AT_THRESHOLD if known == name]
        for l, point in sample[:2] if limits else sample:
            l = min(l, max(limits, default=l))
            arguments = {key: point[key] for key in model._signature(name).arguments}
            try:
                standard = Standard.compute(
                    reference, name, l, arguments, modulo_pi=name == "phase_shift"
                )
            except VerificationError as error:
                failures[name] = str(error)
            else:
                cases.append(Case("ordinary", standard))
        if cases:
            by_path[name] = {
                label: replace(compare(cases, path), standard=INDEPENDENT)
                for label, path in numerical_paths(model).items()
            }
    return ModelResults(by_path, {x: failures[x] for x in failures if x not in by_path})


def _sample(
    given: Mapping[str, float], waves: Sequence[int], points: int, seed: int
) -> Iterator[tuple[int, dict[str, float]]]:
    """From far below the top of the barrier to above it."""
    generator = random.Random(seed)
    for n in range(points):
        usual = n if n < 3 else generator.randint(0, MAX_L)
        l = partial_wave(waves[n % len(waves)]) if waves else usual
        k = top(l) * 2 * generator.uniform(0.1, 1) ** 2
        s = 1 + math.tan(generator.uniform(-1.5, 1.5))
        yield l, {"k": k, "s": s, "y": 10 ** generator.uniform(-3, 0), **given}
