"""jostle eval."""

import math
from itertools import product
from typing import Annotated, Any

import numpy as np
import typer

from jostle import arguments as checks
from jostle.cli.options import Digits, Json, Latex, Wave, one_format
from jostle.cli.output import number_text, print_json, print_table
from jostle.errors import InputError
from jostle_kernels import Signature

Values = Annotated[str | None, typer.Option(metavar="VALUES")]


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
) -> None:
    """Print a quantity at every combination of the values given.

    VALUES is a number (0.5, 1/3, 1-2j), a list (0.1,0.2), a range START:STOP:COUNT with both ends
    included, or START:STOP:COUNT:log.
    """
    from jostle.cli.grids import MAX_POINTS, grid

    one_format(as_json, latex)
    given = {"k": k, "r": r, "depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    texts = {argument: text for argument, text in given.items() if text is not None}
    for item in others or ():
        argument, equals, text = item.partition("=")
        if not equals or argument in texts:
            raise InputError(f"--set needs NAME=VALUES, each name once, not {item!r}")
        texts[argument] = text
    signature = _signature(name)
    checks.check_names(name, signature, texts)
    grids = [grid(f"--{argument}", texts[argument]) for argument in signature.arguments]
    if math.prod(map(len, grids)) > MAX_POINTS:
        raise InputError(f"the values given make more than {MAX_POINTS:,} combinations")
    points = dict(zip(signature.arguments, zip(*product(*grids), strict=True), strict=True))
    floats = {argument: _floats(argument, column, digits) for argument, column in points.items()}

    if digits is None:
        from jostle.numerics.evaluate import evaluate as in_float64

        values = in_float64(name, l, floats)
    else:
        from jostle.precise.evaluate import evaluate as precisely

        values = precisely(name, l, points, digits)
    if as_json:
        rows = [
            {a: column[n] for a, column in floats.items()} | {"value": _json(value, digits)}
            for n, value in enumerate(values)
        ]
        print_json({"name": name, "l": l, "digits": digits, "results": rows})
        return
    columns: dict[str, list[str]] = {}
    for argument, column in floats.items():
        columns |= _columns(argument, column, None, latex)
    for index in np.ndindex(signature.shape):
        label = name + "".join(["_" * bool(index), *(str(i + 1) for i in index)])
        columns |= _columns(label, values[(slice(None), *index)], digits, latex)
    print_table(list(columns), list(zip(*columns.values(), strict=True)), latex)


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


def _floats(argument: str, column: Any, digits: int | None) -> Any:
    try:
        array = np.array([complex(x.real, x.imag) for x in column])
    except OverflowError:
        raise InputError(f"--{argument} is beyond the range of float64") from None
    return array if array.imag.any() else array.real


def _is_complex(value: Any) -> bool:
    return isinstance(value, complex) or hasattr(value, "_mpc_")


def _columns(name: str, values: Any, digits: int | None, latex: bool) -> dict[str, list[str]]:
    if not any(map(_is_complex, values)):
        return {name: [number_text(value, digits, latex) for value in values]}
    return {
        f"re_{name}": [number_text(value.real, digits, latex) for value in values],
        f"im_{name}": [number_text(value.imag, digits, latex) for value in values],
    }


def _json(value: Any, digits: int | None) -> Any:
    """With ``digits``, numbers are text, because readers of JSON round its numbers to float64."""
    if digits is None:
        return value
    if isinstance(value, np.ndarray):
        return [_json(item, digits) for item in value]
    if _is_complex(value):
        return [number_text(value.real, digits), number_text(value.imag, digits)]
    return number_text(value, digits)
