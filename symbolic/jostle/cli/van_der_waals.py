"""What jostle predict and jostle fit print of the van der Waals model."""

import math
import warnings
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from jostle.cli.output import print_table
from jostle.errors import InputError
from jostle.fitting.estimates import Estimate, rounded
from jostle.fitting.forms import Array
from jostle.fitting.van_der_waals.inference import Solution
from jostle.fitting.van_der_waals.loss import MAX_ELASTIC_K, VanDerWaalsLoss, weights_of
from jostle.fitting.van_der_waals.problem import theta_of
from jostle.fitting.van_der_waals.result import VanDerWaalsFit
from jostle.models.van_der_waals.barrier import top

_LISTED, _PRINTED = 1e-10, 1e-3  # a wave's share of the total
_MOST_PRINTED = 6
_BAND_ROWS = 16
_GAP = 2  # a smaller ratio between two ranges of y is only the step of the grid in s
_MAX_ENERGIES = 100_000


def prediction(
    model: VanDerWaalsLoss, x: Array, unit: str | None, thermal: bool, plot: Path | None
) -> dict[str, Any]:
    """The keys of the JSON record that this model adds."""
    if len(x) > _MAX_ENERGIES:
        raise InputError(f"--energy takes at most {_MAX_ENERGIES:,} values for this model")
    rate, scale = model.thermal_rate if thermal else model.rate, model.energy_scale(unit)
    total = rate(x, unit)
    waves: dict[int, Array] = {}
    for l in weights_of(model.statistics, None):
        partial = rate(x, unit, l=l)
        if (
            waves
            and (partial <= _LISTED * total).all()
            and (thermal or top(l) ** 2 * scale > x.max())
        ):
            break
        waves[l] = partial
    is_low = thermal | (x < MAX_ELASTIC_K**2 * scale)
    elastic = model.elastic_cross_section(
        unit=unit, **{"temperature" if thermal else "energy": np.where(is_low, x, np.nan)}
    )
    if not is_low.all():
        limit = f"{MAX_ELASTIC_K**2 * scale:.4g} {unit or ''}".strip()
        message = f"Above {limit} the elastic cross section needs more waves, and is not given."
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    if plot:
        from jostle.fitting.van_der_waals.plot import plot_prediction
        from jostle.plotting.saving import save_as

        save_as(plot_prediction(model, x, unit, thermal), plot)
    return {
        "beta": total,
        **{f"beta_{l}": partial for l, partial in waves.items()},
        "waves": list(waves),
        "elastic_cross_section": elastic,
        "area_unit": "cm^2" if model.length_unit else None,
        "statistics": model.statistics,
        "c6": model.c6,
        "reduced_mass": model.reduced_mass,
        "s": model.s if model.y < 1 else None,
        "y": model.y,
        "length_unit": model.length_unit,
        "beta6": model.beta6,
        "mean_scattering_length": model.mean_scattering_length,
        "scattering_length": model.scattering_length,
        "energy_scale": scale,
    }


def introduce(model: VanDerWaalsLoss, record: dict[str, Any], thermal: bool) -> list[str]:
    """Print what stands above the table, as comments, and give the keys of its columns."""
    loss = "universal loss, y = 1" if model.y == 1 else f"s = {model.s:.6g}, y = {model.y:.6g}"
    statistics = "distinguishable particles"
    if model.statistics != "distinguishable":
        statistics = f"identical {model.statistics}"
    waves, parity = (
        record["waves"],
        {"bosons": "even ", "fermions": "odd "}.get(model.statistics, ""),
    )
    energy = f"{record['energy_scale']:.6g} {record['unit'] or ''}".strip()
    lines = [
        f"Van der Waals model: {'each fitted wave has its own s and y' if model.own else loss}.",
        *_scales(model),
        f"Energy scale hbar^2/(2 mu beta6^2): {energy}.",
        f"Scattering length: {_complex(model.scattering_length, model)}.",
        f"K is defined by {record['rate_equation']}, for {statistics}.",
        f"K = 2 beta = {'2 x ' * bool(parity)}the sum of beta_l over {parity}l. The waves up to "
        f"l = {waves[-1]} contribute; --json lists them all.",
        *["The elastic cross section is <v sigma>/<v>."] * thermal,
    ]
    print("\n".join(f"# {line}" for line in lines))
    large = [l for l in waves if (record[f"beta_{l}"] > _PRINTED * record["beta"]).any()]
    return ["K", "beta", *(f"beta_{l}" for l in large[:_MOST_PRINTED]), "elastic_cross_section"]


def _scales(model: VanDerWaalsLoss) -> list[str]:
    if model.c6 is None:
        return ["Lengths are in units of beta6."]
    unit = model.length_unit
    return [
        f"C6 = {model.c6:.10g} au, and the reduced mass is {model.reduced_mass:.8g} u.",
        f"beta6 = {model.beta6:.6g} {unit}. Mean scattering length: "
        f"{model.mean_scattering_length:.6g} {unit}.",
    ]


def _complex(length: complex, model: VanDerWaalsLoss) -> str:
    return f"{length.real:.6g} - {abs(length.imag):.6g}i {model.length_unit or ''}".strip()


def show_results(fit: VanDerWaalsFit) -> None:
    """What follows the table of the parameters."""
    print("\n".join(_scales(fit.model)))
    length, error = fit.scattering_length, fit.scattering_length_uncertainty
    if error is None:
        print("The data do not determine the complex scattering length.")
    elif not (error and math.isfinite(length.real)):
        print(f"Complex scattering length: {_complex(length, fit.model)}.")
    else:
        real = _measured(Estimate(length.real, error.real, "determined"))
        imaginary = _measured(Estimate(-length.imag, error.imag, "determined"))
        print(
            f"Complex scattering length: {real} - i {imaginary} {fit.model.length_unit or 'beta6'}."
        )
    for solution in fit._solutions:
        if solution.is_band:
            _show_band(solution)
        elif solution.minima[1:] or (solution.is_open and solution.minima[0].is_sharp):
            print("\nThe minima, each with its own uncertainties:")
            rows = [(*map(_measured, x.estimates), f"{x.rise:.1f}") for x in solution.minima]
            print_table((*solution.names, "rise of chi-squared"), rows)


def _measured(estimate: Estimate) -> str:
    text, sigma, power = rounded(estimate)
    return (f"({text} +- {sigma})" if sigma else text) + f"e{power}" * bool(power)


def _show_band(solution: Solution) -> None:
    """Each row gathers the stripes of a range of s."""
    rows = []
    for _, group in groupby(solution.band, lambda x: int(theta_of(x.s) * _BAND_ROWS / math.pi)):
        stripes = list(group)
        ranges: list[list[float]] = []
        for stripe in sorted(stripes, key=lambda x: x.low):
            if ranges and stripe.low < _GAP * ranges[-1][1]:
                ranges[-1][1] = max(ranges[-1][1], stripe.high)
            else:
                ranges.append([stripe.low, stripe.high])
        rows.append((_span(stripes[0].s, stripes[-1].s), ", or ".join(_span(*x) for x in ranges)))
    print("\nThe band within one standard deviation. --json has it in full, and --out draws it:")
    print_table(solution.names, rows)


def _span(low: float, high: float) -> str:
    return " to ".join(dict.fromkeys(f"{round(end, 12):.3g}" for end in (low, high)))
