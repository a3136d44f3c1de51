"""jostle report --model."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

import typer

from jostle.cli.output import print_json, print_table, progress_bar
from jostle.models.formulas import TITLE
from jostle.models.lookup import solvable_model
from jostle.models.solvable import real_parameters
from jostle.report.model_job import run


def report_on_model(
    out: Path,
    potential: str,
    settings: Mapping[str, str],
    waves: Sequence[int],
    title: str | None,
    as_json: bool,
) -> None:
    chosen, parameters = solvable_model(potential, "report"), real_parameters(settings)
    with progress_bar() as progress:
        result = run(out, chosen, parameters, waves, TITLE if title is None else title, progress)
    kernels = result.validation.worst
    if as_json:
        states = [
            {"l": l, "k": pole.k, "energy": pole.energy}
            for l, poles in result.bound_states.items()
            for pole in poles
        ]
        record = {
            "passed": not result.failures,
            "out": str(out),
            "potential": str(chosen.potential),
        }
        record |= {"parameters": parameters, "bound_states": states}
        print_json(
            record
            | {"kernels": list(map(asdict, kernels)), "unchecked": result.validation.unchecked}
        )
    else:
        worst = max(kernels, key=lambda kernel: kernel.scaled_error)
        print(f"V(r) = {chosen.potential}")
        print(f"Derived {result.formulas} formulas in {result.steps} proved steps.")
        print(
            f"Validated {len(kernels)} quantities: worst error {worst.scaled_error:.1e} "
            f"x condition number ({worst.name})."
        )
        for name, reason in result.validation.unchecked.items():
            print(f"{name} is not checked: {reason}.")
        for failure in result.failures:
            print(f"FAILED: {failure}")
        print(f"\n{result.table.caption}")
        if result.table.rows:
            print_table(result.table.header, result.table.rows)
        print(f"\nOpen {out / 'index.html'}")
    if result.failures:
        raise typer.Exit(1)
