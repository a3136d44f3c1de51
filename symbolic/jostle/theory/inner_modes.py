"""The two modes into which the channels decouple inside the well, on paper and for computing."""

from dataclasses import dataclass

from sympy import (
    Expr,
    I,
    Piecewise,
    atan2,
    cos,
    diag,
    exp,
    sin,
    sqrt,
)
from sympy import ImmutableMatrix as Matrix

from jostle.theory import dwba
from jostle.theory.algebra.catalogue import Divisor
from jostle.theory.algebra.functions import AbsSquared, D, L, P, Q, Ratio
from jostle.theory.algebra.names import Named
from jostle.theory.single_channel import jost_divisor, reduced_jost
from jostle.theory.symbols import (
    coupling,
    depth,
    depth2,
    gap,
    k,
    k2,
    spacing,
    z,
    z2,
)

alpha = Named("alpha", atan2(2 * coupling, spacing) / 2, r"\alpha")
splitting = Named("splitting", sqrt(spacing**2 + 4 * coupling**2), r"\Omega")
q_plus = Named("q_plus", sqrt((z + z2 - splitting) / 2), "q_{+}")
q_minus = Named("q_minus", sqrt((z + z2 + splitting) / 2), "q_{-}")
MODES = (alpha, q_plus, q_minus)

INSIDE = Matrix([[z, -coupling], [-coupling, z2]])  # E - V
ROTATION = Matrix([[cos(alpha), -sin(alpha)], [sin(alpha), cos(alpha)]])


def mixed(plus: Expr, minus: Expr) -> Matrix:
    """The matrix that is ``plus`` on one inner mode and ``minus`` on the other."""
    return (ROTATION * diag(plus, minus) * ROTATION.T).applyfunc(
        lambda element: element.collect(cos(alpha) * sin(alpha))
    )


@dataclass(frozen=True)
class Stable:
    """The inner modes for computing: ``a`` joins channel 1, and ``b`` channel 2, as v tends to 0.

    Built from the tangent ``t`` of the smaller mixing angle, they lose no digits at weak coupling.
    """

    l: Expr
    t: Expr

    @classmethod
    def of(cls, l: Expr) -> "Stable":
        signed = Named("signed", Piecewise((splitting, spacing <= 0), (-splitting, True)))
        return cls(l, Named("t", Ratio(2 * coupling, signed - spacing)))

    @property
    def a(self) -> Named:
        return Named("a", z + coupling * self.t)

    @property
    def b(self) -> Named:
        return Named("b", z2 - coupling * self.t)

    def mix(self, major: Expr, minor: Expr) -> Expr:
        """cos**2 major + sin**2 minor."""
        return Named("cos_squared", 1 / (1 + self.t**2)) * (major + self.t**2 * minor)

    def matrix(self, at_a: Expr, at_b: Expr, difference: Expr) -> Matrix:
        """A function of E - V, from its values on the modes and their divided difference."""
        off = -coupling * difference
        return Matrix([[self.mix(at_a, at_b), off], [off, self.mix(at_b, at_a)]])

    def g(self, i: int) -> tuple[Named, Named, Named]:
        """exp(-ik) f in channel i on the two modes, and the divided difference."""
        l, outer, a, b = self.l, (k, k2)[i], self.a, self.b
        difference = D(l - 1, a, b) * P(l, outer) - D(l, a, b) * Q(l, outer)
        values = reduced_jost(l, outer, a), reduced_jost(l, outer, b), difference
        on_a, on_b, between = (
            Named(f"g{i + 1}{m}", v) for m, v in zip(("a", "b", "ab"), values, strict=True)
        )
        return on_a, on_b, between

    def jost_matrix(self) -> Matrix:
        rows = [exp(I * (k, k2)[i]) * self.matrix(*self.g(i))[i, :] for i in range(2)]
        # k2/k, which is 1 for gap = 0 even at k = 0
        ratio = Piecewise((Ratio(k2, k), k > 0), (1 + Ratio(k2 - k, k), True))
        weight = Named("weight", ratio ** (self.l + 1))
        return Matrix(2, 2, lambda i, j: weight ** (j - i) * rows[i][j])

    def born(self, i: int) -> tuple[Named, Named]:
        """-Im f / k**(2l + 1) in channel i on the two modes."""
        energy = Named(f"energy{i + 1}", (k**2, k**2 + gap)[i])
        shift = coupling * self.t
        depths = (
            (depth + shift, depth2 + gap - shift)
            if i == 0
            else (depth - gap + shift, depth2 - shift)
        )
        return (
            Named(f"born{i + 1}a", depths[0] * L(self.l, energy, self.a)),
            Named(f"born{i + 1}b", depths[1] * L(self.l, energy, self.b)),
        )

    @property
    def det(self) -> Named:
        """The Jost determinant without its factor exp(i(k + k2))."""
        (g1a, g1b, _), (g2a, g2b, _) = self.g(0), self.g(1)
        return Named("det", self.mix(g1a * g2b, g1b * g2a))

    @property
    def divisors(self) -> list[Divisor]:
        """``det``, with the noise of each factor in its two terms."""

        def noise(first: Named, second: Named) -> Expr:
            """Of channel 1 on the mode ``first``, times channel 2 on the mode ``second``."""
            g1, g2 = self.g(0)[first == self.b], self.g(1)[second == self.b]
            one, two = jost_divisor(self.l, g1, k, first), jost_divisor(self.l, g2, k2, second)
            return one.noise * AbsSquared(g2) + two.noise * AbsSquared(g1)

        return [Divisor(self.det, noise(self.a, self.b) + self.t**4 * noise(self.b, self.a))]

    @property
    def transition(self) -> Named:
        return dwba.transition(self.l, self.a, self.b)

    def elastic(self, i: int) -> Named:
        """(S_ii - 1) / (2i k_i**(2l + 1)), which stays accurate beside a narrow resonance."""
        (born_a, born_b), (g_a, g_b, _) = self.born(i), self.g(1 - i)
        terms = (born_a * g_b, born_b * g_a) if i == 0 else (born_b * g_a, born_a * g_b)
        return Named(f"elastic{i + 1}", exp(-I * (k, k2)[i]) * self.mix(*terms) / self.det)
