"""jostle poles."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any

import typer

from jostle.cli.options import (
    Digits,
    Json,
    Latex,
    ModelOption,
    Settings,
    Wave,
    one_format,
    settings_of,
)
from jostle.cli.output import number_text, print_json, print_table
from jostle.errors import InputError


def poles(
    l: Wave,
    depth: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="Negative for a barrier.")
    ] = None,
    re: Annotated[
        str | None, typer.Option(metavar="LEAST:MOST", help="Range of Re k. By default -20:20.")
    ] = None,
    im: Annotated[
        str | None,
        typer.Option(
            metavar="LEAST:MOST",
            help="Range of Im k. By default -6:6, or as much more as holds every bound state.",
        ),
    ] = None,
    digits: Digits = None,
    as_json: Json = False,
    latex: Latex = False,
    model: ModelOption = None,
    settings: Settings = None,
) -> None:
    """List every zero of the Jost function in a box, the nearest to the origin first.

    The list is proved complete. With --digits, each zero lies within its radius of the printed k.
    For a --model the default box is in units of 1 over its range, and a smooth one has only its
    bound states listed.
    """
    one_format(as_json, latex)
    if model is not None:
        search = _of_a_model(model, l, settings_of(settings, depth=depth))
    elif depth is None or settings:
        raise InputError("give --depth for the square well, or --model and its parameters by --set")
    else:
        search = _of_the_well(l, depth)
    height = _end(max(search.highest, 6 * search.unit))
    depth_of_box = min(float(height), search.deepest)
    box = {
        "re": _range("--re", re or f"-{_end(20 * search.unit)}:{_end(20 * search.unit)}"),
        "im": _range("--im", im or f"{f'-{_end(depth_of_box)}' if depth_of_box else 0}:{height}"),
    }
    found = search.run(re=box["re"], im=box["im"], digits=digits)
    count = sum(pole.multiplicity for pole in found)

    def number(value: Any) -> Any:
        return value if as_json and digits is None else number_text(value, digits, latex)

    rows = [
        {
            "k": [number(pole.k.real), number(pole.k.imag)],
            "multiplicity": pole.multiplicity,
            "kind": pole.kind,
            "energy": number(pole.energy),
            "width": number(pole.width),
        }
        | ({} if digits is None else {"radius": _radius(pole, digits)})
        for pole in found
    ]
    if as_json:
        given = {"l": l, **search.record, **box, "digits": digits}
        print_json(given | {"count": count, "poles": rows})
        return
    header = ["re_k", "im_k", "multiplicity", "kind", "energy", "width", "radius"]
    table = [[*row.pop("k"), *map(str, row.values())] for row in rows]
    print_table(header[: -1 if digits is None else None], table, latex)
    where = ", ".join(f"{a} <= {part.title()} k <= {b}" for part, (a, b) in box.items())
    typer.echo(f"{search.what} in {where}: {count}, certified by {search.proof}.", err=True)


@dataclass(frozen=True)
class _Search:
    run: Callable[..., list[Any]]
    record: dict[str, Any]
    highest: float
    """A wave number above those of the bound states."""
    unit: float = 1
    deepest: float = math.inf
    what: str = "Zeros"
    proof: str = "the argument principle"


def _of_the_well(l: int, depth: str) -> _Search:
    from jostle.zeros.balls import checked_depth
    from jostle.zeros.box import poles

    highest = math.sqrt(max(float(checked_depth(depth, "--depth").real), 0))
    return _Search(partial(poles, l, depth=depth), {"depth": depth}, highest)


def _of_a_model(potential: str, l: int, parameters: dict[str, Any]) -> _Search:
    from jostle.models.lookup import solvable_model
    from jostle.models.poles import highest_bound_state

    chosen = solvable_model(potential, "poles")
    point = chosen._point("poles", l, parameters)
    record = {"potential": str(chosen.potential), "parameters": parameters}
    run, unit = partial(chosen.poles, l, **parameters), 1 / point.reach
    search = _Search(run, record, float(highest_bound_state(point)), unit, 6 * unit)
    if not point.formulas.is_smooth:
        return search
    proof = "Sturm's theorem" if point.is_real else search.proof
    return replace(search, deepest=0, what="Bound states", proof=proof)


def _end(x: float) -> str:
    """Rounded up to a whole number, or to one digit."""
    if x >= 1 or not x:
        return str(math.ceil(x))
    power = math.floor(math.log10(x))
    return f"{math.ceil(x / 10**power - 1e-9) * 10**power:.1g}"


def _range(name: str, text: str) -> tuple[str, str]:
    ends = text.replace(",", ":").split(":")
    if len(ends) != 2:
        raise InputError(f"{name} needs LEAST:MOST, not {text!r:.60}")
    return ends[0], ends[1]


def _radius(pole: Any, digits: int) -> str:
    """A power of ten that bounds the distance of the zero from k as it is printed."""
    import mpmath

    rounding = abs(pole.k) * mpmath.mpf(10) ** (1 - digits) / 2
    return (
        "0"
        if pole.kind == "threshold"
        else f"1e{int(mpmath.ceil(mpmath.log10(1.01 * (pole.radius + rounding))))}"
    )
