"""A table about a model's potential."""

import math
import re
import warnings
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray

from jostle import units
from jostle.errors import InputError, VerificationError
from jostle.models.lookup import solvable_model
from jostle.models.model import Model
from jostle.models.solvable import Solvable
from jostle.tables import Column
from jostle.validation import potentials
from jostle.validation.solver.precision import Number, context
from jostle.validation.table.dimensions import Reading, map_terms, readings
from jostle.validation.table.numbers import Numbers
from jostle.validation.table.parameter_names import parameter_in_header, parameter_named
from jostle.validation.table.parameter_units import fitting, require_one_reading
from jostle.validation.table.rational_powers import with_wave_number
from jostle.validation.table.results import Result, Role, with_derived
from jostle.validation.table.subject import COMMON, Scales, Subject

_KINETIC = (1, 2)  # the powers of energy and length in hbar**2 / (2 mu)
_LARGEST = 1e100  # of an argument, so that it and its square are floats
_SCREENED_K, _LARGEST_SCREENED = (1e-8, 1e3), 1e6


class Potential(Subject):
    """A parameter that is named like ``radius`` goes by "parameter radius" among the others."""

    title = "this model"

    def __init__(self, text: str) -> None:
        self._model = solvable_model(text, "validate")
        self._readings = readings(self._model.potential)
        reserved = {*COMMON, "im_k", *with_derived(_results(self._model.potential, ()))}
        self._keys = {n: f"parameter {n}" if n in reserved else n for n in self._model.parameters}
        results = _results(self._model.potential, tuple(self._keys.values()))
        super().__init__(("r",), results, beta="loss_rate", r_eff="effective_range")
        self.parameters += tuple(self._keys.values())

        # A term such as -5 exp(-r) has no parameter through which it could be scaled.
        lacking = self._readings[0].lacking
        unused = (name for n in count() if (name := f"scale{n}") not in self._keys)
        names = {powers: next(unused) for _, powers in lacking}
        self._factors = {term: names[powers] for term, powers in lacking}

    def claimed(self, column: Column) -> str | None:
        return self._keys.get(parameter_in_header(column.header, self._model.parameters) or "")

    def parameter_of(self, flag: str) -> str:
        name = flag.removeprefix("--").removeprefix("set ")
        if flag.startswith("--set "):
            name = parameter_named(name, self._model.parameters) or name
        elif flag in ("-l", "--masses") or (name in (*COMMON, "r") and name not in self._keys):
            return super().parameter_of(flag)
        if name not in self._keys:
            known = ", ".join(self._keys) or "none"
            raise InputError(f"{flag[:50]}: the model has no such parameter; it has {known}")
        return self._keys[name]

    def how_to_give(self, parameter: str) -> str:
        names = {key: name for name, key in self._keys.items()}
        if parameter in names:
            return f"add such a column (case matters), or give --set {names[parameter]}=VALUE"
        return super().how_to_give(parameter)

    def scales(self, given: Mapping[str, Numbers], laboratory: bool) -> Scales:
        own = {name: given[key] for name, key in self._keys.items() if key in given}
        reading = fitting(self._readings, own) if laboratory else self._readings[0]
        dimensions = {key: units.product_of(*reading.powers(n)) for n, key in self._keys.items()}
        notes = [
            f"--{name} is read as the model's parameter."
            for name, numbers in own.items()
            if name in COMMON and numbers.place(None) == f"--{name}"
        ]
        has_radius = "radius" in given
        if has_radius and not laboratory and (given["radius"].floats != 1).any():
            require_one_reading(self._readings, self._model.parameters)
        if own and (laboratory or (has_radius and reading.has_bare_lengths)):
            kinds = (f"{name} is {dimensions[key].name}" for name, key in self._keys.items())
            notes.append(f"Dimensions: {', '.join(kinds)}.")
        if has_radius and reading.has_bare_lengths:
            notes.append(
                "Numbers in the potential that stand for lengths are in units of the radius."
            )
        elif has_radius:
            notes.append(
                "The radius has no effect: no number in the potential stands for a length."
            )
        implied = {}
        if laboratory:
            notes += _kinetic_terms(reading)
            if not has_radius:
                implied["radius"] = self._own_length(reading, own)
        else:
            for term, powers in reading.lacking:
                implied[self._factors[term]] = Numbers.single("1", "--model")
                dimensions[self._factors[term]] = units.product_of(*powers)
            if reading.lacking and "mass" in given:
                notes.append(
                    "The potential is an energy as it is written, with no factor 1/(2 mu)."
                )
        return Scales(dimensions, implied, notes)

    def _own_length(self, reading: Reading, own: Mapping[str, Numbers]) -> Numbers:
        """A unit of length for the solver. The result does not depend on it."""
        if reading.has_bare_lengths:
            cure = "give their unit, as in --radius '10 bohr'"
            if "radius" in self._keys:
                cure = "--radius would give their unit, so rename the parameter radius"
            raise InputError(f"numbers in the potential stand for lengths: {cure}")
        size = units.constant("bohr")
        for name, numbers in own.items():
            energy, length = reading.powers(name)
            found = units.products(numbers.unit or "", numbers.place(None))
            if not energy and length in (1, -1) and (unit := found.get((0, int(length)))):
                typical = float(np.median(abs(numbers.floats))) * unit
                if 1e-30 < typical < 1e30:
                    size = typical ** int(length)
                    break
        return Numbers.single("1", "--model", "m", 2.0 ** round(math.log2(size)))

    def solve(self, role: Role, l: int, arguments: Mapping[str, Fraction], digits: int) -> Number:
        if digits > potentials.MAX_DIGITS:
            raise VerificationError(f"it needs more than {potentials.MAX_DIGITS} digits")
        chosen, point = self._checked(arguments, digits)
        if role.name == "wave_function":
            return potentials.wave_function(chosen.potential, l, point, arguments["r"], digits)
        value = potentials.reference(chosen.potential, role.name, l, point, digits)
        if role.name == "phase_shift" and potentials.is_absorbing(chosen.potential, point):
            return on_branch(value, chosen, l, point, digits)
        return value

    def potential(self, arguments: Mapping[str, Fraction]) -> tuple[Any, dict[str, Any]]:
        chosen, point = self._checked(arguments, potentials.MAX_DIGITS)
        return chosen.potential, point

    def _checked(
        self, arguments: Mapping[str, Fraction], digits: int
    ) -> tuple[Solvable, dict[str, Any]]:
        for name, value in arguments.items():
            if abs(value) > _LARGEST:
                raise InputError(f"{name} is too large for the solver; are the units right?")
        _check_conditions(self._model, {n: arguments[key] for n, key in self._keys.items()})
        return self._at(with_wave_number(arguments, digits))

    def promises(self, role: Role, l: int, arguments: Mapping[str, Any]) -> NDArray[np.bool_]:
        inside = np.full(1, role.name in potentials.NAMES)
        for name, x in arguments.items():
            low, high = {"k": _SCREENED_K, "im_k": (0, 0)}.get(
                name, (-_LARGEST_SCREENED, _LARGEST_SCREENED)
            )
            inside = inside & (low <= x) & (x <= high)
        return inside

    def estimate(self, role: Role, l: int, arguments: Mapping[str, Any]) -> Any:
        # A model is far quicker with one value of a parameter than with an array of equal ones.
        single = {name: x[0] if (x == x[0]).all() else x for name, x in arguments.items()}
        try:
            chosen, point = self._at(single)
            return _quietly(chosen, role.name, l, point)
        except (InputError, VerificationError):  # the solver says which rows, and why
            return np.float64(np.nan)

    def _at(self, arguments: Mapping[str, Any]) -> tuple[Solvable, dict[str, Any]]:
        """The model to evaluate, and its arguments by their own names."""
        point = {name: arguments[key] for name, key in self._keys.items()}
        point |= {"k": arguments["k"]} if "k" in arguments else {}
        factors = {name: arguments.get(name, 1) for name in self._factors.values()}
        if all(np.all(factor == 1) for factor in factors.values()):
            return self._model, point
        return self._with_factors, point | factors

    @cached_property
    def _with_factors(self) -> Solvable:
        def scaled(term: Any) -> Any:
            return term * sympy.Symbol(self._factors[term]) if term in self._factors else term

        return solvable_model(map_terms(self._model.potential, scaled), "validate")


