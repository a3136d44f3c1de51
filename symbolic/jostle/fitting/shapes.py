"""Fit a shape function to each partial wave."""

import math
from collections.abc import Iterable, Sequence, Sized
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy.linalg import block_diag
from scipy.special import chdtrc

from jostle.arguments import partial_wave, whole_number
from jostle.errors import InputError
from jostle.fitting import derived
from jostle.fitting.constraints import Constraints, TooFewPoints, problem_of
from jostle.fitting.data import Data, Series
from jostle.fitting.estimates import Estimate, Inference, infer, settle
from jostle.fitting.forms import MAX_ORDER, Array
from jostle.fitting.higher_orders import moved_by_higher_orders
from jostle.fitting.model import LossModel, Shape, weight
from jostle.fitting.observations import self_consistent
from jostle.fitting.parameters import Wave
from jostle.fitting.problem import Problem
from jostle.fitting.quality import Quality, chi_squared_of, hints, overstretched, quality_of, rms_of
from jostle.fitting.result import Fit
from jostle.fitting.search import search

MAX_L = 12
_PAPER_ORDERS = (2, 2, 4)


def fit_shapes(
    data: Data,
    waves: list[int] | None,
    statistics: str,
    orders: Any,
    off_axis: bool,
    constraints: Constraints,
    seed: int,
) -> Fit:
    """A total with too few rows for the usual waves gets the fewest that follow it."""

    def fitted(chosen: list[int] | None, notes: tuple[str, ...] = ()) -> Fit:
        groups = _wave_groups(data, chosen, statistics, orders, off_axis)
        constraints.check([p.name for group in groups for wave in group for p in wave.parameters])
        problems = [
            problem_of(
                series,
                group,
                [weight(statistics, wave.l) if series.l is None else 1.0 for wave in group],
                data.abscissa == "temperature",
                constraints,
            )
            for series, group in zip(data.series, groups, strict=True)
        ]
        with np.errstate(all="ignore"):  # trial steps may overflow; the optimiser then steps back
            parts = [
                _fit_series(series, problem, limits, constraints, seed, statistics)
                for series, (problem, limits) in zip(data.series, problems, strict=True)
            ]
        return _result(replace(data, notes=data.notes + notes), parts, statistics)

    try:
        return fitted(waves)
    except TooFewPoints:
        usual, is_per_wave = _usual_waves(statistics), isinstance(orders, Sized) and len(orders) > 1
        if waves or is_per_wave or data.series[0].l is not None:
            raise
    note = "The rows are too few for all the waves up to l = 2, so the fit has l = {}."
    found = fitted(usual[:1], (note.format(usual[0]),))
    if found.poor and len(usual) > 2:
        with suppress(TooFewPoints):
            return fitted(usual[:2], (note.format("0 and 1"),))
    return found


def _usual_waves(statistics: str) -> list[int]:
    return [l for l in range(3) if weight(statistics, l)]


def _wave_groups(
    data: Data, chosen: list[int] | None, statistics: str, orders: Any, off_axis: bool
) -> list[list[Wave]]:
    """For each series, the waves that it holds."""
    own = [partial_wave(series.l, MAX_L) for series in data.series if series.l is not None]
    fitted = own or chosen or _usual_waves(statistics)
    absent = [l for l in fitted if not weight(statistics, l)]
    if absent and (not own or absent == fitted):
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
    derived: dict[str, Estimate]
    quality: Quality
    warnings: list[str]


def _fit_series(
    series: Series,
    problem: Problem,
    limits: Array,
    constraints: Constraints,
    seed: int,
    statistics: str,
) -> _Part:
    def quality_at(variables: Array) -> Quality:
        log_curve = problem.model(variables)[0]
        return quality_of(series.k, problem.observed, log_curve, int(problem.free.sum()))

    best, others = search(problem, np.random.default_rng(seed))
    if not math.isfinite(best.cost):
        raise InputError(
            f"{series.place}: no finite curve was found; check --range, --fix and --bound"
        )
    if problem.observed.is_share.any():
        problem, best = self_consistent(problem, best)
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
    warnings += hints([series], quality)
    if not best.converged and all(e.status != "undetermined" for e in estimates.values()):
        warnings.append(f"For {subject}, the optimiser stopped before it had converged.")

    def problem_for(waves: list[Wave]) -> Problem:
        return problem_of(series, waves, problem.factors, problem.is_thermal, constraints)[0]

    physical = derived.estimated(
        problem, best.variables, statistics, inference.root, inference.rivals, estimates
    )
    if quality.misses_widely:
        physical = derived.without_threshold(physical)
    at_order = partial(derived.of_shapes, statistics=statistics)
    moved = moved_by_higher_orders(
        problem, best, quality, estimates | physical, problem_for, at_order
    )
    for some in (estimates, physical):
        some |= {name: replace(some[name], status="undetermined") for name in some.keys() & moved}
    if moved:
        warnings.append(
            f"For {subject}, a higher order fits significantly better and moves "
            f"{', '.join(moved)} by over three error bars. Do not quote such a parameter: it "
            "describes this curve, not the collision."
        )
    return _Part(shapes, inference, physical, quality, warnings + inference.warnings)


def _result(data: Data, parts: Sequence[_Part], statistics: str) -> Fit:
    shapes = [shape for part in parts for shape in part.shapes]
    warnings = [*data.warnings, *(warning for part in parts for warning in part.warnings)]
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
        (*data.notes, *_remarks(model, data)),
        data,
        tuple(qualities),
        derived=derived.in_units_of(data, {n: x for one in parts for n, x in one.derived.items()}),
    )


def _remarks(model: LossModel, data: Data) -> list[str]:
    remarks = []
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
