"""jostle latex."""

from typing import Annotated, Any

import typer

from jostle.cli.options import ModelOption, OrderSettings, needs_model, settings_of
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
    notation: Annotated[str, typer.Option(help="default, cop-walser, or a TOML file.")] = "default",
    title: Annotated[str | None, typer.Option(help="The title of --document.")] = None,
    model: ModelOption = None,
    settings: OrderSettings = None,
) -> None:
    """Print formulas as LaTeX."""
    from jostle.formulas import catalogue
    from jostle.latex import export
    from jostle.theory import ENTRIES

    if macros and (document or steps):
        raise InputError("--macros cannot be combined with --document or --steps")
    if title is not None and not document:
        raise InputError("--title needs --document")
    needs_model(model, set=settings)
    options: dict[str, Any] = {"columns": columns, "steps": steps, "notation": notation}
    if model is None:
        style, opening = export.Style.of(**options), ""
        formulas = catalogue(names or (list(ENTRIES) if macros else None), l)
    else:
        from jostle.models.lookup import model as model_of

        chosen = model_of(model)
        style, opening = chosen._style(**options), chosen._introduction
        title = chosen._title if title is None else title
        formulas = chosen._catalogue(names, l, settings_of(settings))
    if not names and notation != "default":
        left_out = [formula for formula in formulas if not export.can_export(formula, style)]
        formulas = [formula for formula in formulas if formula not in left_out]
        if left_out:
            listed = ", ".join(dict.fromkeys(formula.name for formula in left_out))
            typer.echo(f"Left out, for want of symbols in this notation: {listed}", err=True)
    if macros:
        text = export.macros(formulas, style)
    elif document:
        text = export.sheet(formulas, style, export.TITLE if title is None else title, opening)
    else:
        text = "\n".join(f"% {export.comment(f)}\n{export.displays(f, style)}" for f in formulas)
    print(text, end="")
