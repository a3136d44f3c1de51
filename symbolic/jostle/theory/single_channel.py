"""One square well: match the regular solution to free waves at its edge, r = 1."""

from sympy import (
    Derivative,
    Dummy,
    Expr,
    I,
    Piecewise,
    Subs,
    atan,
    cos,
    cot,
    exp,
    factor,
    factor_terms,
    log,
    pi,
    powsimp,
    sin,
    tan,
)

from jostle.algebra.catalogue import Derivation, formula
from jostle.algebra.closed_forms import shortest
from jostle.algebra.names import Named
from jostle.algebra.special_functions import (
    AbsSquared,
    Conj,
    L,
    P,
    Q,
    Re,
    hankel_polynomials,
    hminus,
    hplus,
    in_sines,
    jhat,
    u,
    w,
)
from jostle.theory.riccati import radial_equation, wronskian
from jostle.theory.symbols import depth, k, kappa, q, r, z


def regular_wave(l: Expr, outer: Expr = k, inner: Expr = q) -> Expr:
    """The solution inside the well that starts from the origin as the free wave does."""
    return (outer / inner) ** (l + 1) * jhat(l, inner * r)


def reduced_jost(l: Expr, outer: Expr = k, inner_squared: Expr = z) -> Expr:
    """exp(-ik) f_l(k) in entire functions."""
    return u(l - 1, inner_squared) * P(l, outer) - u(l, inner_squared) * Q(l, outer)


def real_part(l: Expr, energy: Expr = k**2, inner_squared: Expr = z) -> Expr:
    """Re f_l for real k, an entire function of the energy."""
    return u(l - 1, inner_squared) * w(l, energy) - energy * w(l - 1, energy) * u(l, inner_squared)


def born_integral(l: Expr) -> Named:
    """-Im f_l / k**(2l + 1) for real k."""
    return Named("born", depth * L(l, k**2, z), "Y")


def cotangent_form(l: Expr) -> tuple[Expr, Expr, Expr]:
    """C, A and B in exp(-ik) f = C (A - iB), where A and B are linear in q cot q."""
    q_cot_q = Dummy()
    below, here = (in_sines(u, int(n), q) for n in (l - 1, l))
    q_polynomial, p_polynomial = hankel_polynomials(int(l), k)
    reduced = (below * p_polynomial - here * q_polynomial) * q ** (2 * l + 1)
    reduced = reduced.xreplace({sin(q): 1, cos(q): q_cot_q / q}).expand()
    reduced = reduced.subs(q**2, k**2 + depth).expand()
    parts = (reduced.coeff(I, 0), -reduced.coeff(I, 1))
    a, b = (
        factor_terms(
            shortest(part.coeff(q_cot_q, 1), k, depth, q) * q * cot(q)
            + shortest(part.coeff(q_cot_q, 0), k, depth, q)
        )
        if part.has(q_cot_q) and part.coeff(q_cot_q, 0) != 0
        else shortest(part, k, depth, q).xreplace({q_cot_q: q * cot(q)})
        for part in parts
    )
    if l > 1:
        a, b = Named("A", a, f"A_{{{l}}}"), Named("B", b, f"B_{{{l}}}")
    return sin(q) / q ** (2 * l + 1), a, b


@formula("f_#", k, depth, domain="complex k")
def jost(d: Derivation, l: Expr) -> Expr:
    """The Jost function, the weight of the incoming wave in the regular solution."""
    inside, incoming, outgoing = regular_wave(l), hminus(l, k * r), hplus(l, k * r)
    d.step("Inside, the regular solution.", radial_equation(l, inside, k**2 + depth), 0)
    d.step(
        "It starts as the free wave does: this ratio is 1 at r = 0.",
        inside / jhat(l, k * r),
        u(l, q**2 * r**2) / u(l, k**2 * r**2),
    )
    for wave in (incoming, outgoing):
        d.step("Outside, a free wave.", radial_equation(l, wave, k**2), 0)
    # Outside, the solution is (i/2)(f incoming - g outgoing). Its Wronskian with the outgoing wave
    # is continuous at the edge, and does not contain g.
    unit = d.step("The Wronskian of the free waves.", wronskian(outgoing, I / 2 * incoming), k)
    scale = (k / q) ** (l + 1)
    f = d.step(
        "The Wronskian of the regular solution with the outgoing wave picks out f.",
        Subs(outgoing * Derivative(inside, r) - Derivative(outgoing, r) * inside, r, 1) / unit,
        powsimp(scale / unit, force=True) * wronskian(outgoing, inside / scale),
    )
    outside = I / 2 * (f * incoming - f.xreplace({k: -k}) * outgoing)
    d.step("The values match.", Subs(inside, r, 1), Subs(outside, r, 1))
    d.step("The slopes match.", *(Subs(Derivative(side, r), r, 1) for side in (inside, outside)))
    imaginary = -(k ** (2 * l + 1)) * born_integral(l)
    d.step("Its real and imaginary parts, for real k.", f, real_part(l) + I * imaginary)
    if l.is_Integer:
        c, a, b = cotangent_form(l)
        d.closed_form(exp(I * k) * c * (a - I * b))
    return f


