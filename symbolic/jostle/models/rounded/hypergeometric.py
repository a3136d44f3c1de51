"""The special functions of the exponential potentials, where a short series gives them."""

from typing import Any

import numpy as np

from jostle.models.rounded.arithmetic import (
    Rounded,
    divide,
    either,
    general_power,
    rounded,
    with_slack,
)

_MOST_TERMS = 400  # a multiple of 8
_REACH = 0.76  # of the series of 2F1


def gamma(x: Any) -> Rounded:
    from scipy import special  # which takes a fifth of a second to load

    x = rounded(x)
    z = x.value + 0j
    logarithm = special.loggamma(z)
    own = 4 * abs(logarithm) + 100  # near 0 the logarithm is a difference of larger ones
    return Rounded(np.exp(logarithm), abs(special.psi(z)) * x.slack + own)


def reciprocal_gamma(x: Any) -> Any:
    return divide(1, gamma(x))


def hyp0f1(c: Any, x: Any) -> Rounded:
    return _series([], rounded(c), rounded(x))


def hyp1f1(a: Any, c: Any, x: Any) -> Rounded:
    return _series([rounded(a)], rounded(c), rounded(x))


def hyp2f1(a: Any, b: Any, c: Any, x: Any, *differences: Any) -> Any:
    """For a real x below 1. The ``differences`` of the parameters matter only to balls."""
    a, b, c, x = map(rounded, (a, b, c, x))
    return either(x.value.real < -0.5, _far_left, _about_0_or_1, a, b, c, x)


def _far_left(a: Rounded, b: Rounded, c: Rounded, x: Rounded) -> Any:
    """Pfaff's transformation, DLMF 15.8.1."""
    return general_power(1 - x, -a) * _about_0_or_1(a, c - b, c, divide(x, x - 1))


def _about_0_or_1(a: Rounded, b: Rounded, c: Rounded, x: Rounded) -> Any:
    return either(x.value.real > _REACH, _about_1, _about_0, a, b, c, x)


def _about_0(a: Rounded, b: Rounded, c: Rounded, x: Rounded) -> Rounded:
    return _series([a, b], c, x)


def _about_1(a: Rounded, b: Rounded, c: Rounded, x: Rounded) -> Any:
    """DLMF 15.8.4. Where c - a - b is whole it has no value, and the balls take over."""

    def part(a: Rounded, b: Rounded) -> Any:
        weight = divide(gamma(c - a - b), gamma(c - a) * gamma(c - b))
        return weight * _series([a, b], 1 + a + b - c, 1 - x)

    return gamma(c) * (part(a, b) + general_power(1 - x, c - a - b) * part(c - a, c - b))


def _series(upper: list[Rounded], c: Rounded, x: Rounded) -> Rounded:
    """The errors are absolute here, because a term may be 0."""
    factors, c_slack = [(a.value, a.slack) for a in upper], c.slack
    term, total, term_slack, slack = 1.0, 1.0, 0.0, 0.0
    with np.errstate(under="ignore"):
        for n in range(_MOST_TERMS):
            for a, a_slack in factors:
                term, term_slack = term * (a + n), term_slack * abs(a + n) + abs(term) * a_slack
            ratio = x.value / ((c.value + n) * (n + 1))
            term = term * ratio
            own = x.error + 4 + c_slack / abs(c.value + n)
            term_slack = term_slack * abs(ratio) + abs(term) * own
            total = total + term
            slack = slack + term_slack + abs(total) / 2
            if n % 8 == 7:
                later = _later_ratios(upper, c, x, n + 1)
                falls = (later < 1) & (c.value.real + n > 0)
                rest = np.where(falls, (abs(term) * 2.0**53 + term_slack) / (1 - later), np.inf)
                if not np.any(rest > slack):
                    break
    return with_slack(total, slack + rest)


def _later_ratios(upper: list[Rounded], c: Rounded, x: Rounded, n: int) -> Any:
    """About the largest ratio of two terms from the n-th on."""
    ratio = abs(x.value) / (abs(c.value + n) * (n + 1))
    for a in upper:
        ratio = ratio * np.hypot(abs(a.value.real) + n, a.value.imag)
    return np.maximum(ratio, abs(x.value)) if len(upper) == 2 else ratio
