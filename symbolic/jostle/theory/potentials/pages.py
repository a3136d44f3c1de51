"""The page on which a model's derivation is written."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from sympy import Basic, Expr, Symbol, count_ops

from jostle.algebra.catalogue import Derivation
from jostle.algebra.names import Named

_SHORT = 9  # operations: an expression up to this length reads better without a name


@dataclass(frozen=True)
class Page:
    """A derivation, and the names of the potential's parameters, which its own must avoid."""

    derivation: Derivation
    taken: Collection[str]

    @classmethod
    def blank(cls, taken: Collection[str]) -> "Page":
        """For steps that are proved but not shown."""
        return cls(Derivation("a step that is not shown"), taken)

    def symbol(self, name: str, **assumptions: bool) -> Symbol:
        return Symbol(self._free(name), **assumptions)

    def named(self, name: str, definition: Expr, label: str | None = None) -> Expr:
        return Named(self._free(name), definition, label or name)

    def shortened(self, name: str, definition: Expr, label: str | None = None) -> Expr:
        """A name for ``definition``, unless that is short."""
        is_short = count_ops(definition) <= _SHORT
        return definition if is_short else self.named(name, definition, label)

    def apply(self, lemma: Derivation, values: Mapping[Basic, Expr], prefix: str = "") -> None:
        """Record the steps of ``lemma`` at these values of its symbols.

        They were proved for any values, so a dozen layers cost no more proof than one.
        """
        steps = self.derivation.steps
        for step in lemma.steps:
            lhs, rhs = step.lhs.xreplace(values), step.rhs.xreplace(values)
            if lhs != rhs:
                steps.append(replace(step, note=prefix + step.note, lhs=lhs, rhs=rhs))

    def _free(self, name: str) -> str:
        while name in self.taken or f"{name}_" in self.taken:
            name = f"tilde{name}"
        return name
