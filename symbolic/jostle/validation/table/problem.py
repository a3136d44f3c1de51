"""A table's rows as points of the model, whatever the units of the table."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle import units
from jostle.arguments import MAX_L
from jostle.errors import InputError
from jostle.tables import Column, Table
from jostle.validation.solver.quantities import QUANTITIES
from jostle.validation.table.columns import ENERGIES, PARAMETERS, RESULTS, Parts, Role, assign

_DIMENSIONS = {
    **dict.fromkeys(ENERGIES, units.ENERGY),
    **dict.fromkeys(("r", "radius"), units.LENGTH),
    **dict.fromkeys(("k", "im_k"), units.WAVE_NUMBER),
    "mass": units.MASS,
}


@dataclass(frozen=True)
class Numbers:
    """Decimal numbers as they were written, one for each row or one for all, and their unit."""

    texts: Sequence[str]
    place: Callable[[int | None], str]
    unit: str | None = None
    size: float = 1.0

    @cached_property
    def floats(self) -> NDArray[np.float64]:
        values: NDArray[np.float64] = np.array(self.texts, dtype=float) * self.size
        return values

    def text(self, row: int) -> str:
        return self.texts[row if len(self.texts) > 1 else 0]

    def exact(self, row: int) -> Fraction:
        return Fraction(Decimal(self.text(row))) * Fraction(self.size)

    def last_place(self, row: int) -> Fraction:
        """The unit of the last digit that was written."""
        return Fraction(10) ** int(Decimal(self.text(row)).as_tuple().exponent) * Fraction(
            self.size
        )

    def require(self, holds: NDArray[np.bool_], otherwise: str) -> None:
        if not holds.all():
            row = int(holds.argmin())
            raise InputError(f"{self.place(row)}: {self.text(row):.40} {otherwise}")


@dataclass(frozen=True)
class Claim:
    """One result of the user's solver, with the parameters at which it was computed."""

    role: Role
    real: Numbers | None
    imaginary: Numbers | None
    l: NDArray[np.int64]
    parameters: Mapping[str, Numbers]
    hbar: float
    lines: NDArray[np.int64]

    @property
    def parts(self) -> list[Numbers]:
        return [part for part in (self.real, self.imaginary) if part]

    def reduced(self, values: Mapping[str, Any], l: Any) -> tuple[dict[str, Any], Any]:
        """The arguments for hbar = 2 mu = radius = 1, and the size of the result's unit there.

        ``values`` holds the parameters as arrays or as fractions. k may come as its square.
        """
        exact = isinstance(values["radius"], Fraction)
        radius, hbar = values["radius"], Fraction(self.hbar) if exact else self.hbar
        energy = hbar**2 / (2 * values["mass"] * radius**2)
        sizes = {"k": 1 / radius, "im_k": 1 / radius, "r": radius} | dict.fromkeys(ENERGIES, energy)
        arguments = {name: values[name] / sizes[name] for name in values if name in sizes}
        lengths, is_rate = dimension_of(self.role.name, l)
        return arguments, radius**lengths * (energy / hbar if is_rate else 1)


def dimension_of(name: str, l: Any) -> tuple[Any, bool]:
    """The power of length in a result, and whether it is also per time."""
    if "cross_section" in name:
        return 2, False
    if name.startswith("loss_rate"):
        return 3, True
    if name == "wigner_coefficient":
        return 3 + 2 * l, True
    if name == "scattering_length":
        return 2 * l + 1, False
    return int(name in ("overlap", "overlap_equal", "jost_derivative")), False


def is_angle(name: str) -> bool:
    return "phase" in name or name == "mixing_angle"


def is_real(name: str) -> bool:
    lengths, _ = dimension_of(name, 0)
    return name in ("phase_shift", "mixing_angle", "scattering_length") or lengths > 1


def claims_of(table: Table, flags: Mapping[str, str]) -> tuple[list[Claim], list[str]]:
    """The table's results, and notes on how it was read. ``flags`` are parameters, as text."""
    roles, unused = assign(table)
    given = _parameters(roles, flags)
    results = {role: parts for role, parts in roles.items() if role.name in RESULTS}
    laboratory = any(numbers.unit for numbers in given.values()) or any(
        parts.first.unit and not is_angle(role.name) for role, parts in results.items()
    )
    claims = [_claim(role, parts, given, laboratory) for role, parts in results.items()]
    notes = [
        f"Column {c.position} ({c.header[:40]!r}) is not known and not checked." for c in unused
    ]
    notes += [
        f"Column {parts.first.position} ({parts.first.header[:40]!r}) is read as {role.label}."
        for role, parts in results.items()
        if role.label not in parts.first.name.lower()
    ]
    needed = {"l", "radius", "mass"}.union(*(claim.parameters for claim in claims))
    if idle := [name for name in given if name not in needed]:
        names = ", ".join(role.label for role in results)
        notes.append(f"Not used, since {names} does not depend on it: {', '.join(idle)}.")
    return claims, notes