def _results(potential: Any, own: tuple[str, ...]) -> dict[str, Result]:
    is_real, with_k = not potential.has(sympy.I), ("k", *own)
    return {
        # The slope k**(l + 1) at a hard core gives f the dimension of k**l.
        "jost": Result(with_k, complex_k=True, lengths_per_l=-int(_has_core(potential))),
        "s_matrix": Result(with_k, complex_k=True),
        "phase_shift": Result(with_k, is_real=is_real),
        "cross_section": Result(with_k, is_real=True, lengths=2),
        "loss_rate": Result(with_k, is_real=True, lengths=3, is_rate=True),
        "wave_function": Result((*with_k, "r")),
        "scattering_length": Result(own, is_real=is_real, lengths=1, lengths_per_l=2),
        "effective_range": Result(own, is_real=is_real, lengths=1),
    }


def _has_core(node: Any) -> bool:
    """Whether it holds an infinity other than as the end of a range."""
    return node in (sympy.oo, -sympy.oo) or (
        not node.is_Relational and any(map(_has_core, node.args))
    )


def _kinetic_terms(reading: Reading) -> list[str]:
    """In laboratory units a term that is not an energy can only be the square of a wave number."""
    for term, powers in reading.lacking:
        if powers != _KINETIC:
            raise InputError(
                f"--model: with laboratory units, {term!s:.60} needs a factor of the dimension "
                f"{units.product_of(*powers).name}; write it as a parameter"
            )
    note = "Terms of the potential that are 1/length^2 are multiplied by hbar^2/(2 mu)."
    return [note] if reading.lacking else []


def _check_conditions(chosen: Solvable, values: Mapping[str, Fraction]) -> None:
    try:
        chosen._point("validate", 0, values)
    except InputError as error:  # it quotes the values in the solver's units, not the user's
        raise InputError(re.sub(r"^at .*? (?=the potential)", "", str(error))) from None


def on_branch(
    phase: Number, chosen: Model, l: int, point: Mapping[str, Any], digits: int
) -> Number:
    """A phase that is known modulo pi, on the branch of the model's own."""
    floats = {name: float(getattr(x, "re", x)) for name, x in point.items()}
    try:
        turns = (complex(_quietly(chosen, "phase_shift", l, floats)) - complex(phase)) / math.pi
    except InputError as error:
        raise InputError(
            f"a complex phase takes its branch from the model, where {error}"
        ) from None
    if not (np.isfinite(turns) and abs(turns - round(turns.real)) < 0.1):
        raise VerificationError("the model's own phase_shift does not tell the branch here")
    mp = context(4 * digits + 64)
    return mp.convert(phase) + mp.pi * round(turns.real)


def _quietly(chosen: Model, name: str, l: int, point: Mapping[str, Any]) -> Any:
    """A float64 function, without the warning that comes with a NaN."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        return getattr(chosen, name)(l, **point)
