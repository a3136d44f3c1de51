"""The paper's formulas, put through the checker."""

import re
import tomllib
from importlib.resources import files
from typing import Any

from jostle.checking.documents import in_text
from jostle.checking.results import Result
from jostle.checking.supervisor import judged
from jostle.errors import VerificationError
from jostle.notation.files import notation_file
from jostle.paper.audit.findings import Finding

_SECONDS = 120  # the formulas are our own, so a busy machine is no reason to give one up


def transcription() -> list[list[Any]]:
    text = files(__package__).joinpath("formulas.toml").read_text(encoding="utf-8")
    return list(tomllib.loads(text)["formulas"])


def formula_findings(*, proofs: bool) -> list[Finding]:
    rows = transcription()
    texts = [
        text for _, _, tex, *where in rows for text in (tex, *(rf"{tex}, \quad {c}" for c in where))
    ]
    equalities = [equality for text in texts for equality in in_text(text, "audit")]
    results = judged(equalities, notation_file("cop-walser"), _SECONDS, proofs=proofs)
    by_text = dict(zip(texts, results, strict=True))
    return [_finding(by_text, *row) for row in rows]


def _finding(
    results: dict[str, Result], line: int, name: str, tex: str, where: str = ""
) -> Finding:
    result = results[tex]
    if result.verdict == "unchecked":
        raise VerificationError(f"the audit could not decide line {line}: {result.reason}")
    if result.definition:
        evidence = "It holds by the definitions of its symbols, whatever the S-matrix is."
        return Finding(line, "formula", name, "definition", evidence, tex)
    if result.verdict != "refuted":
        how = f"{result.verdict}: {result.reason}".rstrip(": ")
        return Finding(line, "formula", name, "holds", f"{how.capitalize()}.", tex)
    assert result.values
    point = ", ".join(f"{name} = {x}" for name, x in (result.counterexample or {}).items())
    modulo = ", and they differ modulo pi" * ("modulo" in result.reason)
    evidence = (
        f"At {point} the left side is {result.values[0]} and the right {result.values[1]}{modulo}."
    )
    restricted = results.get(rf"{tex}, \quad {where}")
    if restricted and restricted.verdict in ("proved", "agrees"):
        condition = restricted.reading.rpartition(" for ")[2].replace("==", "=")
        return Finding(
            line, "formula", name, "conditional", f"{evidence} It holds for {condition}.", tex
        )
    if result.repair:
        evidence += f" To mend it, {re.sub(r' [(]line .*', '', result.repair)}."
    return Finding(line, "formula", name, "wrong", evidence, tex)
