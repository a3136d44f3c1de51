import pickle
from pathlib import Path

import mpmath
import pytest

import jostle.precise
from jostle.paper.audit import audit, numbers, spectra
from jostle.paper.audit.errata import errata

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="module")
def findings():
    return audit(proofs=False)


def test_what_is_wrong_and_what_needs_a_condition(findings):
    def lines(outcome):
        return [finding.line for finding in findings if finding.outcome == outcome]

    assert lines("wrong") == [283, 321, 715, 822, 958, 1226, 1276, 1300, 1307, 1313]
    assert lines("conditional") == [294, 396, 592, 627, 629, 735, 917]
    assert pickle.loads(pickle.dumps(findings)) == findings


@pytest.mark.parametrize(
    "number",
    ["-1.43303546i", "-2.855i", "3.466", "-7.7 %", "+25 %", "+0.26 %", "1.903e-11", "0.11 K"],
)
def test_a_number_known_from_elsewhere_is_reached(findings, number):
    assert any(number in finding.evidence for finding in findings)


def test_a_misprinted_number_would_be_found(monkeypatch):
    monkeypatch.setitem(numbers.TABLE_I[0], "Im k", "0.639")
    assert next(numbers.findings()).outcome == "wrong"
    assert numbers.rounds_to("-0.10", -0.104)
    assert not numbers.rounds_to("-0.100", -0.104)


def test_the_errata_are_current(findings):
    page = (ROOT / "docs" / "errata.md").read_text(encoding="utf-8")
    assert page == errata(findings), "run: jostle audit --markdown > docs/errata.md"


def test_what_holds_for_any_phase_shift_is_not_counted_as_confirmed(findings):
    lines = [finding.line for finding in findings if finding.outcome == "definition"]
    assert lines == [759, 872, 983, 1094, 1098]


def test_a_real_part_of_an_odd_coefficient_would_be_found(monkeypatch):
    right = jostle.precise.s12_dwba

    def damped(l, k, **arguments):
        with mpmath.workdps(80):
            return right(l, k, **arguments) * (1 - mpmath.mpf(k) ** 3 / 10**6)

    monkeypatch.setattr(jostle.precise, "s12_dwba", damped)
    finding = spectra._odd_coefficients()
    assert (finding.outcome, finding.evidence[-12:]) == ("wrong", "reach 2e-06.")
