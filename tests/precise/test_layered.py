import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pint
import pytest

from jostle.errors import InputError
from jostle.precise import layered_s_matrix
from jostle.validation.solver import reference

mp = mpmath.MPContext()
mp.dps = 250

THRESHOLDS = [0, 7, -2, 0.5]


def s_matrix(l, energy, thresholds, shells, digits=30):
    s = layered_s_matrix(l, energy, thresholds=thresholds, shells=shells, digits=digits)
    return mp.matrix(s.tolist())


def close(value, expected, rtol=1e-30):
    return all(abs(x - y) <= rtol * abs(y) for x, y in zip(value, expected, strict=True))


def random_shells(seed, radii=(0.5, 1.25, 2)):
    matrices = np.random.default_rng(seed).uniform(-10, 10, (len(radii), 4, 4))
    return [(radius, v + v.T) for radius, v in zip(radii, matrices, strict=True)]


def test_published_element():  # twochanradialwell
    s = s_matrix(0, 2, [0, -4], [(1, [[-4, -1], [-1, -8]])])
    assert abs(s[1, 1] - (0.17030364 + 0.94186257j)) < 1e-8


@pytest.mark.parametrize("l", [0, 2, 50])
@pytest.mark.parametrize(
    ("k", "depth", "depth2", "gap", "coupling"),
    [
        (0.75, 9, 9, 3, 0.1),
        (2**-20, 7, 4, 3, -1e-8),
        (60, -100, 1e4, 0, 10),
        (1, 0, -1, 4, 2),  # an inner wave number is exactly 0
        (1.5, 9, 30, -20, 2),  # channel 2 is closed
        (2, 9, 30, -4, 2),  # and at its threshold
    ],
)
def test_two_channels_agree_with_the_independent_solver(l, k, depth, depth2, gap, coupling):
    wells = {"k": k, "depth": depth, "depth2": depth2, "gap": gap, "coupling": coupling}
    expected = mp.matrix(reference("coupled_s_matrix", l, wells, 35).tolist())
    size = 2 if k**2 + gap > 0 else 1
    well = [[-depth, coupling], [coupling, -gap - depth2]]
    for shells in ([(1, well)], [("1/3", well), (1, well), (1.5, [[0, 0], [0, -gap]])]):
        assert close(s_matrix(l, k**2, [0, -gap], shells), expected[:size, :size])


def test_two_different_shells_agree_with_elementary_matching():
    phase = mp.atan(mp.tan(3) * 2 / 3) + 2  # of sin(2r + const) at r = 2
    expected = mp.expj(2 * (mp.atan(mp.tan(phase) / 2) - 2))
    assert close(s_matrix(0, 1, [0], [(1, [[-8]]), (2, [[-3]])], 200), [expected], 1e-200)


@pytest.mark.parametrize("l", [0, 3])
def test_many_channels_are_unitary_and_symmetric(l):
    s = s_matrix(l, 1, THRESHOLDS, random_shells(l))
    assert s.rows == s.cols == 3
    assert mp.norm(s * s.H - mp.eye(3)) < 1e-30
    assert close(s, s.T)


def test_splitting_a_shell_changes_nothing():
    shells = random_shells(1)
    split = [shells[0], ("0.7", shells[1][1]), *shells[1:]]
    assert close(s_matrix(1, 1, THRESHOLDS, split), s_matrix(1, 1, THRESHOLDS, shells))


def test_open_channels_keep_their_order():
    shells, order = random_shells(2), [2, 3, 0, 1]
    moved = [(radius, v[np.ix_(order, order)]) for radius, v in shells]
    s = s_matrix(1, 1, THRESHOLDS, shells)
    expected = [s[i, j] for i in (1, 2, 0) for j in (1, 2, 0)]
    assert close(s_matrix(1, 1, [THRESHOLDS[i] for i in order], moved), expected)


def test_a_thick_barrier_hides_the_core():
    barrier = [[10**6, 5], [5, 10**4]]
    s = s_matrix(2, 1, [0, -1], [(1, [[-30, 4], [4, -9]]), (1000, barrier)])
    assert close(s, s_matrix(2, 1, [0, -1], [(1000, barrier)]))
    assert mp.norm(s * s.H - mp.eye(2)) < 1e-30


def test_an_element_that_tunnels_is_not_taken_for_zero():
    core, barrier = np.array([[-5, 1], [1, -9]]), np.eye(2) * (1 + 1000**2)
    thin, thick = (s_matrix(0, 1, [0, 0], [(1, core), (r, barrier)])[0, 1] for r in (2, 3))
    assert close([abs(thick / thin)], [mp.exp(-2000)], 1e-29)

    # A third channel, coupled within the barrier, lets rounding errors leak across it.
    core, barrier = np.pad(core, (0, 1)), np.eye(3) * (1 + 1000**2)
    barrier[0, 2] = barrier[2, 0] = 3
    s = s_matrix(0, 1, [0, 0, 0], [(1, core), (3, barrier)])
    assert abs(s[0, 1] / thick) == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize("split", [0, "1e-20", "1e-300"])
def test_identical_channels_are_sums_of_single_ones(split):
    """With equal couplings, four modes are degenerate and have no kinetic energy."""
    well = (np.eye(5) + np.ones((5, 5))).astype(int).astype(object)
    well[0, 0] += Fraction(split)
    s = s_matrix(2, 1, [0] * 5, [(0.5, well), (1, well)], 18)
    alike, opposed = (mp.mpc(reference("s_matrix", 2, {"k": 1, "depth": -v}, 35)) for v in (6, 1))
    assert close(s, mp.eye(5) * opposed + mp.ones(5) * (alike - opposed) / 5, 1e-17)


