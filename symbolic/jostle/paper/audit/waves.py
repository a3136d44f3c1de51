"""What the paper says of wave functions, S-matrices and phases, tested at the wells of Table II."""

import cmath
import math
from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np

from jostle.formulas import formula
from jostle.numerics import square_wells
from jostle.paper.audit.findings import Tested, claim, close, conditional, unless
from jostle.paper.wells import DEPTHS, PAPER_WELLS
from jostle_kernels import multiprecision

K = 0.7  # any wave number serves
L, WELLS = 1, PAPER_WELLS[1]


@claim(283, "The scattering states carry the factor (c/(pi sqrt(E)))^(1/2) with c = 2")
def _normalisation() -> Tested:
    """In a large box, a state normalised to delta(E - E') has the norm 1/(level spacing)."""
    depth, radius, levels = DEPTHS[0], 2000.0, []
    for n in (450, 451):
        k = n * math.pi / radius
        for _ in range(5):
            k = (n * math.pi - square_wells.phase_shift(0, k, depth=depth)) / radius
        levels.append(k)
    r = np.linspace(0, radius, 20_001)
    norm = np.trapezoid(abs(square_wells.wave_function(0, levels[0], r, depth=depth)) ** 2, r)
    constant = math.pi * levels[0] / (norm * (levels[1] ** 2 - levels[0] ** 2))
    return unless(close(constant, 2, 0.01)), (
        f"States in a large box, normalised to delta(E - E') with 2 mu = 1, give "
        f"c = {constant:.2f}."
    )


def _residual(change: Callable[[Any], Any], r: float, energies: list[list[float]]) -> float:
    """By how much a function of the outgoing solution misses the radial equation with E - V."""
    mp = mpmath.MPContext()
    mp.dps = 40
    step, arguments = mp.mpf(10) ** -10, [mp.mpf(x) for x in WELLS.values()]
    kernel: Any = multiprecision.scattering_solution
    below, here, above = (
        change(mp.matrix(kernel(mp, L, mp.mpf(K), r + n * step, *arguments))) for n in (-1, 0, 1)
    )
    total = (below - 2 * here + above) / step**2 + (
        mp.matrix(energies) - mp.eye(2) * L * (L + 1) / r**2
    ) * here
    return float(mp.mnorm(total, "f") / mp.mnorm(here, "f"))


@claim(294, "The radial equation holds with V tending to the thresholds")
def _thresholds_counted_once() -> Tested:
    gap = WELLS["gap"]
    once, twice = (
        _residual(lambda psi: psi, 1.5, [[K**2, 0], [0, K**2 + n * gap]]) for n in (1, 2)
    )
    return conditional(twice < 1e-9, once < 1e-9), (
        "K^2 already holds the thresholds, so V must be counted from them. Outside the well the "
        f"solution leaves a relative residual of {twice:.2f} if they count twice, and "
        f"{once:.6f} if once."
    )


@claim(321, "The incoming solution is the adjoint of the outgoing one")
def _incoming_solution() -> Tested:
    v, inner = WELLS["coupling"], K**2 + WELLS["depth"]
    energies = [[inner, -v], [-v, K**2 + WELLS["gap"] + WELLS["depth2"]]]
    adjoint = _residual(lambda psi: psi.H, 0.5, energies)
    conjugate = _residual(lambda psi: psi.conjugate(), 0.5, energies)
    return unless(adjoint < 1e-9), (
        f"In the radial equation the adjoint leaves a relative residual of {adjoint:.2f}, and the "
        f"complex conjugate one of {conjugate:.6f}. The solution is not a symmetric matrix."
    )


@claim(355, "S = sqrt(K) F(-K) F(K)^-1 / sqrt(K)")
def _s_matrix_from_the_jost_matrix() -> Tested:
    f, s = square_wells.jost_matrix(L, K, **WELLS), square_wells.coupled_s_matrix(L, K, **WELLS)
    root = np.diag(np.sqrt([K, math.sqrt(K**2 + WELLS["gap"])]))
    error = abs(root @ f.conj() @ np.linalg.inv(root @ f) - s).max()
    evidence = f"For the p-wave at k = {K} the two differ by {error:.10f}."
    return unless(error < 1e-10), evidence


@claim(396, "1 - Re s gives the elastic cross section")
def _cross_section_with_loss() -> Tested:
    def both(s: complex) -> tuple[float, float]:
        scale = math.pi * (2 * L + 1) / K**2
        return 2 * scale * (1 - s.real), scale * abs(1 - s) ** 2

    lossy = both(square_wells.coupled_s_matrix(L, K, **WELLS)[0, 0])
    lossless = both(square_wells.s_matrix(L, K, depth=WELLS["depth"]))
    return conditional(close(*lossy), close(*lossless)), (
        f"Only where abs(s) = 1. With the coupling, for the p-wave at k = {K}, it gives "
        f"{lossy[0]:.4f}, while abs(1 - s)^2 gives {lossy[1]:.4f}."
    )


