"""Which LaTeX symbol stands for which variable, abbreviation, function and quantity."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from sympy import latex

from jostle.algebra.special_functions import SPECIAL_FUNCTIONS
from jostle.theory import ENTRIES
from jostle.theory.symbols import IN_PRINT, STANDARD, declared


@dataclass(frozen=True)
class Spelling:
    symbols: Mapping[str, str]
    """By the name of a variable or of a standard abbreviation."""
    functions: Mapping[str, str]
    """By the name of a special function or a quantity, with ``#`` where its order goes."""
    foreign: bool = False
    """Whether it is a user's notation, which may give any letter a meaning of its own."""
    of_the_wells: bool = True
    """False for another model, whose depth is not printed as a square."""

    def function(self, name: str) -> str:
        """The symbol of a function. A quantity that has none keeps its own, with a mark."""
        return self.functions[name] if name in self.functions else _marked(ENTRIES[name].symbol)

    def free_label(self, name: str, label: str) -> str:
        """``label`` for a local abbreviation, marked if it could be read as something else."""
        if name in self.symbols and self.foreign:
            return self.symbols[name]
        others = (tex for key, tex in self.symbols.items() if key not in ("x", "y", "z", name))
        like_an_order = re.search(r"_\{\d*[-+\d]{2}\}|_\{[-+]\}", label) and r"\bar" not in label
        taken = _bare(label) in map(_bare, others) or (self.foreign and like_an_order)
        return _marked(label) if taken else label


def _bare(tex: str) -> str:
    return re.sub("[{} ]", "", tex)


def _marked(tex: str) -> str:
    return re.sub("^[^_^']+", lambda base: rf"\tilde{{{base[0]}}}", tex)


def default_spelling() -> Spelling:
    symbols = {name.name: name.label for name in STANDARD}
    for symbol in (symbol for entry in ENTRIES.values() for symbol in entry.arguments):
        if tex := declared(symbol.name).tex:
            symbols[symbol.name] = tex
        elif len(symbol.name) > 1 and symbol not in IN_PRINT:
            symbols[symbol.name] = re.sub("^[A-Za-z]{2,}", r"\\mathrm{\g<0>}", latex(symbol))
    functions = {name: function.tex for name, function in SPECIAL_FUNCTIONS.items()}
    return Spelling(symbols, functions | {name: entry.symbol for name, entry in ENTRIES.items()})
