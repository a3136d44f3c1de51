"""The audit as a Markdown page."""

import re
from collections.abc import Sequence

from jostle.paper.audit.findings import Finding

_INTRODUCTION = """\
<!-- Written by `jostle audit --markdown`. Do not edit. -->
# Errata of the preprint

jostle rests on C. Cop and R. Walser, *Two-body loss rates for reactive collisions of cold atoms*
([arXiv:1801.02947](https://arxiv.org/abs/1801.02947)). Nearly all of it holds as printed: {held} of
the {formulas} formulas that `jostle audit` tests. This page lists the few slips and the conditions
that a reader needs. It concerns the preprint only; the journal's version was not seen, and
may differ.

Lines are those of the preprint's LaTeX source, and every number is computed by `jostle audit`. The
operator formulas (two-potential and Lippmann-Schwinger) are premises and are not tested. Nor is the
fit behind Table III, whose data are not in the preprint.
"""
_DEFINITIONS = """\
## Definitions

The formulas at lines {lines} define a background as what the pole factor leaves.
They hold whatever the S-matrix is, so they are not counted among those tested.
"""
_HEADINGS = {
    "wrong": "Corrections",
    "conditional": "Right with a condition",
    "remark": "Left open by the paper",
}


def errata(findings: Sequence[Finding]) -> str:
    formulas = [
        finding
        for finding in findings
        if finding.kind == "formula" and finding.outcome != "definition"
    ]
    held = [finding for finding in formulas if finding.outcome == "holds"]
    parts = [_INTRODUCTION.format(held=len(held), formulas=len(formulas))]
    for outcome, heading in _HEADINGS.items():
        parts.append(f"## {heading}\n")
        for finding in (finding for finding in findings if finding.outcome == outcome):
            parts.append(
                f"### Line {finding.line}\n\nIn the preprint: {_escaped(finding.subject)}.\n"
            )
            if finding.formula:
                parts.append(f"$$\n{finding.formula}\n$$\n")
            parts.append(f"{_escaped(finding.evidence)}\n")
    if defining := [str(finding.line) for finding in findings if finding.outcome == "definition"]:
        parts.append(_DEFINITIONS.format(lines=", ".join(defining)))
    lines = ", ".join(str(finding.line) for finding in held)
    parts.append(f"## Confirmed\n\nThe formulas at lines {lines}, and these:\n")
    rows = [
        f"| {finding.line} | {_escaped(finding.subject)} | {_escaped(finding.evidence)} |\n"
        for finding in findings
        if finding.outcome == "holds" and finding.kind != "formula"
    ]
    return "\n".join([*parts, "".join(["| Line | Statement | Computed |\n|---|---|---|\n", *rows])])


def _escaped(text: str) -> str:
    return re.sub(r"[*|]", r"\\\g<0>", text)
