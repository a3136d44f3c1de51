"""The wave functions of the two coupled wells, as matrices: one solution in each column."""

from collections.abc import Callable
from itertools import product

from sympy import Derivative, Expr, I, Piecewise, S, Subs, diag, eye, sqrt
from sympy import ImmutableMatrix as Matrix

from jostle.algebra.catalogue import Derivation, formula
from jostle.algebra.names import Named
from jostle.algebra.special_functions import hminus, hplus, jhat
from jostle.theory.coupled import (
    building_blocks,
    coupled_s_matrix,
    determinant,
    g,
    jost_elements,
    rotated_s12,
    s_from_jost,
)
from jostle.theory.inner_modes import INSIDE, MODES, mixed, q_minus, q_plus
from jostle.theory.riccati import radial_equation
from jostle.theory.symbols import coupling, depth, depth2, gap, k, k2, r

ARGUMENTS = (k, r, depth, depth2, gap, coupling)
DOMAIN = "k > 0, r >= 0; k2 = +i abs(k2) if channel 2 is closed"
OUTER = (k, k2)
CHANNELS = (0, 1)


def by_elements(element: Callable[[int, int], Expr]) -> Matrix:
    return Matrix([[element(i, j) for j in CHANNELS] for i in CHANNELS])


def _named(letter: str, label: str, inside: Matrix, outside: Matrix) -> Matrix:
    def element(i: int, j: int) -> Named:
        cases = Piecewise((inside[i, j], r <= 1), (outside[i, j], True))
        return Named(f"{letter}{i + 1}{j + 1}", cases, f"{label}_{{{i + 1}{j + 1}}}")

    return by_elements(element)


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
            l, eye(2), by_elements(lambda i, j: sqrt(OUTER[j]) / sqrt(OUTER[i]) * s[i, j])
        )

    inside, given = by_elements(interior), (*modes, *building_blocks(l))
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
    return _named("psi", r"\psi", inside, exterior(s))
