"""jostle predict."""

import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from jostle.cli.options import C6, Json, Masses, Settings, number_of, settings_of
from jostle.cli.output import print_json, print_table
from jostle.errors import InputError, unknown_name

if TYPE_CHECKING:
    from jostle.fitting.model import LossModel

_MAX_TEMPERATURES = 10_000


def predict(
    source: Annotated[
        str, typer.Argument(metavar="FIT", help="A fit.json, van-der-waals, or table-iii.")
    ],
    energy: Annotated[
        str | None, typer.Option(metavar="VALUES", help="Collision energies.")
    ] = None,
    temperature: Annotated[
        str | None, typer.Option(metavar="VALUES", help="Temperatures, for thermal averages.")
    ] = None,
    unit: Annotated[str | None, typer.Option(help="Their unit, such as mK.")] = None,
    c6: C6 = None,
    masses: Masses = None,
    statistics: Annotated[
        str | None, typer.Option(help="distinguishable, the default, bosons or fermions.")
    ] = None,
    settings: Settings = None,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw a van der Waals curve with its two limits."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Print loss rates from the van der Waals model, a saved fit, or the paper's Table III.

    van-der-waals needs --c6 and --masses. Its loss is universal, unless you give --set s=... and
    --set y=.... VALUES is a number, a list (0.1,0.2), or a range START:STOP:COUNT[:log].
    """
    if (energy is None) == (temperature is None):
        raise InputError("give either --energy or --temperature")

    from jostle.cli import van_der_waals
    from jostle.cli.grids import Grid
    from jostle.fitting.model import EQUATIONS, LossModel, definitions
    from jostle.loss_models import loss_model
    from jostle.masses import masses_used

    name = "energy" if temperature is None else "temperature"
    points = Grid(f"--{name}", energy or temperature or "").floats()
    if points.imag.any() or (abs(points) > 1e200).any():
        raise InputError(f"--{name} takes real numbers below 1e200")
    if temperature and len(points) > _MAX_TEMPERATURES:
        raise InputError(f"--temperature takes at most {_MAX_TEMPERATURES:,} values")
    given = {key: number_of(f"--set {key}", text) for key, text in settings_of(settings).items()}
    if unknown := given.keys() - {"s", "y"}:
        raise InputError(f"--set: {unknown_name('parameter', min(unknown), 'sy')}")
    model = loss_model(
        source, c6=c6, masses=masses, statistics=statistics, s=given.get("s"), y=given.get("y")
    )
    if model.length_unit and unit is None:
        raise InputError(f"--{name} needs --unit, such as --unit mK")
    if plot and isinstance(model, LossModel):
        raise InputError("--plot needs a van der Waals model, which has limits to draw")

    record: dict[str, Any] = {name: points.tolist(), "unit": unit}
    record |= {"rate_unit": "cm^3/s" if model.length_unit else None}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        if isinstance(model, LossModel):
            record |= _of_shapes(model, record[name], unit, name == "temperature")
        else:
            record |= van_der_waals.prediction(model, points, unit, name == "temperature", plot)
    record |= {"K": 2 * record["beta"], "rate_equation": EQUATIONS[model.statistics]}
    record["reduced_mass"] = model.reduced_mass
    record["warnings"] = list(dict.fromkeys([*model.caveats, *(str(x.message) for x in caught)]))
    if as_json:
        print_json(record)
        return
    if isinstance(model, LossModel):
        _print_rates(record, name, [*(key for key in record if key.startswith("beta")), "K"])
        mass = f" The reduced mass is {model.reduced_mass:.8g} u." if model.reduced_mass else ""
        print(f"# {definitions(model.statistics)}{mass}")
        return
    if masses:
        print(f"# {masses_used(masses)}")
    _print_rates(record, name, van_der_waals.introduce(model, record, name == "temperature"))


def _of_shapes(model: "LossModel", x: Any, unit: str | None, thermal: bool) -> dict[str, Any]:
    rate = model.thermal_rate if thermal else model.rate
    return {"beta": rate(x, unit)} | {
        f"beta_{one.l}": rate(x, unit, l=one.l) for one in model.shapes
    }


def _print_rates(record: dict[str, Any], name: str, labels: list[str]) -> None:
    columns = {name[0].upper(): record["unit"]}
    columns |= {x: record["area_unit" if "section" in x else "rate_unit"] for x in labels}
    rows = zip(record[name], *(record[label] for label in labels), strict=True)
    print_table(
        [f"{label} ({unit})" if unit else label for label, unit in columns.items()],
        [[f"{first:.10g}", *(f"{y:.6e}" for y in rest)] for first, *rest in rows],
    )
    for remark in record["warnings"]:
        print(f"Warning: {remark}", file=sys.stderr)
