"""What the rules for symbols, derivatives, sums and conditions may ask of the reader."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from jostle.notation.meaning.notes import Notes
from jostle.notation.meaning.phrases import Phrase
from jostle.notation.meaning.scope import Scope
from jostle.notation.tex.syntax import Factor, Script, Sum, parse
from jostle.notation.tex.tokens import Tokens


@dataclass(frozen=True)
class BaseReader(ABC):
    """The grammar is recursive: ``Reader`` calls each rule, which calls back to read its parts."""

    scope: Scope
    notes: Notes
    editable: bool = True

    def tokens(self, tokens: Tokens) -> Phrase:
        return self.sum(parse(tokens))

    def fixed(self) -> Self:
        """A reader for what no edit may touch, such as an order."""
        return replace(self, editable=False)

    @abstractmethod
    def sum(self, node: Sum) -> Phrase: ...

    @abstractmethod
    def term(self, factors: Sequence[Factor]) -> Phrase: ...

    @abstractmethod
    def group(self, factor: Factor) -> Phrase: ...

    @abstractmethod
    def scripted(self, base: Phrase, scripts: Sequence[Script]) -> Phrase: ...
