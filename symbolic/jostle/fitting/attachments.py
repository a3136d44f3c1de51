"""The columns that belong to a column of data: its uncertainties, and the marks of its limits."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from jostle import units
from jostle.errors import InputError
from jostle.fitting import names
from jostle.fitting.names import Datum, Uncertainty
from jostle.tables import Column
from jostle.tables.headers import split_header
from jostle.tables.measurements import measurement
from jostle.units import is_unit_of


@dataclass
class Measured:
    """A column of data, with those that belong to it."""

    column: Column
    datum: Datum
    uncertainties: dict[str, tuple[Column, Uncertainty]] = field(default_factory=dict)
    """By their side."""
    limits: Column | None = None
    """It marks the rows that are upper limits."""


def may_be_deviation(measured: Measured) -> bool:
    unit = measured.datum.unit
    is_sigma = measured.column.name.lower().startswith("sigma")
    return is_sigma and (unit in (None, "%") or is_unit_of(unit, units.RATE))


def is_attached(
    column: Column, previous: Measured | None, data: Sequence[Measured], x: Column
) -> bool:
    """Give the column to the data whose uncertainty it is, or whose limits it marks."""
    only = data[0] if len(data) == 1 else None
    if names.marks_limits(column.name, column.cells) and (owner := only or previous):
        owner.limits = column
        return True
    found = names.uncertainty_of(column.name, column.unit)
    datum = names.datum_of(column.name, column.unit)
    if datum and not datum.is_rate and data[0].datum.is_rate:
        is_alike = datum.unit or is_of_the_size(column, (previous or data[0]).column)
        if not (is_alike and may_be_deviation(Measured(column, datum))):
            return False
        is_partial = any(datum.l is not None and one.datum.l == datum.l for one in data)
        found = Uncertainty(f"beta_{datum.l}" * is_partial, "both", datum.unit)
    if not found or found.is_systematic or found.of.casefold() in ("x", x.name.casefold()):
        return False
    owner = previous or (only if column.flag == "--y" else None)
    if found.of.lower() not in ("", "y"):
        owner, found = _owner(found, data)
    elif found.of:
        owner = only or previous
    if not owner:
        return False
    for side in ("below", "above") if found.side == "both" else (found.side,):
        if side in owner.uncertainties and found.may_be_end:
            return False
        if side in owner.uncertainties:
            raise InputError(
                f"{column.place()} and column {owner.uncertainties[side][0].position} are both the "
                f"uncertainty of column {owner.column.position}; leave one unnamed in --columns"
            )
        owner.uncertainties[side] = column, found
    return True


def is_of_the_size(column: Column, values: Column, most: float = 10) -> bool:
    """Whether it could be their uncertainty. A cross section without a unit is far from a rate."""
    pairs = (
        map(measurement, cells)
        for cells in islice(zip(column.cells, values.cells, strict=True), 100)
    )
    ratios = [abs(bar.value / y.value) for bar, y in pairs if bar and y and y.value]
    return bool(ratios) and 1e-4 < statistics.median(ratios) < most


def _owner(found: Uncertainty, data: Sequence[Measured]) -> tuple[Measured | None, Uncertainty]:
    """The data that an uncertainty names, and the uncertainty with a unit from that name."""
    for measured in data:
        own = measured.column.name, split_header(measured.column.header)[0]
        if found.of.casefold() in map(str.casefold, own):
            return measured, found
    datum = names.datum_of(found.of, None if found.unit in ("%", "1") else found.unit)
    for measured in data:
        is_plain = names.datum_of(measured.column.name, None)
        if datum and is_plain and (datum.key, datum.rank) == (measured.datum.key, is_plain.rank):
            return measured, replace(found, unit=datum.unit or found.unit)
    return None, found
