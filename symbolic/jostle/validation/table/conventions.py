"""Conventions in which other codes differ from jostle."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, TypeAlias

from jostle.validation.table.claim import Claim, is_angle
from jostle.validation.table.results import Role


@dataclass(frozen=True)
class Convention:
    """``factor(l, pi)`` is the table's value over jostle's; ``parameters`` changes the inputs."""

    name: str
    description: str
    kind: str
    applies: Callable[[Claim], bool]
    factor: Callable[[Any, Any], Any] = lambda l, pi: 1
    parameters: Callable[[Mapping[str, Any]], dict[str, Any]] = lambda values: {}
    parity: int | None = None
    """Of the waves that a sum keeps."""


Conventions: TypeAlias = tuple[Convention, ...]


def _has_size(claim: Claim) -> bool:
    return not is_angle(claim.role.name)


def _has_wave(claim: Claim) -> bool:
    return _has_size(claim) and claim.role.waves is None


def _is_sum_term(claim: Claim) -> bool:
    return claim.result.lengths > 1


def _is_t_matrix(claim: Claim) -> bool:
    return claim.role.name.endswith("t_matrix")


def _of_identical(name: str, parity: int) -> Convention:
    words = f"the table is twice the sum over {('even', 'odd')[parity]} l, for identical {name}"
    return Convention(
        name, words, "factor", lambda x: x.role.waves is not None, lambda l, pi: 2, parity=parity
    )


def _has_default_mass(claim: Claim) -> bool:
    mass = claim.parameters["mass"]
    return claim.has_energy and not mass.unit and bool((mass.floats == 0.5).all())


def _factor(
    name: str, words: str, applies: Callable[[Claim], bool], factor: Callable[[Any, Any], Any]
) -> Convention:
    kind = "weight" if "2l" in name else "factor"
    return Convention(name, f"the table is {words}", kind, applies, factor)


CONJUGATE = Convention(
    "conjugate",
    "the table is the complex conjugate (the other sign of i)",
    "conjugate",
    lambda claim: not claim.result.is_real,
)
MODULO_PI = Convention(
    "modulo-pi",
    "the table's phase is right modulo pi (jostle's is continuous, and n pi at threshold)",
    "branch",
    lambda claim: is_angle(claim.role.name),
)
_ALL = (
    CONJUGATE,
    MODULO_PI,
    _factor("times-2", "larger by a factor 2", lambda claim: True, lambda l, pi: 2),
    _factor("over-2", "smaller by a factor 2", lambda claim: True, lambda l, pi: 0.5),
    _factor("times-2l+1", "larger by a factor 2l+1", _has_wave, lambda l, pi: 2 * l + 1),
    _factor("over-2l+1", "without the factor 2l+1", _has_wave, lambda l, pi: pi / pi / (2 * l + 1)),
    _factor("over-pi", "in units of pi", lambda claim: True, lambda l, pi: 1 / pi),
    _factor("over-4pi", "without the factor 4 pi", _is_sum_term, lambda l, pi: 1 / (4 * pi)),
    _factor("degrees", "in degrees", lambda claim: not _has_size(claim), lambda l, pi: 180 / pi),
    _factor("t=1-s", "T = 1 - S", _is_t_matrix, lambda l, pi: -2j),
    _factor("t=s-1", "T = S - 1", _is_t_matrix, lambda l, pi: 2j),
    _of_identical("bosons", 0),
    _of_identical("fermions", 1),
    Convention(
        "sign", "the table has the opposite sign", "sign", lambda claim: True, lambda l, pi: -1
    ),
    Convention(
        "hbar=mu=1",
        "the table has hbar = mu = 1 where jostle has hbar = 2 mu = 1 (give --mass 1)",
        "mass",
        _has_default_mass,
        parameters=lambda values: {"mass": 2 * values["mass"]},
    ),
    Convention(
        "depth-sign",
        "the table's depth is the potential, negative for a well",
        "depth",
        lambda claim: "depth" in claim.parameters,
        parameters=lambda values: {n: -values[n] for n in ("depth", "depth2") if n in values},
    ),
)
CONVENTIONS = {convention.name: convention for convention in _ALL}
_MOST_AT_ONCE = 3


def combinations(claim: Claim, adopted: Conventions) -> Iterator[Conventions]:
    """Every few conventions that could hold for ``claim`` besides those ``adopted``."""
    kinds: dict[str, list[Convention | None]] = {}
    for convention in _ALL:
        if convention.applies(claim) and all(convention.kind != other.kind for other in adopted):
            kinds.setdefault(convention.kind, [None]).append(convention)
    for choice in product(*kinds.values()):
        if 0 < len(chosen := tuple(filter(None, choice))) <= _MOST_AT_ONCE:
            yield chosen


def parameters_under(conventions: Conventions, values: Mapping[str, Any]) -> dict[str, Any]:
    changed = dict(values)
    for convention in conventions:
        changed |= convention.parameters(changed)
    return changed


def role_under(conventions: Conventions, role: Role) -> Role:
    parity = next((c.parity for c in conventions if c.parity is not None), None)
    if parity is None or role.waves is None:
        return role
    return replace(role, waves=range(parity, role.waves.stop, 2))


def deviation(
    claim: Claim, conventions: Conventions, l: Any, value: Any, true: Any, arithmetic: Any
) -> tuple[Any, Any, Any]:
    """What the table should hold, how far ``value`` is from it, and the size to measure that by.

    ``arithmetic`` is NumPy for arrays, or an mpmath context for one of its numbers.
    """
    pi, factor = +arithmetic.pi, 1
    for convention in conventions:
        factor = factor * convention.factor(l, pi)
    expected = true.conjugate() if CONJUGATE in conventions else true
    size = abs(expected)
    if MODULO_PI in conventions:
        expected = expected + pi * arithmetic.floor(((value / factor - expected) / pi).real + 0.5)
        # The size stays below about pi: else any large number would be right modulo pi.
        size = abs(expected) + (abs(expected) > 2 * pi) * (2 * pi - abs(expected))
    difference = value - expected * factor
    if not claim.real or not claim.imaginary:
        difference = difference.real if claim.real else difference.imag
    return expected * factor, abs(difference), size * abs(factor)
