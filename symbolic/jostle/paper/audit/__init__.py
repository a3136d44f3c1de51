"""The audit of C. Cop and R. Walser, arXiv:1801.02947. Every finding is computed when asked for."""

from jostle.paper.audit import numbers, spectra, waves
from jostle.paper.audit.findings import Finding
from jostle.paper.audit.formulas import formula_findings

__all__ = ["Finding", "audit"]


def audit(*, proofs: bool = True) -> list[Finding]:
    """The findings in the order of the paper's lines.

    Without ``proofs`` the formulas are only compared at points, which finds the same errors sooner.
    """
    others = [finding for module in (numbers, spectra, waves) for finding in module.findings()]
    return sorted([*formula_findings(proofs=proofs), *others], key=lambda finding: finding.line)
