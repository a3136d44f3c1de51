"""Layered wells from a TOML file."""

import os
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Any

from jostle import units
from jostle.errors import InputError, unknown_name
from jostle.exact import exact
from jostle.tables.decoding import read_text

VERSION = 1
MAX_BYTES = 5_000_000
_UNITS = {"energy_unit": units.ENERGY, "length_unit": units.LENGTH}
_KEYS = ("version", *_UNITS, "thresholds", "shells")
_SHELL_KEYS = ("radius", "potential")


@dataclass(frozen=True)
class LayersFile:
    source: str
    thresholds: list[Fraction]
    shells: list[tuple[Fraction, list[list[Fraction]]]]
    energy_unit: units.Unit | None
    length_unit: units.Unit | None


def read_layers(path: str | os.PathLike[str]) -> LayersFile:
    # Only the µ or Å of a unit depends on the code page, and that is too little to guess it from.
    text = read_text(path, MAX_BYTES, "cp1252").replace("\xa0", " ")
    try:
        data = tomllib.loads(text, parse_float=_Float)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error!s:.200}") from None
    try:
        return _layers(str(path), data)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


@dataclass(frozen=True, repr=False)
class _Float:
    """A float as it was written."""

    text: str

    def __repr__(self) -> str:
        return self.text


def _layers(source: str, data: dict[str, Any]) -> LayersFile:
    version = data.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"a file of layers starts with the line: version = {VERSION}")
    if version > VERSION:
        raise InputError(f"this jostle reads version {VERSION}, not {version}; upgrade it")
    _check_keys(data, _KEYS)
    if not isinstance(tables := data.get("shells"), list) or not tables:
        raise InputError("each shell needs a [[shells]] table, with its radius and potential")
    shells: list[tuple[Fraction, list[list[Fraction]]]] = []
    if misplaced := [key for key in _KEYS if isinstance(tables[-1], dict) and key in tables[-1]]:
        raise InputError(f"{misplaced[0]} must stand above the first [[shells]]")
    thresholds = _numbers("thresholds", data.get("thresholds"))
    for n, table in enumerate(tables, start=1):
        try:
            shells.append(_shell(table, len(thresholds), shells[-1][0] if shells else Fraction()))
        except InputError as error:
            raise InputError(f"shell {n}: {error}") from None
    energy_unit, length_unit = (
        units.unit(data[key], dimension, key) if key in data else None
        for key, dimension in _UNITS.items()
    )
    return LayersFile(source, thresholds, shells, energy_unit, length_unit)


def _shell(table: Any, channels: int, inner: Fraction) -> tuple[Fraction, list[list[Fraction]]]:
    if not isinstance(table, dict):
        raise InputError("it must be a [[shells]] table, with its radius and potential")
    _check_keys(table, _SHELL_KEYS)
    if missing := [key for key in _SHELL_KEYS if key not in table]:
        raise InputError(f"it has no {missing[0]}")
    if (radius := _number("radius", table["radius"])) <= inner:
        raise InputError(f"the radii must be positive and increase, but it has {table['radius']}")
    rows = table["potential"]
    if not isinstance(rows, list) or len(rows) != channels:
        raise InputError(f"potential must be a list of {channels} rows, one for each threshold")
    matrix = [_numbers(f"row {i} of potential", row, channels) for i, row in enumerate(rows, 1)]
    for i, j in combinations(range(channels), 2):
        if matrix[i][j] != matrix[j][i]:
            raise InputError(
                f"potential must be symmetric, but row {i + 1}, column {j + 1} has "
                f"{rows[i][j]!s:.40} and row {j + 1}, column {i + 1} has {rows[j][i]!s:.40}"
            )
    return radius, matrix


def _check_keys(table: dict[str, Any], known: Sequence[str]) -> None:
    for key in table:
        if key not in known:
            raise unknown_name("key", key[:60], known)


def _numbers(name: str, values: Any, count: int | None = None) -> list[Fraction]:
    if not isinstance(values, list) or not values:
        raise InputError(f"{name} must be a list of numbers, one for each channel")
    if count not in (None, len(values)):
        raise InputError(f"{name} must have {count} entries, as thresholds has, not {len(values)}")
    return [_number(f"entry {n} of {name}", value) for n, value in enumerate(values, start=1)]


def _number(name: str, value: Any) -> Fraction:
    number = exact(name, value.text.replace("_", "") if isinstance(value, _Float) else value)
    if number.imag:
        raise InputError(f"{name} must be real, not {value!s:.40}")
    return number.real
