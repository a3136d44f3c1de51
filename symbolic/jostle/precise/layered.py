"""The S-matrix of concentric shells of constant potential, for any number of channels."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import Any

import mpmath
from flint import acb, fmpq, fmpq_mat

from jostle import arguments as checks
from jostle.balls.arithmetic import Ball, Number, rational
from jostle.balls.digits import checked_digits, proved, smallness_of
from jostle.balls.kernels import guard_bits
from jostle.balls.matrices import blocks, diagonal, submatrix
from jostle.errors import InputError, VerificationError
from jostle.exact import Exact, exact
from jostle.solvers.selection_rules import forbidden
from jostle.solvers.shells import Shell, open_elements

MAX_WORK = 2_000_000
"""The most for shells × (channels + 2)³ at 50 digits."""
_MAX_PHASE = 10**12  # of wave number × radius
_MAX_SMALLNESS = 50_000  # bits below 1 at which an element is still told from zero


def layered_s_matrix(
    l: int,
    energy: Any,
    *,
    thresholds: Sequence[Any],
    shells: Sequence[tuple[Any, Any]],
    digits: int = 50,
) -> Any:
    """The S-matrix between the open channels, in their given order, as an mpmath matrix.

    Solves −Ψ″ + (l(l+1)/r² + V(r)) Ψ = E Ψ. ``shells`` lists (outer radius, V) from the inside
    out, where V is real and symmetric and includes the thresholds. Beyond the last shell V is
    diag(thresholds). A channel is open if its threshold lies below ``energy``; closed channels
    take part in the collision, but have no row or column in the result.

    >>> well = [[-4, -1], [-1, -8]]
    >>> s = layered_s_matrix(0, 2, thresholds=[0, -4], shells=[(1, well)])
    >>> print(mpmath.nstr(s[1, 1], 8))
    (0.17030364 + 0.94186257j)
    """
    l, digits = checks.partial_wave(l), checked_digits(digits)
    for name, value in {"energy": energy, "thresholds": thresholds, "shells": shells}.items():
        _refuse_units_and_masks(name, value)
    energy = _real("energy", energy)
    levels, given = _items("thresholds", thresholds), _items("shells", shells)
    _check_work(len(levels), len(given), digits)
    outside = [energy - _real(f"thresholds[{i}]", level) for i, level in enumerate(levels)]
    layers = _read_shells(given, energy, len(levels))
    if (
        max(abs(x) for x in _kinetic_energies(outside, layers)) * layers[-1].radius ** 2
        > _MAX_PHASE**2
    ):
        raise InputError(f"wave number × radius must be at most {_MAX_PHASE:.0e} in every shell")
    open_channels = [i for i, square in enumerate(outside) if square > 0]
    if not open_channels:
        raise InputError("no channel is open: energy must lie above the lowest threshold")

    result = mpmath.matrix(len(open_channels))
    for group in blocks([shell.kinetic for shell in layers]):
        if rows := [open_channels.index(i) for i in group if outside[i] > 0]:
            part = [Shell(shell.radius, submatrix(shell.kinetic, group)) for shell in layers]
            elements = _elements(l, [outside[i] for i in group], part, digits)
            for place, element in zip(product(rows, rows), elements, strict=True):
                result[place] = element
    return result


def _refuse_units_and_masks(name: str, value: Any) -> None:
    checks.refuse_units("layered_s_matrix", name, value)
    if checks.has_masked(value):
        raise InputError(f"layered_s_matrix: {name} has masked elements")


def _real(name: str, value: Any) -> Number:
    number = exact(name, value)
    if number.imag:
        raise InputError(f"{name} must be real, not {value}")
    return rational(number.real)


def _items(name: str, value: Any, length: int | None = None) -> list[Any]:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, str | bytes) or not isinstance(value, Sequence) or not value:
        raise InputError(f"{name} must be a list that is not empty, not {value!r:.60}")
    if length not in (None, len(value)):
        raise InputError(f"{name} must have {length} entries, not {len(value)}")
    return list(value)


def _check_work(channels: int, shells: int, digits: int) -> None:
    if shells * (channels + 2) ** 3 * max(1, digits / 200) ** 2 > MAX_WORK:
        raise InputError(
            f"{channels} channels in {shells} shells to {digits} digits would take too long: "
            f"shells × (channels + 2)³ × max(1, digits/200)² may be at most {MAX_WORK:,}"
        )


def _read_shells(shells: Sequence[Any], energy: Number, size: int) -> list[Shell]:
    layers: list[Shell] = []
    for index, shell in enumerate(shells):
        name = f"shells[{index}]"
        given, matrix = _items(f"{name}, an (outer radius, potential matrix) pair,", shell, 2)
        radius = _real(f"the radius of {name}", given)
        if radius <= (layers[-1].radius if layers else 0):
            raise InputError(f"the radii must be positive and increase, but {name} has {given}")
        potential = [
            [
                _real(f"element [{i}][{j}] of {name}", element)
                for j, element in enumerate(_items(f"row {i} of {name}", row, size))
            ]
            for i, row in enumerate(_items(f"the potential matrix of {name}", matrix, size))
        ]
        for i, j in combinations(range(size), 2):
            if potential[i][j] != potential[j][i]:
                raise InputError(
                    f"the potential matrix of {name} must be symmetric, but [{i}][{j}] differs "
                    f"from [{j}][{i}]; if only by rounding, pass (V + V.T)/2"
                )
        kinetic = [
            [energy * int(i == j) - v for j, v in enumerate(row)] for i, row in enumerate(potential)
        ]
        layers.append(Shell(radius, fmpq_mat(kinetic)))
    return layers


def _kinetic_energies(outside: Iterable[Number], shells: Iterable[Shell]) -> list[Number]:
    return [*outside, *(element for shell in shells for element in shell.kinetic.entries())]


def _elements(l: int, outside: list[Number], shells: list[Shell], digits: int) -> list[Any]:
    """The open elements of S, row by row, for channels that are all coupled."""
    open_channels = [i for i, square in enumerate(outside) if square > 0]
    places = list(product(open_channels, open_channels))
    zeros = forbidden(places, [diagonal(outside, fmpq_mat), *(shell.kinetic for shell in shells)])

    def compute() -> list[Ball]:
        elements = zip(places, open_elements(l, outside, shells), strict=True)
        return [acb(0) if place in zeros else element for place, element in elements]

    # The precision follows the extremes among the inputs; their number does not matter.
    radii = [_exact(shell.radius) for shell in shells]
    energies = [_exact(abs(x)) for x in _kinetic_energies(outside, shells)]
    longest = max(energies + radii, key=lambda x: x.length)
    extreme = max(energies, key=lambda x: x.extent)
    ordinary = smallness_of([longest, extreme, max(radii, key=lambda x: x.extent)], l)
    # Tunnelling, or a chain of weak couplings, can make an element far smaller than any input.
    hidden = _tunnelling_bits(shells) + len(outside) * extreme.extent
    guard = guard_bits(l) + 8 * len(outside) + 16 * len(shells).bit_length()
    is_affordable = hidden <= _MAX_SMALLNESS
    try:
        return proved(
            compute,
            digits,
            guard=guard,
            smallness=lambda: ordinary + hidden,
            what="the S-matrix, of which an element may be exactly 0",
            most=16 * digits + 4 * (guard + ordinary) + (2 * hidden if is_affordable else 0),
        )
    except VerificationError:
        if is_affordable:
            raise
        raise InputError(
            "part of the S-matrix is too small to tell from zero: "
            "make the closed shells thinner or lower, or the weakest couplings stronger"
        ) from None


def _exact(x: Number) -> Exact:
    return Exact(Fraction(int(x.p), int(x.q)))


def _tunnelling_bits(shells: Iterable[Shell]) -> int:
    """A bound on −log₂ of the probability to tunnel through all shells, by Gershgorin's theorem."""
    exponent, inner = 0.0, fmpq(0)
    for shell in shells:
        rows = enumerate(shell.kinetic.tolist())
        height = max(sum(abs(x) for x in row) - abs(row[i]) - row[i] for i, row in rows)
        exponent += 2 * math.sqrt(_exact(max(height, 0) * (shell.radius - inner) ** 2).real)
        inner = shell.radius
    return math.ceil(exponent / math.log(2))
