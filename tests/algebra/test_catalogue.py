import inspect
from dataclasses import replace

import pytest
from sympy import I, exp, pi, sin

import jostle
from jostle.algebra.catalogue import Entry
from jostle.algebra.special_functions import AbsSquared, Conj, jhat
from jostle.errors import VerificationError
from jostle.theory import ENTRIES, background
from jostle.theory.symbols import CHANNEL_2_OPEN, k, k2


def derived(function, status="derived"):
    return Entry(function, "x", (k,), "k >= 0", "complex", False, True, status).derive()


@pytest.mark.parametrize(
    "function",
    [
        lambda d, l: sin(k),
        lambda d, l: 2 * d.step("A step.", jhat(0, k), sin(k)),
        lambda d, l: d.step("No step.", sin(k), sin(k)),
        lambda d, l: d.step("A phase.", k, k + pi, modulo_pi=True),
    ],
)
def test_a_result_that_no_step_reaches_needs_a_mark(function):
    with pytest.raises(VerificationError, match="not the right side of a step"):
        derived(function)
    assert derived(function, "ansatz").result.has(k)


def test_a_step_needs_and_records_its_assumption():
    def unimodular(d, l, assuming=()):
        return d.step("Flux is conserved.", AbsSquared(exp(I * k2)), 1, assuming=assuming)

    with pytest.raises(VerificationError, match="Flux is conserved"):
        derived(unimodular)
    (step,) = derived(lambda d, l: unimodular(d, l, [CHANNEL_2_OPEN])).steps
    assert step.assumptions == (CHANNEL_2_OPEN,)


def test_a_kernel_for_complex_k_may_not_take_k_for_real():
    def wave(d, l):
        d.kernel(Conj(exp(-I * k)), complex_k=True)
        return exp(I * k)

    with pytest.raises(VerificationError, match="without cancellation"):
        derived(wave, "definition")


def test_a_form_for_computing_is_proved_even_if_it_comes_late():
    entry = replace(ENTRIES["overlap_equal"], computing=None)
    assert entry.derive().regimes == []
    entry.computed_as(lambda d, l: d.kernel(d.result.expand()))
    assert len(entry.derive().regimes) == len(entry.derive(1).regimes) == 1
    entry.computed_as(lambda d, l: d.kernel(2 * d.result))
    with pytest.raises(VerificationError, match="without cancellation"):
        entry.derive()


BACKGROUNDS = ["background_phase", "inelastic_background", *(f"coefficient_{x}" for x in "abcde")]


@pytest.mark.parametrize("name", [*BACKGROUNDS, "background_slope", "jost", "scattering_length"])
def test_a_doubled_result_is_refused(name):
    entry = ENTRIES[name]
    with pytest.raises(VerificationError, match="could not be proved"):
        replace(entry, function=lambda d, l: 2 * entry.function(d, l)).derive(0)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("coefficient_a", "strength = -2 * I", "strength = -4 * I"),
        ("coefficient_b", "[2 * (resonant[n]", "[3 * (resonant[n]"),
        ("coefficient_c", "+= 2 * (wigner + m", "+= 2 * (2 * wigner + m"),
        ("coefficient_c", "-power.exp / (n", "-2 * power.exp / (n"),
        ("coefficient_c", "exponent = log_w +", "exponent = 2 * log_w +"),
        ("coefficient_d", "taylor, total[n]", "taylor, 2 * total[n]"),
        ("inelastic_background", "Add(*terms) / 2", "Add(*terms) / 4"),
        ("background_phase", "elastic[n]) / I)", "elastic[n]) / (2 * I))"),
    ],
)
def test_a_factor_changed_in_a_background_fails_a_proof(monkeypatch, name, old, new):
    source = inspect.getsource(background)
    assert source.count(old) == 1
    monkeypatch.setattr("jostle.algebra.catalogue.ENTRIES", entries := {})
    exec(source.replace(old, new), {"__name__": background.__name__})
    with pytest.raises(VerificationError, match="this step could not be proved"):
        entries[name].derive(0)


def test_marks_and_assumptions_are_shown(cli):
    assert jostle.formula("jost").status == "derived"
    assert "This is an ansatz" in cli("derive", "one_pole_loss_rate").out
    for arguments in (["derive"], ["derive", "--json"], ["latex", "--steps"]):
        shown = cli(*arguments, "loss_rate_dwba").out
        assert "definition" in shown
        assert "channel 2 is open" in shown.replace("$", "")
