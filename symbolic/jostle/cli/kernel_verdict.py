"""jostle validate without a file: our own kernels, on every path."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING

import typer

from jostle.cli.output import print_json, print_table, progress_bar

if TYPE_CHECKING:
    from jostle.validation.kernels import KernelResult

ByPath = Mapping[str, "KernelResult"]


def validate_own_kernels(
    points: int | None, seed: int, waves: tuple[int, int] | None, as_json: bool
) -> None:
    from jostle.validation.kernels import ALL_WAVES, DEFAULT_POINTS, reference_values
    from jostle.validation.paths import compare_paths

    with progress_bar() as progress:
        references = reference_values(
            points=DEFAULT_POINTS if points is None else points,
            seed=seed,
            waves=range(waves[0], waves[1] + 1) if waves else ALL_WAVES,
            progress=lambda done, total, label: progress(done, 2 * total, f"Validating: {label}"),
        )
        results = compare_paths(
            references, lambda done, total, name: progress(total + done, 2 * total, name)
        )
    is_compiled = any("compiled" in paths for paths in results.values())
    notes = [] if is_compiled else ["Numba is not installed, so jostle.fast was not validated."]
    conclude(results, seed, as_json, notes)


def conclude(results: Mapping[str, ByPath], seed: int, as_json: bool, notes: list[str]) -> None:
    from jostle.validation.standard import LIMIT

    passed = all(_worst(paths).passed for paths in results.values())
    if as_json:
        kernels = [
            asdict(_worst(paths)) | {"paths": {path: r.scaled_error for path, r in paths.items()}}
            for paths in results.values()
        ]
        print_json(
            {"passed": passed, "limit": LIMIT, "seed": seed, "kernels": kernels, "notes": notes}
        )
    else:
        _summary(results, LIMIT, notes)
    if not passed:
        raise typer.Exit(1)


def _worst(paths: ByPath) -> "KernelResult":
    return max(paths.values(), key=lambda result: (not result.passed, result.scaled_error))


def _row(paths: ByPath, labels: list[str]) -> list[str]:
    worst = _worst(paths)
    return [
        worst.name,
        "FAILED" if not worst.passed else "verified" if worst.independent else "consistent",
        str(worst.points),
        *(f"{paths[label].scaled_error:.1e}" if label in paths else "-" for label in labels),
        " ".join(f"{name}={x}" for name, x in {"l": worst.l, **worst.arguments}.items()),
    ]


def _summary(results: Mapping[str, ByPath], limit: float, notes: list[str]) -> None:
    labels = list(dict.fromkeys(label for paths in results.values() for label in paths))
    rows = [_row(paths, labels) for paths in results.values()]
    print_table(("kernel", "verdict", "points", *labels, "worst at"), rows)
    within = sum(_worst(paths).passed for paths in results.values())
    print(f"\n{within} of {len(results)} kernels are within {limit:g} x condition number.")
    print("Each path's column gives its largest relative error over the condition number.")
    for note in notes:
        print(note)
    if own := [name for name, paths in results.items() if not _worst(paths).independent]:
        print(
            "Not known to the independent solver, and compared only with their SymPy "
            f"expression: {', '.join(own)}."
        )
    for name, paths in results.items():
        for label, result in paths.items():
            if result.problem:
                print(f"{name} ({label}): {result.problem}")
