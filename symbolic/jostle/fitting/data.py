"""The rates of a file's tables, in units with hbar = 2 mu = 1."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from jostle import units
from jostle.errors import InputError
from jostle.fitting.attachments import Measured
from jostle.fitting.columns import Roles
from jostle.fitting.doubts import doubts_about
from jostle.fitting.forms import Array
from jostle.fitting.observations import Observations
from jostle.fitting.readings import reading_of
from jostle.fitting.scales import Scales
from jostle.tables import Column
from jostle.tables.table import said_of

_EXTREME = 1e40
_WORDS = {
    "k": "the wave number",
    "energy": "the collision energy",
    "temperature": "the temperature",
    "lab": "the energy of the first particle, with the second at rest,",
}


@dataclass(frozen=True)
class Series:
    """The rates of wave ``l``, or the total, by rising k."""

    l: int | None
    column: Column
    k: Array
    observed: Observations

    @property
    def place(self) -> str:
        return self.column.place()

    def take(self, rows: NDArray[np.intp]) -> "Series":
        return replace(self, k=self.k[rows], observed=self.observed.take(rows))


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
    warnings: tuple[str, ...] = ()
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


@dataclass
class DataReader:
    """Gathers the tables of a file. The arguments are those of ``fit``.

    ``lab_share`` is the part of the first particle's energy that goes into the collision.
    """

    scales: Scales
    x_unit: str | None
    y_unit: str | None
    waves: Collection[int] | None
    x_range: Sequence[float | str] | None
    lab_share: float | None
    _notes: list[str] = field(default_factory=list)

    def read(self, tables: Sequence[Roles]) -> Data:
        first = tables[0]
        for other in tables:
            if (_kind(other), other.is_rate) != (_kind(first), first.is_rate):
                raise InputError(
                    f"{other.x.place(0)}: this table has other quantities than that at line "
                    f"{first.x.lines[0]}; choose one with --lines, --x or --y"
                )
        if _kind(first) == "temperature" and not first.is_rate:
            raise InputError(
                f"{first.x.place()} is a temperature, and a cross section has no thermal "
                "average; if it is a collision energy over k_B, say --abscissa energy"
            )
        x_axes = [self._x_axis(roles) for roles in tables]
        xs = [_abscissas(roles) * axis.factor for roles, axis in zip(tables, x_axes, strict=True)]
        low, high = self._range(np.concatenate(xs), x_axes[0], _across(first))
        pieces = [
            piece
            for roles, axis, x in zip(tables, x_axes, xs, strict=True)
            for piece in self._pieces(roles, axis, x, (low <= x) & (x <= high))
        ]
        found = sorted({series.l for series, _, _ in pieces}, key=lambda l: -1 if l is None else l)
        if missing := [l for l in self.waves or () if l not in found and None not in found]:
            raise InputError(f"--waves asks for l = {missing[0]}, for which the table has no data")
        if None in found[:1] and found[1:]:
            raise InputError(f"{first.x.source} has a total and partial waves; choose with --y")
        series = tuple(_merged([x for x, _, _ in pieces if x.l == l], l) for l in found)
        _, y_axis, is_doubled = pieces[0]
        warnings = dict.fromkeys(text for roles in tables for text in doubts_about(roles))
        notes = tuple(dict.fromkeys(self._notes))
        axes = x_axes[0], y_axis
        return Data(
            _kind(first),
            first.is_rate,
            *axes,
            self.scales,
            series,
            notes,
            tuple(warnings),
            is_doubled,
        )

    def _x_axis(self, roles: Roles) -> Axis:
        axis, _ = self._axis(roles.x, roles.abscissa.unit, self.x_unit, "--x-unit", _across(roles))
        if roles.abscissa.kind != "lab":
            return axis
        return replace(axis, factor=axis.factor * (self.lab_share or math.nan))

    def _axis(
        self, column: Column, own: str | None, given: str | None, flag: str, kind: units.Dimension
    ) -> tuple[Axis, units.Unit | None]:
        place = column.place()
        named = [
            units.unit(text, kind, where)
            for text, where in ((own, place), (given, flag))
            if text is not None
        ]
        if not named:
            if self.scales.length_unit is None:
                return Axis(None, 1.0), None
            raise InputError(f"{place} needs a unit, in its header or as {flag}: {kind.examples}")
        if not math.isclose(named[0].size, named[-1].size):
            raise InputError(f"{place} contradicts {flag} {given}")
        return Axis(named[0].name, named[0].size / self.scales.size(kind, place)), named[0]

    def _range(self, x: Array, axis: Axis, dimension: units.Dimension) -> tuple[float, float]:
        x_range = self.x_range
        if x_range is None:
            return -math.inf, math.inf
        if isinstance(x_range, str) or not hasattr(x_range, "__len__") or len(x_range) != 2:
            raise InputError(f"--range takes a lower and an upper end, not {x_range!r:.40}")

        def end(value: float | str) -> float:
            if str(value) == "inf":
                return math.inf
            number, unit = units.amount(str(value), "--range")
            own = self.scales.factor(axis.unit, dimension, "--range")
            ratio = self.scales.factor(unit, dimension, "--range") / own if unit else 1
            return float(number) * ratio * axis.factor

        low, high = end(x_range[0]) * (1 - 1e-9), end(x_range[1]) * (1 + 1e-9)
        if not (inside := np.count_nonzero((low <= x) & (x <= high))):
            least, most = np.nanmin(x) / axis.factor, np.nanmax(x) / axis.factor
            span = f"{least:g} to {most:g} {axis.unit or ''}".strip()
            raise InputError(f"--range leaves no rows; the table runs from {span}")
        if inside < (count := np.count_nonzero(~np.isnan(x))):
            self._notes.append(
                f"{count - inside:,} of {count:,} rows lie outside the range chosen."
            )
        return low, high

    def _pieces(
        self, roles: Roles, x_axis: Axis, x: Array, chosen: NDArray[np.bool_]
    ) -> Iterator[tuple[Series, Axis, bool]]:
        """Each series of one table, with its unit and whether it is K or K/v."""
        roles.x.require((x > 0) | ~chosen, "is not positive; --range can leave the row out")
        usable = (x > 1 / _EXTREME) & (x < _EXTREME)
        roles.x.require(usable | ~chosen, "is too large or too small; is the unit right?")
        k = abs(x) ** (1 if _kind(roles) == "k" else 0.5)
        self._notes.append(_reading(roles.x, _WORDS[roles.abscissa.kind], x_axis))
        unused, upward = list(roles.unused), units.RATE if roles.is_rate else units.AREA
        for l, measured, rows in _selections(roles, chosen):
            column, partial = measured.column, l is not None
            if (not partial and len(roles.data) > 1) or (
                partial and self.waves and l not in self.waves
            ):
                unused += [] if roles.wave_column else [column]
                continue
            axis, unit = self._axis(column, measured.datum.unit, self.y_unit, "--y-unit", upward)
            is_doubled = not partial and (measured.datum.is_coefficient or not roles.is_rate)
            self._notes.append(_reading(column, _words(l, roles.is_rate, is_doubled), axis))
            kept = self._filled(measured, rows)
            if len(kept):
                reading = reading_of(measured, kept, unit)
                self._notes += reading.notes
                factor = axis.factor * (1 if roles.is_rate else 2 * k[kept]) / (1 + is_doubled)
                with np.errstate(over="ignore"):
                    observed = reading.observed.scaled(factor)
                    size = np.exp(observed.log_value)
                is_usable = (size > 1e-250) & (
                    np.fmax(abs(observed.value), observed.above) < _EXTREME
                )
                column.take(kept).require(is_usable, "is too large or too small")
                yield Series(l, column, k[kept], observed), axis, is_doubled
            elif not partial or self.waves or len(roles.data) == 1:
                cause = "no row has a value" if rows.any() else "--range leaves no rows"
                raise InputError(f"{column.place()}: {cause}" + f" with l = {l}" * partial)
        self._notes += said_of([x for x in unused if x.flag != "--where"], "not used")

    def _filled(self, measured: Measured, rows: NDArray[np.bool_]) -> NDArray[np.intp]:
        """Without the rows that belong to other waves, or were not measured."""
        gaps = rows & measured.column.is_missing()
        if gaps.any():
            self._notes.append(
                f"{measured.column.title} has no value in {gaps.sum():,} of {rows.sum():,} rows, "
                f"the first at {measured.column.row_word} {measured.column.lines[gaps.argmax()]}."
            )
        return np.flatnonzero(rows & ~gaps)


def _kind(roles: Roles) -> str:
    return roles.abscissa.kind.replace("lab", "energy")


def _across(roles: Roles) -> units.Dimension:
    return units.WAVE_NUMBER if roles.abscissa.kind == "k" else units.ENERGY


def _abscissas(roles: Roles) -> Array:
    """NaN where a curve has ended, and others go on beside it."""
    has_ended = roles.x.is_missing()
    for measured in roles.data.values() if has_ended.any() else ():
        has_ended &= measured.column.is_missing()
    x, rows = np.full(len(has_ended), np.nan), np.flatnonzero(~has_ended)
    if not len(rows):
        raise InputError(f"{roles.x.place()} is empty")
    read = (column := roles.x.take(rows)).measurements()
    column.require(np.asarray(read.limit) == 0, "is a limit, which an abscissa cannot be")
    x[rows] = read.value
    return x


def _words(l: int | None, is_rate: bool, is_doubled: bool) -> str:
    if l is not None:
        return f"the {'rate' if is_rate else 'cross section'} of l = {l}"
    if not is_rate:
        return "the total cross section, K/v,"
    return "the rate coefficient K = 2 beta" if is_doubled else "the total rate beta = K/2"


def _reading(column: Column, what: str, axis: Axis) -> str:
    unit = f"in {axis.unit}" if axis.unit else "for hbar = 2 mu = 1"
    return f"{column.label} is {what} {unit}."


def _selections(
    roles: Roles, chosen: NDArray[np.bool_]
) -> list[tuple[int | None, Measured, NDArray[np.bool_]]]:
    """For each series its wave, its column and its rows."""
    if roles.wave_column is None:
        ordered = sorted(roles.data.items(), key=lambda item: item[0] or 0)
        return [(l, measured, chosen) for l, measured in ordered]
    if any(measured.datum.is_coefficient for measured in roles.data.values()):
        raise InputError(f"{roles.wave_column.place()} does not go with K, which is a total")
    if set(roles.data) != {None}:
        raise InputError(f"{roles.wave_column.place()} does not go with columns such as beta_0")
    waves = roles.wave_column.numbers()
    roles.wave_column.require(np.isin(waves, range(100)), "is not a partial wave")
    return [(int(l), roles.data[None], chosen & (waves == l)) for l in np.unique(waves)]


def _merged(pieces: Sequence[Series], l: int | None) -> Series:
    if len({piece.observed.has_errors for piece in pieces}) > 1:
        bare = next(piece.column for piece in pieces if not piece.observed.has_errors)
        raise InputError(f"{bare.place(0)}: only some blocks have error bars; choose with --lines")
    k = np.concatenate([piece.k for piece in pieces])
    observed = Observations.joined([piece.observed for piece in pieces])
    return Series(l, pieces[0].column, k, observed).take(np.lexsort((observed.value, k)))
