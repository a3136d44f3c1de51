"""LaTeX for whole formulas: single displays, the formula sheet, and a file of macros."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from os import PathLike
from typing import Self

from sympy import I, exp

from jostle.algebra.catalogue import ANY_L, KERNEL_NOTE, MARKS, Step
from jostle.algebra.results import Result
from jostle.algebra.special_functions import L, P, hplus, jhat, nhat
from jostle.arguments import whole_number
from jostle.latex.breaking import Equation, set_equations
from jostle.latex.printer import Printer
from jostle.latex.prose import typeset
from jostle.latex.spelling import Spelling, default_spelling
from jostle.latex.text import escaped
from jostle.latex.translation import Translator, Unspellable
from jostle.theory.symbols import k, k2, q, q2, spacing

TITLE = "Two coupled square wells"
_COLUMN_WIDTHS = {1: 31.0, 2: 20.0}  # em, beside an equation number in LaTeX's article class
_MODEL = r"The model is that of C.~Cop and R.~Walser, arXiv:1801.02947, with $\hbar = 2\mu = 1$."
_PARAMETERS = (
    "The wells have radius 1, and reach depth and depth2 below their own thresholds, which lie gap "
    "apart. What follows a semicolon in a quantity's brackets replaces these parameters."
)


@dataclass(frozen=True)
class Style:
    spelling: Spelling
    columns: int
    steps: bool

    @classmethod
    def of(
        cls, *, columns: int = 1, steps: bool = False, notation: str | PathLike[str] = "default"
    ) -> Self:
        spelling = default_spelling()
        if notation != "default":
            from jostle.notation.loading import load_notation

            loaded = load_notation(notation)
            spelling = Spelling(loaded.symbols, loaded.functions, foreign=True)
        return cls(spelling, whole_number("columns", columns, 1, 2), steps)

    @cached_property
    def _printer(self) -> Printer:
        return Printer(self.spelling)

    def set(self, *equations: Equation) -> str:
        """``equations`` for math mode."""
        return set_equations(self._printer, equations, _COLUMN_WIDTHS[self.columns])

    def display(self, equation: Equation) -> str:
        name = "equation" if equation.relation == "=" else "equation*"
        return f"\\begin{{{name}}}\n{self.set(equation)}\n\\end{{{name}}}"


def key(formula: Result) -> str:
    """The name of a formula's file."""
    return formula.name if formula.l is None else f"{formula.name}_{formula.l}"


def comment(formula: Result) -> str:
    """What stands above its displays in the source."""
    return key(formula) + f": {MARKS[formula.status]}" * (formula.status == "numerical")


def statement(formula: Result, translator: Translator) -> list[Equation]:
    """The equation of ``formula``, after the definitions that it needs."""
    entry, result = formula._entry, formula._derivation.compact
    try:
        *definitions, last = translator.statement(entry(formula._wave), result)
    except Unspellable as error:
        raise Unspellable(f"cannot export {entry.name}: {error}") from None
    return [*definitions, replace(last, rising=formula._rising)]


def can_export(formula: Result, style: Style) -> bool:
    try:
        displays(formula, style)
    except Unspellable:
        return False
    return True


def formula_block(formula: Result, style: Style) -> str:
    """One formula for math mode."""
    return style.set(*statement(formula, Translator(style.spelling)))


def displays(formula: Result, style: Style, translator: Translator | None = None) -> str:
    """One formula as displayed equations, after its steps if the style asks for them."""
    translator, parts = translator or Translator(style.spelling), []
    for step in formula.steps if style.steps else ():
        if step.note != KERNEL_NOTE:
            equations = translator.equations(Equation(step.lhs, step.rhs, "=", step.modulo_pi))
            parts += [typeset(_note(step), style.spelling), *map(style.display, equations)]
    parts += ["The result."] if parts else []
    parts += [MARKS[formula.status]] if style.steps and MARKS[formula.status] else []
    return "\n".join([*parts, *map(style.display, statement(formula, translator))]) + "\n"


