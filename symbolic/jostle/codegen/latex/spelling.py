"""Which LaTeX symbol stands for which variable, abbreviation, function and quantity."""

from collections.abc import Mapping
from dataclasses import dataclass

from jostle.theory import ENTRIES


@dataclass(frozen=True)
class Spelling:
    symbols: Mapping[str, str]
    """By the name of a variable or of a standard abbreviation."""
    functions: Mapping[str, str]
    """By the name of a special function or a quantity, with ``#`` where its order goes."""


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
