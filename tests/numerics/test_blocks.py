import numpy as np
import pytest

import jostle
from jostle.numerics.blocks import Points
from jostle_kernels import SIGNATURES

WELLS = {"depth2": 4, "gap": 3}


@pytest.mark.parametrize("block", [1, 4, 11, 40, 105])
def test_blocks_follow_the_broadcast_arrays_in_c_order(block):
    given = {"k": np.arange(21).reshape(7, 3).T[:, None], "depth": np.arange(5.0)[::-1, None]}
    points = Points.of("jost", SIGNATURES["jost"], given)
    blocks = [points.block(n, min(n + block, 105)) for n in range(0, 105, block)]
    for parts, whole in zip(
        zip(*blocks, strict=True), np.broadcast_arrays(*given.values()), strict=True
    ):
        np.testing.assert_array_equal(np.concatenate(parts), whole.ravel() * 1.0, strict=True)


def test_an_overlap_is_complex_only_if_some_point_needs_it():
    depth = np.full(40_000, 4.0)
    real = jostle.overlap(0, 1, depth=depth, **WELLS)
    depth[-1] = -9
    mixed = jostle.overlap(0, 1, depth=depth, **WELLS)
    assert (real.dtype, mixed.dtype) == (float, complex)
    assert mixed[0] == real[0]
    assert mixed[-1] == pytest.approx(complex(jostle.precise.overlap(0, 1, depth=-9, **WELLS)))


@pytest.mark.parametrize("name", ["s_matrix", "phase_shift"])
def test_a_value_does_not_depend_on_the_chunk_that_it_is_in(name):
    k = np.random.default_rng(0).uniform(0, 60, 20_000)
    chunks = [getattr(jostle, name)(2, part, depth=5) for part in np.split(k, [1, 8, 777])]
    assert np.array_equal(np.concatenate(chunks), getattr(jostle, name)(2, k, depth=5))
