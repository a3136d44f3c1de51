"""The search for zeros beside cxroots, in CPU time: ``python benchmarks/poles.py``."""

import sys
import warnings

import numpy as np
from cxroots import Rectangle
from timing import timed

import jostle

RE, IM = (-20, 20), (-6, 6)
TARGETS = {None: 500, 50: 20}


def closed_forms(l, depth):
    """f and f' for cxroots in plain NumPy, which is several times cheaper than jostle.jost."""

    def parts(k):
        z = k * k + depth
        q = np.sqrt(z + 0j)
        u, q_polynomial, p_polynomial = [np.cos(q), np.sin(q) / q], 1j * k, 1
        for n in range(l + 1):
            u.append(((2 * n + 1) * u[-1] - u[-2]) / z)
        for n in range(l):
            q_polynomial, p_polynomial = (
                k * k * p_polynomial,
                (2 * n + 1) * p_polynomial - q_polynomial,
            )
        return u, q_polynomial, p_polynomial

    def jost(k):
        u, q_polynomial, p_polynomial = parts(k)
        return np.exp(1j * k) * (u[-3] * p_polynomial - u[-2] * q_polynomial)

    def slope(k):
        u, q_polynomial, _ = parts(k)
        return -depth * np.exp(1j * k) * q_polynomial / k * u[-1]

    return jost, slope


def main():
    met = True
    print("l  depth  zeros  cxroots    float64            50 digits")
    for l, depth in [(0, 4), (1, 9), (2, 19.5)]:
        with warnings.catch_warnings(action="ignore"):
            peer, found = timed(Rectangle(RE, IM).roots, *closed_forms(l, depth))
        row = f"{l}  {depth:<5}  {len(found.roots):<5}  {peer:5.2f} s"
        for digits, target in TARGETS.items():
            ours, poles = timed(
                jostle.poles, l, depth=depth, re=RE, im=IM, digits=digits, repeats=5
            )
            if len(poles) != len(found.roots) or any(
                min(abs(complex(pole.k) - root) for root in found.roots) > 1e-6 for pole in poles
            ):
                sys.exit(f"cxroots finds other zeros at l = {l}")
            row += f"   {1000 * ours:4.1f} ms {peer / ours:6.0f} x"
            met &= peer / ours >= target
        print(row, flush=True)
    seconds, poles = timed(jostle.poles, 0, depth=4, re=(-15_600, 15_600), im=(-15, 5))
    print(f"{len(poles):,} zeros: {seconds:.1f} s")
    wells = {"depth": 19.5, "depth2": 19.5, "gap": 3, "coupling": 0.1}
    print(f"pole_expansion: {timed(jostle.pole_expansion, 2, **wells)[0]:.2f} s")
    seconds, _ = timed(jostle.precise.pole_expansion, 2, **wells, digits=1000)
    print(f"pole_expansion to 1,000 digits: {seconds:.2f} s")
    sys.exit(0 if met else "a ratio is below its target")


if __name__ == "__main__":
    main()
