"""One square well, beside narrow resonances and far from the real axis."""

from sympy import Abs, Expr, I, Max, Piecewise, Rational, S, atan2, exp, im, pi, sqrt

from jostle.algebra.catalogue import Derivation, Divisor
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared, Conj, Nearest, P, Q, Re, u, w
from jostle.theory import single_channel, zeros
from jostle.theory.computing.riccati import NEAR_REAL_AXIS
from jostle.theory.single_channel import born_integral, reduced_jost
from jostle.theory.symbols import depth, k, r, z


def jost_divisor(l: Expr, value: Named, outer: Expr = k, inner_squared: Expr = z) -> Divisor:
    """``value`` has the modulus of f, which a rounding of q**2 shifts by about q**2 u_l P_l.

    A resonance can be narrower than that. Its side, and with it a phase of pi, is then unknown.
    """
    noise = inner_squared * u(l, inner_squared) * Re(P(l, outer))
    return Divisor(value, AbsSquared(Named(f"{value.name}_noise", noise)))


def threshold_divisor(l: Expr) -> Divisor:
    """The same for u_(l-1)(depth), to which f is proportional at k = 0."""
    noise = Named("noise", depth**2 * u(l + 1, depth) / (2 * l + 1))
    return Divisor(Named("at_threshold", u(l - 1, depth)), AbsSquared(noise))


def barrier(l: Expr, outer: Expr = k) -> Named:
    """abs(P)**2 for real k, which rises from (2l - 1)!!**2 at threshold."""
    return Named(f"barrier_{outer}" if outer.is_Symbol else "barrier", AbsSquared(P(l, outer)))


def turned_jost(
    l: Expr, name: str, outer: Expr = k, inner_squared: Expr = z, scale: Expr = S.One
) -> Divisor:
    """``scale`` P exp(ik) f* for real k, whose imaginary part does not cancel.

    On the peak of a narrow resonance abs(f) is that part alone, and is well-conditioned.
    """
    here, shift = u(l, inner_squared), Named("shift", Re(Conj(P(l, outer)) * Q(l, outer)))
    real = barrier(l, outer) * u(l - 1, inner_squared) - shift * here
    flux = outer * Named("power", outer**l) ** 2
    value = Named(name, scale * (real + I * flux * here))
    noise = Named(f"{name}_noise", inner_squared * here * scale * barrier(l, outer))
    return Divisor(value, AbsSquared(noise))


def jost_by_parts(l: Expr) -> Named:
    """f for real k. Beside a narrow resonance Re f is small, and a plain Im f would be noise."""
    real = Named("real", Re(exp(I * k) * reduced_jost(l)))
    return Named("f", real - I * k ** (2 * l + 1) * born_integral(l))


@single_channel.jost.computed_as
def jost(d: Derivation, l: Expr) -> None:
    imaginary = -(k ** (2 * l + 1)) * born_integral(l)
    direct = exp(I * k) * reduced_jost(l)
    d.kernel(direct)
    d.kernel(direct, where=NEAR_REAL_AXIS, complex_k=True)
    d.kernel(exp(-I * k) * reduced_jost(l, -k) + 2 * I * imaginary, complex_k=True)


@zeros.jost_derivative.computed_as
def jost_derivative(d: Derivation, l: Expr) -> None:
    inner = Named("inner", -depth * u(l + 1, z))
    regular = Named("regular", I * k ** (2 * l) * u(l - 1, k**2))
    entire = inner * (k * w(l - 1, k**2) + regular)
    d.kernel(entire)
    d.kernel(entire, where=Abs(k) <= 1, complex_k=True)
    d.kernel(inner * exp(I * k) * Q(l, k) / k, where=NEAR_REAL_AXIS, complex_k=True)
    d.kernel(inner * (exp(-I * k) * Q(l, -k) / k + 2 * regular), complex_k=True)


@single_channel.s_matrix.computed_as
def s_matrix(d: Derivation, l: Expr) -> None:
    f = jost_by_parts(l)
    d.kernel(Conj(f) / f, divisors=[jost_divisor(l, f)])
    f = Named("f", exp(I * k) * reduced_jost(l))
    d.kernel(
        1 + 2 * I * k ** (2 * l + 1) * born_integral(l) / f,
        where=im(k) ** 2 <= 1,
        complex_k=True,
        divisors=[jost_divisor(l, f)],
    )
    d.kernel(d.result, complex_k=True)


def _free_phase(l: Expr, squared: Expr, name: str) -> Named:
    """The continuous phase of the outgoing wave at x**2 = squared, in WKB: good to pi/4."""
    order = l + S.Half
    beyond = Named(f"{name}_squared", Max(squared, order**2))
    x, y = sqrt(beyond), Named(f"{name}_ratio", order**2 / beyond)
    # Within 0.005 order of sqrt(x**2 - order**2) - order acos(order/x), and much cheaper.
    series = 1 + y * (Rational(97, 200) + Rational(21, 250) * y)
    return Named(name, x * series - (order - S.Half) * pi / 2)


@single_channel.phase_shift.computed_as
def phase_shift(d: Derivation, l: Expr) -> None:
    # The wave has as many nodes inside the well as eta + free_phase(k) has multiples of pi. The
    # sign of u says whether their number is even, so a rough phase inside is enough to count them.
    odd = Named("odd", Piecewise((1, u(l, z) < 0), (0, True)))
    inside, outside = _free_phase(l, z, "inner_phase"), _free_phase(l, k**2, "outer_phase")
    nodes = Named("nodes", odd + 2 * Nearest((inside / pi - S.Half - odd) / 2))
    estimate = Named("estimate", pi * (nodes + S.Half) - outside)
    real = Named("real", Re(exp(I * k) * reduced_jost(l)))
    rise = Named("rise", k ** (2 * l + 1) * born_integral(l))
    principal = Named("principal", atan2(rise, real))
    d.kernel(
        principal + 2 * pi * Nearest((estimate - principal) / (2 * pi)),
        divisors=[jost_divisor(l, Named("f", real - I * rise))],
    )


@single_channel.cross_section.computed_as
def cross_section(d: Derivation, l: Expr) -> None:
    scaled = Named("scaled", k ** (2 * l) * born_integral(l))
    f = jost_by_parts(l)
    d.kernel(4 * pi * (2 * l + 1) * scaled**2 / AbsSquared(f), divisors=[jost_divisor(l, f)])


@single_channel.scattering_length.computed_as
def scattering_length(d: Derivation, l: Expr) -> None:
    divisor = threshold_divisor(l)
    d.kernel(d.result.xreplace({u(l - 1, depth): divisor.value}), divisors=[divisor])


@single_channel.wave_function.computed_as
def wave_function(d: Derivation, l: Expr) -> None:
    f = Named("f", exp(I * k) * reduced_jost(l))
    power, outer = Named("power", (k * r) ** (l + 1)), Named("outer", k**2 * r**2)
    regular = Named("regular", power * u(l, outer))
    scattered = Named("scattered", k * (k / r) ** l * w(l, outer))
    within = power * u(l, Named("inner", z * r**2)) / f
    d.kernel(within, where=r <= 1, divisors=[jost_divisor(l, f)])
    f = jost_by_parts(l)
    d.kernel((Re(f) * regular + born_integral(l) * scattered) / f, divisors=[jost_divisor(l, f)])
