"""What solvers print beside the phase and S. Each is formed from the solver's values."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from jostle.arguments import MAX_L
from jostle.errors import InputError
from jostle.validation.solver.precision import Number, rounded
from jostle.validation.table.bound_states import bound_wave_function, nearest_level
from jostle.validation.table.rational_powers import arithmetic_for, with_wave_number
from jostle.validation.table.results import Role
from jostle.validation.table.subject import Subject

OF_TANGENT: dict[str, Callable[[Any, Any, int], Any]] = {
    "tan_delta": lambda t, k, l: t,
    "cot_delta": lambda t, k, l: 1 / t,
    "k_cot_delta": lambda t, k, l: k / t,
    "effective_range_function": lambda t, k, l: k ** (2 * l + 1) / t,
    "scattering_length_at_k": lambda t, k, l: -t / k ** (2 * l + 1),
    "k_matrix": lambda t, k, l: t,
    "t_matrix": lambda t, k, l: t / (1 - 1j * t),
}
"""Of one channel, from tan(delta), k and l."""
_MOST_LOST = 300  # digits


def tangent_of(s: Any) -> Any:
    """tan(delta) from the S-matrix of one channel."""
    return 1j * (1 - s) / (1 + s)


def solve(
    subject: Subject, role: Role, l: int, arguments: Mapping[str, Fraction], digits: int
) -> Number:
    """The true value of any result, in the units of ``Subject.solve``."""
    name, mp = role.name, arithmetic_for(digits)
    if role.waves is not None:
        return _sum(subject, role, l, arguments, digits)
    if name.endswith(("k_matrix", "t_matrix")) and role.element:
        return _with_enough_digits(lambda n: _of_matrix(subject, role, l, arguments, n), digits)
    if name in OF_TANGENT:
        return _of_tangent(subject, name, l, arguments, digits)
    if name in ("bound_state_energy", "binding_energy"):
        return nearest_level(subject, l, arguments, digits) * (
            -1 if name == "binding_energy" else 1
        )
    if name == "wave_function" and arguments.get("energy", 0) < 0:
        return bound_wave_function(subject, l, arguments, digits)
    if name == "radial_function":
        r = arguments["r"] or Fraction(1, 10**digits)
        value = mp.convert(solve(subject, Role("wave_function"), l, {**arguments, "r": r}, digits))
        return value / rounded(mp, r) if arguments["r"] or not l else mp.zero
    if name in ("reaction_cross_section", "total_cross_section"):
        k = rounded(mp, with_wave_number(arguments, digits)["k"])
        if not k:
            raise InputError(f"{name} is infinite at k = 0")
        lost = mp.convert(subject.solve(Role("loss_rate"), l, arguments, digits)) / (2 * k)
        if name == "total_cross_section":
            return lost + subject.solve(Role("cross_section"), l, arguments, digits)
        return lost
    return subject.solve(role, l, arguments, digits)


@lru_cache(maxsize=2000)
def _term(subject: Subject, role: Role, l: int, point: tuple[Any, ...], digits: int) -> Number:
    """Kept, since sums up to several waves are compared."""
    return solve(subject, role, l, dict(point), digits)


def _sum(
    subject: Subject, role: Role, last: int, arguments: Mapping[str, Fraction], digits: int
) -> Number:
    waves, mp, is_whole = role.summed(last), arithmetic_for(digits), role.is_whole_sum
    if is_whole and subject.has_long_range:
        raise InputError("the sum over every l converges too slowly; give -l for a single wave")
    total, negligible = mp.zero, 0
    for l in waves:
        term = _term(subject, role.term, l, tuple(arguments.items()), digits)
        total += term
        negligible = negligible + 1 if abs(term) <= abs(total) * mp.mpf(10) ** -digits else 0
        if negligible == 3:  # one or two waves may happen to pass through a zero
            return total
    if is_whole:
        raise InputError(f"the sum needs waves above l = {MAX_L}")
    return total


def _with_enough_digits(compute: Callable[[int], tuple[Number, Number]], digits: int) -> Number:
    """``compute`` gives a value, and the size to which its error is relative."""
    working = digits + 3
    while True:
        try:
            value, size = compute(working)
        except ZeroDivisionError:
            raise InputError("it has no finite value here") from None
        if not size or (not value and working > digits + 30):
            return value
        mp = arithmetic_for(working)
        needed = digits + (math.ceil(mp.log10(size / abs(value))) if value else 40)
        if needed <= working:
            return value
        if needed > digits + _MOST_LOST:
            raise InputError(f"it cancels by more than {_MOST_LOST} digits")
        working = needed + 3


def _of_tangent(
    subject: Subject, name: str, l: int, arguments: Mapping[str, Fraction], digits: int
) -> Number:
    point = with_wave_number(arguments, digits)
    if not point["k"] and subject.results[name].lengths:  # which have a limit there
        point["k"] = Fraction(1, 10 ** (digits + 2))

    def tangent(working: int) -> tuple[Number, Number]:
        mp = arithmetic_for(working)
        if subject.results["phase_shift"].is_real:
            phase = mp.convert(subject.solve(Role("phase_shift"), l, point, working))
            return mp.tan(phase), abs(phase) / mp.cos(phase) ** 2
        s = mp.convert(subject.solve(Role("s_matrix"), l, point, working))
        return tangent_of(s), 2 / abs(1 + s) ** 2

    t = _with_enough_digits(tangent, digits + 1)
    try:
        return OF_TANGENT[name](t, rounded(arithmetic_for(digits), point["k"]), l)
    except ZeroDivisionError:
        raise InputError(f"{name} has no finite value here") from None


def _of_matrix(
    subject: Subject, role: Role, l: int, arguments: Mapping[str, Fraction], digits: int
) -> tuple[Number, Number]:
    """An element of T = (S - 1)/(2i) or of K = i (1 - S)/(1 + S), over the open channels."""
    mp, (s, channels) = arithmetic_for(digits), subject.open_block(l, arguments, digits)
    if closed := [n for n in role.element if n not in channels]:
        raise InputError(f"channel {closed[0] + 1} is closed at this energy")
    s, one, (i, j) = mp.matrix(s), mp.eye(len(channels)), map(channels.index, role.element)
    if role.name.endswith("t_matrix"):
        return (s[i, j] - one[i, j]) / 2j, abs(s[i, j])
    k = 1j * (one - s) * mp.inverse(one + s)
    return k[i, j].real, (1 + mp.mnorm(k, 1)) ** 2
