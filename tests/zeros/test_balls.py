import cmath
import random

import mpmath
import pytest
from flint import acb, arb, ctx

import jostle
from jostle.balls.arithmetic import mirror_image, precision, to_mpc
from jostle.exact import exact
from jostle.precise.quantities import evaluate
from jostle.zeros.balls import Jost


def cases(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        depth = rng.choice([1, -1]) * 10 ** rng.uniform(-6, 4)
        k = cmath.rect(10 ** rng.uniform(-2, 2), rng.uniform(-3.2, 3.2))
        if rng.random() < 0.3:  # near q = 0, where the bound changes its form
            k = cmath.sqrt(-depth + k)
        yield rng.choice([0, 1, 2, 5, 20, 50]), depth, k


def test_the_balls_agree_with_the_generated_kernels():
    for l, depth, k in cases(0, 40):
        with precision(1200):
            sample = Jost(l, exact("depth", depth)).at(acb(k))
        for name, ball in [("jost", sample.value), ("jost_derivative", sample.slope)]:
            expected = evaluate(name, l, {"k": k, "depth": depth}, 20)
            assert abs(to_mpc(ball) / expected - 1) < 1e-15


def test_the_slope_stays_below_its_bound():
    closest = 0
    for n, (l, depth, k) in enumerate(cases(1, 400)):
        jost, radius = Jost(l, exact("depth", depth)), (0.003, 0.1, 0.5, 3)[n % 4]
        with precision(600):
            bound = jost.steepest(jost.at(acb(k)), radius).upper()
            for turn in range(8):
                slope = jost.at(acb(k + cmath.rect(0.999 * radius, turn * 0.785))).slope
                assert abs(slope) < bound, (l, depth, k, radius)
                closest = max(closest, float(abs(slope) / bound))
    assert closest > 0.9


def test_the_mirror_image_is_exact():
    with precision(500):
        k = acb(arb(2).sqrt(), arb(3).sqrt()).mid()
    with precision(20):
        image = mirror_image(k)
    assert (image.real + k.real).is_zero()
    assert image.imag == k.imag


@pytest.mark.parametrize("bits", [10, 300])
def test_global_precisions_neither_matter_nor_change(bits):
    def results():
        return (
            jostle.poles(2, depth=19.5, re=(-7, 7), im=(-2, 2)),
            jostle.poles(2, depth=19.5, re=(-7, 7), im=(-2, 2), digits=30),
            jostle.binding_depths(3, 2),
            jostle.follow_pole(1, 0.54 - 0.1j, depths=[9, 11]),
        )

    expected = results()
    with ctx.workprec(bits), mpmath.workprec(bits):
        assert results() == expected
        assert ctx.prec == mpmath.mp.prec == bits
