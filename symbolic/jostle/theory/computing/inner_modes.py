"""The inner modes of the coupled wells, in a form for weak coupling."""

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Abs, Expr, I, Piecewise, exp
from sympy import ImmutableMatrix as Matrix

from jostle.algebra.catalogue import Derivation, Divisor
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared, Conj, D, L, P, Q, Ratio, w
from jostle.theory.computing import dwba
from jostle.theory.computing.single_channel import barrier, jost_divisor, turned_jost
from jostle.theory.inner_modes import splitting
from jostle.theory.single_channel import reduced_jost
from jostle.theory.symbols import BOTH_OPEN, coupling, depth, depth2, gap, k, k2, spacing, z, z2


@dataclass(frozen=True)
class StableModes:
    """The inner modes for computing: ``a`` joins channel 1, and ``b`` channel 2, as v tends to 0.

    Built from the tangent ``t`` of the smaller mixing angle, they lose no digits at weak coupling.
    """

    l: Expr
    t: Expr

    @classmethod
    def of(cls, l: Expr) -> "StableModes":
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
        ratio = Piecewise((Ratio(k2, k), Abs(k) > 0), (1 + Ratio(k2 - k, k), True))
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
    def det(self) -> Expr:
        """The Jost determinant without its factor exp(i(k + k2))."""
        return self.divisors[0].value

    @property
    def divisors(self) -> list[Divisor]:
        """``det``, with its noise."""

        def factor(i: int, mode: Named) -> Divisor:
            return jost_divisor(self.l, self.g(i)[mode == self.b], (k, k2)[i], mode)

        return [self._determinant(factor)]

    def modulus(self, d: Derivation) -> tuple[Expr, list[Divisor]]:
        """abs(det)**2 for two open channels, and the divisors in it."""

        scale = Named("scale", 1 / w(self.l, 0))  # keeps the products in range at high l

        def factor(i: int, mode: Named) -> Divisor:
            return turned_jost(self.l, f"h{i + 1}{mode.name}", (k, k2)[i], mode, scale)

        det = self._determinant(factor)
        turn = scale**2 * P(self.l, k) * P(self.l, k2)
        d.lemma(det.value, turn * Conj(self.det), assuming=BOTH_OPEN)
        first, second = (Named("turned", scale**2 * barrier(self.l, x)) for x in (k, k2))
        return AbsSquared(det.value) / (first * second), [det]

    def _determinant(self, factor: Callable[[int, Named], Divisor]) -> Divisor:
        """From the ``factor`` of each channel on each mode."""

        def term(first: Divisor, second: Divisor) -> Divisor:
            noise = first.noise * AbsSquared(second.value) + second.noise * AbsSquared(first.value)
            return Divisor(first.value * second.value, noise)

        major = term(factor(0, self.a), factor(1, self.b))
        minor = term(factor(0, self.b), factor(1, self.a))
        det = Named("det", self.mix(major.value, minor.value))
        return Divisor(det, major.noise + self.t**4 * minor.noise)

    @property
    def transition(self) -> Named:
        return dwba.transition(self.l, self.a, self.b)

    @property
    def s12(self) -> Expr:
        return dwba.stable_s12(self.transition, self.det)

    def elastic(self, i: int) -> Named:
        """(S_ii - 1) / (2i k_i**(2l + 1)), which stays accurate beside a narrow resonance."""
        (born_a, born_b), (g_a, g_b, _) = self.born(i), self.g(1 - i)
        terms = (born_a * g_b, born_b * g_a) if i == 0 else (born_b * g_a, born_a * g_b)
        return Named(f"elastic{i + 1}", exp(-I * (k, k2)[i]) * self.mix(*terms) / self.det)
