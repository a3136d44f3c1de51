"""The wave functions of the two coupled wells, as matrices: one solution in each column."""

from collections.abc import Callable
from itertools import product

from sympy import Abs, Derivative, Expr, I, Piecewise, S, Subs, diag, exp, eye, sqrt
from sympy import ImmutableMatrix as Matrix

from jostle.algebra.catalogue import Derivation, formula
from jostle.algebra.names import Named
from jostle.algebra.special_functions import D, L, P, Ratio, Re, hminus, hplus, jhat, u
from jostle.theory.coupled import (
    building_blocks,
    coupled_s_matrix,
    determinant,
    g,
    jost_elements,
    rotated_s12,
    s_from_jost,
)
from jostle.theory.inner_modes import INSIDE, MODES, Stable, mixed, q_minus, q_plus
from jostle.theory.riccati import radial_equation
from jostle.theory.symbols import coupling, depth, depth2, gap, k, k2, r, spacing

ARGUMENTS = (k, r, depth, depth2, gap, coupling)
DOMAIN = "k > 0, r >= 0; k2 = +i abs(k2) if channel 2 is closed"
OUTER = (k, k2)
CHANNELS = (0, 1)


def _matrix(element: Callable[[int, int], Expr]) -> Matrix:
    return Matrix([[element(i, j) for j in CHANNELS] for i in CHANNELS])


def _named(letter: str, label: str, inside: Matrix, outside: Matrix) -> Matrix:
    def element(i: int, j: int) -> Named:
        cases = Piecewise((inside[i, j], r <= 1), (outside[i, j], True))
        return Named(f"{letter}{i + 1}{j + 1}", cases, f"{label}_{{{i + 1}{j + 1}}}")

    return _matrix(element)


def _mode(l: Expr, sign: str) -> Named:
    name, q = ("plus", q_plus) if sign == "+" else ("minus", q_minus)
    return Named(f"wave_{name}", jhat(l, q * r) / q ** (l + 1), rf"\varphi_{{{sign}}}")


def _free_waves(l: Expr, incoming: Matrix, outgoing: Matrix) -> Matrix:
    """The solution outside the well with these weights."""
    minus, plus = (diag(*(h(l, x * r) for x in OUTER)) for h in (hminus, hplus))
    return Matrix(minus * incoming - plus * outgoing).applyfunc(lambda element: I * element / 2)


def _regular(l: Expr) -> tuple[Matrix, Matrix]:
    """The regular solution inside and outside the well."""
    inside = mixed(_mode(l, "+"), _mode(l, "-")) * diag(*(x ** (l + 1) for x in OUTER))
    return Matrix(inside), _free_waves(l, jost_elements(l), jost_elements(l, -1))


def _modes_at_r(stable: Stable) -> tuple[Expr, Expr, Expr]:
    """u on the two inner modes at r, and their divided difference."""
    a, b = Named("a_r", stable.a * r**2), Named("b_r", stable.b * r**2)
    return u(stable.l, a), u(stable.l, b), r**2 * D(stable.l, a, b)


def _free(l: Expr, i: int) -> tuple[Named, Named]:
    """j / k**(l + 1) and k**l h+ in channel i."""
    x = Named(f"x{i + 1}", OUTER[i] * r)
    regular = r ** (l + 1) * u(l, Named(f"x{i + 1}_squared", (k**2, k**2 + gap)[i] * r**2))
    return Named(f"regular{i + 1}", regular), Named(f"outgoing{i + 1}", exp(I * x) * P(l, x) / r**l)


