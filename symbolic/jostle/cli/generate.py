"""jostle generate."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from jostle.cli.options import Json
from jostle.cli.output import print_json, progress_bar


def generate(
    check: Annotated[bool, typer.Option("--check", help="Only show what is stale.")] = False,
    as_json: Json = False,
) -> None:
    """Rewrite ./generated from the derivations."""
    from jostle.codegen import tree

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
