"""Which columns of a table hold the abscissa, the data and their uncertainties."""

from dataclasses import dataclass, replace
from itertools import pairwise

from jostle import units
from jostle.errors import InputError, unknown_name
from jostle.fitting import names
from jostle.fitting.attachments import Measured, is_attached, may_be_deviation
from jostle.fitting.names import ABSCISSAS, Abscissa, Datum
from jostle.tables import Column, NotUnderstood, Table
from jostle.tables.headers import split_header
from jostle.units import is_unit_of


@dataclass(frozen=True)
class Roles:
    x: Column
    abscissa: Abscissa
    data: dict[int | None, Measured]
    """By partial wave; a total is under None."""
    wave_column: Column | None
    unused: list[Column]

    @property
    def is_rate(self) -> bool:
        return next(iter(self.data.values())).datum.is_rate


def is_known(header: str) -> bool:
    name, unit = split_header(header)
    return bool(names.abscissa_of(name, unit) or names.datum_of(name, unit))


def roles_of(table: Table, abscissa: str | None, y_unit: str | None) -> list[Roles]:
    """One for each curve that has an abscissa of its own, as in E, beta_0, E, beta_1."""
    if abscissa is not None and abscissa not in ABSCISSAS:
        raise unknown_name("--abscissa", abscissa, ABSCISSAS)
    data = _data(table, y_unit)
    found = _abscissas(table, data)
    starts = [column.position for column, _ in found]
    spans = list(pairwise([*starts, table.columns[-1].position + 1]))
    if len({x.kind for _, x in found}) == 1 < len(starts) and min(data) > starts[0]:
        parts = [tuple(x for x in table.columns if a <= x.position < b) for a, b in spans]
        parts = [part for part in parts if any(column.position in data for column in part)]
        if len(parts) > 1 or any(column.flag == "--y" for column in parts[0]):
            return [
                roles
                for part in parts
                for roles in roles_of(replace(table, columns=part), abscissa, y_unit)
            ]
    x, kind = _abscissa(table, found, data, abscissa)
    by_wave = _by_wave(data)
    wave_column, unused = None, []
    # Uncertainties that open the table belong to the column after them.
    previous = data.get(
        next((c.position for c in table.columns if not _is_plain_uncertainty(c)), 0)
    )
    for column in table.columns:
        if column.position in data:
            previous = data[column.position]
        elif column is x:
            previous = None
        elif column.name.lower() == "l":
            wave_column = column
        elif not is_attached(column, previous, list(data.values()), x):
            unused.append(column)
            previous = previous if names.uncertainty_of(column.name, column.unit) else None
    for measured in data.values():  # a lone "max" or "low" is something else
        if len(sides := list(measured.uncertainties.values())) == 1 and sides[0][1].may_be_end:
            unused.append(measured.uncertainties.popitem()[1][0])
    return [Roles(x, kind, by_wave, wave_column, unused)]


def _data(table: Table, y_unit: str | None) -> dict[int, Measured]:
    """By position: those that --y names, or else those with the plainest names."""
    if chosen := [x for x in table.columns if x.flag == "--y" and not _is_plain_uncertainty(x)]:
        return {x.position: Measured(x, _chosen_datum(x, y_unit)) for x in chosen}
    found = []
    for column in table.columns:
        datum = None if column.flag else names.datum_of(column.name, column.unit)
        if datum and _is_plain_k(column.name):
            unit = datum.unit or (y_unit if len(_abscissas(table, {})) > 1 else None)
            datum = datum if is_unit_of(unit, units.RATE) else None
        if datum:
            found.append(Measured(column, datum))
    rates = [x for x in found if x.datum.is_rate and (x.datum.unit or not x.datum.is_coefficient)]
    if rates:  # beside them, a sigma that is no area is an uncertainty
        found = [x for x in found if x.datum.is_rate or not may_be_deviation(x)]
    if not found:
        raise NotUnderstood(
            f"{table.place}: none of the columns {table.headers} is named beta, beta_0, K2, sigma "
            "or the like; say which holds the data, as in --y 2=K2, or use --columns"
        )
    best = min(x.datum.rank for x in found)
    return {x.column.position: x for x in found if x.datum.rank == best}


def _is_plain_k(name: str) -> bool:
    """Such a name is a wave number, unless it has the unit of a rate."""
    return name[0] in "kK" and not name[1:].lstrip("_").startswith("2")


def _is_plain_uncertainty(column: Column) -> bool:
    found = names.uncertainty_of(column.name, column.unit)
    return bool(found and (names.looks_like_uncertainty(column.name) or not found.of))


