"""The values of one column, with the error bars and limits that the table gives them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from jostle import units
from jostle.errors import InputError
from jostle.fitting.attachments import Measured
from jostle.fitting.forms import Array
from jostle.fitting.names import Uncertainty, is_limit
from jostle.fitting.observations import Observations
from jostle.tables import Column

_EVEN = 1.02  # error bars within this ratio of one share of their values were made as such


@dataclass(frozen=True)
class Reading:
    """In the column's own unit. ``notes`` say how it was read."""

    observed: Observations
    notes: list[str]


def reading_of(measured: Measured, rows: NDArray[np.intp], unit: units.Unit | None) -> Reading:
    column = measured.column.take(rows)
    value, below, above, is_share, limit = map(np.array, column.measurements())
    notes, name = [], column.label
    if (in_cells := np.isfinite(above)).any():
        cell = column.cells[int(in_cells.argmax())]
        notes.append(f"In {name}, a cell such as {cell[:40]!r} holds its uncertainty.")
    if measured.limits:
        marks = measured.limits.take(rows)
        limit = np.where([is_limit(cell, marks.name) for cell in marks.cells], 1, limit)
    column.require((value > 0) | (limit == 0), "is not positive, as a limit must be")
    if measured.uncertainties:
        column.require(~in_cells, "has an uncertainty, and so has another column")
        below, above, is_share, more = _bars(measured, rows, value, limit, unit)
        notes += more
    is_measured = limit == 0
    if not (is_measured & (value > 0)).any():
        raise InputError(f"{column.place()} has no positive value to fit")
    if np.isnan(above[is_measured]).all():
        reason = "without error bars the logarithm is fitted; --range can leave the row out"
        column.require(value > 0, f"is not positive, and {reason}")
        return Reading(
            Observations.of(value, np.nan, np.nan, limit=limit), notes + _on(limit, name)
        )
    column.require(np.isfinite(above) | ~is_measured, "has no uncertainty, as the others have")
    column.require(~(np.minimum(below, above) <= 0), "needs an uncertainty above zero")
    with np.errstate(all="ignore"):
        shares = np.array([below, above]) / np.where(is_share, 1, abs(value))
    is_huge = (shares.min(axis=0) > 1e6) & (shares[:, is_measured].min() > 1e6)
    is_off = is_huge | (shares.min(axis=0) < 1e-16)
    column.require(~is_off, "is out of all proportion to its uncertainty; is the unit right?")
    if not is_share.any() and _is_one_share(shares[:, is_measured]):
        (below, above), is_share = shares, np.ones(len(value), bool)
        notes.append(f"Each error bar of {name} is the same share of its value.")
    if is_share.any():
        notes.append("Relative uncertainties are applied to the fitted curve, to avoid a bias.")
    if (bare := np.isnan(above)).any():
        usual = np.median(shares[:, is_measured & (value > 0)])
        below[bare] = above[bare] = usual * value[bare]
    observed = Observations.of(value, below, above, is_share & ~bare, limit)
    return Reading(observed, notes + _on(limit, name))


def _on(limit: NDArray[np.int64], name: str) -> list[str]:
    return [
        f"{name} has {count:,} {kind} limit{'s' * (count > 1)}, which the curve should keep to."
        for kind, sign in (("upper", 1), ("lower", -1))
        if (count := int(np.sum(limit == sign)))
    ]


def _is_one_share(shares: Array) -> bool:
    """Bars that were not made from the values would scatter about them as the values do."""
    if shares.shape[1] < 3 or not np.isfinite(shares).all():
        return False
    if (shares.max(axis=1) < _EVEN * shares.min(axis=1)).all():
        return True
    scatter = float(np.log(shares).std(axis=1).max())
    return bool(shares.shape[1] >= 8 and scatter < min(shares.min() / 5, 0.1))


def _bars(
    measured: Measured,
    rows: NDArray[np.intp],
    value: Array,
    limit: NDArray[np.int64],
    unit: units.Unit | None,
) -> tuple[Array, Array, NDArray[np.bool_], list[str]]:
    """From the columns of uncertainties: below, above, whether they are shares, and notes."""
    sides = measured.uncertainties
    if len(sides) == 1:
        ((only, _),) = sides.values()
        raise InputError(f"{only.place()} is one side of an error bar, and no column is the other")
    (first, found), (last, other) = sides["below"], sides["above"]
    if (found.unit in ("%", "1")) != (other.unit in ("%", "1")):
        raise InputError(f"{last.place()} needs the unit of column {first.position}")
    dimension = units.RATE if measured.datum.is_rate else units.AREA
    below = above = _side(first.take(rows), limit) * _size(first, found, unit, dimension)
    if last is not first:
        above = _side(last.take(rows), limit) * _size(last, other, unit, dimension)
    both = f"{first.label} and {last.label}"
    note = f"{both} are its uncertainties below and above."
    is_measured = limit == 0
    if first is last:
        note = f"{first.label} is its uncertainty."
    elif found.may_be_end and ((below <= value) & (value <= above))[is_measured].all():
        below, above = value - below, above - value
        note = f"{both} are the ends of its error bars."
    elif (below[is_measured] < 0).all():
        below = -below
    for column, bars in ((first, below), (last, above)):
        column.take(rows).require(
            (bars > 0) | ~is_measured,
            "does not give a positive uncertainty; --lines or --where can leave the row out",
        )
    if found.sigmas != 1:
        below, above = below / found.sigmas, above / other.sigmas
        note += f" That is taken as {found.sigmas:.3g} standard deviations."
    has_bar = (below > 0) & (above > 0)
    is_share = np.full(len(value), found.unit in ("%", "1"))
    return np.where(has_bar, below, np.nan), np.where(has_bar, above, np.nan), is_share, [note]


def _side(column: Column, limit: NDArray[np.int64]) -> Array:
    """A limit needs no uncertainty."""
    rows = np.flatnonzero(~(column.is_missing() & (limit != 0)))
    column = column.take(rows).without("±")
    bars = np.full(len(limit), np.nan)
    bars[rows] = column.numbers()
    return bars


def _size(
    column: Column, found: Uncertainty, unit: units.Unit | None, dimension: units.Dimension
) -> float:
    if found.unit in (None, "%", "1"):
        return 0.01 if found.unit == "%" else 1.0
    if unit is None:
        raise InputError(f"{column.place()} has a unit, and the data have none")
    return units.unit(str(found.unit), dimension, column.place()).size / unit.size
