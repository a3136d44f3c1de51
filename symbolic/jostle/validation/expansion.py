"""Check a pole expansion against the solver's Jost function and its s₁₂ in the DWBA."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from jostle.errors import InputError, VerificationError
from jostle.validation.solver import reference
from jostle.validation.solver.exact import exact
from jostle.validation.solver.precision import Number, context

MAX_ORDER = 20

_STEP_DIGITS = 10  # the differences are taken in steps of 10^(−this) × the nearest singularity
_SURPLUS = 2  # orders fitted beyond those wanted, each of which gains _STEP_DIGITS digits
_NEWTON_STEPS = 60


@dataclass(frozen=True)
class ExpansionResult:
    """Relative errors of the poles and of a, b, c, ... against the solver's values."""

    pole_errors: tuple[float, ...]
    coefficient_errors: tuple[float, ...]
    passed: bool


def validate_pole_expansion(
    l: int,
    poles: Sequence[Any],
    coefficients: Sequence[Any],
    *,
    depth: Any,
    depth2: Any,
    gap: Any,
    coupling: Any,
    rtol: float = 1e-10,
) -> ExpansionResult:
    """Check s₁₂ = a k^(l+½) exp((bk + ck² + ...)/2) ÷ factor, given the factor's ``poles``.

    Each pole is followed by Newton's method to a zero of the Jost function, and the coefficients
    are found by finite differences of log s₁₂. That the poles are the nearest is not checked.
    """
    if len(poles) not in (1, 2):
        raise InputError(f"a pole factor has one or two poles, not {len(poles)}")
    if not 1 <= len(coefficients) <= MAX_ORDER + 1:
        raise InputError(f"give 1 to {MAX_ORDER + 1} coefficients, not {len(coefficients)}")
    order = len(coefficients) - 1
    # The step shrinks with a pole near threshold, and each order costs that many digits more.
    nearness = max(0, math.ceil(-math.log10(min(abs(complex(pole)) for pole in poles) or 1)))
    digits = 40 + (_STEP_DIGITS + nearness) * (order + _SURPLUS)
    mp = context(4 * digits)
    if exact("gap", gap).re <= 0 or not exact("coupling", coupling).re:
        raise InputError("a pole expansion needs gap > 0 and a coupling other than 0")
    zeros = [_jost_zero(mp, l, depth, mp.mpc(pole), digits) for pole in poles]
    wells = {"depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    expected = _coefficients(mp, l, wells, zeros, order, digits)
    pole_errors, coefficient_errors = _errors(poles, zeros), _errors(coefficients, expected)
    passed = all(error <= rtol for error in pole_errors + coefficient_errors)
    return ExpansionResult(pole_errors, coefficient_errors, passed)


def _errors(given: Sequence[Any], true: Sequence[Number]) -> tuple[float, ...]:
    return tuple(float(abs((y - x) / y)) for x, y in zip(given, true, strict=True))


def _jost_zero(mp: Any, l: int, depth: Any, k: Number, digits: int) -> Number:
    start = k
    for _ in range(_NEWTON_STEPS if k and mp.isfinite(k) else 0):
        # Sampled on either side of k, which may be an exact zero that no precision could confirm.
        h = abs(k) * mp.mpf(10) ** -(digits // 3)
        right, left = (
            mp.convert(reference("jost", l, {"k": k + side * h, "depth": depth}, digits))
            for side in (1, -1)
        )
        step = h * (right + left) / (right - left)
        k -= step
        if abs(step) < h:
            return k
    raise VerificationError(f"the Jost function has no zero k ≠ 0 near {mp.nstr(start, 8)}")


def _coefficients(
    mp: Any, l: int, wells: Mapping[str, Any], zeros: Sequence[Number], order: int, digits: int
) -> list[Number]:
    def background(k: Number) -> Number:
        factor = 1j * (k - zeros[0]) if len(zeros) == 1 else -(k - zeros[0]) * (k - zeros[1])
        return factor * reference("s12_dwba", l, {"k": k, **wells}, digits) / k**l / mp.sqrt(k)

    scale = min(1, mp.sqrt(mp.convert(wells["gap"])), *map(abs, zeros))
    step = mp.ldexp(1, mp.mag(scale * mp.mpf(10) ** -_STEP_DIGITS))
    grid = range(1, order + _SURPLUS + 2)
    values = [background(n * step) for n in grid]
    powers = mp.matrix([[n**power for power in range(len(grid))] for n in grid])
    fit = mp.lu_solve(powers, [mp.log(value / values[0]) for value in values])
    series = [2 * term / step**power for power, term in enumerate(islice(fit, order + 1))]
    return [values[0] * mp.exp(fit[0]), *series[1:]]
