"""Look for one small edit that makes a refuted equation true."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sympy import Expr, I, Rational, S, Symbol, pi

from jostle.balls.arithmetic import complex_ball, precision
from jostle.checking.judging.claims import Claim
from jostle.checking.judging.comparison import PRECISION, Sample, compare, difference
from jostle.checking.judging.evaluator import Evaluator
from jostle.notation.meaning.notes import Site
from jostle.notation.meaning.scope import Variable

_FACTORS = (*(Rational(n) ** sign for n in (2, 3, 4) for sign in (1, -1)), I, -I, pi, 1 / pi)
_MORE_FACTORS = (S(-2), -S.Half, 2 * pi, 1 / (2 * pi), S(6), Rational(1, 6), S(8), Rational(1, 8))
_EXPONENTS = (S(2), S(-1), S(3), S.Half, S.Zero)


def repair(
    claim: Claim, sites: Sequence[Site], sample: Sample, variables: Mapping[Symbol, Variable]
) -> str | None:
    """``claim`` has a symbol at each of the ``sites``, and is false at the ``sample``."""
    unedited = {site.symbol: site.value for site in sites}
    with precision(PRECISION):
        constant = Evaluator({})
        values = {symbol: complex_ball(number) for symbol, number in sample.point.items()}
        base = Evaluator(values | {symbol: constant(value) for symbol, value in unedited.items()})
        for site, value in _edits(sites[::-1]):
            gap = difference(claim, base.changed(site.symbol, constant(value)))
            if _is_promising(claim, gap, sample.gap):
                edited = claim.given(unedited | {site.symbol: value})
                if compare(edited, variables, quick=True).holds:
                    return _described(site, value)
    return None


def _is_promising(claim: Claim, gap: Any, before: Any) -> bool:
    if claim.expansion:
        return bool(gap.abs_upper() < before.abs_lower() / 20)
    return bool(gap.is_finite() and gap.contains(0))


def _edits(sites: Sequence[Site]) -> Iterator[tuple[Site, Expr]]:
    """Signs first, then numbers, factors and exponents."""
    terms, numbers, exponents = (
        [s for s in sites if s.kind == kind] for kind in ("term", "number", "exponent")
    )
    yield from ((site, S.NegativeOne) for site in terms)
    for site in numbers:
        n = site.value
        nearby = (n - 1, n + 1, 2 * n, n / 2, n - 2, n + 2, *map(S, range(1, 13)))
        yield from ((site, m) for m in dict.fromkeys(nearby) if m.is_Integer and 0 <= m != n)
    yield from ((site, factor) for factor in _FACTORS for site in terms)
    yield from ((site, power) for power in _EXPONENTS for site in exponents)
    yield from ((site, factor) for factor in _MORE_FACTORS for site in terms)


def _described(site: Site, value: Expr) -> str:
    text = site.text
    if len(text) > 40:
        start, bracket, _ = text[:36].partition("(")
        text = f"{start}(...)" if bracket and start else f"the term {text[:30]}..."
    number = str(value).replace("I", "i")
    if site.kind == "number":
        edit = f"replace {text} by {number}"
    elif site.kind == "exponent":
        edit = f"raise {text} to the power {number}" if value else f"drop the factor {text}"
    else:
        edit = f"change the sign of {text}" if value == -1 else f"multiply {text} by {number}"
    return f"{edit} ({site.token.place})"
