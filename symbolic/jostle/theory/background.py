"""What remains when the nearest poles are divided out: the Taylor series of the backgrounds.

With E = k**2, the Jost function is X(E) - i k**(2l + 1) Y(E) = X (1 - i tan eta), and

    s12 = k**(l + 1/2) (-2i v) k2**(l + 1/2) M(E) / (f(k) G(E)),

where M is the overlap L and G is the Jost function of channel 2. So log s12 is a sum of logarithms
of series in E, but for log(1 - i tan eta), which alone holds odd powers of k.
"""

from typing import Literal

from sympy import (
    Add,
    Derivative,
    Dummy,
    Expr,
    I,
    Poly,
    S,
    Subs,
    Symbol,
    factor_terms,
    factorial,
    sqrt,
    together,
)

from jostle.theory.algebra.catalogue import Derivation, Entry, formula
from jostle.theory.algebra.functions import AbsSquared, Conj, L, hplus, u, w
from jostle.theory.algebra.names import Named, without_names
from jostle.theory.algebra.series import logarithm, quotient, taylor_coefficients
from jostle.theory.dwba import s12_dwba
from jostle.theory.pole_factors import FACTORS, two_pole_phase
from jostle.theory.single_channel import jost, real_part, s_matrix, scattering_length
from jostle.theory.symbols import (
    coupling,
    depth,
    depth2,
    gap,
    k,
    k2,
    pole_im,
    pole_re,
    spacing,
    z,
    z2,
)

Factor = Literal["one_pole", "two_pole", "axis_pair"] | None
WELLS = (depth, depth2, gap, coupling)
EXPANSION = "gap > 0; the pole's coordinates are further arguments"

E = Symbol("E")
_outer2, _inner, _inner2 = Dummy("k2"), Dummy("z"), Dummy("z2")
_SLOPES = {E: S.One, _inner: S.One, _inner2: S.One, _outer2: 1 / (2 * _outer2)}
_IN_ENERGY = {_inner: E + depth, _inner2: E + gap + depth2, _outer2: sqrt(E + gap)}
_AT_THRESHOLD = {E: S.Zero} | {x: value.subs(E, 0) for x, value in _IN_ENERGY.items()}


def _factor(l: Expr, kind: Factor) -> Entry:
    """By default the paper's choice: one pole for the s-wave, two otherwise."""
    return FACTORS[kind or ("one_pole" if l == 0 else "two_pole")]


def _in_k(expr: Expr) -> Expr:
    return expr.xreplace(_IN_ENERGY).xreplace({E: k**2})


def _series(
    d: Derivation, l: Expr, name: str, expr: Expr, order: int, slope: Expr | None = None
) -> list[Named]:
    """The Taylor coefficients of ``expr`` in the energy, called ``name`` with an index.

    A short form of its ``slope`` keeps them all short.
    """
    function = expr.xreplace(_IN_ENERGY)
    coefficients = [expr] if order >= 0 else []
    if slope is None:
        coefficients += taylor_coefficients(expr, _SLOPES, order)[1:]
    elif order > 0:
        note = f"The recurrences shorten the slope of {name}."
        d.step(note, Derivative(function, E), slope.xreplace(_IN_ENERGY))
        higher = enumerate(taylor_coefficients(slope, _SLOPES, order - 1), start=1)
        coefficients += [coefficient / n for n, coefficient in higher]
    series = []
    for n, coefficient in enumerate(coefficients):
        value = factor_terms(together(coefficient.xreplace(_AT_THRESHOLD)))
        series.append(Named(f"{name}{n}", value, f"{name}_{{{l},{n}}}"))
        if n < 3:  # higher orders repeat the same operation, and SymPy's own would swell
            direct = Subs(Derivative(function, (E, n)) if n else function, E, 0) / factorial(n)
            d.step(f"Order {n} of {name} in the energy.", direct, series[n])
    return series


