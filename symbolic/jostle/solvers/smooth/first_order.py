"""What the tail adds to T in first order: −∫ ΨᵀUΨ dr, with Ψ the solution of the cut potential.

Past its centrifugal barrier a wave is split into e^(±ikr) times smooth amplitudes. Those are
interpolated and the exponentials integrated exactly (Filon's rule), so that a panel may hold any
number of wavelengths.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import spherical_jn

from jostle.solvers.smooth.equation import EPSILON, NOISE, TINY, Complex, Equation, Real
from jostle.solvers.smooth.free_waves import outgoing, regular
from jostle.solvers.smooth.sectors import MISFIT, NODES, QUADRATURE, TO_LEGENDRE, radii_in
from jostle.solvers.smooth.tail import Tail

_MAX_ROUNDS = 60
_REST = 10  # last panels that what lies beyond them adds up to, if it falls as 1/r^1.5 or faster


class TailTerm(NamedTuple):
    t_matrix: Complex
    error: Real
    second_order: Real  # its size only


class _Wave(NamedTuple):
    """amplitude × exp(i frequency r)."""

    amplitude: Complex  # (panel, point, open channel, incident channel)
    frequency: Real  # (panel, open channel)


def first_order(
    equation: Equation, tail: Tail, inside: Complex, aim: float
) -> tuple[Tail, TailTerm]:
    """The tail with finer panels where it needed them, and what it adds to the T of ``inside``."""
    budget = min(4000, 200_000 // equation.channels**2)
    for rounds_left in reversed(range(_MAX_ROUNDS)):
        waves = _waves(equation, tail, inside)
        parts, truncation, rounding = _integrals(equation, tail, waves)
        t_matrix, noise = -parts.sum(axis=0), rounding.sum(axis=0)
        allowed = np.maximum(aim * abs(inside + t_matrix), noise) + TINY
        coarse = (truncation > allowed / len(parts)).any(axis=(1, 2))
        done = (truncation.sum(axis=0) <= allowed).all()
        if done or not rounds_left or len(parts) + coarse.sum() > budget:
            break
        tail = tail.refined(equation, coarse)
    error = truncation.sum(axis=0) + noise + _REST * abs(parts[-1])
    return tail, TailTerm((t_matrix + t_matrix.T) / 2, error, _second_order(equation, tail, waves))


def _waves(equation: Equation, tail: Tail, t_matrix: Complex) -> tuple[_Wave, _Wave]:
    """Two waves that add up to Ψ = K^(−½) (ĵ + ĥ⁺ T)."""
    k = equation.wave_numbers.real[equation.is_open]
    unit, root = np.eye(len(k)), np.sqrt(k)[:, None]
    x = radii_in(tail.edges)[..., None] * k
    is_past = x[:, 0] > equation.l + 1  # Under the barrier ĥ⁺ − ĥ⁻ would cancel.
    inverse = outgoing(equation.l, x.astype(complex))[1][..., None]
    inverse[abs(inverse) < TINY] = 1  # T has underflowed too

    whole = regular(equation.l, x)[..., None] * unit + t_matrix / inverse
    smooth = np.exp(-1j * x)[..., None] / inverse
    split = is_past[:, None, :, None]
    smooth = np.where(split, smooth, 0)
    outward = np.where(split, smooth * (unit / 2j + t_matrix), whole).astype(complex)
    inward = (-smooth.conj() * unit / 2j).astype(complex)
    return _Wave(outward / root, k * is_past), _Wave(inward / root, -k * is_past)


def _integrals(
    equation: Equation, tail: Tail, waves: tuple[_Wave, _Wave]
) -> tuple[Complex, Real, Real]:
    """∫ ΨᵀUΨ dr over each panel, with the errors from truncation and from rounding."""
    own = np.flatnonzero(equation.is_open)
    u = tail.interaction[..., own[:, None], own]
    blur = equation.blur[own[:, None], own] * (u != 0)
    half = (np.diff(tail.edges) / 2)[..., None]
    middle = tail.edges.mean(axis=1)[:, None, None]
    parts, truncations, roundings = [], [], []
    for left, right in product(waves, waves):
        frequency = left.frequency[:, :, None] + right.frequency[:, None, :]
        weights = _filon(frequency * half) * (half * np.exp(1j * frequency * middle))[:, None]
        parts.append((left.amplitude.mT @ (weights * u) @ right.amplitude).sum(axis=1))

        length = (2 * half / (1 + abs(frequency) * half / 2))[:, None]  # that does not cancel
        values = left.amplitude.mT @ (length * u) @ right.amplitude
        misfit = abs(np.einsum("ep,spab->seab", MISFIT, values)).max(axis=1)
        jitter = EPSILON * (4 + 2 * equation.l + abs(frequency) * middle)[:, None]
        sizes = abs(left.amplitude.mT), abs(right.amplitude)
        noise = sizes[0] @ (length * (10 * NOISE * abs(u) + 100 * blur)) @ sizes[1]
        truncations.append(np.maximum(0, misfit - noise.max(axis=1)))
        rounding = sizes[0] @ (abs(weights) * (jitter * abs(u) + blur)) @ sizes[1]
        roundings.append(rounding.sum(axis=1))
    return np.sum(parts, axis=0), np.sum(truncations, axis=0), np.sum(roundings, axis=0)


def _filon(omega: Real) -> Complex:
    """Weights for ∫ f(x) e^(iωx) dx over [−1, 1], along a new second axis.

    They follow from ∫ Pₙ(x) e^(iωx) dx = 2 iⁿ jₙ(ω).
    """
    orders = np.arange(NODES)
    distinct, places = np.unique(abs(omega.ravel()), return_inverse=True)
    moments = 2 * np.array([1, 1j, -1, -1j])[orders % 4] * spherical_jn(orders, distinct[:, None])
    weights = np.pad(moments @ TO_LEGENDRE, ((0, 0), (1, 1)))[places.reshape(omega.shape)]
    return np.moveaxis(np.where(omega[..., None] < 0, weights.conj(), weights), -1, 1)


def _second_order(equation: Equation, tail: Tail, waves: tuple[_Wave, _Wave]) -> Real:
    """The size of the terms in U² that do not oscillate.

    A coupling to another channel induces the potential U²/gap, which may be the longest tail there
    is. Without a gap, the wave responds over a range r instead.
    """
    is_open, k = equation.is_open, abs(equation.wave_numbers)
    r = radii_in(tail.edges)[..., None, None]
    gaps = abs(equation.thresholds[is_open, None] - equation.thresholds)
    coupling = abs(tail.interaction[:, :, is_open]) / np.sqrt(gaps + (k + 1 / r) / r)
    in_step = abs(k[is_open, None] - k[is_open]) * r < equation.l + 1
    envelope = abs(waves[0].amplitude) + abs(waves[1].amplitude)
    density = envelope.mT @ (in_step * (coupling @ coupling.mT)) @ envelope
    return np.asarray(np.einsum("sp,spab->ab", np.diff(tail.edges) / 2 * QUADRATURE, density))
