"""A table about the square well, or about two coupled ones."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

import jostle_kernels
from jostle import units
from jostle.errors import InputError
from jostle.numerics.dispatch import evaluate
from jostle.tables import Column
from jostle.validation import solver
from jostle.validation.solver.precision import Number
from jostle.validation.solver.quantities import QUANTITIES
from jostle.validation.table.numbers import Numbers
from jostle.validation.table.rational_powers import with_wave_number
from jostle.validation.table.results import K_NOTE, T_NOTE, Result, Role
from jostle.validation.table.subject import Scales, Subject

_ENERGIES = ("depth", "depth2", "gap", "coupling")
_PARAMETERS = ("l", "k", "r", "energy", *_ENERGIES)
_SYNONYMS = {
    "depth1": "depth",
    "s12": "s12_exact",
    "loss_rate": "loss_rate_exact",
    "beta": "loss_rate_exact",
    "inelastic_cross_section": "inelastic_cross_section_exact",
}
_ELEMENTS = {11: (0, 0), 12: (0, 1), 21: (1, 0), 22: (1, 1)}
_MATRICES = ("s_matrix", "k_matrix", "t_matrix")
_LARGEST = 1e8  # of k**2 and the depths, in units of the well: the solver's series grow with them

# Here the kernels keep the promise by themselves, with no point recomputed.
_WAVES = range(11)
_DOMAIN = {
    "k": (1e-8, 1e3),
    "r": (0, 1e3),
    "depth": (-100, 1e4),
    "depth2": (-100, 1e4),
    "gap": (0, 1e3),
    "coupling": (-10, 10),
}


class Wells(Subject):
    title = "the square wells"

    def __init__(self) -> None:
        results = {
            name: _result(name)
            for name, quantity in QUANTITIES.items()
            if set(quantity.arguments) <= set(_PARAMETERS) and not name.endswith("_sensitivity")
        }
        coupled = results["coupled_s_matrix"]
        results["coupled_k_matrix"] = replace(coupled, is_real=True, note=K_NOTE)
        results["coupled_t_matrix"] = replace(coupled, note=T_NOTE)
        super().__init__(_PARAMETERS, results, **_SYNONYMS)

    def role(self, words: Sequence[str], column: Column) -> Role | None:
        role = super().role(words, column)
        if not role or role.name not in self.results:
            return role
        name = (
            f"coupled_{role.name}" if role.name in _MATRICES and role.l in _ELEMENTS else role.name
        )
        if not (name.startswith("coupled_") or (name in QUANTITIES and QUANTITIES[name].matrix)):
            return role
        return Role(name, _ELEMENTS[role.l]) if role.l in _ELEMENTS else None

    def readings(self, role: Role, given: Collection[str], is_alone: bool) -> list[Role]:
        """With two channels S is S11. Beside other results it may be that of the first well."""
        if role.name not in _MATRICES or not set(_ENERGIES) <= set(given):
            return [role]
        return [Role(f"coupled_{role.name}", (0, 0), role.l), *[role] * (not is_alone)]

    def scales(self, given: Mapping[str, Numbers], laboratory: bool) -> Scales:
        return Scales(dict.fromkeys(_ENERGIES, units.ENERGY))

    def open_block(
        self, l: int, arguments: Mapping[str, Fraction], digits: int
    ) -> tuple[Number, list[int]]:
        s = self.solve(Role("coupled_s_matrix"), l, arguments, digits)
        energy = arguments["k"] ** 2 if "k" in arguments else arguments["energy"]
        return (s, [0, 1]) if energy + arguments["gap"] > 0 else (s[:1, :1], [0])

    def potential(self, arguments: Mapping[str, Fraction]) -> tuple[Any, dict[str, Any]]:
        import sympy

        r, depth = sympy.symbols("r depth")
        return sympy.Piecewise((-depth, r < 1), (0, True)), {"depth": arguments["depth"]}

    def solve(self, role: Role, l: int, arguments: Mapping[str, Fraction], digits: int) -> Number:
        for name, value in arguments.items():
            if abs(value) ** (2 if name in ("k", "im_k", "r") else 1) > _LARGEST:
                raise InputError(f"{name} is too large for the solver; are the units right?")
        result = solver.reference(role.name, l, with_wave_number(arguments, digits), digits)
        return result[role.element] if role.element else result

    def promises(self, role: Role, l: int, arguments: Mapping[str, Any]) -> NDArray[np.bool_]:
        inside = np.full(1, l in _WAVES and role.name in jostle_kernels.SIGNATURES)
        for name, x in arguments.items():
            low, high = _DOMAIN.get(name, (0, 0))
            inside = inside & (low <= x) & (x <= high)
            if name in ("depth", "depth2", "coupling"):
                inside &= abs(x) >= 1e-8
        return inside

    def estimate(self, role: Role, l: int, arguments: Mapping[str, Any]) -> Any:
        result = evaluate(role.name, l, dict(arguments), rescue=False)
        return result[(slice(None), *role.element)]


def _result(name: str) -> Result:
    arguments, complex_k = QUANTITIES[name].arguments, QUANTITIES[name].complex_k
    if "cross_section" in name:
        return Result(arguments, is_real=True, lengths=2)
    if name.startswith("loss_rate"):
        return Result(arguments, is_real=True, lengths=3, is_rate=True)
    if name == "wigner_coefficient":
        return Result(arguments, is_real=True, lengths=3, lengths_per_l=2, is_rate=True)
    if name == "scattering_length":
        return Result(arguments, is_real=True, lengths=1, lengths_per_l=2)
    is_length = name in ("overlap", "overlap_equal", "jost_derivative")
    return Result(arguments, complex_k, name in ("phase_shift", "mixing_angle"), int(is_length))
