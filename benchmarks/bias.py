"""Bias and coverage of fits to synthetic noisy rates, beside a fit of their logarithms.

Each set has 50 points with 30 % Gaussian noise, so some values are negative. The bias is that of K
at threshold, and of the fitted curve averaged over the points. The coverage is that of the former.
"""

import argparse
import warnings

import numpy as np

import jostle

NOISE = 0.3
X = np.geomspace(1, 30_000, 50)  # uK
NEON = {"masses": ("20Ne", "21Ne")}
VAN_DER_WAALS = {"model": "van-der-waals", "c6": 1950}
SHAPE = jostle.LossModel((jostle.Shape(0, "one_pole", 0.0958, 0.0217j),), 10.240455, "bohr")
CASES = {
    "shapes": (SHAPE, {"waves": [0], "orders": 0}),
    "van der Waals": (
        jostle.loss_model("van-der-waals", c6=1950, s=0.6, y=0.1, **NEON),
        VAN_DER_WAALS,
    ),
}


def tables(truth, rng):
    values = truth * rng.normal(1, NOISE, len(X))
    both = {"E (uK)": X, "K2 (cm^3/s)": values}
    yield "absolute", both | {"error": NOISE * truth}
    yield "in %", both | {"error (%)": np.full(len(X), 100 * NOISE)}
    yield "none: the logarithm", {name: column[values > 0] for name, column in both.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--models", nargs="+", default=list(CASES), choices=list(CASES))
    chosen = parser.parse_args()
    warnings.simplefilter("ignore")
    print("model, error bars: bias of K at threshold, of the curve; within one sigma")
    for name in chosen.models:
        model, options = CASES[name]
        truth, at_threshold = 2 * model.rate(X, "uK"), 2 * model.rate(0, "uK")
        found = {}
        for seed in range(chosen.sets):
            for kind, table in tables(truth, np.random.default_rng([chosen.seed, seed])):
                fit = jostle.fit(table, **NEON, **options)
                rate = fit.derived["K_threshold"]
                curve = 2 * fit.model.rate(X, "uK") / truth - 1
                is_covered = abs(rate.value - at_threshold) <= rate.uncertainty
                found.setdefault(kind, []).append(
                    [rate.value / at_threshold - 1, is_covered, curve.mean()]
                )
        for kind, rows in found.items():
            bias, covered, curve = np.mean(rows, axis=0)
            error = np.std(rows, axis=0)[0] / len(rows) ** 0.5
            print(f"{name}, {kind}: {bias:+.2%} +- {error:.2%}, {curve:+.2%}; {covered:.1%}")


if __name__ == "__main__":
    main()
