"""A table about layered wells with any number of channels."""

import os
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from jostle import units
from jostle.errors import InputError
from jostle.precise.layered import MAX_WORK, layered_s_matrix
from jostle.tables import Column
from jostle.validation.solver.precision import Number, context, rounded
from jostle.validation.table.layers_file import read_layers
from jostle.validation.table.numbers import Numbers
from jostle.validation.table.results import K_NOTE, T_NOTE, Result, Role
from jostle.validation.table.subject import Scales, Subject

_RESULTS = {
    "s_matrix": Result(("energy",)),
    "k_matrix": Result(("energy",), is_real=True, note=K_NOTE),
    "t_matrix": Result(("energy",), note=T_NOTE),
    "cross_section": Result(
        ("energy",),
        is_real=True,
        lengths=2,
        note="A cross section leads from its first channel into its second.",
    ),
}
_UNIT = "energy_unit"  # of the file's numbers. As a parameter it is scaled like any energy.
_KEPT_ELEMENTS = 200_000  # so that the columns of a row share one S-matrix


class Layers(Subject):
    title = "--layers"
    example_columns = "re_s_12, s_matrix_12 or cross_section_12"
    has_negative_energies = has_elements = True

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__((), _RESULTS, coupled_s_matrix="s_matrix")
        self._file = file = read_layers(path)
        if len(file.shells) * (len(file.thresholds) + 2) ** 3 > MAX_WORK:
            raise InputError(
                f"{file.source} would take too long: shells × (channels + 2)³ may be at most "
                f"{MAX_WORK:,}"
            )
        self.has_units = bool(file.energy_unit or file.length_unit)
        self._s_matrix = lru_cache(_KEPT_ELEMENTS // len(file.thresholds) ** 2)(self._solved)

    def role(self, words: Sequence[str], column: Column) -> Role | None:
        stem, *indices = re.split(r"_?(\d+)_?", "_".join(words), flags=re.ASCII)
        name, channels = self.names.get(stem.replace("_", "")), len(self._file.thresholds)
        if not name or any(indices[1::2]):
            return None
        if name not in self.results:
            return None if indices else Role(name)
        numbers = indices[::2] or ["11"] * (channels == 1)
        if len(numbers) == 1 and len(numbers[0]) == 2:
            numbers = list(numbers[0])
        if len(numbers) != 2:
            raise InputError(
                f"{column.place()} must name two channels, as {stem}_12 or {stem}_10_11 do"
            )
        if not all(1 <= int(number) <= channels for number in numbers):
            raise InputError(
                f"{column.place()}: the channels of {self._file.source} count from 1 to {channels}"
            )
        return Role(name, tuple(int(number) - 1 for number in numbers))

    def scales(self, given: Mapping[str, Numbers], laboratory: bool) -> Scales:
        file, notes = self._file, []
        if laboratory and not file.energy_unit:
            raise InputError(f'{file.source}: laboratory units need a line such as {_UNIT} = "mK"')
        implied = {_UNIT: _one(file.energy_unit, file.source)}
        if file.length_unit and "radius" in given:
            raise InputError(f"{given['radius'].place(None)} does not go with a length_unit")
        if file.length_unit:
            implied["radius"] = _one(file.length_unit, file.source)
        elif "radius" in given:
            notes.append("The radii of the shells are in units of the radius.")
        elif laboratory:
            raise InputError(
                f'{file.source}: laboratory units need a line such as length_unit = "bohr"'
            )
        if "k" in given and "energy" not in given:
            lowest = file.thresholds.index(min(file.thresholds)) + 1
            notes.append(
                f"k is the wave number in channel {lowest}, whose threshold is the lowest."
            )
        return Scales({_UNIT: units.ENERGY}, implied, notes)

    def open_block(
        self, l: int, arguments: Mapping[str, Fraction], digits: int
    ) -> tuple[Number, list[int]]:
        energies = self._kinetic_energies(arguments)
        if not (channels := [n for n, energy in enumerate(energies) if energy > 0]):
            raise InputError("every channel is closed at this energy")
        unit = arguments[_UNIT]
        total = energies[0] + unit * self._file.thresholds[0]
        return self._s_matrix(l, total, unit, digits), channels

    def _kinetic_energies(self, arguments: Mapping[str, Fraction]) -> list[Fraction]:
        thresholds = [arguments[_UNIT] * level for level in self._file.thresholds]
        energy = arguments["k"] ** 2 + min(thresholds) if "k" in arguments else arguments["energy"]
        return [energy - level for level in thresholds]

    def solve(self, role: Role, l: int, arguments: Mapping[str, Fraction], digits: int) -> Number:
        energies = self._kinetic_energies(arguments)
        if closed := [n for n in role.element if energies[n] <= 0]:
            raise InputError(f"channel {closed[0] + 1} is closed at this energy")
        (s, channels), mp = self.open_block(l, arguments, digits), context(4 * digits + 64)
        i, j = map(channels.index, role.element)
        if role.name == "s_matrix":
            return s[i, j]
        row = [mp.mpc(s[i, n]) for n in range(s.cols)]
        probability = _elastic(row, i) if i == j else abs(row[j]) ** 2
        return mp.pi * (2 * l + 1) * probability / rounded(mp, energies[role.element[0]])

    def _solved(self, l: int, energy: Fraction, unit: Fraction, digits: int) -> Any:
        thresholds = [unit * level for level in self._file.thresholds]
        shells = [
            (radius, [[unit * element for element in row] for row in matrix])
            for radius, matrix in self._file.shells
        ]
        return layered_s_matrix(l, energy, thresholds=thresholds, shells=shells, digits=digits + 1)


def _one(unit: units.Unit | None, source: str) -> Numbers:
    return (
        Numbers.single("1", source, unit.name, unit.size) if unit else Numbers.single("1", source)
    )


def _elastic(row: Sequence[Number], i: int) -> Number:
    """|1 − Sᵢᵢ|². Near Sᵢᵢ = 1, unitarity gives 1 − Re Sᵢᵢ without the subtraction."""
    s = row[i]
    if s.real <= 0:
        return abs(1 - s) ** 2
    lost = sum(abs(element) ** 2 for n, element in enumerate(row) if n != i)
    return ((s.imag**2 + lost) / (1 + s.real)) ** 2 + s.imag**2
