"""Models: derivation from cold, and arrays beside lambdify or mpmath of the printed formula.

python benchmarks/models.py [NAME ...]
"""

import subprocess
import sys

import mpmath
import numpy as np
import sympy
from timing import timed

import jostle

FOUR_STEPS = (
    r"\begin{cases} V_1 & r < a \\ V_2 & a < r < b \\ V_3 & b < r < c \\ V_4 & c < r < R \\"
    r" 0 & r > R \end{cases}"
)
TWELVE_STEPS = "+".join(rf"{(-1) ** j * (5 + j)} V \theta({(j + 1) / 8} - r)" for j in range(12))
TYPED = {"four steps": FOUR_STEPS, "twelve steps": TWELVE_STEPS}
PARAMETERS = {
    "hard_sphere": {},
    "delta_shell": {"g": 4.0},
    "absorbing_well": {"depth": 19.5, "absorption": 0.3},
    "cored_well": {"depth": 30.0, "core": 0.25},
    "four steps": {"V_1": -30, "V_2": 5, "V_3": -12, "V_4": 3, "a": 0.4, "b": 0.7, "c": 1, "R": 2},
    "twelve steps": {"V": 1.5},
    "exponential": {"g": 3.0},
    "hulthen": {"g": 3.0},
    "morse": {"depth": 4.0, "minimum": 1.0},
    "poeschl_teller": {"g": 5.0},
    "eckart": {"g": 7.0, "beta": 3.0},
    "bargmann": {"a": 0.3, "b": 1.5},
}
QUANTITIES = ("jost", "s_matrix", "phase_shift", "cross_section")
COLD = """
import sys, time
import jostle
model, l = jostle.model(sys.argv[1]), int(sys.argv[2])
for name in "jost s_matrix phase_shift cross_section loss_rate scattering_length".split():
    model.formula(name, l).latex()
print(time.process_time())
"""


def seconds(function, *arguments, **keywords):
    return timed(function, *arguments, repeats=3, **keywords)[0]


def cold(potential, l):
    """In a new process, imports included."""
    command = [sys.executable, "-c", COLD, potential, str(l)]
    return float(subprocess.run(command, capture_output=True, check=True, text=True).stdout)


def ratio(model, name, l, parameters, is_smooth):
    """Our time over the peer's."""
    formula = model.formula(name, l)
    k = np.random.default_rng(0).uniform(0.1, 10, 1000 if is_smooth else 100_000)
    ours = seconds(getattr(model, name), l, k, **parameters)
    values = [parameters[str(symbol)] for symbol in formula.arguments[1:]]
    if is_smooth:
        peer = sympy.lambdify(formula.arguments, formula.expr, "mpmath")
        with mpmath.workdps(20):
            values = list(map(mpmath.mpf, values))
            return ours / seconds(lambda: [peer(mpmath.mpf(x), *values) for x in k])
    peer = sympy.lambdify(formula.arguments, formula.expr, "numpy", cse=True)
    # Under a barrier the printed formula takes the root of a negative number.
    return ours / seconds(peer, k + 0j if np.isnan(peer(k, *values)).any() else k, *values)


def main(names):
    np.seterr(invalid="ignore")
    print(f"{'':20}{'cold, s':>8}", *(f"{name:>14}" for name in (*QUANTITIES, "loss_rate")))
    for name in names or PARAMETERS:
        potential = TYPED.get(name, name)
        model = jostle.model(potential)
        is_smooth = not model._highest_l
        quantities = [*QUANTITIES, *["loss_rate"] * model.potential.has(sympy.I)]
        # For the d-wave of twelve steps, lambdify does not finish.
        for l in (0,) if is_smooth or name == "twelve steps" else (0, 2):
            ratios = (ratio(model, x, l, PARAMETERS[name], is_smooth) for x in quantities)
            cells = (f"{1 / x:7.1f} faster" if is_smooth else f"{x:6.1f} as long" for x in ratios)
            print(f"{f'{name}, l = {l}':22}{cold(potential, l):6.1f}", *cells, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
