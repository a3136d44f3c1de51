"""The two coupled wells, exactly.

Inside the well a rotation by the mixing angle decouples the channels. The Jost matrix is then a
mixture of single-well Jost functions, each with an outer wave number k or k2 and an inner one q+
or q-.
"""

from sympy import Expr, I, Symbol, cos, diag, eye, sin, sqrt
from sympy import ImmutableMatrix as Matrix

from jostle.algebra.catalogue import Derivation, formula
from jostle.algebra.names import Named, without_names
from jostle.algebra.special_functions import Conj, L
from jostle.theory.dwba import OPEN, TWO_CHANNELS, loss_rate
from jostle.theory.inner_modes import INSIDE, MODES, ROTATION, alpha, mixed, q_minus, q_plus
from jostle.theory.single_channel import jost
from jostle.theory.symbols import (
    BOTH_OPEN,
    CHANNEL_2_OPEN,
    channel_2_closed,
    coupling,
    depth,
    depth2,
    gap,
    k,
    k2,
)

ANY_CHANNEL = "k >= 0; k2 = +i abs(k2) if channel 2 is closed"


@formula(
    r"\alpha",
    depth,
    depth2,
    gap,
    coupling,
    domain="any real arguments",
    returns="real",
    status="definition",
)
def mixing_angle(d: Derivation, l: Expr) -> Expr:
    """The angle that diagonalises the potential inside the well.

    It needs the arctangent of two arguments: the principal one swaps the modes for v11 < v22.
    """
    diagonal = Matrix(diag(q_plus**2, q_minus**2))
    d.step("The rotation decouples the channels.", ROTATION.T * INSIDE * ROTATION, diagonal)
    return alpha.definition


def g(l: Expr, i: int, mode: str, sign: int = 1) -> Named:
    """The Jost function of a single well with channel i outside and one mode inside."""
    outer, inner = (k, k2)[i], q_plus if mode == "+" else q_minus
    value = jost(l, k=sign * outer, depth=inner**2 - outer**2)
    return _named("g", f"{i + 1}{mode}", sign, value)


def _named(letter: str, index: str, sign: int, value: Expr) -> Named:
    name = letter + index.replace("+", "_plus").replace("-", "_minus")
    if sign == 1:
        return Named(name, value, f"{letter}_{{{index}}}")
    return Named(f"{name}_reversed", value, rf"\bar{{{letter}}}_{{{index}}}")


def jost_elements(l: Expr, sign: int = 1) -> Matrix:
    """F(K), or F(-K), with each element named. Row i is matched to free waves in channel i."""

    def element(i: int, j: int) -> Named:
        weight = ((k, k2)[j] / (k, k2)[i]) ** (l + 1)
        value = weight * mixed(g(l, i, "+", sign), g(l, i, "-", sign))[i, j]
        return _named("F", f"{i + 1}{j + 1}", sign, value)

    return Matrix([[element(i, j) for j in (0, 1)] for i in (0, 1)])


def _mixture(l: Expr, sign1: int, sign2: int) -> Expr:
    """The determinant of the Jost matrix at the wave numbers sign1 k and sign2 k2."""
    first, second = (g(l, 0, a, sign1) * g(l, 1, b, sign2) for a, b in ("+-", "-+"))
    return first * cos(alpha) ** 2 + second * sin(alpha) ** 2


def jost_determinant(l: Expr) -> Named:
    return Named("det", _mixture(l, 1, 1), r"\mathcal{D}")


def determinant(d: Derivation, l: Expr) -> Expr:
    """The step that takes det F to ``jost_determinant``."""
    f, det, given = jost_elements(l), jost_determinant(l), building_blocks(l)
    return d.step("The Jost determinant.", f[0, 0] * f[1, 1] - f[0, 1] * f[1, 0], det, given=given)


def building_blocks(l: Expr) -> list[Named]:
    """Much follows from these by algebra alone, whatever their values."""
    return [alpha, *(g(l, i, mode, sign) for i in (0, 1) for mode in "+-" for sign in (1, -1))]


@formula(
    r"\mathcal{F}_#",
    *TWO_CHANNELS,
    domain="k > 0; k2 = +i abs(k2) if channel 2 is closed",
    status="definition",
)
def jost_matrix(d: Derivation, l: Expr) -> Expr:
    """The Jost matrix, the weights of the incoming waves in the regular solution.

    The derivation of ``regular_solution`` shows that it matches.
    """
    return jost_elements(l)


