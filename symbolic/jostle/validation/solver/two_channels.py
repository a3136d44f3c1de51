"""Two coupled wells: exactly, from the matrix series, and in the DWBA, by quadrature."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from jostle.validation.solver import bessel
from jostle.validation.solver.exact import ExactComplex, ExactMatrix
from jostle.validation.solver.matching import OuterWave, outgoing
from jostle.validation.solver.precision import Arithmetic, Number, Solution
from jostle.validation.solver.quadrature import overlap_integral
from jostle.validation.solver.series import coupled_regular, regular
from jostle.validation.solver.single_channel import outer_wave

Matrix: TypeAlias = list[list[Number]]

MAX_PHASE = 128  # of wave number × radius for the matrix series
_CHANNELS = (0, 1)


@dataclass(frozen=True)
class Wells:
    """One collision in two coupled wells."""

    work: Arithmetic
    l: int
    k: Fraction
    depth: Fraction
    depth2: Fraction
    gap: Fraction
    coupling: Fraction

    @property
    def outer(self) -> tuple[Fraction, Fraction]:
        """k₁² and k₂²."""
        return self.k**2, self.k**2 + self.gap

    @property
    def inner(self) -> ExactMatrix:
        """E − V inside the well."""
        first, second = self.outer
        return first + self.depth, -self.coupling, -self.coupling, second + self.depth2

    @cached_property
    def modes(self) -> list[tuple[Fraction, list[Number]]] | None:
        """The eigenvalues and vectors of E − V, if the matrix series would be too long."""
        if max(map(abs, self.inner)) <= MAX_PHASE**2:
            return None
        return bessel.modes(self.work, self.inner)

    @property
    def wave_numbers(self) -> list[Number]:
        """k₁ and k₂; the principal root makes k₂ = +i|k₂| in a closed channel."""
        return [self.work.mp.sqrt(self.work.number(square)) for square in self.outer]

    @property
    def threshold_factors(self) -> list[Number]:
        """kᵢ^(l+½)."""
        return [k**self.l * self.work.mp.sqrt(k) for k in self.wave_numbers]


# s₁₂ ÷ (k₁k₂)^(l+½), which stays finite at either threshold.
Amplitude: TypeAlias = Callable[[Wells], Number]


def overlap(
    work: Arithmetic, l: int, k: Fraction, depth: Fraction, depth2: Fraction, gap: Fraction
) -> Number:
    z1, z2 = k**2 + depth, k**2 + gap + depth2
    q1, q2 = work.mp.sqrt(work.number(z1)), work.mp.sqrt(work.number(z2))
    return (q1 * q2) ** (l + 1) * overlap_integral(work, l, z1, z2)


def overlap_equal(work: Arithmetic, l: int, k: Fraction, depth: Fraction) -> Number:
    return overlap(work, l, k, depth, depth, Fraction(0))


def mixing_angle(
    work: Arithmetic, l: int, depth: Fraction, depth2: Fraction, gap: Fraction, coupling: Fraction
) -> Number:
    v11, v22 = -depth, -gap - depth2
    return work.mp.atan2(work.number(2 * coupling), work.number(v11 - v22)) / 2


def dwba_amplitude(wells: Wells) -> Number:
    """From s₁₂ = 2 ∫ ψ₁⁺ v₁₂ ψ₂⁺ dr ÷ (i √k₁ √k₂) with the uncoupled waves."""
    work, l = wells.work, wells.l
    f1, f2 = (
        outer_wave(work, l, ExactComplex(square), depth).incoming(k)
        for square, depth, k in zip(
            wells.outer, (wells.depth, wells.depth2), wells.wave_numbers, strict=True
        )
    )
    z1, _, _, z2 = wells.inner
    return -2j * work.number(wells.coupling) * overlap_integral(work, l, z1, z2) / (f1 * f2)


def exact_amplitude(wells: Wells) -> Number:
    return _scattered(wells)[0][1]


def s12(amplitude: Amplitude, wells: Wells) -> Number:
    first, second = wells.threshold_factors
    return first * second * amplitude(wells)


def inelastic_phase(amplitude: Amplitude, wells: Wells) -> Number:
    element = s12(amplitude, wells)
    if not element:
        raise ZeroDivisionError
    return wells.work.mp.log(element) / 2j


def loss_rate(amplitude: Amplitude, wells: Wells) -> Number:
    """2π (2l+1) |s₁₂|²/k₁; a closed channel carries nothing away."""
    return wells.work.number(wells.k) ** (2 * wells.l) * _reduced_loss_rate(amplitude, wells)


def wigner_coefficient(
    work: Arithmetic, l: int, depth: Fraction, depth2: Fraction, gap: Fraction, coupling: Fraction
) -> Number:
    """The DWBA loss rate ÷ k₁^(2l) at k₁ = 0."""
    wells = Wells(work, l, Fraction(0), depth, depth2, gap, coupling)
    return _reduced_loss_rate(dwba_amplitude, wells)


def inelastic_cross_section(amplitude: Amplitude, wells: Wells) -> Number:
    """π (2l+1) |s₁₂|²/k₁², or its limit at k₁ = 0."""
    if wells.outer[1] < 0:
        return wells.work.mp.zero
    l, (k1, k2) = wells.l, wells.wave_numbers
    phase_space = k1 ** (2 * l - 1) * k2 ** (2 * l + 1) if wells.gap else k1 ** (4 * l)
    return wells.work.mp.pi * (2 * l + 1) * phase_space * abs(amplitude(wells)) ** 2


def jost_matrix(wells: Wells) -> Matrix:
    """Column j starts as ĵ(kⱼr), and row i is measured against ĥ⁻(kᵢr)."""
    k, incoming = wells.wave_numbers, _by_channel(wells, _incoming(wells))
    if not wells.gap or not wells.coupling:
        return incoming
    return [
        [incoming[i][j] * (1 if i == j else (k[j] / k[i]) ** (wells.l + 1)) for j in _CHANNELS]
        for i in _CHANNELS
    ]


def coupled_s_matrix(wells: Wells) -> Matrix:
    factors, scattered = wells.threshold_factors, _scattered(wells)
    return [
        [
            wells.work.difference(int(i == j), -factors[i] * scattered[i][j] * factors[j])
            for j in _CHANNELS
        ]
        for i in _CHANNELS
    ]


def regular_solution(wells: Wells, r: Fraction) -> Matrix:
    return _scale_columns(wells, _by_channel(wells, _solution_at(wells, r)))


def scattering_solution(wells: Wells, r: Fraction) -> Matrix:
    work, l = wells.work, wells.l
    if r <= 1:
        return _scale_columns(wells, _divide(work, _solution_at(wells, r), _incoming(wells)))
    # A free wave and what is scattered. The quotient above would cancel all that grows with r.
    rows = []
    for i, (k, scattered) in enumerate(zip(wells.wave_numbers, _scattered(wells), strict=True)):
        square = ExactComplex(wells.outer[i])
        free, wave = regular(work, l, square, r).value, outgoing(work, l, square, k, r)
        rows.append(
            [work.difference((i == j) * free, 0.5j * scattered[j] * wave) for j in _CHANNELS]
        )
    return _scale_columns(wells, rows)


def _reduced_loss_rate(amplitude: Amplitude, wells: Wells) -> Number:
    if wells.outer[1] <= 0:
        return wells.work.mp.zero
    l, (_, k2) = wells.l, wells.wave_numbers
    return 2 * wells.work.mp.pi * (2 * l + 1) * k2 ** (2 * l + 1) * abs(amplitude(wells)) ** 2


def _inner_solutions(wells: Wells, r: Fraction = Fraction(1)) -> Sequence[Sequence[Solution]]:
    """Two regular solutions, as columns: one for each channel, or else one for each mode.

    Under a barrier one mode outgrows the other, and would swamp it in a sum of the two.
    """
    if not wells.modes:
        return coupled_regular(wells.work, wells.l, wells.inner, r)
    waves = [(regular(wells.work, wells.l, ExactComplex(z), r), unit) for z, unit in wells.modes]
    return [
        [Solution(unit[i] * wave.value, unit[i] * wave.slope) for wave, unit in waves]
        for i in _CHANNELS
    ]


def _by_channel(wells: Wells, matrix: Matrix) -> Matrix:
    """From the columns of ``_inner_solutions`` to those that start in one channel each."""
    if not wells.modes:
        return matrix
    (_, first), (_, second) = wells.modes
    return [
        [wells.work.difference(x * first[j], -y * second[j]) for j in _CHANNELS] for x, y in matrix
    ]


def _outer_waves(wells: Wells) -> list[list[OuterWave]]:
    """Outside the well the channels decouple, so each element is matched by itself."""
    rows = zip(_inner_solutions(wells), wells.outer, (wells.depth, wells.depth2), strict=True)
    return [
        [
            OuterWave(wells.work, wells.l, ExactComplex(square), it, not (depth or wells.coupling))
            for it in row
        ]
        for row, square, depth in rows
    ]


def _incoming(wells: Wells) -> Matrix:
    rows = zip(_outer_waves(wells), wells.wave_numbers, strict=True)
    return [[wave.incoming(k) for wave in row] for row, k in rows]


def _scattered(wells: Wells) -> Matrix:
    """T in S = 1 + K^(l+½) T K^(l+½): the outgoing coefficients less the incoming, per incoming."""
    excess = [[-2j * wave.b for wave in row] for row in _outer_waves(wells)]
    return _divide(wells.work, excess, _incoming(wells))


def _solution_at(wells: Wells, r: Fraction) -> Matrix:
    if not r:
        return [[wells.work.mp.zero for _ in _CHANNELS] for _ in _CHANNELS]
    if r > 1:
        return [[wave.at(r) for wave in row] for row in _outer_waves(wells)]
    return [[it.value for it in row] for row in _inner_solutions(wells, r)]


def _scale_columns(wells: Wells, matrix: Matrix) -> Matrix:
    k = wells.wave_numbers
    return [[row[j] * k[j] ** (wells.l + 1) for j in _CHANNELS] for row in matrix]


def _divide(work: Arithmetic, numerator: Matrix, denominator: Matrix) -> Matrix:
    """numerator × denominator⁻¹, by Cramer's rule."""
    (a, b), (c, d) = denominator
    determinant = work.difference(a * d, b * c)
    return [
        [work.difference(x * d, y * c) / determinant, work.difference(y * a, x * b) / determinant]
        for x, y in numerator
    ]
