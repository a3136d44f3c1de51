"""What the paper says of the zeros of the Jost function."""

import cmath
import math
from typing import Any

import mpmath

from jostle import precise
from jostle.formulas import formula
from jostle.numerics import square_wells
from jostle.paper.audit.findings import Tested, claim, close, conditional, unless, zeros
from jostle.paper.wells import DEPTHS, PAPER_WELLS
from jostle.zeros.products import jost_product


def approximate_angle(n: int, sign: int, *, depth: float) -> complex:
    """Appendix B's w, as jostle derives it."""
    derived = formula("pole_angle", 0)
    return complex(derived.expr.subs(dict(zip(derived.arguments, (n, sign, depth), strict=True))))


def _of_kind(kind: str, l: int, depth: float) -> list[complex]:
    return [pole.k for pole in zeros(l, depth) if pole.kind == kind]


@claim(452, "The Jost function is a product over its zeros")
def _product() -> Tested:
    exact = square_wells.jost(1, 0.7, depth=DEPTHS[1])
    few, many = (abs(jost_product(1, 0.7, depth=DEPTHS[1], count=n) / exact - 1) for n in (5, 40))
    evidence = (
        f"For the p-wave at k = 0.7 it is off by {few:.2g} with 5 zeros and {many:.2g} with 40."
    )
    return unless(many < few / 3), evidence


@claim(694, "The wells hold one bound state (s) or one quasi-bound state (p, d)")
def _one_state_each() -> Tested:
    bound = [len(_of_kind("bound", l, depth)) for l, depth in DEPTHS.items()]
    trapped = [
        sum(p.kind == "resonance" and 0 < p.energy < l * (l + 1) for p in zeros(l, depth))
        for l, depth in DEPTHS.items()
    ]
    return unless(bound == [1, 0, 0] and trapped == [0, 1, 1]), (
        f"For l = 0, 1, 2 the bound states number {bound}, and the resonances below the "
        f"barrier {trapped}."
    )


@claim(715, "A virtual state has positive energy")
def _virtual_energy() -> Tested:
    k = _of_kind("virtual", 0, 2.0)[0]
    energy = (k * k).real
    evidence = (
        f"At kappa_1^2 = 2 the virtual state k = {k.imag:.4f}i has the energy k^2 = {energy:.4f}."
    )
    return unless(energy > 0), evidence


@claim(737, "The phase at threshold is pi times the number of bound states")
def _levinson() -> Tested:
    turns = [
        float(square_wells.phase_shift(l, 1e-8, depth=depth)) / math.pi
        for l, depth in DEPTHS.items()
    ]
    bound = [len(_of_kind("bound", l, depth)) for l, depth in DEPTHS.items()]
    evidence = f"For l = 0, 1, 2 the phase over pi is {', '.join(f'{x:.4f}' for x in turns)}."
    return unless(all(abs(x - n) < 1e-6 for x, n in zip(turns, bound, strict=True))), evidence


@claim(822, "There are no virtual states for l > 0")
def _no_virtual_states() -> Tested:
    found = [(l, k) for l in (1, 2) for k in _of_kind("virtual", l, DEPTHS[l])]
    listed = ", ".join(f"k = {k.imag:.8f}i for l = {l}" for l, k in found)
    evidence = f"The wells of Table I have {listed or 'none'}."
    return unless(not found), evidence


@claim(917, "Gamma = 4 Re k Im k is the width")
def _width() -> Tested:
    pole = zeros(1, DEPTHS[1])[0]
    printed = 4 * pole.k.real * pole.k.imag
    evidence = f"For the p-wave resonance it is {printed:.4f}, and the width is its magnitude."
    return conditional(close(printed, pole.width), close(abs(printed), pole.width)), evidence


