"""jostle eval."""

import math
from collections.abc import Callable
from textwrap import indent
from typing import Annotated, Any, NamedTuple

import numpy as np
import typer
from numpy.typing import NDArray

from jostle import arguments as checks
from jostle.cli.grids import MAX_POINTS, Grid
from jostle.cli.options import Digits, Json, Latex, ModelOption, Wave, one_format, settings_of
from jostle.cli.output import json_text, number_text, print_table
from jostle.cli.pieces import Pieces, in_pieces
from jostle.errors import InputError
from jostle_kernels import Signature

Values = Annotated[str | None, typer.Option(metavar="VALUES")]
Compute = Callable[[dict[str, Any], int | None], Any]
"""From the arguments and the digits, if any, to an array of values."""
Columns = dict[str, NDArray[Any]]

_MAX_DIGITS_IN_ALL = 100_000_000


class _Quantity(NamedTuple):
    signature: Signature
    compute: Compute
    unbounded: tuple[str, ...] = ()


class _Column(NamedTuple):
    header: str
    numbers: NDArray[Any]
    part: str  # "real" or "imag"
    digits: int | None


def evaluate(
    name: Annotated[str, typer.Argument(help="A quantity; `jostle derive` lists them.")],
    l: Wave,
    k: Values = None,
    r: Values = None,
    depth: Values = None,
    depth2: Values = None,
    gap: Values = None,
    coupling: Values = None,
    others: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUES", help="Any other argument.")
    ] = None,
    digits: Digits = None,
    as_json: Json = False,
    latex: Latex = False,
    model: ModelOption = None,
) -> None:
    """Print a quantity at every combination of the values given.

    VALUES is a number (0.5, 1/3, 1-2j), a list (0.1,0.2), a range START:STOP:COUNT with both ends
    included, or START:STOP:COUNT:log. There may be a million combinations; with --digits,
    combinations times digits may be 100 million.
    """
    one_format(as_json, latex)
    given = {"k": k, "r": r, "depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    texts = settings_of(others, **given)
    signature, compute, unbounded = (
        _of_the_wells(name, l) if model is None else _of_a_model(model, name, l)
    )
    checks.check_names(name, signature, texts)
    grids = {
        a: Grid(f"--{a}", texts[a], may_be_infinite=a in unbounded) for a in signature.arguments
    }
    shape = [len(grid) for grid in grids.values()]
    total = math.prod(shape)
    _check_size(total, digits)
    places = dict(zip(grids, np.unravel_index(np.arange(total), shape or [1]), strict=False))
    floats = {argument: grid.floats()[places[argument]] for argument, grid in grids.items()}
    _check_domain(name, signature, floats)

    with in_pieces(name, total) as pieces:
        if digits is None:
            values = _in_float64(compute, floats, pieces)
        else:
            values = _precisely(compute, grids, places, digits, pieces)
        if as_json:
            results = _json_rows(floats, values, digits, pieces)
        else:
            header, rows = _table(name, floats, values, digits, latex, pieces)
    if as_json:
        record = json_text({"name": name, "l": l, "digits": digits, "results": []})
        print(record.replace("[]", f"[\n{results}\n  ]"))
    else:
        print_table(header, rows, latex)


def _check_size(points: int, digits: int | None) -> None:
    if points > MAX_POINTS:
        raise InputError(f"the values given make more than {MAX_POINTS:,} combinations")
    if digits is None:
        return
    from jostle.balls.digits import checked_digits

    if points * checked_digits(digits) > _MAX_DIGITS_IN_ALL:
        raise InputError(
            f"points times digits may be at most {_MAX_DIGITS_IN_ALL:,}: at {digits:,} digits "
            f"that is {_MAX_DIGITS_IN_ALL // digits:,} points, not {points:,}"
        )


def _check_domain(name: str, signature: Signature, floats: Columns) -> None:
    """At once, and not when the piece with the bad point is reached."""
    for argument, column in floats.items():
        if checks.may_be_complex(signature, argument):
            continue
        if column.imag.any():
            raise checks.not_real(name, argument, column[column.imag != 0][0])
        if argument in checks.NONNEGATIVE and column.min() < 0:
            raise checks.negative(name, argument, column.min())


def _in_float64(compute: Compute, floats: Columns, pieces: Pieces) -> NDArray[Any]:
    parts = [
        compute({argument: column[piece] for argument, column in floats.items()}, None)
        for piece in pieces.of("Evaluating", _piece_size(None))
    ]
    return np.concatenate(parts)


def _precisely(
    compute: Compute, grids: dict[str, Grid], places: Columns, digits: int, pieces: Pieces
) -> NDArray[Any]:
    parts = []
    for piece in pieces.of("Evaluating", _piece_size(digits)):
        points = {a: list(map(grid.point, places[a][piece].tolist())) for a, grid in grids.items()}
        parts.append(compute(points, digits))
    return np.concatenate(parts)


def _of_the_wells(name: str, l: int) -> _Quantity:
    def compute(arguments: dict[str, Any], digits: int | None) -> Any:
        if digits is None:
            from jostle.numerics import dispatch

            return dispatch.evaluate(name, l, arguments)
        from jostle.precise import quantities

        return quantities.evaluate(name, l, arguments, digits)

    return _Quantity(_signature(name), compute)


def _of_a_model(potential: str, name: str, l: int) -> _Quantity:
    from jostle.models.lookup import model

    chosen = model(potential)

    def compute(arguments: dict[str, Any], digits: int | None) -> Any:
        if digits is None:
            return np.atleast_1d(getattr(chosen, name)(l, **arguments))
        return np.atleast_1d(getattr(chosen.precise, name)(l, **arguments, digits=digits))

    return _Quantity(chosen._signature(name), compute, chosen._unbounded)


def _piece_size(digits: int | None) -> int:
    return 4096 if digits is None else max(1, 1000 // digits)


def _json_rows(floats: Columns, values: NDArray[Any], digits: int | None, pieces: Pieces) -> str:
    """The items of "results", indented for their place in the record."""
    texts = []
    for piece in pieces.of("Formatting", _piece_size(digits)):
        columns = {argument: column[piece].tolist() for argument, column in floats.items()}
        if "value" in columns:  # a model's parameter
            columns["value_"] = columns["value"]
        columns["value"] = [_json(value, digits) for value in values[piece]]
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        texts.append(indent(json_text(rows).removeprefix("[\n").removesuffix("\n]"), "  "))
    return ",\n".join(texts)


def _table(
    name: str,
    floats: Columns,
    values: NDArray[Any],
    digits: int | None,
    latex: bool,
    pieces: Pieces,
) -> tuple[list[str], list[tuple[str, ...]]]:
    columns = [part for a, column in floats.items() for part in _parts(a, column, None)]
    for index in np.ndindex(values.shape[1:]):
        label = name + "".join(["_" * bool(index), *(str(i + 1) for i in index)])
        columns += _parts(label, values[(slice(None), *index)], digits)
    rows: list[tuple[str, ...]] = []
    for piece in pieces.of("Formatting", _piece_size(digits)):
        cells = [
            [number_text(getattr(x, c.part), c.digits, latex) for x in c.numbers[piece].tolist()]
            for c in columns
        ]
        rows += zip(*cells, strict=True)
    return [column.header for column in columns], rows


def _signature(name: str) -> Signature:
    try:
        return checks.signature_of(name)
    except InputError:
        from jostle.theory import ENTRIES

        if name not in ENTRIES:
            raise
    raise InputError(
        f"{name} is a formula without a numerical function; see `jostle derive {name}`, "
        "or jostle.pole_expansion and jostle.poles in Python for numbers"
    )


def _is_complex(value: Any) -> bool:
    return isinstance(value, complex) or hasattr(value, "_mpc_")


def _parts(name: str, numbers: NDArray[Any], digits: int | None) -> list[_Column]:
    if not any(map(_is_complex, numbers)):
        return [_Column(name, numbers, "real", digits)]
    return [_Column(f"{part[:2]}_{name}", numbers, part, digits) for part in ("real", "imag")]


def _json(value: Any, digits: int | None) -> Any:
    """With ``digits``, numbers are text, because readers of JSON round its numbers to float64."""
    if digits is None:
        return value
    if isinstance(value, np.ndarray):
        return [_json(item, digits) for item in value]
    if _is_complex(value):
        return [number_text(value.real, digits), number_text(value.imag, digits)]
    return number_text(value, digits)
