"""All rows at once, against the float64 kernels, as far as their promised accuracy reaches."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle.validation.standard import LIMIT, UNDERFLOW
from jostle.validation.table.claim import Claim
from jostle.validation.table.conventions import Conventions, deviation, parameters_under, role_under
from jostle.validation.table.derived import OF_TANGENT, tangent_of
from jostle.validation.table.results import Role
from jostle.validation.table.subject import Subject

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
        role, value = role_under(conventions, claim.role), claim.values
        for l in np.unique(claim.l).tolist() if claim.anchors is None else ():
            rows = claim.l == l
            point = {name: x[rows] for name, x in arguments.items()}
            true[rows], margin[rows] = _estimate(claim.subject, role, l, point, int(rows.sum()))
        expected, difference, size = deviation(claim, conventions, claim.l, value, true * unit, np)
        for convention in conventions:
            unit = unit * np.abs(convention.factor(claim.l, np.pi))
        difference[~np.isfinite(value)] = np.inf
        return Screening(expected, difference, size, margin * unit)


def _estimate(
    subject: Subject, role: Role, l: int, point: dict[str, Any], count: int
) -> tuple[Any, Any]:
    """The values, and bounds on their errors."""
    if role.waves is not None:
        return _sum(subject, role, l, point, count)
    if role.name in OF_TANGENT and not role.element:
        s, margin = _estimate(subject, Role("s_matrix"), l, point, count)
        value, *moved = (
            OF_TANGENT[role.name](tangent_of(x), point["k"], l) for x in (s, s + margin, s - margin)
        )
        return value, np.nan_to_num(2 * sum(abs(x - value) for x in moved), nan=np.inf)
    true, margin = np.full(count, np.nan, complex), np.full(count, np.inf)
    if (rows := np.broadcast_to(subject.promises(role, l, point), count)).any():
        inside = {name: x[rows] for name, x in point.items() if name != "im_k"}
        true[rows], margin[rows] = _with_margin(subject, role, l, inside)
    return true, margin


def _sum(
    subject: Subject, role: Role, last: int, point: dict[str, Any], count: int
) -> tuple[Any, Any]:
    """A row is finished once three waves in turn add nothing."""
    total, margin, small = np.zeros(count, complex), np.zeros(count), np.zeros(count, int)
    for l in role.summed(last):
        if not (rows := (small < 3) & np.isfinite(margin)).any():
            break
        rest = {name: x[rows] for name, x in point.items()}
        term, error = _estimate(subject, role.term, l, rest, int(rows.sum()))
        total[rows] += term
        margin[rows] += error
        small[rows] = (small[rows] + 1) * (abs(term) < LIMIT * abs(total[rows]))
    is_finished = (small >= 3) | (not role.is_whole_sum)
    return total, np.where(is_finished, margin + LIMIT * abs(total), np.inf)


def _with_margin(subject: Subject, role: Role, l: int, point: dict[str, Any]) -> tuple[Any, Any]:
    def kernel(**moved: Any) -> Any:
        return subject.estimate(role, l, point | moved)

    true = kernel()
    change = sum(abs(kernel(**{name: x * (1 + _STEP)}) - true) for name, x in point.items())
    condition = np.maximum(1, change / _STEP / abs(true))
    trusted = (condition < _MAX_CONDITION) & (abs(true) > UNDERFLOW)
    return true, np.where(trusted, LIMIT * condition * abs(true), np.inf)