@claim(1083, "The zeros of channel 2 lie further from the origin than those of channel 1")
def _second_channel() -> Tested:
    pairs = []
    for l, well in PAPER_WELLS.items():
        second = min(abs(p.k**2 - well["gap"]) ** 0.5 for p in zeros(l, well["depth2"]))
        pairs.append((abs(zeros(l, well["depth"])[0].k), second))
    listed = ", ".join(f"{second:.3f} against {first:.3f}" for first, second in pairs)
    evidence = f"For l = 0, 1, 2 the nearest has abs(k_1) = {listed}."
    return unless(all(second > first for first, second in pairs)), evidence


def _background_coefficients(l: int) -> list[complex]:
    """b, c and d, from values of s12: ``pole_expansion`` takes for granted what is tested here."""
    mp = mpmath.mp.clone()
    mp.dps = 70
    pole, nodes, spacing = mp.mpc(zeros(l, DEPTHS[l])[0].k), range(1, 9), mp.mpf(10) ** -8

    def background(n: int) -> Any:
        k = n * spacing
        factor = (pole.conjugate() + k) * (pole - k) if l else pole.imag + 1j * k
        s12 = precise.s12_dwba(l, f"{n}e-8", **PAPER_WELLS[l], digits=mp.dps)
        return mp.mpc(s12) * factor / k ** (l + 0.5)

    values = [background(n) for n in nodes]
    powers = mp.matrix([[n**power for power in range(len(nodes))] for n in nodes])
    series = mp.lu_solve(powers, [2 * mp.log(value / values[0]) for value in values])
    return [complex(series[power] / spacing**power) for power in (1, 2, 3)]


@claim(1189, "The coefficients b and d are imaginary")
def _odd_coefficients() -> Tested:
    odd = {l: _background_coefficients(l)[::2] for l in DEPTHS}
    listed = "; ".join(f"l = {l}: {b.imag:.4f}i and {d.imag:.4f}i" for l, (b, d) in odd.items())
    largest = max(abs(c.real) for pair in odd.values() for c in pair)
    imaginary = largest < 1e-20
    real_parts = "are below 1e-20" if imaginary else f"reach {largest:.2g}"
    evidence = (
        f"The paper gives no values. For Table II they are {listed}. "
        f"Interpolated from s12 near threshold, their real parts {real_parts}."
    )
    return unless(imaginary), evidence


def _branch(k: complex, depth: float) -> complex:
    """The n in kappa sin w = w + n pi, where k = -i kappa cos w."""
    kappa = math.sqrt(depth)
    w = cmath.acos(1j * k / kappa)
    return (kappa * cmath.sin(w) - w) / math.pi


@claim(1292, "Every s-wave zero solves kappa_1 sin w = w + n pi")
def _equation_of_the_zeros() -> Tested:
    branches = [_branch(pole.k, 25) for pole in zeros(0, 25.0)]
    listed = ", ".join(f"{abs(n):.4f}" for n in branches)
    evidence = f"At kappa_1^2 = 25 the nearest zeros have n = {listed}."
    return unless(all(abs(n - round(n.real)) < 1e-9 and n.real > -0.5 for n in branches)), evidence


@claim(1307, "With N bound states, the first virtual state is w+ with n = N")
def _labels_of_virtual_states() -> Tested:
    depth = 25.0
    count, (virtual, *_) = len(_of_kind("bound", 0, depth)), _of_kind("virtual", 0, depth)
    estimates = {
        (n, sign): -1j * math.sqrt(depth) * cmath.cos(approximate_angle(n, sign, depth=depth))
        for n in range(count + 2)
        for sign in (1, -1)
    }
    n, sign = min(estimates, key=lambda label: abs(estimates[label] - virtual))
    claimed = estimates[count, 1]
    return unless((n, sign) == (count, 1)), (
        f"At kappa_1^2 = 25, N = {count}. The virtual state k = {virtual.imag:.3f}i is "
        f"w{'+' if sign > 0 else '-'} with n = {n}, while w+ with n = N gives "
        f"k = {claimed.real:.2f} {'-' if claimed.imag < 0 else '+'} {abs(claimed.imag):.2f}i."
    )