def s_from_jost(l: Expr, det: Expr, sign: int = 1) -> Matrix:
    """sqrt(K) F(-K) F(K)**-1 / sqrt(K), or the same with K reversed in F."""
    (a, b), (c, e) = jost_elements(l, sign).tolist()
    product, roots = jost_elements(l, -sign) * Matrix([[e, -b], [-c, a]]), (sqrt(k), sqrt(k2))
    return Matrix(2, 2, lambda i, j: roots[i] / roots[j] * product[i, j] / det)


def _s12(l: Expr, strength: Expr, det: Named) -> Expr:
    powers = (k * k2) ** l * sqrt(k) * sqrt(k2)
    return 2 * I * strength * powers * L(l, q_plus**2, q_minus**2) / det


def rotated_s12(l: Expr, det: Named) -> Expr:
    """Element 12 in terms of the inner modes alone."""
    return _s12(l, (q_plus**2 - q_minus**2) * sin(alpha) * cos(alpha), det)


def _off_diagonal(d: Derivation, l: Expr, det: Named) -> Expr:
    rotated = d.step(
        "Element 12, from the Jost matrices at K and -K.",
        s_from_jost(l, det)[0, 1],
        rotated_s12(l, det),
        given=(*MODES, det),
    )
    return d.step("Undo the rotation.", rotated, _s12(l, -coupling, det), given=(det,))


@formula(r"\mathcal{S}_#", *TWO_CHANNELS, domain=ANY_CHANNEL)
def coupled_s_matrix(d: Derivation, l: Expr) -> Expr:
    """The S-matrix of both channels.

    If channel 2 is closed only the first element is observable. The others are the analytic
    continuation: s21 is the amplitude of the decaying wave in channel 2.
    """
    det, parts = determinant(d, l), building_blocks(l)
    s = s_from_jost(l, det)
    diagonal = [
        d.step(f"Element {i + 1}{i + 1}.", s[i, i], _mixture(l, *signs) / det, given=parts)
        for i, signs in enumerate([(-1, 1), (1, -1)])
    ]
    off = _off_diagonal(d, l, det)
    d.step("It is symmetric.", s[0, 1], s[1, 0], given=(*MODES, det))
    for i, mode in ((i, mode) for i in (0, 1) for mode in "+-"):
        note = "In an open channel, reversing the wave number conjugates."
        assuming = [CHANNEL_2_OPEN] if i == 1 else []
        d.step(note, g(l, i, mode, -1), Conj(g(l, i, mode)), given=MODES, assuming=assuming)
    conjugate = s_from_jost(l, _mixture(l, -1, -1), -1)
    d.step(
        "So S S* = 1: being symmetric, it is unitary.",
        s * conjugate,
        Matrix(eye(2)),
        given=parts,
        assuming=BOTH_OPEN,
    )
    for mode in "+-":
        closed = without_names(g(l, 1, mode), keep=(*MODES, k2)).xreplace({k2: I * Symbol("x")})
        d.step("In a closed channel, k2 = ix, g is real.", Conj(closed), closed, given=MODES)
    real = {g(l, 1, "+"): Symbol("x"), g(l, 1, "-"): Symbol("y")}
    d.step(
        "With any real x and y for those, S11 is a number over its conjugate, and nothing is lost.",
        Conj(_mixture(l, -1, 1).xreplace(real)),
        det.definition.xreplace(real),
        given=MODES,
    )
    first, second = (_named("S", f"{i + 1}{i + 1}", 1, diagonal[i]) for i in (0, 1))
    return Matrix([[first, _named("S", "12", 1, off)], [_named("S", "12", 1, off), second]])


@formula("s_{#,12}", *TWO_CHANNELS, domain=ANY_CHANNEL)
def s12_exact(d: Derivation, l: Expr) -> Expr:
    """The off-diagonal element of the S-matrix, to all orders in the coupling."""
    return _off_diagonal(d, l, determinant(d, l))


@formula(r"\beta_#", *TWO_CHANNELS, domain=OPEN, returns="real", status="definition")
def loss_rate_exact(d: Derivation, l: Expr) -> Expr:
    """The partial two-body loss rate, to all orders in the coupling."""
    d.vanishes(where=channel_2_closed)
    return loss_rate(l, s12_exact(l))