@claim(592, "The DWBA element, which divides by delta v")
def _equal_levels() -> Tested:
    def element(spacing: float) -> complex:
        return complex(
            square_wells.s12_dwba(
                L, K, **WELLS | {"depth2": WELLS["depth"] - WELLS["gap"] + spacing}
            )
        )

    overlap = formula("overlap", L)
    printed = overlap.expr.subs(dict(zip(overlap.arguments, (1, 9, 6, 3), strict=True)))
    limit = element(0)
    evidence = (
        f"At delta v = 0 it has no value as printed. Its limit is finite: "
        f"abs(s12) = {abs(limit):.6f} for the p-wave at k = {K}."
    )
    return conditional(
        bool(printed.is_finite), all(close(element(x), limit, 1e-5) for x in (1e-6, -1e-6))
    ), evidence


def _printed_s12(angle: Callable[[float, float], float], well: dict[str, float]) -> complex:
    """The paper's exact element, with the mixing angle from ``angle(2 v12, delta v)``."""
    outer = (K, math.sqrt(K**2 + well["gap"]))
    inner = (outer[0] ** 2 + well["depth"], outer[1] ** 2 + well["depth2"])
    spacing, v = inner[1] - inner[0], well["coupling"]
    alpha, splitting = angle(2 * v, spacing) / 2, math.hypot(spacing, 2 * v)
    modes = ((sum(inner) - splitting) / 2, (sum(inner) + splitting) / 2)
    (a, b), (c, d) = ([square_wells.jost(L, k, depth=mode - k**2) for mode in modes] for k in outer)
    cos, sin, ratio = math.cos(alpha), math.sin(alpha), (outer[1] / outer[0]) ** (L + 1)
    f11, f22 = a * cos**2 + b * sin**2, d * cos**2 + c * sin**2
    f12, f21 = sin * cos * ratio * (a - b), sin * cos / ratio * (c - d)
    top = f12.conjugate() * f11 - f11.conjugate() * f12
    return complex(cmath.sqrt(outer[0] / outer[1]) * top / (f11 * f22 - f12 * f21))


@claim(627, "tan(2 alpha) = 2 v12/delta v fixes the mixing angle")
def _principal_mixing_angle() -> Tested:
    well = WELLS | {"depth2": 2.0}
    exact = square_wells.s12_exact(L, K, **well)
    principal, full = (
        _printed_s12(lambda y, x: math.atan(y / x), well),
        _printed_s12(math.atan2, well),
    )
    return conditional(close(principal, exact), close(full, exact)), (
        f"It needs the arctangent of two arguments. At delta v = -4, abs(s12) is {abs(exact):.6f}; "
        f"the principal branch gives {abs(principal):.6f}, and atan2 gives {abs(full):.6f}."
    )


@claim(644, "The DWBA is the first order of the exact element")
def _first_order() -> Tested:
    weak = [WELLS | {"coupling": v} for v in (0.1, 0.01)]
    errors = [
        abs(square_wells.s12_dwba(L, K, **w) / square_wells.s12_exact(L, K, **w) - 1) for w in weak
    ]
    return unless(close(errors[0], 100 * errors[1], 0.1)), (
        f"They differ by {errors[0]:.1e} of their size at v12 = 0.1, and by "
        f"{errors[1]:.1e} at 0.01."
    )


@claim(735, "The phases are given by arctangents")
def _principal_phases() -> Tested:
    k = np.linspace(0.001, 10, 10_000)
    phases = [square_wells.phase_shift(l, k, depth=depth) for l, depth in DEPTHS.items()]
    # Each printed phase is -k plus the arctangent of tan(eta + k).
    principal = [np.arctan(np.tan(phase + k)) - k for phase in phases]
    jumps = [int((abs(np.diff(phase)) > 2).sum()) for phase in principal]
    smooth = all(abs(np.diff(phase)).max() < 0.5 for phase in phases)
    return conditional(not any(jumps), smooth), (
        f"They hold modulo pi. For l = 0, 1, 2 and k < 10 the principal branch jumps by pi {jumps} "
        "times, while the physical phase is continuous."
    )


@claim(1137, "The loss rates follow Wigner's law, k^(2l)")
def _threshold_law() -> Tested:
    rates = [
        square_wells.loss_rate_dwba(l, np.array([1e-5, 1e-4]), **PAPER_WELLS[l]) for l in DEPTHS
    ]
    powers = [math.log10(high / low) for low, high in rates]
    return unless(all(abs(power - 2 * l) < 1e-4 for l, power in enumerate(powers))), (
        f"For l = 0, 1, 2 the exponent at threshold is "
        f"{', '.join(f'{abs(p):.4f}' for p in powers)}."
    )


@claim(1226, "The collision energy is hbar k^2/(2 mu)")
def _energy_in_the_last_figure() -> Tested:
    mass, length, time = np.eye(3, dtype=int)
    energy = mass + 2 * length - 2 * time
    hbar = energy + time
    fits = [n for n in range(4) if (n * hbar - 2 * length - mass == energy).all()]
    evidence = f"hbar^n k^2/(2 mu) has the dimension of an energy for n = {fits[0]}."
    return unless(1 in fits), evidence
