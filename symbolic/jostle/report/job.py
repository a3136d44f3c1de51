"""Run the main job and collect its results."""

import importlib.util
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

from jostle.codegen import tree
from jostle.codegen.latex.export import Style, sheet
from jostle.files import replacing
from jostle.formulas import catalogue
from jostle.numerics.evaluate import evaluate
from jostle.numerics.pole_expansion import pole_expansion
from jostle.validation.expansion import ExpansionResult, validate_pole_expansion
from jostle.validation.kernels import KernelResult, validate_kernels

Progress = Callable[[int, int, str], None]

PAPER_WELLS = {
    l: {"depth": depth, "depth2": depth, "gap": 3.0, "coupling": 0.1}
    for l, depth in enumerate((4.0, 9.0, 19.5))
}
"""Tables I and II of Cop and Walser, by partial wave."""


@dataclass(frozen=True)
class Wave:
    l: int
    well: dict[str, float]
    expansion: Any
    check: ExpansionResult


@dataclass(frozen=True)
class Report:
    formulas: int
    steps: int
    kernels: list[KernelResult]
    waves: list[Wave]

    @property
    def passed(self) -> bool:
        return all(k.passed for k in self.kernels) and all(w.check.passed for w in self.waves)


def run(out: Path, progress: Progress) -> Report:
    """Write ``generated/`` and ``formulas.tex`` under ``out``, and validate those very kernels."""

    def stage(name: str, start: int, end: int) -> Progress:
        return lambda done, total, label: progress(
            start + (end - start) * done // total, 100, f"{name}: {label}"
        )

    with replacing(out) as staging:
        tree.write_files(staging / "generated", tree.generated_files(stage("Deriving", 0, 45)))
        formulas = catalogue()
        (staging / "formulas.tex").write_text(sheet(formulas, Style.of()), encoding="utf-8")
        with _imported(staging / "generated" / "jostle_kernels") as fresh:
            kernels = validate_kernels(
                partial(evaluate, kernels=fresh, rescue=False),
                signatures=fresh.SIGNATURES,
                progress=stage("Validating", 45, 95),
            )
        progress(95, 100, "Finding poles: the paper's wells")
        waves = [_wave(l, well) for l, well in PAPER_WELLS.items()]
    return Report(len(formulas), sum(len(f.steps) for f in formulas), kernels, waves)


def _wave(l: int, well: dict[str, Any]) -> Wave:
    expansion = pole_expansion(l, **well)
    check = validate_pole_expansion(l, expansion.poles, expansion.coefficients, **well)
    return Wave(l, well, expansion, check)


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