def _logarithms_of_jost(d: Derivation, l: Expr, order: int) -> tuple[list[Named], list[Expr]]:
    """The series of X in the energy, and that of log(1 - i tan eta) in k."""
    real = real_part(l, E, _inner)
    born = u(l - 1, E) * u(l, _inner) - u(l - 1, _inner) * u(l, E)
    d.step("Split the Jost function.", jost(l), _in_k(real - I * k ** (2 * l + 1) * born))
    x = _series(d, l, "X", real, order // 2, -depth * u(l + 1, _inner) * w(l - 1, E) / 2)
    y = _series(d, l, "Y", born, (order - 2 * int(l) - 1) // 2)
    series = [S.One] + [S.Zero] * order
    for n, tangent in enumerate(quotient(d, l, "T", y, x)):
        series[2 * l + 1 + 2 * n] = -I * tangent
    return x, logarithm(d, "1 - i tan(eta)", series)


def _logarithm_of_factor(d: Derivation, l: Expr, kind: Factor, order: int) -> list[Expr]:
    polynomial = Poly(_factor(l, kind).derive(l).result, k)
    series = [polynomial.nth(n).factor() for n in range(order + 1)]
    if series[0].is_Add:
        series[0] = Named("modulus", series[0], r"\rho")
    return logarithm(d, "the pole factor", series)


@formula(r"\eta^{\mathrm{bg}}_#", k, depth, domain="small k", returns="real", general=False)
def background_phase(d: Derivation, l: Expr, order: int = 3, factor: Factor = None) -> Expr:
    """The Taylor polynomial of the elastic background phase, without Levinson's n pi.

    It is the phase shift minus the resonant phase of the pole factor.
    """
    pole_factor = _factor(l, factor)
    d.step(
        "The background's S-matrix is g(k)/g(-k) with g = F/f: its phase is log(g)'s odd part.",
        s_matrix(l) * pole_factor(l) / pole_factor(l, k=-k),
        (pole_factor(l) / jost(l)) / (pole_factor(l, k=-k) / jost(l, k=-k)),
    )
    _, elastic = _logarithms_of_jost(d, l, order)
    resonant = _logarithm_of_factor(d, l, factor, order)
    odd = range(1, order + 1, 2)
    return Add(*(((resonant[n] - elastic[n]) / I).expand() * k**n for n in odd))


@formula(r"\eta'^{\,\mathrm{bg}}", pole_re, pole_im, domain="l > 0", returns="real")
def background_slope(d: Derivation, l: Expr) -> Expr:
    """The linear coefficient of the elastic background phase, the same for all higher waves."""
    wave = Symbol("m", integer=True, nonnegative=True) + 1
    regular = depth * L(wave, k**2, z) / real_part(wave)
    d.step(
        "For any wave m + 1 > 0, tan(eta) is k**(2m + 3) times a regular function.",
        (s_matrix(wave) - 1) / (I * (s_matrix(wave) + 1)),
        k ** (2 * wave + 1) * regular,
    )
    d.step("That function is finite at threshold.", Subs(regular, k, 0), -scattering_length(wave))
    power = (k ** (2 * wave + 1)).diff(k).powsimp()
    d.step("So the phase shift has no linear term.", Subs(power, k, 0), 0)
    slope = -two_pole_phase.derive(l).result.diff(k).subs(k, 0)
    d.step(
        "The background must then cancel the slope of the resonant phase.",
        slope + Subs(Derivative(two_pole_phase(l), k), k, 0),
        0,
    )
    return slope


def _inelastic_parts(d: Derivation, l: Expr, kind: Factor, equal: bool) -> tuple[Expr, Expr]:
    """M and G. On the way, the proof that all odd coefficients are imaginary."""
    second = _inner if equal else _inner2
    overlap = L(l, _inner, second).meaning().xreplace({_inner - _inner2: -spacing})
    overlap = overlap.replace(lambda f: hasattr(f, "meaning"), lambda f: f.meaning())
    jost2 = u(l - 1, _inner2) * hplus(l, _outer2) - _outer2 * u(l, _inner2) * hplus(l - 1, _outer2)
    jost2 *= _outer2**l

    def regular(integral: Expr) -> Expr:
        return -2 * I * coupling * k2**l * sqrt(k2) * integral / (jost(l) * _in_k(jost2))

    d.step("Take out the threshold law.", s12_dwba(l), k**l * sqrt(k) * regular(L(l, z, z2)))
    d.step("The overlap.", L(l, z, z if equal else z2), _in_k(overlap))
    background = without_names(regular(_in_k(overlap)) * _factor(l, kind)(l))
    reflected = background / background.xreplace({k: -k})
    d.step(
        "The exponential of the odd terms has modulus 1, so every odd coefficient is imaginary.",
        AbsSquared(reflected),
        1,
    )
    return overlap, jost2


def _exponent(d: Derivation, l: Expr, order: int, kind: Factor, equal: bool) -> list[Expr]:
    """0, b, c, d, ... in s12 = a k**(l + 1/2) exp((b k + c k**2 + ...)/2) / F."""
    overlap, jost2 = _inelastic_parts(d, l, kind, equal)
    x, elastic = _logarithms_of_jost(d, l, order)
    resonant = _logarithm_of_factor(d, l, kind, order)
    half = order // 2
    slope2 = -depth2 * u(l + 1, _inner2) * _outer2 ** (l - 1) * hplus(l - 1, _outer2) / 2
    even = zip(
        logarithm(d, "k2**2", [gap, S.One, *[S.Zero] * half][: half + 1]),
        logarithm(d, "M", _series(d, l, "M", overlap, half)),
        logarithm(d, "G", _series(d, l, "G", jost2, half, slope2)),
        logarithm(d, "X", x),
        strict=True,
    )
    total = [2 * (resonant[n] - elastic[n]) for n in range(order + 1)]
    for n, (wigner, m, g, real) in enumerate(even):
        total[2 * n] += 2 * ((2 * l + 1) * wigner / 4 + m - g - real)
    for n in range(1, order + 1, 2):
        given = total[n].atoms(Named)
        d.step(f"Coefficient {n} is imaginary.", Conj(total[n]), -total[n], given=given)
    return total


@formula(r"\xi_#", k, *WELLS, domain=EXPANSION, general=False)
def inelastic_background(
    d: Derivation, l: Expr, order: int = 4, factor: Factor = None, equal_inner: bool = False
) -> Expr:
    """The exponent of the inelastic background, as a Taylor polynomial of any order."""
    coefficients = enumerate(_exponent(d, l, order, factor, equal_inner))
    return Add(*(Named(f"c{n}", c, f"c_{{{l},{n}}}") * k**n for n, c in coefficients if n)) / 2


@formula(r"\mathsf{a}_#", *WELLS, domain=EXPANSION, general=False)
def coefficient_a(d: Derivation, l: Expr, factor: Factor = None, equal_inner: bool = False) -> Expr:
    """The strength of s12 at threshold, beside the pole factor and the threshold law."""
    overlap, jost2 = _inelastic_parts(d, l, factor, equal_inner)
    (x,), _ = _logarithms_of_jost(d, l, 0)
    (m,), (g,) = _series(d, l, "M", overlap, 0), _series(d, l, "G", jost2, 0)
    at_threshold = _factor(l, factor).derive(l).result.subs(k, 0)
    return -2 * I * coupling * gap ** (l / 2 + S.One / 4) * at_threshold * m / (x * g)


def _coefficient(letter: str, n: int) -> Entry:
    def derive(d: Derivation, l: Expr, factor: Factor = None, equal_inner: bool = False) -> Expr:
        return _exponent(d, l, n, factor, equal_inner)[n]

    derive.__name__ = f"coefficient_{letter}"
    derive.__doc__ = f"The coefficient of k**{n} in twice the inelastic background's exponent."
    return formula(rf"\mathsf{{{letter}}}_#", *WELLS, domain=EXPANSION, general=False)(derive)


coefficient_b, coefficient_c, coefficient_d, coefficient_e = map(_coefficient, "bcde", range(1, 5))
