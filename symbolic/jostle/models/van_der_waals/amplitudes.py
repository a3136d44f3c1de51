"""A and B in ball arithmetic, with the tails of their series enclosed."""

from functools import lru_cache

from flint import acb, arb, ctx

from jostle.balls.arithmetic import Ball, Number
from jostle.balls.refinement import Undecided
from jostle.models.van_der_waals.series import Series


class _InBalls(Series):
    i = acb(0, 1)

    def __init__(self, l: int, k: Number) -> None:
        # With a margin of twice the terms, each term gives about 2.7 bits, and its radius shrinks.
        terms, self.pi = ctx.prec * 2 // 5 + 8, arb.pi()
        margin = 2 * terms + l + 12 + int(3 * (float(arb(k)) / 4) ** 0.8)
        super().__init__(l, arb(k), arb(2 * l + 1) / 4, terms, margin)

    def exp(self, x: Ball) -> Ball:
        return x.exp()

    def log(self, x: Number) -> Ball:
        x = acb(x)
        return (-x).log() + self.i * self.pi if x.real.mid() < 0 else x.log()

    def gamma(self, x: Ball) -> Ball:
        return x.gamma()

    def tail(self, t: Ball) -> Ball:
        """The sum's error obeys the recurrence of F, with the residual as its source.

        So it is at most the sum of the residuals above t, over 1 minus the sum of the factors
        Delta**2 / (D(t) D(t + 1)). Each D(t) is at least (Re t - nu0)**3.
        """
        x, last = t.real + 2, len(self.coefficients) - 1
        room = x - 1 - self.order
        inverses = 1 / room**6 + 1 / (5 * room**5)
        if not (room > 0 and self.squared * inverses < 0.25 and 4 * self.delta < room**3):
            raise Undecided  # ``beyond`` relies on these too
        terms = (abs(self.imbalance(m)) / (x + 1).rising(m) for m in range(last - 4, last + 1))
        return _widened(super().tail(t), sum(terms) * inverses / (1 - self.squared * inverses))

    def beyond(self, t: Ball) -> Ball:
        """There F is within 1/3 of 1, so each term has at most half the weight of the last."""
        return _widened(acb(0), abs(t) + 2)

    def offset(self) -> Ball:
        cosine = self.cosine_squared().sqrt()
        if cosine < 1:
            return (-1) ** self.l * cosine.acos() / self.pi
        if cosine > 1:
            return -self.i * cosine.acosh() / self.pi
        raise Undecided


def _widened(x: Ball, radius: Ball) -> Ball:
    error = arb(0, radius.upper())
    return x + (acb(error, error) if isinstance(x, acb) else error)


def amplitudes(l: int, k: Number) -> tuple[Ball, Ball]:
    """A and B at the current precision, for a rational k > 0."""
    return _amplitudes(l, k, ctx.prec)


@lru_cache(maxsize=1024)
def _amplitudes(l: int, k: Number, bits: int) -> tuple[Ball, Ball]:
    series = _InBalls(l, k)
    offset = series.offset()
    found = series.falling(offset, *(series.start(series.whole + x) for x in (offset, -offset)))
    incoming = found.log_incoming.exp() * series.i**series.quarter_turns
    if not (incoming.is_finite() and found.quotient.is_finite()):
        raise Undecided
    return incoming, incoming * found.quotient
