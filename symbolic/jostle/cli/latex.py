"""jostle latex."""

from typing import Annotated

import typer

from jostle.errors import InputError


def latex(
    names: Annotated[list[str] | None, typer.Argument(help="Formulas. Default: all.")] = None,
    l: Annotated[
        list[int] | None,
        typer.Option("-l", "--l", help="Partial wave; may be repeated. Default: any l, 0, 1, 2."),
    ] = None,
    document: Annotated[bool, typer.Option("--document", help="A complete document.")] = False,
    macros: Annotated[bool, typer.Option("--macros", help="A file to \\input.")] = False,
    steps: Annotated[bool, typer.Option("--steps", help="Include the derivations.")] = False,
    columns: Annotated[int, typer.Option(help="Break lines for 1 or 2 columns.")] = 1,
) -> None:
    """Print formulas as LaTeX."""
    from jostle.codegen.latex import export
    from jostle.formulas import catalogue

    if macros and (document or steps):
        raise InputError("--macros cannot be combined with --document or --steps")
    style = export.Style.of(columns=columns, steps=steps)
    formulas = catalogue(names, l)
    if macros:
        print(export.macros(formulas, style), end="")
    elif document:
        print(export.sheet(formulas, style), end="")
    else:
        print(
            "\n".join(f"% {export.key(f)}\n{export.displays(f, style)}" for f in formulas), end=""
        )
