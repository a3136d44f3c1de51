"""A table's rates, in units with hbar = 2 mu = 1."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from jostle import units
from jostle.errors import InputError
from jostle.fitting.columns import Measured, Roles
from jostle.fitting.forms import Array
from jostle.fitting.scales import Scales

_EXTREME = 1e40
_EVEN = 1.02  # error bars within this ratio of one share of their values were made as such


@dataclass(frozen=True)
class Series:
    """The rates of wave ``l``, or the total, by rising k. ``relative`` are their uncertainties."""

    l: int | None
    place: str
    k: Array
    rate: Array
    relative: Array | None
    is_relative: bool = False
    """Whether the uncertainties were given as shares of the values."""


@dataclass(frozen=True)
class Axis:
    """The user's unit, and the factor that turns it into the model's."""

    unit: str | None
    factor: float


@dataclass(frozen=True)
class Data:
    abscissa: str
    is_rate: bool
    x: Axis
    y: Axis
    scales: Scales
    series: tuple[Series, ...]
    notes: tuple[str, ...]
    is_doubled: bool = False
    """Whether the table holds K or K/v, where K is twice the total beta."""

    @property
    def symbol(self) -> str:
        return ("K" if self.is_doubled else r"\beta") if self.is_rate else r"\sigma"

    def x_of(self, k: Array) -> Array:
        """The abscissa in the user's unit."""
        return (k if self.abscissa == "k" else k**2) / self.x.factor

    def y_of(self, k: Array, rate: Array) -> Array:
        """The rate, or the cross section, in the user's unit."""
        return (rate if self.is_rate else rate / (2 * k)) * (1 + self.is_doubled) / self.y.factor


def data_of(
    roles: Roles,
    scales: Scales,
    *,
    x_unit: str | None,
    y_unit: str | None,
    waves: Collection[int] | None,
    x_range: Sequence[float | str] | None,
) -> Data:
    if roles.abscissa == "temperature" and not roles.is_rate:
        raise InputError(
            f"{roles.x.column.place()} is a temperature, and a cross section has no thermal "
            "average; if it is a collision energy over k_B, say --abscissa energy"
        )
    across = units.WAVE_NUMBER if roles.abscissa == "k" else units.ENERGY
    upward = units.RATE if roles.is_rate else units.AREA
    x_axis = _axis(roles.x, x_unit, "--x-unit", across, scales)
    x = roles.x.column.numbers()
    chosen = _in_range(x * x_axis.factor, x_range, x_axis, across, scales)
    roles.x.column.require((x > 0) | ~chosen, "is not positive; --range can leave the row out")
    usable = (x * x_axis.factor > 1 / _EXTREME) & (x * x_axis.factor < _EXTREME)
    roles.x.column.require(usable | ~chosen, "is too large or too small; is the unit right?")
    k = abs(x * x_axis.factor) ** (1 if roles.abscissa == "k" else 0.5)

    words = {"k": "the wave number", "energy": "the collision energy"}
    notes = [_reading(roles.x, words.get(roles.abscissa, "the temperature"), x_axis)]
    series, axes, unused, is_doubled = [], [], list(roles.unused), False
    for l, measured, rows in _selections(roles, chosen):
        partial = l is not None
        if (not partial and len(roles.data) > 1) or (partial and waves and l not in waves):
            unused += [] if rows is not chosen else [measured.column]
            continue
        axes.append(axis := _axis(measured, y_unit, "--y-unit", upward, scales))
        one = _series(l, measured, np.flatnonzero(rows), k, axis, roles.is_rate, scales)
        is_doubled = not partial and (measured.is_coefficient or not roles.is_rate)
        series.append(replace(one, rate=one.rate / (1 + is_doubled)))
        kind = "rate" if roles.is_rate else "cross section"
        what = f"the {kind} of l = {l}" if partial else f"the total {kind}"
        if is_doubled:
            what = "the rate coefficient K = 2 beta" if roles.is_rate else f"{what}, K/v,"
        uncertainty = measured.uncertainty
        notes.append(_reading(measured, what, axis))
        notes += [f"{uncertainty.column.header[:40]!r} is its uncertainty."] if uncertainty else []
    found = [one.l for one in series]
    if missing := [l for l in waves or () if l not in found and None not in found]:
        raise InputError(f"--waves asks for l = {missing[0]}, for which the table has no data")
    if not chosen.all():
        notes.append(f"{(~chosen).sum():,} of {len(chosen):,} rows lie outside the range chosen.")
    notes += [f"Column {c.position} ({c.header[:40]!r}) is not used." for c in unused]
    return Data(
        roles.abscissa,
        roles.is_rate,
        x_axis,
        axes[0],
        scales,
        tuple(series),
        tuple(notes),
        is_doubled,
    )


