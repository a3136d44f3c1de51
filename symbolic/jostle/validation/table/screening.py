"""All rows at once, against the float64 kernels, as far as their promised accuracy reaches."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle.validation.standard import LIMIT, UNDERFLOW
from jostle.validation.table.conventions import Conventions, deviation, parameters_under
from jostle.validation.table.problem import Claim

_STEP = 1e-9
_MAX_CONDITION = 1e6  # beyond this the step may jump over a resonance


@dataclass(frozen=True)
class Screening:
    """``margin`` bounds the error of ``expected``. It is infinite where nothing is promised."""

    expected: NDArray[np.complex128]
    difference: NDArray[np.float64]
    size: NDArray[np.float64]
    margin: NDArray[np.float64]


def screen(claim: Claim, conventions: Conventions) -> Screening:
    count = len(claim.l)
    true, margin = np.full(count, np.nan, complex), np.full(count, np.inf)
    values = {name: np.broadcast_to(n.floats, count) for name, n in claim.parameters.items()}
    with np.errstate(all="ignore"):
        arguments, unit = claim.reduced(parameters_under(conventions, values), claim.l)
        if "energy" in arguments:
            arguments["k"] = np.sqrt(arguments.pop("energy"))
        for l in np.unique(claim.l).tolist():
            if (rows := claim.subject.promises(claim.role, l, arguments) & (claim.l == l)).any():
                point = {name: x[rows] for name, x in arguments.items() if name != "im_k"}
                true[rows], margin[rows] = _with_margin(claim, l, point)
        value = np.zeros(count, complex)
        value.real, value.imag = (
            part.floats if part else 0 for part in (claim.real, claim.imaginary)
        )
        expected, difference, size = deviation(claim, conventions, claim.l, value, true * unit, np)
        for convention in conventions:
            unit = unit * np.abs(convention.factor(claim.l, np.pi))
        difference[~np.isfinite(value)] = np.inf
        return Screening(expected, difference, size, margin * unit)


def _with_margin(claim: Claim, l: int, point: dict[str, Any]) -> tuple[Any, Any]:
    def kernel(**moved: Any) -> Any:
        return claim.subject.estimate(claim.role, l, point | moved)

    true = kernel()
    change = sum(abs(kernel(**{name: x * (1 + _STEP)}) - true) for name, x in point.items())
    condition = np.maximum(1, change / _STEP / abs(true))
    trusted = (condition < _MAX_CONDITION) & (abs(true) > UNDERFLOW)
    return true, np.where(trusted, LIMIT * condition * abs(true), np.inf)
