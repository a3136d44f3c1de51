"""jostle fit."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from jostle.cli.options import (
    C6,
    Columns,
    Json,
    Lines,
    Masses,
    Sheet,
    Where,
    X,
    Y,
    conditions_of,
    number_of,
)
from jostle.cli.output import print_json
from jostle.errors import InputError


def fit(
    file: Annotated[
        Path | None, typer.Argument(help="A table of rates or cross sections, or -.")
    ] = None,
    model: Annotated[str, typer.Option(help="shapes, or van-der-waals.")] = "shapes",
    c6: C6 = None,
    per_wave: Annotated[
        bool, typer.Option("--per-wave", help="For van-der-waals: an s and a y for each wave.")
    ] = False,
    masses: Masses = None,
    statistics: Annotated[
        str, typer.Option(help="For the total: distinguishable, bosons or fermions.")
    ] = "distinguishable",
    columns: Columns = None,
    where: Where = None,
    x: X = None,
    y: Y = None,
    lines: Lines = None,
    sheet: Sheet = None,
    abscissa: Annotated[
        str | None, typer.Option(help="k, energy or temperature, whatever the header says.")
    ] = None,
    x_unit: Annotated[str | None, typer.Option(help="Of the abscissa, such as mK.")] = None,
    y_unit: Annotated[str | None, typer.Option(help="Of the data, such as cm^3/s.")] = None,
    length_unit: Annotated[str | None, typer.Option(help="Of the results: bohr.")] = None,
    x_range: Annotated[
        tuple[str, str] | None,
        typer.Option("--range", metavar="LOW HIGH", help="Rows to fit, such as 0 100mK."),
    ] = None,
    waves: Annotated[str | None, typer.Option(metavar="L,...", help="Such as 0,1,2.")] = None,
    orders: Annotated[
        str | None,
        typer.Option(metavar="N,...", help="Highest power of k in each background: 2,2,4."),
    ] = None,
    off_axis: Annotated[
        bool, typer.Option("--off-axis", help="Let the s-wave pole leave the imaginary axis.")
    ] = False,
    fix: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="Such as pole_re_1=0.")
    ] = None,
    bound: Annotated[
        list[str] | None, typer.Option(metavar="NAME=LOW:HIGH", help="Either end may be empty.")
    ] = None,
    seed: Annotated[int, typer.Option(help="Seed of the restarts.")] = 0,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the plot, LaTeX table and JSON here.")
    ] = None,
    example: Annotated[
        bool, typer.Option("--example", help="Fit the synthetic 20Ne + 21Ne rates.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Fit shape functions, or the van der Waals model, to loss rates, with no starting values.

    Headers name the columns and their units: E (mK), T (uK) or k (1/bohr); beta_0 (cm^3/s),
    beta_1, ..., a total beta, the coefficient K2 or L2, or sigma for cross sections; beta_0_err
    for uncertainties.
    """
    if example == (file is not None):
        raise InputError("give either a FILE to fit or --example")

    from jostle.cli.fit_summary import show, show_side_by_side
    from jostle.fitting.fit import fit as fitted
    from jostle.fitting.van_der_waals.loss import NAME, is_named
    from jostle.paper import neon

    result = fitted(
        file or neon.SYNTHETIC_RATES,
        masses=masses or (neon.MASSES if example else None),
        statistics=statistics,
        columns=columns.split(",") if columns else None,
        abscissa=abscissa,
        x_unit=x_unit,
        y_unit=y_unit,
        length_unit=length_unit,
        x_range=x_range,
        waves=_whole_numbers("--waves", waves),
        orders=_whole_numbers("--orders", orders),
        off_axis=off_axis,
        fix={name: number_of("--fix", text) for name, text in _named("--fix", fix).items()},
        bounds={name: _ends(text) for name, text in _named("--bound", bound).items()},
        seed=seed,
        model=model,
        c6=neon.C6 if example and c6 is None and is_named(model) else c6,
        per_wave=per_wave,
        where=conditions_of(where),
        x=x,
        y=y,
        lines=lines,
        sheet=sheet,
    )
    if out:
        result.save(out)
    if as_json:
        print_json(result._record())
        return
    if example:
        print("The data are synthetic: a van der Waals model with the masses of neon.")
    show(result)
    if example and not is_named(model):
        other = fitted(
            neon.SYNTHETIC_RATES,
            masses=neon.MASSES,
            x_range=x_range,
            waves=[shape.l for shape in result.model.shapes],
            model=NAME,
            c6=neon.C6,
        )
        show_side_by_side(result, other)
    if out:
        print(f"\nWrote fit.png, fit.pdf, fit.tex and fit.json to {out}.")


def _whole_numbers(flag: str, text: str | None) -> list[int] | None:
    if text is None:
        return None
    try:
        return [int(item) for item in text.replace(",", " ").split()]
    except ValueError:
        raise InputError(f"{flag} takes whole numbers such as 0,2, not {text!r:.40}") from None


def _named(flag: str, items: Sequence[str] | None) -> dict[str, str]:
    named: dict[str, str] = {}
    for item in items or ():
        name, equals, text = (part.strip() for part in item.partition("="))
        if not equals or name in named:
            raise InputError(f"{flag} needs NAME=..., each name once, not {item!r:.60}")
        named[name] = text
    return named


def _ends(text: str) -> list[float | None]:
    if text.count(":") != 1:
        raise InputError(f"--bound needs NAME=LOW:HIGH, not {text!r:.40}")
    return [number_of("--bound", end) if end.strip() else None for end in text.split(":")]
