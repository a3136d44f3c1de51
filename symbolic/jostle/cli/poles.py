"""jostle poles."""

import math
from typing import Annotated, Any

import typer

from jostle.cli.options import Digits, Json, Latex, Wave, one_format
from jostle.cli.output import number_text, print_json, print_table
from jostle.errors import InputError


def poles(
    l: Wave,
    depth: Annotated[str, typer.Option(metavar="NUMBER", help="Negative for a barrier.")],
    re: Annotated[str, typer.Option(metavar="LEAST:MOST", help="Range of Re k.")] = "-20:20",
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
) -> None:
    """List every zero of the Jost function in a box, the nearest to the origin first.

    The list is proved complete. With --digits, each zero lies within its radius of the printed k.
    """
    from jostle.zeros.balls import checked_depth
    from jostle.zeros.box import poles as search

    one_format(as_json, latex)
    height = math.ceil(math.sqrt(max(float(checked_depth(depth, "--depth").real), 36)))
    box = {"re": _range("--re", re), "im": _range("--im", im or f"-{height}:{height}")}
    found = search(l, depth=depth, re=box["re"], im=box["im"], digits=digits)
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
        given = {"l": l, "depth": depth, **box, "digits": digits}
        print_json(given | {"count": count, "poles": rows})
        return
    header = ["re_k", "im_k", "multiplicity", "kind", "energy", "width", "radius"]
    table = [[*row.pop("k"), *map(str, row.values())] for row in rows]
    print_table(header[: -1 if digits is None else None], table, latex)
    where = ", ".join(f"{a} <= {part.title()} k <= {b}" for part, (a, b) in box.items())
    typer.echo(f"Zeros in {where}: {count}, certified by the argument principle.", err=True)


def _range(name: str, text: str) -> tuple[str, str]:
    ends = text.replace(",", ":").split(":")
    if len(ends) != 2:
        raise InputError(f"{name} needs LEAST:MOST, not {text!r:.60}")
    return ends[0], ends[1]


def _radius(pole: Any, digits: int) -> str:
    """A power of ten that bounds the distance of the zero from k as it is printed."""
    import mpmath

    rounding = abs(pole.k) * mpmath.mpf(10) ** (1 - digits) / 2
    return f"1e{int(mpmath.ceil(mpmath.log10(1.01 * (pole.radius + rounding))))}"