def _parameters(roles: Mapping[Role, Parts], flags: Mapping[str, str]) -> dict[str, Numbers]:
    given: dict[str, Numbers] = {}
    for name in PARAMETERS:
        if parts := roles.get(Role(name)):
            for key, texts in zip((name, "im_k"), parts.texts(name == "k"), strict=True):
                if texts and (key == name or np.array(texts, dtype=float).any()):
                    given[key] = _numbers(key, texts, parts.first.place, parts.first.unit)
            if name not in given:
                raise InputError(f"{parts.first.place()} needs a column re_k beside it")
        if name in flags:
            numbers = _flag(name, flags[name])
            column = given.setdefault(name, numbers)
            same = np.isclose(column.floats, numbers.floats, rtol=1e-14, atol=0)
            column.require(same, f"contradicts {numbers.place(None)} {flags[name]}")
    return given


def _flag(name: str, text: str) -> Numbers:
    flag = "-l" if name == "l" else f"--{name}"
    number, unit = units.amount(text, flag)
    return _numbers(name, [number], lambda row: flag, unit)


def _numbers(
    name: str, texts: Sequence[str], place: Callable[[int | None], str], unit: str | None
) -> Numbers:
    if unit and name == "l":
        raise InputError(f"{place(None)}: l has no unit")
    size = units.unit(unit, _DIMENSIONS[name], place(None)).size if unit else 1.0
    numbers = Numbers(texts, place, unit, size)
    values = numbers.floats
    numbers.require(np.isfinite(values), "is not a finite number")
    if name == "l":
        numbers.require(np.isin(values, range(MAX_L + 1)), f"is not a whole number up to {MAX_L}")
    if name in ("radius", "mass"):
        numbers.require((values > 1e-60) & (values < 1e60), "is not a usable positive number")
    if name in ("r", "energy"):
        numbers.require(values >= 0, "is negative")
    return numbers


def _claim(role: Role, parts: Parts, given: Mapping[str, Numbers], laboratory: bool) -> Claim:
    column, quantity = parts.first, QUANTITIES[role.name]
    needed = [
        "energy" if name == "k" and name not in given and "energy" in given else name
        for name in quantity.arguments
    ]
    if missing := [name for name in ["l"] * (role.l is None) + needed if name not in given]:
        flag = "-l" if missing[0] == "l" else f"--{missing[0]}"
        raise InputError(f"{column.place()} needs {missing[0]}: add such a column, or give {flag}")
    if "k" in needed and not quantity.complex_k:
        given["k"].require(given["k"].floats >= 0, f"is negative, and {role.name} needs k >= 0")
    if "k" in needed and "im_k" in given:
        if not quantity.complex_k:
            given["im_k"].require(given["im_k"].floats == 0, f"is not 0; {role.name} needs real k")
        needed.append("im_k")
    if (role.l or 0) > MAX_L:
        raise InputError(f"{column.place()}: l is at most {MAX_L}")
    l = np.broadcast_to(given["l"].floats if role.l is None else role.l, len(column.cells))
    defaults = {"radius": "1", "mass": "0.5"}
    parameters = {name: given[name] for name in needed} | {
        name: given.get(name, Numbers([text], column.place)) for name, text in defaults.items()
    }
    if laboratory:
        _require_units(role.name, parameters, given)
    size = _result_size(role.name, column, l, laboratory)
    real, imaginary = (
        Numbers(texts, column.place, column.unit, size) if texts else None
        for texts in parts.texts(not is_real(role.name))
    )
    hbar = units.constant("hbar") if laboratory else 1.0
    return Claim(role, real, imaginary, l.astype(np.int64), parameters, hbar, column.lines)


def _require_units(
    name: str, parameters: Mapping[str, Numbers], given: Mapping[str, Numbers]
) -> None:
    needs_mass = dimension_of(name, 0)[1] or any(key in ENERGIES for key in parameters)
    for key, numbers in parameters.items():
        if key == "mass" and not needs_mass:
            continue
        if key not in given:
            example = "--radius '10 bohr'" if key == "radius" else "--masses 20Ne 21Ne"
            raise InputError(f"laboratory units need the {key}, as in {example}")
        if not numbers.unit and numbers.floats.any():
            raise InputError(
                f"{numbers.place(None)} needs a unit, since other quantities have one: "
                f"{_DIMENSIONS[key].examples}"
            )


def _result_size(name: str, column: Column, l: NDArray[Any], laboratory: bool) -> float:
    lengths, is_rate = dimension_of(name, l)
    if is_angle(name):
        size = units.unit(column.unit, units.ANGLE, column.place()).size if column.unit else 1.0
        return 1.0 if math.isclose(size, 1) else size
    if not np.any(lengths):
        if column.unit:
            raise InputError(f"{column.place()}: {name} has no unit")
        return 1.0
    if not laboratory:
        return 1.0
    power = int(np.max(lengths))
    if np.min(lengths) != power or (is_rate and power != 3):
        raise InputError(f"{column.place()}: the unit of {name} depends on l; use a table for each")
    dimension = units.RATE if is_rate else units.AREA if power == 2 else units.length_to_the(power)
    if not column.unit:
        raise InputError(
            f"{column.place()} needs a unit, since other quantities have one: {dimension.examples}"
        )
    return units.unit(column.unit, dimension, column.place()).size
