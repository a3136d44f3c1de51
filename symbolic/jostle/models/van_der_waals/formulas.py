"""The model's formulas as users see them, and their LaTeX."""

from dataclasses import replace
from functools import cached_property
from os import PathLike
from typing import Any

from sympy import Basic, Function, besselj

from jostle.algebra.catalogue import Entry, Quantity
from jostle.algebra.names import without_names
from jostle.algebra.special_functions import Reflection
from jostle.formulas import Formula
from jostle.latex.export import Style, formula_block
from jostle.latex.spelling import Spelling
from jostle.theory.van_der_waals import FORMULAS
from jostle.theory.van_der_waals.premises import J

TITLE = "Loss on the van der Waals potential"
DESCRIPTION = "The tail of real atoms, with a phase s and a loss y in place of the short range."
POTENTIAL = r"-\frac{1}{r^6}"
INTRODUCTION = r"""
With $\hbar = 2\mu = 1$ and lengths in units of $\beta_6 = (2\mu C_6/\hbar^2)^{1/4}$, the wave obeys
$u'' + [k^2 - l(l+1)/r^2 + 1/r^6] u = 0$. Near the origin it is $r^{3/2} (e^{ix} + z e^{-ix})$, and
far out a multiple of $\hat{h}^- - S \hat{h}^+$. The phase $s$ and the loss $y$ in $z$ are those of
Z.~Idziaszek and P.~S.~Julienne, Phys. Rev. Lett. 104, 113202. The series is that of B.~Gao, Phys.
Rev. A 58, 1728. In it, $E_l(t) = F_l(t)/[\Gamma(1+t) \Gamma(1+t-\nu_0) \Gamma(1+t+\nu_0)]$, where
$F_l$ tends to 1 at large $t$. $T$ stands for $k_B T$.
""".strip()


class VanDerWaalsFormula(Formula):
    @property
    def _entry(self) -> Entry:
        return FORMULAS[self.name]

    @cached_property
    def expr(self) -> Basic:
        """The amplitudes of the series stay functions, named as their formulas are."""
        expr = without_names(self._derivation.compact).replace(J, besselj)
        expr = expr.replace(lambda f: isinstance(f, Reflection), lambda f: f.in_sympy())
        return expr.xreplace({f: Function(f.entry.name)(*f.args) for f in expr.atoms(Quantity)})

    def latex(self, *, columns: int = 1, notation: str | PathLike[str] = "default") -> str:
        return formula_block(self, style_of(columns=columns, notation=notation))

    def __repr__(self) -> str:
        return f"model('van_der_waals').formula({self.name!r}, {self.l})"


def style_of(**options: Any) -> Style:
    """A notation spells the quantities that it knows, and k, l and r."""
    style = Style.of(**options)
    symbols = {name: style.spelling.symbols.get(name, name) for name in ("k", "l", "r")}
    functions = {name: entry.symbol for name, entry in FORMULAS.items()}
    functions |= {name: f"{name}_#" for name in "JEF"} | dict(style.spelling.functions)
    return replace(style, spelling=Spelling(symbols, functions, of_the_wells=False))
