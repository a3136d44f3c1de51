"""The S-matrix of concentric shells of constant potential, for any number of channels.

Within a shell the eigenvectors of the potential decouple the channels. The log-derivative matrix
Y = Φ′Φ⁻¹ is carried from shell to shell, because the columns of Φ itself would all turn into the
fastest-growing solution under a thick barrier.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product
from typing import Any

import mpmath

from jostle.arguments import partial_wave
from jostle.balls.digits import checked_digits
from jostle.errors import InputError
from jostle.exact import Exact, exact
from jostle.precise.convergence import converged

MAX_WORK = 2_000_000
"""The most for shells × (channels + 2)³ at 50 digits, which takes about four minutes."""
_MAX_PHASE = 10**12  # of wave number × radius
_MAX_SMALLNESS = 50_000  # bits below 1 at which an element is still told from zero


@dataclass(frozen=True)
class _Shell:
    radius: Fraction
    kinetic: list[list[Fraction]]  # E − V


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
    l, digits = partial_wave(l), checked_digits(digits)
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
    for group in _coupled_groups(layers):
        if rows := [open_channels.index(i) for i in group if outside[i] > 0]:
            part = [
                _Shell(s.radius, [[s.kinetic[i][j] for j in group] for i in group]) for s in layers
            ]
            elements = _elements(l, [outside[i] for i in group], part, digits)
            for place, element in zip(product(rows, rows), elements, strict=True):
                result[place] = element
    return result


def _real(name: str, value: Any) -> Fraction:
    number = exact(name, value)
    if number.imag:
        raise InputError(f"{name} must be real, not {value}")
    return number.real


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


def _read_shells(shells: Sequence[Any], energy: Fraction, size: int) -> list[_Shell]:
    layers: list[_Shell] = []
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
            [energy * (i == j) - v for j, v in enumerate(row)] for i, row in enumerate(potential)
        ]
        layers.append(_Shell(radius, kinetic))
    return layers


def _kinetic_energies(outside: Iterable[Fraction], shells: Iterable[_Shell]) -> list[Fraction]:
    return [*outside, *(element for shell in shells for row in shell.kinetic for element in row)]


def _coupled_groups(shells: Sequence[_Shell]) -> Iterator[list[int]]:
    """The sets of channels that some chain of couplings joins; between them S is exactly 0."""
    remaining = set(range(len(shells[0].kinetic)))
    while remaining:
        group = [remaining.pop()]
        for i in group:
            joined = {j for j in remaining if any(shell.kinetic[i][j] for shell in shells)}
            remaining -= joined
            group.extend(joined)
        yield sorted(group)


def _elements(l: int, outside: list[Fraction], shells: list[_Shell], digits: int) -> list[Any]:
    """The open elements of S, row by row, at a precision that has risen until they hold."""

    def solve(*scales: Exact) -> list[Any]:
        return converged(
            lambda mp: _match(mp, l, outside, shells), digits, scales, l=l, what="the S-matrix"
        )

    # The precision follows the extremes among the inputs; their number does not matter.
    radii = [Exact(shell.radius) for shell in shells]
    energies = [Exact(x) for x in _kinetic_energies(outside, shells)]
    longest = max(energies + radii, key=lambda x: x.length)
    extreme = max(energies, key=lambda x: x.extent)
    scales = (longest, extreme, max(radii, key=lambda x: x.extent))
    elements = solve(*scales)
    if all(element.real and element.imag for element in elements):
        return elements

    # Tunnelling, or a chain of weak couplings, can make an element far smaller than any input.
    smallness = _tunnelling_bits(shells) + len(outside) * extreme.extent
    if smallness <= _MAX_SMALLNESS:
        return solve(*scales, Exact(Fraction(2 ** (smallness // (4 * l + 8)))))
    raise InputError(
        "part of the S-matrix is too small to tell from zero: "
        "make the closed shells thinner or lower, or the weakest couplings stronger"
    )


def _tunnelling_bits(shells: Iterable[_Shell]) -> int:
    """A bound on −log₂ of the probability to tunnel through all shells, by Gershgorin's theorem."""
    exponent, inner = 0.0, Fraction(0)
    for shell in shells:
        height: Fraction = max(
            sum(abs(x) for x in row) - abs(row[i]) - row[i] for i, row in enumerate(shell.kinetic)
        )
        exponent += 2 * math.sqrt(max(height, Fraction(0)) * (shell.radius - inner) ** 2)
        inner = shell.radius
    return math.ceil(exponent / math.log(2))


