import dataclasses
import math

import numpy as np
import pytest

import jostle

FRONTS = [jostle.pole_expansion, jostle.precise.pole_expansion]
PAPER = {"depth": 19.5, "depth2": 19.5, "gap": 3, "coupling": 0.1}


@pytest.mark.parametrize(
    ("l", "depth", "depth2", "gap", "pole"),
    [
        (1, 9, 9, 3, None),  # the branch point
        (2, 19.5, 19.5, 3, None),  # the next zero of f
        (2, 19.5, 19.5, 3, -1.4j),  # the nearest, which the factor leaves
        (2, 0.1, 37, 22, None),  # a resonance of channel 2
        (0, -35, 0.5, 19, None),  # a real zero of the overlap
        (0, 9.8, 21.6, 33, None),  # a complex one
        (0, 103, 3, 100, None),  # equal inner wave numbers
        (0, -5, -55, 50, None),  # two barriers
    ],
)
def test_the_radius_is_that_at_which_the_coefficients_grow(l, depth, depth2, gap, pole):
    expansion = jostle.pole_expansion(l, depth=depth, depth2=depth2, gap=gap, coupling=1, pole=pole)
    # A logarithmic singularity at distance r gives terms of the size of r**-n/n.
    terms = dataclasses.replace(expansion._problem, order=160).coefficients(3)
    estimate = min(float(abs(n * terms[n] / 4) ** (-1 / n)) for n in range(145, 161))
    assert expansion.radius == pytest.approx(estimate, rel=0.01)


@pytest.mark.parametrize("front", FRONTS)
def test_past_the_branch_point_only_the_loss_rate_warns(front):
    expansion = front(2, **PAPER | {"gap": 0.1})
    assert expansion.radius == math.sqrt(0.1)
    with pytest.warns(RuntimeWarning, match=r"k = 0\.6284 .*radius.* 0\.316228") as caught:
        expansion.loss_rate([0.1, 0.6284, 0.7, math.nan])
    assert [warning.filename for warning in caught] == [__file__]
    exact = jostle.cross_section(2, 0.6284, depth=19.5)
    assert float(expansion.cross_section(0.6284)) == pytest.approx(exact, rel=1e-3)
    assert front(2, **PAPER | {"gap": 0.1, "coupling": 0}).loss_rate(0.6284) == 0


@pytest.mark.parametrize("front", FRONTS)
@pytest.mark.parametrize("method", ["loss_rate", "phase_shift", "cross_section"])
def test_past_the_next_zero_every_method_warns(front, method):
    function = getattr(front(2, **PAPER), method)
    assert function(1.43) > 0
    with pytest.warns(RuntimeWarning, match=rf"{method}: k = 1\.44 .* 1\.43304"):
        function(1.44)


@pytest.mark.parametrize("front", FRONTS)
def test_the_linear_phase_warns_where_it_lacks_the_threshold_law(front):
    expansion = front(2, **PAPER, order=1)
    for method in (expansion.phase_shift, expansion.cross_section):
        with pytest.warns(RuntimeWarning, match=r"k = 0\.001 .*threshold law") as caught:
            method(np.array([0, 0.001, 0.01, 0.63]))
        assert len(caught) == 1
    exact = jostle.cross_section(2, 0.63, depth=19.5)
    assert float(expansion.cross_section(0.63)) == pytest.approx(exact, rel=0.05)
