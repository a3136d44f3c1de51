import math
import pickle
import random
from fractions import Fraction

import mpmath
import pytest

import jostle
from jostle.errors import InputError
from jostle.validation.solver import reference

BOX = {"re": (-20, 20), "im": (-6, 6)}
NEAR = {"re": (-0.5, 0.5), "im": (-0.5, 0.5)}
mp = mpmath.MPContext()
mp.dps = 120


@pytest.mark.parametrize("digits", [None, 50])
@pytest.mark.parametrize(
    ("l", "depth", "count", "first", "kind"),
    [
        (0, 4, 11, 0.638j, "bound"),
        (1, 9, 12, 0.539 - 0.1j, "resonance"),
        (2, 19.5, 13, 0.628 - 0.009j, "resonance"),
    ],
)
def test_the_papers_wells(l, depth, count, first, kind, digits):
    found = pickle.loads(pickle.dumps(jostle.poles(l, depth=depth, **BOX, digits=digits)))
    assert (len(found), found[0].kind) == (count, kind)
    assert complex(found[0].k) == pytest.approx(first, abs=6e-4)
    for pole in found:
        square = complex(pole.k) ** 2
        assert (pole.energy, pole.width) == pytest.approx((square.real, 2 * abs(square.imag)))


@pytest.mark.parametrize(
    ("depth", "real", "imag", "error"),
    [
        (3, "4.0147052008055289522", "-1.7759000232681018376", 1e-19),
        (5, "0", "0.96510420132629733721", 1e-19),
        (10 * math.pi**2, "0", "9.5168432102645", 1e-12),
        (10 * math.pi**2, "0", "-6.9733762140342", 1e-12),
        (10 * math.pi**2, "4.5833603694903", "-1.0661336423253", 1e-12),
    ],
)
def test_published_zeros(depth, real, imag, error):
    found = jostle.poles(0, depth=depth, re=(0, 5), im=(-10, 10), digits=25)
    assert sum(abs(mp.mpc(real, imag) - pole.k) < error for pole in found) == 1


def test_two_virtual_states_meet():
    box, depth = {"re": (-1, 1), "im": (-2, 0)}, 21.19072855642663
    (double,) = jostle.poles(0, depth=depth, **box)
    assert (double.k, double.multiplicity, double.kind) == (-1j, 2, "virtual")
    first, second = jostle.poles(0, depth=depth, **box, digits=20)
    assert 1e-8 < abs(first.k - second.k) < 1e-7
    deeper = [pole.k for pole in jostle.poles(0, depth=depth + 1e-6, **box)]
    assert deeper == pytest.approx([-0.99902386j, -1.00097610j], abs=1e-8)
    assert [pole.kind for pole in jostle.poles(0, depth=depth - 1e-12, **box)] == ["resonance"] * 2


def test_d_wave_zeros_meet_where_a_hankel_polynomial_vanishes():
    depth = float(mp.besseljzero(1.5, 2) ** 2 + 1)  # P_1(-i) = 0 and u_1(depth - 1) = 0
    (double,) = jostle.poles(2, depth=depth, re=(-0.2, 0.2), im=(-1.2, -0.8))
    assert (double.k, double.multiplicity) == (-1j, 2)


@pytest.mark.parametrize("l", [0, 1, 2, 9, 50])
def test_at_and_near_threshold(l):
    critical = mp.besseljzero(l - 0.5, 1) ** 2 if l else mp.pi**2 / 4
    (pole,) = jostle.poles(l, depth=float(critical), **NEAR)
    assert (pole.k, pole.kind, pole.multiplicity) == (0, "threshold", 2 if l else 1)
    below, above = (["resonance"] * 2, ["bound", "virtual"]) if l else (["virtual"], ["bound"])
    for offset, digits in [("1e-14", None), ("1e-60", 20)]:
        for side, kinds in [(-1, below), (1, above)]:
            depth = critical * (1 + side * mp.mpf(offset))
            found = jostle.poles(l, depth=depth, **NEAR, digits=digits)
            assert sorted(pole.kind for pole in found) == kinds


