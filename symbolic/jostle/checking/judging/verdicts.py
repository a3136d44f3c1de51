"""The verdict on each equality of a document, in turn."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from sympy import Expr, S

from jostle.checking.judging import definitions
from jostle.checking.judging.balls import Unsupported
from jostle.checking.judging.claims import (
    Claim,
    Reading,
    claim_of,
    read,
    readings,
    setting,
    sign_cases,
)
from jostle.checking.judging.comparison import Comparison, Sample, compare, shown
from jostle.checking.judging.doubts import Failure, Setting, doubt_about
from jostle.checking.judging.effort import within
from jostle.checking.judging.points import domains_of
from jostle.checking.judging.proving import WAVES, prove
from jostle.checking.judging.repairs import repair
from jostle.checking.latex import vocabulary as words
from jostle.checking.latex.statements import Equality
from jostle.checking.latex.syntax import parse
from jostle.checking.latex.tokens import Unreadable
from jostle.checking.meaning.notes import Notes
from jostle.checking.meaning.scope import Scope
from jostle.checking.results import Result, as_written
from jostle.errors import InputError
from jostle.formulas import formula
from jostle.theory import ANY_L

PROOF_SECONDS = 3.0
REPAIR_SECONDS = 1.5

Report = Callable[[Result], None]
"""Is told what to say if the time runs out from here on."""


@dataclass(frozen=True)
class _Agreement:
    claim: Claim
    comparison: Comparison
    only_where_real: bool


class Judge:
    def __init__(self, scope: Scope, *, proofs: bool = True) -> None:
        self._scope, self._proofs = scope.child(), proofs
        self._settings: list[Setting] = []

    def verdict(self, equality: Equality, report: Report = lambda result: None) -> Result:
        try:
            if equality.relation in words.DEFINING and (result := self._define(equality, report)):
                return result
            return self._judge(equality, report)
        except (Unreadable, Unsupported, InputError) as error:
            return as_written(equality, str(error))
        except (RecursionError, MemoryError, OverflowError):
            return as_written(equality, "it is too large to work with")

    def recall(self, equality: Equality, result: Result, *, finished: bool) -> None:
        """Bind what an earlier process bound when it gave ``result``."""
        if equality.relation in words.DEFINING and result.verdict == "unchecked":
            self._bind(equality, self._definitions(equality), readable=finished)
        elif finished and result.reason.startswith("it sets"):
            self.verdict(equality)

    def _definitions(self, equality: Equality) -> list[definitions.Definition]:
        left, right = definitions.sides(equality)
        cases = sign_cases(equality)
        found = [
            definitions.definition_in(c.signed(left), c.signed(right), self._scope) for c in cases
        ]
        distinct = {definition.pattern: definition for definition in found if definition}
        return list(distinct.values()) if len(distinct) == len(cases) else []

    def _define(self, equality: Equality, report: Report) -> Result | None:
        """A symbol that has a meaning keeps it if the definition agrees, or if a notation states it."""
        found = self._definitions(equality)
        earlier = [definition.earlier for definition in found]
        if not found or any(m and not m.assumed and m.kind != "outside" for m in earlier):
            return None
        if all(earlier) and not equality.problem:
            with suppress(Unreadable, Unsupported):
                cases = list(readings(equality, self._scope))
                left, right = cases[0].left.expr, cases[0].right.expr
                is_variable = any(m and m.kind == "variable" for m in earlier)
                if is_variable and left.free_symbols <= right.free_symbols:
                    return None
                claims = (claim_of(equality, self._scope, r) for r in cases)
                known = not any(reading.notes.unknown for reading in cases)
                if known and all(
                    compare(c, self._scope.variables, quick=True).holds for c in claims
                ):
                    return None
                if known and is_variable:
                    self._settings.append(Setting(equality.line, setting(left, right)))
        result = self._bind(equality, found, readable=not equality.problem)
        if any(earlier) and result.definition:
            return replace(
                result, reason="a definition, which replaces the symbol's earlier meaning"
            )
        return result

    def _bind(
        self, equality: Equality, found: Sequence[definitions.Definition], *, readable: bool
    ) -> Result:
        try:
            if not readable:
                raise Unreadable(equality.problem)
            meanings, texts = (
                zip(*(definitions.meaning_of(d, self._scope) for d in found), strict=True)
                if found
                else ((), ())
            )
            result = replace(
                as_written(equality, "a definition"), reading="; ".join(texts), definition=True
            )
        except (Unreadable, InputError, RecursionError) as error:
            meanings = (definitions.unreadable(equality.line),) * len(found)
            result = as_written(equality, f"a definition that could not be read: {error}")
        for definition, meaning in zip(found, meanings, strict=True):
            self._scope.bind(definition.pattern, meaning)
        return result

    def _judge(self, equality: Equality, report: Report) -> Result:
        if equality.problem:
            if equality.problem.endswith("no equals sign"):
                parse(sign_cases(equality)[0].signed(equality.left))
            raise Unreadable(equality.problem)
        cases = list(readings(equality, self._scope))
        texts = {reading.text: reading.case for reading in cases}
        labels = ", ".join(dict.fromkeys(r.case.text for r in cases if r.case.indices))
        text = "; ".join(texts) + f" (for {labels})" * (len(texts) == 1 and bool(labels))
        base = replace(as_written(equality, ""), reading=text)
        if unknown := list(dict.fromkeys(reason for r in cases for reason in r.notes.unknown)):
            return replace(base, reason=_unknown(unknown))
        report(base)
        try:
            claims = [claim_of(equality, self._scope, reading) for reading in cases]
            outcomes = [
                self._compared(equality, r, c, base, report)
                for r, c in zip(cases, claims, strict=True)
            ]
        except (Unreadable, Unsupported) as error:
            return replace(base, reason=str(error))
        if failed := [outcome for outcome in outcomes if isinstance(outcome, Result)]:
            return min(failed, key=lambda result: result.verdict != "refuted")
        agreements = [outcome for outcome in outcomes if isinstance(outcome, _Agreement)]
        return self._passed(equality, agreements, base, report)

    def _compared(
        self, equality: Equality, reading: Reading, claim: Claim, base: Result, report: Report
    ) -> Result | _Agreement:
        comparison = compare(claim, self._scope.variables)
        if comparison.holds and any(map(self._vanishes, reading.notes.cancelled)):
            return replace(base, reason="it is undefined: a denominator is zero")
        if comparison.holds:
            return _Agreement(claim, comparison, only_where_real=False)
        if not comparison.different:
            where = "at enough points" if claim.symbols else "to 50 digits"
            return replace(
                base, reason=f"its sides are undefined, or could not be evaluated {where}"
            )
        real = [sample for sample in comparison.equal if not sample.trace.on_cut]
        if len(real) >= 5 and all(sample.trace.on_cut for sample in comparison.different):
            return _Agreement(claim, replace(comparison, equal=real, different=[]), True)
        failure = Failure(equality, self._scope, reading, claim, comparison)
        if doubt := doubt_about(failure, self._settings):
            if values := setting(reading.left.expr, reading.right.expr):
                self._settings.append(Setting(equality.line, values))
            return replace(base, reason=doubt)
        return self._refuted(failure, base, report)

    def _vanishes(self, expr: Expr) -> bool:
        variables = self._scope.variables
        return (
            expr.free_symbols <= set(variables)
            and compare(Claim(expr, S.Zero), variables, quick=True).holds
        )

    def _refuted(self, failure: Failure, base: Result, report: Report) -> Result:
        claim, comparison, variables = failure.claim, failure.comparison, self._scope.variables
        sample = next(s for s in comparison.different if not s.trace.on_cut)
        remarks = [failure.reading.case.text, _modulo(claim)]
        if claim.expansion:
            remarks.append(
                f"the sides part at order {sample.order} in {variables[claim.expansion.variable].label}"
            )
        else:
            remarks.append(f"the sides differ by {shown(sample.gap, sample.gap)}")
        if right := sorted(_waves(comparison.equal) - _waves(comparison.different)):
            remarks.append(f"it does hold for l = {_listed(right)}")
        result = replace(
            base,
            verdict="refuted",
            reason="; ".join(filter(None, remarks)),
            counterexample={variables[s].label: str(x) for s, x in sample.point.items()},
            values=(shown(sample.left, sample.gap), shown(sample.right, sample.gap)),
        )
        report(result)
        result = replace(result, repair=within(REPAIR_SECONDS, lambda: _repair(failure, sample)))
        report(result)
        return replace(result, derived=within(PROOF_SECONDS, lambda: _derived(failure.reading)))

    def _passed(
        self, equality: Equality, agreements: list[_Agreement], base: Result, report: Report
    ) -> Result:
        claim, variables = agreements[0].claim, self._scope.variables
        waves = sorted(set.intersection(*(_waves(a.comparison.equal) for a in agreements)))
        remarks = [_modulo(claim), equality.remark]
        if any(agreement.only_where_real for agreement in agreements):
            remarks.append("where its roots and logarithms are real")
        tested = f"for l = {_listed(waves)}" if waves else ""
        points = min(len(agreement.comparison.equal) for agreement in agreements)
        extent = "to 50 digits" + f" at {points} points" * bool(claim.symbols)
        if claim.expansion:
            powers = " or ".join(map(str, _highest(claim.expansion.powers)))
            extent = f"as a Taylor expansion through order {powers} in {variables[claim.expansion.variable].label}"

        def said(verdict: Any, *first: str) -> Result:
            return replace(
                base, verdict=verdict, reason="; ".join(filter(None, [*first, *remarks]))
            )

        result = said("agrees", extent, tested)
        if not all(a.comparison.all_branches for a in agreements):
            result = replace(
                base, reason="it holds wherever it was tried, but one of its cases never applied"
            )
        elif not all(any(s.resolved for s in a.comparison.equal) for a in agreements):
            result = replace(
                base, reason="it has a term that is too small or too large to be resolved"
            )
        if claim.expansion or not self._proofs:
            return result
        report(result)

        def proved(wave: int | None = None) -> bool:
            return all(prove(a.claim, domains_of(a.claim, variables), wave) for a in agreements)

        def attempt() -> None:
            nonlocal result
            if proved():
                result = said("proved", "for all l" * bool(waves and not claim.conditions))
                return
            done = []
            for wave in (wave for wave in WAVES if wave in waves and result.verdict != "unchecked"):
                if not proved(wave):
                    break
                done.append(wave)
                result = said("proved", f"for l = {_listed(done)}", f"agrees {tested}")

        within(PROOF_SECONDS, attempt)
        return result


def _unknown(reasons: Sequence[str]) -> str:
    prefix = "unknown symbol "
    names = [reason.removeprefix(prefix) for reason in reasons if reason.startswith(prefix)]
    others = [reason for reason in reasons if not reason.startswith(prefix)]
    listed = f"unknown symbol{'s' * bool(names[1:])} {', '.join(names[:8])}" * bool(names)
    return "; ".join(filter(None, [*others[:2], listed]))


def _modulo(claim: Claim) -> str:
    return "" if claim.modulus is None else f"compared modulo {claim.modulus}"


def _waves(samples: Iterable[Sample]) -> set[int]:
    return {int(sample.point[ANY_L].real) for sample in samples if ANY_L in sample.point}


def _listed(numbers: Sequence[int]) -> str:
    if len(numbers) > 3 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"{numbers[0]} to {numbers[-1]}"
    return ", ".join(map(str, numbers))


def _highest(powers: Sequence[Expr]) -> list[Expr]:
    return [p for p in powers if not any((other - p).is_positive for other in powers)]


def _repair(failure: Failure, sample: Sample) -> str | None:
    notes = Notes(sites=[])
    with suppress(Unreadable, Unsupported, KeyError, TypeError, ValueError):
        reading = read(failure.equality, failure.scope, failure.reading.case, notes)
        fixed = {
            s: x
            for c in reading.conditions
            if c.expr.is_Equality
            for s, x in setting(*c.expr.args).items()
        }
        left, right = (side.expr.xreplace(fixed) for side in (reading.left, reading.right))
        editable = replace(failure.claim, left=left, right=right)
        return repair(editable, notes.sites or [], sample, failure.scope.variables)
    return None


def _derived(reading: Reading) -> str | None:
    for name, wave in (side.formula for side in (reading.left, reading.right) if side.formula):
        with suppress(InputError):
            text = formula(name, int(wave) if wave.is_Integer else None).latex()
            return " ".join(text.split())
    return None
