"""The wave functions of the coupled wells, on the stable inner modes."""

from sympy import Abs, Expr, I, Piecewise, exp

from jostle.algebra.catalogue import Derivation
from jostle.algebra.names import Named
from jostle.algebra.special_functions import D, L, P, Ratio, Re, u
from jostle.theory import coupled_waves
from jostle.theory.computing.coupled import with_determinant
from jostle.theory.computing.inner_modes import StableModes
from jostle.theory.coupled_waves import OUTER, by_elements
from jostle.theory.symbols import coupling, gap, k, k2, r, spacing


def _modes_at_r(stable: StableModes) -> tuple[Expr, Expr, Expr]:
    """u on the two inner modes at r, and their divided difference."""
    a, b = Named("a_r", stable.a * r**2), Named("b_r", stable.b * r**2)
    return u(stable.l, a), u(stable.l, b), r**2 * D(stable.l, a, b)


def _free(l: Expr, i: int) -> tuple[Named, Named]:
    """j / k**(l + 1) and k**l h+ in channel i."""
    x = Named(f"x{i + 1}", OUTER[i] * r)
    regular = r ** (l + 1) * u(l, Named(f"x{i + 1}_squared", (k**2, k**2 + gap)[i] * r**2))
    return Named(f"regular{i + 1}", regular), Named(f"outgoing{i + 1}", exp(I * x) * P(l, x) / r**l)


@coupled_waves.regular_solution.computed_as
def regular_solution(d: Derivation, l: Expr) -> None:
    stable = StableModes.of(l)
    within = stable.matrix(*_modes_at_r(stable))
    d.kernel(by_elements(lambda i, j: (OUTER[j] * r) ** (l + 1) * within[i, j]), where=r <= 1)

    def beyond(i: int, j: int) -> Expr:
        energy, a, b = Named(f"energy{i + 1}", (k**2, k**2 + gap)[i]), stable.a, stable.b
        difference = u(l - 1, energy) * D(l, a, b) - u(l, energy) * D(l - 1, a, b)
        born = stable.matrix(*stable.born(i), difference)[i, j]
        f = exp(I * OUTER[i]) * stable.matrix(*stable.g(i))[i, j]
        regular, outgoing = _free(l, i)
        return OUTER[j] ** (l + 1) * Named(f"real{i + 1}{j + 1}", Re(f * regular + born * outgoing))

    d.kernel(by_elements(beyond))


@coupled_waves.scattering_solution.computed_as
def scattering_solution(d: Derivation, l: Expr) -> None:
    stable = with_determinant(d, l)
    u_a, u_b, u_ab = _modes_at_r(stable)

    def within(i: int, j: int) -> Expr:
        g_a, g_b, g_ab = stable.g(1 - j)
        if i == j:
            top = stable.matrix(u_a * g_b, u_b * g_a, 0)[i, i]
        else:  # expand about the mode of higher energy, on which u is the smaller
            g, wave = (Piecewise((x, spacing <= 0), (y, True)) for x, y in ((g_a, g_b), (u_a, u_b)))
            # Modes far apart use the very g of the determinant, so that its rounding divides out.
            a, b = stable.a, stable.b
            apart = 8 * Abs(a - b) > Abs(a) + (2 * l + 1) * (2 * l + 3)
            far, near = Ratio(u_a * g_b - u_b * g_a, a - b), u_ab * g - wave * g_ab
            top = -coupling * Piecewise((far, apart), (near, True))
        top = Named(f"top{i + 1}{j + 1}", top)
        return (OUTER[j] * r) ** (l + 1) * exp(-I * OUTER[j]) * top / stable.det

    def beyond(i: int, j: int) -> Expr:
        free, outgoing = _free(l, i)
        if i == j:
            return OUTER[j] ** (l + 1) * (free + stable.elastic(i) * outgoing)
        lost = -coupling * L(l, stable.a, stable.b) * exp(-I * (k + k2)) / stable.det
        return OUTER[j] ** (l + 1) * Named("lost", lost) * outgoing

    d.kernel(by_elements(within), where=r <= 1, divisors=stable.divisors)
    d.kernel(by_elements(beyond), divisors=stable.divisors)
