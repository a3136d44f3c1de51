"""Logarithmic derivatives of the shape functions, by differences of the rates themselves."""

from collections.abc import Callable
from fractions import Fraction

from jostle.validation.solver.pole_factors import Factor, loss_rate
from jostle.validation.solver.precision import Arithmetic, Number

_ELSEWHERE = {"k": 1, "binding": 1, "amplitude": 1, "re_c": 0, "re_e": 0}


def sensitivity(
    factor: Callable[..., Factor],
    poles: tuple[str, ...],
    parameter: str,
    squared: bool,
    work: Arithmetic,
    l: int,
    **arguments: Fraction,
) -> Number:
    """By ``parameter``, or by its square. The step shrinks as the precision rises."""
    point = {name: Fraction(value) for name, value in _ELSEWHERE.items()} | arguments
    step = Fraction(1, 2 ** (work.bits // 4))
    if parameter == "re_c" and not point["k"]:
        return work.mp.zero

    def rate(value: Fraction) -> Number:
        at = point | {parameter: value}
        shape = factor(*(at[name] for name in poles))
        # k**(2l) drops out of the ratio, and would make it 0/0 at threshold.
        return loss_rate(work, 0, at["k"], shape, at["amplitude"], at["re_c"], at["re_e"])

    x = point[parameter]
    step *= abs(x) or 1
    low, high = x - step * (not squared or x != 0), x + step
    change = high**2 - low**2 if squared else high - low
    return work.difference(rate(high), rate(low)) / rate(x) / work.number(change)
