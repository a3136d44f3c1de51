import pytest

import jostle
from jostle.balls.arithmetic import precision
from jostle.errors import VerificationError
from jostle.exact import exact
from jostle.zeros import search
from jostle.zeros.balls import Jost
from jostle.zeros.contour import Cell, ZeroOnContour, count_zeros
from jostle.zeros.nearest import nearest_zeros

BOX = {"re": (-20, 20), "im": (-6, 6)}


@pytest.mark.parametrize(("l", "depth"), [(0, 21.190729), (2, 19.5), (5, -30), (3, 300)])
def test_subdivision_finds_what_the_seeds_miss(l, depth, monkeypatch):
    expected = jostle.poles(l, depth=depth, **BOX)
    monkeypatch.setattr(search, "seeds", lambda jost, cell: [])
    found = jostle.poles(l, depth=depth, **BOX)
    assert [p.k for p in found] == pytest.approx([p.k for p in expected], rel=1e-15)


def test_a_zero_that_cannot_be_enclosed_is_an_error(monkeypatch):
    enclose = search.enclose

    def all_but_bound_states(jost, k):
        zero = enclose(jost, k)
        return None if zero and zero.centre.imag > 0 else zero

    monkeypatch.setattr(search, "enclose", all_but_bound_states)
    with pytest.raises(VerificationError, match="zeros of the Jost function at l = 0"):
        jostle.poles(0, depth=4, **BOX)


def test_a_contour_through_a_zero_is_refused_and_moved():
    jost = Jost(0, exact("depth", 1))  # k = -i is a zero
    with precision():
        assert count_zeros(jost, Cell(0, 1, -1.000001, 0)) == 1
        assert count_zeros(jost, Cell(0, 1, -0.999999, 0)) == 0
        with pytest.raises(ZeroOnContour):
            count_zeros(jost, Cell(0, 1, -1, 0))
    edge = -1 + search._MARGINS[0]
    assert jostle.poles(0, depth=1, re=(-1, 1), im=(edge, 0)) == []


@pytest.mark.parametrize(("l", "depth"), [(0, 1e-8), (0, -400), (4, 1e4), (7, 2), (12, 250)])
def test_the_nearest_zeros_are_the_first_of_the_box(l, depth):
    listed = jostle.poles(l, depth=depth, re=(0, 30), im=(-30, 30))
    nearest = [complex(zero.centre) for zero in nearest_zeros(Jost(l, exact("depth", depth)), 3)]
    assert nearest == pytest.approx([pole.k for pole in listed[:3]])
