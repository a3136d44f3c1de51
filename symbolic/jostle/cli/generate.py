"""jostle generate."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from jostle.cli.options import Json, ModelOption, OrderSettings, needs_model, settings_of
from jostle.cli.output import print_json, progress_bar
from jostle.errors import InputError


def generate(
    check: Annotated[bool, typer.Option("--check", help="Only show what is stale.")] = False,
    as_json: Json = False,
    model: ModelOption = None,
    settings: OrderSettings = None,
    out: Annotated[
        Path | None,
        typer.Option(help="With --model: the folder for the module. Default: this one."),
    ] = None,
) -> None:
    """Rewrite ./generated from the derivations, or write a module for one potential."""
    from jostle.codegen import tree

    if model is not None:
        _write_module(model, settings_of(settings), out or Path(), check, as_json)
        return
    needs_model(model, set=settings, out=out)
    root = Path("generated")
    with progress_bar() as progress:
        files = tree.generated_files(progress)
    if not check:
        tree.rewrite(root, files)
    found = tree.differences(root, files)
    if as_json:
        states = [{"path": path, "state": state} for path, (state, _) in found.items()]
        print_json({"files": len(files), "differences": states})
    else:
        for path, (state, diff) in found.items():
            print(f"{state}: {root / path}\n{diff}", end="")
    if check and found:
        print("To mend it, run `jostle generate` and delete any stray file left.", file=sys.stderr)
        raise typer.Exit(1)
    state = "are up to date" if check else "were written"
    print(f"{len(files)} files in {root} {state}.", file=sys.stderr)


def _write_module(
    potential: str, settings: dict[str, str], folder: Path, check: bool, as_json: bool
) -> None:
    from jostle.models.lookup import solvable_model
    from jostle.models.standalone import write_module

    if check:
        raise InputError("--check does not go with --model")
    path = write_module(solvable_model(potential, "generate"), folder, settings)
    if as_json:
        print_json({"files": 1, "differences": [], "path": str(path)})
    print(f"Wrote {path}. It needs only NumPy and python-flint.", file=sys.stderr)
