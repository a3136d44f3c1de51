import mpmath
import pytest
from flint import acb, arb, ctx

from jostle.balls.digits import proved
from jostle.balls.operations import sign
from jostle.balls.refinement import refined
from jostle.errors import VerificationError


def test_the_precision_doubles_up_to_its_limit_and_is_restored():
    before, tried = ctx.prec, []
    with pytest.raises(VerificationError, match=r"500 bits .* do not resolve the riddle"):
        refined(lambda: tried.append(ctx.prec), 100, "the riddle", 500)
    assert tried == [100, 200, 400, 500]
    assert ctx.prec == before


def test_an_undecided_branch_raises_the_precision():
    def attempt():
        return sign(arb(2).sqrt() ** 2 - 2 - arb(2) ** -300), ctx.prec

    assert refined(attempt, 64, "a sign") == (-1, 512)


def test_a_result_may_be_false():
    assert refined(lambda: 0, 64, "nothing", 64) == 0


def test_another_error_passes_through():
    before = ctx.prec
    with pytest.raises(ZeroDivisionError):
        refined(lambda: 1 / 0, 999, "a quotient")
    assert ctx.prec == before


def test_a_cancellation_is_proved_and_a_true_zero_is_not():
    def digits_of(compute):
        return proved(compute, 30, guard=10, smallness=lambda: 3000, what="it", most=8000)

    (value,) = digits_of(lambda: [acb(1, (arb(2) ** -1000).exp() - 1)])
    assert abs(mpmath.ldexp(value.imag, 1000) - 1) < 1e-30
    with pytest.raises(VerificationError, match="8,000 bits"):
        digits_of(lambda: [arb.pi().sin()])
