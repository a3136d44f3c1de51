"""Which columns of a table hold the abscissa, the data and their uncertainties."""

import re
from dataclasses import dataclass, replace

from jostle import units
from jostle.errors import InputError, unknown_name
from jostle.tables import Column, Table

ABSCISSAS = ("k", "energy", "temperature")
_ABSCISSA = re.compile(
    r"(?:(?P<k>k|wave_?number)|(?P<temperature>t|temp|temperature)"
    r"|(?P<energy>(?:collision_)?(?:e|energy)(?:_?(?:rel|coll?|kin))?))(?:_(?P<unit>.+))?",
    re.IGNORECASE,
)
_UNCERTAINTY = r"(?:errors?|err|uncertainty|unc|stderr|std|sd|sigma|delta)"
_DATA = re.compile(
    rf"(?P<before>{_UNCERTAINTY}_?|d_?|u_)??"
    r"(?:(?P<rate>beta|(?:loss_?)?rate|(?P<coefficient>[kl]_?2(?!\d)|k))|sigma|cross_?section)"
    r"(?:_?(?:l=?)?(?P<l>\d{1,2})(?![^_])|_(?P<letter>[spdf])(?![^_])|_?(?:total|tot))?"
    rf"(?P<after>_?{_UNCERTAINTY})?(?:_(?P<unit>.+))?",
    re.IGNORECASE | re.ASCII,
)
_BARE_UNCERTAINTY = re.compile(
    r"errors?|err|uncertainty|unc|stderr|std|sd|y_?err|dy", re.IGNORECASE
)


@dataclass(frozen=True)
class Measured:
    """A column with the unit that its header names, and that of its uncertainties."""

    column: Column
    unit: str | None
    uncertainty: "Measured | None" = None
    is_coefficient: bool = False
    """Whether it is the experimenter's K, which is twice the total beta."""


@dataclass(frozen=True)
class Roles:
    abscissa: str
    x: Measured
    is_rate: bool
    data: dict[int | None, Measured]
    """By partial wave; a total is under None."""
    wave_column: Column | None
    unused: list[Column]


def _measured(column: Column, match: re.Match[str] | None) -> Measured | None:
    """None if the name only begins like a known one, as beta_fit does."""
    suffix = match and match["unit"]
    if not match or (suffix and not units.looks_like_unit(suffix.replace("_", " "))):
        return None
    if suffix and column.unit:  # as in beta_cm3/s
        return Measured(column, f"{suffix}/{column.unit}")
    return Measured(column, suffix or column.unit)


def _coefficients(table: Table) -> set[int]:
    """The positions of K2, L2 and their uncertainties, unless the table has other data.

    K alone is one only if it has the unit of a rate. Else it is a wave number.
    """
    found = [
        (measured, match)
        for column in table.columns
        if (match := _DATA.fullmatch(column.name)) and (measured := _measured(column, match))
    ]
    plain = (x for x, m in found if not (m["coefficient"] or m["before"] or m["after"]))
    if not all(_is_deviation(x.column) for x in plain):
        return set()
    for x, m in found:
        if m["coefficient"] and m["l"] in ("0", "1") and _is_rate(x.unit):
            raise InputError(
                f"{x.column.place()} may be a partial rate, and K2 is a total; name partial rates "
                "beta_0, beta_1 and so on, or use --columns"
            )
    totals = [(x, m) for x, m in found if m["coefficient"] and not (m["l"] or m["letter"])]
    has_plain_k = any(len(m["coefficient"]) == 1 and _is_rate(x.unit) for x, m in totals)
    return {
        x.column.position
        for x, m in totals
        if len(m["coefficient"]) > 1
        or _is_rate(x.unit)
        or (has_plain_k and (m["before"] or m["after"]) and x.unit in (None, "%"))
    }


def _is_deviation(column: Column) -> bool:
    """A sigma with the unit of a rate is no cross section."""
    return column.name.lower().startswith("sigma") and _is_rate(column.unit)


