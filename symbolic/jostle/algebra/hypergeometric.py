"""What the prover knows of hypergeometric series: their definition, and Gauss's theorem."""

from sympy import Add, Expr, Mul, S, gamma, hyper

_LONGEST = 12  # terms of a series that ends, up to which it is written out


def term_ratio(series: hyper, n: Expr) -> Expr:
    """The term n + 1 over the term n."""
    above, below = (Mul(*(n + x for x in parameters)) for parameters in (series.ap, series.bq))
    return series.argument * above / below / (n + 1)


def summed(series: hyper) -> Expr:
    """``series`` in closed form if it ends, or is a convergent 2F1 at 1. Else as it is."""
    if ends := [-x for x in series.ap if x.is_Integer and -_LONGEST < x <= 0]:
        terms = [S.One]
        for n in range(min(ends)):
            terms.append(terms[-1] * term_ratio(series, S(n)))
        return Add(*terms)
    if (len(series.ap), len(series.bq), series.argument) == (2, 1, 1):
        (a, b), (c,) = series.ap, series.bq
        if (excess := (c - a - b).expand()).is_Rational and excess > 0:
            return gamma(c) * gamma(excess) / (gamma((c - a).expand()) * gamma((c - b).expand()))
    return series