@formula(
    "S_#",
    k,
    depth,
    domain="complex k other than the zeros of the Jost function",
    status="definition",
)
def s_matrix(d: Derivation, l: Expr) -> Expr:
    """The S-matrix, the outgoing wave's amplitude over the incoming wave's."""
    s = jost(l, k=-k) / jost(l)
    d.step("For real k, reversing k conjugates the Jost function.", jost(l, k=-k), Conj(jost(l)))
    d.step("So flux is conserved.", AbsSquared(s), 1)
    if l.is_Integer:
        _, a, b = cotangent_form(l)
        d.closed_form(exp(-2 * I * k) * (a + I * b) / (a - I * b))
    return s


@formula(r"\eta_#", k, depth, domain="k >= 0", returns="real", modulo_pi=True)
def phase_shift(d: Derivation, l: Expr) -> Expr:
    """The phase shift. Its formula holds modulo pi.

    The kernel gives the continuous branch, which is n pi at threshold for n bound states and tends
    to 0 at infinite k.
    """
    eta = d.step(
        "It is half the phase of the S-matrix.",
        log(s_matrix(l)) / (2 * I),
        atan(k ** (2 * l + 1) * born_integral(l) / Named("X", real_part(l))),
        modulo_pi=True,
    )
    if l.is_Integer:
        _, a, b = cotangent_form(l)
        d.closed_form(-k + atan(b / a))
    return eta


def elastic_cross_section(l: Expr, s: Expr) -> Expr:
    """The partial cross section that belongs to a diagonal element ``s`` of the S-matrix."""
    return pi * (2 * l + 1) / k**2 * AbsSquared(1 - s)


@formula(r"\sigma_#", k, depth, domain="k >= 0", returns="real", status="definition")
def cross_section(d: Derivation, l: Expr) -> Expr:
    """The partial elastic cross section."""
    sigma = elastic_cross_section(l, s_matrix(l))
    d.step("Without loss, abs(S) = 1.", sigma, 2 * pi * (2 * l + 1) / k**2 * (1 - Re(s_matrix(l))))
    if l.is_Integer:
        _, a, b = cotangent_form(l)
        sine_squared = (b * cos(k) - a * sin(k)) ** 2 / (a**2 + b**2)
        d.closed_form(4 * pi * (2 * l + 1) / k**2 * sine_squared, inserting=s_matrix(l))
    return sigma


@formula("a_#", depth, domain="no bound state exactly at threshold", returns="real")
def scattering_length(d: Derivation, l: Expr) -> Expr:
    """The scattering length, the limit of -tan(eta) / k**(2l + 1) at threshold."""
    ratio = d.step(
        "The tangent of the phase shift is k**(2l + 1) times a function that is regular at k = 0.",
        (s_matrix(l) - 1) / (I * (s_matrix(l) + 1)) / k ** (2 * l + 1),
        born_integral(l) / real_part(l),
    )
    length = d.step(
        "Set k = 0.",
        -Subs(ratio, k, 0),
        -depth * u(l + 1, depth) * u(l, 0) / (w(l, 0) * u(l - 1, depth)),
    )
    if l.is_Integer:
        ratio = (in_sines(u, int(l) + 1, kappa) / in_sines(u, int(l) - 1, kappa)).xreplace(
            {sin(kappa): tan(kappa), cos(kappa): 1}
        )
        ratio = -(kappa**2) * ratio
        if l == 1:
            ratio = ratio.xreplace({tan(kappa): 1 / cot(kappa)})
        d.closed_form(u(l, 0) / w(l, 0) * (ratio.expand() if l < 2 else factor(ratio)))
    return length


@formula(r"\psi^{+}_#", k, r, depth, domain="k >= 0, r >= 0", status="definition")
def wave_function(d: Derivation, l: Expr) -> Expr:
    """The scattering solution, the regular solution over the Jost function."""
    inside = regular_wave(l) / jost(l)
    outside = (s_matrix(l) * hplus(l, k * r) - hminus(l, k * r)) / (2 * I)
    d.step("The values match.", Subs(inside, r, 1), Subs(outside, r, 1))
    d.step("The slopes match.", *(Subs(Derivative(side, r), r, 1) for side in (inside, outside)))
    return Piecewise((inside, r <= 1), (outside, True))
