"""Free waves, and scattering by one well."""

from fractions import Fraction

from jostle.validation.solver.exact import ExactComplex
from jostle.validation.solver.matching import OuterWave, outgoing
from jostle.validation.solver.precision import Arithmetic, Number
from jostle.validation.solver.quadrature import count_nodes
from jostle.validation.solver.series import irregular, regular


def riccati_j(work: Arithmetic, l: int, k: ExactComplex) -> Number:
    return work.number(k) ** (l + 1) * regular(work, l, k * k).value


def riccati_n(work: Arithmetic, l: int, k: ExactComplex) -> Number:
    return irregular(work, l, k * k).value / work.number(k) ** l


def riccati_h_plus(work: Arithmetic, l: int, k: ExactComplex) -> Number:
    return outgoing(work, l, k * k, work.number(k), Fraction(1)) / work.number(k) ** l


def outer_wave(work: Arithmetic, l: int, k_squared: ExactComplex, depth: Fraction) -> OuterWave:
    """What becomes of the regular solution outside the well."""
    inner = regular(work, l, k_squared + ExactComplex(depth))
    return OuterWave(work, l, k_squared, inner, free=not depth)


def jost(work: Arithmetic, l: int, k: ExactComplex, depth: Fraction) -> Number:
    return outer_wave(work, l, k * k, depth).incoming(work.number(k))


def jost_derivative(work: Arithmetic, l: int, k: ExactComplex, depth: Fraction) -> Number:
    """A central difference, whose step shrinks as the precision rises."""
    if not depth or (l and not k.abs_squared()):  # f is 1, or even in k up to order 2l
        return work.mp.zero
    step = ExactComplex(Fraction(1, 2 ** (work.bits // 3)))
    change = work.difference(jost(work, l, k + step, depth), jost(work, l, k - step, depth))
    return change / (2 * work.number(step))


def s_matrix(work: Arithmetic, l: int, k: ExactComplex, depth: Fraction) -> Number:
    wave = outer_wave(work, l, k * k, depth)
    return wave.incoming(work.number(-k)) / wave.incoming(work.number(k))


def phase_shift(work: Arithmetic, l: int, k: Fraction, depth: Fraction) -> Number:
    """Matching gives the phase modulo π; the nodes that the well adds give the multiple."""
    wave = outer_wave(work, l, ExactComplex(k**2), depth)
    principal = work.mp.atan(-(work.number(k) ** (2 * l + 1)) * wave.b / wave.a)
    advance = _angle_at_edge(work, l, k, depth) - _angle_at_edge(work, l, k, Fraction(0))
    return principal + work.mp.pi * work.mp.nint((advance - principal) / work.mp.pi)


def _angle_at_edge(work: Arithmetic, l: int, k: Fraction, depth: Fraction) -> Number:
    """θ(1) in φ ∝ |ĥ⁺(kr)| sin θ(r), where θ has passed a multiple of π at each node of φ."""
    inner = regular(work, l, ExactComplex(k**2 + depth))
    j, n = regular(work, l, ExactComplex(k**2)), irregular(work, l, ExactComplex(k**2))
    flux = work.number(k) ** (2 * l + 1)
    modulus_squared = n.value**2 + (flux * j.value) ** 2
    half_its_slope = n.value * n.slope + flux**2 * j.value * j.slope
    cotangent = inner.slope / inner.value * modulus_squared - half_its_slope
    nodes = count_nodes(l, k**2 + depth, inner.value > 0)
    return nodes * work.mp.pi + work.mp.atan2(flux, cotangent)


def cross_section(work: Arithmetic, l: int, k: Fraction, depth: Fraction) -> Number:
    """4π (2l+1) times the squared partial amplitude (S − 1)/(2ik)."""
    wave = outer_wave(work, l, ExactComplex(k**2), depth)
    amplitude = -(work.number(k) ** (2 * l)) * wave.b / wave.incoming(work.number(k))
    return 4 * work.mp.pi * (2 * l + 1) * abs(amplitude) ** 2


def scattering_length(work: Arithmetic, l: int, depth: Fraction) -> Number:
    wave = outer_wave(work, l, ExactComplex(Fraction(0)), depth)
    return wave.b / wave.a


def wave_function(work: Arithmetic, l: int, k: Fraction, r: Fraction, depth: Fraction) -> Number:
    if not r:
        return work.mp.zero
    wave = outer_wave(work, l, ExactComplex(k**2), depth)
    value = wave.at(r) if r > 1 else regular(work, l, ExactComplex(k**2 + depth), r).value
    return work.number(k) ** (l + 1) * value / wave.incoming(work.number(k))
