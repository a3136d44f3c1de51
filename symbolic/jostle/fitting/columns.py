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
    r"(?:(?P<rate>beta|(?:loss_?)?rate)|sigma|cross_?section)"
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


def roles_of(table: Table, abscissa: str | None) -> Roles:
    if abscissa is not None and abscissa not in ABSCISSAS:
        raise unknown_name("--abscissa", abscissa, ABSCISSAS)
    abscissas: list[tuple[str, Measured]] = []
    data: dict[tuple[bool, int | None], Measured] = {}
    uncertainties: dict[tuple[bool, int | None], Measured] = {}
    wave_column, unused = None, []
    previous = None
    for column in table.columns:
        key = None
        if found := _measured(column, match := _ABSCISSA.fullmatch(column.name)):
            abscissas.append((next(kind for kind in ABSCISSAS if match and match[kind]), found))
        elif (match := _DATA.fullmatch(column.name)) and (found := _measured(column, match)):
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
            f"{table.source}: none of the columns {table.headers} is named beta, beta_0, sigma or "
            "the like; rename one, or use --columns"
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
