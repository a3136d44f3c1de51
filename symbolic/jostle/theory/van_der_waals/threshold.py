"""The solution at zero energy, and what follows from it near threshold.

Two limits of the Bessel function are premises: its cosine at large x, and its power at small x.
"""

from sympy import (
    Derivative,
    Expr,
    I,
    Rational,
    S,
    cos,
    exp,
    expand_trig,
    factorial2,
    gamma,
    pi,
    sin,
    sqrt,
)

from jostle.algebra.catalogue import Derivation
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared
from jostle.theory.symbols import k
from jostle.theory.van_der_waals.premises import (
    POTENTIAL,
    SHORT_RANGE,
    J,
    bessel_order,
    formula,
    inward_flux,
    r,
    radial_equation,
    s,
    t,
    theta,
    x,
    y,
    z,
)

a_bar = Named("a_bar", 2 * pi / gamma(Rational(1, 4)) ** 2, r"\bar{a}")
v_bar = Named("v_bar", pi / (18 * gamma(Rational(3, 4)) ** 2), r"\bar{V}")


def _angle(l: Expr) -> Expr:
    return theta if l == 0 else Named("theta_l", theta - l * pi / 4, rf"\theta_{{{l}}}")


def _weights(order: Expr, angle: Expr, loss: Expr = y) -> tuple[Expr, Expr]:
    """Of the solutions that grow and that fall far out."""
    growing, falling = (loss * cos(a) - I * sin(a) for a in (angle, angle + pi * order))
    return growing, -falling


def _named_weights(l: Expr) -> tuple[Expr, Expr]:
    growing, falling = _weights(bessel_order(l), _angle(l))
    return Named("growing", growing, "c_-"), Named("falling", falling, "c_+")


def _norm(l: Expr) -> Named:
    order = bessel_order(l)
    turn = exp(-I * (_angle(l) + pi * order / 2 + pi / 4))
    return Named("norm", I * (1 + y) / 2 * sin(pi * order) * turn, r"\mathcal{N}")


@formula("u_#", r, s, y, domain=SHORT_RANGE)
def zero_energy_solution(d: Derivation, l: Expr) -> Expr:
    """The solution at zero energy that meets the boundary condition at the origin."""
    order, angle, trial = bessel_order(l), _angle(l), sqrt(r) * J(t, x)
    d.step(
        "Try a Bessel function of any order t. Two orders solve the equation at k = 0.",
        radial_equation(l, S.Zero, trial),
        4 * (t**2 - order**2) / r**2 * trial,
    )
    (growing, falling), norm = _named_weights(l), _norm(l)
    reflected = (1 - y) / (1 + y) * exp(I * (pi * order + pi / 2 + 2 * angle))
    d.step(
        "Near the origin each is a cosine. These weights give a falling and a reflected wave.",
        growing * cos(x + pi * order / 2 - pi / 4) + falling * cos(x - pi * order / 2 - pi / 4),
        norm * (exp(I * x) + reflected * exp(-I * x)),
        given=[order, angle, x],
    )
    d.step("The reflection is that of the boundary condition.", reflected, z, given=[theta])
    wave = sqrt(r) * (growing * J(-order, x) + falling * J(order, x))
    return d.step(
        "The sum with these weights solves the equation.",
        Derivative(wave, r, 2) / (l * (l + 1) / r**2 + POTENTIAL),
        wave,
        given=[growing, falling],
    )


def _far_out(order: Expr) -> Expr:
    """The first term of sqrt(r) J(order, x) at small x, where x/2 = 1/(2r)**2."""
    return sqrt(r) * r ** (-2 * order) / (2 ** (2 * order) * gamma(1 + order))


def _length(l: Expr, growing: Expr, falling: Expr) -> Expr:
    """The free wave has the two powers of r in the ratio 1 to -a (2l + 1)!! (2l - 1)!!."""
    order = bessel_order(l).definition
    ratio = falling * _far_out(order) / (growing * _far_out(-order))
    return -ratio * r ** (2 * l + 1) / (factorial2(2 * l + 1) * factorial2(2 * l - 1))


_TWO_POWERS = (
    "Far out, the two Bessel functions of the zero-energy solution are two powers of r. "
    "Their ratio is that in a free wave with this scattering {}."
)


