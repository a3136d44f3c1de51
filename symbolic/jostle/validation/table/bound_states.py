"""Bound states, as zeros of the solver's Jost function."""

import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from jostle.errors import InputError, VerificationError
from jostle.validation.solver.exact import ExactComplex, exact
from jostle.validation.solver.precision import Number, rounded
from jostle.validation.table.rational_powers import arithmetic_for
from jostle.validation.table.results import LEVEL, Role
from jostle.validation.table.subject import Subject

_DIGITS = 12  # of each value of f. The zero gains that many in a step, and more.
_FARTHEST = 1000  # as a ratio of wave numbers
_MOST_STEPS = 200
_SAME_STATE = 1e-2  # the most by which the energy of a wave function may miss its bound state


def bound_state_count(subject: Subject, l: int, arguments: Mapping[str, Fraction]) -> int:
    from jostle.validation import potentials  # which loads SymPy

    potential, point = subject.potential(arguments)
    return potentials.bound_state_count(potential, l, point)


def bound_wave_function(
    subject: Subject, l: int, arguments: Mapping[str, Fraction], digits: int
) -> Number:
    """Of the bound state at a negative energy, with the normalisation of the regular solution."""
    from jostle.validation import potentials

    own = dict(arguments)
    r, energy = own.pop("r"), own.pop("energy")
    # Any error in the level grows as exp(2 kappa r) against the wave function.
    needed = digits + 10 * math.ceil(math.sqrt(-energy) * r / 10 + 0.1)
    if needed > potentials.MAX_DIGITS:
        raise InputError("r lies too far out in the tail of the bound state")
    level = _level(subject, l, (*own.items(), (LEVEL, energy)), needed)
    if abs(level / float(energy) - 1) > _SAME_STATE:
        raise InputError("a wave function at a negative energy needs a bound state there")
    potential, point = subject.potential(own)
    point["k"] = ExactComplex(Fraction(0), exact("kappa", arithmetic_for(needed).sqrt(-level)).re)
    return potentials.wave_function(potential, l, point, r, digits)


@lru_cache(maxsize=64)
def _level(subject: Subject, l: int, point: tuple[Any, ...], digits: int) -> Number:
    return nearest_level(subject, l, dict(point), digits)


def nearest_level(
    subject: Subject, l: int, arguments: Mapping[str, Fraction], digits: int
) -> Number:
    """Its energy, or 0 if there is none. The table's value only says where to start."""
    mp, point = arithmetic_for(digits), dict(arguments)
    start = mp.sqrt(abs(rounded(mp, point.pop(LEVEL)))) or mp.one
    if not bound_state_count(subject, l, point):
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
