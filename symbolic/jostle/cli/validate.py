"""jostle validate."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from jostle.cli.options import Json
from jostle.cli.output import print_json, print_table, progress_bar

if TYPE_CHECKING:
    from jostle.validation.kernels import KernelResult


def validate(
    points: Annotated[int | None, typer.Option(help="Points with real k for each kernel.")] = None,
    seed: Annotated[int, typer.Option(help="Seed of the points.")] = 0,
    waves: Annotated[
        tuple[int, int], typer.Option(metavar="LOW HIGH", help="Range of partial waves.")
    ] = (0, 10),
    as_json: Json = False,
) -> None:
    """Compare every float64 kernel with the independent solver."""
    from jostle.validation.kernels import DEFAULT_POINTS, LIMIT, validate_kernels

    with progress_bar() as progress:
        results = validate_kernels(
            points=DEFAULT_POINTS if points is None else points,
            seed=seed,
            waves=range(waves[0], waves[1] + 1),
            progress=lambda done, total, label: progress(done, total, f"Validating: {label}"),
        )
    passed = all(result.passed for result in results)
    if as_json:
        kernels = [asdict(result) for result in results]
        print_json({"passed": passed, "limit": LIMIT, "seed": seed, "kernels": kernels})
    else:
        _summary(results, LIMIT)
    if not passed:
        raise typer.Exit(1)


def _summary(results: Sequence["KernelResult"], limit: float) -> None:
    rows = [
        (
            result.name,
            "FAILED" if not result.passed else "verified" if result.independent else "consistent",
            str(result.points),
            f"{result.scaled_error:.1e}",
            f"{result.relative_error:.1e}",
            " ".join(f"{name}={x}" for name, x in {"l": result.l, **result.arguments}.items()),
        )
        for result in results
    ]
    print_table(("kernel", "verdict", "points", "error/condition", "error", "worst at"), rows)
    within = sum(result.passed for result in results)
    print(f"\n{within} of {len(results)} kernels are within {limit:g} x condition number.")
    if own := [result.name for result in results if not result.independent]:
        print(
            "Not known to the independent solver, and compared only with their own "
            f"arbitrary-precision form: {', '.join(own)}."
        )
    for result in results:
        if result.problem:
            print(f"{result.name}: {result.problem}")
