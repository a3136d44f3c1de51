"""LaTeX for whole formulas: single displays, the formula sheet, and a file of macros."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Self

from sympy import Basic

from jostle.arguments import whole_number
from jostle.codegen.latex.breaking import Equation, set_equations
from jostle.codegen.latex.printer import Printer
from jostle.codegen.latex.spelling import Spelling, default_spelling
from jostle.codegen.latex.text import escaped
from jostle.theory.algebra.catalogue import KERNEL_NOTE
from jostle.theory.algebra.names import Named, names_in
from jostle.theory.symbols import IN_PRINT, STANDARD

if TYPE_CHECKING:
    from jostle.formulas import Formula

_COLUMN_WIDTHS = {1: 31.0, 2: 20.0}  # em, beside an equation number in LaTeX's article class


@dataclass(frozen=True)
class Style:
    spelling: Spelling
    width: float
    columns: int = 1
    steps: bool = False

    @classmethod
    def of(cls, *, columns: int = 1, steps: bool = False) -> Self:
        columns = whole_number("columns", columns, 1, 2)
        return cls(default_spelling(), _COLUMN_WIDTHS[columns], columns, steps)


def _in_print(expr: Basic) -> Basic:
    return expr.xreplace(IN_PRINT)


def _with_definitions(equation: Equation, known: set[Named]) -> list[Equation]:
    """``equation`` after the definitions of those names in it that are not ``known`` yet."""
    new = [name for name in names_in([equation.lhs, equation.rhs]) if name not in known]
    known.update(new)
    definitions = [Equation(name, _in_print(name.definition), r"\equiv") for name in new]
    lhs, rhs = _in_print(equation.lhs), _in_print(equation.rhs)
    return [*definitions, Equation(lhs, rhs, modulo_pi=equation.modulo_pi)]


def _standard_names() -> set[Named]:
    return {*STANDARD, *(name for name in IN_PRINT if isinstance(name, Named))}


def _statement(formula: "Formula") -> Equation:
    entry = formula._entry
    return Equation(entry(formula._wave), formula._derivation.compact, modulo_pi=entry.modulo_pi)


def formula_block(formula: "Formula", style: Style) -> str:
    """One formula for math mode."""
    equations = _with_definitions(_statement(formula), _standard_names())
    return set_equations(Printer(style.spelling), equations, style.width)


def _display(style: Style, equation: Equation) -> str:
    body = set_equations(Printer(style.spelling), [equation], style.width)
    environment = "equation" if equation.relation == "=" else "equation*"
    return f"\\begin{{{environment}}}\n{body}\n\\end{{{environment}}}"


def displays(formula: "Formula", style: Style) -> str:
    """One formula as displayed equations, after its steps if the style asks for them."""
    known, parts = _standard_names(), []
    for step in formula.steps if style.steps else ():
        if step.note != KERNEL_NOTE:
            equation = Equation(step.lhs, step.rhs, modulo_pi=step.modulo_pi)
            parts += [
                escaped(step.note),
                *(_display(style, e) for e in _with_definitions(equation, known)),
            ]
    parts += ["The result."] if parts else []
    parts += [_display(style, e) for e in _with_definitions(_statement(formula), known)]
    return "\n".join(parts) + "\n"


def _wave_label(formula: "Formula") -> str:
    return "any $l$" if formula.l is None else f"$l = {formula.l}$"


def sheet(
    formulas: Sequence["Formula"], style: Style, title: str = "Square-well scattering"
) -> str:
    """A complete document."""
    options = "a4paper" + (",twocolumn" if style.columns == 2 else "")
    parts = [
        f"\\documentclass[{options}]{{article}}\n\\usepackage{{amsmath}}\n\\sloppy",
        f"\\title{{{escaped(title)}}}\n\\author{{Derived by jostle}}\n\\date{{}}",
        "\\begin{document}\n\\maketitle",
        r"The model is that of C.~Cop and R.~Walser, arXiv:1801.02947, with $\hbar = 2\mu = 1$.",
    ]
    for name, group in groupby(formulas, key=lambda formula: formula.name):
        waves = list(group)
        parts.append(f"\\subsection*{{{escaped(name)}}}")
        parts.append(f"{escaped(waves[0].summary)} Domain: {escaped(waves[0].domain)}.")
        parts += [f"For {_wave_label(formula)}:\n{displays(formula, style)}" for formula in waves]
    return "\n\n".join([*parts, "\\end{document}\n"])


def key(formula: "Formula") -> str:
    """The name of a formula's file and macro."""
    return formula.name if formula.l is None else f"{formula.name}_{formula.l}"


def macros(formulas: Sequence["Formula"], style: Style) -> str:
    r"""A file to ``\input``, after which ``\jostle{jost}{2}`` sets a formula in math mode."""
    lines = [
        r"% Formulas derived by jostle. In math mode: \jostle{jost}{2} or \jostle{jost}{l}.",
        "% Needs amsmath.",
        r"\providecommand{\jostle}[2]{%",
        r"  \ifcsname jostle:#1:#2\endcsname\csname jostle:#1:#2\endcsname",
        r"  \else\PackageError{jostle}{No formula \detokenize{#1} for l = #2}{}\fi}",
    ]
    for formula in formulas:
        name = f"jostle:{formula.name}:{'l' if formula.l is None else formula.l}"
        lines.append(
            f"\\expandafter\\def\\csname {name}\\endcsname{{%\n{formula_block(formula, style)}}}"
        )
    return "\n".join(lines) + "\n"
