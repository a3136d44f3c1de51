import cmath
import math

import pytest

import jostle
from jostle.algebra.closed_forms import written_out
from jostle.theory import ENTRIES


def value(name, **arguments):
    expr = written_out(ENTRIES[name].derive(0).compact)
    return complex(expr.subs({symbol: arguments[symbol.name] for symbol in expr.free_symbols}))


def test_the_equation_for_the_angle_is_the_jost_function():
    w = 1.1 + 0.4j
    expected = jostle.jost(0, -3j * cmath.cos(w), depth=9)
    assert value("pole_equation", w=w, depth=9) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize("depth", [0.5, 4, 25])
def test_every_zero_solves_it_for_a_whole_n(depth):
    kappa = math.sqrt(depth)
    for pole in jostle.poles(0, depth=depth, re=(-20, 20), im=(-6, 6)):
        w = cmath.acos(1j * pole.k / kappa)
        n = (kappa * cmath.sin(w) - w) / math.pi
        assert n == pytest.approx(abs(round(n.real)), abs=1e-12)


def test_the_papers_example():
    assert value("pole_angle", n=0, s=1, depth=4) == pytest.approx(1.895, abs=1e-3)
    assert value("approximate_pole", n=0, s=1, depth=4) == pytest.approx(0.637j, abs=1e-3)


@pytest.mark.parametrize(
    ("n", "sign", "kind", "error"),
    [(1, 1, "bound", 0.01), (1, -1, "virtual", 0.05), (2, 1, "resonance", 0.2)],
)
def test_which_root_is_which_state(n, sign, kind, error):
    estimate = value("approximate_pole", n=n, s=sign, depth=25)
    found = jostle.poles(0, depth=25, re=(-9, 9), im=(-6, 6))
    nearest = min(found, key=lambda pole: abs(pole.k - estimate))
    assert nearest.kind == kind
    assert estimate == pytest.approx(nearest.k, rel=error)
