"""jostle audit."""

from collections import Counter
from dataclasses import asdict
from typing import Annotated

import typer

from jostle.cli.options import Json
from jostle.cli.output import print_json
from jostle.errors import InputError


def audit(
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print the errata as a page.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Test the formulas, numbers and claims of Cop and Walser's preprint, arXiv:1801.02947.

    The paper's errors do not fail this command.
    """
    from jostle.paper import audit as paper
    from jostle.paper.audit.errata import errata
    from jostle.paper.audit.findings import OUTCOMES

    if markdown and as_json:
        raise InputError("--markdown cannot be combined with --json")
    findings = paper.audit(proofs=not markdown)
    if markdown:
        print(errata(findings), end="")
    elif as_json:
        print_json({"findings": [asdict(finding) for finding in findings]})
    else:
        for finding in sorted(findings, key=lambda finding: -OUTCOMES.index(finding.outcome)):
            print(
                f"line {finding.line}: {finding.outcome}: {finding.subject}\n    {finding.evidence}"
            )
        counts = Counter(finding.outcome for finding in findings)
        print(", ".join(f"{outcome}: {counts[outcome]}" for outcome in OUTCOMES))
