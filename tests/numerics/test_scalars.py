import math
import subprocess
import sys

import numpy as np
import pytest

import jostle


@pytest.fixture(autouse=True)
def short_cuts():
    """A second call with the same l goes straight to the unrolled code."""
    jostle.jost(1, 1.0, depth=4.0)
    jostle.phase_shift(1, 1.0, depth=4.0)


@pytest.mark.parametrize("k", [2, 2.0, np.float32(2), np.int64(2), 2 + 0j, np.array(2.0)])
def test_every_kind_of_scalar_gives_numpys(k):
    for function, kind in ((jostle.jost, np.complex128), (jostle.phase_shift, np.float64)):
        value = function(1, k, depth=4)
        assert type(value) is kind
        assert value == pytest.approx(function(1, [2], depth=4)[0], rel=1e-14)


@pytest.mark.parametrize(
    ("l", "k", "depth"), [(True, 1, 4), (1, -1.0, 4), (1, 1j, 4), (1, 1, True), (1, 1, 10**400)]
)
def test_the_short_cut_lets_no_bad_argument_through(l, k, depth):
    with pytest.raises(jostle.InputError):
        jostle.phase_shift(l, k, depth=depth)


@pytest.mark.parametrize("k", [math.nan, 1e200, 800j, complex(0, math.nan)])
def test_special_values_are_those_of_arrays(k):
    np.testing.assert_equal(jostle.jost(1, k, depth=4), jostle.jost(1, [k], depth=4)[0])


def test_the_highest_wave():
    arguments = {"k": 30, "depth": 900, "depth2": 901, "gap": 3, "coupling": 2}
    expected = np.array(jostle.precise.coupled_s_matrix(50, **arguments).tolist(), complex)
    np.testing.assert_allclose(jostle.coupled_s_matrix(50, **arguments), expected, rtol=1e-11)


def test_eval_in_float64_loads_no_mpmath():
    command = [sys.executable, "-X", "importtime", "-m", "jostle", "eval", "jost", "-l", "2"]
    run = subprocess.run([*command, "--k", "0:1:3", "--depth", "4"], capture_output=True, text=True)
    assert (run.returncode, "jostle.cli.grids" in run.stderr) == (0, True)
    assert "mpmath" not in run.stderr
