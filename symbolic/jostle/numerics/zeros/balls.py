"""The Jost function on balls, and a bound on its slope throughout a disc.

The slope f' = -depth exp(ik) k P_(l-1)(k) u_(l+1)(z) is a product (``theory/zeros.py``), so that
bounding each factor bounds it closely, however much the two terms of f itself cancel.
"""

import math
from functools import cache
from types import SimpleNamespace
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from jostle.balls.arithmetic import BITS, Ball, complex_ball, precision
from jostle.errors import InputError, VerificationError
from jostle.exact import Exact, exact
from jostle_kernels import entire_mp

LEAST_DEPTH, MOST_DEPTH = 1e-100, 1e8
MAX_BITS = 1 << 18
_I = acb(0, 1)
_routines: Any = entire_mp  # generated code has no annotations


def checked_depth(value: object, name: str = "depth") -> Exact:
    """A depth at which zeros can be sought. It may be 0, where there are none."""
    depth = exact(name, value)
    if depth.imag:
        raise InputError(f"{name} must be real, not {value}")
    if depth.real and not LEAST_DEPTH * (1 - 1e-9) <= abs(depth.real) <= MOST_DEPTH:
        raise InputError(
            f"zeros are found for {LEAST_DEPTH:g} <= abs({name}) <= {MOST_DEPTH:g},"
            f" not {value!s:.60}"
        )
    return depth


@cache
def _polynomials(l: int) -> tuple[Ball, Ball, Ball]:
    """P_l, Q_l and Q_l/k, whose coefficients are Gaussian integers and exact."""
    with precision(BITS + 8 * l):
        q, p = _routines.hankel_polynomials(SimpleNamespace(j=_I), l, acb_poly([0, 1]))
        return acb_poly([1]) * p, q, acb_poly(q.coeffs()[1:])


@cache
def axis_polynomial(l: int) -> Ball:
    """P_l(iy), a polynomial in y with positive integer coefficients."""
    with precision(BITS + 8 * l):
        return fmpz_poly(
            [(c * _I**n).unique_fmpz() for n, c in enumerate(_polynomials(l)[0].coeffs())]
        )


@cache
def hankel_roots(l: int) -> tuple[Ball, ...]:
    """The zeros of P_l, which all lie below the real axis."""
    with precision():
        return tuple(_I * root for root, _ in axis_polynomial(l).complex_roots())


@cache
def _double_factorial(n: int) -> int:
    return math.prod(range(n, 1, -2))


def u_triple(l: int, z: Ball) -> tuple[Ball, Ball, Ball]:
    """u_(l-1)(z), u_l(z) and u_(l+1)(z)."""
    if abs(z) > l * l + 1:
        # Either root serves. This choice keeps the ball away from the branch cut.
        q = z.sqrt() if z.real > 0 else _I * (-z).sqrt()
        sine, below = q.sin_cos()
        here = sine / q
        for n in range(l):
            below, here = here, ((2 * n + 1) * here - below) / z
        return below, here, ((2 * l + 1) * here - below) / z
    here, above = ((-z / 4).hypgeom_0f1(n + 1.5) / _double_factorial(2 * n + 1) for n in (l, l + 1))
    return (2 * l + 1) * here - z * above, here, above


class Sample(NamedTuple):
    """The Jost function at one point, with the parts that it is made of."""

    k: Ball
    value: Ball
    slope: Ball
    z: Ball
    u: Ball
    u_above: Ball


class Jost:
    """The Jost function of one well. ``bits`` is the least precision found to be of use."""

    def __init__(self, l: int, depth: Exact) -> None:
        self.l, self.depth, self.bits = l, depth, BITS
        self._p, self._q, self._q_over_k = _polynomials(l)
        self._roots = (acb(0), *hankel_roots(l - 1)) if l else ()
        self._depths: dict[int, Ball] = {}

    def __str__(self) -> str:
        return f"the Jost function at l = {self.l}, depth = {float(self.depth.real):.17g}"

    def _depth(self) -> Ball:
        if ctx.prec not in self._depths:
            self._depths[ctx.prec] = complex_ball(self.depth)
        return self._depths[ctx.prec]

    def at(self, k: Ball) -> Sample:
        """f and f' at the current precision."""
        depth = self._depth()
        z = k * k + depth
        below, here, above = u_triple(self.l, z)
        wave = (_I * k).exp()
        value = wave * (below * self._p(k) - here * self._q(k))
        return Sample(k, value, -depth * wave * self._q_over_k(k) * above, z, here, above)

    def depth_slope(self, at: Sample) -> Ball:
        """The derivative of f with respect to the depth."""
        return (_I * at.k).exp() * (at.u_above * self._q(at.k) - at.u * self._p(at.k)) / 2

    def accurately(self, k: Ball, bits: int = 16) -> Sample:
        """f to so many bits, at an exact point that is not a zero."""
        working = self.bits
        while True:
            with precision(working):
                sample = self.at(k)
            if sample.value.rel_accuracy_bits() >= bits:
                self.bits = min(working, max(self.bits, 8 * BITS))
                return sample
            working = self.raised(working, k)

    def raised(self, bits: int, k: Ball) -> int:
        """The next precision to try at ``k``."""
        if bits >= MAX_BITS:
            raise VerificationError(f"{bits:,} bits do not resolve {self} near k = {complex(k):g}")
        return min(2 * bits, MAX_BITS)

    def steepest(self, at: Sample, radius: float) -> Ball:
        """A ball whose upper end bounds abs(f') within ``radius`` of the sample."""
        r = arb(radius)
        bound = abs(self._depth()) * (r - at.k.imag).exp()
        for root in self._roots:
            bound *= abs(at.k - root) + r
        return bound * self._largest_u(at, r * (2 * abs(at.k) + r))

    def _largest_u(self, at: Sample, reach: Ball) -> Ball:
        """A bound on abs(u_(l+1)) within ``reach`` of the sample's z."""
        size, n = abs(at.z), 2 * self.l + 3
        bound = None
        if size > 2 * reach:
            # Gronwall's inequality for the pair (u_l, s u_(l+1)), which obeys a linear equation
            # in z with coefficients of at most (s + n)/(2 abs(z)), if s**2 >= abs(z).
            s = size.sqrt() + (n - 2)
            growth = reach * (s + n) / (2 * (size - reach))
            bound = (abs(at.u) / s).max(abs(at.u_above)) * growth.exp()
            if growth < 1:
                return bound
        # Term by term, the power series is smaller than that of either exponential.
        size = (size + reach).upper()
        series = size.sqrt().min(size / (2 * n + 4)).exp() / _double_factorial(n)
        return series if bound is None else series.min(bound)
