"""Fit s and y to a table of loss rates or cross sections."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag
from scipy.special import chdtrc

from jostle import units
from jostle.arguments import partial_wave
from jostle.errors import InputError
from jostle.fitting.constraints import Constraints
from jostle.fitting.data import Data, Series
from jostle.fitting.derived import in_units_of
from jostle.fitting.estimates import Estimate
from jostle.fitting.observations import Observations
from jostle.fitting.quality import chi_squared_of, hints, rms_of
from jostle.fitting.van_der_waals.derived import derived_from
from jostle.fitting.van_der_waals.inference import Solution, solve
from jostle.fitting.van_der_waals.loss import VanDerWaalsLoss, checked_masses
from jostle.fitting.van_der_waals.problem import Limits, Problem
from jostle.fitting.van_der_waals.result import VanDerWaalsFit

MAX_TEMPERATURES = 2000


def universal_model(data: Data, c6: Any, masses: Any, statistics: str) -> VanDerWaalsLoss:
    """The pair that the data are about, with y = 1."""
    if data.scales.length_unit is None and c6 is None:
        return VanDerWaalsLoss(None, None, statistics=statistics, length_unit=None)
    if data.scales.length_unit is None:
        raise InputError("--c6 needs a table with units; without them, k is in units of 1/beta6")
    if c6 is None:
        raise InputError("the van der Waals model needs --c6, in atomic units or with a unit")
    if masses is None:
        raise InputError("the van der Waals model needs --masses, as in --masses 20Ne 21Ne")
    doubts = checked_masses(masses, statistics)
    scales = data.scales
    return VanDerWaalsLoss(
        units.c6_of(c6),
        scales.reduced_mass,
        statistics=statistics,
        length_unit=scales.length_unit,
        caveats=doubts,
    )


def fit_van_der_waals(
    data: Data,
    pair: VanDerWaalsLoss,
    constraints: Constraints,
    per_wave: bool,
) -> VanDerWaalsFit:
    series, thermal = (
        [_reduced(one, data, pair) for one in data.series],
        data.abscissa == "temperature",
    )
    if per_wave and series[0].l is None:
        raise InputError("--per-wave needs partial rates, in columns such as beta_0")
    groups = {("s", "y"): series}
    if per_wave:
        groups = {(f"s_{one.l}", f"y_{one.l}"): [one] for one in series}
    constraints.check([name for names in groups for name in names])

    def solved(names: tuple[str, str], group: Sequence[Series]) -> Solution:
        limits = Limits.of(constraints, *names)
        found = solve(Problem(_alike(group), pair.statistics, thermal, limits), names)
        # As given, not as turned into an angle and back.
        s, y = (
            replace(x, value=float(constraints.fix[name])) if name in constraints.fix else x
            for name, x in zip(names, found.estimates, strict=True)
        )
        return replace(found, estimates=(s, y))

    solutions = [solved(*group) for group in groups.items()]
    shared = solved(("s", "y"), series) if per_wave else solutions[0]
    warnings = list(data.warnings)
    physical: dict[str, Estimate] = {}
    for one, group in zip(solutions, groups.values(), strict=True):
        warnings += [*_warnings(one, per_wave), *hints(group, one.quality)]
        physical |= derived_from(one, group, pair.statistics, thermal, pair.beta6)
    own = []
    if per_wave:
        own = [(x.l or 0, *_values(one)) for x, one in zip(series, solutions, strict=True)]
        warnings.append(
            "In a total, the waves without data have the s = {:.4g} and y = {:.4g} that fit all "
            "the others best.".format(*_values(shared))
        )
    s, y = _values(shared)
    model = replace(pair, s=s, y=y, own=tuple(own), caveats=tuple(warnings))
    qualities = [one.quality for one in solutions]
    chi_squared, freedom = chi_squared_of(qualities)
    return VanDerWaalsFit(
        model,
        {n: x for one in solutions for n, x in zip(one.names, one.estimates, strict=True)},
        _correlation(solutions),
        rms_of(qualities),
        chi_squared,
        freedom,
        float(chdtrc(freedom, chi_squared)) if freedom and chi_squared is not None else None,
        any(quality.poor for quality in qualities),
        (*data.notes, *_remarks(data, per_wave), *pair.caveats),
        data,
        tuple(qualities),
        tuple(solutions),
        derived=in_units_of(data, physical),
    )


def _reduced(series: Series, data: Data, pair: VanDerWaalsLoss) -> Series:
    """In units of beta6, and refused if it is beyond the model's range."""
    partial_wave(series.l or 0)
    k, thermal = series.k * pair.beta6, data.abscissa == "temperature"
    unit = data.x.unit if data.abscissa != "k" or not pair.length_unit else "K"
    try:
        pair._check_range(k, unit, thermal, is_total=series.l is None)
    except InputError as error:
        raise InputError(f"{series.place}: {error}; --range can leave rows out") from None
    if thermal and len(np.unique(k)) > MAX_TEMPERATURES:
        raise InputError(f"{series.place}: a fit takes up to {MAX_TEMPERATURES:,} temperatures")
    return replace(series, k=k, observed=series.observed.scaled(1 / pair.beta6))


def _alike(group: Sequence[Series]) -> Sequence[Series]:
    """Without their error bars, unless all have them."""
    if all(one.observed.has_errors for one in group):
        return group
    bare = []
    for one in group:
        if (one.observed.value <= 0).any():
            raise InputError(
                f"{one.place} has values that are not positive, so all the columns need error "
                "bars; or fit with --per-wave"
            )
        observed = Observations.of(one.observed.value, np.nan, np.nan, limit=one.observed.limit)
        bare.append(replace(one, observed=observed))
    return bare


def _values(solution: Solution) -> tuple[float, float]:
    return solution.estimates[0].value, solution.estimates[1].value


def _warnings(solution: Solution, per_wave: bool) -> list[str]:
    quality, which = solution.quality, f" for l = {solution.names[0][2:]}" * per_wave
    warnings = []
    if quality.poor:
        warnings.append(
            f"The fit is poor{which}: {quality.poor}. Check C6, the masses, the statistics, and "
            "whether the rates are K or beta."
        )
    if quality.remark:
        warnings.append(f"In the fit{which}, {quality.remark}.")
    return [*warnings, *solution.warnings]


def _correlation(solutions: Sequence[Solution]) -> Any:
    covariance = block_diag(*(one.minima[0].covariance for one in solutions))
    signed = np.sqrt(np.diag(covariance)) * np.tile([-1, 1], len(solutions))  # s falls with theta
    signed[signed == 0] = math.nan
    return np.clip(covariance / np.outer(signed, signed), -1, 1)


def _remarks(data: Data, per_wave: bool) -> list[str]:
    is_mixed = len({series.observed.has_errors for series in data.series}) > 1
    remark = "Only some of the columns have uncertainties, so none are used."
    return [remark] * (is_mixed and not per_wave)