def _chosen_datum(column: Column, y_unit: str | None) -> Datum:
    """Under an unknown name, a rate is the experimenter's K, and an area a total cross section."""
    if datum := names.datum_of(column.name, column.unit, any_ending=True):
        return datum
    unit = column.unit or y_unit
    if is_unit_of(unit, units.RATE) or is_unit_of(unit, units.AREA):
        is_rate = is_unit_of(unit, units.RATE)
        return Datum(is_rate, None, column.unit, is_coefficient=is_rate)
    raise InputError(
        f"{column.place()}: say what it holds, as in --y '{column.position}=K2 (cm^3/s)'; the "
        "names are K2, beta, beta_0, sigma, sigma_0 and so on"
    )


def _by_wave(data: dict[int, Measured]) -> dict[int | None, Measured]:
    by_wave: dict[int | None, Measured] = {}
    for measured in data.values():
        column, datum = measured.column, measured.datum
        if datum.is_coefficient and datum.l is not None:
            raise InputError(
                f"{column.place()} may be a partial rate, or a loss of more bodies; K2 is the "
                f"two-body total. For a partial rate say --y {column.position}=beta_{datum.l}"
            )
        if datum.is_rate != next(iter(data.values())).datum.is_rate:
            raise InputError(
                f"{column.place()}: rates and cross sections stand side by side; choose with --y"
            )
        if datum.l in by_wave:
            first = by_wave[datum.l].column.position
            raise InputError(f"{column.place()} repeats column {first}; choose one with --y")
        by_wave[datum.l] = measured
    return by_wave


def _abscissas(table: Table, data: dict[int, Measured]) -> list[tuple[Column, Abscissa]]:
    columns = [x for x in table.columns if x.flag == "--x"] or table.columns
    found = ((x, names.abscissa_of(x.name, x.unit)) for x in columns if x.position not in data)
    return [(column, abscissa) for column, abscissa in found if abscissa]


def _abscissa(
    table: Table,
    found: list[tuple[Column, Abscissa]],
    data: dict[int, Measured],
    chosen: str | None,
) -> tuple[Column, Abscissa]:
    if not found:
        return _unnamed_abscissa(table, data, chosen)
    found = [x for x in found if x[1].kind == chosen] or found
    found = [x for x in found if len(set(x[0].cells)) > 1] or found
    found = [x for x in found if x[1].kind != "lab"] or found
    found = [x for x in found if x[1].rank == min(other.rank for _, other in found)]
    if len(found) > 1:
        headers = " and ".join(repr(column.header[:40]) for column, _ in found[:4])
        raise InputError(
            f"{table.place}: {headers} could each be the abscissa; choose with --x or --abscissa"
        )
    column, abscissa = found[0]
    if not chosen and column.name.lower().startswith("wave") and "cm" in str(abscissa.unit).lower():
        raise InputError(f"{column.place()} may be k or an energy; say which with --abscissa")
    is_kept = not chosen or (chosen, abscissa.kind) == ("energy", "lab")
    return column, abscissa if is_kept else replace(abscissa, kind=str(chosen))


def _unnamed_abscissa(
    table: Table, data: dict[int, Measured], chosen: str | None
) -> tuple[Column, Abscissa]:
    """The one that --x names, or with --abscissa the only one left."""
    others = [x for x in table.columns if x.flag == "--x"] or [
        x
        for x in table.columns
        if x.position not in data and not x.flag and x.name.lower() != "l"
        if not _is_plain_uncertainty(x) and len(set(x.cells)) > (len(x.cells) > 1)
    ]
    if column := next((x for x in others if names.is_field(x.name, x.unit)), None):
        raise NotUnderstood(
            f"{column.place()} is a magnetic field, and a rate against a field cannot be fitted: "
            "the models depend on k, the collision energy or the temperature. If the table has one "
            "of those, name it with --x, and choose a field with --where"
        )
    if len(others) == 1 and (chosen or others[0].flag):
        column, unit = others[0], others[0].unit
        if not chosen and is_unit_of(unit, units.ENERGY) and not str(unit).endswith(("K", "1")):
            chosen = "energy"
        if not chosen and is_unit_of(unit, units.WAVE_NUMBER) and "cm" not in str(unit):
            chosen = "k"
        if not chosen:
            raise InputError(
                f"{column.place()}: say with --abscissa whether it is k, energy or temperature"
            )
        return column, Abscissa(chosen, unit, 0)
    held = ", ".join(repr(x.column.header[:40] or x.column.meaning) for x in data.values())
    raise NotUnderstood(
        f"{table.place}: the data are in {held}, but none of the columns {table.headers} is named "
        "k, E or T; say which is the abscissa, as in --x '1=E (mK)', or use --columns"
    )
