import pickle

import pytest
from sympy import Derivative, S, Subs, Symbol, cos, default_sort_key, sin, sqrt, zoo
from sympy.core.cache import clear_cache

from jostle.algebra.names import Named, names_in, substitute, variables_in, without_names
from jostle.algebra.proof import proves
from jostle.theory.symbols import depth, gap, k, q, r, z

wave = Named("wave", sin(q * r) / z)
EXPRESSIONS = [q, q**2 * k, sin(q), wave, Named("outer", wave * q + k) ** 2]


@pytest.mark.parametrize("expr", EXPRESSIONS)
@pytest.mark.parametrize("by", [(k,), (k, 2), (k, r), (gap,)])
def test_a_derivative_goes_through_names(expr, by):
    assert proves(expr.diff(*by), without_names(expr).diff(*by))
    assert Derivative(expr, *by).doit() == expr.diff(*by)


@pytest.mark.parametrize("expr", EXPRESSIONS)
def test_a_substitution_goes_through_names(expr):
    expected = without_names(expr).subs(k, 0)
    assert without_names(expr.subs(k, 0)) == without_names(Subs(expr, k, 0).doit()) == expected
    assert expr.subs(gap, 0) == expr


def test_a_substitution_writes_out_only_the_names_that_it_changes():
    assert q.subs(k, 0) == sqrt(depth)
    assert wave.subs(r, 1) == sin(q) / z
    assert wave.subs(sin, cos) == cos(q * r) / z
    assert (1 / q).subs({k: 0, depth: 0}) is zoo


def test_a_name_can_be_the_variable():
    assert wave.subs(q, 1) == sin(r) / z
    assert (q**2).diff(q) == 2 * q
    assert without_names(wave.diff(q)) == without_names(r * cos(q * r) / z)


def test_a_name_is_an_atom_to_xreplace():
    assert wave.xreplace({k: 0, q: 1}) == wave
    assert variables_in(wave) == {k, r, depth}


def test_names_differ_by_their_definitions():
    assert Named("q", k) != Named("q", r)
    assert pickle.loads(pickle.dumps(q)).definition == q.definition
    assert without_names(substitute(q, {k: S(3), depth: S(16)})) == 5


def test_a_name_under_a_root_is_still_printed_as_a_name(cli):
    shown = cli("latex", "--steps", "--notation", "cop-walser", "s12_exact").out
    assert r"\hat{\jmath}_l(q_{+})" in shown


def nested(x, levels=40):
    clear_cache()  # SymPy's cache would share the parts of two copies
    a, b = Named("a0", x + 1), Named("a1", 2 * x)
    for n in range(2, levels):
        a, b = b, Named(f"a{n}", sin(a) + b)
    return b


def test_deep_nesting_does_not_take_exponential_time():
    first, second, other = nested(k), nested(k), nested(Symbol("x"))
    assert first is second
    assert first.compare(other) == -other.compare(first) != 0
    assert len(sorted({first, second, other}, key=default_sort_key)) == 2
    assert len(names_in([first.diff(k, 2)])) < 3 * 40
    assert first.diff(k).subs(k, 0.5) == pytest.approx(
        float(first.subs(k, 0.5 + 1e-6) - first.subs(k, 0.5 - 1e-6)) / 2e-6, abs=1e-8
    )