def _note(step: Step) -> str:
    assumed = " and ".join(assumption.words for assumption in step.assumptions)
    return f"{step.note} Assume that {assumed}." if assumed else step.note


def conventions(spelling: Spelling) -> list[Equation]:
    """The notation's abbreviations and special functions, which formulas do not define again."""
    l, translator = ANY_L, Translator(spelling)
    meanings = {name.name: (name, name.definition) for name in (k2, q, q2, spacing)} | {
        "u": (jhat(l, k), jhat(l, k).meaning()),
        "w": (nhat(l, k), nhat(l, k).meaning()),
        "P": (hplus(l, k), exp(I * k) * P(l, k) / k**l),
        "L": (L(l, q**2, q2**2), L(l, q**2, q2**2).meaning()),
    }
    equations = []
    for name, sides in meanings.items():
        if name in spelling.symbols or name in spelling.functions:
            with suppress(Unspellable):
                equations += translator.equations(Equation(*sides))
    return equations


def sheet(formulas: Sequence[Result], style: Style, title: str = TITLE, opening: str = "") -> str:
    """A complete document. By default its ``opening`` introduces the two wells."""
    layout = ",twocolumn" if style.columns == 2 else ""
    if not opening:
        sentences = [_MODEL, typeset(_PARAMETERS, style.spelling), "Throughout,"]
        opening = "\n".join([*sentences, *map(style.display, conventions(style.spelling))])
    parts = [
        f"\\documentclass[a4paper{layout}]{{article}}\n\\usepackage{{amsmath,amssymb}}",
        "\\setlength{\\columnsep}{14pt}\n\\setlength{\\parindent}{0pt}\n\\raggedbottom\n\\sloppy",
        f"\\title{{{escaped(title)}}}\n\\author{{Derived by jostle}}\n\\date{{}}",
        "\\begin{document}\n\\maketitle",
        opening,
    ]
    translator = Translator(style.spelling)
    for name, group in groupby(formulas, key=lambda formula: formula.name):
        waves = list(group)
        about = typeset(f"{waves[0].summary} Domain: {waves[0].domain}.", style.spelling)
        if (mark := MARKS[waves[0].status]) and not style.steps:  # else it follows the steps
            about += f" {mark}"
        parts.append(f"\\subsubsection*{{\\texttt{{{escaped(name)}}}}}\n{about}")
        for formula in waves:
            if style.steps and len(waves) > 1:
                wave = "Any $l$" if formula.l is None else f"$l = {formula.l}$"
                parts.append(f"\\paragraph{{{wave}.}}")
            parts[-1] += "\n" + displays(formula, style, translator).rstrip()
    return "\n\n".join([*parts, "\\end{document}\n"])


_MACROS = r"""% Formulas derived by jostle. Needs amsmath. The second argument is a number or l.
%   In math mode, \jostle{jost}{2} sets a formula with its abbreviations as one block.
%   In text, \jostledisplay{jost}{2} sets them as displays, between which a page may break.
\providecommand{\jostlelookup}[3]{%
  \ifcsname jostle#1:#2:#3\endcsname\csname jostle#1:#2:#3\endcsname
  \else\PackageError{jostle}{No formula \detokenize{#2} for l = #3}{}\fi}
\providecommand{\jostle}{\jostlelookup{}}
\providecommand{\jostledisplay}{\jostlelookup{display}}
"""


def macros(formulas: Sequence[Result], style: Style) -> str:
    r"""A file to ``\input``, after which a manuscript calls the formulas by name."""
    lines = []
    for formula in formulas:
        name = f"{formula.name}:{'l' if formula.l is None else formula.l}"
        bodies = {"": formula_block(formula, style), "display": displays(formula, style).rstrip()}
        lines += [
            f"\\expandafter\\def\\csname jostle{kind}:{name}\\endcsname{{%\n{body}}}\n"
            for kind, body in bodies.items()
        ]
    return _MACROS + "".join(lines)
