"""jostle check."""

import sys
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from jostle.cli.options import Json
from jostle.cli.output import print_json
from jostle.errors import InputError


def check(
    files: Annotated[
        list[Path] | None, typer.Argument(help="LaTeX or Markdown files.", readable=False)
    ] = None,
    equation: Annotated[
        list[str] | None,
        typer.Option(metavar="TEX", help="An equation. Repeat it to use a definition."),
    ] = None,
    notation: Annotated[
        str, typer.Option(metavar="NAME", help="default, cop-walser, or a TOML file.")
    ] = "default",
    strict: Annotated[
        bool, typer.Option("--strict", help="Also fail on what is unchecked, definitions aside.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Say of each displayed equation whether it is proved, agrees, is refuted or is unchecked."""
    from jostle.checking.documents import in_file, in_text
    from jostle.checking.results import VERDICTS, exit_status
    from jostle.checking.supervisor import judged
    from jostle.notation.files import notation_file

    if not files and not equation:
        raise InputError("give a file, or an equation with --equation")
    meanings = notation_file(notation)
    documents = [in_file(path) for path in files or ()]
    if equation:
        documents.append([e for text in equation for e in in_text(text, "<equation>")])
    results = []
    for equalities in documents:
        for result in judged(equalities, meanings):
            results.append(result)
            if not as_json:
                print(result, flush=True)
    counts = Counter(result.verdict for result in results)
    if as_json:
        print_json({"results": [asdict(result) for result in results]})
    elif results:
        print(", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS))
    status = exit_status(results, strict=strict)
    if status == 2:
        why = results[0].reason if len(results) == 1 else "every equation is unchecked"
        why = why if results else "no displayed equation was found"
        print(f"jostle: nothing could be checked: {why}", file=sys.stderr)
    raise typer.Exit(status)