def test_a_chain_of_weak_couplings():
    def far_element(coupling):
        well = -3 * np.eye(6) + coupling * (np.eye(6, k=1) + np.eye(6, k=-1))
        return s_matrix(0, 1, [0] * 6, [(1, well)])[0, 5]

    assert close([far_element(2.0**-300) / far_element(2.0**-100)], [mp.mpf(2) ** -1000], 1e-29)


def test_many_shells():
    ((_, well),) = random_shells(3, [1])
    many = [(Fraction(n, 10), well) for n in range(1, 201)]
    assert close(s_matrix(1, 1, THRESHOLDS, many), s_matrix(1, 1, THRESHOLDS, [(20, well)]))


def test_a_symmetry_gives_an_exact_zero_and_breaking_it_does_not():
    ring = np.array([[0, 1, 1, 0], [1, 0, 0, 1], [1, 0, 0, -1], [0, 1, -1, 0]])  # two paths cancel
    s = s_matrix(1, 1, [0] * 4, [(1, ring), (2, 2 * ring - np.eye(4))])
    assert [x == 0 for x in s[0, :]] == [False, False, False, True]
    assert 0 < abs(s_matrix(1, 1, [0, "1e-200", 0, 0], [(1, ring)])[0, 3]) < 1e-199

    # A Hermitian potential in real form does not turn a channel's real into its imaginary part.
    parts = np.random.default_rng(0).uniform(-3, 3, (2, 2, 3, 3))
    wells = [np.block([[a + a.T, b.T - b], [b - b.T, a + a.T]]) for a, b in parts]
    s = s_matrix(0, 1, [0] * 6, list(enumerate(wells, start=1)))
    assert [j for j in range(6) if s[0, j] == 0] == [3]


def test_tunnelling_far_below_any_working_precision():
    core, barrier = [[-5, 1], [1, -9]], np.eye(2) * (1 + 10**12)
    thin, thick = (s_matrix(0, 1, [0, 0], [(1, core), (r, barrier)])[0, 1] for r in (2, 12))
    assert close([abs(thick / thin)], [mp.exp(-2 * 10**7)], 1e-29)


def test_an_element_below_the_errors_of_the_others_is_refused():
    """The mode that leaks through the barrier is the only one which the core does not reach."""
    core = [[-5, 1, 1], [1, -9, 2], [1, 2, -9]]
    barrier = [[10**10, 0, 0], [0, 10**10, 10**9], [0, 10**9, 10**10]]
    with pytest.raises(InputError, match="too small to tell from zero"):
        s_matrix(0, 1, [0, 0, 0], [(1, core), (100, barrier)])


def test_the_result_can_be_pickled():
    s = layered_s_matrix(1, 1, thresholds=THRESHOLDS, shells=random_shells(0))
    assert pickle.loads(pickle.dumps(s)) == s


def test_uncoupled_and_free_channels():
    s = s_matrix(1, 4, [0, 1, 9], [(1, np.diag([-9, 1, 0]))])
    expected = reference("s_matrix", 1, {"k": 2, "depth": 9}, 35)
    assert close(s, [expected, 0, 0, 1])


def test_text_is_exact_and_the_global_precision_is_left_alone():
    before = mpmath.mp.prec
    expected = reference("s_matrix", 0, {"k": "0.1", "depth": "0.3"}, 110)
    assert close(s_matrix(0, "0.01", [0], [(1, [["-0.3"]])], 100), [expected], 1e-100)
    assert mpmath.mp.prec == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"l": -1}, "l must be"),
        ({"digits": 10**6}, "digits must be"),
        ({"energy": -5}, "no channel is open"),
        ({"energy": 1j}, "energy must be real"),
        ({"energy": 1e30}, "wave number × radius"),
        ({"thresholds": 0}, "thresholds must be a list"),
        ({"thresholds": [0] * 1000}, "too long"),
        ({"energy": pint.Quantity(1.0, "m/cm")}, "energy has a unit"),
        ({"thresholds": pint.Quantity(np.zeros(2), "K")}, "thresholds has a unit"),
        ({"shells": [(1, pint.Quantity(np.eye(2), "K"))]}, "shells has a unit"),
        ({"shells": [(1, np.ma.masked_equal(np.eye(2), 0))]}, "shells has masked"),
        ({"shells": []}, "shells must be a list"),
        ({"shells": [np.eye(3)]}, r"shells\[0\].*pair"),
        ({"shells": [(2, np.eye(2)), (1, np.eye(2))]}, r"increase, but shells\[1\]"),
        ({"shells": [(1, np.eye(3))]}, "must have 2 entries, not 3"),
        ({"shells": [(1, [[1, 2], [3, 4]])]}, "symmetric"),
        ({"shells": [(1, [[1, 0], [0, np.nan]])]}, r"element \[1\]\[1\] of shells\[0\]"),
    ],
)
def test_bad_input(change, message):
    good = {"l": 0, "energy": 1, "thresholds": [0, 0], "shells": [(1, np.eye(2))]}
    with pytest.raises(InputError, match=message):
        layered_s_matrix(**good | change)