@formula(r"\Phi_#", *ARGUMENTS, domain=DOMAIN, returns="real or imaginary", status="definition")
def regular_solution(d: Derivation, l: Expr) -> Expr:
    """The regular solution: column j starts from the origin as the free wave of channel j."""
    inside, outside = _regular(l)
    equation = inside.applyfunc(lambda wave: radial_equation(l, wave, S.Zero)) + INSIDE * inside
    for i, j in ((i, j) for i in CHANNELS for j in CHANNELS):
        place = f"Element {i + 1}{j + 1}"
        sides = inside[i, j], outside[i, j]
        d.step(f"{place} solves the coupled radial equations.", equation[i, j], 0)
        d.step(f"{place}: the values match.", *(Subs(x, r, 1) for x in sides), given=MODES)
        slopes = (Subs(Derivative(x, r), r, 1) for x in sides)
        d.step(f"{place}: the slopes match.", *slopes, given=MODES)

    stable = Stable.of(l)
    within = stable.matrix(*_modes_at_r(stable))
    d.kernel(_matrix(lambda i, j: (OUTER[j] * r) ** (l + 1) * within[i, j]), where=r <= 1)

    def beyond(i: int, j: int) -> Expr:
        energy, a, b = Named(f"energy{i + 1}", (k**2, k**2 + gap)[i]), stable.a, stable.b
        difference = u(l - 1, energy) * D(l, a, b) - u(l, energy) * D(l - 1, a, b)
        born = stable.matrix(*stable.born(i), difference)[i, j]
        f = exp(I * OUTER[i]) * stable.matrix(*stable.g(i))[i, j]
        regular, outgoing = _free(l, i)
        return OUTER[j] ** (l + 1) * Named(f"real{i + 1}{j + 1}", Re(f * regular + born * outgoing))

    d.kernel(_matrix(beyond))
    return _named("phi", r"\phi", inside, outside)


@formula(r"\Psi^{+}_#", *ARGUMENTS, domain=DOMAIN)
def scattering_solution(d: Derivation, l: Expr) -> Expr:
    """The scattering solution: column j has an incoming wave in channel j alone."""
    det, (a, b, c, e) = determinant(d, l), jost_elements(l)
    inverse = Matrix([[e, -b], [-c, a]]) / det
    modes = _mode(l, "+"), _mode(l, "-")

    def interior(i: int, j: int) -> Expr:
        plus, minus = modes[0] * g(l, 1 - j, "-"), modes[1] * g(l, 1 - j, "+")
        return OUTER[j] ** (l + 1) * mixed(plus, minus)[i, j] / det

    def exterior(s: Matrix) -> Matrix:
        return _free_waves(
            l, eye(2), _matrix(lambda i, j: sqrt(OUTER[j]) / sqrt(OUTER[i]) * s[i, j])
        )

    inside, given = _matrix(interior), (*modes, *building_blocks(l))
    within_well, beyond_well = (side * inverse for side in _regular(l))
    d.step("Divide the regular solution by the Jost matrix.", within_well, inside, given=given)
    from_jost = s_from_jost(l, det)
    d.step("Outside, that leaves the S-matrix.", beyond_well, exterior(from_jost), given=given)
    s, outside = coupled_s_matrix.derive(l).result, exterior(from_jost)
    rotated = exterior(s.xreplace({s[0, 1]: rotated_s12(l, det)}))
    for i, j in product(CHANNELS, CHANNELS):
        place = f"Element {i + 1}{j + 1}"
        note = f"{place}: insert that of the S-matrix."
        d.step(note, outside[i, j], rotated[i, j], given=given if i == j else (*MODES, det))
        d.step(f"{place}: undo the rotation.", rotated[i, j], exterior(s)[i, j], given=(det,))

    stable = Stable.of(l)
    u_a, u_b, u_ab = _modes_at_r(stable)

    def within(i: int, j: int) -> Expr:
        g_a, g_b, g_ab = stable.g(1 - j)
        if i == j:
            top = stable.mix(*(u_a * g_b, u_b * g_a)[:: 1 - 2 * i])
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

    d.kernel(_matrix(within), where=r <= 1, divisors=stable.divisors)
    d.kernel(_matrix(beyond), divisors=stable.divisors)
    return _named("psi", r"\psi", inside, exterior(s))
