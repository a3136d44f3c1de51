"""jostle validate."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jostle.cli.kernel_verdict import validate_own_kernels
from jostle.cli.options import (
    Columns,
    Json,
    Lines,
    Masses,
    ModelOption,
    Settings,
    Sheet,
    Where,
    X,
    Y,
    conditions_of,
    needs_model,
    settings_of,
)
from jostle.cli.output import print_json, progress_bar
from jostle.errors import InputError

if TYPE_CHECKING:
    from jostle.validation.table.subject import Subject

Parameter = Annotated[
    str | None, typer.Option(metavar="VALUE", help="For every row; it may have a unit.")
]


def validate(
    file: Annotated[Path | None, typer.Argument(help="A table from your solver, or -.")] = None,
    model: ModelOption = None,
    settings: Settings = None,
    layers: Annotated[
        Path | None,
        typer.Option(metavar="WELLS.toml", help="Layered wells, with any number of channels."),
    ] = None,
    l: Annotated[int | None, typer.Option("-l", "--l", help="Partial wave of every row.")] = None,
    k: Parameter = None,
    energy: Parameter = None,
    r: Parameter = None,
    depth: Parameter = None,
    depth2: Parameter = None,
    gap: Parameter = None,
    coupling: Parameter = None,
    radius: Annotated[
        str | None, typer.Option(metavar="VALUE", help="Of the well: 1, or say '10 bohr'.")
    ] = None,
    mass: Annotated[
        str | None, typer.Option(metavar="VALUE", help="Reduced mass: 0.5, or say '10.2 u'.")
    ] = None,
    masses: Masses = None,
    columns: Columns = None,
    where: Where = None,
    x: X = None,
    y: Y = None,
    lines: Lines = None,
    sheet: Sheet = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the right digits against k.")
    ] = None,
    rtol: Annotated[float | None, typer.Option(help="Relative error allowed: 1e-6.")] = None,
    atol: Annotated[float | None, typer.Option(help="Absolute error that passes too: 0.")] = None,
    allow: Annotated[
        list[str] | None, typer.Option(metavar="CONVENTION", help="Accept one, such as modulo-pi.")
    ] = None,
    rows: Annotated[bool, typer.Option("--rows", help="List every row.")] = False,
    solve_all: Annotated[
        bool, typer.Option("--solve-all", help="Solve every row of a long table too.")
    ] = False,
    points: Annotated[
        int | None, typer.Option(help="Without FILE: points with real k for each kernel.")
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Without FILE: seed of the points, 0.")] = None,
    waves: Annotated[
        tuple[int, int] | None,
        typer.Option(metavar="LOW HIGH", help="Without FILE: range of partial waves, 0 50."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Compare your table, or else every float64 kernel, with the independent solver.

    Columns are named by quantity: k, cross_section, phase_shift, re_S, im_S, tan(delta), K, T,
    E_bound, psi and so on. Parameters come from columns or from flags. The table is about the
    square wells, unless you give --model or --layers.
    """
    point = {"k": k, "energy": energy, "r": r}
    wells = {"depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    wells |= {"radius": radius, "mass": mass}
    needs_model(model, set=settings)
    if model is not None:
        _refuse({"layers": layers, "waves": waves}, "does not go with --model")
    if file is None:
        others: dict[str, object] = {"masses": masses, "columns": columns}
        others |= {"rtol": rtol, "atol": atol, "allow": allow}
        others |= {"where": where, "x": x, "y": y, "lines": lines, "sheet": sheet, "plot": plot}
        switches = {"rows": rows or None, "solve-all": solve_all or None}
        unused = point if model is not None else {"l": l, **point, **wells}
        _refuse({"layers": layers, **unused, **others, **switches}, "needs a FILE to validate")
        if model is None:
            validate_own_kernels(points, seed or 0, waves, as_json)
        else:
            from jostle.cli.model_verdict import validate_model

            validate_model(model, settings_of(settings, **wells), l, points, seed or 0, as_json)
        return
    _refuse({"points": points, "seed": seed, "waves": waves}, "does not go with a FILE")

    from jostle.cli import table_verdict
    from jostle.tables import Selection
    from jostle.validation.table.verdict import DEFAULT_RTOL, validate_table

    parameters = {"l": l, **point, **wells}
    selection = Selection.of(columns or None, conditions_of(where), x, y, lines, sheet)
    if plot:
        from jostle.plotting.saving import kind_of, save_as
        from jostle.validation.table.plot import plot_verdict

        kind_of(plot)
    with progress_bar() as progress:
        verdict = validate_table(
            file,
            {name: str(value) for name, value in parameters.items() if value is not None},
            selection=selection,
            masses=masses,
            subject=_subject(model, layers),
            settings=settings_of(settings),
            rtol=DEFAULT_RTOL if rtol is None else rtol,
            atol=atol or 0.0,
            allow=allow or (),
            solve_all=solve_all,
            progress=progress,
        )
    if plot:
        save_as(plot_verdict(verdict), plot)
    if as_json:
        print_json(table_verdict.record(verdict))
    else:
        table_verdict.show(verdict, rows)
    if not verdict.passed:
        raise typer.Exit(1)


def _subject(model: str | None, layers: Path | None) -> "Subject | None":
    if model is not None:
        from jostle.models import lookup, named
        from jostle.validation.table.potential import Potential
        from jostle.validation.table.van_der_waals import VanDerWaals

        is_named = lookup.model(model).name == named.VAN_DER_WAALS
        return VanDerWaals() if is_named else Potential(model)
    if layers is not None:
        from jostle.validation.table.layers import Layers

        return Layers(layers)
    return None


def _refuse(flags: Mapping[str, object], reason: str) -> None:
    for name, value in flags.items():
        if value is not None:
            raise InputError(f"--{name} {reason}")
