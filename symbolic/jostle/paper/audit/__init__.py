"""The audit of C. Cop and R. Walser, arXiv:1801.02947. Every finding is computed when asked for."""

from jostle.paper.audit import numbers, spectra, waves  # noqa: F401 (they enter their claims)
from jostle.paper.audit.findings import CLAIMS, Finding
from jostle.paper.audit.formulas import formula_findings

__all__ = ["Finding", "audit"]


def audit(*, proofs: bool = True) -> list[Finding]:
    """The findings in the order of the paper's lines.

    Without ``proofs`` the formulas are only compared at points, which finds the same errors sooner.
    """
    others = [*numbers.findings(), *(test() for test in CLAIMS)]
    return sorted([*formula_findings(proofs=proofs), *others], key=lambda finding: finding.line)
