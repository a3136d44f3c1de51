"""What the main job finds."""

from dataclasses import dataclass
from typing import Any

from jostle.paper.audit import Finding
from jostle.paper.figures.wells import nearest
from jostle.report.named_models import NamedModels
from jostle.validation.expansion import validate_pole_expansion
from jostle.validation.kernels import KernelResult
from jostle.zeros.expansion.float64 import pole_expansion


@dataclass(frozen=True)
class Wave:
    """One partial wave in its well."""

    l: int
    well: dict[str, float]
    pole: complex | None
    """The zero nearest to the origin. Depth 0 has none."""
    coefficients: tuple[complex, ...] = ()
    """a to e, where s12 has a pole expansion: it needs a pole, gap > 0 and some coupling."""
    confirmed: bool = True
    """False if the independent solver finds other coefficients."""


@dataclass(frozen=True)
class Report:
    title: str
    papers_wells: bool
    formulas: int
    steps: int
    kernels: list[KernelResult]
    waves: list[Wave]
    findings: list[Finding]
    models: NamedModels

    @property
    def failures(self) -> list[str]:
        """What fails jostle's own checks."""
        kernels = [f"the kernel {kernel.name}" for kernel in self.kernels if not kernel.passed]
        kernels += [f"the model {name}" for name, x in self.models.results.items() if not x.passed]
        return kernels + [
            f"the pole expansion for l = {w.l}" for w in self.waves if not w.confirmed
        ]

    def with_outcome(self, outcome: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.outcome == outcome]

    @property
    def worst_kernel(self) -> KernelResult:
        return max(self.kernels, key=lambda kernel: kernel.scaled_error)


def wave(l: int, well: dict[str, Any]) -> Wave:
    if not (well["depth"] and well["coupling"] and well["gap"] > 0):
        return Wave(l, well, next(iter(nearest(l, well["depth"])), None))
    expansion = pole_expansion(l, **well)
    check = validate_pole_expansion(l, expansion.poles, expansion.coefficients, **well)
    return Wave(l, well, expansion.pole, tuple(expansion.coefficients), check.passed)
