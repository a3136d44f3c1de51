"""What remains when the nearest poles are divided out: the Taylor series of the backgrounds.

With E = k**2, the Jost function is X(E) - i k**(2l + 1) Y(E) = X (1 - i tan eta), and

    s12 = k**(l + 1/2) (-2i v) k2**(l + 1/2) M(E) / (f(k) G(E)),

where M is the overlap L and G is the Jost function of channel 2. So log s12 is a sum of logarithms
of series in E, but for log(1 - i tan eta), which alone holds odd powers of k.
"""

from collections.abc import Sequence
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
    exp,
    factor_terms,
    factorial,
    log,
    sqrt,
    together,
)

from jostle.algebra.catalogue import Derivation, Entry, formula
from jostle.algebra.names import Named, without_names
from jostle.algebra.series import logarithm, quotient, taylor_coefficients
from jostle.algebra.special_functions import AbsSquared, Conj, L, hplus, u, w
from jostle.theory.dwba import s12_dwba
from jostle.theory.pole_factors import FACTORS, two_pole_phase
from jostle.theory.single_channel import jost, real_part, s_matrix, scattering_length
from jostle.theory.symbols import (
    coupling,
    depth,
    depth2,
    gap,
    k,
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
        if n < 3:  # beyond that, derivatives of the function itself would swell
            direct = Subs(Derivative(function, (E, n)) if n else function, E, 0) / factorial(n)
        else:
            below, here = (c.xreplace(_IN_ENERGY) for c in coefficients[n - 1 : n + 1])
            d.step(f"Differentiate {name} once more.", Derivative(below, E) / n, here)
            direct = Subs(here, E, 0)
        d.step(f"Order {n} of {name} in the energy.", direct, series[n])
    return series


def _polynomial(name: str, coefficients: Sequence[Expr], variable: Expr) -> Named:
    """A truncated series of a logarithm."""
    terms = (coefficient * variable**n for n, coefficient in enumerate(coefficients))
    return Named(f"log_{name}", Add(*terms), rf"\lambda_{{{name}}}")


def _elastic_factor(l: Expr, tangent: Expr) -> Expr:
    """f / X, which is 1 - i tan(eta), from the quotient Y / X."""
    return 1 - I * k ** (2 * l + 1) * tangent


def _split_jost(d: Derivation, l: Expr) -> tuple[Expr, Expr]:
    """X and Y."""
    real = real_part(l, E, _inner)
    born = u(l - 1, E) * u(l, _inner) - u(l - 1, _inner) * u(l, E)
    d.step("Split the Jost function.", jost(l), _in_k(real * _elastic_factor(l, born / real)))
    return real, born


def _logarithms_of_jost(d: Derivation, l: Expr, order: int) -> tuple[list[Named], list[Expr]]:
    """The series of X in the energy, and that of log(1 - i tan eta) in k."""
    real, born = _split_jost(d, l)
    x = _series(d, l, "X", real, order // 2, -depth * u(l + 1, _inner) * w(l - 1, E) / 2)
    y = _series(d, l, "Y", born, (order - 2 * int(l) - 1) // 2)
    tangent = Add(*(t * k ** (2 * n) for n, t in enumerate(quotient(d, l, "T", y, x))))
    series = _coefficients(_elastic_factor(l, tangent), order)
    return x, logarithm(d, "1 - i tan(eta)", series)


def _coefficients(polynomial: Expr, order: int) -> list[Expr]:
    return [Poly(polynomial, k).nth(n) for n in range(order + 1)]


def _logarithm_of_factor(d: Derivation, l: Expr, kind: Factor, order: int) -> list[Expr]:
    series = [c.factor() for c in _coefficients(_factor(l, kind).derive(l).result, order)]
    if series[0].is_Add:
        series[0] = Named("modulus", series[0], r"\rho")
    return logarithm(d, "the pole factor", series)


@formula(r"\eta^{\mathrm{bg}}_#", k, depth, domain="small k", returns="real", general=False)
def background_phase(d: Derivation, l: Expr, order: int = 3, factor: Factor = None) -> Expr:
    """The Taylor polynomial of the elastic background phase, without Levinson's n pi.

    It is the phase shift minus the resonant phase of the pole factor.
    """
    pole_factor = _factor(l, factor)

    def g(resonant: Expr, elastic: Expr) -> Expr:
        return resonant / elastic

    real, born = _split_jost(d, l)
    exact = g(pole_factor(l), _in_k(_elastic_factor(l, born / real)))
    d.step(
        "The background's S-matrix is g(k)/g(-k) with g = F X/f: its phase is log(g)'s odd part.",
        s_matrix(l) * pole_factor(l) / pole_factor(l, k=-k),
        exact / Subs(exact, k, -k),
    )
    _, elastic = _logarithms_of_jost(d, l, order)
    resonant = _logarithm_of_factor(d, l, factor, order)
    log_f, log_t = _polynomial("F", resonant, k), _polynomial("T", elastic, k)
    log_g = log_f - log_t
    note = "Write each factor of g, over its value at threshold, as the exponential of its series."
    d.step(note, g(exp(log_f), exp(log_t)), exp(log_g), given=(log_f, log_t))
    phase, given = (log_g - Subs(log_g, k, -k)) / (2 * I), Add(*resonant, *elastic).atoms(Named)
    odd = (((resonant[n] - elastic[n]) / I).expand() * k**n for n in range(1, order + 1, 2))
    return d.step("Take the odd part.", phase, Add(*odd), given=given)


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
    return d.step(
        "The background must then cancel the slope of the resonant phase.",
        -Subs(Derivative(two_pole_phase(l), k), k, 0),
        -two_pole_phase.derive(l).result.diff(k).subs(k, 0),
    )


def _product(
    wigner: Expr, overlap: Expr, pole_factor: Expr, real: Expr, elastic: Expr, jost2: Expr
) -> Expr:
    """s12 F / k**(l + 1/2), but for the constant -2i v."""
    return wigner * overlap * pole_factor / (real * elastic * jost2)


def _inelastic_parts(
    d: Derivation, l: Expr, kind: Factor, equal: bool
) -> tuple[Expr, Expr, Expr, Expr]:
    """s12 F / k**(l + 1/2), and three of its factors: k2**(l + 1/2), M and G.

    On the way, the proof that all odd coefficients are imaginary.
    """
    second = _inner if equal else _inner2
    overlap = L(l, _inner, second).meaning().xreplace({_inner - _inner2: -spacing})
    overlap = overlap.replace(lambda f: hasattr(f, "meaning"), lambda f: f.meaning())
    jost2 = u(l - 1, _inner2) * hplus(l, _outer2) - _outer2 * u(l, _inner2) * hplus(l - 1, _outer2)
    jost2 *= _outer2**l
    wigner, pole_factor = (E + gap) ** ((2 * l + 1) / 4), _factor(l, kind)(l)
    real, born = _split_jost(d, l)

    def regular(integral: Expr) -> Expr:
        elastic = _elastic_factor(l, born / real)
        product = _product(wigner, integral, pole_factor, real, elastic, jost2)
        return -2 * I * coupling * _in_k(product)

    law = k**l * sqrt(k) / pole_factor
    d.step("Take out the threshold law.", s12_dwba(l), law * regular(L(l, z, z2)))
    d.step("The overlap.", L(l, z, z if equal else z2), _in_k(overlap))
    background = without_names(regular(overlap))
    d.step(
        "The exponential of the odd terms has modulus 1, so every odd coefficient is imaginary.",
        AbsSquared(background / background.xreplace({k: -k})),
        1,
    )
    return background, wigner, overlap, jost2


def _logarithm_of_power(d: Derivation, power: Expr, order: int) -> list[Expr]:
    """The series of the logarithm of k2**(l + 1/2) in the energy, without its constant."""
    return [S.Zero] + [
        d.step(
            f"Order {n} of the logarithm of the threshold law in channel 2.",
            Subs(Derivative(log(power), (E, n)), E, 0) / factorial(n),
            -power.exp / (n * (-gap) ** n),
        )
        for n in range(1, order + 1)
    ]


def _exponent(
    d: Derivation, l: Expr, order: int, kind: Factor, equal: bool
) -> tuple[Expr, list[Expr]]:
    """The exponent in s12 = a k**(l + 1/2) exp((b k + c k**2 + ...)/2) / F, and 0, b, c, ..."""
    _, power, overlap, jost2 = _inelastic_parts(d, l, kind, equal)
    x, elastic = _logarithms_of_jost(d, l, order)
    resonant = _logarithm_of_factor(d, l, kind, order)
    half = order // 2
    slope2 = -depth2 * u(l + 1, _inner2) * _outer2 ** (l - 1) * hplus(l - 1, _outer2) / 2
    even = {
        "W": _logarithm_of_power(d, power, half),
        "M": logarithm(d, "M", _series(d, l, "M", overlap, half)),
        "G": logarithm(d, "G", _series(d, l, "G", jost2, half, slope2)),
        "X": logarithm(d, "X", x),
    }
    log_w, log_m, log_g, log_x = (_polynomial(n, c, k**2) for n, c in even.items())
    log_f, log_t = _polynomial("F", resonant, k), _polynomial("T", elastic, k)
    logarithms = (log_w, log_m, log_f, log_x, log_t, log_g)
    exponent = log_w + log_m + log_f - log_x - log_t - log_g
    note = "Write each factor, over its value at threshold, as the exponential of its series."
    d.step(note, _product(*map(exp, logarithms)), exp(exponent), given=logarithms)

    total = [2 * (resonant[n] - elastic[n]) for n in range(order + 1)]
    for n, (wigner, m, g, real) in enumerate(zip(*even.values(), strict=True)):
        total[2 * n] += 2 * (wigner + m - g - real)
    for n in range(1, order + 1, 2):
        given = total[n].atoms(Named)
        d.step(f"Coefficient {n} is imaginary.", Conj(total[n]), -total[n], given=given)
    return exponent, total


@formula(r"\xi_#", k, *WELLS, domain=EXPANSION, general=False)
def inelastic_background(
    d: Derivation, l: Expr, order: int = 4, factor: Factor = None, equal_inner: bool = False
) -> Expr:
    """The exponent of the inelastic background, as a Taylor polynomial of any order."""
    exponent, total = _exponent(d, l, order, factor, equal_inner)
    terms = (Named(f"c{n}", c, f"c_{{{l},{n}}}") * k**n for n, c in enumerate(total) if n)
    given = Add(*total).atoms(Named)
    return d.step("Collect the powers of k.", exponent, Add(*terms) / 2, given=given)


@formula(r"\mathsf{a}_#", *WELLS, domain=EXPANSION, general=False)
def coefficient_a(d: Derivation, l: Expr, factor: Factor = None, equal_inner: bool = False) -> Expr:
    """The strength of s12 at threshold, beside the pole factor and the threshold law."""
    background, _, overlap, jost2 = _inelastic_parts(d, l, factor, equal_inner)
    (x,), _ = _logarithms_of_jost(d, l, 0)
    (m,), (g,) = _series(d, l, "M", overlap, 0), _series(d, l, "G", jost2, 0)
    at_threshold = _factor(l, factor).derive(l).result.subs(k, 0)
    strength = -2 * I * coupling * gap ** (l / 2 + S.One / 4) * at_threshold * m / (x * g)
    return d.step("Set k = 0.", Subs(background, k, 0), strength)


def _coefficient(letter: str, n: int) -> Entry:
    def derive(d: Derivation, l: Expr, factor: Factor = None, equal_inner: bool = False) -> Expr:
        exponent, total = _exponent(d, l, n, factor, equal_inner)
        taylor = Subs(Derivative(2 * exponent, (k, n)), k, 0) / factorial(n)
        return d.step(
            f"Order {n} of twice the exponent.", taylor, total[n], given=total[n].atoms(Named)
        )

    derive.__name__ = f"coefficient_{letter}"
    derive.__doc__ = f"The coefficient of k**{n} in twice the inelastic background's exponent."
    return formula(rf"\mathsf{{{letter}}}_#", *WELLS, domain=EXPANSION, general=False)(derive)


coefficient_b, coefficient_c, coefficient_d, coefficient_e = map(_coefficient, "bcde", range(1, 5))
