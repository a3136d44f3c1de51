"""Recovery, coverage, time and memory of the fit: ``python benchmarks/fit.py [SETS]``."""

import resource
import sys
from collections import defaultdict

import numpy as np
from scipy.optimize import least_squares
from timing import timed

import jostle

NOISE = 0.02
TABLE_III = jostle.loss_model("table-iii")
NEON = ("20Ne", "21Ne")


def random_model(rng):
    """Poles from 0.005 to 0.06 per bohr, with resonances down to a width of 2 % of their k."""

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high)))

    def resonance():
        return spread(0.008, 0.06) * np.exp(-1j * spread(0.01, 1.5))

    c0, c1, c2 = rng.uniform(-100, 100, 3)
    shapes = (
        jostle.Shape(0, "one_pole", spread(0.01, 0.1), 1j * spread(0.005, 0.06), [c0]),
        jostle.Shape(1, "two_pole", spread(0.01, 0.1), resonance(), [c1]),
        jostle.Shape(2, "two_pole", spread(0.2, 2), resonance(), [c2, -spread(50, 2000)]),
    )
    return jostle.LossModel(shapes, TABLE_III.reduced_mass, "bohr")


def true_values(model):
    values = {}
    for shape in model.shapes:
        poles = {"pole_re": shape.pole.real, "pole_im": shape.pole.imag}
        named = {"amplitude": shape.amplitude} | (
            poles if shape.l else {"binding": shape.pole.imag}
        )
        named |= dict(zip(("re_c", "re_e"), shape.background, strict=False))
        values |= {f"{name}_{shape.l}": value for name, value in named.items()}
    return values


def noisy(model, rng, points=200, total=False, thermal=False):
    """A table from 0.01 to 100 mK, or to 10 mK if thermal, and the rms of the noise in it."""
    x = np.geomspace(0.01, 10 if thermal else 100, points)
    rate = model.thermal_rate if thermal else model.rate
    table, errors = {"T (mK)" if thermal else "E (mK)": x}, []
    for l in [None] if total else range(3):
        errors.append(np.log(1 + NOISE * rng.standard_normal(points)))
        name = "beta" if total else f"beta_{l}"
        table[f"{name} (cm^3/s)"] = rate(x, "mK", l=l) * np.exp(errors[-1])
    return table, np.sqrt(np.mean(np.square(errors)))


def recovery(label, models, rng, **kind):
    """A fit reaches the noise if its residuals are no larger than those of the true curve."""
    covered, reached, poor, worst = defaultdict(list), 0, 0, 0.0
    for model in models:
        table, noise = noisy(model, rng, **kind)
        result = jostle.fit(table, masses=NEON)
        reached += result.rms_log_residual <= noise * (1 + 1e-9)
        poor += result.poor
        worst = max(worst, result.rms_log_residual / noise)
        for name, true in true_values(model).items():
            estimate = result.parameters[name]
            if estimate.status == "determined":
                covered[name].append(abs(estimate.value - true) <= estimate.uncertainty)
    pooled = np.concatenate([[], *covered.values()])
    print(
        f"{label}: {reached} of {len(models)} reach the noise (worst rms / noise {worst:.3f}); "
        f"1 sigma covers {pooled.mean():.1%} of {len(pooled)} determined parameters; "
        f"{poor} are called poor"
    )
    print("   ", ", ".join(f"{n} {np.mean(c):.0%} of {len(c)}" for n, c in covered.items()))
    return reached == len(models) and 0.60 <= pooled.mean() <= 0.76


def from_the_truth(table):
    """The peer: SciPy on the same curves, started at the true parameters."""
    k = np.sqrt(table["E (mK)"] * 1.1823e-4)  # per bohr
    for shape in TABLE_III.shapes:
        data = np.log(table[f"beta_{shape.l} (cm^3/s)"] / 1.6409e-13)

        def residuals(p, l=shape.l, data=data):
            pole = (
                (k**2 - p[1] ** 2 + p[2] ** 2) ** 2 + (2 * p[1] * p[2]) ** 2
                if l
                else k**2 + p[2] ** 2
            )
            exponent = sum(c * k ** (2 * n) for n, c in enumerate(p[3:], 1))
            return (
                np.log(2 * np.pi * (2 * l + 1) * p[0] ** 2 * k ** (2 * l) / pole) + exponent - data
            )

        start = [shape.amplitude, shape.pole.real, shape.pole.imag, *shape.background]
        least_squares(residuals, start, x_scale="jac")


def speed(rng):
    table = noisy(TABLE_III, rng)[0]

    def seconds(table, repeats=1):
        return timed(jostle.fit, table, masses=NEON, repeats=repeats)[0]

    ours, peer = seconds(table, 3), timed(from_the_truth, table, repeats=3)[0]
    print(
        f"200 points, three partial rates: {ours:.2f} s, {ours / peer:.1f} x SciPy from the truth"
    )
    total = seconds(noisy(TABLE_III, rng, total=True)[0], 3)
    print(f"200 points, their total: {total:.2f} s")
    for kind in ({}, {"total": True}):
        table = noisy(TABLE_III, rng, thermal=True, **kind)[0]
        print(f"200 temperatures {kind}: {seconds(table):.2f} s")
    for kind in ({}, {"total": True}):
        table = noisy(TABLE_III, rng, 100_000, **kind)[0]
        print(f"100,000 points {kind}: {seconds(table):.1f} s")
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(f"peak memory of this process: {megabytes:.0f} MB")
    return max(ours, total) < 2 and megabytes < 1000


def main():
    sets = int(sys.argv[1]) if sys.argv[1:] else 100
    rng = np.random.default_rng(0)
    models = [random_model(rng) for _ in range(sets)]
    met = [
        recovery("Table III", [TABLE_III] * sets, rng),
        recovery("Random sets", models, rng),
        speed(rng),
    ]
    recovery("Table III, total only", [TABLE_III] * (sets // 5), rng, total=True)
    recovery("Random sets, total only", models[: sets // 2], rng, total=True)
    recovery("Random sets, thermal", models[: sets // 2], rng, thermal=True, points=40)
    sys.exit(0 if all(met) else "a target is missed")


if __name__ == "__main__":
    main()
