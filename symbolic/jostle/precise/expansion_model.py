"""The pole expansion at any working precision, for both the float64 and the precise front."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import chain, compress
from typing import Any, NamedTuple

import mpmath

from jostle import arguments as checks
from jostle.balls.arithmetic import complex_ball, precision, to_exact, to_mpc
from jostle.errors import InputError, VerificationError
from jostle.exact import Exact, exact
from jostle.numerics.zeros.balls import Jost, checked_depth
from jostle.numerics.zeros.nearest import nearest_zeros, zero_near
from jostle.numerics.zeros.newton import enclose
from jostle.precise.convergence import converged
from jostle_kernels import multiprecision

MAX_ORDER = 32
MAX_WELL = 1e8
_kernels: Any = multiprecision  # generated code has no annotations


class Terms(NamedTuple):
    """The numbers of an expansion: the factor's zeros, a, b, c, ... and Levinson's n."""

    poles: Sequence[Any]
    coefficients: Sequence[Any]
    bound_states: int
    order: int
    """Of the loss rate. Further coefficients serve only the elastic phase."""

    @property
    def inelastic(self) -> Sequence[Any]:
        return self.coefficients[: self.order + 1]

    @property
    def kind(self) -> str:
        return _kind(self.poles)

    @property
    def zeros(self) -> dict[str, Any]:
        return _arguments(self.poles)

    def background_phase(self, k: Any) -> Any:
        """Without n pi. Only the factor and f have odd terms, so it is the exponent's odd part."""
        return k * _in_energy([c.imag for c in self.coefficients[1::2]], k) / 2

    def attenuation(self, k: Any) -> dict[str, Any]:
        """The even part of the exponent as the shape functions take it, higher orders in e."""
        even = [c.real for c in self.inelastic[2::2]]
        return {"re_c": _in_energy(even[:1], k), "re_e": _in_energy(even[1:], k)}


def _in_energy(coefficients: Sequence[Any], k: Any) -> Any:
    total = 0 * k
    for coefficient in reversed(coefficients):
        total = total * k * k + coefficient
    return total


def _kind(poles: Sequence[Any]) -> str:
    """The prefix of the kernels that belong to these zeros."""
    return "two_pole" if poles[0].real else "one_pole" if len(poles) == 1 else "axis_pair"


def _arguments(poles: Sequence[Any]) -> dict[str, Any]:
    if poles[0].real:
        return {"pole_re": poles[0].real, "pole_im": poles[0].imag}
    return {name: p.imag for name, p in zip(("binding", "binding2"), poles, strict=False)}


