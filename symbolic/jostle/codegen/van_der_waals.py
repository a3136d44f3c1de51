"""Write the derived formulas of the van der Waals model as functions."""

from sympy import Expr, I, Symbol, cancel, factor, fraction, symbols

from jostle.algebra.catalogue import ANY_L
from jostle.algebra.names import without_names
from jostle.codegen.model_formulas import ball_function
from jostle.codegen.rules import Rule, rule_function
from jostle.theory.symbols import k
from jostle.theory.van_der_waals import FORMULAS, series, threshold
from jostle.theory.van_der_waals.premises import bessel_order, s, t, y

_START = '''"""The van der Waals model, in units of beta6.

The rules take any kind of number, with i as its imaginary unit, and s as p/q, so that it may be
infinite. The other functions take the operations of ball arithmetic first, as ``ball``.
"""

from typing import Any
'''
_AT_THRESHOLD = {
    "length": ("scattering_length", 0),
    "volume": ("scattering_length", 1),
    "range": ("effective_range", 0),
}
_LIMITS = (
    "mean_scattering_length",
    "langevin_cross_section",
    "langevin_rate",
)


def van_der_waals_source() -> str:
    order, p, q, i, squared = symbols("nu0 p q i delta_squared")
    lowered = FORMULAS["series_recurrence"].derive().result
    known = {series.E(ANY_L, t): 1, series.E(ANY_L, t + 1): Symbol("above")}
    known |= {bessel_order(ANY_L): order, series.delta**2: squared}
    rules: dict[str, Rule] = {
        "cubic t nu0": series.cubic(order, t),
        "lowered t nu0 delta_squared above": lowered.xreplace(known),
        "tail_weights m nu0": series.tail_weights(order),
    }
    functions = []
    for name, (quantity, l) in _AT_THRESHOLD.items():
        scale, shape = _result(quantity, l).as_independent(s, y, as_Add=False)
        parts = fraction(cancel(shape.xreplace({s: p / q, I: i})))
        rules[f"{name}_parts p q y i"] = tuple(map(factor, parts))
        summary = f"The factor before the quotient of the two {name}_parts."
        functions.append(ball_function(f"{name}_scale", summary, [], scale))
    for name in _LIMITS:
        entry = FORMULAS[name]
        functions.append(ball_function(name, entry.summary, entry.arguments, _result(name, 0)))
    top, phase = (_result(name, ANY_L) for name in ("barrier_top", "distant_phase"))
    coefficient = threshold.threshold_coefficient(ANY_L).definition
    functions += [
        ball_function("barrier_top", "The height of the centrifugal barrier.", [ANY_L], top),
        ball_function("distant_phase", "The phase shift from the tail alone.", [ANY_L, k], phase),
        ball_function(
            "threshold_coefficient", "The universal loss over 4 k**(2l + 1).", [ANY_L], coefficient
        ),
    ]
    code = "".join(rule_function(*item) for item in rules.items())
    return _START + code + "".join(f"\n\n{_annotated(function)}" for function in functions)


def _annotated(function: str) -> str:
    head, _, body = function.partition("):")
    return f"{head.replace(',', ': Any,')}: Any) -> Any:{body}"


def _result(name: str, l: Expr | int) -> Expr:
    return without_names(FORMULAS[name].derive(l).result)
