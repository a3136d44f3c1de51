"""Speed of the van der Waals model beside SciPy's DOP853, and recovery of s and y.

python benchmarks/van_der_waals.py [SETS]
"""

import sys
import time
from collections import Counter

import numpy as np
from scipy.integrate import solve_ivp

import jostle
from jostle.fitting.van_der_waals import panels

PAIR = {"c6": 140000, "masses": ("87Rb133Cs", "87Rb133Cs")}  # for illustration
NOISE = 0.05


def timed(function):
    start = time.perf_counter()
    result = function()
    return time.perf_counter() - start, result


def dop853(l, k, s, y):
    """Between the asymptotic series at small and at large r, which keep the way short."""
    barrier, n = l * (l + 1), np.arange(25)
    start, end = (50 + 4 * l + k) ** -0.5, max((25 + 2 * l) / k, 3)
    inner, outer = [0, 1], [0, 0, 0, 0, 1]
    for m in n[1:]:
        bend = (2 * m - 0.5) * (2 * m - 1.5) - barrier
        inner.append((bend * inner[-1] + (k * start) ** 2 * inner[-2]) * start**2 / (4j * m))
        outer.append(
            ((m * (m - 1) - barrier) * outer[-1] + outer[-5] / end**4) / (2j * m * k * end)
        )
    slope = (1.5 + 2 * n - 1j / start**2) @ inner[1:] / start
    falling = start**1.5 * np.exp(0.5j / start**2) * np.array([sum(inner), slope])
    z = (1 - y) / (1 + y) * np.exp(1j * (3 * np.pi / 4 + 2 * np.arctan2(1, s - 1)))

    def equation(r, u):
        return u[1], (barrier / r**2 - r**-6 - k * k) * u[0]

    first = falling + z * falling.conj()
    u, slope = solve_ivp(equation, (start, end), first, "DOP853", rtol=1e-10, atol=1e-14).y[:, -1]
    front = np.exp(1j * (k * end - l * np.pi / 2))
    h, h_slope = front * sum(outer), front * ((1j * k - n / end) @ outer[4:])
    return (u * h_slope.conjugate() - slope * h.conjugate()) / (u * h_slope - slope * h)


def speed():
    model, k = jostle.model("van_der_waals"), np.geomspace(0.01, 30, 1000)
    print("S-matrix at 1,000 energies; DOP853 is timed on every 25th")
    for l in (0, 2, 8):
        ours, s_matrix = timed(lambda l=l: model.s_matrix(l, k, s=0.3, y=0.2))
        theirs, peer = timed(lambda l=l: [dop853(l, x, 0.3, 0.2) for x in k[::25]])
        print(
            f"  l = {l}: {1e3 * ours:.0f} ms, {25 * theirs / ours:.0f} times as fast; "
            f"they differ by {abs(s_matrix[::25] - peer).max():.0e}"
        )
    peer = theirs / 40
    jostle.loss_model("van-der-waals", **PAIR).rate(1, "uK")  # loads the units
    for highest in (100, 8000):
        for statistics in ("bosons", "distinguishable"):
            pair = jostle.loss_model("van-der-waals", s=0.3, y=0.02, statistics=statistics, **PAIR)
            panels._known.cache_clear()
            curve, _ = timed(
                lambda p=pair, t=highest: p.thermal_rate(np.geomspace(0.1, t, 50), "uK")
            )
            temperature = np.geomspace(0.1, highest, 30)
            rate = pair.rate_coefficient(temperature=temperature, unit="uK")
            table = table_of("T (uK)", temperature, {"K2": rate}, np.random.default_rng(0))
            panels._known.cache_clear()
            fit, _ = timed(lambda t=table, s=statistics: fitted(t, s))
            print(
                f"{statistics}, 0.1 to {highest} uK, with nothing cached: 50 temperatures in "
                f"{curve:.2f} s, as long as {curve / peer:.0f} of DOP853's S-matrices; "
                f"a fit to 30 in {fit:.1f} s"
            )


def table_of(header, x, rates, rng):
    table = {header: x}
    for name, rate in rates.items():
        table[f"{name} (cm^3/s)"] = rate * rng.normal(1, NOISE, len(x))
        table[f"{name}_err"] = NOISE * rate
    return table


def fitted(table, statistics, **options):
    return jostle.fit(table, model="van-der-waals", statistics=statistics, **PAIR, **options)


def synthetic(kind, rng):
    """Any phase, y from 0.001 to 1, and 30 energies or temperatures."""
    s, y = 1 + 1 / np.tan(rng.uniform(0, np.pi)), 10 ** rng.uniform(-3, 0)
    statistics = rng.choice(["distinguishable", "bosons", "fermions"])
    statistics = "distinguishable" if kind == "partial rates" else str(statistics)
    pair = jostle.loss_model("van-der-waals", s=s, y=y, statistics=statistics, **PAIR)
    x = np.geomspace(0.1, 10 ** rng.uniform(1, 2.7), 30)
    if kind == "partial rates":
        table = table_of("E (uK)", x, {f"beta_{l}": pair.rate(x, "uK", l=l) for l in range(3)}, rng)
    elif kind == "K against energy":
        table = table_of("E (uK)", x, {"K2": 2 * pair.rate(x, "uK")}, rng)
    else:
        table = table_of("T (uK)", x, {"K2": 2 * pair.thermal_rate(x, "uK")}, rng)
    return table, statistics, {"s": s, "y": y}


def recovery(sets):
    print(f"\n{sets} synthetic sets of each kind, with {NOISE:.0%} noise")
    for seed, kind in enumerate(("partial rates", "K against energy", "K against temperature")):
        rng, counts = np.random.default_rng(seed), Counter()
        for _ in range(sets):
            table, statistics, truth = synthetic(kind, rng)
            fit, at_truth = fitted(table, statistics), fitted(table, statistics, fix=truth)
            counts["best"] += fit.chi_squared <= at_truth.chi_squared + 1e-6
            for name, estimate in fit.parameters.items():
                if estimate.status == "determined":
                    off = abs(estimate.value - truth[name]) / estimate.uncertainty
                    counts.update(determined=1, within=off <= 1, far=off > 4)
        print(
            f"  {kind}: {counts['best']} fit at least as well as the truth; of "
            f"{counts['determined']} determined parameters, "
            f"{counts['within'] / counts['determined']:.0%} are within 1 sigma and "
            f"{counts['far']} beyond 4"
        )


if __name__ == "__main__":
    speed()
    recovery(int(sys.argv[1]) if sys.argv[1:] else 100)
