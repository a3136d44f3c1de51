"""Uncertainties, and whether the data determine a parameter at all."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from jostle.fitting.forms import Array
from jostle.fitting.observations import Minimum
from jostle.fitting.parameters import Parameter
from jostle.fitting.problem import Problem

Status = Literal["determined", "undetermined", "at bound", "fixed"]

_SIGMAS = 3
_SMALL_EFFECT = 0.1  # on the logarithm of the rate, at the end of the range
_REMOTE = 100  # times the largest k: such a pole is on its way to the end of the search
_LINEAR = 0.01  # a variable known this well sees no curvature


@dataclass(frozen=True)
class Estimate:
    """A parameter with its standard uncertainty, which holds only if it is "determined"."""

    value: float
    uncertainty: float
    status: Status


@dataclass(frozen=True)
class Inference:
    estimates: dict[str, Estimate]
    correlation: Array
    warnings: list[str]
    root: Array
    """Of the covariance of the variables."""
    rivals: list[Array]
    """The other minima that fit as well."""


def settle(problem: Problem, best: Minimum, limits: Array, noise: float) -> tuple[Minimum, Problem]:
    """Put on its bound what the optimiser only approaches, and hold it there."""
    for index in map(int, np.flatnonzero(problem.free)):
        for limit in limits[index][np.isfinite(limits[index])]:
            moved = best.variables.copy()
            moved[index] = limit
            if problem.cost(moved) <= best.cost + 1e-3 * noise**2:
                problem = problem.holding(index, limit)
                best = Minimum(moved, problem.cost(moved), best.converged)
                break
    return best, problem


def infer(
    problem: Problem,
    held: Problem,
    best: Minimum,
    others: Sequence[tuple[Array, float]],
    noise: float,
) -> Inference:
    """``held`` is ``problem`` with the variables that ended on a bound fixed there."""
    variables = best.variables
    slopes = problem.residuals(variables)[1] / noise
    root, released = _root_of(slopes, held.free), covariance_of(slopes, problem.free)
    covariance, rivals = root.T @ root, [x for x, extra in others if extra < 4 * noise**2]
    sigmas = np.sqrt(np.diag(covariance))
    coarse = held.binned(variables)
    remote = [
        wave.l
        for wave, place in zip(problem.waves, problem.slices, strict=True)
        if abs(wave.pole(variables[place])) > _REMOTE and problem.free[place][1]
    ]
    estimates, warnings, undetermined = {}, [], []
    for index, parameter in enumerate(problem.parameters):
        variable, sigma = float(variables[index]), float(sigmas[index])
        status: Status = "determined"
        if not problem.free[index]:
            status = "fixed"
        elif not held.free[index]:
            sigma = math.sqrt(released[index, index])
            status = "undetermined" if parameter.kind == "pole_re" and not variable else "at bound"
            warnings.append(_at_bound(problem.parameters, index, variables, released, sigmas))
        elif (
            not _stands_out(parameter, variable, sigma)
            or (parameter.l in remote and not parameter.is_signed)
            or any(abs(other[index] - variable) > 4 * sigma for other in rivals)
            or _is_flatter(coarse, variables, covariance, index, noise)
        ):
            status = "undetermined"
            undetermined.append(parameter.name)
        uncertainty = parameter.uncertainty(variable, sigma)
        estimates[parameter.name] = Estimate(parameter.value(variable), uncertainty, status)
    if undetermined:
        warnings.insert(
            0,
            f"The data do not determine {', '.join(undetermined)}. Do not quote "
            f"{'it' if len(undetermined) == 1 else 'them'}: quite different values fit as well.",
        )
    signed = sigmas * np.sign([parameter.unit for parameter in problem.parameters])
    correlation = np.clip(covariance / np.outer(signed, signed), -1, 1)
    return Inference(estimates, correlation, warnings, root, rivals)


def covariance_of(slopes: Array, free: NDArray[np.bool_]) -> Array:
    return (root := _root_of(slopes, free)).T @ root


def _root_of(slopes: Array, free: NDArray[np.bool_]) -> Array:
    """A direction that the data do not see gets a huge variance, where a pseudo-inverse gives 0."""
    root = np.zeros((free.sum(), len(free)))
    if free.any():
        lengths = np.maximum(np.linalg.norm(slopes[:, free], axis=0), 1e-100)
        _, values, vectors = np.linalg.svd(np.linalg.qr(slopes[:, free] / lengths, mode="r"))
        values = np.pad(values, (0, len(vectors) - len(values)))
        root[:, free] = vectors / np.maximum(values, 1e-15)[:, None] / lengths
    return root


def _stands_out(parameter: Parameter, variable: float, sigma: float) -> bool:
    if parameter.mapping == "log":
        # The rate depends on the square, and the square must be told from zero.
        return _SIGMAS * 2 * sigma < 1
    return _SIGMAS * sigma < abs(variable) or (parameter.is_signed and sigma < _SMALL_EFFECT)


def _is_flatter(
    problem: Problem, variables: Array, covariance: Array, index: int, noise: float
) -> bool:
    """Whether chi-squared, minimised over the rest, rises far less than the covariance says."""
    sigma = math.sqrt(covariance[index, index])
    if np.diag(covariance).max() < _LINEAR**2:
        return False
    least = problem.cost(variables)
    for direction in (-_SIGMAS, _SIGMAS):
        moved = variables + direction * covariance[index] / sigma
        if problem.lower[index] < moved[index] < problem.upper[index]:
            alone = np.where(np.arange(len(moved)) == index, moved, variables)
            moved = np.clip(moved, problem.lower, problem.upper)
            start = min(moved, alone, key=problem.cost)
            found = problem.holding(index, moved[index]).minimise(start, 12, 1e-4)
            if found.cost - least < (_SIGMAS * noise / 1.5) ** 2:
                return True
    return False


def _at_bound(
    parameters: Sequence[Parameter], index: int, variables: Array, released: Array, sigmas: Array
) -> str:
    parameter, sigma = parameters[index], math.sqrt(released[index, index])
    if parameter.kind == "pole_re" and not variables[index]:
        start = (
            f"The data do not determine {parameter.name}: the best fit puts the pole on the "
            f"imaginary axis, and allows up to about {parameter.value(2 * sigma):.2g}."
        )
    else:
        start = f"{parameter.name} ended at its bound, {parameter.value(variables[index]):.4g}."
    ratios = np.sqrt(np.diag(released)) / np.where(sigmas > 0, sigmas, np.inf)
    if ratios.max() < 1.2:
        return start
    worst = int(ratios.argmax())
    return (
        f"{start} The other uncertainties hold it there; with it free, that of "
        f"{parameters[worst].name} is {ratios[worst]:.2g} times as large."
    )


def rounded(estimate: Estimate) -> tuple[str, str | None, int]:
    """The value, its uncertainty to two digits if it has one, and their common power of ten."""
    value, sigma = estimate.value, estimate.uncertainty
    if not math.isfinite(value):
        return str(value), None, 0
    measured = estimate.status == "determined" and sigma > 0
    size = max(abs(value), sigma if measured else 0)
    power = math.floor(math.log10(size)) if size else 0
    power = 0 if -3 <= power <= 3 else power
    if not measured:
        return f"{value / 10.0**power:.{10 if estimate.status == 'fixed' else 4}g}", None, power
    decimals = max(0, 1 - math.floor(math.log10(sigma)) + power)
    return f"{value / 10.0**power:.{decimals}f}", f"{sigma / 10.0**power:.{decimals}f}", power
