"""Make the synthetic loss rates that ship with jostle, from a two-channel van der Waals model.

    python examples/neon_model.py > symbolic/jostle/paper/neon_synthetic.csv

The masses are those of 20Ne and 21Ne, and C6 is about that of metastable neon. The rest is chosen
for illustration, so these are not the rates of real neon. Everything is in atomic units.
"""

import math

import numpy as np
from scipy.constants import physical_constants

import jostle

MASSES = (19.992440176, 20.993846685)  # in u
C6 = 1950.0
MINIMA = (10.0, 9.0)  # of the Lennard-Jones wells, in the entrance and the loss channel
GAP = 1e-5  # 3.2 K: far above every collision energy, far below what real ionization releases
COUPLING, COUPLING_RANGE = 1e-4, 2.0  # v12 = COUPLING exp(-(r - MINIMA[0]) / COUPLING_RANGE)
R_MIN = 5.0  # the wave function has fallen by over e^-200 here

WAVES = (0, 1, 2)
ENERGIES = [float(f"{energy:.4g}") for energy in np.geomspace(0.01, 10, 61)]  # in mK


def constant(name: str) -> float:
    return physical_constants[name][0]


MU = math.prod(MASSES) / sum(MASSES) / constant("electron mass in u")
MILLIKELVIN = 1e-3 * constant("kelvin-hartree relationship")
RATE_IN_CM3_PER_S = (100 * constant("Bohr radius")) ** 3 / constant("atomic unit of time")


def potential(r: float) -> list[list[float]]:
    """2 mu V(r), since jostle's units have hbar = 2 mu = 1."""
    entrance, loss = (C6 / r**6 * ((minimum / r) ** 6 / 2 - 1) for minimum in MINIMA)
    coupling = COUPLING * math.exp(-(r - MINIMA[0]) / COUPLING_RANGE)
    return [[2 * MU * entrance, 2 * MU * coupling], [2 * MU * coupling, 2 * MU * (loss - GAP)]]


def loss_rate(l: int, millikelvin: float) -> float:
    """The partial rate (2l + 1) pi hbar abs(S12)^2 / (mu k) in cm^3/s, with no symmetry factor."""
    k_squared = 2 * MU * millikelvin * MILLIKELVIN
    s = jostle.numerical_s_matrix(
        l,
        k_squared,
        thresholds=[0, -2 * MU * GAP],
        potential=potential,
        r_min=R_MIN,
        r_max=math.inf,
    )
    return (2 * l + 1) * math.pi * abs(s[0, 1]) ** 2 / (MU * k_squared**0.5) * RATE_IN_CM3_PER_S


def main() -> None:
    print("# Synthetic data: computed from a model, not measured, and not the rates of real neon.")
    print(f"# Two coupled van der Waals channels: masses of 20Ne and 21Ne, C6 = {C6:g} au.")
    print("# E is the collision energy over k_B. The partial loss rates carry no symmetry factor.")
    print("# Made by examples/neon_model.py in the source of jostle.")
    print("E (mK)", *(f"beta_{l} (cm^3/s)" for l in WAVES), sep=",")
    for energy in ENERGIES:
        print(f"{energy:g}", *(f"{loss_rate(l, energy):.6e}" for l in WAVES), sep=",")


if __name__ == "__main__":
    main()
