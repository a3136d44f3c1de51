"""Which LaTeX symbol stands for which variable, abbreviation, function and quantity."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from jostle.theory import ENTRIES


@dataclass(frozen=True)
class Spelling:
    symbols: Mapping[str, str]
    """By the name of a variable or of a standard abbreviation."""
    functions: Mapping[str, str]
    """By the name of a special function or a quantity, with ``#`` where its order goes."""
    foreign: bool = False
    """Whether it is a user's notation, which may give any letter a meaning of its own."""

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
    symbols = {
        "kappa": r"\kappa",
        "kappa2": r"\kappa_2",
        "k2": "k_2",
        "q": "q",
        "q2": "q_2",
        "gap": r"\Delta",
        "coupling": "v",
        "spacing": r"\delta v",
        "binding": r"\mathcal{K}",
        "binding2": r"\mathcal{K}_2",
        "pole_re": r"p_{\mathrm{r}}",
        "pole_im": r"p_{\mathrm{i}}",
        "amplitude": r"\mathcal{A}",
        "re_c": r"c_{\mathrm{r}}",
        "re_e": r"e_{\mathrm{r}}",
    }
    functions = {
        "jhat": r"\hat{\jmath}_#",
        "nhat": r"\hat{n}_#",
        "hplus": r"\hat{h}^{+}_#",
        "hminus": r"\hat{h}^{-}_#",
        **{name: f"{name}_#" for name in "uwPQDL"},
    }
    return Spelling(symbols, functions | {name: entry.symbol for name, entry in ENTRIES.items()})