@formula(r"\bar{a}", domain="s = 1 and y = 0", returns="real")
def mean_scattering_length(d: Derivation, l: Expr) -> Expr:
    """The mean scattering length, which is the unit of s."""
    length = _length(S.Zero, *_weights(Rational(1, 4), pi / 2, S.Zero))
    return d.step(_TWO_POWERS.format("length"), length, a_bar.definition)


@formula("a_#", s, y, domain=f"{SHORT_RANGE}, l = 0 or 1", general=False)
def scattering_length(d: Derivation, l: Expr) -> Expr:
    """The complex scattering length, or for the p-wave the complex scattering volume."""
    weights = _weights(bessel_order(l).definition, theta - l * pi / 4)
    length = _length(l, *map(expand_trig, weights))
    if l == 1:
        volume = -2 * v_bar * (y + I * (s - 1)) / (y * s + I * (s - 2))
        return d.step(_TWO_POWERS.format("volume"), length, volume)
    d.closed_form(a_bar * (s + y * (1 + (1 - s) ** 2) / (I + y * (1 - s))))
    in_s = a_bar * (I * s + y * (2 - s)) / (I + y * (1 - s))
    return d.step(_TWO_POWERS.format("length"), length, in_s)


@formula(r"r_{\mathrm{eff}}", s, y, domain=SHORT_RANGE, general=False, status="numerical")
def effective_range(d: Derivation, l: Expr) -> Expr:
    """The complex effective range of the s-wave."""
    a, scale = scattering_length(l), gamma(Rational(1, 4)) ** 4 / (6 * pi**2) * a_bar
    return d.step(
        "In terms of s and y. It vanishes in the universal case.",
        scale * (1 - 2 * a_bar / a + 2 * a_bar**2 / a**2),
        -scale * (1 - y**2) * (1 + (1 - s) ** 2) / (I * s + y * (2 - s)) ** 2,
    )


def threshold_coefficient(l: Expr) -> Named:
    """The universal loss is 4 times this, times k**(2l + 1)."""
    gammas = gamma(l / 2 + Rational(1, 4)) * gamma(l + Rational(3, 2))
    return Named("a_bar_l", pi**2 / (2 ** (4 * l + 1) * gammas**2), rf"\bar{{a}}_{{{l}}}")


@formula("L_#", k, s, y, domain=f"k << 1, {SHORT_RANGE}", returns="real")
def threshold_loss(d: Derivation, l: Expr) -> Expr:
    """The threshold law of the loss 1 - abs(S)**2."""
    order, angle, (growing, _), norm = bessel_order(l), _angle(l), _named_weights(l), _norm(l)
    near = 2 * norm / sqrt(pi) * r ** Rational(3, 2) * (exp(I * x) + z * exp(-I * x))
    absorbed = d.step(
        "The zero-energy solution carries this flux into the origin.",
        inward_flux(near),
        4 * y * sin(pi * order) ** 2 / pi,
        given=[order, angle, theta],
    )
    free = sqrt(pi) * (k * r / 2) ** (l + 1) / gamma(l + Rational(3, 2))
    size = 2 ** (2 * order + l + 1) * gamma(l + Rational(3, 2)) / gamma(1 - order) / sqrt(pi)
    size /= k ** (l + 1)
    d.step(
        "Far out, its growing part is this multiple of the regular free wave.",
        growing * _far_out(-order) / free,
        growing * size,
        given=[growing],
    )
    weight = d.step(
        "The square of its weight.", AbsSquared(growing), sin(angle) ** 2 + y**2 * cos(angle) ** 2
    )
    gammas = gamma(order) * gamma(l + Rational(3, 2))
    loss = d.step(
        "The regular free wave brings in the flux k/4. The loss is the share that is absorbed.",
        absorbed / (k / 4 * weight * size**2),
        pi**2 * y * k ** (2 * l + 1) / (2 ** (4 * order + 2 * l - 2) * gammas**2 * weight),
        given=[order, angle],
    )
    law = 4 * threshold_coefficient(l) * k ** (2 * l + 1) * y / weight
    return d.step("Insert the order.", loss, law, given=[angle])


@formula(r"\eta^{\mathrm{far}}_#", k, domain="k << l, l >= 2", returns="real", status="numerical")
def distant_phase(d: Derivation, l: Expr) -> Expr:
    """The phase shift of a wave that sees only the tail of the potential."""
    half = S.Half
    below = (l - 3 * half) * (l - half) * (l + half) * (l + 3 * half) * (l + 5 * half)
    return 3 * pi * k**4 / (32 * below)
