"""The named potentials in the main report: each is derived, and held against the solver."""

from dataclasses import dataclass

from jostle.latex.export import statement
from jostle.latex.translation import Translator
from jostle.models.lookup import solvable_model
from jostle.models.model import Model
from jostle.models.named import NAMED, VAN_DER_WAALS
from jostle.models.van_der_waals.formulas import DESCRIPTION
from jostle.models.van_der_waals.model import van_der_waals
from jostle.report.typesetting import Section, lines_of
from jostle.validation.kernels import KernelResult
from jostle.validation.models import validate_model
from jostle.validation.van_der_waals import validate_van_der_waals


@dataclass(frozen=True)
class NamedModels:
    sections: list[Section]
    results: dict[str, KernelResult]
    """For the s-wave's S-matrix."""


def named_models() -> NamedModels:
    sections, results = [], {}
    for name, named in NAMED.items():
        chosen = solvable_model(name, "report")
        sections.append(_section(chosen, named.description, "jost"))
        (results[name],) = validate_model(chosen, {}, points=1, names=["s_matrix"]).worst
    sections.append(_section(van_der_waals(), DESCRIPTION, "scattering_length"))
    (results[VAN_DER_WAALS],) = validate_van_der_waals({}, points=1, names=["s_matrix"]).worst
    return NamedModels(sections, results)


def _section(model: Model, description: str, formula: str) -> Section:
    style = model._style(columns=2)
    equations = statement(model.formula(formula, 0), Translator(style.spelling))
    lines = [(model._potential_in_latex,), *(lines_of(style.set(x)) for x in equations)]
    return Section(str(model.name), description, "", lines)
