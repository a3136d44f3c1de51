"""An enclosure of the S-matrix of concentric shells.

A layer is described by the slopes that the values at its two faces bring about. Unlike the
solutions themselves, these matrices stay moderate under a thick barrier.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from flint import acb, acb_mat, arb, arb_mat

from jostle.balls.arithmetic import Ball, Number, as_ball
from jostle.balls.bessel import Pair, hankel_polynomials, u_pair, w_pair
from jostle.balls.matrices import Matrix, diagonal, functions_of
from jostle.balls.operations import sqrt


@dataclass(frozen=True)
class Shell:
    """Its outer radius and E − V, as exact rationals."""

    radius: Number
    kinetic: Matrix


class _Layer(NamedTuple):
    """From radius a to b: Φ′(a) = acrossᵀ Φ(b) − near Φ(a), Φ′(b) = far Φ(b) − across Φ(a)."""

    near: Matrix
    across: Matrix
    far: Matrix


def open_elements(l: int, outside: Sequence[Number], shells: Sequence[Shell]) -> list[Ball]:
    """The elements of S between open channels, row by row. ``outside`` holds each channel's k².

    S = 1 + 2iT, where outside Ψ = K^(−½) (ĵ + ĥ⁺ T) and ĥ⁺ decays in a closed channel.
    """
    y, radius = acb_mat(_layer(l, 0, shells).far), shells[-1].radius
    outgoing = [_outgoing(l, square, radius) for square in outside]
    values, slopes = zip(*(_regular(l, square, radius) for square in outside), strict=True)
    mismatch = diagonal([slope / value for value, slope in outgoing]) - y
    scattered = mismatch.solve(y * diagonal(values) - diagonal(slopes), nonstop=True)
    flux = {i: arb(z).root(4) ** (2 * l + 1) for i, z in enumerate(outside) if z > 0}
    return [
        int(i == j) + acb(0, 2) * flux[i] * flux[j] * scattered[i, j] / outgoing[i][0]
        for i, j in product(flux, flux)
    ]


def _layer(l: int, inner: Number, shells: Sequence[Shell]) -> _Layer:
    """Joined by halves: one shell after another, the balls would widen at every shell."""
    if len(shells) > 1:
        first, second = shells[: len(shells) // 2], shells[len(shells) // 2 :]
        return _joined(_layer(l, inner, first), _layer(l, first[-1].radius, second))
    (shell,) = shells
    if inner:
        return _Layer(*functions_of(shell.kinetic, lambda z: _crossing(l, z, inner, shell.radius)))
    (far,) = functions_of(shell.kinetic, lambda z: [_log_derivative(l, z, shell.radius)])
    nothing = arb_mat(far.nrows(), far.ncols())
    return _Layer(nothing, nothing, far)


def _joined(inner: _Layer, outer: _Layer) -> _Layer:
    """The value at the common face is that which makes the slope continuous."""
    stiffness = inner.far + outer.near
    from_inside = stiffness.solve(inner.across, nonstop=True)
    from_outside = stiffness.solve(outer.across.transpose(), nonstop=True)
    return _Layer(
        inner.near - inner.across.transpose() * from_inside,
        outer.across * from_inside,
        outer.far - outer.across * from_outside,
    )


def _log_derivative(l: int, z: Number, r: Number) -> Ball:
    value, slope = _regular(l, z, r)
    return slope / value


def _crossing(l: int, z: Number, a: Number, b: Number) -> tuple[Ball, Ball, Ball]:
    """(near, across, far) of one channel with k² = z, from two solutions of Wronskian 1."""
    # Under a barrier the standing waves both grow, and their difference would cancel.
    second = _decaying if z * b * b < -1 else _irregular
    (ua, dua), (ub, dub) = (_regular(l, z, r) for r in (a, b))
    (va, dva), (vb, dvb) = (second(l, z, r) for r in (a, b))
    scale = 1 / (ua * vb - ub * va)
    return (dva * ub - dua * vb) * scale, -scale, (dvb * ua - dub * va) * scale


def _regular(l: int, z: Number, r: Number) -> Pair:
    """ĵ(kr)/k^(l+1) and its derivative, for z = k² of either sign."""
    below, here = u_pair(l, z * r * r)
    power = as_ball(r) ** l
    return power * r * here, power * (below - l * here)


def _irregular(l: int, z: Number, r: Number) -> Pair:
    """kˡ n̂(kr) and its derivative."""
    below, here = w_pair(l, z * r * r)
    power = as_ball(r) ** l
    return here / power, (z * r * r * below - l * here) / (power * r)


def _outgoing(l: int, z: Number, r: Number) -> Pair:
    """kˡ ĥ⁺(kr) and its derivative, which are finite at k = 0."""
    x = acb(sqrt(z) * r)
    q, p = hankel_polynomials(l, x)
    scale = (acb(0, 1) * x).exp() / as_ball(r) ** l
    return scale * p, scale * (q - l * p) / r


def _decaying(l: int, z: Number, r: Number) -> Pair:
    value, slope = _outgoing(l, z, r)
    return value.real, slope.real