@dataclass(frozen=True)
class Model:
    """The exact inputs. ``starts`` are points from which Newton's method reaches the zeros."""

    l: int
    order: int
    wells: tuple[Exact, Exact, Exact, Exact]
    starts: tuple[Exact, ...]
    scale: int  # the nearest zero and the branch point lie beyond about 2**scale

    @property
    def highest(self) -> int:
        """The elastic phase needs k**(2l + 1) to obey its threshold law. The paper's is linear."""
        needed = 2 * self.l + 1
        return needed if 1 < self.order < needed <= MAX_ORDER else self.order

    def terms(self, digits: int) -> Terms:
        # Confirming a zero takes the highest precision, so parts known to vanish are left out.
        pole = (bool(self.starts[0].real), True)
        count = 2 if pole[0] else len(self.starts)
        strength = (bool(self.wells[3].real),) * 2
        wanted = (
            [pole] * count + [strength] + [(n % 2 == 0, True) for n in range(1, self.highest + 1)]
        )

        def compute(mp: Any) -> list[Any]:
            poles, coefficients, *_ = self._at(mp)
            parts = chain.from_iterable((x.real, x.imag) for x in (*poles, *coefficients))
            return list(compress(parts, chain.from_iterable(wanted)))

        found = iter(self._converged(compute, digits))
        values = [
            mpmath.mp.make_mpc(tuple((next(found) if w else mpmath.mp.zero)._mpf_ for w in pair))
            for pair in wanted
        ]
        return Terms(tuple(values[:count]), tuple(values[count:]), _bound_states(self), self.order)

    def value(self, name: str, k: Exact, digits: int) -> Any:
        """The loss rate, the phase shift or the cross section at ``k``."""

        def compute(mp: Any) -> list[Any]:
            return [_QUANTITIES[name](mp, self.l, k.rounded(mp), self._at(mp))]

        has_zero_factor = not k.real or (name == "loss_rate" and not self.wells[3].real)
        if has_zero_factor and not compute(mpmath.MPContext())[0]:
            return mpmath.mp.zero
        return self._converged(compute, digits, k)[0]

    def _converged(self, compute: Callable[[Any], list[Any]], digits: int, *k: Exact) -> list[Any]:
        # Terms can be as small as a power of the pole, which the wells' digits do not reveal.
        inputs = [*self.wells, Exact(Fraction(2) ** self.scale), *k]
        what = "the pole expansion"
        return converged(compute, digits, inputs, l=max(self.l, self.highest // 2), what=what)

    def _at(self, mp: Any) -> Terms:
        # Rounded so that many k share one expansion, but two successive attempts never do.
        poles, coefficients = (
            list(map(mp.convert, xs)) for xs in _expand(self, -(-mp.prec // 64) * 64)
        )
        return Terms(poles, coefficients, _bound_states(self), self.order)


def build_model(l: Any, wells: dict[str, Any], order: Any, pole: Any) -> Model:
    """Check the user's arguments, and choose the zeros of the factor."""
    l, order = checks.partial_wave(l), checks.whole_number("order", order, 0, MAX_ORDER)
    depth = checked_depth(wells["depth"])
    depth2, gap, coupling = (_real(name, wells[name]) for name in ("depth2", "gap", "coupling"))
    if not depth.real:
        raise InputError("pole_expansion needs depth != 0: without a well there is no pole")
    if gap.real <= 0:
        raise InputError(
            f"pole_expansion needs gap > 0, not {wells['gap']}: channel 2 must be open at threshold"
        )
    jost = Jost(l, depth)
    chosen = None if pole is None else zero_near(jost, exact("pole", pole), "pole")
    nearest = nearest_zeros(jost, 1)
    zeros = [chosen or nearest[0]]
    if l and zeros[0].on_axis and nearest[0].on_axis:
        pair = nearest_zeros(jost, 2)
        others = [zero for zero in pair if not zero.meets(zeros[0])]
        if len(others) == 1 and pair[1].on_axis:
            zeros += others
    scale = min(0, mpmath.mag(to_mpc(nearest[0].centre)), mpmath.mag(gap.rounded(mpmath.mp)) // 2)
    starts = tuple(to_exact(zero.centre) for zero in zeros)
    return Model(l, order, (depth, depth2, gap, coupling), starts, scale)


def _real(name: str, value: Any) -> Exact:
    number = exact(name, value)
    if number.imag:
        raise checks.not_real("pole_expansion", name, value)
    if abs(number.real) > MAX_WELL:
        raise InputError(f"pole_expansion needs abs({name}) <= {MAX_WELL:g}, not {value!s:.60}")
    return number


@lru_cache(maxsize=64)
def _bound_states(model: Model) -> int:
    """By Levinson's theorem, from the phase at threshold."""
    depth, mp = model.wells[0], mpmath.MPContext()
    mp.prec = 128 + 2 * depth.length
    return int(mp.nint(_kernels.phase_shift(mp, model.l, mp.zero, depth.rounded(mp)) / mp.pi))


@lru_cache(maxsize=64)
def _expand(model: Model, bits: int) -> tuple[list[Any], list[Any]]:
    """The poles and a, b, c, ..., by a discrete Fourier transform on a small circle.

    Its radius makes the aliased orders smaller by 2**-bits, and guard bits make up for dividing
    by its powers. If a singularity lies closer than ``scale`` says, the precision will rise.
    """
    l, count = model.l, 2 * model.highest + 4
    shrink = bits // count + 4
    mp = mpmath.MPContext()
    mp.prec = bits + model.highest * (shrink - model.scale) + 32
    poles = _poles(mp, model, bits)
    factor, zeros = getattr(_kernels, f"{_kind(poles)}_factor"), _arguments(poles)
    depth, depth2, gap, coupling = (x.rounded(mp) for x in model.wells)

    def background(k: Any) -> Any:
        s12 = _kernels.s12_dwba(mp, l, k, depth, depth2, gap, mp.one)  # linear in coupling
        return factor(mp, l, k, **zeros) * s12 / (k**l * mp.sqrt(k))

    radius = mp.ldexp(1, model.scale - shrink)
    # Half a step off the real axis, where the root of k has its cut.
    turns = [mp.expjpi(mp.mpf(j) / count) for j in range(2 * count)]
    values = [background(radius * turn) for turn in turns[1::2]]
    mean = mp.fsum(values) / count
    logarithms = [mp.log(value / mean) for value in values]
    coefficients = [coupling * mean]
    for n in range(1, model.highest + 1):
        weights = [turns[-n * j % (2 * count)] for j in range(1, 2 * count, 2)]
        term = 2 * mp.fdot(logarithms, weights) / (count * radius**n)
        coefficients.append(mp.mpc(0, term.imag) if n % 2 else term)  # proved in theory/background
    return poles, coefficients


def _poles(mp: Any, model: Model, bits: int) -> list[Any]:
    jost, poles = Jost(model.l, model.wells[0]), []
    for start in model.starts:
        with precision(start.length + 64):
            zero = enclose(jost, complex_ball(start).mid(), bits)
        if zero is None:
            raise VerificationError(f"a zero of {jost} could not be refined")
        poles.append(mp.convert(to_mpc(zero.centre)))
    return [poles[0], -mp.conj(poles[0])] if poles[0].real else poles


def _loss_rate(mp: Any, l: int, k: Any, terms: Terms) -> Any:
    shape = getattr(_kernels, f"{terms.kind}_loss_rate")
    amplitude = abs(terms.coefficients[0])
    return shape(mp, l, k, **terms.zeros, amplitude=amplitude, **terms.attenuation(k))


def _phase(mp: Any, l: int, k: Any, terms: Terms) -> Any:
    resonant = getattr(_kernels, f"{terms.kind}_phase")
    return terms.background_phase(k) + resonant(mp, l, k, **terms.zeros)


def _phase_shift(mp: Any, l: int, k: Any, terms: Terms) -> Any:
    return terms.bound_states * mp.pi + _phase(mp, l, k, terms)


def _cross_section(mp: Any, l: int, k: Any, terms: Terms) -> Any:
    if not k:
        if l and len(terms.coefficients) > 1:
            return mp.zero  # the linear terms of the two phases cancel
        k = mp.ldexp(min(1, *map(abs, terms.poles)), -mp.prec)  # the limit, to this precision
    return cross_section_of(l, k, mp.sin(_phase(mp, l, k, terms)), mp.pi)


def cross_section_of(l: int, k: Any, sine: Any, pi: Any) -> Any:
    """The partial cross section that belongs to the sine of a phase shift."""
    return 4 * pi * (2 * l + 1) * (sine / k) ** 2


_QUANTITIES = {
    "loss_rate": _loss_rate,
    "phase_shift": _phase_shift,
    "cross_section": _cross_section,
}
