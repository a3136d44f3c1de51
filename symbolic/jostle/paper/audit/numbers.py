"""The paper's printed numbers, each judged to the digits that are printed."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

import numpy as np

from jostle import units
from jostle.fitting.scales import Scales
from jostle.numerics import square_wells
from jostle.paper.audit.findings import Finding, unless, zeros
from jostle.paper.audit.spectra import approximate_angle
from jostle.paper.neon import table_iii
from jostle.paper.wells import DEPTHS, PAPER_WELLS
from jostle.zeros.expansion.float64 import pole_expansion

TABLE_I = {
    0: {"Im k": "0.638", "E_r": "-0.407"},
    1: {"Re k": "0.539", "Im k": "-0.100", "E_r": "0.281"},
    2: {"Re k": "0.628", "Im k": "-0.009", "E_r": "0.395"},
}


def rounds_to(printed: str, value: complex) -> bool:
    number = Decimal(printed)
    return abs(value - float(number)) <= 0.5 * 10.0 ** int(number.as_tuple().exponent)


def _number(line: int, subject: str, printed: str, value: float) -> Finding:
    evidence = f"Printed {printed}, computed {value:.6f}."
    return Finding(line, "number", subject, unless(rounds_to(printed, value)), evidence)


def findings() -> Iterator[Finding]:
    for l, row in TABLE_I.items():
        pole = zeros(l, DEPTHS[l])[0]
        values = {"Re k": pole.k.real, "Im k": pole.k.imag, "E_r": pole.energy}
        for name, printed in row.items():
            line = 687 if name == "E_r" else 684
            yield _number(line, f"Table I, l = {l}: {name}", printed, values[name])
    yield _number(
        816, "p-wave resonance position", "0.530", math.sqrt(zeros(1, DEPTHS[1])[0].energy)
    )
    yield from _example_of_appendix_b()
    yield _shape_functions_at_the_resonance()
    yield from _table_iii()


def _example_of_appendix_b() -> Iterator[Finding]:
    as_stated, as_depth = approximate_angle(0, 1, depth=4**2), approximate_angle(0, 1, depth=4)
    printed_form = (-1 + 2 * math.pi + cmath.sqrt(1 - 2 * math.pi + 2 * 4)) / 2
    yield Finding(
        1313,
        "number",
        "The example gives w+ = 1.895 for kappa_1 = 4",
        unless(rounds_to("1.895", as_stated)),
        f"The derived formula gives {as_stated.real:.3f} for kappa_1 = 4 and "
        f"{as_depth.real:.3f} for "
        f"kappa_1^2 = 4, where the printed formula gives {printed_form.real:.3f}.",
    )
    binding = -2 * math.cos(as_depth.real)
    yield _number(1313, "Its approximate zero, for kappa_1^2 = 4", "0.637", binding)
    yield _number(1313, "Its exact zero", "0.638", zeros(0, 4.0)[0].k.imag)


def _shape_functions_at_the_resonance() -> Finding:
    k, arguments = abs(zeros(2, DEPTHS[2])[0].k), PAPER_WELLS[2]
    lowest, fourth = (pole_expansion(2, **arguments, order=n).loss_rate(k) for n in (1, 4))
    rates = (square_wells.loss_rate_exact(2, k, **arguments), lowest, fourth)
    exact, lowest, fourth = (
        100 * (rate / square_wells.loss_rate_dwba(2, k, **arguments) - 1) for rate in rates
    )
    return Finding(
        1141,
        "number",
        "The shape functions are compared with the DWBA only in a figure",
        "remark",
        f"At the d-wave resonance of Table II, k = {k:.5f}, beside the DWBA, the exact rate is "
        f"{exact:+.1f} %, the lowest-order shape "
        f"function {lowest:+.0f} % and the fourth-order one {fourth:+.2f} %.",
    )


def _table_iii() -> Iterator[Finding]:
    model = table_iii()
    rates = {
        unit: replace(model, length_unit=unit).rate(1, "mK") for unit in ("bohr", "angstrom", "nm")
    }
    per_mk = {
        unit: Scales(unit, model.reduced_mass).factor("mK", units.ENERGY, "E") for unit in rates
    }
    probabilities = {}
    for unit in rates:
        k = np.sqrt(np.geomspace(0.01, 10, 200) * per_mk[unit])
        probabilities[unit] = max(shape._probability(k).max() for shape in model.shapes)
    listed = "; ".join(
        f"{unit}, {rates[unit]:.3e} cm^3/s and {probabilities[unit]:.2g}" for unit in rates
    )
    yield Finding(
        1206,
        "number",
        "Table III states no length unit",
        "remark",
        "For each unit, the total rate at 1 mK and the largest loss probability from 0.01 to "
        f"10 mK, which cannot exceed 1: {listed}. jostle assumes bohr.",
    )
    # exp(c k^2) outgrows the Boltzmann factor once k_B T is more than 1/c.
    kelvin = min(1 / shape.background[0] for shape in model.shapes[:2]) / per_mk["bohr"] / 1000
    yield Finding(
        1199,
        "number",
        "Table III's s- and p-wave forms grow as exp(c k^2)",
        "remark",
        f"With bohr as the unit, the thermal average diverges above {kelvin:.2g} K.",
    )
