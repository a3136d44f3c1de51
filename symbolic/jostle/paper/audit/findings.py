"""One finding of the audit, and what its tests share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Literal

from jostle.zeros.box import poles
from jostle.zeros.pole import Pole

Outcome = Literal["holds", "conditional", "wrong", "remark", "definition"]
OUTCOMES: tuple[Outcome, ...] = ("wrong", "conditional", "remark", "definition", "holds")


@dataclass(frozen=True)
class Finding:
    line: int
    """In the preprint's LaTeX source."""
    kind: Literal["formula", "number", "claim"]
    subject: str
    outcome: Outcome
    """A "remark" is on something that the paper leaves open. A "definition" cannot be wrong."""
    evidence: str
    """Plain text, with the numbers that were computed."""
    formula: str = ""
    """The printed formula in LaTeX, for a finding of that kind."""


Tested = tuple[Outcome, str]
"""An outcome and its evidence."""
CLAIMS: list[Callable[[], Finding]] = []


def claim(line: int, subject: str) -> Callable[[Callable[[], Tested]], Callable[[], Finding]]:
    """Enter a function in ``CLAIMS`` as the test of what the paper says at ``line``."""

    def entered(test: Callable[[], Tested]) -> Callable[[], Finding]:
        CLAIMS.append(lambda: Finding(line, "claim", subject, *test()))
        return CLAIMS[-1]

    return entered


def unless(agrees: bool, otherwise: Outcome = "wrong") -> Outcome:
    return "holds" if agrees else otherwise


def conditional(in_general: bool, with_condition: bool) -> Outcome:
    return unless(in_general, "conditional" if with_condition else "wrong")


def close(first: complex, second: complex, tolerance: float = 1e-9) -> bool:
    return bool(abs(first - second) <= tolerance * max(abs(first), abs(second)))


@cache
def zeros(l: int, depth: float) -> list[Pole]:
    """Those with Re k >= 0 near the origin, the nearest first. Every bound state is among them."""
    return poles(l, depth=depth, re=(0, 8), im=(-6, 6))
