"""The series of ``theory/van_der_waals/series.py``, for NumPy's arrays and for balls alike."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from jostle_kernels import van_der_waals as rules


class Descent(NamedTuple):
    """The recurrence, run from far above an order t down to it."""

    value: Any
    """E(t)."""
    ratio: Any
    """E(t + 1) / E(t)."""
    total: Any
    """The sum over j >= 1 of (i Delta)**j (t + j) E(t + j) / E(t)."""


class Falling(NamedTuple):
    """The wave that only falls into the origin, and is A h- + B h+ far out."""

    log_incoming: Any
    """ln A, but for ``Series.quarter_turns`` powers of i."""
    quotient: Any
    """B/A."""
    minor: Any
    """The second term of A over the first."""
    shift: Any
    """nu - nu0, by Gao's equation, which does not cancel at small k."""


class Series(ABC):
    """For one wave. The exponent nu is held as its ``offset`` from a whole number."""

    i: Any
    pi: Any

    def __init__(self, l: int, k: Any, order: Any, terms: int, margin: int) -> None:
        """F is summed to so many ``terms``, at ``margin`` steps above ``order``, which is nu0."""
        self.l, self.k, self.order, self.margin = l, k, order, margin
        self.whole = (l + 1) // 2
        self.quarter_turns = (3 * self.whole - l) % 4
        self.delta = k * k / 16
        self.squared = self.delta * self.delta
        self._weights = [rules.tail_weights(m, order) for m in range(terms)]
        self.coefficients = [1, 0, 0, 0, 0]
        for m in range(terms - 4):
            self.coefficients.append(-self.imbalance(m) / (m + 5))

    @abstractmethod
    def exp(self, x: Any) -> Any: ...

    @abstractmethod
    def log(self, x: Any) -> Any:
        """Any complex logarithm."""

    @abstractmethod
    def gamma(self, x: Any) -> Any: ...

    def imbalance(self, m: int) -> Any:
        """What the coefficients so far leave of the term m in the recurrence of F."""
        f = self.coefficients
        known = range(m, min(m + 5, len(f) - 1))
        return self.squared * f[m] + sum(
            self._weights[n][n - m] * (n + 1) * f[n + 1] for n in known
        )

    def tail(self, t: Any) -> Any:
        """F(t), for large t."""
        total = 0
        for n, coefficient in reversed(list(enumerate(self.coefficients))):
            total = coefficient + total / (t + (n + 1))
        return total

    def beyond(self, t: Any) -> Any:
        """``Descent.total`` at large t."""
        return 0

    def start(self, t: Any) -> Descent:
        """Down to a t within 1 of nu0. F is carried, since large gamma functions would round."""
        order, top, step = self.order, t + self.margin, self.i * self.delta
        f, total = self.tail(top), self.beyond(top)
        ratio = self.tail(top + 1) / (f * rules.cubic(top + 1, order))
        for j in range(self.margin, 1, -1):
            at = t + j
            lowered = rules.lowered(at, order, self.squared, ratio)
            f, ratio = f * lowered / rules.cubic(at, order), 1 / lowered
            total = step * ratio * (at + total)
        gammas = self.gamma(t + 2) * self.gamma(t + 2 - order) * self.gamma(t + 2 + order)
        return self.below(Descent(f / gammas, ratio, total), t + 1, 1)

    def below(self, known: Descent, t: Any, steps: int) -> Descent:
        """From t, so many steps further down. Here E is carried, since F has poles."""
        (value, ratio, total), step = known, self.i * self.delta
        for j in range(steps):
            at = t - j
            lowered = rules.lowered(at, self.order, self.squared, ratio)
            value, ratio = value * lowered, 1 / lowered
            total = step * ratio * (at + total)
        return Descent(value, ratio, total)

    def cosine_squared(self) -> Any:
        """cos(pi nu)**2."""
        t = self.order + (self.whole - 0.5 - self.order)  # whole - 1/2, in the kind of number
        value, ratio, _ = self.below(self.start(t), t, self.whole)
        above = self.delta * ratio * value
        return self.pi**3 * (value * value + above * above)

    def falling(self, offset: Any, up: Descent, mirrored: Descent) -> Falling:
        """From the ``start`` at nu, and from that with the opposite offset, which leads to -nu."""
        nu, i = self.whole + offset, self.i
        down = self.below(mirrored, self.whole - offset, 2 * self.whole)
        log_k = self.log(self.k)
        power = nu * (2 * log_k - self.log(16))
        large, small = -self.log(up.value) - power, power - self.log(down.value)
        turn, sign = i * self.pi * offset, (-1) ** self.whole
        minor = sign * self.exp(small - large - 3 * turn)
        total = nu + up.total - down.total
        rest = self.log((1 - minor) / (2 * self.pi * total)) - (self.log(2) + log_k) / 2
        outgoing = sign * self.exp(small - large - turn) - self.exp(-2 * turn)
        return Falling(
            large + 3 * turn / 2 + rest,
            (-1) ** self.l * i * outgoing / (1 - minor),
            minor,
            self.squared * (up.ratio - down.ratio) / (nu * (nu + self.order)),
        )
