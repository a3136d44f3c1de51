"""Formulas for the page, drawn as SVG, so that it needs no script, font or network."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from jostle.algebra.catalogue import MARKS
from jostle.formulas import Formula
from jostle.latex.breaking import Equation
from jostle.latex.export import Style, conventions, statement
from jostle.latex.translation import Translator

_TOPICS = {
    "riccati": "Free waves",
    "single_channel": "One well",
    "dwba": "Loss to first order in the coupling",
    "coupled": "Two coupled wells, exactly",
    "coupled_waves": "Their wave functions",
    "inelastic": "Inelastic cross sections and phases",
    "zeros": "Zeros of the Jost function",
    "pole_factors": "Pole factors and shape functions",
    "background": "Backgrounds",
}
_SIZE = 17  # pixels
Lines = tuple[str, ...]
"""The LaTeX of one equation, in parts that the browser may put on one line or on several."""


@dataclass(frozen=True)
class Section:
    name: str
    summary: str
    domain: str
    equations: list[Lines]
    mark: str = ""
    """That it is a definition or an ansatz."""
    assumptions: tuple[str, ...] = ()
    """On which some of its steps depend."""


@dataclass(frozen=True)
class Drawings:
    glyphs: str
    """The outlines that all the formulas share."""
    svg: dict[str, str]
    """By the LaTeX."""


def topics(formulas: Sequence[Formula]) -> dict[str, list[Section]]:
    """The formulas under their headings, in the order in which the theory builds up."""

    def place(formula: Formula) -> int:
        return [*_TOPICS, formula._entry.topic].index(formula._entry.topic)

    style = Style.of(columns=2)
    translator = Translator(style.spelling)
    standard = [lines_of(style.set(equation)) for equation in conventions(style.spelling)]
    found = {"Abbreviations": [Section("", "", "", standard)]}
    for topic, group in groupby(sorted(formulas, key=place), key=lambda f: f._entry.topic):
        heading = _TOPICS.get(topic, topic.replace("_", " ").capitalize())
        found.setdefault(heading, []).extend(sections(list(group), style, translator))
    return found


def sections(
    formulas: Sequence[Formula], style: Style, translator: Translator | None = None
) -> list[Section]:
    """One for each quantity."""
    found, translator = [], translator or Translator(style.spelling)
    for name, group in groupby(formulas, key=lambda formula: formula.name):
        first, *_ = waves = list(group)
        equations = [lines_of(style.set(e)) for f in waves for e in statement(f, translator)]
        assumed = dict.fromkeys(a.words for f in waves for s in f.steps for a in s.assumptions)
        mark = MARKS[first.status]
        found.append(Section(name, first.summary, first.domain, equations, mark, tuple(assumed)))
    return found


def derivations(formulas: Sequence[Formula], style: Style) -> dict[str, list[Section]]:
    """A section for each step, under the formula's partial wave."""
    found = {}
    for formula in formulas:
        translator = Translator(style.spelling)
        steps = [
            (step.note, translator.equations(Equation(step.lhs, step.rhs, "=", step.modulo_pi)))
            for step in formula.steps
        ]
        found[f"l = {formula.l}"] = [
            Section("", note, "", [lines_of(style.set(equation)) for equation in equations])
            for note, equations in steps
        ]
    return found


def lines_of(latex: str) -> Lines:
    if not latex.startswith(r"\begin{aligned}"):
        return (latex,)
    rows = (row.removesuffix(r" \\") for row in latex.splitlines()[1:-1])
    return tuple(re.sub(r"&(\\quad)?", "", row, count=1).strip() for row in rows)


def all_lines(found: dict[str, list[Section]]) -> list[str]:
    sections = (section for topic in found.values() for section in topic)
    return list(dict.fromkeys(line for s in sections for lines in s.equations for line in lines))


def drawings(lines: Iterable[str]) -> Drawings:
    import ziamath

    glyphs: dict[str, None] = {}
    svg = {}
    for line in lines:
        text = ziamath.Latex(_for_ziamath(line), size=_SIZE, color="currentColor").svg()
        glyphs |= dict.fromkeys(re.findall(r"<symbol .*?</symbol>", text))
        text = re.sub(r"<symbol .*?</symbol>", "", text)
        _, top, _, height = map(float, re.findall(r'viewBox="([^"]*)"', text)[0].split())
        on_baseline = f'<svg aria-hidden="true" style="vertical-align:{-top - height:.1f}px" '
        svg[line] = text.replace("<svg ", on_baseline, 1)
    return Drawings("".join(glyphs), svg)


def _for_ziamath(latex: str) -> str:
    """It knows no row spacing, and stretches the brackets of pmod."""
    latex = latex.replace(r"\\[1ex]", r"\\").replace(" & r ", r" & \quad r ")
    return latex.replace(r"\pmod{\pi}", r"\quad \left( \text{mod } \pi \right)")
