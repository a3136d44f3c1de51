"""jostle report."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from jostle.cli.options import Json
from jostle.cli.output import print_json, print_table, progress_bar

if TYPE_CHECKING:
    from jostle.report.job import Report


def report(
    out: Annotated[Path, typer.Option(help="Folder for the results.")] = Path("jostle-report"),
    as_json: Json = False,
) -> None:
    """The main job: derive, generate, verify, and write up the results."""
    from jostle.report.job import run

    with progress_bar() as progress:
        result = run(out, progress)
    if as_json:
        print_json(_record(result, out))
    else:
        _summary(result, out)
    if not result.passed:
        raise typer.Exit(1)


def _record(result: "Report", out: Path) -> dict[str, Any]:
    waves = [
        {"l": w.l, **w.well, "pole": w.expansion.pole, "coefficients": w.expansion.coefficients}
        for w in result.waves
    ]
    kernels = [asdict(kernel) for kernel in result.kernels]
    return {"passed": result.passed, "out": str(out), "waves": waves, "kernels": kernels}


def _summary(result: "Report", out: Path) -> None:
    def number(z: complex, places: int) -> str:
        return f"{z.real:.{places}f}{z.imag:+.{places}f}i" if z.real else f"{z.imag:.{places}f}i"

    print(f"Derived {result.formulas} formulas in {result.steps} proved steps.")
    worst = max(result.kernels, key=lambda kernel: kernel.scaled_error)
    print(
        f"Validated {len(result.kernels)} kernels: the worst error is "
        f"{worst.scaled_error:.1e} x condition number, in {worst.name}."
    )
    failed = [kernel.name for kernel in result.kernels if not kernel.passed]
    failed += [f"the pole expansion for l = {w.l}" for w in result.waves if not w.check.passed]
    for name in failed:
        print(f"FAILED: {name}")
    print("\nZeros of the Jost function (Table I)")
    rows = []
    for wave in result.waves:
        pole = wave.expansion.pole
        rows.append(
            (str(wave.l), f"{wave.well['depth']:g}", number(pole, 3), f"{(pole**2).real:.3f}")
        )
    print_table(("l", "depth", "k", "energy"), rows)
    print("\nCoefficients of the inelastic background")
    columns = [[number(c, 8) for c in wave.expansion.coefficients] for wave in result.waves]
    print_table(
        ("", *(f"l = {w.l}" for w in result.waves)), list(zip("abcde", *columns, strict=True))
    )
    print(f"\nWrote {out / 'formulas.tex'} and {out / 'generated'}.")
