"""Compare a model's numbers and printed formulas with the solver, which has only its potential."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from mpmath.libmp import NoConvergence
from sympy import Subs, exp
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from jostle.algebra.names import names_in
from jostle.arguments import whole_number
from jostle.errors import InputError, VerificationError
from jostle.models.model import Model
from jostle.models.solvable import Solvable
from jostle.notation.options import MAX_DERIVED_L
from jostle.theory.potentials.observables import OBSERVABLES
from jostle.validation import expressions, potentials
from jostle.validation.deviations import Case, Evaluate
from jostle.validation.kernels import (
    INDEPENDENT,
    KernelResult,
    Progress,
    compare,
    point_by_point,
)
from jostle.validation.solver.precision import context
from jostle.validation.standard import Standard

DEFAULT_POINTS = 6
MAX_POINTS = 1000
_DRAWS = 500
_COPIES = 16  # of each point, which makes an array long enough for the path in NumPy


@dataclass(frozen=True)
class ModelResults:
    by_path: dict[str, dict[str, KernelResult]]
    """For each quantity, how each way of computing it fared."""
    unchecked: dict[str, str]
    """The quantities that the solver could give at no point, and why."""

    @property
    def worst(self) -> list[KernelResult]:
        return [
            max(paths.values(), key=lambda result: (not result.passed, result.scaled_error))
            for paths in self.by_path.values()
        ]


def validate_model(
    model: Solvable,
    given: Mapping[str, float],
    *,
    waves: Sequence[int] = (),
    points: int = DEFAULT_POINTS,
    seed: int = 0,
    names: Sequence[str] = tuple(OBSERVABLES),
    progress: Progress | None = None,
) -> ModelResults:
    """At seeded points. The parameters that are not ``given`` are drawn."""
    points = whole_number("points", points, 1, MAX_POINTS)
    sample = list(_sample(model, given, waves, points, whole_number("seed", seed, 0, 2**63)))
    by_path, failures = {}, {}
    for done, name in enumerate(names):
        if progress:
            progress(done, len(names), f"Validating: {name}")
        cases = []
        for l, arguments in _points_of(name, sample):
            try:
                cases.append(_case(model, name, l, arguments))
            except (InputError, VerificationError) as error:
                failures[name] = error
        if cases:
            paths = _paths(model, name, cases)
            by_path[name] = {
                label: replace(compare(cases, path), standard=INDEPENDENT)
                for label, path in paths.items()
            }
    if not by_path.keys() - {"loss_rate"}:  # which a real potential has without any solving
        raise next(iter(failures.values()))
    return ModelResults(by_path, {x: str(failures[x]) for x in failures if x not in by_path})


def _sample(
    model: Solvable, given: Mapping[str, float], waves: Sequence[int], points: int, seed: int
) -> Iterator[tuple[int, dict[str, float]]]:
    generator, is_smooth = random.Random(seed), model._orders.usual.is_smooth
    for n in range(points):
        usual = 0 if is_smooth else n if n < 3 else generator.randint(0, MAX_DERIVED_L)
        l = waves[n % len(waves)] if waves else usual
        parameters = _parameters(model, given, l, generator)
        reach = model._point("validate", l, parameters).reach
        k = math.exp(generator.uniform(math.log(0.02), math.log(6 + l))) / reach
        yield l, {"k": k, **parameters}


def _parameters(
    model: Solvable, given: Mapping[str, float], l: int, generator: random.Random
) -> dict[str, float]:
    """Lengths near 1 and in order, and strengths of either sign."""
    solution, potential = model._orders.usual, model._typed.expr
    parts = [side for c in solution.conditions for side in (c.low, c.high)]
    parts += potential.atoms(exp, HyperbolicFunction)
    lengths = {symbol.name for part in parts for symbol in part.free_symbols}
    free = [name for name in model.parameters if name not in given]
    radii = [str(x) for x in solution.radii if str(x) in free]
    for draws_left in reversed(range(_DRAWS if lengths & set(free) else 1)):
        values = {
            name: generator.uniform(0.2, 2) if name in lengths else generator.uniform(-10, 20)
            for name in free
        }
        values |= dict(zip(radii, sorted(values[name] for name in radii), strict=True))
        try:
            model._point("validate", l, values | dict(given))
            break
        except InputError:
            if not draws_left:
                raise
    return {name: (values | dict(given))[name] for name in model.parameters}


def _points_of(
    name: str, sample: Sequence[tuple[int, dict[str, float]]]
) -> list[tuple[int, dict[str, Any]]]:
    if not OBSERVABLES[name].domain:
        distinct = {}
        for wave, arguments in sample:
            l = 0 if name == "effective_range" else wave
            parameters = {key: x for key, x in arguments.items() if key != "k"}
            distinct[l, *parameters.values()] = l, parameters
        return list(distinct.values())
    # Above the real axis, the Jost function of every potential converges.
    above = [(l, x | {"k": x["k"] * (0.8 + 0.6j)}) for l, x in sample[::2] if name == "jost"]
    return [*sample, *above]


def _case(model: Solvable, name: str, l: int, arguments: Mapping[str, Any]) -> Case:
    potential = model._typed.expr
    modulo_pi = name == "phase_shift" and potentials.is_absorbing(potential, arguments)
    source = partial(potentials.reference, potential)
    return Case("ordinary", Standard.compute(source, name, l, arguments, modulo_pi=modulo_pi))


def _in_balls(model: Model, name: str, l: int, arguments: Mapping[str, Any]) -> Any:
    return complex(getattr(model.precise, name)(l, **arguments, digits=20))


def _each(evaluate: Evaluate) -> Evaluate:
    """A hard sphere's scattering length has no argument to go through."""
    return lambda name, l, x: (point_by_point(evaluate) if x else evaluate)(name, l, x)


def numerical_paths(model: Model) -> dict[str, Evaluate]:
    def in_arrays(name: str, l: int, arguments: Mapping[str, Any]) -> Any:
        longer = {key: np.repeat(column, _COPIES) for key, column in arguments.items()}
        return np.ravel(getattr(model, name)(l, **longer))[::_COPIES]

    return {"float64": in_arrays, "precise": _each(partial(_in_balls, model))}


def _paths(model: Solvable, name: str, cases: Sequence[Case]) -> dict[str, Evaluate]:
    def printed(name: str, l: int, arguments: Mapping[str, Any]) -> Any:
        value = expressions.evaluated(_formula(model, name, l, arguments), l, arguments, 20)[0]
        if name == "phase_shift":  # its formula holds modulo pi
            mp = context(256)
            value = mp.convert(value)
            value += mp.pi * mp.nint((_in_balls(model, name, l, arguments) - value).real / mp.pi)
        return complex(value)

    paths = numerical_paths(model)
    standards = [case.standard for case in cases]
    formulas = [_formula(model, name, x.l, x.arguments) for x in standards]
    if any(x.definition.has(Subs) for x in names_in(formulas)):
        return paths  # it is stated as a derivative of f, and has no other form to check
    with suppress(ZeroDivisionError, ValueError, NoConvergence, VerificationError):  # as for 0/0
        for standard in standards:
            printed(name, standard.l, standard.arguments)
        paths["formula"] = _each(printed)
    return paths


def _formula(model: Solvable, name: str, l: int, arguments: Mapping[str, Any]) -> Any:
    solution = model._orders.at_floats([arguments[key] for key in model.parameters])
    return solution.entries[name].derive(l).compact
