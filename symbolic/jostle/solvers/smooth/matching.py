"""Join the sectors into scattering solutions, and estimate what each adds to the error of T."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_banded

from jostle.solvers.smooth.elastic import elastic
from jostle.solvers.smooth.equation import EPSILON, NOISE, Complex, Equation, Real
from jostle.solvers.smooth.free_waves import outgoing
from jostle.solvers.smooth.sectors import CURVATURE, QUADRATURE, SLOPE, VALUE, Sectors


class Solution(NamedTuple):
    t_matrix: Complex
    truncation: Real  # (sector, open channel, open channel)
    rounding: Real  # (open channel, open channel)


def matched(equation: Equation, sectors: Sectors) -> Solution:
    """Outside, Ψ = K^(−½) (ĵ + ĥ⁺ T) and S = 1 + 2iT, where ĥ⁺ decays in a closed channel."""
    size, is_open = equation.channels, equation.is_open
    k, radius = equation.wave_numbers, sectors.edges[-1, 1]
    log_derivative, inverse = outgoing(equation.l, k * radius)
    source = (np.sqrt(k) * inverse)[is_open]  # of Ψ′ − (ĥ⁺′/ĥ⁺) Ψ, by the Wronskian

    root = np.sqrt(sectors.scales[-1, 1])
    ratio = 1j * log_derivative / (radius * root**2)
    drive = (2 / (root * (1 - ratio)))[:, None] * np.eye(size)[:, is_open] * source
    outward, inward = _amplitudes(sectors.scattering, -(1 + ratio) / (1 - ratio), drive)
    at_edge = (outward[-1] - inward[-1]) / (2j * root[:, None])
    t_matrix = source[:, None] * at_edge[is_open]  # off the diagonal

    entering = np.concatenate([outward[:-1], inward[1:]], axis=1)
    unknowns = sectors.unknowns @ entering[:, None]
    psi, slope, curvature = (
        (matrix @ unknowns.reshape(*unknowns.shape[:2], -1)).reshape(unknowns.shape)
        / (np.diff(sectors.edges) / 2)[..., None, None] ** order
        for order, matrix in enumerate((VALUE, SLOPE, CURVATURE))
    )
    psi[0, 0] = 0
    truncation, rounding = _errors(sectors, psi, curvature, entering, np.ones(psi[:, 0].shape))

    diagonal = elastic(equation, sectors, psi, slope, rounding.diagonal(0, 1, 2))
    its_truncation, its_rounding = _errors(sectors, psi, curvature, entering, diagonal.exposure)
    a = np.arange(len(source))
    t_matrix[a, a] = diagonal.t
    truncation[:, a, a] = its_truncation[:, a, a] + diagonal.truncation
    rounding[:, a, a] = its_rounding[:, a, a] + diagonal.rounding
    return Solution((t_matrix + t_matrix.T) / 2, truncation, rounding.sum(axis=0))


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


def _errors(
    sectors: Sectors, psi: Complex, curvature: Complex, entering: Complex, exposure: Real
) -> tuple[Real, Real]:
    """A residual ρ = Ψ″ − WΨ changes T by ∫ (exposure × Ψ)ᵀρ dr, and so does the rounding of W.

    The residual vanishes at the Gauss points and peaks at the ends, where it also shows a jump of
    the potential anywhere in the sector. Weighting it with Ψ spares the places that the solution
    does not reach, such as a repulsive core.
    """
    half = (np.diff(sectors.edges) / 2)[..., None]
    residual = abs(curvature[:, [0, -1]] - sectors.w_ends @ psi[:, [0, -1]])
    residual[sectors.edges == 0] = 0
    peak = abs(psi).max(axis=1)
    excess = np.maximum(0, residual.max(axis=1) - NOISE * sectors.w_size @ peak)
    truncation = half * (exposure * peak).mT @ excess
    mean = np.einsum("p,spci->sci", QUADRATURE / 2, abs(psi))
    rounding = 2 * EPSILON * half * (exposure * mean).mT @ sectors.w_size @ mean
    rounding += EPSILON / 2 * (np.tile(exposure, (1, 2, 1)) * abs(entering)).mT @ abs(entering)
    return truncation + truncation.mT, rounding
