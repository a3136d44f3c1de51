import numpy as np
import pytest
from flint import acb_mat, arb, arb_mat, fmpq, fmpq_mat

from jostle.balls import matrices
from jostle.balls.arithmetic import precision

ONES = fmpq_mat(5, 5, [1] * 25)
UNEVEN = fmpq_mat([[(i * j + i + j) % 7 - 3 for j in range(5)] for i in range(5)])
CASES = [ONES, UNEVEN, ONES + UNEVEN / 2**40, ONES + UNEVEN / 2**190, ONES + UNEVEN / 2**900]


def exponential(matrix):
    with precision(200):
        return matrices.functions_of(matrix, lambda x: [arb(x).exp()])[0]


def holds_the_exponential(enclosure, matrix):
    with precision(1200):
        return enclosure.contains(arb_mat(matrix).exp())


@pytest.mark.parametrize("matrix", CASES)
def test_close_eigenvalues_cost_no_digits(matrix):
    enclosure = exponential(matrix)
    assert holds_the_exponential(enclosure, matrix)
    assert min(x.rel_accuracy_bits() for x in enclosure.entries()) > 160


@pytest.mark.parametrize("matrix", CASES)
@pytest.mark.parametrize(("in_values", "in_vectors"), [(1e-6, 0), (0, 1e-6)])
def test_poor_eigenvectors_only_widen_the_enclosure(matrix, in_values, in_vectors, monkeypatch):
    modes = matrices._approximate_modes

    def spoiled(matrix):
        values, vectors = modes(matrix)
        noise = np.random.default_rng(0).normal(size=(5, 5)) * in_vectors
        return [(x + in_values).mid() for x in values], (vectors + acb_mat(noise.tolist())).mid()

    monkeypatch.setattr(matrices, "_approximate_modes", spoiled)
    enclosure = exponential(matrix)
    assert holds_the_exponential(enclosure, matrix)
    assert all(x.is_finite() for x in enclosure.entries())


def test_blocks_keep_their_own_scales():
    enclosure = exponential(fmpq_mat([[1, 0, fmpq(1, 3)], [0, -(10**6), 0], [fmpq(1, 3), 0, 2]]))
    assert enclosure[0, 1].is_zero()
    assert enclosure[1, 1].rel_accuracy_bits() > 160
