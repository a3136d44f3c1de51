"""The Jost function on balls, and a bound on its slope throughout a disc.

The slope f' = -depth exp(ik) k P_(l-1)(k) u_(l+1)(z) is a product (``theory/zeros.py``), so that
bounding each factor bounds it closely, however much the two terms of f itself cancel.
"""

from functools import cache

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from jostle.balls.arithmetic import BITS, Ball, complex_ball, precision
from jostle.balls.bessel import double_factorial, hankel_polynomials, u_pair
from jostle.errors import InputError
from jostle.exact import Exact, exact
from jostle.zeros.analytic import Analytic, Sample
from jostle_kernels import rules

LEAST_DEPTH, MOST_DEPTH = 1e-100, 1e8
_I = acb(0, 1)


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
        q, p = hankel_polynomials(l, acb_poly([0, 1]))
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


class Jost(Analytic):
    """The Jost function of one well."""

    def __init__(self, l: int, depth: Exact) -> None:
        self.l, self.depth = l, depth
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
        here, above = u_pair(self.l + 1, z)
        below = rules.u_lowered(self.l, z, here, above)
        wave = (_I * k).exp()
        value = wave * (below * self._p(k) - here * self._q(k))
        return Sample(k, value, -depth * wave * self._q_over_k(k) * above, z, here, above)

    def depth_slope(self, at: Sample) -> Ball:
        """The derivative of f with respect to the depth."""
        return (_I * at.k).exp() * (at.u_above * self._q(at.k) - at.u * self._p(at.k)) / 2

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
        series = size.sqrt().min(size / (2 * n + 4)).exp() / double_factorial(n)
        return series if bound is None else series.min(bound)
