"""Warnings about what a table holds beside the columns that are fitted."""

from collections.abc import Iterator

import numpy as np

from jostle.fitting import names
from jostle.fitting.attachments import is_of_the_size
from jostle.fitting.columns import Roles
from jostle.tables import Column
from jostle.tables.cells import decimal_text
from jostle.tables.measurements import is_number

_MOST_CURVES = 1000


def doubts_about(roles: Roles) -> Iterator[str]:
    has_errors = any(measured.uncertainties for measured in roles.data.values())
    dividing = [column for column in roles.unused if _divides(column, roles)]
    if not dividing:
        yield from _restarts(roles)
    for column in roles.unused:
        if _may_be_uncertainty(column, roles):
            if not has_errors:
                yield (
                    f"{column.title} may be an uncertainty, but is not used. If it is the data's "
                    f"standard deviation itself, add --y {column.position}=error."
                )
        elif column in dividing:
            yield (
                f"{column.title} divides the rows into {len(set(column.cells)):,} groups, which "
                f"are fitted as one curve. --where '{column.name or column.position}="
                f"{column.cells[0][:40]}' fits the first alone."
            )


def _may_be_uncertainty(column: Column, roles: Roles) -> bool:
    """By its name, or since it follows the data with smaller numbers and no other unit."""
    found = names.uncertainty_of(column.name, column.unit)
    if found and (found.of.lower() == "x" or names.abscissa_of(found.of, None)):
        return False
    return names.looks_like_uncertainty(column.name) or any(
        column.position == data.position + 1
        and column.unit in (None, data.unit)
        and not names.datum_of(column.name, column.unit, any_ending=True)
        and is_of_the_size(column, data, 0.5)
        for data in (measured.column for measured in roles.data.values())
    )


def _divides(column: Column, roles: Roles) -> bool:
    """Whether it tells curves apart: by a word, a field, or with abscissas that come again."""
    values = set(column.cells)
    if "" in values or not 1 < len(values) <= min(len(column.cells) // 2, _MOST_CURVES):
        return False
    if not is_number(column.cells[0]) or names.is_field(column.name, column.unit):
        return True
    waves = roles.wave_column.cells if roles.wave_column else [""] * len(column.cells)
    points = list(zip(roles.x.cells, waves, strict=True))
    return len(set(zip(points, column.cells, strict=True))) > len(set(points))


def _restarts(roles: Roles) -> Iterator[str]:
    """Blocks that cover the same abscissas may be runs of one experiment, or different curves."""
    lines = roles.x.lines
    starts = np.flatnonzero(np.diff(lines) > 1) + 1
    if roles.wave_column or not len(starts) or len(starts) > len(lines) / 2 - 1:
        return
    x = np.array([decimal_text(cell) or "nan" for cell in roles.x.cells], float)
    steps = np.diff(x)
    if (np.delete(steps, starts - 1) >= 0).all() and len(again := starts[steps[starts - 1] < 0]):
        yield (
            f"The abscissa starts again at line {lines[again[0]]}, and the {len(again) + 1:,} "
            f"blocks are fitted as one curve. --lines {lines[0]}:{lines[again[0] - 1]} fits the "
            "first alone."
        )
