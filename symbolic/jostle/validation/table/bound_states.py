"""The bound state nearest to a table's energy, as a zero of the solver's Jost function."""

import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from jostle.errors import VerificationError
from jostle.validation.solver.exact import exact
from jostle.validation.solver.precision import Number, context, rounded
from jostle.validation.table.results import LEVEL, Role
from jostle.validation.table.subject import Subject

_DIGITS = 12  # of each value of f. The zero gains that many in a step, and more.
_FARTHEST = 1000  # as a ratio of wave numbers
_MOST_STEPS = 200


def nearest_level(
    subject: Subject, l: int, arguments: Mapping[str, Fraction], digits: int
) -> Number:
    """Its energy, or 0 if there is none. The table's value only says where to start."""
    mp, point = context(32 * (digits // 8 + 3)), dict(arguments)
    start = mp.sqrt(abs(rounded(mp, point.pop(LEVEL)))) or mp.one
    if not subject.bound_state_count(l, point):
        return mp.zero

    def jost(kappa: Number) -> Number:
        at = {**point, "k": Fraction(0), "im_k": exact("kappa", kappa).re}
        return mp.convert(subject.solve(Role("jost"), l, at, _DIGITS).real)

    # The start is moved off the table's value, which may be the zero to all its digits.
    start *= 1 + mp.ldexp(1, -40)
    ends = dict.fromkeys((-1, 1), (start, jost(start)))
    for ratio in _ratios():
        for side, (near, value) in list(ends.items()):
            far = start * mp.mpf(ratio) ** side
            ends[side] = far, jost(far)
            if value * ends[side][1] <= 0:
                return -(_zero(jost, (near, value), ends[side], mp.mpf(10) ** (-digits - 1)) ** 2)
    raise VerificationError("no bound state lies near this energy")


def _ratios() -> Iterator[float]:
    step = 1e-10
    while step < math.log(_FARTHEST):
        yield math.exp(step)
        step *= 30 if step < 1e-4 else 1.6


def _zero(
    function: Callable[[Number], Number],
    one: tuple[Number, Number],
    other: tuple[Number, Number],
    tolerance: Number,
) -> Number:
    """Between two points of opposite sign, by the Illinois rule."""
    (a, at_a), (b, at_b) = one, other
    for _ in range(_MOST_STEPS):
        new = b - at_b * (b - a) / (at_b - at_a)
        # A short step shows the zero only once the two ends are close, where f is linear.
        if abs(new - b) <= tolerance * new and abs(b - a) < 1e-3 * new:
            return new
        at_new = function(new)
        a, at_a = (b, at_b) if at_new * at_b < 0 else (a, at_a / 2)
        b, at_b = new, at_new
    raise VerificationError("the search for the bound state did not converge")
