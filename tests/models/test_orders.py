"""Potentials that leave the order of their radii open."""

import json

import numpy as np
import pytest
import sympy

import jostle

CASES = r"\begin{cases} 0 & r < a \\ V & a < r < b \\ 0 & r > b \end{cases}"
BARRIERS = [
    r"V \theta(b - r) \theta(r - a)",
    r"V \theta(r - a) \theta(b - r)",
    r"V [\theta(b - r) - \theta(a - r)]",
]


def value(formula, **given):
    return complex(formula.expr.subs({x: given[x.name] for x in formula.arguments}))


@pytest.mark.parametrize("text", BARRIERS)
def test_a_barrier_is_the_same_however_it_is_written(text):
    model, given = jostle.model(text), {"V": 3, "a": 1, "b": 2}
    expected = jostle.model(CASES).scattering_length(0, **given)
    assert model.scattering_length(0, **given) == pytest.approx(expected, rel=1e-15)
    assert value(model.formula("scattering_length", 0), **given) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "order"),
    [
        (r"g \delta(r - a) + \infty \theta(c - r)", r"c \le a"),
        (r"-V \theta(b - r) \theta(r - r_c)", r"r_{c} \le b"),
        (r"g \delta(r - R) - V \theta(a - r)", r"a \le R"),
    ],
)
def test_the_likeliest_order_hides_nothing_and_is_stated(text, order):
    assert rf"\text{{for }} {order}" in jostle.model(text).formula("jost", 0).latex()


def test_a_formula_has_no_value_in_another_order_and_parameters_choose_that():
    model, given = jostle.model(BARRIERS[2]), {"V": 3, "a": 2, "b": 1}
    usual = model.formula("scattering_length", 0)
    assert usual.expr.subs({x: given[x.name] for x in usual.arguments}) is sympy.nan
    other = model.formula("scattering_length", 0, a=2, b=1)
    assert value(other, **given) == pytest.approx(model.scattering_length(0, **given))


def test_the_commands_take_values_for_the_order(cli, tmp_path):
    flags = ["--model", BARRIERS[2], "--set", "a=2", "--set", "b=1"]
    assert r"b \le a" in cli("latex", "jost", "-l", 0, *flags).out
    assert "b <= a" in json.loads(cli("derive", "jost", *flags, "--json").out)["domain"]
    assert cli("generate", *flags, "--out", tmp_path).status == 0
    assert "b <= a" in (tmp_path / "potential.py").read_text(encoding="utf-8")
    assert cli("latex", "jost", *flags[:4]).refused("needs b")
    assert cli("latex", "jost", "--set", "a=1").refused("--set needs --model")


def test_an_order_in_which_nothing_is_left_scatters_nothing():
    values = jostle.model(BARRIERS[0]).jost(1, 1, V=3, a=1, b=np.tile([2, 0.5, 1], 9))
    assert values[0] != 1
    assert list(values[1:3]) == [1, 1]


def test_radii_may_be_equal():
    on_core = jostle.model(r"\infty \theta(a - r) - g \delta(r - R)")
    assert on_core.phase_shift(1, 1, a=1, R=1, g=3) == pytest.approx(np.pi / 4 - 1, rel=1e-15)
    scaled = jostle.model(r"-g \delta(r - c \sqrt{A}) - V \theta(d \sqrt{A} - r)")
    plain = jostle.model(r"-g \delta(r - R) - V \theta(R - r)")
    expected = plain.jost(1, 1, R=2**0.5, g=3, V=2)
    assert scaled.jost(1, 1, c=1, d=1, A=2, g=3, V=2) == pytest.approx(expected, rel=1e-14)
