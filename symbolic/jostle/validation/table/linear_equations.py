"""Linear equations with rational coefficients, taken one at a time."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

Form: TypeAlias = Mapping[str, Fraction]
"""The coefficient of each unknown, and under ``CONSTANT`` the constant term. None is 0."""
CONSTANT = ""


def plus(first: Form, second: Form, times: Fraction | int = 1) -> Form:
    total = {
        key: first.get(key, 0) + times * second.get(key, Fraction()) for key in {**first, **second}
    }
    return {key: value for key, value in total.items() if value}


@dataclass(frozen=True)
class Equations:
    """Each row is an unknown, and a form that vanishes and has none of the rows before it."""

    rows: tuple[tuple[str, Form], ...] = ()

    def equating(self, form: Form, value: Fraction | int = 0) -> "Equations | None":
        """These equations and form = value, or None if they contradict it."""
        rest = self._reduced(plus(form, {CONSTANT: Fraction(-value)}))
        if unknowns := [key for key in rest if key != CONSTANT]:
            return Equations((*self.rows, (unknowns[0], rest)))
        return None if rest else self

    def value(self, form: Form) -> Fraction:
        """With 0 for each unknown that the equations leave free."""
        return self._reduced(form).get(CONSTANT, Fraction())

    def _reduced(self, form: Form) -> Form:
        for unknown, row in self.rows:
            if unknown in form:
                form = plus(form, row, -form[unknown] / row[unknown])
        return form
