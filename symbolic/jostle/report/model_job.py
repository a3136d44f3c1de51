"""The report on one potential: derivation, formulas, phase shifts, bound states and validation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from jostle.codegen.tree import write_files
from jostle.files import replacing
from jostle.latex.export import sheet
from jostle.models import standalone
from jostle.models.formulas import introduction, potential_in_latex, style_of
from jostle.models.poles import highest_bound_state
from jostle.models.solvable import Solvable
from jostle.plotting import style
from jostle.report import tables, typesetting
from jostle.report.pictures import picture
from jostle.report.rendering import rendered
from jostle.validation.kernels import Progress
from jostle.validation.models import ModelResults, validate_model
from jostle.zeros.pole import Pole

_POINTS = 600


@dataclass(frozen=True)
class ModelReport:
    title: str
    parameters: Mapping[str, float]
    formulas: int
    steps: int
    bound_states: dict[int, list[Pole]]
    table: tables.Table
    """Of the bound states."""
    validation: ModelResults

    @property
    def failures(self) -> list[str]:
        return [result.name for result in self.validation.worst if not result.passed]


def run(
    out: Path,
    model: Solvable,
    parameters: Mapping[str, Any],
    waves: Sequence[int],
    title: str,
    progress: Progress,
) -> ModelReport:
    waves = sorted(set(waves)) or model._usual_waves
    for l in waves:
        model._point("report", l, parameters)
    with replacing(out) as staging:
        progress(0, 100, "Deriving: the formulas")
        formulas = model._catalogue(None, waves, parameters)
        progress(10, 100, "Finding poles: the bound states")
        found = {l: [p for p in model.poles(l, **parameters) if p.kind == "bound"] for l in waves}
        validation = validate_model(
            model,
            parameters,
            waves=waves,
            points=max(len(waves), 4),
            progress=lambda done, total, label: progress(20 + 50 * done // total, 100, label),
        )
        steps = sum(len(formula.steps) for formula in formulas)
        table = tables.bound_states(found, _searched(model, parameters))
        report = ModelReport(title, parameters, len(formulas), steps, found, table, validation)
        progress(70, 100, "Writing: the figure and the page")
        drawn = picture(
            staging / "figures",
            "phase_shifts",
            "Phase shifts",
            "They are continuous in k, and a resonance raises one by π.",
            _phase_shifts(model, parameters, waves),
        )
        narrow = style_of(model._typed, columns=2)
        derivations = typesetting.derivations([f for f in formulas if f.name == "jost"], narrow)
        results = typesetting.sections(formulas, narrow)
        potential = potential_in_latex(model._typed)
        lines = typesetting.all_lines({**derivations, "": results})
        html = rendered(
            "model.html",
            report=report,
            potential=potential,
            derivations=derivations,
            results=results,
            drawings=typesetting.drawings([potential, *lines]),
            pictures=[drawn],
            bound_states=table,
            validation=tables.validation(validation.worst),
            module=standalone.file_name(model),
        )
        with_steps = style_of(model._typed, steps=True)
        texts = {
            "index.html": html,
            "formulas.tex": sheet(formulas, with_steps, title, introduction(model._typed)),
            standalone.file_name(model): standalone.module_text(model, model._solution(parameters)),
        }
        standalone.refuse_to_replace(out / standalone.file_name(model))
        write_files(staging, texts)
    return report


def _searched(model: Solvable, parameters: Mapping[str, float]) -> float | None:
    """The side of the box, if it is not known to hold every bound state."""
    point = model._point("report", 0, parameters)
    return None if point.is_real else float(highest_bound_state(point))


@style.styled
def _phase_shifts(model: Solvable, parameters: Mapping[str, float], waves: Sequence[int]) -> Figure:
    reach = model._point("report", waves[0], parameters).reach
    k = np.linspace(0, (10 + waves[-1]) / reach, _POINTS + 1)[1:]
    figure = style.new_figure(style.PAGE * 0.75, 3.2)
    axes = figure.subplots()
    keys = []
    for index, l in enumerate(waves):
        phase, look = model.phase_shift(l, k, **parameters) / np.pi, style.wave_style(index % 6, k)
        keys += axes.plot(k, phase.real, label=f"$l$ = {l}", **look)
        if np.iscomplexobj(phase):
            axes.plot(k, phase.imag, color=look["color"], linestyle="--")
    keys += [style.key("Imaginary part", linestyle="--")] * np.iscomplexobj(phase)
    axes.set(xlabel="Wave number $k$", ylabel=r"Phase shift $\eta_l/\pi$", xlim=(0, k[-1]))
    style.grid(axes)
    style.legend(figure, keys, columns=4)
    return figure