def _match(mp: Any, l: int, outside: list[Fraction], shells: list[_Shell]) -> list[Any]:
    """S = 1 + 2iT, where outside Ψ = K^(−½) (ĵ + ĥ⁺ T) and ĥ⁺ decays in a closed channel."""
    y = _log_derivative(mp, l, shells)
    radius = Exact(shells[-1].radius).rounded(mp)
    squares = [Exact(square).rounded(mp) for square in outside]
    outgoing = [_outgoing(mp, l, mp.sqrt(square), radius) for square in squares]
    response = mp.inverse(mp.diag([slope / value for value, slope in outgoing]) - y)
    open_channels = [i for i, square in enumerate(outside) if square > 0]
    wave_numbers = {i: mp.sqrt(squares[i]) for i in open_channels}
    flux = {i: k**l * mp.sqrt(k) for i, k in wave_numbers.items()}
    scattered = {}
    for j in open_channels:
        value, slope = _regular(mp, l, squares[j], radius)
        source = y[:, j] * value
        source[j] -= slope
        scattered[j] = response * source
    return [
        mp.mpc(int(i == j) + 2j * flux[i] * flux[j] * scattered[j][i] / outgoing[i][0])
        for i, j in product(open_channels, open_channels)
    ]


def _log_derivative(mp: Any, l: int, shells: Iterable[_Shell]) -> Any:
    """Y at the outer edge of the last shell."""
    y = inner = None
    for shell in shells:
        outer = Exact(shell.radius).rounded(mp)
        kinetic = mp.matrix([[Exact(x).rounded(mp) for x in row] for row in shell.kinetic])
        squares, modes = mp.eigsy(kinetic)
        if y is None:
            edge = [_regular(mp, l, square, outer) for square in squares]
            y = mp.diag([slope / value for value, slope in edge])
        else:
            crossings = [_crossing(mp, l, square, inner, outer) for square in squares]
            near, across, far = (mp.diag(list(column)) for column in zip(*crossings, strict=True))
            y = far - across * mp.inverse(modes.T * y * modes + near) * across
        y, inner = modes * y * modes.T, outer
    return y


def _crossing(mp: Any, l: int, z: Any, a: Any, b: Any) -> tuple[Any, Any, Any]:
    """(near, across, far) in φ′(a) = across φ(b) − near φ(a) and φ′(b) = far φ(b) − across φ(a)."""
    (ua, dua), (ub, dub) = (_regular(mp, l, z, r) for r in (a, b))
    (va, dva), (vb, dvb) = (map(mp.re, _outgoing(mp, l, mp.sqrt(z), r)) for r in (a, b))
    scale = 1 / (ua * vb - ub * va)
    return (dva * ub - dua * vb) * scale, -scale, (dvb * ua - dub * va) * scale


def _regular(mp: Any, l: int, z: Any, r: Any) -> tuple[Any, Any]:
    """ĵ(kr)/k^(l+1) and its derivative, for z = k² of either sign."""
    if abs(z) * r**2 > (l + 1) ** 2:
        k = mp.sqrt(z)
        waves = zip(_outgoing(mp, l, k, r), _outgoing(mp, l, -k, r), strict=True)
        value, slope = (mp.re((plus - minus) / (2j * k ** (2 * l + 1))) for plus, minus in waves)
        return value, slope
    this, above = (mp.hyp0f1((2 * l + n, 2), -z * r**2 / 4) for n in (3, 5))
    scale = r**l / math.prod(range(1, 2 * l + 2, 2))
    return scale * r * this, scale * ((l + 1) * this - z * r**2 * above / (2 * l + 3))


def _outgoing(mp: Any, l: int, k: Any, r: Any) -> tuple[Any, Any]:
    """kˡ ĥ⁺(kr) and its derivative: an exponential times a polynomial, finite at k = 0."""
    x = -1j * k * r
    coefficients = [math.comb(l + m, m) * math.perm(l, m) >> m for m in range(l + 1)]
    polynomial, derivative = mp.polyval(coefficients, x, derivative=True)
    scale = mp.exp(-x) / r**l
    return scale * polynomial, scale * (x * derivative - (x + l) * polynomial) / r
