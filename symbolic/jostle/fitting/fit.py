"""Fit shape functions, or the van der Waals model, to a table of loss rates or cross sections."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag
from scipy.special import chdtrc

from jostle import arguments, units
from jostle.arguments import partial_wave, whole_number
from jostle.errors import InputError, unknown_name
from jostle.fitting.columns import Roles, roles_of
from jostle.fitting.constraints import Constraints, problem_of
from jostle.fitting.data import Data, Series, data_of
from jostle.fitting.estimates import Inference, infer, settle
from jostle.fitting.forms import MAX_ORDER, Array
from jostle.fitting.higher_orders import moved_by_higher_orders
from jostle.fitting.model import TOTALS, LossModel, Shape, weight
from jostle.fitting.parameters import Wave
from jostle.fitting.problem import Problem
from jostle.fitting.quality import Quality, chi_squared_of, overstretched, quality_of, rms_of
from jostle.fitting.result import Fit
from jostle.fitting.scales import Scales
from jostle.fitting.search import search
from jostle.fitting.van_der_waals.fit import fit_van_der_waals, universal_model
from jostle.fitting.van_der_waals.loss import NAME, is_named
from jostle.masses import reduced_mass
from jostle.tables import Table, read_table, table_of

MAX_L = 12
SHAPES = "shapes"
_PAPER_ORDERS = (2, 2, 4)


def fit(
    data: str | os.PathLike[str] | Mapping[str, Any],
    *,
    masses: Sequence[str | float] | None = None,
    statistics: str = "distinguishable",
    columns: Sequence[str] | None = None,
    abscissa: str | None = None,
    x_unit: str | None = None,
    y_unit: str | None = None,
    length_unit: str | None = None,
    x_range: Sequence[float | str] | None = None,
    waves: Iterable[int] | None = None,
    orders: int | Sequence[int] | None = None,
    off_axis: bool = False,
    fix: Mapping[str, float] | None = None,
    bounds: Mapping[str, Sequence[float | None]] | None = None,
    seed: int = 0,
    model: str = SHAPES,
    c6: float | str | None = None,
    per_wave: bool = False,
) -> Fit:
    """Fit a file, or a mapping from headers such as "E (mK)" and "beta_0 (cm^3/s)" to arrays.

    The arguments are the flags of ``jostle fit``. No starting values are needed.

    >>> k = np.linspace(0.01, 0.2, 20)
    >>> result = fit({"k": k, "beta_0": 3e-14 / (k**2 + 0.04**2)})
    >>> print(f"{result.parameters['binding_0'].value:.6f}")
    0.040000
    """
    weight(statistics, 0)
    seed = whole_number("--seed", seed, 0, 2**63)
    is_van_der_waals = is_named(model)
    if not is_van_der_waals and model != SHAPES:
        raise unknown_name("--model", model, [SHAPES, NAME])
    unused = {"--c6": c6 is not None, "--per-wave": per_wave}
    if is_van_der_waals:
        unused = {"--orders": orders is not None, "--off-axis": off_axis}
    if flag := next(filter(unused.get, unused), None):
        raise InputError(f"{flag} needs --model {SHAPES if is_van_der_waals else NAME}")
    most = arguments.MAX_L if is_van_der_waals else MAX_L
    chosen = None if waves is None else _waves(waves, most)
    table = _table(data, columns)
    roles = roles_of(table, abscissa)
    scales = _scales(roles, masses, length_unit, has_units=bool(x_unit or y_unit))
    known = data_of(roles, scales, x_unit=x_unit, y_unit=y_unit, waves=chosen, x_range=x_range)
    constraints = Constraints(fix or {}, bounds or {})
    if is_van_der_waals:
        if chosen and known.series[0].l is None:
            raise InputError("--waves does not go with a total, for which this model has them all")
        pair = universal_model(known, c6, masses, statistics)
        return fit_van_der_waals(known, pair, constraints, per_wave, table.notes)
    groups = _wave_groups(known, chosen, statistics, orders, off_axis)
    constraints.check([p.name for group in groups for wave in group for p in wave.parameters])
    problems = [
        problem_of(
            series,
            group,
            [weight(statistics, wave.l) if series.l is None else 1.0 for wave in group],
            known.abscissa == "temperature",
            constraints,
        )
        for series, group in zip(known.series, groups, strict=True)
    ]
    with np.errstate(all="ignore"):  # trial steps may overflow; the optimiser then steps back
        parts = [
            _fit_series(series, problem, limits, constraints, seed)
            for series, (problem, limits) in zip(known.series, problems, strict=True)
        ]
    return _result(known, parts, statistics, table.notes)


def _table(data: Any, columns: Sequence[str] | None) -> Table:
    if isinstance(columns, str):
        columns = columns.split(",")
    if isinstance(data, str | os.PathLike):
        return read_table(data, columns)
    if not hasattr(data, "items"):
        raise InputError(f"data must be a file, or headers with their arrays, not {data!r:.40}")
    return table_of(data, columns)


def _waves(waves: Any, most: int) -> list[int]:
    chosen = [partial_wave(l, most) for l in (waves if isinstance(waves, Iterable) else [waves])]
    if not chosen or chosen != sorted(set(chosen)):
        raise InputError(f"--waves takes partial waves in rising order, each once, not {chosen}")
    return chosen


def _scales(roles: Roles, masses: Any, length_unit: str | None, has_units: bool) -> Scales:
    has_units |= any(column.unit for column in (roles.x, *roles.data.values()))
    if roles.abscissa == "k" and not has_units and masses is None and length_unit is None:
        return Scales(None, None)
    length = units.unit(length_unit or "bohr", units.LENGTH, "--length-unit")
    return Scales(length.name, None if masses is None else reduced_mass(masses))


def _wave_groups(
    data: Data, chosen: list[int] | None, statistics: str, orders: Any, off_axis: bool
) -> list[list[Wave]]:
    """For each series, the waves that it holds."""
    partial = [partial_wave(series.l, MAX_L) for series in data.series if series.l is not None]
    fitted = partial or chosen or [l for l in range(3) if weight(statistics, l)]
    absent = [l for l in fitted if not weight(statistics, l)]
    if absent and (not partial or absent == fitted):
        raise InputError(f"identical {statistics} do not collide with l = {absent[0]}; see --waves")
    if off_axis and 0 not in fitted:
        raise InputError("--off-axis moves the s-wave pole, but l = 0 is not fitted")
    if orders is None:
        orders = [_PAPER_ORDERS[min(l, 2)] for l in fitted]
    orders = list(orders) if isinstance(orders, Iterable) else [orders]
    orders = [whole_number("--orders", order, 0, MAX_ORDER) for order in orders]
    if len(orders) not in (1, len(fitted)) or any(order % 2 for order in orders):
        raise InputError(
            f"--orders takes one even number, or one for each of the waves {fitted}, not {orders}"
        )
    order_of = dict(zip(fitted, orders * len(fitted), strict=False))
    s_wave = "off_axis" if off_axis else "one_pole"
    for series in data.series:
        if not len(series.k):
            raise InputError(f"{series.place}: --range leaves no rows with l = {series.l}")
        if abs(math.log10(series.k[-1])) * max(*orders, 2 * fitted[-1] + 4) > 250:
            raise InputError(f"k is near {series.k[-1]:.0e}; choose a --length-unit nearer to 1/k")
    return [
        [
            Wave(l, "two_pole" if l else s_wave, order_of[l], float(series.k[-1]))
            for l in (fitted if series.l is None else [series.l])
        ]
        for series in data.series
    ]


@dataclass(frozen=True)
class _Part:
    """The fit of one series."""

    shapes: list[Shape]
    inference: Inference
    quality: Quality
    warnings: list[str]


def _fit_series(
    series: Series, problem: Problem, limits: Array, constraints: Constraints, seed: int
) -> _Part:
    def quality_at(variables: Array) -> Quality:
        residuals = problem.log_rate - problem.model(variables)[0]
        return quality_of(series.k, residuals, series.relative, int(problem.free.sum()))

    best, others = search(problem, np.random.default_rng(seed))
    if not math.isfinite(best.cost):
        raise InputError(
            f"{series.place}: no finite curve was found; check --range, --fix and --bound"
        )
    best, held = settle(problem, best, limits, quality_at(best.variables).noise)
    quality = quality_at(best.variables)
    quality = replace(quality, poor=quality.poor or overstretched(problem, best.variables))
    inference = infer(problem, held, best, others, quality.noise)
    estimates = inference.estimates
    for name in estimates.keys() & constraints.fix.keys():  # as given, not as scaled and back
        estimates[name] = replace(estimates[name], value=float(constraints.fix[name]))
    shapes = [w.shape([estimates[p.name].value for p in w.parameters]) for w in problem.waves]
    subject = "the total" if series.l is None else f"l = {series.l}"
    warnings = [f"The fit is poor for {subject}: {quality.poor}."] if quality.poor else []
    if not best.converged and all(e.status != "undetermined" for e in estimates.values()):
        warnings.append(f"For {subject}, the optimiser stopped before it had converged.")

    def problem_for(waves: list[Wave]) -> Problem:
        return problem_of(series, waves, problem.factors, problem.is_thermal, constraints)[0]

    if moved := moved_by_higher_orders(problem, best, quality, estimates, problem_for):
        estimates |= {name: replace(estimates[name], status="undetermined") for name in moved}
        warnings.append(
            f"For {subject}, a higher order fits significantly better and moves "
            f"{', '.join(moved)} by over three error bars. Do not quote such a parameter: it "
            "describes this curve, not the collision."
        )
    return _Part(shapes, inference, quality, warnings + inference.warnings)


def _result(data: Data, parts: Sequence[_Part], statistics: str, notes: Sequence[str]) -> Fit:
    shapes = [shape for part in parts for shape in part.shapes]
    warnings = [warning for part in parts for warning in part.warnings]
    for remark in dict.fromkeys(part.quality.remark for part in parts if part.quality.remark):
        waves = [s.l for part in parts if part.quality.remark == remark for s in part.shapes]
        warnings.append(f"For l = {', '.join(map(str, waves))}, {remark}.")
    for series, part in zip(data.series, parts, strict=True):
        checks = (_unitarity_warning(s, data, series.k[0], series.k[-1]) for s in part.shapes)
        warnings += filter(None, checks)
    low, high = max(s.k[0] for s in data.series), min(s.k[-1] for s in data.series)
    model = LossModel(
        tuple(shapes),
        data.scales.reduced_mass,
        data.scales.length_unit,
        statistics,
        (float(min(low, high)), float(high)),  # where every wave has data
        data.abscissa == "temperature",
        tuple(warnings),
    )
    estimates = {name: e for part in parts for name, e in part.inference.estimates.items()}
    correlation = block_diag(*(part.inference.correlation for part in parts))
    held = np.isnan(np.diag(correlation))
    correlation[held] = correlation[:, held] = np.nan
    qualities = [part.quality for part in parts]
    chi_squared, freedom = chi_squared_of(qualities)
    return Fit(
        model,
        estimates,
        correlation,
        rms_of(qualities),
        chi_squared,
        freedom,
        None if chi_squared is None else float(chdtrc(freedom, chi_squared)),
        any(quality.poor for quality in qualities),
        (*notes, *data.notes, *_remarks(model, data)),
        data,
        tuple(qualities),
    )


def _remarks(model: LossModel, data: Data) -> list[str]:
    remarks = [f"The total rate is {TOTALS[model.statistics]}."]
    if data.series[0].l is None and len(model.shapes) > 1:
        remarks.append(
            "A total can often be split into waves in several ways: compare another --seed."
        )
    if model.thermal:
        remarks.append("The background is bounded so that the thermal averages converge.")
    if model.shapes[0].form == "one_pole":
        remarks.append(
            "A rate cannot tell a bound from a virtual state: the s-wave pole may as well be at "
            "-i binding_0."
        )
    elif model.shapes[0].form == "off_axis":
        remarks.append(
            "A rate cannot tell a bound from a virtual state: the s-wave pole is at -pole_re_0 + "
            "or - i pole_im_0, and its mirror image is listed."
        )
    return remarks


def _unitarity_warning(shape: Shape, data: Data, low: float, high: float) -> str | None:
    """Where between two wave numbers abs(s12)**2 exceeds 1, if it does."""
    near_pole = abs(shape.pole.real) + shape.pole.imag * np.linspace(-3, 3, 61)
    k = np.clip(np.concatenate([np.geomspace(low, high, 400), near_pole]), low, high)
    probability = shape._probability(k)
    if probability.max() <= 1:
        return None
    where = f"{data.x_of(k)[probability.argmax()]:.3g} {data.x.unit or ''}".strip()
    return (
        f"The curve of l = {shape.l} breaks the unitarity limit, by a factor of "
        f"{probability.max():.3g} at {where}. Check the units, the masses and the statistics."
    )
