"""A table's rows as points of its subject, whatever the units of the table."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle import units
from jostle.arguments import MAX_L
from jostle.errors import InputError
from jostle.exact import infinity
from jostle.tables import Column, Table
from jostle.validation.table.claim import DEFAULTS, Claim, is_angle
from jostle.validation.table.columns import Parts, assign
from jostle.validation.table.numbers import Numbers
from jostle.validation.table.results import EVERY_WAVE, LEVEL, Result, Role
from jostle.validation.table.subject import Scales, Subject

_DIMENSIONS = {
    **dict.fromkeys(("l", "l_max"), units.product_of(0, 0)),
    **dict.fromkeys(("energy", LEVEL), units.ENERGY),
    **dict.fromkeys(("radius", "r"), units.LENGTH),
    **dict.fromkeys(("k", "im_k"), units.WAVE_NUMBER),
    "mass": units.MASS,
}
_OTHER_MEANINGS = {
    "wave_function": ("radial_function",),
    "total_cross_section": ("cross_section",),
    "binding_energy": ("bound_state_energy",),
    "bound_state_energy": ("binding_energy",),
}
_STAND_INS = {"k": "energy", "energy": "k"}


def claims_of(
    table: Table,
    flags: Mapping[str, str],
    subject: Subject,
    lab_share: float | None,
    choose: Callable[[Sequence[Claim]], tuple[Claim, list[str]]],
) -> tuple[list[Claim], list[str]]:
    """The table's results, and notes on how it was read. ``flags`` are as in {"--depth": "4"}.

    ``choose`` picks among the readings of one header.
    """
    roles, notes = assign(table, subject)
    results = {role: parts for role, parts in roles.items() if role.name in subject.results}
    columns, settings = _columns(roles, subject), _settings(flags, subject)
    written = settings | columns
    laboratory = (
        subject.has_units
        or any(numbers.unit for numbers in written.values())
        or any(x.first.unit and _has_dimension(role, subject) for role, x in results.items())
    )
    scales = subject.scales(written, laboratory)
    scales = replace(scales, dimensions={**_DIMENSIONS, **scales.dimensions})
    given = {name: _measured(name, numbers, subject, scales) for name, numbers in columns.items()}
    if (energy := roles.get(Role("energy"))) and energy.is_in_lab_frame:
        if lab_share is None:
            raise InputError(f"{energy.first.place()} needs --masses PROJECTILE TARGET")
        given["energy"] = replace(given["energy"], size=given["energy"].size * lab_share)
        notes.append(
            f"{energy.first.title} is the energy of the first particle, with the second at rest: "
            f"without relativity, the collision has {lab_share:.8g} of it."
        )
    for name, numbers in settings.items():
        numbers = _measured(name, numbers, subject, scales)
        column = given.setdefault(name, numbers)
        same = np.isclose(column.floats, numbers.floats, rtol=1e-14, atol=0)
        flag = numbers.place(None)
        column.require(same, f"contradicts {flag} {flags[flag]}; --where selects rows")
    claims, known = [], {**given, **scales.implied}
    for role, parts in results.items():
        readings = _readings(role, parts, subject, known, len(results) == 1)
        claim, more = choose(
            [_claim(subject, x, parts, known, scales, laboratory) for x in readings]
        )
        claims.append(claim)
        if claim.role.label not in parts.first.name.lower():
            notes.append(f"{parts.first.title} is read as {claim.role.label}.")
        notes += more
    needed = {"l", "l_max", *scales.used}.union(*(claim.parameters for claim in claims))
    order = [key for name in subject.parameters for key in (name, *["im_k"] * (name == "k"))]
    if idle := [name for name in order if name in given and name not in needed]:
        names = ", ".join(claim.role.label for claim in claims)
        notes.append(f"Not used, since {names} does not depend on it: {', '.join(idle)}.")
    if "r" in idle and "radius" not in given:
        notes.append(
            f"If {given['r'].place(None)} is the radius of the well, name it radius: "
            "r is where a wave function is taken."
        )
    definitions = dict.fromkeys(claim.result.note for claim in claims if claim.result.note)
    return claims, [*notes, *scales.notes, *definitions]


def _has_dimension(role: Role, subject: Subject) -> bool:
    """The unit of a wave function is part of its normalisation."""
    return not is_angle(role.name) and "r" not in subject.results[role.name].arguments


def _readings(
    role: Role, parts: Parts, subject: Subject, given: Mapping[str, Numbers], is_alone: bool
) -> list[Role]:
    """The usual meanings of a header, the likeliest first."""
    if subject.results[role.name].is_area and role.l is None and "l" not in given:
        role = replace(role, waves=EVERY_WAVE)
    role = replace(role, is_cut=role.waves is not None and "l_max" in given)
    names = [role.name, *_OTHER_MEANINGS.get(role.name, ())]
    if role.name == "scattering_length" and given.keys() & _STAND_INS:
        is_constant = len(set(parts.first.cells)) == 1
        names.insert(int(is_constant), "scattering_length_at_k")
    is_alone &= parts.first.name.lower() != "s_matrix"  # which is the name of one well's
    return [
        reading
        for name in names
        for reading in subject.readings(replace(role, name=name), given, is_alone)
    ]


def _columns(roles: Mapping[Role, Parts], subject: Subject) -> dict[str, Numbers]:
    columns = {}
    for name in subject.parameters:
        if parts := roles.get(Role(name)):
            for key, texts in zip((name, "im_k"), parts.texts(name == "k"), strict=True):
                if texts and (key == name or np.array(texts, dtype=float).any()):
                    columns[key] = Numbers(texts, parts.first.place, parts.first.unit)
            if name not in columns:
                raise InputError(f"{parts.first.place()} needs a column re_k beside it")
    return columns


def _settings(flags: Mapping[str, str], subject: Subject) -> dict[str, Numbers]:
    settings: dict[str, Numbers] = {}
    for flag, text in flags.items():
        if (name := subject.parameter_of(flag)) in settings:
            raise InputError(f"{settings[name].place(None)} does not go with {flag}")
        is_infinite = name in subject.unbounded and infinity(text)
        number, unit = ("inf", None) if is_infinite else units.amount(text, flag)
        settings[name] = Numbers.single(number, flag, unit)
    return settings


def _measured(name: str, numbers: Numbers, subject: Subject, scales: Scales) -> Numbers:
    """With the size of their unit, and refused if they are out of range."""
    place, dimension = numbers.place(None), scales.dimensions[name]
    if numbers.unit and dimension.is_number:
        raise InputError(f"{place}: {name} has no unit")
    if numbers.unit:
        numbers = replace(numbers, size=units.unit(numbers.unit, dimension, place).size)
    values = numbers.floats
    is_usable = ~np.isnan(values) if name in subject.unbounded else np.isfinite(values)
    numbers.require(is_usable, "is not a finite number")
    if name in ("l", "l_max"):
        numbers.require(np.isin(values, range(MAX_L + 1)), f"is not a whole number up to {MAX_L}")
    if name in ("radius", "mass"):
        numbers.require((values > 1e-60) & (values < 1e60), "is not a usable positive number")
    if name == "r":
        numbers.require(values >= 0, "is negative")
    return numbers


def _claim(
    subject: Subject,
    role: Role,
    parts: Parts,
    given: Mapping[str, Numbers],
    scales: Scales,
    laboratory: bool,
) -> Claim:
    column, result = parts.first, subject.results[role.name]
    if result.is_energy:
        given = {**given, LEVEL: _levels(column, subject, scales)}
    needed = [
        _STAND_INS[name] if name not in given and _STAND_INS.get(name) in given else name
        for name in result.arguments
    ]
    has_own_l = role.l is None and role.waves is None
    if missing := [name for name in ["l"] * has_own_l + needed if name not in given]:
        advice = subject.how_to_give(missing[0])
        raise InputError(f"{column.place()} needs {missing[0]}: {advice}")
    may_be_bound = role.name in ("wave_function", "radial_function")
    if "energy" in needed and not (subject.has_negative_energies or may_be_bound):
        given["energy"].require(given["energy"].floats >= 0, "is negative")
    if "k" in needed and not result.complex_k:
        given["k"].require(given["k"].floats >= 0, f"is negative, and {role.name} needs k >= 0")
    if "k" in needed and "im_k" in given:
        if not result.complex_k:
            given["im_k"].require(given["im_k"].floats == 0, f"is not 0; {role.name} needs real k")
        needed.append("im_k")
    if (role.l or 0) > MAX_L:
        raise InputError(f"{column.place()}: l is at most {MAX_L}")
    wave = given["l" if has_own_l else "l_max"].floats if has_own_l or role.is_cut else role.l or 0
    l = np.broadcast_to(wave, len(column.cells))
    written = re.match(r"[kp]\^?(\d)", column.name.lower())
    if role.name == "effective_range_function" and written and (2 * l + 1 != int(written[1])).any():
        raise InputError(
            f"{column.place()} is k^(2l+1) cot(delta) only for l = {int(written[1]) // 2}"
        )
    parameters = {name: given[name] for name in (*needed, *scales.implied)} | {
        name: given.get(name, Numbers([text], column.place)) for name, text in DEFAULTS.items()
    }
    dimensions = {name: scales.dimensions[name] for name in parameters}
    if laboratory:
        _require_units(result, dimensions, given)
    size = _result_size(role.name, result, column, l, laboratory)
    real, imaginary = (
        Numbers(texts, column.place, column.unit, size) if texts else None
        for texts in parts.texts(not result.is_real)
    )
    hbar = units.constant("hbar") if laboratory else 1.0
    waves = l.astype(np.int64)
    return Claim(subject, role, real, imaginary, waves, parameters, dimensions, hbar, column.lines)


def _levels(column: Column, subject: Subject, scales: Scales) -> Numbers:
    """A NaN is a wrong row, and no reason to refuse the table."""
    texts = [text if math.isfinite(float(text)) else "0" for text in column.texts()]
    return _measured(LEVEL, Numbers(texts, column.place, column.unit), subject, scales)


def _require_units(
    result: Result, dimensions: Mapping[str, units.Dimension], given: Mapping[str, Numbers]
) -> None:
    needs_mass = result.is_rate or any(dimension.energy for dimension in dimensions.values())
    for name, dimension in dimensions.items():
        if dimension.is_number or (name == "mass" and not needs_mass):
            continue
        if name not in given:
            example = "--radius '10 bohr'" if name == "radius" else "--masses 20Ne 21Ne"
            raise InputError(f"laboratory units need the {name}, as in {example}")
        if not given[name].unit and given[name].floats.any():
            raise InputError(
                f"{given[name].place(None)} needs a unit, since other quantities have one: "
                f"{dimension.examples}"
            )


def _result_size(
    name: str, result: Result, column: Column, l: NDArray[Any], laboratory: bool
) -> float:
    lengths, is_rate = result.length_power(l), result.is_rate
    if is_angle(name):
        size = units.unit(column.unit, units.ANGLE, column.place()).size if column.unit else 1.0
        return 1.0 if math.isclose(size, 1) else size
    if result.is_energy:
        return units.unit(column.unit, units.ENERGY, column.place()).size if column.unit else 1.0
    if not np.any(lengths):
        if column.unit and "r" not in result.arguments:
            raise InputError(f"{column.place()}: {name} has no unit")
        return 1.0
    if not laboratory:
        return 1.0
    most = int(np.max(lengths))
    if np.min(lengths) != most or (is_rate and most != 3):
        raise InputError(f"{column.place()}: the unit of {name} depends on l; use a table for each")
    named = {-1: units.WAVE_NUMBER, 2: units.AREA}
    dimension = units.RATE if is_rate else named.get(most, units.length_to_the(most))
    if not column.unit:
        raise InputError(
            f"{column.place()} needs a unit, since other quantities have one: {dimension.examples}"
        )
    return units.unit(column.unit, dimension, column.place()).size
