"""What a derivation gives: its proved steps and its formula."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sympy import Basic, Expr, Piecewise, S, Symbol

from jostle.algebra.catalogue import ANY_L, ENTRIES, Derivation, Entry, Status, Step
from jostle.algebra.closed_forms import written_out
from jostle.algebra.names import variables_in, without_names


@dataclass(frozen=True, repr=False)
class Result:
    """One entry of the catalogue, derived for one partial wave or for all."""

    name: str
    l: int | None
    _options: tuple[tuple[str, Any], ...] = field(default=())

    @property
    def _entry(self) -> Entry:
        return ENTRIES[self.name]

    @property
    def _wave(self) -> Expr:
        return ANY_L if self.l is None else S(self.l)

    @property
    def _derivation(self) -> Derivation:
        return self._entry.derive(self._wave, **dict(self._options))

    @property
    def _rising(self) -> tuple[Expr, ...]:
        """Lengths whose order the result assumes, and must state."""
        return ()

    @property
    def summary(self) -> str:
        return self._entry.summary

    @property
    def domain(self) -> str:
        return self._entry.domain

    @property
    def status(self) -> Status:
        """Whether the result is "derived" by proved steps, a "definition", an "ansatz", or
        "numerical": only checked numerically.
        """
        return self._entry.status

    @property
    def arguments(self) -> tuple[Symbol, ...]:
        """The symbols of ``expr``, named as the arguments of the numerical functions."""
        declared = self._entry.arguments
        others = variables_in(self._derivation.compact) - {*declared, ANY_L}
        return (*declared, *sorted(others, key=str))

    @property
    def steps(self) -> tuple[Step, ...]:
        """The proved equalities, each with ``note``, ``lhs``, ``rhs`` and ``modulo_pi``.

        A step holds where its ``assumptions`` do, such as that channel 2 is open.
        """
        return tuple(self._derivation.steps)

    @cached_property
    def expr(self) -> Basic:
        """The formula in SymPy's elementary functions of the ``arguments``.

        This is the printed form. In float64 it cancels at small k: compute with the functions.
        """
        d = self._derivation
        expr = without_names(d.compact) if self.l is None else written_out(d.compact)
        if d.zero_where is S.false:
            return expr
        return Piecewise((0, d.zero_where), (expr, True), evaluate=False)
