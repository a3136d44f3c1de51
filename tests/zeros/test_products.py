import math

import numpy as np
import pytest

import jostle
from jostle.errors import InputError

K = np.array([0.5, 2.0, 1 - 0.5j])


@pytest.mark.parametrize(("l", "depth"), [(0, 4), (1, 9), (2, 19.5), (0, 25), (1, -3)])
@pytest.mark.parametrize("name", ["jost", "s_matrix"])
def test_the_products_converge_as_their_tails_say(name, l, depth):
    exact = getattr(jostle, name)(l, K, depth=depth)
    product = getattr(jostle, f"{name}_product")
    errors = []
    for count in (10, 100):
        errors.append(abs(np.log(product(l, K, depth=depth, count=count) / exact)))
    # The n-th zero is near n pi - i log(2 n pi/kappa), which gives the sum over those left out.
    tail = 2 * (math.log(2 * count * math.pi / abs(depth) ** 0.5) + 1) / (math.pi**2 * count)
    assert errors[1] == pytest.approx(abs(K) * tail * (1 if name == "jost" else 2), rel=0.15)
    assert (errors[1] < errors[0] / 4).all()


def test_every_truncation_conserves_flux():
    assert abs(jostle.s_matrix_product(2, 0.6, depth=19.5, count=3)) == pytest.approx(1, abs=1e-14)


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"count": 0}, "count"), ({"depth": 0}, "no zero"), ({"k": "x"}, "k must")],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        jostle.jost_product(0, **({"k": 1, "depth": 4, "count": 3} | changes))
