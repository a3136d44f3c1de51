"""The radial equation in one layer of constant potential.

A wave is carried as its value u and its reduced slope u' + l u/r. That is continuous wherever the
slope is, gives the same Wronskians, and for a Riccati function is the one of order l - 1.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from sympy import Add, Derivative, Expr, I, S, Subs, cos, exp, sin, symbols

from jostle.algebra.catalogue import Derivation
from jostle.algebra.names import Named, without_names
from jostle.algebra.special_functions import P, Q, jhat, nhat, u, w
from jostle.theory.riccati import radial_equation
from jostle.theory.symbols import r

q, z, inner, outer, strength, shift = symbols("q z inner outer strength shift")
"""The wave number and its square, the radii, a shell's strength, and a small change of energy."""


class Wave(NamedTuple):
    value: Expr
    slope: Expr

    def at(self, values: dict[Expr, Expr]) -> "Wave":
        return Wave(self.value.xreplace(values), self.slope.xreplace(values))

    def becoming(self, other: "Wave") -> dict[Expr, Expr]:
        return {self.value: other.value, self.slope: other.slope}


ARRIVING = Wave(*symbols("value slope"))
CHANGE = Wave(*symbols("value_change slope_change"))
AT_A_WALL = Wave(S.Zero, S.One)


def wronskian(first: Wave, second: Wave) -> Expr:
    return first.value * second.slope - first.slope * second.value


def through_shell(wave: Wave) -> Wave:
    """The radial equation, integrated across strength delta(r - radius)."""
    return Wave(wave.value, wave.slope + strength * wave.value)


@dataclass(frozen=True)
class Pair:
    """Two solutions at the kinetic ``energy``, and their Wronskian W(second, first)."""

    l: Expr
    energy: Expr
    first: Wave
    second: Wave
    unit: Expr = S.One


def riccati_pair(l: Expr) -> Pair:
    if l == 0:
        x = q * (r - inner)
        return Pair(l, q**2, Wave(sin(x) / q, cos(x)), Wave(cos(x), -q * sin(x)))
    first, second = (Wave(f(l, q * r), q * f(l - 1, q * r)) for f in (jhat, nhat))
    return Pair(l, q**2, first, second, q)


def entire_pair(l: Expr) -> Pair:
    """The same without a root of the energy, so that they hold at z = 0."""
    if l == 0:
        width = r - inner
        sine, cosine = width * u(0, z * width**2), u(-1, z * width**2)
        return Pair(l, z, Wave(sine, cosine), Wave(cosine, -z * sine))
    return Pair(l, z, *about_the_origin(l))


def about_the_origin(l: Expr) -> tuple[Wave, Wave]:
    regular = Wave(r ** (l + 1) * u(l, z * r**2), r**l * u(l - 1, z * r**2))
    irregular = Wave(w(l, z * r**2) / r**l, z * r * w(l - 1, z * r**2) / r**l)
    return regular, irregular


def running_pair(l: Expr) -> Pair:
    """Under a barrier one of these grows and one decays, so that neither hides the other."""
    first, second = (
        Wave(wave * P(l, x * r) / r**l, wave * Q(l, x * r) / r ** (l + 1))
        for x, wave in ((q, exp(I * q * (r - inner))), (-q, exp(-I * q * (r - inner))))
    )
    return Pair(l, q**2, first, second, 2 * I * q ** (2 * l + 1))


@dataclass(frozen=True)
class Passage:
    """The wave at the ``outer`` radius, and the proof of that."""

    lemma: Derivation
    leaving: Wave
    weights: tuple[Named, ...] = ()


def prove_ends(d: Derivation, l: Expr, wave: Expr, radius: Expr, found: Wave, *notes: str) -> None:
    """That ``wave`` has the value and the reduced slope ``found`` at ``radius``."""
    d.step(notes[0], Subs(wave, r, radius), found.value)
    d.step(notes[1], Subs(Derivative(wave, r) + l * wave / r, r, radius), found.slope)


@cache
def from_origin(l: Expr, entire: bool) -> Passage:
    """The regular solution, which starts as r**(l + 1)/(2l + 1)!!."""
    d = Derivation(f"the regular solution, l = {l}")
    wave = about_the_origin(l)[0]
    if not entire:
        as_entire = wave.value.xreplace({z: q**2})
        wave = Wave(jhat(l, q * r) / q ** (l + 1), jhat(l - 1, q * r) / q**l)
        wave = riccati_pair(l).first.at({inner: S.Zero}) if l == 0 else wave
        d.step("The solution that is regular at the origin.", wave.value, as_entire)
    equation = radial_equation(l, wave.value, z if entire else q**2)
    d.step("It solves the radial equation.", equation, 0)
    leaving = wave.at({r: outer})
    prove_ends(
        d, l, wave.value, outer, leaving, "Its value at the outer radius.", "Its slope there."
    )
    return Passage(d, leaving)


@cache
def across(pair: Pair) -> Passage:
    """Continue the ``ARRIVING`` wave from the inner radius to the outer one."""
    d, l = Derivation(f"a layer, l = {pair.l}"), pair.l
    first, second = (wave.at({r: inner}) for wave in (pair.first, pair.second))
    # The Wronskian with one solution picks out the weight of the other.
    c = Named("c", wronskian(second, ARRIVING) / pair.unit)
    e = Named("d", wronskian(ARRIVING, first) / pair.unit)
    wave = Wave(*(c * x + e * y for x, y in zip(pair.first, pair.second, strict=True)))
    equation = radial_equation(l, wave.value, pair.energy)
    d.step("This sum of two waves solves the radial equation.", equation, 0, given=[c, e])
    prove_ends(d, l, wave.value, inner, ARRIVING, "The values match.", "The slopes match.")
    leaving = wave.at({r: outer})
    prove_ends(
        d, l, wave.value, outer, leaving, "Its value at the outer radius.", "Its slope there."
    )
    return Passage(d, leaving, (c, e))


@cache
def change_with_energy(leaving: Wave, variable: Expr) -> Passage:
    """The derivative by the energy of a wave in z or q, if ``ARRIVING`` changes by ``CHANGE``."""
    d = Derivation("the change with the energy")
    rates = {variable: S.One if variable == z else 1 / (2 * q)}
    rates |= ARRIVING.becoming(CHANGE)
    moved = {x: x + rate * shift for x, rate in rates.items()}
    found = [
        d.step(
            "The first order in a shift of the energy.",
            Subs(Derivative(part.xreplace(moved), shift), shift, 0),
            Add(*(part.diff(x) * rate for x, rate in rates.items())),
        )
        for part in map(without_names, leaving)
    ]
    return Passage(d, Wave(*found))
