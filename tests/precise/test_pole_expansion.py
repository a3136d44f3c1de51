import csv
import pickle
from pathlib import Path

import mpmath
import numpy as np
import pint
import pytest
import sympy

import jostle
from jostle.algebra.closed_forms import written_out
from jostle.errors import InputError
from jostle.theory import ENTRIES

TABLE = Path(__file__).parents[1] / "data" / "pole_expansion.csv"
mp = mpmath.MPContext()
mp.dps = 80


def wells(depth, **changes):
    return {"depth": depth, "depth2": depth, "gap": "3", "coupling": "0.1"} | changes


def agree(value, expected, digits):
    return abs(mp.convert(value) - expected) <= abs(expected) * mp.mpf(10) ** -digits


@pytest.mark.parametrize(("l", "depth"), [(0, "4"), (1, "9"), (2, "19.5")])
def test_the_reference_table(l, depth):
    with TABLE.open() as file:
        rows = [row for row in csv.DictReader(file) if int(row["l"]) == l]
    expansion = jostle.precise.pole_expansion(l, **wells(depth), digits=30)
    for value, row in zip([expansion.pole, *expansion.coefficients], rows, strict=True):
        assert agree(value.real, mp.mpf(row["re"]), 28)
        assert agree(value.imag, mp.mpf(row["im"]), 28)
    assert mpmath.mp.prec == 53


def test_the_methods_keep_their_digits_where_the_phases_cancel():
    expansion = jostle.precise.pole_expansion(2, **wells("19.5"), order=6, digits=40)
    expansion = pickle.loads(pickle.dumps(expansion))
    k = "1e-25"
    for value, exact in [
        (expansion.phase_shift(k), jostle.precise.phase_shift(2, k, depth="19.5")),
        (expansion.cross_section([k])[0], jostle.precise.cross_section(2, k, depth="19.5")),
        (expansion.loss_rate(k), jostle.precise.loss_rate_dwba(2, k, **wells("19.5"))),
    ]:
        assert agree(value, mp.convert(exact), 40)
    assert mpmath.isnan(expansion.loss_rate(float("nan")))
    with pytest.raises(InputError, match="k >= 0"):
        expansion.loss_rate("-1")
    with pytest.raises(InputError, match="k has a unit"):
        expansion.loss_rate(pint.Quantity(0.1, "m/cm"))
    with pytest.raises(InputError, match="masked"):
        expansion.loss_rate(np.ma.masked_equal([0.1, 0.2], 0.2))


def test_a_tiny_cross_section_at_threshold_is_not_zero():
    expansion = jostle.precise.pole_expansion(0, **wells("1e-90"), order=2, digits=20)
    assert agree(expansion.cross_section(0), 4 * mp.pi * (mp.mpf("1e-90") / 3) ** 2, 20)


@pytest.mark.parametrize(("depth2", "nearby"), [("0", "1e-40"), ("6.1", "6.1" + "0" * 40 + "1")])
def test_a_free_channel_and_equal_inner_waves_are_limits(depth2, nearby):
    special, near = (
        jostle.precise.pole_expansion(1, **wells("9.1", depth2=x), order=9).coefficients
        for x in (depth2, nearby)
    )
    assert all(agree(x, mp.convert(y), 35) for x, y in zip(special, near, strict=True))


@pytest.mark.parametrize(
    ("l", "well", "factor"),
    [
        (0, wells("4"), "one_pole"),
        (1, wells("9"), "two_pole"),
        (2, wells("19.5"), "two_pole"),
        (1, wells("10"), "axis_pair"),
        (2, wells("10"), "one_pole"),
        (0, wells("-5", depth2="2"), "two_pole"),
        (1, wells("9", depth2="6"), "two_pole"),
    ],
)
def test_the_closed_forms_agree(l, well, factor):
    expansion = jostle.precise.pole_expansion(l, **well, order=8, digits=40)
    first, last = expansion.poles[0], expansion.poles[-1]
    values = {name: mp.mpf(text) for name, text in well.items()}
    values |= {"pole_re": first.real, "pole_im": first.imag, "k": mp.mpf(3) / 4}
    values |= {"binding": first.imag, "binding2": last.imag}
    equal = values["depth"] == values["depth2"] + values["gap"]

    def closed_form(name, **options):
        expr = written_out(ENTRIES[name].derive(l, factor=factor, **options).compact)
        return numerically(expr, values)

    for letter, coefficient in zip("abcde", expansion.coefficients, strict=False):
        assert agree(coefficient, closed_form(f"coefficient_{letter}", equal_inner=equal), 33)
    terms = [mp.convert(c) * values["k"] ** n / 2 for n, c in enumerate(expansion.coefficients)]
    assert agree(
        sum(terms[1:]), closed_form("inelastic_background", order=8, equal_inner=equal), 33
    )
    assert agree(sum(terms[1::2]).imag, closed_form("background_phase", order=8), 33)


def numerically(expr, values):
    """Each shared part of the expression is evaluated once, which ``evalf`` would not do."""
    seen = {}

    def visit(node):
        if node not in seen:
            if node.is_Symbol:
                seen[node] = mp.convert(values[node.name])
            elif node.is_Rational:
                seen[node] = mp.mpf(node.p) / node.q
            elif node is sympy.I:
                seen[node] = mp.j
            elif node.is_Add or node.is_Mul:
                seen[node] = (mp.fsum if node.is_Add else mp.fprod)(map(visit, node.args))
            else:
                function = mp.power if node.is_Pow else getattr(mp, node.func.__name__)
                seen[node] = function(*map(visit, node.args))
        return seen[node]

    return visit(expr)