def _is_rate(unit: str | None) -> bool:
    try:
        return bool(unit and not units.is_atomic(unit) and units.unit(unit, units.RATE, ""))
    except InputError:
        return False


def roles_of(table: Table, abscissa: str | None) -> Roles:
    if abscissa is not None and abscissa not in ABSCISSAS:
        raise unknown_name("--abscissa", abscissa, ABSCISSAS)
    abscissas: list[tuple[str, Measured]] = []
    data: dict[tuple[bool, int | None], Measured] = {}
    uncertainties: dict[tuple[bool, int | None], Measured] = {}
    wave_column, unused = None, []
    previous = None
    coefficients = _coefficients(table)
    for column in table.columns:
        key, is_coefficient = None, column.position in coefficients
        match = None if is_coefficient else _ABSCISSA.fullmatch(column.name)
        if found := _measured(column, match):
            abscissas.append((next(kind for kind in ABSCISSAS if match and match[kind]), found))
        elif previous and previous[0] and _is_deviation(column):
            _enter(uncertainties, previous, Measured(column, column.unit))
        elif (
            (match := _DATA.fullmatch(column.name))
            and (found := _measured(column, match))
            and (is_coefficient or not match["coefficient"])
        ):
            found = replace(found, is_coefficient=is_coefficient)
            letter = "spdf".index(match["letter"].lower()) if match["letter"] else None
            key = bool(match["rate"]), int(match["l"]) if match["l"] else letter
            _enter(uncertainties if match["before"] or match["after"] else data, key, found)
        elif _BARE_UNCERTAINTY.fullmatch(column.name) and previous:
            _enter(uncertainties, previous, Measured(column, column.unit))
        elif column.name.lower() == "l":
            wave_column = column
        else:
            unused.append(column)
        previous = key if key in data else None
    if not data:
        raise InputError(
            f"{table.source}: none of the columns {table.headers} is named beta, beta_0, K2, sigma "
            "or the like; rename one, or use --columns"
        )
    for key, uncertainty in uncertainties.items():
        if key not in data:
            raise InputError(f"{uncertainty.column.place()} is the uncertainty of no column")
        data[key] = replace(data[key], uncertainty=uncertainty)
    if len({is_rate for is_rate, _ in data}) > 1:
        column = next(found.column for (is_rate, _), found in data.items() if not is_rate)
        raise InputError(
            f"{column.place()} stands beside rates: call it beta_err if it is an uncertainty, or "
            "choose between rates and cross sections with --columns"
        )
    kind, x = _abscissa(table, abscissas, abscissa, unused)
    unused = [column for column in unused if column is not x.column]
    unused += [other.column for _, other in abscissas if other is not x]
    by_wave = {l: found for (_, l), found in data.items()}
    return Roles(kind, x, next(iter(data))[0], by_wave, wave_column, unused)


def _enter(
    known: dict[tuple[bool, int | None], Measured], key: tuple[bool, int | None], found: Measured
) -> None:
    if key in known:
        raise InputError(f"{found.column.place()} repeats column {known[key].column.position}")
    known[key] = found


def _abscissa(
    table: Table, found: list[tuple[str, Measured]], chosen: str | None, unused: list[Column]
) -> tuple[str, Measured]:
    if not found and chosen and len(unused) == 1:
        return chosen, Measured(unused[0], unused[0].unit)
    found = [item for item in found if item[0] == chosen] or found
    if len(found) != 1:
        headers = " and ".join(repr(x.column.header[:40]) for _, x in found)
        raise InputError(
            f"{table.source}: {headers} could each be the abscissa; choose with --abscissa"
            if found
            else f"{table.source}: none of the columns {table.headers} is named k, E or T; "
            "rename one, or use --columns"
        )
    kind, x = found[0]
    if not chosen and x.column.name.lower().startswith("wave") and "cm" in (x.unit or "").lower():
        raise InputError(f"{x.column.place()} may be k or an energy; say which with --abscissa")
    return chosen or kind, x