@pytest.mark.parametrize("digits", [None, 30])
def test_the_edge_belongs_to_the_box(digits):
    for re, im, count in [((0, 1), (-1, 0), 1), ((0, 0), (-1, -1), 1), ((1e-30, 1), (-2, 0), 0)]:
        assert len(jostle.poles(0, depth=1, re=re, im=im, digits=digits)) == count
    k = jostle.poles(1, depth=9, re=(-1, 0), im=(-1, 0), digits=digits)[0].k
    assert len(jostle.poles(1, depth=9, re=(k.real, 0), im=(-1, k.imag), digits=digits)) == 1
    narrow = {"l": 50, "depth": 3100, "re": (9, 11), "digits": digits}
    assert [len(jostle.poles(**narrow, im=im)) for im in [(-1, 0), (0, 1), (-1, -1e-50)]] == [
        1,
        0,
        0,
    ]


def hard_wells(count):
    rng = random.Random(3)
    for n in range(count):
        l = rng.choice([0, 1, 2, 3, 6, 10])
        critical = jostle.binding_depths(l, 3)[rng.randrange(3)]
        near_critical = critical * (1 + rng.choice([-1, 1]) * 10 ** rng.uniform(-12, -2))
        yield l, near_critical if n % 2 else rng.choice([1, -1]) * 10 ** rng.uniform(-8, 3)


@pytest.mark.parametrize(("l", "depth"), [*hard_wells(16), (30, 1200.0)])
def test_enclosures_against_the_independent_solver(l, depth):
    box = {"re": (0, 36), "im": (-25, 25)}
    certified = jostle.poles(l, depth=depth, **box, digits=25)
    rounded = [pole.k for pole in jostle.poles(l, depth=depth, **box)]
    assert rounded == pytest.approx([complex(pole.k) for pole in certified], rel=3e-16, abs=0)
    for pole in (certified[0], certified[-1]):
        smaller_part = min(abs(part) for part in (pole.k.real, pole.k.imag) if part)
        point = {"k": pole.k, "depth": depth}
        step = reference("jost", l, point, 3) / reference("jost_derivative", l, point, 3)
        assert abs(step) <= pole.radius < 1e-25 * smaller_part


@pytest.mark.parametrize(("l", "depth"), [*hard_wells(16), (0, 1e4), (25, 5e3)])
def test_levinsons_theorem(l, depth):
    found = jostle.poles(l, depth=depth, re=(-1, 1), im=(0, 101))
    assert all(pole.kind == "bound" for pole in found)
    assert reference("phase_shift", l, {"k": 0, "depth": depth}) == pytest.approx(
        math.pi * len(found)
    )
    assert jostle.phase_shift(l, 0, depth=depth) == pytest.approx(math.pi * len(found))


def test_boxes_add_up():
    whole = jostle.poles(3, depth=-12, re=(-30, 40), im=(-9, 1))
    parts = [
        pole.k
        for re in [(-30, -7), (-7, Fraction(1, 3)), (Fraction(1, 3), 40)]
        for im in [(-9, -2), (-2, 1)]
        for pole in jostle.poles(3, depth=-12, re=re, im=im)
    ]
    assert len(whole) > 20
    assert sorted(parts, key=lambda k: k.real) == pytest.approx(
        sorted((pole.k for pole in whole), key=lambda k: k.real)
    )


def test_without_a_well_there_is_no_zero():
    assert jostle.poles(1, depth=0, **BOX) == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"re": (-16_000, 16_000), "im": (-20, 0)}, "limit is 10,000"),
        ({"re": (0, 1e300)}, "10,000 zeros"),
        ({"im": (-1e6, 0)}, "too large"),
        ({"digits": 10_001}, "digits"),
        ({"re": (0, 3000), "im": (-20, 0), "digits": 10_000}, "digits in all"),
        ({"re": (2, 1)}, "rising order"),
        ({"re": "01"}, "pair"),
        ({"im": 3}, "pair"),
        ({"im": (0, math.nan)}, "im must be finite"),
        ({"depth": 1j}, "real"),
        ({"depth": 1e-200}, "1e-100"),
        ({"l": 51}, "l must be"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        jostle.poles(**({"l": 0, "depth": 4, **BOX} | changes))
