"""Join the sectors into scattering solutions, and estimate what each adds to the error of S."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_banded

from jostle.numerics.smooth.equation import EPSILON, Complex, Equation, Real
from jostle.numerics.smooth.sectors import CURVATURE, QUADRATURE, VALUE, Sectors

_NOISE = 200 * EPSILON  # of a residual, relative to the terms that cancel in it


class Solution(NamedTuple):
    s_matrix: Complex
    truncation: Real  # (sector, open channel, open channel)
    rounding: Real  # (open channel, open channel)


def matched(equation: Equation, sectors: Sectors) -> Solution:
    """Outside, Ψ = K^(−½) (ĵ + ĥ⁺ T) and S = 1 + 2iT, where ĥ⁺ decays in a closed channel."""
    size, is_open = equation.channels, equation.is_open
    k, radius = equation.wave_numbers, sectors.edges[-1, 1]
    log_derivative, inverse, turn = _outgoing(equation.l, k * radius)
    source = (np.sqrt(k) * inverse)[is_open]  # of Ψ′ − (ĥ⁺′/ĥ⁺) Ψ, by the Wronskian

    root = np.sqrt(sectors.scales[-1, 1])
    ratio = 1j * log_derivative / (radius * root**2)
    drive = (2 / (root * (1 - ratio)))[:, None] * np.eye(size)[:, is_open] * source
    outward, inward = _amplitudes(sectors.scattering, -(1 + ratio) / (1 - ratio), drive)
    at_edge = (outward[-1] - inward[-1]) / (2j * root[:, None])
    s_matrix = np.diag(turn[is_open]) + 2j * source[:, None] * at_edge[is_open]

    entering = np.concatenate([outward[:-1], inward[1:]], axis=1)
    truncation, rounding = _errors(sectors, sectors.unknowns @ entering[:, None])
    rounding += EPSILON * (abs(entering).mT @ abs(entering)).sum(axis=0)
    return Solution((s_matrix + s_matrix.T) / 2, truncation, rounding)


def _outgoing(l: int, x: Complex) -> tuple[Complex, Complex, Complex]:
    """x ĥ⁺′/ĥ⁺, 1/ĥ⁺ and ĥ⁻/ĥ⁺, the last two for real x. Ratios cannot overflow at small x."""
    lower = 1j * x  # x ĥ⁺ of the order below, over ĥ⁺
    inverse = np.exp(-1j * x.real)
    turn = inverse**2
    for order in range(l):
        step = 2 * order + 1 - lower
        lower, inverse, turn = x * x / step, inverse * x / step, turn * step.conj() / step
    return lower - l, inverse, turn


def _amplitudes(
    scattering: Complex, reflection: Complex, drive: Complex
) -> tuple[Complex, Complex]:
    """The outward and the inward amplitudes, as (edge, channel, incident channel).

    They are equal at the first edge, where Ψ = 0. At the last,
    inward = reflection × outward + drive.
    """
    count, size = len(scattering), len(reflection)
    reach = 3 * size - 1
    bands = np.zeros((2 * reach + 1, 2 * size * (count + 1)), complex)

    # Edge by edge the unknowns are outward, then inward; each has a row that says what makes it.
    bands[reach] = 1
    bands[reach - size, size : 2 * size] = -1
    bands[reach + size, -2 * size : -size] = -reflection
    rows = np.arange(size, 3 * size)[:, None]
    columns = np.r_[0:size, 3 * size : 4 * size]
    starts = 2 * size * np.arange(count)[:, None, None]
    bands[reach + rows - columns, starts + columns] = -scattering
    right = np.zeros((bands.shape[1], drive.shape[1]), complex)
    right[-size:] = drive
    found = solve_banded((reach, reach), bands, right, check_finite=False)
    edges = np.asarray(found, complex).reshape(count + 1, 2, size, -1)
    return edges[:, 0], edges[:, 1]


def _errors(sectors: Sectors, unknowns: Complex) -> tuple[Real, Real]:
    """A residual ρ = Ψ″ − WΨ changes S by 2 ∫ Ψᵀρ dr, and so does the rounding of W.

    The residual vanishes at the Gauss points and peaks at the ends, where it also shows a jump of
    the potential anywhere in the sector. Weighting it with Ψ spares the places that the solution
    does not reach, such as a repulsive core.
    """
    half = (np.diff(sectors.edges) / 2)[..., None]
    flat = unknowns.reshape(*unknowns.shape[:2], -1)
    psi = (VALUE @ flat).reshape(unknowns.shape)
    curvature = (CURVATURE[[0, -1]] @ flat).reshape(psi[:, :2].shape) / half[..., None] ** 2
    residual = abs(curvature - sectors.w_ends @ psi[:, [0, -1]])
    residual[sectors.edges == 0] = 0
    peak = abs(psi).max(axis=1)
    excess = np.maximum(0, residual.max(axis=1) - _NOISE * sectors.w_size @ peak)
    truncation = 2 * half * peak.mT @ excess
    mean = np.einsum("p,spci->sci", QUADRATURE / 2, abs(psi))
    rounding = 4 * EPSILON * (half * mean.mT @ sectors.w_size @ mean).sum(axis=0)
    return truncation + truncation.mT, rounding
