"""A table about the van der Waals model."""

import math
import warnings
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle import units
from jostle.errors import InputError, VerificationError
from jostle.models.van_der_waals.barrier import MAX_K
from jostle.models.van_der_waals.model import van_der_waals
from jostle.tables import Column
from jostle.validation.solver import van_der_waals as solver
from jostle.validation.solver.precision import Number
from jostle.validation.table.numbers import BEYOND_FLOATS, Numbers
from jostle.validation.table.potential import on_branch
from jostle.validation.table.rational_powers import with_wave_number
from jostle.validation.table.results import Result, Role
from jostle.validation.table.subject import Scales, Subject

_OWN, _WITH_K = ("s", "y"), ("k", "s", "y")
_RESULTS = {
    "s_matrix": Result(_WITH_K),
    "phase_shift": Result(_WITH_K),
    "cross_section": Result(_WITH_K, is_real=True, lengths=2),
    "loss_rate": Result(_WITH_K, is_real=True, lengths=3, is_rate=True),
    "loss": Result(_WITH_K, is_real=True, note="The loss is 1 - abs(S)^2."),
    "scattering_length": Result(_OWN, lengths=1, lengths_per_l=2),
    "effective_range": Result(_OWN, lengths=1),
}


class VanDerWaals(Subject):
    """Its radius is beta6, which C6 may give instead."""

    title = "the van der Waals model"
    has_long_range = True
    unbounded = ("s",)

    def __init__(self) -> None:
        super().__init__((*_OWN, "c6"), _RESULTS, beta="loss_rate", r_eff="effective_range")

    def claimed(self, column: Column) -> str | None:
        """A capital S, and the s in re_s, stay the S-matrix."""
        return "s" if column.name == "s" else None

    def parameter_of(self, flag: str) -> str:
        if not flag.startswith("--set "):
            return super().parameter_of(flag)
        if (name := flag.removeprefix("--set ").lower()) not in (*_OWN, "c6"):
            raise InputError(f"{flag[:50]}: the model has no such parameter; it has s, y and c6")
        return name

    def how_to_give(self, parameter: str) -> str:
        if parameter in _OWN:
            return f"add such a column, or give --set {parameter}=VALUE"
        return super().how_to_give(parameter)

    def scales(self, given: Mapping[str, Numbers], laboratory: bool) -> Scales:
        dimensions = {**dict.fromkeys(_OWN, units.product_of(0, 0)), "c6": units.C6}
        if "y" in given:
            y = given["y"].floats
            given["y"].require((y >= 0) & (y <= 1), "does not lie between 0 and 1, as y must")
        if "c6" not in given:
            if laboratory and "radius" not in given:
                raise InputError("laboratory units need C6, as in --set c6=1950, in atomic units")
            return Scales(dimensions, notes=["The radius is beta6."] * ("radius" in given))
        c6, mass = given["c6"], given.get("mass")
        if "radius" in given or len(set(c6.texts)) > 1:
            raise InputError(f"{c6.place(None)} takes one value, and does not go with a radius")
        if not (laboratory and mass and mass.unit and len(set(mass.texts)) == 1):
            raise InputError(f"{c6.place(None)} needs laboratory units, and --masses")
        size = units.unit(mass.unit, units.MASS, mass.place(None)).size / units.constant("dalton")
        length = units.van_der_waals_length(
            units.c6_of(f"{c6.text(0)} {c6.unit or ''}", c6.place(None)), mass.floats[0] * size
        )
        radius = Numbers.single(repr(length), c6.place(None), "bohr", units.constant("bohr"))
        return Scales(dimensions, {"radius": radius}, [f"beta6 is {length:.10g} bohr."], ("c6",))

    def solve(self, role: Role, l: int, arguments: Mapping[str, Fraction], digits: int) -> Number:
        if digits > solver.MAX_DIGITS:
            raise VerificationError(f"it needs more than {solver.MAX_DIGITS} digits")
        point = with_wave_number(arguments, digits)
        if abs(point["s"]) >= BEYOND_FLOATS:
            point["s"] = math.inf
        value = solver.reference(role.name, l, point, digits)
        if role.name == "phase_shift":
            return on_branch(value, van_der_waals(), l, point, digits)
        return value

    def promises(self, role: Role, l: int, arguments: Mapping[str, Any]) -> NDArray[np.bool_]:
        if "k" not in arguments or role.name not in _RESULTS:
            return np.zeros(1, bool)
        return np.asarray((arguments["k"] > 1e-8) & (arguments["k"] < MAX_K / 2))

    def estimate(self, role: Role, l: int, arguments: Mapping[str, Any]) -> Any:
        # The screening raises each argument a little, which must not take y past 1.
        point = {**arguments, "y": 1 - abs(1 - arguments["y"])}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)
            if role.name != "loss":
                return getattr(van_der_waals(), role.name)(l, **point)
            return van_der_waals().loss_rate(l, **point) * point["k"] / (2 * np.pi * (2 * l + 1))
