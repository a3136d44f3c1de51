"""Run the main job and collect its results."""

import importlib.util
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from types import ModuleType

from jostle.codegen import tree
from jostle.files import replacing
from jostle.formulas import catalogue
from jostle.latex.export import Style, sheet
from jostle.numerics.dispatch import evaluate
from jostle.paper.audit import audit
from jostle.paper.figures.wells import TWO_CHANNELS, Wells, checked_wells
from jostle.report import page, typesetting
from jostle.report.named_models import named_models
from jostle.report.pictures import draw
from jostle.report.results import Report, wave
from jostle.report.second_process import SecondProcess
from jostle.report.tables import latex_tables
from jostle.validation.kernels import validate_kernels

Progress = Callable[[int, int, str], None]

# What an earlier report may have left that this one would not overwrite.
_OUTDATED = (
    *(f"generated/{folder}" for folder in tree.FOLDERS),
    *(
        f"figures/{name}_*[0-9].{suffix}"
        for name in ("jost_contours", "pole_trajectories")
        for suffix in ("pdf", "png")
    ),
)


def run(out: Path, wells: Wells | None, title: str, progress: Progress) -> Report:
    """Write the report on ``wells`` under ``out``, and validate the very kernels written there."""
    checked = checked_wells(wells, TWO_CHANNELS)

    def stage(name: str, start: int, end: int) -> Progress:
        return lambda done, total, label: progress(
            start + (end - start) * done // total, 100, f"{name}: {label}"
        )

    # The second process draws and audits while this one derives, which nearly halves the wait.
    with replacing(out, outdated=_OUTDATED) as staging, closing(SecondProcess()) as beside:
        pictures = beside.submit(partial(draw, checked, staging / "figures"))
        findings = beside.submit(partial(audit, proofs=False))
        models = beside.submit(named_models)
        progress(0, 100, "Finding poles: the nearest of each well")
        waves = [wave(l, well) for l, well in checked.items()]
        tree.write_files(staging / "generated", tree.generated_files(stage("Deriving", 2, 60)))
        formulas, style = catalogue(), Style.of()
        topics = typesetting.topics(formulas)
        lines = typesetting.all_lines(topics | {"": models.result().sections})
        drawings = beside.submit(partial(typesetting.drawings, lines))
        with _imported(staging / "generated" / "jostle_kernels") as fresh:
            kernels = validate_kernels(
                partial(evaluate, kernels=fresh),
                signatures=fresh.SIGNATURES,
                progress=stage("Validating", 60, 92),
            )
        progress(92, 100, "Writing: the figures and the page")
        steps = sum(len(formula.steps) for formula in formulas)
        report = Report(
            title,
            wells is None,
            len(formulas),
            steps,
            kernels,
            waves,
            findings.result(),
            models.result(),
        )
        texts = {
            "formulas.tex": sheet(formulas, style, title),
            "tables.tex": latex_tables(report),
            "index.html": page.html(report, topics, drawings.result(), pictures.result()),
        }
        tree.write_files(staging, texts)
    return report


@contextmanager
def _imported(package: Path) -> Iterator[ModuleType]:
    """The kernels just written, imported beside the installed ones."""
    name = "_fresh_jostle_kernels"
    spec = importlib.util.spec_from_file_location(name, package / "__init__.py")
    assert spec and spec.loader
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
        yield module
    finally:
        for loaded in [key for key in sys.modules if key.partition(".")[0] == name]:
            del sys.modules[loaded]
        shutil.rmtree(package / "__pycache__", ignore_errors=True)
