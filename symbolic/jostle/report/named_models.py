"""The named potentials in the main report: each is derived, and held against the solver."""

from dataclasses import dataclass

from jostle.latex.export import statement
from jostle.latex.translation import Translator
from jostle.models.formulas import potential_in_latex, style_of
from jostle.models.model import model
from jostle.models.named import NAMED
from jostle.report.typesetting import Section, lines_of
from jostle.validation.kernels import KernelResult
from jostle.validation.models import validate_model


@dataclass(frozen=True)
class NamedModels:
    sections: list[Section]
    results: dict[str, KernelResult]
    """For the s-wave's S-matrix."""


def named_models() -> NamedModels:
    sections, results = [], {}
    for name, named in NAMED.items():
        chosen = model(name)
        style = style_of(chosen._typed, columns=2)
        equations = statement(chosen.formula("jost", 0), Translator(style.spelling))
        lines = [(potential_in_latex(chosen._typed),), *(lines_of(style.set(x)) for x in equations)]
        sections.append(Section(name, named.description, "", lines))
        (results[name],) = validate_model(chosen, {}, points=1, names=["s_matrix"]).worst
    return NamedModels(sections, results)
