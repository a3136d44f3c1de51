"""jostle predict."""

import sys
import warnings
from typing import Annotated

import typer

from jostle.cli.options import Json
from jostle.cli.output import print_json, print_table
from jostle.errors import InputError

_MAX_TEMPERATURES = 10_000


def predict(
    source: Annotated[str, typer.Argument(metavar="FIT", help="A fit.json, or table-iii.")],
    energy: Annotated[
        str | None, typer.Option(metavar="VALUES", help="Collision energies.")
    ] = None,
    temperature: Annotated[
        str | None, typer.Option(metavar="VALUES", help="Temperatures, for thermal averages.")
    ] = None,
    unit: Annotated[str | None, typer.Option(help="Their unit, such as mK.")] = None,
    as_json: Json = False,
) -> None:
    """Print loss rates from a saved fit, or from the paper's Table III.

    VALUES is a number, a list (0.1,0.2), or a range START:STOP:COUNT[:log].
    """
    if (energy is None) == (temperature is None):
        raise InputError("give either --energy or --temperature")

    from jostle.cli.grids import Grid
    from jostle.loss_models import loss_model

    name, symbol = ("energy", "E") if temperature is None else ("temperature", "T")
    points = Grid(f"--{name}", energy or temperature or "").floats()
    if points.imag.any() or (abs(points) > 1e200).any():
        raise InputError(f"--{name} takes real numbers below 1e200")
    if temperature and len(points) > _MAX_TEMPERATURES:
        raise InputError(f"--temperature takes at most {_MAX_TEMPERATURES:,} values")
    model = loss_model(source)
    if model.length_unit and unit is None:
        raise InputError(f"--{name} needs --unit, such as --unit mK")
    x = points.tolist()
    rate = model.rate if temperature is None else model.thermal_rate
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rates = {"beta": rate(x, unit)}
        rates |= {f"beta_{shape.l}": rate(x, unit, l=shape.l) for shape in model.shapes}
    remarks = list(dict.fromkeys([*model.caveats, *(str(one.message) for one in caught)]))
    rate_unit = "cm^3/s" if model.length_unit else None
    if as_json:
        print_json({name: x, "unit": unit, "rate_unit": rate_unit, **rates, "warnings": remarks})
        return
    header = [f"{symbol} ({unit})" if unit else symbol]
    header += [f"{label} ({rate_unit})" if rate_unit else label for label in rates]
    rows = zip(x, *rates.values(), strict=True)
    print_table(header, [[f"{first:.10g}", *(f"{y:.6e}" for y in rest)] for first, *rest in rows])
    for remark in remarks:
        print(f"Warning: {remark}", file=sys.stderr)