def _reading(measured: Measured, what: str, axis: Axis) -> str:
    unit = f"in {axis.unit}" if axis.unit else "for hbar = 2 mu = 1"
    return f"{measured.column.header[:40]!r} is {what} {unit}."


def _selections(
    roles: Roles, chosen: NDArray[np.bool_]
) -> list[tuple[int | None, Measured, NDArray[np.bool_]]]:
    """For each series its wave, its column and its rows."""
    if roles.wave_column is None:
        ordered = sorted(roles.data.items(), key=lambda item: item[0] or 0)
        return [(l, measured, chosen) for l, measured in ordered]
    if any(measured.is_coefficient for measured in roles.data.values()):
        raise InputError(f"{roles.wave_column.place()} does not go with K, which is a total")
    if set(roles.data) != {None}:
        raise InputError(f"{roles.wave_column.place()} does not go with columns such as beta_0")
    waves = roles.wave_column.numbers()
    roles.wave_column.require(np.isin(waves, range(100)), "is not a partial wave")
    return [(int(l), roles.data[None], chosen & (waves == l)) for l in np.unique(waves)]


def _axis(
    measured: Measured, given: str | None, flag: str, dimension: units.Dimension, scales: Scales
) -> Axis:
    place = measured.column.place()
    named = [
        units.unit(text, dimension, where)
        for text, where in ((measured.unit, place), (given, flag))
        if text is not None
    ]
    if not named:
        if scales.length_unit is None:
            return Axis(None, 1.0)
        raise InputError(f"{place} needs a unit, in its header or as {flag}: {dimension.examples}")
    if not math.isclose(named[0].size, named[-1].size):
        raise InputError(f"{place} contradicts {flag} {given}")
    return Axis(named[0].name, named[0].size / scales.size(dimension, place))


def _in_range(
    x: Array,
    x_range: Sequence[float | str] | None,
    axis: Axis,
    dimension: units.Dimension,
    scales: Scales,
) -> NDArray[np.bool_]:
    if x_range is None:
        return np.ones(len(x), bool)
    if isinstance(x_range, str) or not hasattr(x_range, "__len__") or len(x_range) != 2:
        raise InputError(f"--range takes a lower and an upper end, not {x_range!r:.40}")

    def end(value: float | str) -> float:
        if str(value) == "inf":
            return math.inf
        number, unit = units.amount(str(value), "--range")
        return float(number) * (scales.factor(unit, dimension, "--range") if unit else axis.factor)

    low, high = map(end, x_range)
    chosen = (low * (1 - 1e-9) <= x) & (x <= high * (1 + 1e-9))
    if not chosen.any():
        least, most = x.min() / axis.factor, x.max() / axis.factor
        span = f"{least:g} to {most:g} {axis.unit or ''}".strip()
        raise InputError(f"--range leaves no rows; the table runs from {span}")
    return chosen


def _series(
    l: int | None,
    measured: Measured,
    rows: NDArray[np.intp],
    k: Array,
    axis: Axis,
    is_rate: bool,
    scales: Scales,
) -> Series:
    column = measured.column.take(rows)
    values = column.numbers()
    column.require(values > 0, "is not positive, and the fit is in the logarithm")
    with np.errstate(over="ignore"):
        rate = values * axis.factor * (1 if is_rate else 2 * k[rows])
    column.require((rate > 1e-250) & (rate < _EXTREME), "is too large or too small")
    relative, is_relative = None, False
    if uncertainty := measured.uncertainty:
        errors = uncertainty.column.take(rows)
        absolute = errors.numbers()
        errors.require(absolute > 0, "is not positive, as an uncertainty must be")
        dimension = units.RATE if is_rate else units.AREA
        factor = axis.factor
        if uncertainty.unit and uncertainty.unit != "%":
            factor = scales.factor(uncertainty.unit, dimension, errors.place())
        with np.errstate(over="ignore"):
            relative = absolute / (
                100 if uncertainty.unit == "%" else values * axis.factor / factor
            )
        errors.require(
            (relative > 1e-16) & (relative < 1e6), "is out of all proportion to its value"
        )
        is_even = len(relative) > 2 and relative.max() < _EVEN * relative.min()
        is_relative = uncertainty.unit == "%" or bool(is_even)
    order = np.lexsort((rate, k[rows]))
    sorted_errors = None if relative is None else relative[order]
    return Series(l, column.place(), k[rows][order], rate[order], sorted_errors, is_relative)
